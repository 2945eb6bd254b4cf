"""The graphs and questions of the benchmark. All are built here or come from a package."""

import itertools
import random
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import numpy as np
import topohub
from rdkit import Chem, RDConfig, rdBase

DRUGS = {
    "morphine": "CN1CCC23C4C1CC5=C2C(=C(C=C5)O)OC3C(C=C4)O",
    "imatinib": "CC1=C(C=C(C=C1)NC(=O)C2=CC=C(C=C2)CN3CCN(CC3)C)NC4=NC=CC(=N4)C5=CN=CC=C5",
    "strychnine": "C1CN2CC3=CCOC4CC(=O)N5C6C4C3CC2C61C7=CC=CC=C75",
    "atorvastatin": "CC(C)c1c(c(c(n1CCC(CC(CC(=O)O)O)O)c2ccc(cc2)F)c3ccccc3)C(=O)Nc4ccccc4",
}


def nci_molecules():
    """The sample of the National Cancer Institute that comes with RDKit."""
    lines = Path(RDConfig.RDDataDir, "NCI/first_5K.smi").read_text("utf-8").splitlines()
    with rdBase.BlockLogs():
        return [*filter(None, (Chem.MolFromSmiles(line.split()[0]) for line in lines))]


@dataclass
class Workload:
    """The cycles of a graph on 0..n-1, or with `ends` the paths between two of its nodes."""

    name: str
    graph: nx.Graph
    ends: tuple[int, int] | None = None
    max_length: int | None = None
    # Only so many results. The peers that build every result first cannot take part.
    first: int | None = None


def numbered(graph):
    return nx.convert_node_labels_to_integers(nx.Graph(graph))


def grid(rows, columns):
    return numbered(nx.grid_2d_graph(rows, columns))


def grid_edges(side):
    nodes = np.arange(side * side).reshape(side, side)
    across = np.column_stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()])
    return np.vstack([across, np.column_stack([nodes[:-1].ravel(), nodes[1:].ravel()])])


def diamond(k):
    """Fig. 1 of the paper, with a, b, c = 0, 1, 2."""
    graph = nx.empty_graph(2 * k + 3)
    graph.add_edge(0, 2)
    for v in range(3, k + 3):
        graph.add_edges_from([(0, v), (v, 1), (1, v + k), (v + k, 2)])
    return graph


def knight(side):
    squares = [(x, y) for x in range(side) for y in range(side)]
    return nx.Graph(
        ((x, y), (x + i, y + j))
        for x, y in squares
        for i, j in ((1, 2), (2, 1), (1, -2), (2, -1))
        if x + i < side and 0 <= y + j < side
    )


def c60():
    """The icosahedron with each corner cut off."""
    solid = nx.icosahedral_graph()
    graph = nx.Graph(((u, v), (v, u)) for u, v in solid.edges)
    for u in solid:
        graph.add_edges_from(((u, v), (u, w)) for v, w in solid.subgraph(solid[u]).edges)
    return numbered(graph)


def network(name):
    """A network from the Internet Topology Zoo or SNDlib, or a synthetic one, by topohub."""
    return numbered(nx.node_link_graph(topohub.get(name), edges="edges"))


def far_apart(graph):
    """Two nodes at the greatest distance within the largest block."""
    block = graph.subgraph(max(nx.biconnected_components(graph), key=len))
    distance = dict(nx.all_pairs_shortest_path_length(block))
    return max(
        itertools.combinations(sorted(block), 2), key=lambda ends: distance[ends[0]][ends[1]]
    )


def shuffled_edges(graph, seed):
    edges = list(graph.edges)
    random.Random(seed).shuffle(edges)
    return edges


def one_way(graph, fraction, seed=1):
    """Both arcs for most edges, and for a `fraction` of them only one."""
    rng, arcs = random.Random(seed), graph.to_directed()
    for edge in graph.edges:
        if rng.random() < fraction:
            arcs.remove_edge(*rng.sample(edge, 2))
    return arcs


def manhattan(side):
    """A grid of one-way streets, whose directions alternate."""
    graph = nx.DiGraph()
    for i, j in itertools.product(range(side), range(side - 1)):
        step = -1 if i % 2 else 1
        graph.add_edge(*[i * side + j, i * side + j + 1][::step])
        graph.add_edge(*[j * side + i, (j + 1) * side + i][::-step])
    return graph


def directed():
    complete = nx.complete_graph(10, nx.DiGraph)
    tournament = nx.DiGraph(nx.tournament.random_tournament(14, seed=1))
    sparse = nx.gnm_random_graph(56, 130, seed=1, directed=True)
    janos = network("sndlib/janos-us-ca")
    dag = nx.DiGraph(nx.gnm_random_graph(60, 620, seed=1).edges)
    return [
        Workload("complete 10 cycles", complete),
        Workload("tournament 14 cycles", tournament),
        Workload("random 56 cycles", sparse),
        Workload("one-way 8 x 8 grid cycles", manhattan(8)),
        Workload("AttMpls cycles", one_way(network("topozoo/AttMpls"), 0.15)),
        Workload("germany50 cycles", one_way(network("sndlib/germany50"), 0.6)),
        Workload("complete 10 paths", complete, (0, 9)),
        Workload("tournament 14 paths", tournament, (0, 13)),
        Workload("DAG paths", dag, (0, 59)),
        Workload("janos-us-ca paths", one_way(janos, 0.05), far_apart(janos)),
    ]


def directed_bounded():
    free = one_way(nx.barabasi_albert_graph(3000, 4, seed=1), 0.5)
    sparse = nx.gnm_random_graph(2000, 8000, seed=1, directed=True)
    germany = network("sndlib/germany50")
    return [
        Workload("complete 14 cycles <= 6", nx.complete_graph(14, nx.DiGraph), max_length=6),
        Workload("random 2000 cycles <= 10", sparse, max_length=10),
        Workload("scale-free cycles <= 6", free, max_length=6),
        Workload("one-way 30 x 30 grid cycles <= 20", manhattan(30), max_length=20),
        Workload("europe cycles <= 16", one_way(network("backbone/europe"), 0.2), max_length=16),
        Workload("scale-free paths <= 7", free, (10, 20), 7),
        Workload("germany50 paths <= 20", one_way(germany, 0.1), far_apart(germany), 20),
    ]


def unbounded():
    karate, janos = nx.karate_club_graph(), network("sndlib/janos-us-ca")
    return [
        Workload("K10 cycles", nx.complete_graph(10)),
        Workload("5 x 6 grid cycles", grid(5, 6)),
        Workload("karate cycles", karate),
        Workload("diamond 300 cycles", diamond(300)),
        Workload("wheel 300 cycles", nx.wheel_graph(301)),
        Workload("AttMpls cycles", network("topozoo/AttMpls")),
        Workload("Uninett2010 cycles", network("topozoo/Uninett2010")),
        Workload("K11 paths", nx.complete_graph(11), (0, 10)),
        Workload("5 x 6 grid paths", grid(5, 6), (0, 29)),
        Workload("karate paths", karate, (16, 26)),
        Workload("janos-us-ca paths", janos, far_apart(janos)),
        Workload("C60 cycles, first 10^7", c60(), first=10**7),
        Workload("100 x 100 grid paths, first 10^5", grid(100, 100), (0, 9999), first=10**5),
    ]


def bounded():
    free = nx.barabasi_albert_graph(3000, 3, seed=1)
    europe, germany = network("backbone/europe"), network("sndlib/germany50")
    return [
        Workload("60 x 60 grid cycles <= 10", grid(60, 60), max_length=10),
        Workload("scale-free cycles <= 5", free, max_length=5),
        Workload("europe cycles <= 14", europe, max_length=14),
        Workload("germany50 cycles <= 18", germany, max_length=18),
        Workload("C60 cycles <= 24", c60(), max_length=24),
        Workload("20 x 20 grid paths <= 16", grid(20, 20), (147, 252), 16),
        Workload("scale-free paths <= 6", free, (10, 20), 6),
        Workload("germany50 paths <= 18", germany, far_apart(germany), 18),
    ]
