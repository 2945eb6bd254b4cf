"""Pickles: of today, and of every format that has been released."""

import copy
import json
import pickle
from pathlib import Path

import pytest
from support import clique

import beadstring as bs

STORED = Path(__file__).parents[2] / "stored"


def test_a_graph():
    graph = bs.Graph([("a", (1, 2)), ("a", (1, 2)), (3, 3)], nodes=["lone"], multigraph=True)
    for again in (pickle.loads(pickle.dumps(graph)), copy.deepcopy(graph)):
        assert (again.nodes, again.edges) == (graph.nodes, graph.edges)
        assert bs.paths(again, "a", (1, 2)).count() == 2


class Atom:
    pass


def test_labels_that_refer_to_their_graph():
    a, b = Atom(), Atom()
    a.molecule = bs.Graph([(a, b)])
    graph = pickle.loads(pickle.dumps(a.molecule))
    assert graph.nodes[0].molecule is graph
    assert list(bs.paths(graph, *graph.nodes)) == [list(graph.nodes)]


def test_a_listing_pickles_until_it_is_started():
    listing = bs.paths(clique(5), 0, targets=[1, 2], min_length=2, max_length=3, output="edges")
    listing.count()
    assert list(pickle.loads(pickle.dumps(listing))) == list(listing)
    with pytest.raises(TypeError, match="started"):
        pickle.dumps(listing)


def test_errors_cross_processes():
    error = pickle.loads(pickle.dumps(bs.GraphFileError("f.csv", 3, "cause")))
    assert (str(error), error.file, error.line) == ("f.csv, line 3: cause", "f.csv", 3)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 5}, "upgrade"), ({"ends": b"123"}, "cut short"), ({"nodes": (0,)}, "missing")],
)
def test_a_newer_or_damaged_graph_is_refused(change, message):
    state = bs.Graph([(0, 1)]).__getstate__() | change
    with pytest.raises(ValueError, match=message):
        bs.Graph.__new__(bs.Graph).__setstate__(state)


def test_format_4_opens_with_its_narrow_weights_and_decimal_times():
    """These files are never written again."""
    parts = pickle.loads((STORED / "format_4.pickle").read_bytes())
    assert [sorted(part) for part in parts] == json.loads((STORED / "format_4.json").read_text())


def test_format_4_opens_with_its_attributes_and_rules():
    """Each kind of rule has its own keys. These files are never written again."""
    graph, *rules, parts = pickle.loads((STORED / "format_4_rules.pickle").read_bytes())
    expected = json.loads((STORED / "format_4_rules.json").read_text())
    assert [*graph.attributes["amount"]] == expected["amounts"]
    assert rules == [bs.Step("amount", min=0), bs.Total([1, 2.5], max=3)]
    assert [sorted(part) for part in parts] == expected["parts"]


def test_format_3_opens_with_the_same_results_in_each_part():
    """The parts have sources, stops and what is avoided. The files are never written again."""
    parts = pickle.loads((STORED / "format_3.pickle").read_bytes())
    assert [sorted(part) for part in parts] == json.loads((STORED / "format_3.json").read_text())


def test_format_3_opens_with_its_times_patterns_and_bounds_on_weight():
    """These files are never written again either."""
    parts = pickle.loads((STORED / "format_3_terms.pickle").read_bytes())
    expected = json.loads((STORED / "format_3_terms.json").read_text())
    assert [sorted(part) for part in parts] == expected


def test_format_2_opens_with_the_same_results_in_each_part():
    """These two were written together as well, and must never be written again."""
    graphs, parts = pickle.loads((STORED / "format_2.pickle").read_bytes())
    expected = json.loads((STORED / "format_2.json").read_text())
    assert [[g.directed, [*map(list, g.edges)], [*g.weights]] for g in graphs] == expected["graphs"]
    assert [sorted(part) for part in parts] == expected["parts"]


def test_format_1_opens_with_the_same_results_in_each_part():
    """The two files were written together, and must never be written again."""
    graph, parts = pickle.loads((STORED / "format_1.pickle").read_bytes())
    expected = json.loads((STORED / "format_1.json").read_text())
    assert [list(edge) for edge in graph.edges] == expected["edges"]
    assert [sorted(part) for part in parts] == expected["parts"]
