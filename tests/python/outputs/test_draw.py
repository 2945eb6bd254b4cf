"""What the panels of `draw` mark."""

import io
import sys

import matplotlib
import pytest
from support import clique

import beadstring as bs

matplotlib.use("Agg")

EDGES = [(0, 1), (1, 2), (2, 0), (2, 3)]
POS = {v: (v, v * v) for v in range(4)}


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


def marked(figure):
    """For each panel, its marked edges. A node's x is its label."""
    lines = (axes.collections[2].get_segments() for axes in figure.axes)
    return sorted(sorted(sorted(int(x) for x, _ in line) for line in panel) for panel in lines)


@pytest.mark.parametrize("given", [lambda listing: listing, list])
def test_cycles_are_closed_and_paths_are_not(given):
    assert marked(bs.draw(EDGES, given(bs.cycles(EDGES)), pos=POS)) == [[[0, 1], [0, 2], [1, 2]]]
    paths = bs.draw(EDGES, given(bs.paths(EDGES, 0, 2)), pos=POS)
    assert marked(paths) == [[[0, 1], [1, 2]], [[0, 2]]]


def test_arcs_are_arrows():
    (axes,) = bs.draw(EDGES, bs.cycles(EDGES, directed=True), pos=POS).axes
    assert [arrow.get_linewidth() for arrow in axes.patches] == [1] * 4 + [2.5] * 3
    with pytest.raises(ValueError, match="no edge"):
        bs.draw(bs.Graph(EDGES, directed=True), [[1, 0]], pos=POS)


def test_results_as_edges():
    figure = bs.draw(EDGES, bs.paths(EDGES, 1, 3, output="edges", max_length=2), pos=POS)
    assert marked(figure) == [[[1, 2], [2, 3]]]


def test_only_so_many_results_are_taken():
    assert len(bs.draw(clique(31), bs.cycles(clique(31)), limit=5).axes) == 5


@pytest.mark.parametrize(
    ("edges", "titles"),
    [
        ([], ["no results"]),
        ([("$\\x$", "$\\x$"), (1, (2, 3)), (1, (2, 3))], ["length 1", "length 2"]),
    ],
)
def test_odd_graphs_render(edges, titles):
    graph = bs.Graph(edges, multigraph=True)
    figure = bs.draw(graph, bs.cycles(graph))
    figure.savefig(io.BytesIO())
    assert sorted(axes.get_title() for axes in figure.axes) == titles


@pytest.mark.parametrize(
    ("results", "options", "error", "message"),
    [
        ([[0, 9]], {}, bs.NodeNotFound, "9"),
        ([[0, 3]], {}, ValueError, "no edge"),
        ([0, 1, 2], {}, TypeError, r"pass \[result\]"),
        ([], {"limit": 0}, ValueError, "limit"),
        ([], {"pos": {0: (0, 0)}}, ValueError, "no position"),
    ],
)
def test_bad_input(results, options, error, message):
    with pytest.raises(error, match=message):
        bs.draw(EDGES, results, **options)


def test_a_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match=r"beadstring\[draw\]"):
        bs.draw(EDGES, [])
