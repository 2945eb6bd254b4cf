"""Checks the arguments that bound weights, times and other values, and the patterns."""

from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from beadstring._base.checks import check_flag, plain_number
from beadstring._base.narrow import rounding_of
from beadstring._base.spans import span
from beadstring._base.weights import sum_bound
from beadstring._graph import Graph
from beadstring._queries.patterns import Pattern, compiled
from beadstring._queries.rules import Rule
from beadstring._queries.where import CheckedRule, checked


class Terms(NamedTuple):
    """The extension module reads the fields by name, and pickles store them so."""

    # These are in the type of the weights, and in the unit of the times.
    min_weight: float | None = None
    max_weight: float | None = None
    strict: bool = True
    window: float | None = None
    max_wait: float | None = None
    node_pattern: Pattern | None = None
    edge_pattern: Pattern | None = None
    # That of the graph's weights, with which it is stored.
    rounding: float = 0.0
    rules: tuple[CheckedRule, ...] = ()

    def stored(self) -> dict[str, Any]:
        stored = {
            name: term.source if isinstance(term, Pattern) else term
            for name, term in self._asdict().items()
            if name != "rounding"
        }
        return stored | {"rules": [rule._asdict() for rule in self.rules]}

    @classmethod
    def loaded(cls, graph: Graph, stored: dict[str, Any]) -> "Terms":
        patterns: dict[str, Any] = {
            name: _pattern(graph, name, stored.get(name))
            for name in ("node_pattern", "edge_pattern")
        }
        rules = tuple(CheckedRule(**rule) for rule in stored.get("rules", ()))
        fields: dict[str, Any] = stored | patterns | {"rules": rules}
        return cls(**fields, rounding=graph._labelling.rounding)

    def describe(self) -> list[str]:
        words = [
            f"of a weight of at {end} {bound}"
            for end, bound in zip(("least", "most"), self, strict=False)
            if bound is not None
        ]
        words += ["with equal times allowed"] * (not self.strict)
        words += ["within a window"] * (self.window is not None)
        words += ["with a longest wait"] * (self.max_wait is not None)
        words += [f"where {rule.text}" for rule in self.rules]
        patterns = zip(("nodes", "edges"), (self.node_pattern, self.edge_pattern), strict=True)
        return words + [
            f"whose {items} match {pattern.source!r:.80}" for items, pattern in patterns if pattern
        ]


def terms(
    graph: Graph,
    min_weight: Any,
    max_weight: Any,
    strict: bool,
    window: object,
    max_wait: object,
    node_pattern: object,
    edge_pattern: object,
    rules: list[Rule],
) -> Terms:
    check_flag("strict", strict)
    strict = strict is None or bool(strict)
    bounds = _bound(graph, "min_weight", min_weight), _bound(graph, "max_weight", max_weight)
    least, most = plain_number(min_weight), plain_number(max_weight)
    if isinstance(bounds[0], float) and (rounding_of(min_weight) or rounding_of(max_weight)):
        # A bound of a narrow type may have been rounded past the other.
        least, most = bounds
    if least is not None and most is not None and least > most:
        raise ValueError(f"min_weight {min_weight} is above max_weight {max_weight}")
    names, kind, tick, *_ = graph._labelling
    spans = {"window": window, "max_wait": max_wait}
    for name, value in (spans | {"strict=False": None if strict else True}).items():
        if value is not None and names[0] is None:
            raise ValueError(f"{name} needs times; pass time=")
    within, wait = (
        None if value is None else span(name, value, kind, tick) for name, value in spans.items()
    )
    if within or wait:
        graph._tell_of_compact_dates("window" if within else "max_wait")
    patterns = (
        _pattern(graph, "node_pattern", node_pattern),
        _pattern(graph, "edge_pattern", edge_pattern),
    )
    checked_rules = tuple(checked(graph, rule) for rule in rules)
    return Terms(*bounds, strict, within, wait, *patterns, graph._labelling.rounding, checked_rules)


def _pattern(graph: Graph, name: str, pattern: object) -> Pattern | None:
    if pattern is None:
        return None
    labelling, is_edges = graph._labelling, name == "edge_pattern"
    if labelling.names[1 + is_edges] is None:
        raise ValueError(f"{name} needs types; pass {name[:4]}_type=")
    return compiled(name, pattern, labelling.edge_types if is_edges else labelling.node_types)


def _bound(graph: Graph, name: str, value: object) -> float | None:
    """The bound in the type of the weights."""
    if value is None:
        return None
    bound = plain_number(value)
    if isinstance(bound, bool) or not isinstance(bound, Real | Decimal):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if bound != bound:
        raise ValueError(f"{name} must be a number, not {bound!r}")
    if not (kind := graph._topology.weight_kind()):
        raise ValueError(
            f"{name} needs weights; pass weight=, or {name[:3]}_length to bound the edges"
        )
    outward = 1 if name == "max_weight" else -1
    return sum_bound(bound, outward, kind[0] == "d", rounding_of(value))
