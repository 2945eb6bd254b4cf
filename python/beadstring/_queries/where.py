"""Checks the argument `where` against a graph, and puts its bounds into the units of the values."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from beadstring._base.checks import LARGEST_FLOAT, is_collection, plain_number
from beadstring._base.draft import in_fixed_order
from beadstring._base.errors import warn
from beadstring._base.narrow import as_decimal, rounding_of
from beadstring._base.spans import as_written, difference, in_units
from beadstring._base.times import NUMBERS, look_like_dates
from beadstring._base.values import Values
from beadstring._base.weights import Packed, pack, sum_bound, unpack
from beadstring._graph import WEIGHTS, Graph
from beadstring._queries.rules import Rule, Step, Total

Where = Rule | Iterable[Rule]

_LARGEST = 2**63 - 1


class CheckedRule(NamedTuple):
    """The extension module reads the fields by name, and pickles store them so."""

    kind: str
    # The number of a column of the graph, or else the values themselves.
    values: int | Packed
    # The `repr` of the rule as it was given.
    text: str
    min: float | None = None
    max: float | None = None
    min_ratio: float | None = None
    max_ratio: float | None = None
    rounding: float = 0.0


class Summary(NamedTuple):
    """What the checks need to know of some values. A graph keeps it for those that have a name."""

    kind: str
    tick: int
    rounding: float
    least: float
    greatest: float
    # Whether a sum of integers may not fit in 64 bits, or one of floats may lose some.
    is_too_wide: bool
    looks_like_dates: bool


def as_rules(where: Any) -> list[Rule]:
    rules = list(in_fixed_order(where)) if is_collection(where) else [where]
    for rule in rules:
        if not isinstance(rule, Rule):
            raise TypeError(
                f"where must be a Total, a Step or a Spread, or a list of them, not {rule!r:.80}"
            )
    return rules


def names_to_take(rules: list[Rule], weight: object, time: object) -> list[str]:
    """The attributes that rules need of raw data, beside its weights and its times."""
    taken = [
        asked if isinstance(asked, str) else usual
        for asked, usual in ((weight, "weight"), (time, "time"))
        if asked is not None
    ]
    names = (rule._values for rule in rules)
    return [name for name in names if isinstance(name, str) and name not in taken]


def checked(graph: Graph, rule: Rule) -> CheckedRule:
    values: int | Packed
    if isinstance(rule._values, str):
        number = values = graph._number_of(rule._values)
        kept = graph._kept(f"summary {number}", lambda: _summary(graph, graph._column(number)))
        summary = Summary(*kept)
    else:
        check_count_of_values(graph, repr(rule), rule._values.count_of_edges())
        values, summary = rule._values.numbers.packed, _summary(graph, rule._values)
    if isinstance(rule, Total):
        return _total(rule, values, summary)
    if values == WEIGHTS and summary.rounding:
        decimals = [as_decimal(weight, summary.rounding) for weight in graph.weights or ()]
        values = pack(decimals, "weight", graph.edges.__getitem__)
    if summary.kind == "int" and max(-summary.least, summary.greatest) >= _LARGEST:
        raise ValueError(f"the values of {rule!r} go to the limit of 64 bits; scale them down")
    bounds = {name: _bound(graph, rule, name, summary) for name in rule._bounds}
    if summary.looks_like_dates and (bounds.get("min") not in (None, 0, 1) or bounds.get("max")):
        warn(
            f"the values of {rule!r} look like dates, such as {summary.least}, but are taken for "
            "plain numbers; if they are dates, write them as 2024-03-01 and give a duration"
        )
    kind = "Step" if isinstance(rule, Step) else "Spread"
    return CheckedRule(kind, values, repr(rule), **bounds, rounding=0.0)


def check_count_of_values(graph: Graph, subject: str, count: int) -> None:
    """There must be one for each edge."""
    edges = graph._topology.edge_count
    if count == edges:
        return
    remedy = "give one for each of graph.edges"
    if graph._given is not None and graph._given > edges:
        remedy = (
            f"{graph._given - edges:,} of the {graph._given:,} edges given repeat another and were "
            "merged with it; keep them with Graph(data, multigraph=True), or pass the values as "
            "Graph(data, attributes={name: values})"
        )
    elif graph._given == count:
        remedy = (
            "each edge given became two arcs; pass the values as "
            "Graph(data, directed=True, attributes={name: values})"
        )
    raise ValueError(f"{subject} has {count:,} values for {edges:,} edges; {remedy}")


def _summary(graph: Graph, values: Values) -> Summary:
    packed, kind, tick = times = values.numbers
    numbers = unpack(packed)
    if packed[0] == "d":
        is_too_wide = graph._topology.are_too_wide(packed)
    else:
        is_too_wide = sum(map(abs, numbers)) > _LARGEST
    extremes = min(numbers, default=0), max(numbers, default=0)
    return Summary(kind, tick, values.rounding, *extremes, is_too_wide, look_like_dates(times))


def _total(rule: Total, values: int | Packed, summary: Summary) -> CheckedRule:
    if summary.kind not in NUMBERS:
        raise TypeError(f"the values of {rule!r} are dates, which cannot be added")
    is_float = summary.kind == "float"
    if summary.is_too_wide and not is_float:
        raise ValueError(f"a sum of the values of {rule!r} could overflow; pass them as floats")
    # The weights have had this warning.
    if summary.is_too_wide and values != WEIGHTS:
        warn(
            f"the values of {rule!r} span too wide a range to be added exactly, so sums that "
            "differ only by the smallest may be compared wrongly; round those to 0"
        )
    bounds: dict[str, Any] = {}
    for name, given in rule._bounds.items():
        bound = in_units(plain_number(given), summary.kind, summary.tick)
        bounds[name] = sum_bound(bound, _outward(name), is_float, rounding_of(given))
    return CheckedRule("Total", values, repr(rule), **bounds, rounding=summary.rounding)


def _outward(name: str) -> int:
    return 1 if name.startswith("max") else -1


def _bound(graph: Graph, rule: Rule, name: str, summary: Summary) -> float | None:
    """A bound of a step or a spread. `None` if all values keep it."""
    given = rule._bounds[name]
    if not name.endswith("ratio"):
        subject = f"{name} of {rule!r}"
        return difference(subject, given, _outward(name), summary.kind, summary.tick)
    if summary.kind not in NUMBERS:
        raise TypeError(f"the values of {rule!r} are dates, which have no ratio")
    if summary.least < 0:
        raise ValueError(
            f"the edge {_first_negative(graph, rule)}, and the ratios of {rule!r} need values of "
            "0 or more"
        )
    ratio = as_written(given)
    if ratio > LARGEST_FLOAT:
        return None if name == "max_ratio" else float(LARGEST_FLOAT)
    # A whole ratio of whole values is exact.
    return int(ratio) if ratio <= _LARGEST and ratio % 1 == 0 else float(ratio)


def _first_negative(graph: Graph, rule: Rule) -> str:
    given = rule._values
    values = (
        graph._column(graph._number_of(given)) if isinstance(given, str) else given
    ).numbers.values()
    position = next(i for i, value in enumerate(values) if value < 0)
    return f"{graph.edges[position]!r} has {values[position]!r}"
