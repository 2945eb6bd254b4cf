"""Length bounds, `through`, `targets`, edge output and tallies."""

import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from support import ask, clique, grid, questions, squares, with_twins

import beadstring as bs


def filtered(graph, options):
    """The (nodes, edges) of each result, from plain listings and a filter."""
    if "all" in options:
        pairs = (permutations if graph.directed else combinations)(graph.nodes, 2)
        plain = [{"source": source, "target": target} for source, target in pairs]
    elif "source" in options:
        targets = set(options["targets"]) if "targets" in options else [options["target"]]
        plain = [{"source": options["source"], "target": target} for target in targets]
    else:
        plain = [{}]
    for query in plain:
        for nodes, edges in zip(
            ask(graph, query), ask(graph, query | {"output": "edges"}), strict=True
        ):
            form = tuple if graph.directed else set
            ends = [form(graph.edges[edge]) for edge in edges]
            if (
                options.get("min_length", 0) <= len(edges) <= options.get("max_length", 99)
                and options.get("through", nodes[0]) in nodes
                and ("through_edge" not in options or form(options["through_edge"]) in ends)
            ):
                yield nodes, edges


@settings(max_examples=1000)
@given(questions())
def test_options_equal_a_filter(question):
    graph, options = question
    by_node, by_edge = (list(ask(graph, options | {"output": out})) for out in ("nodes", "edges"))
    assert sorted(map(sorted, by_edge)) == sorted(sorted(e) for _, e in filtered(graph, options))
    for nodes, edges in zip(by_node, by_edge, strict=True):
        assert (
            len(set(nodes)) == len(nodes) == len(edges) + ("source" in options or "all" in options)
        )
        assert nodes[0] == options.get("source", nodes[0])
        for i, edge in enumerate(edges):
            step = nodes[i], nodes[(i + 1) % len(nodes)]
            assert graph.edges[edge] in (step, step[::-1])[: 2 - graph.directed]


@pytest.mark.parametrize(
    "tuning",
    [
        {},
        {"forcing": ["Frontier"]},
        {"forcing": ["Memoized"]},
        {"forcing": ["States", "Cliques"], "table_bytes": 1},
    ],
    ids=["as users get it", "frontier", "memoized", "no room"],
)
@settings(max_examples=150)
@given(question=questions() | with_twins())
def test_tallies_equal_those_of_the_listing(tune, tuning, question):
    graph, options = question
    results = list(filtered(graph, options))
    tune(**tuning)
    listing = ask(graph, options)
    assert listing.count() == len(results)
    lengths = Counter(len(edges) for _, edges in results)
    assert list(listing.length_counts().items()) == sorted(lengths.items())
    assert listing.node_counts() == [sum(v in nodes for nodes, _ in results) for v in graph.nodes]
    positions = range(len(graph.edges))
    assert listing.edge_counts() == [sum(e in edges for _, edges in results) for e in positions]
    listed, longest = list(listing), listing.longest()
    assert len(listed) == len(results)
    assert (longest is None) == (not listed)
    if listed:
        assert all(result in listed for result in [longest, *listing.sample(3, seed=0)])
        assert len(longest) == max(map(len, listed))


def test_long_cycles_one_edge_over_the_bound_are_not_searched():
    edges = [*squares(40), (120, 0)]
    listing = bs.cycles(edges, max_length=80)
    assert [len(cycle) for cycle in listing] == [4] * 40
    assert listing.steps < 50 * len(edges)
    assert bs.cycles(edges, max_length=121).count() == 2**40 + 40


def test_the_squares_of_a_grid():
    assert len(list(bs.cycles(grid(20, 20), max_length=4))) == 361


def test_the_path_that_barrier_rules_lose():
    edges = [(0, 1), (0, 2), (1, 2), (1, 3), (1, 4), (2, 3)]
    # With a longer way round as well, the bound binds.
    for more in ([], [(0, 5), (5, 6), (6, 7), (7, 8), (8, 3)]):
        found = bs.paths(edges + more, 0, 4, max_length=4)
        assert sorted(found) == [[0, 1, 4], [0, 2, 1, 4], [0, 2, 3, 1, 4]]


def test_a_path_may_pass_a_target():
    line = grid(1, 4)
    assert sorted(bs.paths(line, 0, targets=[1, 3])) == [[0, 1], [0, 1, 2, 3]]
    assert sorted(bs.paths(line, 0, targets=iter([0, 1, 3, 1]))) == [[0], [0, 1], [0, 1, 2, 3]]
    assert list(bs.paths(line, 0, targets=[])) == []


def test_a_clique_that_is_too_far_from_the_target_is_not_searched():
    edges = [*clique(30), (0, "t"), *((v, v + 1) for v in range(29, 48)), (48, "t")]
    listing = bs.paths(edges, 0, "t", max_length=20)
    assert list(listing) == [[0, "t"]]
    assert listing.steps < 20 * len(edges)


def test_short_cycles_cost_the_same_each_in_a_grid_ten_times_as_large():
    def steps_each(side):
        listing = bs.cycles(grid(side, side), max_length=6)
        count = len(list(listing))
        assert count == (side - 1) ** 2 + 2 * (side - 1) * (side - 2)
        return listing.steps / count

    assert steps_each(158) < 1.2 * steps_each(50)


def test_numpy_and_huge_integers_are_lengths():
    assert bs.cycles(clique(5), min_length=np.int8(4), max_length=np.uint64(4)).count() == 15
    assert list(bs.cycles(clique(5), max_length=10**30)) == list(bs.cycles(clique(5)))
    assert list(bs.cycles(clique(30), min_length=10**30)) == []


def test_counts_past_any_word():
    paths = bs.paths(squares(200), 0, 600)
    assert paths.count() == 2**200
    assert paths.length_counts() == {400: 2**200}
    assert paths.edge_counts() == [2**199] * 800
    assert bs.cycles(clique(14)).count() == sum(math.perm(14, k) // (2 * k) for k in range(3, 15))
