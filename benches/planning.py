"""What each method earns, and what an option that excludes nothing costs."""

import random
from contextlib import contextmanager
from functools import partial

import conditions
import generators
import guarded
import networkx as nx
import numpy as np
import workloads
from rdkit import Chem
from timing import agree, best, best_apart, drain, heading, in_turn, ratio, row, take

import beadstring as bs
from beadstring._queries.recipe import TUNING


@contextmanager
def tuned(**tuning):
    TUNING.update(tuning)
    try:
        yield
    finally:
        TUNING.clear()


def weighted(graph, least, most, **options):
    rng = random.Random(1)
    return bs.Graph(graph.edges, weight=[rng.randint(least, most) for _ in graph.edges], **options)


def first_in_order(listing):
    return listing.weight(next(listing.shortest_first()))


def count(listing):
    return listing.count(threads=1)


def harmless():
    """Each row has what is asked, a query, and the option that changes nothing."""
    dag = weighted(workloads.grid(316, 316), 1, 100, directed=True)
    zeros, ones = weighted(workloads.grid(100, 100), 0, 3), weighted(workloads.grid(7, 7), 1, 1)
    grid, large = workloads.grid(8, 8), bs.Graph(workloads.grid(100, 100))
    free = bs.Graph(nx.barabasi_albert_graph(3000, 3, seed=1))
    last = 316**2 - 1
    return [
        ("the lightest path of a DAG, with a loose `max_length`", first_in_order,
         partial(bs.paths, dag, 0, last), {"max_length": 1000}),
        ("the lightest path of a grid, with a loose `min_length`", first_in_order,
         partial(bs.paths, zeros, 0, 9999), {"min_length": 2}),
        ("a count, with a loose `max_weight`", count,
         partial(bs.paths, ones, 0, 48), {"max_weight": 10**9}),
        ("a count, with both arcs for each edge", count,
         partial(bs.paths, grid, 0, 63), {"directed": True}),
        ("the longest cycle, with an odd `max_length` in a grid", lambda it: len(it.longest()),
         partial(bs.cycles, large, max_length=20), {"max_length": 21}),
        ("a count, with `min_length` at the least that occurs", count,
         partial(bs.cycles, free, max_length=6), {"min_length": 3}),
    ]  # fmt: skip


def earners():
    """Each row has a method, and a workload on which it is chosen."""
    drug = bs.Graph(Chem.MolFromSmiles(workloads.DRUGS["atorvastatin"]))
    grid, karate = bs.Graph(workloads.grid(100, 100)), bs.Graph(nx.karate_club_graph())
    free = bs.Graph(nx.barabasi_albert_graph(20_000, 5, seed=1))
    europe = workloads.network("backbone/europe")
    roads, germany = bs.Graph(europe, weight="dist"), workloads.network("sndlib/germany50")
    dag = bs.Graph(workloads.grid(100, 100).edges, directed=True)
    cubic, ends = bs.Graph(nx.random_regular_graph(3, 500, seed=1)), workloads.far_apart(germany)
    hubs = bs.Graph(nx.barabasi_albert_graph(3000, 30, seed=1))
    diamond, ladder = bs.Graph(workloads.diamond(300)), bs.Graph(generators.grid(2, 500))
    board = bs.Graph(workloads.knight(6))
    market, (linked, types) = conditions.market(120), conditions.knowledge_graph()
    typed, pair = bs.Graph(linked, node_type=types), [*map(types.index, ("Compound", "Disease"))]
    sent = random.Random(1).choices(list(nx.karate_club_graph().to_directed().edges), k=5000)
    messages = bs.Graph(sent, directed=True, time=range(5000))
    lattice = weighted(bs.Graph(generators.grid(8)), 1, 100)
    arcs = generators.one_way(generators.grid(30), 0)
    long_loop = bs.Graph([*arcs, (899, 0)], directed=True, weight=[1] * len(arcs) + [-59])
    known = guarded.knowledge_graph()
    dense = bs.Graph(nx.gnp_random_graph(200, 0.3, seed=1))
    rng = np.random.default_rng(1)
    cliques = nx.ring_of_cliques(3, 14)
    cliques.remove_edges_from(rng.permutation(list(cliques.edges))[:6].tolist())
    return [
        ("Optimal", "cycles of a ladder of 500 rungs", lambda: drain(bs.cycles(ladder))),
        ("Optimal", "diamond 300 cycles", lambda: drain(bs.cycles(diamond))),
        ("Acyclic", "count of the paths of an acyclic grid", lambda: count(bs.all_paths(dag))),
        ("LongFirst", "all knight's tours of 6 x 6",
         lambda: drain(bs.cycles(board, min_length=36))),
        ("Rotations", "a Hamiltonian cycle of a cubic graph",
         lambda: next(bs.cycles(cubic, min_length=500))),
        ("NegativeCycle", "the first negative cycle, with a long one only",
         lambda: next(bs.cycles(long_loop, max_weight=-1))),
        ("TinyGraph", "paths of atorvastatin",
         lambda: [list(bs.paths(drug, 0, v)) for v in range(1, 41)]),
        ("ShortCycles", "scale-free cycles <= 4", lambda: drain(bs.cycles(free, max_length=4))),
        ("Join", "100 x 100 grid cycles <= 8", lambda: drain(bs.cycles(grid, max_length=8))),
        ("Join", "cycles of europe under a bound on weight",
         lambda: drain(bs.cycles(roads, max_weight=1000))),
        ("Join", "`batches` of the paths <= 16 between two nodes of a grid",
         lambda: drain(bs.paths(grid, 4545, 5050, max_length=16).batches())),
        ("Join", "paths <= 3 from nodes of a grid",
         lambda: [drain(bs.paths(grid, v, targets=grid.nodes, max_length=3)) for v in range(999)]),
        ("Join", "metapaths of 6 edges between hubs",
         lambda: drain(bs.paths(typed, *pair, node_pattern="Compound Gene{5} Disease"))),
        ("BellmanFord", "negative cycles <= 4 among 120 currencies",
         lambda: drain(bs.cycles(market, max_length=4, max_weight=0))),
        ("Bundles", "count of the cycles in time of 5,000 messages",
         lambda: count(bs.cycles(messages, window=300))),
        ("Diagram", "Hamiltonian cycles of a 6 x 9 grid",
         lambda: drain(bs.cycles(workloads.grid(6, 9), min_length=54))),
        ("Deviations", "1,000 lightest paths of europe",
         lambda: take(bs.paths(roads, 0, 800).shortest_first(), 1000)),
        ("Filter", "the heaviest path of a grid, with `min_weight`",
         lambda: bs.paths(lattice, 0, 63, min_weight=500).longest()),
        ("Difference", "count of the same paths",
         lambda: count(bs.paths(lattice, 0, 63, min_weight=500))),
        ("Witnesses", "`used_edges` of scale-free cycles <= 7",
         lambda: bs.cycles(free, max_length=7).used_edges()),
        ("SparseProducts", "count of paths <= 5 between hubs",
         lambda: count(bs.paths(hubs, 5, 6, max_length=5))),
        ("SparseProducts", "count of metapaths for all pairs",
         lambda: count(guarded.metapaths(known))),
        ("DenseProducts", "count of cycles <= 7 among 200 nodes",
         lambda: count(bs.cycles(dense, max_length=7))),
        ("BulkCounts", "count of scale-free cycles <= 4",
         lambda: count(bs.cycles(hubs, max_length=4))),
        ("Frontier", "count of germany50 paths", lambda: count(bs.paths(germany, *ends))),
        ("Memoized", "count of K14 cycles", lambda: count(bs.cycles(nx.complete_graph(14)))),
        ("Cliques", "count through three cliques", lambda: count(bs.paths(cliques, 3, 20))),
        (None, "karate cycles", lambda: drain(bs.cycles(karate))),
    ]  # fmt: skip


def run(limit):
    heading("Options that exclude nothing", "Query", "Over the same without")
    for name, ask, query, option in harmless():
        jobs = [lambda o=o, ask=ask, query=query: ask(query(**o)) for o in (option, {})]
        agree(name, *(job() for job in jobs))
        with_it, without = in_turn(*jobs, seconds=0.5)
        row(name, with_it / without)

    heading("What each method earns", "Method", "Workload", "Time without it, over with it")
    for method, name, job in earners():
        ours, _ = best(job, 0.5)
        with tuned(**({"without": [method]} if method else {"kernel_vertices": 0})):
            theirs, _ = best_apart(job, limit)
        row(f"`{method}`" if method else "the kernel", name, ratio(theirs, ours))
