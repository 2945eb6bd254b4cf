"""Reads one time of any library as a kind and a number."""

import math
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from beadstring._base import dates
from beadstring._base.checks import is_a
from beadstring._base.narrow import as_printed, rounding_of

EPOCH = datetime(1970, 1, 1)
MICROSECOND = timedelta(microseconds=1)
FOR_DURATIONS = "add them to a date, or divide them by a unit such as timedelta(seconds=1)"

_DAY = 86_400 * 10**9
# From the start of the year 1 to the end of 9999, in nanoseconds.
_YEARS = range((date.min - EPOCH.date()).days * _DAY, ((date.max - EPOCH.date()).days + 1) * _DAY)
_BEYOND = 'it is beyond the years 1 to 9999; pass the times as .astype("int64")'
_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1}
_FRACTIONS = ("ms", "us", "ns", "ps", "fs", "as")
# The units of NumPy that have a fixed length.
ATTOSECONDS = {unit: seconds * 10**18 for unit, seconds in _SECONDS.items()} | {
    unit: 10 ** (15 - 3 * i) for i, unit in enumerate(_FRACTIONS)
}


def moment(value: Any) -> tuple[str, Any]:
    """The number of a timestamp is in nanoseconds. One with a fraction keeps all its digits.

    Raises `ValueError` with the cause.
    """
    if isinstance(value, datetime):
        nanoseconds = getattr(value, "nanosecond", 0)
        shift = value.utcoffset()
        since = datetime.combine(value.date(), value.time()) - EPOCH - (shift or timedelta())
        return "naive" if shift is None else "aware", 1000 * (since // MICROSECOND) + nanoseconds
    if isinstance(value, date):
        return "date", (value - EPOCH.date()).days * _DAY
    if type(value) is float and math.isfinite(value):
        return "float", value
    if isinstance(value, dates.Fine):
        kind, number = moment(value.moment)
        return kind, number + value.nanoseconds
    if is_a(value, "numpy", "datetime64"):
        return _of_numpy(value)
    if is_a(value, "pyarrow", "Scalar"):
        if getattr(value.type, "unit", None) == "ns" and hasattr(value.type, "tz"):
            return "aware" if value.type.tz else "naive", value.value
        return moment(value.as_py())
    if isinstance(value, timedelta) or is_a(value, "numpy", "timedelta64"):
        raise ValueError(f"it is a duration; {FOR_DURATIONS}")
    if is_a(value, "pandas", "Period"):
        raise ValueError("it is a period; pass the starts of the periods, by to_timestamp()")
    if isinstance(value, Integral) and not isinstance(value, bool):
        return "int", int(value)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        return "float", as_printed(value) if rounding_of(value) else value
    raise ValueError("it is not a finite number, a date or a timestamp")


def _of_numpy(value: Any) -> tuple[str, int]:
    unit, each = sys.modules["numpy"].datetime_data(value.dtype)
    count = int(value.astype("i8")) * int(each)
    if unit in ("Y", "M"):
        years, month = (count, 0) if unit == "Y" else divmod(count, 12)
        if not date.min.year <= 1970 + years <= date.max.year:
            raise ValueError(_BEYOND)
        return moment(date(1970 + years, 1 + month, 1))
    nanoseconds, rest = divmod(count * ATTOSECONDS[unit], 10**9)
    if rest:
        raise ValueError('it is finer than a nanosecond; pass the times as .astype("int64")')
    if nanoseconds not in _YEARS:
        raise ValueError(_BEYOND)
    return "date" if unit in ("W", "D") else "naive", nanoseconds
