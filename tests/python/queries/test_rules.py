"""`Total`, `Step`, `Spread`, `through_any` and `distinct`: their edge cases, errors and costs."""

import pickle
import random
from datetime import date, timedelta
from decimal import Decimal
from itertools import islice, pairwise

import numpy as np
import pytest
from larger import SEEDS
from ruled import keeps
from support import ask, clique, grid

import beadstring as bs

PATH = [(0, 1), (1, 2), (2, 3)]
DAYS = [date(2024, 3, day) for day in (4, 1, 2)]


def drawn(graph, among, seed=1):
    return random.Random(seed).choices(among, k=len(graph.edges))


def test_rules_are_values():
    rules = [bs.Total("km", max=40), bs.Step([1, 2.5], min=0), bs.Spread("at", max=timedelta(1))]
    assert [*map(repr, rules)] == [
        "Total('km', max=40)",
        "Step(<2 values>, min=0)",
        "Spread('at', max=datetime.timedelta(days=1))",
    ]
    assert {*pickle.loads(pickle.dumps(rules))} == {*rules}
    assert bs.Total("km", max=1) != bs.Step("km", max=1)
    with pytest.raises(AttributeError, match="cannot be changed"):
        rules[0].max = 3


def test_a_rule_copies_its_values():
    values = [1, 1, 1]
    rule = bs.Total(values, max=3)
    values[0] = 9
    assert bs.paths(PATH, 0, 3, where=rule).count() == 1


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: bs.Total("km"), TypeError, "needs a bound"),
        (lambda: bs.Step("km"), TypeError, "needs a bound"),
        (lambda: bs.Spread("km", max=None), TypeError, "needs a bound"),
        (lambda: bs.Total("km", min=2, max=1), ValueError, "min 2 is above max 1"),
        (lambda: bs.Total("km", max="3"), TypeError, "real number"),
        (lambda: bs.Total("km", max=float("nan")), ValueError, "must be a number"),
        (lambda: bs.Total("km", max=timedelta(1)), TypeError, "real number"),
        (lambda: bs.Step("km", min=0, max=timedelta(1)), TypeError, "both"),
        (lambda: bs.Step("km", min_ratio=-1), ValueError, "at least 0"),
        (lambda: bs.Spread("km", max=-1), ValueError, "at least 0"),
        (lambda: bs.Total(3, max=1), TypeError, "a name, or a value for each edge"),
        (lambda: bs.Total([1, None], max=1), ValueError, "position 1"),
    ],
)
def test_a_bad_rule_fails_when_it_is_made(make, error, words):
    with pytest.raises(error, match=words):
        make()


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"where": len}, TypeError, "a Total, a Step or a Spread"),
        ({"where": bs.Total("day", max=1)}, TypeError, "cannot be added"),
        ({"where": bs.Step("day", min_ratio=1)}, TypeError, "no ratio"),
        ({"where": bs.Spread("day", max=1)}, TypeError, "timedelta"),
        ({"where": bs.Spread("gain", max=timedelta(1))}, TypeError, "number"),
        ({"where": bs.Step("gain", max_ratio=1)}, ValueError, r"\(1, 2\) has -2"),
        ({"where": bs.Total("gains", max=1)}, ValueError, "did you mean 'gain'"),
        ({"where": bs.Total([1, 2], max=1)}, ValueError, "2 values for 3 edges"),
        ({"where": bs.Total([2**62] * 3, max=1)}, ValueError, "overflow"),
        ({"where": bs.Step("gain", min=0), "kind": "relevant"}, ValueError, "Step"),
        ({"through_any": [0, 9]}, bs.NodeNotFound, "9"),
    ],
)
def test_a_rule_that_does_not_fit_fails_at_the_call(options, error, words):
    graph = bs.Graph(PATH, attributes={"day": DAYS, "gain": [1, -2, 3]})
    with pytest.raises(error, match=words):
        bs.cycles(graph, **options)


def test_a_wrong_length_is_traced_to_merged_repeats():
    for data in ([*PATH, (1, 0)], bs.Graph([*PATH, (1, 0)])):
        with pytest.raises(ValueError, match="1 of the 4 edges given repeat another"):
            bs.paths(data, 0, 3, where=bs.Total([1, 2, 3, 4], max=9))


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        (bs.Spread(DAYS, max=timedelta(3)), True),
        (bs.Spread(DAYS, max=timedelta(hours=71)), False),
        (bs.Step(DAYS, min=timedelta(-3), max=timedelta(1)), True),
        (bs.Step(DAYS, min=timedelta(hours=-71)), False),
        (bs.Total([0.1, 0.2, 0], max=0.3), True),
        (bs.Total([0.1, 0.2, 1e-9], max=0.3), False),
        (bs.Total([Decimal("0.1"), Decimal("0.2"), 0], min=Decimal("0.3"), max=0.3), True),
        (bs.Total([2**60, 1, -(2**60)], min=1, max=1), True),
        (bs.Step([0.1, 0.4, 0.7], min=0.3, max=0.3), True),
        (bs.Step([100, 80, 64], min_ratio=0.8, max_ratio=0.8), True),
        (bs.Step([100, 80, 63], min_ratio=0.8), False),
        (bs.Step([0, 0, 1], max_ratio=5), False),
        (bs.Step([1, 2**60, 2**61 + 1], max_ratio=2**60), True),
        (bs.Step([2**59, 2**60, 2**61 + 1], max_ratio=2), False),
        (bs.Step([1, 2, 3], min=0.5, max=1.5), True),
        (bs.Step([1, 2, 3], max=0.5), False),
        (bs.Step([1, 5, 3], min=-float("inf"), max=float("inf")), True),
        (bs.Spread([0.1, 0.4, 0.2], max=0.3), True),
    ],
)
def test_bounds_are_inclusive(rule, holds):
    assert bs.paths(PATH, 0, 3, where=rule).count() == holds


def test_narrow_floats_stand_for_their_decimals():
    values = np.array([0.1, 0.4, 0.7], "float32")
    rules = [bs.Total(values, min=1.2, max=1.2), bs.Step(values, min=0.3, max=0.3)]
    assert bs.paths(PATH, 0, 3, where=rules).count() == 1


def test_a_result_without_an_edge():
    for rule, count in (
        (bs.Total([1, 2, 3], min=1), 0),
        (bs.Total([1, 2, 3], min=0, max=0), 1),
        (bs.Step([1, 2, 3], min=9), 1),
        (bs.Spread([1, 2, 3], max=0), 1),
    ):
        assert bs.paths(PATH, 1, 1, where=rule).count() == count


@pytest.mark.parametrize("kind", ["isometric", "relevant"])
def test_rings_are_those_of_the_whole_graph_that_keep_the_rules(kind):
    graph = bs.Graph(grid(5, 5))
    values = drawn(graph, range(-3, 9))
    rings = [*bs.cycles(graph, kind=kind, output="edges")]
    owns = [[values[edge] for edge in ring] for ring in rings]
    kept = [own for own in owns if sum(own) <= 12 and max(own) - min(own) <= 8]
    rules = [bs.Total(values, max=12), bs.Spread(values, max=8)]
    assert 0 < bs.cycles(graph, kind=kind, where=rules).count() == len(kept) < len(rings)
    touching = [ring for ring in bs.cycles(graph, kind=kind) if {*ring} & {0, 1, 12}]
    assert sorted(bs.cycles(graph, kind=kind, through_any=[0, 1, 12])) == sorted(touching)


def test_an_option_and_its_rule_take_the_same_steps():
    rng = random.Random(1)
    rows = [(*rng.sample(range(30), 2), rng.randint(1, 9), time) for time in range(1500)]
    graph = bs.Graph(rows, directed=True, weight=True, time=True)
    untimed = bs.Graph(graph.edges, directed=True, multigraph=True, attributes={"t": graph.times})
    roads = bs.Graph(grid(6, 6), weight=rng.choices(range(1, 9), k=60))
    for option, rule in (
        (bs.cycles(roads, max_weight=60), bs.cycles(roads, where=bs.Total("weight", max=60))),
        (bs.cycles(roads, min_weight=150), bs.cycles(roads, where=bs.Total("weight", min=150))),
        (bs.cycles(graph, window=80), bs.cycles(graph, where=bs.Spread("time", max=80))),
        (bs.cycles(graph, max_wait=15), bs.cycles(graph, where=bs.Step("time", max=15))),
        (
            bs.cycles(graph, window=80),
            bs.cycles(untimed, where=[bs.Step("t", min=1), bs.Spread("t", max=80)]),
        ),
    ):
        assert option.count() == rule.count() > 0
        for question in ("count", "__iter__"):
            assert option._steps_of(question, 10**9) == rule._steps_of(question, 10**9)


def lightest_within(graph, costs, most, source, target):
    """By relaxing each state of a node and what was spent to get there."""
    least = [{source: 0}] + [{} for _ in range(most)]
    for spent, own in enumerate(least):
        for ends, weight, cost in zip(graph.edges, graph.weights, costs, strict=True):
            for u, v in (ends, ends[::-1]):
                if u in own and spent + cost <= most:
                    later = least[spent + cost]
                    later[v] = min(later.get(v, 10**9), own[u] + weight)
    return min((own[target] for own in least if target in own), default=None)


@pytest.mark.parametrize("seed", range(8))
def test_the_lightest_path_under_a_budget(seed):
    """The grid is large enough for the labels to need tolls."""
    graph = bs.Graph(grid(24, 24))
    costs = drawn(graph, range(1, 20), seed)
    noise = drawn(graph, range(6), -seed - 1)
    unit = [1, 0.1, 1e-30, 2**40][seed % 4]
    whole = [21 - cost + own for cost, own in zip(costs, noise, strict=True)]
    most = 300 + 30 * seed
    expected = lightest_within(bs.Graph(graph, weight=whole), costs, most, 0, 575)
    weighted = bs.Graph(graph, weight=[unit * weight for weight in whole])
    listing = bs.paths(weighted, 0, 575, where=bs.Total(costs, max=most), output="edges")
    found = [*islice(listing.shortest_first(), 5)]
    totals = [sum(whole[edge] for edge in path) for path in found]
    assert (totals[0], len({*map(tuple, found)})) == (expected, 5)
    assert totals == sorted(totals)
    assert all(sum(costs[edge] for edge in path) <= most for path in found)
    assert listing._steps_of("shortest_first", 1) < 30_000_000


def test_the_lightest_path_of_few_edges_is_not_filtered_from_the_order():
    graph = bs.Graph(grid(30, 30))
    weighted = bs.Graph(graph, weight=drawn(graph, [1, 1, 1, 500]))
    listing = bs.paths(weighted, 420, 449, max_length=31)
    _, weight = next(listing.shortest_first().with_weights())
    assert weight == lightest_within(weighted, [1] * len(graph.edges), 31, 420, 449)
    assert listing._steps_of("shortest_first", 1) < 1_000_000


def test_strict_rules_keep_the_search_small():
    graph = bs.Graph(clique(40))
    values = drawn(graph, range(1000, 9000))
    for rule in (bs.Step(values, min_ratio=0.98, max_ratio=1), bs.Spread(values, max=150)):
        listing = bs.cycles(graph, where=rule)
        assert listing._steps_of("__iter__", 10**9) < 1_000_000
        assert listing.count() > 0


def test_a_spread_that_no_way_by_a_stop_can_keep_is_empty_at_once():
    """Each end is near the stop in value, but they are not near each other."""
    arcs = [(u, v) for u in range(30) for v in range(30) if u != v and v != 0 and u != 1]
    arcs.remove((0, 1))
    values = [0 if u == 0 else 20 if v == 1 else 10 for u, v in arcs]
    listing = bs.paths(arcs, 0, 1, directed=True, through=[5], where=bs.Spread(values, max=15))
    assert listing._steps_of("__iter__", 1) < 100_000
    assert list(listing) == []


def test_distinct_does_not_go_through_the_choices():
    ring = [*pairwise([*range(12), 0])]
    rows = [(u, v, 100 * u + copy) for u, v in ring for copy in range(20)]
    for graph in (
        bs.Graph(rows, directed=True, time=True),
        bs.Graph([row[:2] for row in rows], directed=True, multigraph=True),
    ):
        listing = bs.cycles(graph)
        assert listing.count() == 20**12
        assert list(listing.distinct()) == [[*range(12)]]
        assert listing._steps_of("distinct", 10**9) < 100_000


def limited_question(rng):
    """Streets on which the lightest results break their limits, so that labels have much to do."""
    directed, side = rng.random() < 0.5, rng.choice([5, 6])
    edges = [*bs.Graph(grid(5, side), directed=directed or None).edges]
    edges += [(v, u) for u, v in edges if directed and rng.random() < 0.8]
    costs = [[rng.randint(0, 20) for _ in edges] for _ in range(rng.randint(1, 3))]
    height = [rng.randint(0, 40) * directed * (side - 5) for _ in range(5 * side)]
    unit, last = rng.choice([1, 0.37, 10**12]), 5 * side - 1
    weights = [
        unit * (20 - cost + rng.randint(0, 5) + height[u] - height[v])
        for cost, (u, v) in zip(costs[0], edges, strict=True)
    ]
    graph = bs.Graph(
        edges, directed=directed, weight=weights, edge_type=rng.choices("aab", k=len(edges))
    )
    options = rng.choice(
        [
            {"source": 0, "target": last},
            {"source": 0, "target": last, "through": rng.randrange(last)},
            {"source": 0, "target": last, "through_any": rng.sample(range(last), 3)},
            {"source": 0, "target": last, "edge_pattern": ".* b b .*"},
            {"sources": [0, 1], "targets": [last, last - 1]},
            {"through": [0, last - 7]},
            {"through_edge": edges[0], "min_length": 8},
        ]
    )
    return graph, options | {"output": "edges", "max_length": rng.randint(11, 16)}, costs


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 4])
def test_the_order_under_several_limits_is_that_of_a_filter(seed, tune):
    rng = random.Random(seed)
    graph, options, costs = limited_question(rng)
    results = [*ask(graph, options).with_weights()]
    rules = []
    for own in costs if results else ():
        totals = [sum(own[edge] for edge in result) for result, _ in results]
        most = sorted(totals)[len(totals) // rng.choice([2, 5, 30])]
        results = [found for found, total in zip(results, totals, strict=True) if total <= most]
        rules.append(bs.Total(own, max=most))
    tune(without=["Bands", "Filter"])
    ordered = ask(graph, options | {"where": rules}).shortest_first().with_weights()
    found = [*islice(ordered, 40)]
    assert [weight for _, weight in found] == sorted(weight for _, weight in results)[:40]
    assert {frozenset(own) for own, _ in found} <= {frozenset(own) for own, _ in results}


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 4])
def test_steps_and_spreads_in_a_larger_ledger_are_those_of_a_filter(seed):
    rng = random.Random(seed)
    rows = [(*rng.sample(range(25), 2), rng.randrange(400)) for _ in range(500)]
    graph = bs.Graph(rows, directed=seed % 3 > 0, time=True)
    options = rng.choice(
        [{}, {}, {"source": 0, "target": 1}, {"sources": [0, 1], "targets": [2, 3]}]
    )
    options |= {"output": "edges", "window": 60 if graph.directed else 25}
    results, rules = [*ask(graph, options).tuples()], []
    for values in [drawn(graph, range(50, 100), rng.random()) for _ in range(rng.randint(1, 2))]:
        kind, bounds = rng.choice(
            [
                (bs.Step, {"min_ratio": 0.7, "max_ratio": 1.1}),
                (bs.Step, {"min": -10}),
                (bs.Spread, {"max": 30}),
            ]
        )
        results = [own for own in results if keeps(kind, bounds, [values[edge] for edge in own])]
        rules.append(kind(values, **bounds))
    assert sorted(ask(graph, options | {"where": rules}).tuples()) == sorted(results)
