"""Paths and cycles in order of weight, and the bound on weight."""

import random
from functools import partial
from itertools import islice

import igraph
import networkx as nx
import numpy as np
import workloads
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra, yen
from scipy.spatial import Delaunay
from timing import afresh, agree, best, best_apart, drain, heading, in_turn, mean, ratio, row, take

import beadstring as bs


def weighted_grid(side):
    graph, rng = workloads.grid(side, side), random.Random(1)
    nx.set_edge_attributes(graph, {edge: rng.uniform(1, 10) for edge in graph.edges}, "dist")
    return graph


def roads(count):
    """Random points, joined by a spanning tree and a third of their triangulation."""
    rng, whole = np.random.default_rng(1), nx.empty_graph(count)
    points = rng.random((count, 2))
    for corners in Delaunay(points).simplices.tolist():
        for u, v in nx.utils.pairwise(corners, cyclic=True):
            whole.add_edge(u, v, dist=float(np.linalg.norm(points[u] - points[v])))
    graph = nx.minimum_spanning_tree(whole, "dist")
    graph.add_edges_from(edge for edge in whole.edges(data=True) if rng.random() < 1 / 3)
    return graph


def matrix_of(graph):
    matrix = nx.to_scipy_sparse_array(graph, range(len(graph)), weight="dist")
    return csr_array((matrix.data, matrix.indices.astype("i4"), matrix.indptr.astype("i4")))


def far_ends(graph):
    block = sorted(max(nx.biconnected_components(graph), key=len))
    source = block[dijkstra(matrix_of(graph), indices=block[0])[block].argmax()]
    return source, block[dijkstra(matrix_of(graph), indices=source)[block].argmax()]


def first_paths(name, graph, limit, k=100):
    ends, built, matrix = far_ends(graph), bs.Graph(graph, weight="dist"), matrix_of(graph)
    other = igraph.Graph(len(graph), list(graph.edges))
    ours, paths = best(lambda: list(islice(bs.paths(built, *ends).shortest_first(), k)))
    last, times = nx.path_weight(graph, paths[-1], "dist"), []
    for job in (
        lambda: yen(matrix, *ends, k)[-1],
        lambda: nx.path_weight(
            graph, other.get_k_shortest_paths(*ends, k, weights=built.weights)[-1], "dist"
        ),
        lambda: nx.path_weight(
            graph, list(islice(nx.shortest_simple_paths(graph, *ends, "dist"), k))[-1], "dist"
        ),
    ):
        seconds, weight = best_apart(job, limit)
        agree(name, True, weight and bool(np.isclose(weight, last, rtol=1e-9)))
        times.append(seconds)
    row(name, len(graph), ours * 1e3, *(ratio(seconds, ours) for seconds in times))
    return ratio(min(times), ours)


def take_paths(graph, ends, count):
    take(bs.paths(graph, *ends).shortest_first(), count)


def run(limit):
    heading("The first 100 paths by weight", "Graph", "Nodes", "ms", "SciPy", "igraph", "networkx")
    road = roads(20_000)
    graphs = {
        name: workloads.network(f"backbone/{name}") for name in ("europe", "americas", "world")
    }
    graphs |= {
        "30 x 30 grid": weighted_grid(30),
        "100 x 100 grid": weighted_grid(100),
        "roads": road,
    }
    ratios = [first_paths(name, graph, limit) for name, graph in graphs.items()]
    row("geometric mean of the fastest peer", "", "", mean(ratios), "", "")

    heading("Order and bounds by weight", "Measure", "Figure")
    built, ends, matrix = bs.Graph(road, weight="dist"), far_ends(road), matrix_of(road)
    unit, paths, cycles = in_turn(
        lambda: dijkstra(matrix, indices=ends[0]),
        lambda: take_paths(built, ends, 1000),
        lambda: take(bs.cycles(built).shortest_first(), 1000),
    )
    row("the first 1,000 paths of the roads, in runs of SciPy's `dijkstra`", paths / unit)
    row("their 1,000 lightest cycles, in such runs", cycles / unit)
    (some,), (many,) = (afresh(partial(take_paths, built, ends, count)) for count in (10**4, 10**5))
    row("100,000 paths over 10,000: time", many[0] / some[0])
    row(f"100,000 paths ({many[1]:.0f} MB) over 10,000: memory", many[1] / some[1])
    ratios = [weight_over_length(work) for work in workloads.bounded()]
    row("`max_weight` over `max_length`, for each result: geometric mean", mean(ratios))
    row("the same: worst", max(ratios))


def weight_over_length(work):
    """The weights are from 1 to 9, and the bound gives about as many results as that on length."""
    rng = random.Random(1)
    graph = bs.Graph(work.graph, weight=[rng.randint(1, 9) for _ in work.graph.edges])
    query = partial(bs.paths, graph, *work.ends) if work.ends else partial(bs.cycles, graph)
    wanted, bound = query(max_length=work.max_length).count(), 1
    while (count := query(max_weight=bound).count()) < wanted:
        bound += 1
    by_weight, by_length = in_turn(
        lambda: drain(query(max_weight=bound)),
        lambda: drain(query(max_length=work.max_length)),
        seconds=0.5,
    )
    return (by_weight / count) / (by_length / wanted)
