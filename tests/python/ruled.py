"""Random queries with rules and `through_any`, and the test of a reading by them, in fractions."""

import random
from fractions import Fraction
from itertools import pairwise

import readings
from larger import meets
from readings import SLACK

import beadstring as bs

RATIOS = [0, 0.3, 0.5, 0.8, 1, 1, 1.25, 2, 3]


def column(rng, count):
    low, high = rng.choice([(0, 1), (0, 4), (1, 9), (1, 9), (-4, 4), (2, 2), (0, 200)])
    unit = rng.choice([1, 1, 0.1, 0.25])
    return [round(unit * rng.randint(low, high), 2) for _ in range(count)]


def some_bounds(rng, names, among):
    both = dict(zip(names, sorted(rng.choices(among, k=2)), strict=True))
    return {name: both[name] for name in rng.choice([names, names[:1], names[1:]])}


def rule(rng, values):
    """A class, and its bounds."""
    kind = rng.choice([bs.Total, bs.Step, bs.Step, bs.Spread])
    tidy = (lambda number: number) if type(values[0]) is int else lambda number: round(number, 2)
    differences = [0, *(tidy(rng.choice(values) - rng.choice(values)) for _ in range(4))]
    if kind is bs.Total:
        sums = [tidy(sum(rng.choices(values, k=k))) for k in (1, 2, 3, 4, 5)]
        return kind, some_bounds(rng, ["min", "max"], sums)
    if kind is bs.Spread:
        return kind, {"max": abs(rng.choice(differences))}
    ratios = some_bounds(rng, ["min_ratio", "max_ratio"], RATIOS)
    steps = some_bounds(rng, ["min", "max"], differences)
    if min(values) < 0:
        return kind, steps
    return kind, rng.choice([steps, steps, ratios, ratios, steps | ratios])


def keeps(kind, bounds, values):
    def is_within(number, least, most):
        return (least is None or number >= least - SLACK) and (
            most is None or number <= most + SLACK
        )

    values = [*map(Fraction, values)]
    least, most, low, high = (
        None if name not in bounds else Fraction(bounds[name])
        for name in ("min", "max", "min_ratio", "max_ratio")
    )
    if kind is bs.Total:
        return is_within(sum(values), least, most)
    if kind is bs.Spread:
        return not values or is_within(max(values) - min(values), None, most)
    return all(
        is_within(b - a, least, most) and is_within(b, low and low * a, high and high * a)
        for a, b in pairwise(values)
    )


def denser(rng):
    """A question on which a search takes enough steps to need its bounds."""
    n, directed = rng.randint(7, 8), rng.random() < 0.6
    edges = [tuple(rng.sample(range(n), 2)) for _ in range(26 if directed else 16)]
    weight = [rng.randint(0, 9) for _ in edges] if rng.random() < 0.6 else None
    graph = bs.Graph(edges, nodes=range(n), multigraph=True, directed=directed, weight=weight)
    options = rng.choice(
        [{}, {"through": [0]}, {"source": 0, "target": 1}, {"sources": [0, 2], "targets": [1, 2]}]
    )
    return graph, options | ({"max_length": rng.randint(3, 6)} if rng.random() < 0.4 else {})


def question(seed):
    """A graph, the options for `support.ask`, and the test of a reading by its rules."""
    rng = random.Random(f"rules {seed}")
    graph, options = denser(rng) if seed % 4 == 0 else readings.question(seed)
    if seed % 4 == 1:
        options = {name: value for name, value in options.items() if "_pattern" not in name}
    named = {name: column(rng, len(graph.edges)) for name in "xy"}
    graph = bs.Graph(graph, attributes=named)
    named |= {name: own for name, own in (("weight", graph.weights), ("time", graph.times)) if own}
    rules, where = [], []
    for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 3])):
        name = rng.choice([*named, "x"])
        # Such weights are beyond the oracle's tolerance.
        values = named[name] if max(map(abs, named[name])) < 10**6 else named[name := "x"]
        kind, bounds = rule(rng, values)
        rules.append((kind, bounds, values))
        where.append(kind(rng.choice([name, name, values]), **bounds))
    if where:
        options["where"] = where
    if not where or rng.random() < 0.25:
        options["through_any"] = rng.choices(graph.nodes, k=rng.choice([0, 1, 2, 2, 3, 3, 4]))
    meets_others = meets(graph, options)

    def holds(nodes, edges):
        return (
            not {*options.get("through_any", nodes)}.isdisjoint(nodes)
            and all(keeps(kind, bounds, [own[e] for e in edges]) for kind, bounds, own in rules)
            and meets_others(nodes, edges)
        )

    return graph, options, holds
