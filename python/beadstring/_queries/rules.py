"""The rules that `where` takes: totals, steps and spreads of the values of a result's edges."""

from collections.abc import Iterable, Mapping, Set
from datetime import timedelta
from decimal import Decimal
from numbers import Real
from typing import Any, NoReturn

from beadstring._base.checks import is_collection, plain_number
from beadstring._base.errors import TO_SKIP
from beadstring._base.narrow import rounding_of
from beadstring._base.spans import is_duration, nanoseconds
from beadstring._base.times import Times
from beadstring._base.values import Values, pack_values
from beadstring._base.version import VERSION, State, upgraded

Span = float | timedelta


class Rule:
    """What the three have in common. A sequence of values is copied at once."""

    __slots__ = ("_bounds", "_values")

    _values: str | Values
    # Those that were given, by the names of their arguments.
    _bounds: dict[str, Any]

    def __init__(self, values: object, **bounds: object) -> None:
        if hasattr(self, "_bounds"):
            self._refuse_change()
        kind = type(self).__name__
        given = {name: bound for name, bound in bounds.items() if bound is not None}
        if not given:
            raise TypeError(f"{kind} needs a bound; give {' or '.join(bounds)}")
        sizes = {name: self._size(name, bound) for name, bound in given.items()}
        for low, high in (("min", "max"), ("min_ratio", "max_ratio")):
            if low in given and high in given:
                if is_duration(given[low]) != is_duration(given[high]):
                    raise TypeError(
                        f"{low} and {high} of {kind} must both be numbers, or durations"
                    )
                if sizes[low] > sizes[high]:
                    raise ValueError(f"{low} {given[low]} is above {high} {given[high]} in {kind}")
        self._set(_checked_values(kind, values), given)

    def _size(self, name: str, bound: object) -> Any:
        """Checks a bound, and returns a number to compare it by."""
        subject = f"{name} of {type(self).__name__}"
        is_ratio = name.endswith("ratio")
        takes_durations = not (is_ratio or isinstance(self, Total))
        size = nanoseconds(subject, bound) if is_duration(bound) else plain_number(bound)
        is_number = isinstance(size, Real | Decimal) and not isinstance(size, bool)
        if not is_number or (is_duration(bound) and not takes_durations):
            forms = "a real number" + " or a timedelta" * takes_durations
            raise TypeError(f"{subject} must be {forms}, not {bound!r}")
        if size != size:
            raise ValueError(f"{subject} must be a number, not {bound!r}")
        if (is_ratio or isinstance(self, Spread)) and size < 0:
            raise ValueError(f"{subject} must be at least 0, not {bound!r}")
        # A float stands for the decimal that it prints as.
        return Decimal(repr(size)) if type(size) is float else size

    def _set(self, values: str | Values, bounds: dict[str, Any]) -> None:
        object.__setattr__(self, "_values", values)
        object.__setattr__(self, "_bounds", bounds)

    def _refuse_change(self) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; make a new one")

    def __setattr__(self, name: str, value: object) -> None:
        self._refuse_change()

    def __delattr__(self, name: str) -> None:
        self._refuse_change()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rule) or type(other) is not type(self):
            return NotImplemented
        return (self._values, self._bounds) == (other._values, other._bounds)

    def __hash__(self) -> int:
        return hash((type(self), self._values, *self._bounds))

    def __repr__(self) -> str:
        values = self._values
        shown = repr(values) if isinstance(values, str) else f"<{values.count_of_edges()} values>"
        bounds = "".join(f", {name}={bound!r}" for name, bound in self._bounds.items())
        return f"{type(self).__name__}({shown}{bounds})"

    def __getstate__(self) -> State:
        given = self._values
        values = given if isinstance(given, str) else (*given.numbers, given.rounding)
        return {"version": VERSION, "values": values, "bounds": dict(self._bounds)}

    def __setstate__(self, state: State) -> None:
        values = upgraded("Rule", state)["values"]
        if not isinstance(values, str):
            values = Values(Times(*values[:3]), values[3])
        self._set(values, state["bounds"])


def _checked_values(kind: str, values: Any) -> str | Values:
    if isinstance(values, str):
        if not values:
            raise ValueError(f"{kind} must not have an empty name")
        return str(values)
    is_scalar = getattr(values, "shape", None) == ()
    if not is_collection(values) or isinstance(values, Mapping | Set) or is_scalar:
        raise TypeError(f"{kind} takes a name, or a value for each edge, not {values!r:.80}")

    def blame(position: int, cause: str) -> Exception:
        return ValueError(
            f"in {kind}, the edge at position {position} {cause}".removesuffix(TO_SKIP)
        )

    is_column = hasattr(values, "__array__") and hasattr(values, "__len__")
    return pack_values(values if is_column else list(values), "value", blame, rounding_of(values))


class Total(Rule):
    """The rule that the values of a result's edges add up to within some bounds.

    Parameters
    ----------
    values : str or sequence
        A name in ``graph.attributes``, or the one that the weights or the times were taken
        by. Or else a number for each of ``graph.edges``. They may have any sign.
    min, max : number, optional
        The least and the greatest sum. At least one is needed. Integers are exact, and floats
        are rounded as for ``max_weight``. A result without an edge has the sum 0.

    Examples
    --------
    >>> roads = [("a", "b", 1, 30), ("b", "c", 1, 30), ("a", "c", 5, 35)]
    >>> graph = bs.Graph(roads, weight="hours", attributes=["km"])
    >>> next(bs.paths(graph, "a", "c", where=bs.Total("km", max=40)).shortest_first())
    ['a', 'c']
    """

    __slots__ = ()

    def __init__(
        self, values: str | Iterable[Any], *, min: float | None = None, max: float | None = None
    ) -> None:
        super().__init__(values, min=min, max=max)


class Step(Rule):
    """The rule that the value of each edge of a result follows that of the edge before.

    A cycle's last edge is not compared with its first. So a cycle is a result if it keeps
    the rule from some first node and in some direction, and it comes in that form.

    Parameters
    ----------
    values : str or sequence
        As for `Total`. They may be dates too.
    min, max : number or timedelta, optional
        For an edge with the value ``a`` and the next with ``b``: ``min <= b - a <= max``.
        They are a ``timedelta`` if the values are dates.
    min_ratio, max_ratio : number, optional
        ``min_ratio * a <= b <= max_ratio * a``. No value may then be negative.
        At least one of the four bounds is needed.

    Examples
    --------
    >>> transfers = [("a", "b", 100), ("b", "c", 90), ("c", "a", 85), ("b", "a", 20)]
    >>> shrinking = bs.Step("amount", min_ratio=0.8, max_ratio=1)
    >>> list(bs.cycles(transfers, directed=True, where=shrinking))
    [['a', 'b', 'c']]
    """

    __slots__ = ()

    def __init__(
        self,
        values: str | Iterable[Any],
        *,
        min: Span | None = None,
        max: Span | None = None,
        min_ratio: float | None = None,
        max_ratio: float | None = None,
    ) -> None:
        super().__init__(values, min=min, max=max, min_ratio=min_ratio, max_ratio=max_ratio)


class Spread(Rule):
    """The rule that the values of a result's edges are near each other.

    On dates, this is a window in which the order is free.

    Parameters
    ----------
    values : str or sequence
        As for `Step`.
    max : number or timedelta
        The most by which the greatest value may be above the least.

    Examples
    --------
    >>> pipes = [("a", "b", 50), ("b", "c", 55), ("a", "d", 50), ("d", "c", 90)]
    >>> list(bs.paths(pipes, "a", "c", where=bs.Spread("width", max=10)))
    [['a', 'b', 'c']]
    """

    __slots__ = ()

    def __init__(self, values: str | Iterable[Any], *, max: Span) -> None:
        super().__init__(values, max=max)
