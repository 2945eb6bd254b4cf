"""Weights: where they come from, `max_weight`, and results in order."""

import math
import pickle
from fractions import Fraction
from itertools import chain, islice

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
import scipy.sparse as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ask, clique, grid, library, questions

import beadstring as bs

igraph = library("igraph")
pl = library("polars")

ROWS = [(0, 1, 5), (0, 2, 7), (1, 2, 3)]
NAMED = [(u, v, {"km": km}) for u, v, km in ROWS]


def rustworkx(rows):
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list(rows)
    return graph


@pytest.mark.parametrize(
    ("data", "weight"),
    [
        (ROWS, True),
        ([*ROWS, (2, 1, 9)], True),
        ([(0, 1, 6), *ROWS], True),
        (NAMED, "km"),
        ([row[:2] for row in ROWS], np.array([5, 7, 3])),
        (np.array(ROWS), True),
        (np.array(ROWS, float), True),
        (nx.Graph(NAMED), "km"),
        (nx.Graph(NAMED).edges, "km"),
        (nx.Graph(NAMED).adj, "km"),
        (nx.MultiGraph(NAMED).adj, "km"),
        (nx.MultiGraph(NAMED).edges(keys=True, data=True), "km"),
        ({0: {1: 5, 2: 8}, 1: {2: 3}, 2: {0: 7}}, True),
        ({0: [(1, 5), (2, 7)], 1: [(2, 3)]}, True),
        (igraph.Graph.TupleList(ROWS, weights=True), True),
        (rustworkx(ROWS), True),
        (rustworkx(NAMED), "km"),
        (sp.coo_array([[0, 5, 7], [5, 0, 3], [7, 3, 0]]), True),
        (pd.DataFrame(ROWS), True),
        (pl.DataFrame({"km": [5, 7, 3], "from": [0, 0, 1], "to": [1, 2, 2]}), "km"),
        (bs.Graph(NAMED, weight="km"), None),
        (bs.Graph(NAMED, weight="km"), "km"),
        (bs.Graph(ROWS), [5, 7, 3]),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.filterwarnings("error")
def test_weights_from_each_kind_of_object(data, weight):
    graph = pickle.loads(pickle.dumps(bs.Graph(data, weight=weight)))
    assert (graph.edges, graph.weights) == (((0, 1), (0, 2), (1, 2)), (5, 7, 3))
    assert bs.Graph(graph, directed=True).weights == (5, 5, 7, 7, 3, 3)


@pytest.mark.parametrize(
    ("content", "weight"),
    [
        ("a b 0.5\nb c 2\n", True),
        ("km;from;to\n0,5;a;b\n2;b;c\n", "km"),
        ("a b {'km': 0.5, 'x': 1}\nb c {'x': 1, 'km': 2}\n", "km"),
        ("a -- b: 0.5\nb -- c: 2\n", "weight"),
        (",a,b,c\na,0,0.5,0\nb,0.5,0,2\nc,0,2,0\n", True),
        (
            '<graphml><key id="d" attr.name="km"><default>2</default></key><graph><edge source="a" '
            'target="b"><data key="d"> .5 </data></edge><edge source="b" target="c"/>'
            "</graph></graphml>",
            "km",
        ),
    ],
)
def test_weights_from_files(tmp_path, content, weight):
    (tmp_path / "graph").write_text(content)
    graph = bs.read_graph(tmp_path / "graph", weight=weight)
    assert (graph.edges, graph.weights) == ((("a", "b"), ("b", "c")), (0.5, 2.0))
    assert bs.read_graph(tmp_path / "graph").weights is None


@pytest.mark.parametrize("cell", ["", "nan", "inf", "far"])
def test_a_bad_weight_in_a_file_names_its_line(tmp_path, cell):
    (tmp_path / "graph").write_text(f"from,to,km\na,b,1\nb,c,{cell}\n")
    with pytest.raises(bs.GraphFileError, match=r"line 3: the edge \('b', 'c'\)"):
        bs.read_graph(tmp_path / "graph", weight="km")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"weight": "miles"}, ValueError, r"\(0, 1\) has no 'miles'"),
        ({"weight": [1, math.nan, 1]}, ValueError, r"\(0, 2\) has nan"),
        ({"weight": [1, 1, math.inf]}, ValueError, r"\(1, 2\) has inf"),
        ({"weight": [1, "2", 1]}, TypeError, r"\(0, 2\) has '2'"),
        ({"weight": [1, 2j, 1]}, TypeError, "not a real number"),
        ({"weight": [1, 2]}, ValueError, "2 weights for 3 edges"),
        ({"weight": [2**62, 2**62 + 1, 0]}, ValueError, r"overflow.*\(0, 2\)"),
        ({"weight": [1, 10**30, 0]}, ValueError, "overflow"),
        ({"weight": 3}, TypeError, "weight must be"),
        ({"max_weight": 5}, ValueError, "needs weights"),
        ({"weight": "km", "min_weight": 2, "max_weight": 1}, ValueError, "is above"),
        ({"weight": "km", "max_weight": math.nan}, ValueError, "must be a number"),
        ({"weight": "km", "max_weight": "5"}, TypeError, "real number"),
    ],
)
def test_bad_weights(options, error, message):
    with pytest.raises(error, match=message):
        bs.cycles(NAMED, **options)


def test_negative_weights_have_a_longest_and_an_order():
    listing = bs.paths(ROWS, 0, 2, weight=[-5, -1, 3])
    assert (listing.longest(), listing.weight([0, 1, 2])) == ([0, 2], -2)
    assert list(listing.shortest_first()) == [[0, 1, 2], [0, 2]]


@st.composite
def weighted(draw):
    graph, options = draw(questions())
    number = draw(st.sampled_from([st.integers(0, 3), st.sampled_from([0.0, 0.1, 0.2, 0.7, 1e-3])]))
    weights = draw(st.lists(number, min_size=len(graph.edges), max_size=len(graph.edges)))
    return bs.Graph(graph, weight=weights), options | {"output": "edges"}


def as_written(graph, result):
    return sum(Fraction(str(graph.weights[edge])) for edge in result)


@settings(max_examples=600)
@given(weighted(), st.sampled_from([0, 0.3, 0.9, 1, 2.5, 6, math.inf]))
def test_a_bound_equals_a_filter(question, bound):
    graph, options = question
    exact = bound if bound == math.inf else Fraction(str(bound))
    expected = [sorted(r) for r in ask(graph, options) if as_written(graph, r) <= exact]
    listing = ask(graph, options | {"max_weight": bound})
    parts = pickle.loads(pickle.dumps(listing.split(3)))
    assert listing.count() == len(expected)
    for found in (listing, listing.shortest_first(), chain(*parts)):
        assert sorted(map(sorted, found)) == sorted(expected)


@settings(max_examples=600)
@given(weighted() | questions(), st.booleans())
def test_shortest_first_equals_a_sort(question, has_lengths):
    graph, options = question
    options = {k: v for k, v in options.items() if has_lengths or "length" not in k}
    whole = ask(graph, options)
    for listing in (whole, *whole.split(3)):
        found = list(listing.shortest_first())
        weights = list(map(listing.weight, found))
        assert weights == sorted(weights)
        assert sorted(found, key=repr) == sorted(listing, key=repr)
        assert not found or listing.weight(listing.longest()) == weights[-1]


def test_the_weight_of_nodes_is_that_of_the_lightest_edges():
    graph = bs.Graph([(0, 1, 4), (0, 1, 1), (1, 0, 2), (1, 2, 10)], multigraph=True, weight=True)
    assert bs.paths(graph, 0, 2).weight([0, 1, 2]) == 11
    assert bs.cycles(graph).weight((0, 1)) == 3
    with pytest.raises(ValueError, match="no edge"):
        bs.paths(graph, 0, 2).weight([0, 2])


def test_floats_pass_the_bound_that_they_add_up_to():
    roads = [("a", "b", 0.1), ("b", "c", 0.2), ("a", "c", 0.4)]
    assert list(bs.paths(roads, "a", "c", weight=True, max_weight=0.3)) == [["a", "b", "c"]]
    assert list(bs.paths(roads, "a", "c", weight=True, max_weight=0.3 - 1e-11)) == []
    assert bs.paths(ROWS, 0, 1, weight=[2**61 + 1, 2**61, 0], max_weight=2**61).count() == 1


def test_a_weightless_clique_is_not_searched():
    edges = [*((u, v, 0) for u, v in clique(30)), (0, "t", 1)]
    listing = bs.paths(edges, 0, "t", weight=True, max_weight=1)
    assert list(listing.shortest_first()) == list(listing) == [[0, "t"]]
    assert listing.steps < 20 * len(edges)


@pytest.mark.parametrize("weight", [None, [1.5] * 19_800])
def test_ties_cost_nothing(weight):
    first = list(islice(bs.paths(grid(100, 100), 0, 9999, weight=weight).shortest_first(), 1000))
    assert len(set(map(tuple, first))) == 1000
    assert set(map(len, first)) == {199}
