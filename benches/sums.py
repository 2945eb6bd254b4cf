"""Sums of products, beside the count of the same query and beside sparse products in SciPy."""

from functools import partial

import guarded
import numpy as np
from generators import clique, grid, one_way, scale_free
from scipy import sparse
from timing import heading, in_turn, row

import beadstring as bs

BESIDE_COUNTS = [
    ("10 x 10 grid paths", guarded.graph(grid, 10), guarded.paths(0, 99)),
    ("all paths of an acyclic grid", guarded.graph(grid, 150, directed=True), bs.all_paths),
    ("cycles in time", partial(guarded.messages, 40, 8000), guarded.cycles(window=300)),
    ("scale-free cycles <= 4", guarded.graph(scale_free, 3000, 30), guarded.cycles(max_length=4)),
    (
        "directed scale-free cycles <= 7",
        guarded.graph(lambda: one_way(scale_free(3000, 4), 0.5), directed=True),
        guarded.cycles(max_length=7),
    ),
    (
        "paths <= 5 between two nodes",
        guarded.graph(scale_free, 60_000, 8),
        guarded.paths(100, 200, max_length=5),
    ),
    ("K16 cycles", guarded.graph(clique, 16), bs.cycles),
    (
        "7 x 7 grid paths, with arcs both ways",
        guarded.graph(guarded.streets, 7, 0, directed=True),
        guarded.paths(0, 48),
    ),
]


def beside_counts():
    heading("Sums beside counts", "Workload", "ms to count", "Sum", "By node", "By edge")
    for name, build, query in BESIDE_COUNTS:
        graph = build()
        factors = np.random.default_rng(1).uniform(0.5, 1, len(graph.edges))
        listing = query(bs.Graph(graph, attributes={"factor": factors}))
        pairs = []
        for by, tally in ((None, "count"), ("node", "node_counts"), ("edge", "edge_counts")):
            summed = partial(listing.sum_of_products, "factor", by=by, threads=1)
            pairs.append(in_turn(partial(getattr(listing, tally), threads=1), summed, seconds=1))
        row(name, 1e3 * pairs[0][0], *(summed / counted for counted, summed in pairs))


def degree_weighted():
    graph = guarded.knowledge_graph()
    paths, kinds = guarded.metapaths(graph), np.array(graph.node_types)
    entries = graph.attributes["factor"], tuple(np.transpose(graph.edges))
    adjacency = sparse.csr_array(entries, (len(kinds),) * 2)
    first, middle, last = (adjacency[kinds == kind][:, kinds == "G"] for kind in "CPD")
    onward, last = middle.T.tocsr(), last.T.tocsr()

    def repeats():
        return first @ sparse.diags_array((middle * middle).sum(axis=0)) @ last

    peers = {
        "from the left": lambda: first @ onward @ middle @ last - repeats(),
        "from the right": lambda: first @ (onward @ (middle @ last)) - repeats(),
        "from both ends": lambda: (first @ onward) @ (middle @ last) - repeats(),
    }
    ours = [partial(paths.sum_of_products, "factor", by="ends", threads=n) for n in (1, 2)]
    block = ours[0]()[kinds == "C"][:, kinds == "D"]
    if abs(block - peers["from both ends"]()).max() > 1e-12:
        raise SystemExit("SciPy has other degree-weighted path counts")
    times = in_turn(*ours, *peers.values(), seconds=4)
    heading(f"Degree-weighted counts of {paths.count():,} paths", "Threads", "ms", *peers)
    for threads, seconds in enumerate(times[:2], 1):
        row(threads, 1e3 * seconds, *(theirs / seconds for theirs in times[2:]))


def run():
    beside_counts()
    degree_weighted()
