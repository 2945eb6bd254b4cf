"""The graphs and questions of the benchmark. All are built here or come from a package."""

import itertools
import random
from dataclasses import dataclass

import networkx as nx
import topohub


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


def diamond(k):
    """Fig. 1 of the paper, with a, b, c = 0, 1, 2."""
    graph = nx.empty_graph(2 * k + 3)
    graph.add_edge(0, 2)
    for v in range(3, k + 3):
        graph.add_edges_from([(0, v), (v, 1), (1, v + k), (v + k, 2)])
    return graph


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
