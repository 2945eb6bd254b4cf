"""Each library's way to answer a workload.

Each function builds the library's own graph, and returns a job that goes from there to the last
result and gives the number of results. It returns None if the library cannot answer.
"""

from itertools import islice

import igraph
import networkx as nx
import rustworkx as rx

import beadstring as bs


def listing(work, graph):
    if work.ends:
        return bs.paths(graph, *work.ends, max_length=work.max_length)
    return bs.cycles(graph, max_length=work.max_length)


def with_networkx(work):
    def job():
        if work.ends:
            results = nx.all_simple_paths(work.graph, *work.ends, cutoff=work.max_length)
        else:
            results = nx.simple_cycles(work.graph, length_bound=work.max_length)
        return sum(1 for _ in islice(results, work.first))

    return job


def with_igraph(work):
    if work.first:
        return None
    graph = igraph.Graph(len(work.graph), list(work.graph.edges), work.graph.is_directed())
    bound = work.max_length or -1
    if work.ends:
        return lambda: len(graph.get_all_simple_paths(*work.ends, maxlen=bound))
    return lambda: len(graph.simple_cycles(max=bound))


def with_rustworkx(work):
    if work.first or (work.max_length and not work.ends):
        return None
    graph = rx.PyDiGraph() if work.graph.is_directed() else rx.PyGraph()
    graph.add_nodes_from(range(len(work.graph)))
    graph.add_edges_from_no_data(list(work.graph.edges))
    if work.ends:
        nodes = work.max_length and work.max_length + 1
        return lambda: len(rx.all_simple_paths(graph, *work.ends, cutoff=nodes))
    if work.graph.is_directed():
        return lambda: sum(1 for _ in rx.simple_cycles(graph))
    # It lists directed cycles only: each cycle in both directions, and one for each edge.
    directed = graph.to_directed()
    return lambda: (sum(1 for _ in rx.simple_cycles(directed)) - graph.num_edges()) // 2


def with_graphillion(edges, ends, traversal):
    """A job that counts. Its own ordering of the edges is part of the job, as ours is."""
    from graphillion import GraphSet

    def job():
        GraphSet.set_universe(edges, traversal=traversal)
        return (GraphSet.paths(*ends) if ends else GraphSet.cycles()).len()

    return job
