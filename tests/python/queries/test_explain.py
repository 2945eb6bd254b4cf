"""`explain()` tells how much of the graph matters, how many results there are, and the plan."""

import math
import re
from itertools import takewhile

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


def plan(listing, start):
    """The indented lines under a heading."""
    lines = listing.explain().partition(f"\n{start}: ")[2].splitlines()[1:]
    return list(takewhile(lambda line: line.startswith(" "), lines))


def what_ran(listing, start):
    return [line.strip(" -") for line in plan(listing, start) if line.endswith("(this ran)")]


def test_it_names_what_runs_in_an_acyclic_graph():
    listing = bs.paths(grid(30, 30), 0, 899, directed=True)
    for start in ("Iterating", "Counting"):
        assert line(listing, start).startswith(f"{start}: in topological order")
        assert [ran.partition(",")[0] for ran in what_ran(listing, start)] == [
            "in topological order"
        ]


def test_a_method_that_gives_up_is_not_the_one_that_is_named():
    listing = bs.paths(grid(6, 6), 0, 35, max_length=14)
    assert line(listing, "Iterating").startswith("Iterating: by a depth-first search")
    heading, optimal, pruned = plan(listing, "Iterating")
    assert heading == "  - the first of these that does not give up:"
    assert optimal.startswith("    - by the optimal search")
    assert optimal.endswith("(this gave up)")
    assert pruned.endswith("(this ran)")


def test_a_plan_shows_its_rescue():
    lines = plan(bs.cycles(grid(4, 4), min_length=16), "Iterating")
    assert "  - if that stays fruitless, in turns with these:" in lines
    assert "    - by rotating a long path" in lines
