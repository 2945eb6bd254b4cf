"""Short cycles and paths that are counted from their walks, beside listing and beside SciPy."""

import random
from functools import partial

import numpy as np
from generators import clique, grid, one_way, scale_free, thinned, with_hubs
from planning import tuned
from scipy import sparse
from threadpoolctl import threadpool_limits
from timing import agree, best_apart, heading, in_turn, ratio, row

import beadstring as bs

FORMS = ["SparseProducts", "DenseProducts"]


def web_of_trust():
    """Mostly a tree with hubs, and some groups in which most know each other."""
    rng = random.Random(1)
    edges = scale_free(10_000, 1) + with_hubs(10_000, 6000)
    for size in (rng.randint(5, 45) for _ in range(40)):
        group = rng.sample(range(2000), size)
        edges += [(group[u], group[v]) for u, v in thinned(clique(size), 0.4)]
    return edges


def votes():
    return with_hubs(7000, 100_000)


def simple(edges, directed=False):
    """A graph of these edges, each once, and its adjacency matrix."""
    pairs = np.unique(edges if directed else np.sort(edges), axis=0)
    size = pairs.max() + 1
    matrix = sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), (size, size))
    graph = bs.Graph(pairs, nodes=range(size), directed=directed)
    return graph, matrix if directed else matrix + matrix.T


def by_listing(name, query, ask, limit):
    """The time that it takes to ask something of a new query, without the products."""
    with tuned(without=FORMS):
        seconds, answer = best_apart(partial(ask, query()), limit)
    agree(name, ask(query()), answer)
    return seconds


def by_length(cycles, threads=1):
    return cycles.node_counts(by_length=True, threads=threads)


def count(results):
    return results.count(threads=1)


def at_each_node(limit):
    columns = "ms", "Listing", "In products A A of SciPy", "Over the total", "Two threads"
    heading("The cycles at each node, by length", "Graph", "Up to", *columns)
    for name, edges, lengths in [
        ("a web of trust", web_of_trust(), (4, 5, 6, 7)),
        ("votes", votes(), (4, 5, 6, 7)),
        ("100 x 100 grid", grid(100), (6,)),
    ]:
        graph, matrix = simple(edges)
        for length in lengths:
            query = partial(bs.cycles, graph, max_length=length)
            jobs = [partial(by_length, query(), threads) for threads in (1, 2)]
            others = partial(count, query()), partial(matrix.dot, matrix)
            one, two, total, square = in_turn(*jobs, *others, seconds=1)
            listing = ratio(by_listing(name, query, by_length, limit), one)
            row(name, length, 1e3 * one, listing, one / square, one / total, one / two)


def in_dense_graphs(limit):
    columns = "ms", "Listing", "In products A A of NumPy", "Two threads"
    heading("The same up to 7, with 30% of all edges", "Nodes", *columns)
    for n in (100, 200, 500, 1000):
        graph, matrix = simple(thinned(clique(n), 0.7))
        query = partial(bs.cycles, graph, max_length=7)
        jobs = [partial(by_length, query(), threads) for threads in (1, 2)]
        with threadpool_limits(1):
            square = partial(np.matmul, matrix.toarray(), matrix.toarray())
            one, two, square = in_turn(*jobs, square, seconds=1)
        listing = ratio(by_listing("dense", query, by_length, limit), one)
        row(n, 1e3 * one, listing, one / square, one / two)


def between_two_nodes(limit):
    heading("The paths between two nodes of 75,000", "Up to", "ms", "Listing")
    graph, _ = simple(one_way(with_hubs(75_000, 350_000), 0.6), directed=True)
    for length in (4, 5, 6, 7):
        query = partial(bs.paths, graph, 100, 200, max_length=length)
        (seconds,) = in_turn(partial(count, query()), seconds=0.5)
        row(length, 1e3 * seconds, ratio(by_listing("paths", query, count, limit), seconds))


def between_all_pairs():
    graph, arcs = simple(one_way(with_hubs(3800, 13_000), 0.2), directed=True)
    paths = bs.all_paths(graph, min_length=3, max_length=3)

    def in_scipy():
        mutual = arcs * arcs.T
        returns = sparse.diags_array(mutual.sum(axis=1))
        return arcs @ arcs @ arcs - (returns @ arcs + arcs @ returns - mutual)

    ours = partial(paths.sum_of_products, by="ends", threads=1)
    closed = sparse.diags_array(in_scipy().diagonal())
    agree("all pairs", 0, abs(in_scipy() - closed - ours()).sum())
    seconds, theirs, walks = in_turn(ours, in_scipy, lambda: arcs @ arcs @ arcs)
    heading("The paths of 3 arcs for all pairs", "Pairs", "ms", "SciPy", "Its A A A alone")
    row(ours().nnz, 1e3 * seconds, theirs / seconds, walks / seconds)


def run(limit):
    at_each_node(limit)
    in_dense_graphs(limit)
    between_two_nodes(limit)
    between_all_pairs()
