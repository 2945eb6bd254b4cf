"""Checks the arguments `window` and `max_wait`."""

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


def span(name: str, value: Any, kind: str, tick: int) -> int | float | None:
    """The argument in the unit of the times, or `None` for no bound."""
    is_duration = isinstance(value, timedelta) or is_a(value, "numpy", "timedelta64")
    if kind in NUMBERS:
        number = plain_number(value)
        if isinstance(number, bool) or not isinstance(number, Real | Decimal) or is_duration:
            raise TypeError(
                f"the times are plain numbers, so {name} must be a number in their unit, "
                f"not {value!r}"
            )
        if rounding_of(value) and is_a(value, "numpy", "floating"):
            number = as_printed(value)
    elif is_duration:
        number = _nanoseconds(name, value) // tick
    else:
        raise TypeError(
            f"the times are dates, so {name} must be a timedelta such as timedelta(days=7), "
            f"not {value!r}"
        )
    return _in_ticks(name, value, number, kind, tick)


def _in_ticks(name: str, value: Any, number: Any, kind: str, tick: int) -> int | float | None:
    if number != number or number < 0:
        raise ValueError(f"{name} must be at least 0, not {value!r}")
    if number > (LARGEST_FLOAT if kind == "float" else 2**64):
        return None
    if kind == "decimal":
        # A float stands for the decimal that it prints as.
        ticks = int(Fraction(str(number)) * tick) if float(number) else 0
        return ticks if ticks <= 2**64 else None
    return float(number) if kind == "float" else int(number)


def _nanoseconds(name: str, duration: Any) -> int:
    if isinstance(duration, timedelta):
        seconds = duration.days * 86_400 + duration.seconds
        return seconds * 10**9 + duration.microseconds * 1000 + getattr(duration, "nanoseconds", 0)
    unit, each = sys.modules["numpy"].datetime_data(duration.dtype)
    if duration != duration or ATTOSECONDS.get(unit, 0) < 10**9:
        raise ValueError(f"{name} must be in units from weeks to nanoseconds, not {duration!r}")
    return int(duration.astype("i8")) * int(each) * ATTOSECONDS[unit] // 10**9
