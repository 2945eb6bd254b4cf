"""Where setup is most of the work: tiny graphs, and short results of huge ones."""

import random

import igraph
import networkx as nx
import numpy as np
import peers
import workloads
from rdkit import Chem
from timing import agree, drain, heading, in_turn, row, take

import beadstring as bs

REPEATS = 100


def repeated(job):
    return lambda: [job() for _ in range(REPEATS)]


def molecules():
    heading(
        "Molecules, from a built graph", "Query", "Atoms", "Results", "Microseconds", "Fastest peer"
    )
    for name, smiles in workloads.DRUGS.items():
        graph = nx.from_numpy_array(Chem.GetAdjacencyMatrix(Chem.MolFromSmiles(smiles)))
        built, source = bs.Graph(graph), nx.periphery(graph)[0]
        *_, target = nx.shortest_path_length(graph, source)
        for what, ends, job in [
            (
                "paths",
                (source, target),
                lambda g=built, s=source, t=target: len(list(bs.paths(g, s, t))),
            ),
            ("cycles", None, lambda g=built: len(list(bs.cycles(g)))),
        ]:
            work = workloads.Workload(name, graph, ends)
            others = [peers.with_igraph(work), peers.with_rustworkx(work)]
            for other in others:
                agree(name, job(), other())
            ours, *theirs = in_turn(*map(repeated, [job, *others]), seconds=0.5)
            row(f"{name} {what}", len(graph), job(), ours / REPEATS * 1e6, min(theirs) / ours)


def both(other):
    return bs.Graph(np.array(other.get_edgelist()), nodes=range(other.vcount())), other


def hubs():
    heading("Short results of large graphs, and long ones", "Measure", "Figure")
    random.seed(1)
    graph, other = both(igraph.Graph.Barabasi(200_000, 5))
    agree("triangles", bs.cycles(graph, max_length=3).count(), len(other.list_triangles()))
    theirs, threes, fours = in_turn(
        other.list_triangles, *(lambda k=k: drain(bs.cycles(graph, max_length=k)) for k in (3, 4))
    )
    row(
        "triangles of a scale-free graph of 10^6 edges: igraph's `list_triangles` over ours",
        theirs / threes,
    )
    row("its cycles of up to 4 edges, over `list_triangles`", fours / theirs)

    dense, crowded = both(
        igraph.Graph.Static_Power_Law(75_000, 400_000, 2.05, finite_size_correction=False)
    )
    short = bs.cycles(dense, max_length=4)
    theirs, one, two = in_turn(
        crowded.list_triangles, *(lambda n=n: short.count(threads=n) for n in (1, 2))
    )
    row(
        f"counting the {short.count():,} such cycles among larger hubs, over `list_triangles`",
        one / theirs,
    )
    row("the gain of 2 threads on that", one / two)
    ends = np.argsort(crowded.degree())[[-3000, -3001]].tolist()
    between = bs.paths(dense, *ends, max_length=5)
    counting, listing = in_turn(lambda: between.count(threads=1), lambda: drain(between.batches()))
    row(
        f"the {between.count():,} paths of up to 5 edges of one pair: `batches` over `count`",
        listing / counting,
    )

    graph, other = both(igraph.Graph.Lattice([100, 100], circular=False))
    sources = range(0, 10_000, 7)

    def ours():
        return sum(
            len(list(bs.paths(graph, v, targets=graph.nodes, min_length=1, max_length=3)))
            for v in sources
        )

    def theirs():
        return sum(len(other.get_all_simple_paths(v, maxlen=3)) for v in sources)

    agree("paths from each node", ours(), theirs())
    times = in_turn(ours, theirs)
    row(
        "all paths of up to 3 edges from nodes of a 100 x 100 grid: igraph over ours",
        times[1] / times[0],
    )

    clique, count = bs.Graph(nx.complete_graph(11)), 900_000
    coded, listed = in_turn(
        lambda: take(bs.paths(graph, 0, 9999).front_coded(), count),
        lambda: take(bs.paths(clique, 0, 10), count),
    )
    row("`front_coded()` of that grid's corner paths, over as many paths of K11", coded / listed)


def run():
    molecules()
    hubs()
