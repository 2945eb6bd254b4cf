"""Puts bounds on differences, such as `window` and `max_wait`, into the unit of the values."""

import math
import sys
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from beadstring._base.checks import LARGEST_FLOAT, is_a, plain_number
from beadstring._base.moments import ATTOSECONDS
from beadstring._base.narrow import as_printed, rounding_of
from beadstring._base.times import NUMBERS

# No two integers of a column are this far apart.
_BEYOND = 2**64


def is_duration(value: object) -> bool:
    return isinstance(value, timedelta) or is_a(value, "numpy", "timedelta64")


def as_written(value: Any) -> Any:
    """A number as Python's own, and a narrow float as the decimal that it prints as."""
    is_narrow = rounding_of(value) and is_a(value, "numpy", "floating")
    return as_printed(value) if is_narrow else plain_number(value)


def span(name: str, value: Any, kind: str, tick: int) -> int | float | None:
    """The argument in the unit of the times, or `None` for no bound."""
    number = _exact(name, value, kind, tick, "times")
    if number != number or number < 0:
        raise ValueError(f"{name} must be at least 0, not {value!r}")
    return _rounded(in_units(number, kind, tick), 1, kind)


def difference(name: str, value: Any, outward: int, kind: str, tick: int) -> int | float | None:
    """The same for a bound of any sign. `outward` is 1 for an upper one, and -1 for a lower one."""
    return _rounded(in_units(_exact(name, value, kind, tick, "values"), kind, tick), outward, kind)


def _exact(name: str, value: Any, kind: str, tick: int, what: str) -> Any:
    """For dates, that is in ticks."""
    if kind not in NUMBERS:
        if not is_duration(value):
            raise TypeError(
                f"the {what} are dates, so {name} must be a timedelta such as timedelta(days=7), "
                f"not {value!r}"
            )
        return Fraction(nanoseconds(name, value), tick)
    number = plain_number(value)
    if isinstance(number, bool) or not isinstance(number, Real | Decimal) or is_duration(value):
        raise TypeError(
            f"the {what} are plain numbers, so {name} must be a number in their unit, not {value!r}"
        )
    return as_written(value)


def in_units(number: Any, kind: str, tick: int) -> Any:
    """Decimals are held as integers, in a finer unit."""
    if kind != "decimal" or not -_BEYOND <= number <= _BEYOND:
        return number
    # A float stands for the decimal that it prints as.
    return Fraction(str(number)) * tick if float(number) else 0


def _rounded(number: Any, outward: int, kind: str) -> int | float | None:
    most = LARGEST_FLOAT if kind == "float" else _BEYOND
    if number > most if outward > 0 else number < -most:
        return None
    number = max(min(number, most), -most)
    if kind == "float":
        return float(number)
    whole: int = math.floor(number) if outward > 0 else math.ceil(number)
    return whole


def nanoseconds(name: str, duration: Any) -> int:
    if isinstance(duration, timedelta):
        seconds = duration.days * 86_400 + duration.seconds
        return seconds * 10**9 + duration.microseconds * 1000 + getattr(duration, "nanoseconds", 0)
    unit, each = sys.modules["numpy"].datetime_data(duration.dtype)
    if duration != duration or ATTOSECONDS.get(unit, 0) < 10**9:
        raise ValueError(f"{name} must be in units from weeks to nanoseconds, not {duration!r}")
    return int(duration.astype("i8")) * int(each) * ATTOSECONDS[unit] // 10**9
