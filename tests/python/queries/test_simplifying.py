"""The rules that read patterns, times and stops. Each is told, and changes no result."""

import pytest
import readings
from larger import meets
from support import ask, clique, grid

import beadstring as bs

ARCS = [(u, v) for u in range(5) for v in range(5) if u != v]
BY_EDGES = bs.Graph(grid(3, 3), edge_type=list("aabacaabaaca"))
BY_NODES = bs.Graph(grid(3, 3), nodes=range(9), node_type=list("abcabcabc"))
DIRECTED = bs.Graph(ARCS, directed=True)
LEDGER = bs.Graph(
    ARCS,
    directed=True,
    time=[7 * i % 20 for i in range(20)],
    weight=[1 + 3 * i % 10 for i in range(20)],
)
SLOPE = bs.Graph(ARCS, directed=True, weight=[1 + (u * v) % 3 + 4 * (v - u) for u, v in ARCS])


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (BY_EDGES, {"edge_pattern": "a* b (a | b)*"}, "never matches are avoided"),
        (BY_EDGES, {"edge_pattern": "(a | b)*"}, "matches the pattern, so that is dropped"),
        (BY_NODES, {"node_pattern": "(a | b)+", "all": True}, "so that is dropped"),
        (BY_NODES, {"node_pattern": "a b+ c", "all": True}, "at which nodes paths start and end"),
        (BY_EDGES, {"edge_pattern": "a a b a"}, "the pattern bounds the length"),
        (LEDGER, {"max_weight": 8}, "weigh more than max_weight are avoided"),
        (LEDGER, {"through_edges": [(0, 1)], "window": 12}, "can get to in time"),
        (LEDGER, {"through": [1, 2], "window": 6}, "can get to in time"),
        (DIRECTED, {"through_edges": [(1, 2)], "source": 0, "target": 4}, "take the place of"),
        (SLOPE, {"max_weight": 7}, "no cycle is negative"),
    ],
)
def test_a_rule_keeps_the_results(graph, options, words):
    options = options | {"output": "edges"}
    listing = ask(graph, options)
    assert words in listing.explain()
    expected = readings.answers(graph, options, meets(graph, options))
    forms = {tuple(edges) for forms in expected.values() for _, edges in forms}
    assert listing.count() == len(set(listing.tuples()) & forms) == len(expected) > 0


LARGE = bs.Graph(clique(60), time=range(1770), weight=range(3, 1773))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"through": [35, 1], "avoid": [1]}, "is ruled out"),
        ({"through_edges": [(2, 3)], "avoid": [3]}, "is ruled out"),
        ({"through_edges": [(2, 3)], "avoid_edges": [(2, 3)]}, "is ruled out"),
        ({"min_length": 9, "max_weight": 26}, "no result can have a weight"),
        ({"through_edges": [(2, 3), (2, 4), (2, 5)]}, "no result can use all the edges"),
    ],
)
def test_a_contradiction_is_empty_at_once(options, words):
    listing = bs.cycles(LARGE, **options)
    assert list(listing) == []
    assert listing.steps < 10_000
    assert words in listing.explain()


def test_an_order_ends_where_its_node_is_on_no_cycle():
    graph = bs.Graph([*grid(100, 100), (0, "leaf")])
    listing = bs.cycles(graph, through="leaf")
    assert list(listing.shortest_first()) == []
    assert listing._steps_of("shortest_first", 1) < 100_000


def test_a_pattern_that_no_walk_matches_is_empty_at_once():
    types = ["b" if v % 7 == 0 else "a" for v in range(1600)]
    graph = bs.Graph(grid(40, 40), nodes=range(1600), node_type=types)
    listing = bs.cycles(graph, node_pattern=".* b b .*")
    assert list(listing) == []
    assert listing.steps < 10_000
    assert "no walk of the graph matches" in listing.explain()
