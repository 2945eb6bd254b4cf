"""Every method of a listing against plain backtracking, on graphs of 40 to 2,000 nodes."""

import pickle
from collections import Counter
from itertools import chain, pairwise

import networkx as nx
import pytest
from larger import SEEDS, case
from support import ask

import beadstring as bs


def replayed(pieces):
    result = []
    for keep, tail in pieces:
        result[keep:] = tail
        yield result[:]


def unpacked(batches):
    return [values[i:j].tolist() for values, offsets in batches for i, j in pairwise(offsets)]


def check_every_method(graph, options, expected):
    by_node, by_edge = (ask(graph, options | {"output": output}) for output in ("nodes", "edges"))
    edges_of = {tuple(sorted(edges)): nodes for nodes, edges in expected}
    weights = graph.weights or [1] * len(graph.edges)
    sums = sorted(sum(weights[edge] for edge in edges) for _, edges in expected)

    def check_real(nodes, edges):
        """Each edge joins the node at its place to the next, and together they are a result."""
        assert sorted(nodes) == sorted(edges_of[tuple(sorted(edges))])
        assert nodes[0] == options.get("source", nodes[0])
        for edge, u, v in zip(edges, nodes, [*nodes[1:], nodes[0]], strict=False):
            assert graph.edges[edge] in ([(u, v)] if graph.directed else [(u, v), (v, u)])

    listed = list(by_edge)
    assert sorted(map(sorted, listed)) == sorted(map(list, edges_of))
    for nodes, edges in zip(by_node, listed, strict=True):
        check_real(nodes, edges)
    assert list(map(list, by_edge.tuples())) == listed
    assert list(replayed(by_edge.front_coded())) == listed
    assert unpacked(by_edge.batches(100)) == listed
    parts = pickle.loads(pickle.dumps(by_edge.split(5)))
    assert sum(part.count() for part in parts) == len(expected)
    assert sorted(chain(*parts)) == sorted(listed)

    assert by_node.count() == len(expected)
    assert by_node.length_counts() == Counter(len(edges) for _, edges in expected)
    for counts, side in ((by_node.node_counts(), 0), (by_node.edge_counts(), 1)):
        used = Counter(chain(*(result[side] for result in expected)))
        assert {i: n for i, n in enumerate(counts) if n} == used

    ordered = list(by_edge.shortest_first())
    assert sorted(ordered) == sorted(listed)
    assert list(map(by_edge.weight, ordered)) == sums
    for nodes, edges in zip(by_node.shortest_first(), ordered, strict=True):
        check_real(nodes, edges)
    if not expected:
        assert by_node.longest() is None
        return
    check_real(by_node.longest(), by_edge.longest())
    assert by_edge.weight(by_edge.longest()) == sums[-1]
    for nodes, edges in zip(by_node.sample(9, seed=1), by_edge.sample(9, seed=1), strict=True):
        check_real(nodes, edges)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_method(seed):
    check_every_method(*case(seed))


def test_the_longest_path_to_any_node():
    chain = bs.Graph([(0, 1), (1, 2), (2, 3)])
    assert bs.paths(chain, 0, targets=chain.nodes, max_length=2).longest() == [0, 1, 2]
    club = nx.karate_club_graph()
    graph = bs.Graph(club)
    for source in club:
        path = bs.paths(graph, source, targets=graph.nodes, max_length=3).longest()
        assert (len(path), nx.is_simple_path(club, path)) == (4, True)
