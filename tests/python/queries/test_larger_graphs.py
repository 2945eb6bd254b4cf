"""Every method of a listing against plain backtracking, on graphs of 40 to 2,000 nodes."""

import math
import pickle
import random
from collections import Counter
from functools import partial
from itertools import chain, pairwise

import networkx as nx
import pytest
from larger import SEEDS, case
from readings import is_paths, reads_well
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
    # A path from one source to another is a result from either end.
    known = {(tuple(sorted(nodes)), tuple(sorted(edges))) for nodes, edges in expected}
    weights = graph.weights or [1] * len(graph.edges)
    sums = sorted(sum(weights[edge] for edge in edges) for _, edges in expected)

    def check_real(nodes, edges):
        """Each edge joins the node at its place to the next, and together they are a result."""
        assert (tuple(sorted(nodes)), tuple(sorted(edges))) in known
        assert reads_well(graph, options, nodes, edges)
        assert nodes[0] in options.get("sources", [options.get("source", nodes[0])])
        for edge, u, v in zip(edges, nodes, [*nodes[1:], nodes[0]], strict=False):
            assert graph.edges[edge] in ([(u, v)] if graph.directed else [(u, v), (v, u)])

    listed = list(by_edge)
    assert sorted(map(sorted, listed)) == sorted(sorted(edges) for _, edges in expected)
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
    for side, tally, used in (
        (0, by_edge.node_counts, by_edge.used_nodes),
        (1, by_node.edge_counts, by_node.used_edges),
    ):
        uses = Counter(chain(*(result[side] for result in expected)))
        assert {i: n for i, n in enumerate(tally()) if n} == uses
        assert used() == sorted(uses)
        rows = tally(by_length=True)
        assert list(rows) == list(by_node.length_counts())
        by_length = Counter((len(result[1]), i) for result in expected for i in result[side])
        assert {(k, i): n for k, row in rows.items() for i, n in enumerate(row) if n} == by_length
    for columns, listing in (("nodes", by_node), ("edges", by_edge)):
        matrix = by_node.matrix(columns=columns)
        assert unpacked([(matrix.indices, matrix.indptr)]) == list(listing.split(1)[0])
        assert {*matrix.data} <= {1}
    signs = [
        1 if graph.edges[edge][0] == node else -1
        for nodes, edges in zip(by_node.split(1)[0], listed, strict=True)
        for node, edge in zip(nodes, edges, strict=False)
    ]
    assert by_edge.matrix(signed=True).data.tolist() == signs

    assert list(by_edge.with_weights()) == [(edges, by_edge.weight(edges)) for edges in listed]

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


@pytest.mark.parametrize("seed", SEEDS)
def test_sums_of_signs(seed):
    graph, options, expected = case(seed)
    rng = random.Random(seed)
    of_edges, of_nodes = (rng.choices([-1, 1], k=len(own)) for own in (graph.edges, graph.nodes))
    by_length, by_node, by_ends = Counter(), Counter(), Counter()
    for nodes, edges in expected:
        sign = math.prod(of_edges[e] for e in edges) * math.prod(of_nodes[v] for v in nodes)
        by_length[len(edges)] += sign
        by_node.update(dict.fromkeys(nodes, sign))
        by_ends[nodes[0], nodes[-1]] += sign
        by_ends[nodes[-1], nodes[0]] += sign * ("all" in options and not graph.directed)
    total = partial(ask(graph, options).sum_of_products, of_edges, nodes=of_nodes)
    assert total(by_length=True) == dict(by_length)
    assert total(by="node").tolist() == [by_node[v] for v in graph.nodes]
    if is_paths(options):
        assert dict(total(by="ends").todok()) == {ends: n for ends, n in by_ends.items() if n}


@pytest.mark.parametrize("seed", SEEDS)
def test_witnesses_alone_tell_what_is_used(seed, tune):
    graph, options, expected = case(seed)
    tune(forcing=["Witnesses"], need_not_apply=True)
    listing = ask(graph, options)
    for side, used in enumerate((listing.used_nodes, listing.used_edges)):
        assert used() == sorted({item for result in expected for item in result[side]})


def test_the_longest_path_to_any_node():
    chain = bs.Graph([(0, 1), (1, 2), (2, 3)])
    assert bs.paths(chain, 0, targets=chain.nodes, max_length=2).longest() == [0, 1, 2]
    club = nx.karate_club_graph()
    graph = bs.Graph(club)
    for source in club:
        path = bs.paths(graph, source, targets=graph.nodes, max_length=3).longest()
        assert (len(path), nx.is_simple_path(club, path)) == (4, True)
