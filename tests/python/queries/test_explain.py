"""`explain()` tells how much of the graph matters, how many results there are, and the plan."""

import math
import re

import networkx as nx
import pytest
from hypothesis import given, settings
from support import ask, clique, grid, hopeless, questions

import beadstring as bs


def line(listing, start):
    return next(line for line in listing.explain().splitlines() if line.startswith(start))


@settings(max_examples=60)
@given(questions())
def test_a_small_query_is_counted_exactly(question):
    listing = ask(*question)
    assert line(listing, "Results") == f"Results: exactly {listing.count():,}."
    used = sum(map(bool, ask(question[0], question[1]).edge_counts()))
    assert int(re.search(r"at most (\d+)", line(listing, "Graph"))[1]) >= used


def test_only_the_bead_string_matters():
    edges = [*clique(4), (3, 4), (4, 5), (5, 3), (5, 6)]
    assert "at most 4 of its 10 edges" in line(bs.paths(edges, 3, 6), "Graph")


def test_a_loop_that_would_never_end():
    listing = bs.cycles(hopeless())
    assert "over 1,000 years" in line(listing, "Iterating")
    assert re.search(r"(about|more than) \d\.\de\d+, by a rough guess", line(listing, "Results"))
    assert listing.steps == 0


def test_the_guess_is_of_the_right_order():
    listing = bs.paths(grid(12, 12), 0, 143)
    power = int(re.search(r"\de(\d+)", line(listing, "Results"))[1])
    # OEIS A007764.
    assert abs(power - math.log10(182413291514248049241470885236)) < 4


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (bs.Graph(grid(4, 4), weight=[2] * 24), {"max_weight": 12}, "all weights are equal"),
        (bs.Graph(grid(4, 4), weight=range(24)), {"max_weight": 999}, "bound on weight"),
        (bs.Graph(grid(4, 4)), {"max_length": 7}, "bipartite"),
        (bs.Graph(grid(4, 4)), {"min_length": 4}, "below min_length"),
        (bs.Graph(grid(4, 4)), {"min_length": 7, "max_length": 7}, "no result can have"),
        (bs.Graph([*clique(4), (3, 4), (4, 5)]), {"max_length": 4}, "above max_length"),
        (bs.Graph(clique(5)), {"max_length": 3, "kind": "chordless"}, "kind is dropped"),
        (bs.Graph(nx.complete_graph(4, nx.DiGraph)), {}, "both ways"),
    ],
)
def test_each_simplification_is_told(graph, options, words):
    assert words in bs.cycles(graph, **options).explain()
