"""Checks the weights that a draft has collected, and packs them for the extension module."""

import math
import sys
from array import array
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

from beadstring._base.checks import LARGEST_FLOAT, is_a, is_collection, is_missing
from beadstring._base.errors import TO_SKIP
from beadstring._base.narrow import is_exact, rounding_of
from beadstring._base.series import as_list

# "q" for integers or "d" for floats, and the numbers, little-endian.
Packed = tuple[str, bytes]

_LARGEST = 2**63 - 1
# No sum of integer weights is this far from 0.
_BEYOND = 2**63


def split(weight: object) -> tuple[str | bool | None, list[Any] | None]:
    """The argument `weight` as what to look up, or else as the numbers themselves."""
    if weight is None or isinstance(weight, str):
        return weight, None
    if weight is True or (is_a(weight, "numpy", "bool_") and weight):
        return True, None
    is_scalar = getattr(weight, "shape", None) == ()
    if not is_collection(weight) or isinstance(weight, Mapping | Set) or is_scalar:
        raise TypeError(
            f"weight must be a name, True, a function, or a number for each edge, not {weight!r}"
        )
    return None, as_list(weight)


def of_item(item: Any, weight: str | bool) -> Any:
    """The weight, if any, in what goes with an edge: a number, or a dict of attributes."""
    if isinstance(item, Mapping):
        return item.get("weight" if weight is True else weight)
    if weight is True:
        return item
    return getattr(item, str(weight), item if weight == "weight" else None)


def pack(values: Sequence[Any], name: str, edge: Callable[[int], tuple[Any, Any]]) -> Packed:
    """`edge` gives the ends of an edge, to name it by."""
    numbers: array[Any]
    try:
        numbers = array("q", values)
        is_fit = sum(map(abs, numbers)) <= _LARGEST
    except (TypeError, OverflowError):
        try:
            kinds = set(map(type, values))
            is_real = not any(
                issubclass(kind, complex) or "complex" in kind.__name__ for kind in kinds
            )
            numbers = array("d", values if is_real else [None])
            is_fit = all(map(math.isfinite, numbers)) and not all(map(_is_integer, values))
            if not kinds <= {int, float}:
                is_fit = is_fit and list(map(bool, values)) == list(map(bool, numbers))
        except (TypeError, OverflowError, ValueError):
            is_fit = False
    if not is_fit:
        raise _fault(values, name, edge)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.typecode, numbers.tobytes()


def rounding(values: Sequence[Any], of_column: float) -> float:
    """The fraction by which float weights may be off, if they or their column had a narrow type."""
    kinds = set(map(type, values)) - {int, float}
    examples = (next(value for value in values if type(value) is kind) for kind in kinds)
    most = max([of_column, *map(rounding_of, examples)])
    return 0.0 if not most or all(is_exact(float(value), most) for value in values) else most


def total(weights: Sequence[float]) -> float:
    """The sum, rounded once. It is infinite if it is beyond all floats."""
    try:
        return math.fsum(weights)
    except OverflowError:
        return math.fsum(weight / 2**32 for weight in weights) * 2**32


def are_too_large(weights: Sequence[Any]) -> bool:
    """Whether they are all integers, and a sum of them may not fit in 64 bits."""
    return set(map(type, weights)) == {int} and sum(map(abs, weights)) > _LARGEST


def unpack(packed: Packed) -> tuple[Any, ...]:
    numbers = array(*packed)
    if sys.byteorder == "big":
        numbers.byteswap()
    return tuple(numbers)


def _is_integer(value: object) -> bool:
    return hasattr(value, "__index__")


def _fault(values: Sequence[Any], name: str, edge: Callable[[int], tuple[Any, Any]]) -> Exception:
    for i, value in enumerate(values):
        if value is None or type(value).__name__ == "NAType":
            return ValueError(f"the edge {edge(i)!r} has no {name!r}{TO_SKIP}")
        try:
            is_finite = _is_integer(value) or math.isfinite(value)
            if "complex" in type(value).__name__:
                raise TypeError
        except OverflowError:
            is_finite = False
        except (TypeError, ValueError):
            return TypeError(
                f"the edge {edge(i)!r} has {value!r}, which is not a real number, as its weight"
                + TO_SKIP * is_missing(value)
            )
        if not is_finite:
            return ValueError(
                f"the edge {edge(i)!r} has {value!r}, which is not finite, as its weight"
                + TO_SKIP * is_missing(value)
            )
        if value and not _is_integer(value) and not float(value):
            return ValueError(
                f"the edge {edge(i)!r} has {value!r}, which is too small for a float; scale the "
                "weights up"
            )
    i = max(range(len(values)), key=lambda i: abs(values[i]))
    remedy = "pass them as floats" if all(map(_is_integer, values)) else "scale them down"
    return ValueError(
        f"a sum of weights could overflow, as the edge {edge(i)!r} has {values[i]!r}; {remedy}"
    )


def sum_bound(bound: Any, outward: int, is_float: bool, narrowness: float) -> float | None:
    """A bound on a sum in the type of its terms, or `None` if all results keep it.

    `outward` is 1 for an upper bound and -1 for a lower one.
    """
    return _float_bound(bound, outward, narrowness) if is_float else _whole_bound(bound, outward)


def _float_bound(bound: Any, outward: int, rounding: float) -> float | None:
    if not -LARGEST_FLOAT <= bound <= LARGEST_FLOAT:
        return None if (bound > 0) == (outward > 0) else -outward * math.inf
    number = float(bound)
    return number if is_exact(number, rounding) else number + outward * rounding * abs(number)


def _whole_bound(bound: float, outward: int) -> int | None:
    # Rounding a huge number would spell out all its digits.
    if not -(2**1023) < bound < 2**1023 and (bound > 0) == (outward > 0):
        return None
    if outward > 0:
        return math.floor(max(min(bound, _BEYOND - 1), -_BEYOND))
    return math.ceil(max(min(bound, _BEYOND), -_BEYOND))
