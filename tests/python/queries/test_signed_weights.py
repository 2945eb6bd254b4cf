"""Negative weights, `min_weight`, and the weights of results."""

import math
import random
from collections import Counter
from itertools import islice, permutations

import networkx as nx
import pytest
from support import clique, grid

import beadstring as bs


def market(n, seed=0):
    """Logs of rates with fees, and three prices that are wrong."""
    rng = random.Random(seed)
    price = [rng.randrange(10**9) for _ in range(n)]
    weights = {
        (u, v): price[u] - price[v] + rng.randint(500, 1500) for u, v in permutations(range(n), 2)
    }
    for arc in rng.sample(sorted(weights), 3):
        weights[arc] -= 3000
    return bs.Graph(list(weights), directed=True, weight=list(weights.values()))


def shifted_grid(side):
    """Both arcs for each edge, with weights of 1 to 9; and the same, shifted by a potential."""
    rng = random.Random(1)
    arcs = [arc for u, v in grid(side, side) for arc in ((u, v), (v, u))]
    weights, level = [rng.randint(1, 9) for _ in arcs], [rng.randrange(99) for _ in range(side**2)]
    level[0] = level[-1] = 0
    shifted = [w + level[u] - level[v] for (u, v), w in zip(arcs, weights, strict=True)]
    return (bs.Graph(arcs, directed=True, weight=own) for own in (weights, shifted))


def test_one_wrong_price_among_twenty_currencies():
    arcs = [(u, v, -2 if (u, v) == (0, 1) else 1) for u, v in permutations(range(20), 2)]
    listing = bs.cycles(arcs, directed=True, weight=True, max_length=8, max_weight=0)
    assert len(list(listing)) == listing.count() == 19
    assert listing.steps < 100_000
    assert sorted(next(listing.shortest_first())) == [0, 1]


@pytest.mark.parametrize("tuning", [{}, {"forcing": ["Pruned"]}])
@pytest.mark.parametrize("scale", [1, -1, 2.0**-20])
def test_a_market_equals_a_filter(tuning, scale, tune):
    graph = market(16)
    graph = bs.Graph(graph, weight=[scale * weight for weight in graph.weights])
    everything = bs.cycles(graph, max_length=5)
    weights = sorted(weight for _, weight in everything.with_weights())
    tune(**tuning)
    listing = bs.cycles(graph, max_length=5, **{"min_weight" if scale < 0 else "max_weight": 0})
    found = sorted(weight for _, weight in listing.with_weights())
    assert found == [weight for weight in weights if weight * scale <= 0]
    assert listing.count() == len(found) > 20
    everything = bs.cycles(graph, max_length=5)
    assert list(map(everything.weight, islice(everything.shortest_first(), 3000))) == weights[:3000]
    assert everything.weight(everything.longest()) == weights[-1]


def test_an_order_gets_through_countless_ties():
    arcs = [(u, v, -5 if (u, v) == (0, 1) else 0) for u, v in permutations(range(30), 2)]
    for options in ({"max_length": 12}, {}):
        listing = bs.cycles(arcs, directed=True, weight=True, **options)
        assert {*map(listing.weight, islice(listing.shortest_first(), 5000))} == {-5}


def test_short_cycles_leave_a_clique_behind_the_path_alone():
    arcs = [
        *permutations(range(1, 30), 2),
        *((0, -v) for v in range(1, 99)),
        (0, 1),
        (1, 0),
        (2, 0),
    ]
    weights = [10**6 if arc == (2, 0) else -1 if arc == (0, 1) else 0 for arc in arcs]
    listing = bs.cycles(arcs, directed=True, weight=weights, max_length=12, max_weight=-1)
    assert list(listing) == [[0, 1]]
    assert listing.steps < 10**6


def test_without_a_negative_cycle_the_work_is_as_without_negative_weights():
    plain, shifted = shifted_grid(30)
    assert min(shifted.weights) < 0
    for ask in (
        lambda g: bs.cycles(g, max_weight=22),
        lambda g: bs.paths(g, 0, 899, max_weight=175),
    ):
        ours, theirs = ask(shifted), ask(plain)
        assert sorted(ours) == sorted(theirs) != []
        assert ours.steps < 2 * theirs.steps
    orders = [bs.paths(graph, 0, 899) for graph in (plain, shifted)]
    first, second = ([*map(own.weight, islice(own.shortest_first(), 500))] for own in orders)
    assert first == second
    assert "are shifted" in bs.paths(shifted, 0, 899, max_weight=175).explain()


def test_a_least_weight_is_pruned():
    rng = random.Random(1)
    graph = bs.Graph(clique(40), weight=[rng.randint(1, 10**6) for _ in clique(40)])
    listing = bs.paths(graph, 0, 1, max_length=7, min_weight=6_700_000)
    assert all(listing.weight(path) >= 6_700_000 for path in listing)
    assert listing.count() > 0
    assert listing.steps < 10**6


@pytest.mark.parametrize("tuning", [{}, {"forcing": ["Frontier"]}, {"forcing": ["Memoized"]}])
@pytest.mark.parametrize("low", [1, -4])
def test_the_states_carry_small_weights(low, tuning, tune):
    rng = random.Random(1)
    graph = bs.Graph(grid(5, 5), weight=[2 * rng.randint(low, 9) for _ in grid(5, 5)])
    weighed = list(bs.paths(graph, 0, 24, output="edges").with_weights())
    bound = sorted(weight for _, weight in weighed)[len(weighed) // 2]
    wanted = [path for path, weight in weighed if bound - 31 <= weight <= bound]
    tune(**tuning)
    listing = bs.paths(graph, 0, 24, output="edges", min_weight=bound - 31, max_weight=bound)
    assert listing.length_counts() == Counter(map(len, wanted))
    assert listing.edge_counts() == [sum(edge in path for path in wanted) for edge in range(40)]
    assert all(path in wanted for path in listing.sample(50, seed=1))
    assert listing.weight(listing.longest()) == bound


def test_a_count_under_a_bound_on_weight_need_not_list():
    rng = random.Random(1)
    graph = bs.Graph(grid(8, 8), weight=[rng.randint(1, 9) for _ in grid(8, 8)])
    below, above = bs.paths(graph, 0, 63, max_weight=235), bs.paths(graph, 0, 63, min_weight=236)
    assert below.count() + above.count() == 789_360_053_252
    assert 10**11 < below.count() < 7 * 10**11
    # The paths of a row of two-edge bundles of weights 0 and 1 are subsets.
    row = bs.Graph(
        [(v, v + 1, w) for v in range(200) for w in (0, 1)],
        weight=True,
        directed=True,
        multigraph=True,
    )
    assert bs.paths(row, 0, 200, min_weight=77, max_weight=77).count() == math.comb(200, 77)


@pytest.mark.parametrize("shift", range(3))
def test_the_tolerance_of_floats_that_cancel(shift):
    weights = [0.1, 0.2, -0.3][shift:] + [0.1, 0.2, -0.3][:shift]
    counts = [
        bs.cycles(clique(3), weight=weights, **{name: bound}).count()
        for name, bound in (
            ("max_weight", 0),
            ("min_weight", 0),
            ("max_weight", -1e-11),
            ("min_weight", 1e-11),
        )
    ]
    assert counts == [1, 1, 0, 0]


def test_bounds_beyond_all_weights():
    def count(**bound):
        return [
            bs.cycles(clique(3), weight=own, **bound).count() for own in ([1, 2, -4], [1.0, 2, 3])
        ]

    assert count(max_weight=math.inf) == count(min_weight=-(10**400)) == [1, 1]
    assert (
        count(max_weight=-math.inf) == count(min_weight=10**400) == count(max_weight=-1.5) == [0, 0]
    )


def test_explain_says_what_is_hard():
    assert "NP-hard" in bs.cycles(market(9), max_weight=-1).explain()
    assert "NP-hard" not in bs.cycles(market(9), max_weight=-1, max_length=4).explain()


def test_a_function_is_called_once_for_each_edge():
    graph, calls = (
        nx.MultiDiGraph([(0, 1, {"rate": 2}), (0, 1, {"rate": 4}), (1, 0, {"rate": 0.4})]),
        [],
    )

    def minus_log(u, v, data):
        calls.append((u, v, data))
        return -math.log(data["rate"])

    assert list(bs.cycles(graph, weight=minus_log, max_weight=0, output="edges")) == [[1, 2]]
    assert calls == list(graph.edges(data=True))
    with pytest.raises(ValueError, match=r"\(0, 1\) has no"):
        bs.Graph(graph, weight=lambda *_: None)


def test_pairs_that_are_kept_stay_as_they_were():
    listing = bs.cycles(clique(6), weight=[0.1 * i for i in range(15)])
    pairs = list(listing.with_weights())
    assert [(result[:], weight) for result, weight in listing.with_weights()] == pairs
    assert pairs == [(result, listing.weight(result)) for result in listing]


def test_weights_that_are_far_apart_are_added_exactly():
    listing = bs.paths([(0, 1, 1e-40), (1, 2, 3e-40), (0, 2, 1.0)], 0, 2, weight=True)
    assert sorted(weight for _, weight in listing.with_weights()) == [
        math.fsum([1e-40, 3e-40]),
        1.0,
    ]
    assert listing.weight([0, 1, 2]) == math.fsum([1e-40, 3e-40])


def test_the_weight_of_a_result_between_hubs():
    edges = [(hub, v, 9) for hub in "ab" for v in range(50)] + [("a", "b", w) for w in (5, 2, 7, 3)]
    graph = bs.Graph(edges, weight=True, multigraph=True)
    assert bs.cycles(graph).weight(["a", "b"]) == 5
    assert bs.all_paths(graph).weight(("b", "a", 7)) == 11
