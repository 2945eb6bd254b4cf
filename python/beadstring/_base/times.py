"""Checks the times of edges, and packs them for the extension module.

Numbers stay as they are. A date or timestamp becomes whole microseconds since 1970, in UTC if it
has a zone; or nanoseconds, if some time of its column needs them.
"""

import math
import sys
from array import array
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from beadstring._base import dates
from beadstring._base.checks import is_a, is_missing
from beadstring._base.weights import Packed, unpack

_LARGEST = 2**63 - 2
_EPOCH = datetime(1970, 1, 1)
_MICROSECOND = timedelta(microseconds=1)
_KINDS = {
    "int": "a number",
    "float": "a number",
    "date": "a date without a zone",
    "naive": "a time without a zone",
    "aware": "a time with a zone",
}

# Makes the error for the edge at a position, from what is wrong with it.
Blame = Callable[[int, str], Exception]


class Times(NamedTuple):
    packed: Packed
    # One of `_KINDS`, and for timestamps the nanoseconds in their unit.
    kind: str
    tick: int = 1000

    def values(self) -> tuple[Any, ...]:
        numbers = unpack(self.packed)
        if self.kind in ("int", "float"):
            return numbers
        if self.tick == 1000:
            epoch = _EPOCH.replace(tzinfo=UTC) if self.kind == "aware" else _EPOCH
            moments = (epoch + number * _MICROSECOND for number in numbers)
            return tuple(map(datetime.date, moments) if self.kind == "date" else moments)
        # Python has no type for nanoseconds, and NumPy's has no zone.
        if self.kind == "aware" and (pandas := sys.modules.get("pandas")):
            return tuple(pandas.to_datetime(numbers, utc=True))
        import numpy

        return tuple(numpy.array(numbers, "datetime64[ns]"))


def pack_times(values: Any, name: str, blame: Blame) -> Times:
    """`values` is a list, or a column of NumPy, pandas, polars or Arrow."""
    if isinstance(values, Times):
        return values
    if not isinstance(values, list):
        values, is_aware = _as_array(values)
        if times := _of_array(values, is_aware):
            return times
        if not isinstance(values, list):
            values = list(values) if values.dtype.kind == "M" else values.tolist()
    if {*map(type, values)} <= {int} and max(map(abs, values), default=0) <= _LARGEST:
        return Times(_packed("q", values), "int")
    return _of_list(values, name, blame)


def _as_array(column: Any) -> tuple[Any, bool]:
    """The column as a NumPy array or else as a list, and whether its timestamps have a zone."""
    if is_a(column, "numpy", "ndarray"):
        return column.tolist() if hasattr(column, "mask") else column, False
    import narwhals

    if is_a(column, "pyarrow", "Array"):
        column = sys.modules["pyarrow"].chunked_array([column])
    elif is_a(column, "pandas", "Index"):
        column = column.to_series()
    series = narwhals.from_native(column, series_only=True, pass_through=True)
    if not isinstance(series, narwhals.Series):
        return column.tolist() if hasattr(column, "tolist") else list(column), False
    dtype = series.dtype
    if series.null_count() or not (dtype.is_numeric() or dtype.is_temporal()):
        return series.to_list(), False
    values = series.to_numpy()
    is_plain = values.dtype.kind in "iufM" and not dtype.is_decimal()
    return values if is_plain else series.to_list(), bool(getattr(dtype, "time_zone", None))


def _of_array(values: Any, is_aware: bool) -> Times | None:
    """`None` if the values need a look one by one."""
    if isinstance(values, list) or values.ndim != 1 or not len(values):
        return None
    numpy, kind = sys.modules["numpy"], values.dtype.kind
    if kind in "iu" and max(-int(values.min()), int(values.max())) <= _LARGEST:
        return Times(("q", values.astype("<i8", copy=False).tobytes()), "int")
    if kind == "f" and numpy.isfinite(values).all():
        return Times(("d", values.astype("<f8", copy=False).tobytes()), "float")
    if kind != "M" or numpy.isnat(values).any():
        return None
    unit = numpy.datetime_data(values.dtype)[0]
    is_fine = unit == "ns" and (values.view("i8") % 1000).any()
    exact = values if is_fine else values.astype("datetime64[us]", copy=False)
    years = numpy.array([values.min(), values.max()]).astype("datetime64[Y]").view("i8") + 1970
    if unit in ("ps", "fs", "as") or years[0] <= 1 or years[1] > (2261 if is_fine else 9999):
        return None
    kind = "aware" if is_aware else "date" if unit in "YMWD" else "naive"
    numbers = exact.view("i8").astype("<i8", copy=False)
    return Times(("q", numbers.tobytes()), kind, 1 if is_fine else 1000)


def _of_list(values: list[Any], name: str, blame: Blame) -> Times:
    numbers: list[Any] = []
    # The first position of each kind.
    firsts: dict[str, int] = {}
    day_first: bool | None = None
    known: dict[str, tuple[str, Any]] = {}
    for i, value in enumerate(values):
        if is_missing(value):
            raise blame(i, f"has no {name!r}")
        try:
            if not isinstance(value, str):
                kind, number = _moment(value)
            elif (found := known.get(value)) is not None:
                kind, number = found
            else:
                text = value.strip()
                if day_first is None and dates.needs_order(text):
                    day_first = dates.is_day_first(v for v in values if isinstance(v, str))
                    if day_first is None:
                        raise ValueError(
                            "no date in its column shows whether the day or the month comes first; "
                            "write them as 2024-03-01"
                        )
                kind, number = _moment(dates.parse(text, bool(day_first)))
                if kind == "date":
                    known[value] = kind, number
        except (ValueError, OverflowError) as error:
            raise blame(i, f"has {value!r:.60}, which cannot be read as a time: {error}") from None
        firsts.setdefault(kind, i)
        numbers.append(number)

    if not (firsts.keys() <= {"int", "float"} or firsts.keys() <= {"date", "naive"}):
        (first, i), *others = firsts.items()
        for kind, j in others:
            if {first, kind} not in ({"int", "float"}, {"date", "naive"}):
                earlier = f"an earlier edge has {_KINDS[first]}, {values[i]!r:.60}"
                raise blame(j, f"has {_KINDS[kind]}, {values[j]!r:.60}, and {earlier}")
    if "float" in firsts:
        for i in (i for i, number in enumerate(numbers) if number != float(number)):
            raise blame(
                i,
                f"has the time {numbers[i]}, which cannot stay exact among float times",
            )
        return Times(_packed("d", numbers), "float")
    kind, tick = "naive" if "naive" in firsts else next(iter(firsts)), 1000
    if kind != "int":
        tick = 1 if any(number % 1000 for number in numbers) else 1000
        numbers = [number // tick for number in numbers]
    for i in (i for i, number in enumerate(numbers) if abs(number) > _LARGEST):
        cause = "64 bits" if kind == "int" else "the years 1678 to 2261 that nanoseconds allow"
        raise blame(i, f"has the time {values[i]!r:.60}, which is beyond {cause}")
    return Times(_packed("q", numbers), kind, tick)


def _moment(value: Any) -> tuple[str, Any]:
    """The kind of one time, and its number. That of a timestamp is in nanoseconds."""
    if isinstance(value, datetime):
        nanoseconds = getattr(value, "nanosecond", 0)
        shift = value.utcoffset()
        since = datetime.combine(value.date(), value.time()) - _EPOCH - (shift or timedelta())
        return "naive" if shift is None else "aware", 1000 * (since // _MICROSECOND) + nanoseconds
    if isinstance(value, date):
        return "date", (value - _EPOCH.date()).days * 86_400 * 10**9
    if isinstance(value, dates.Fine):
        kind, number = _moment(value.moment)
        return kind, number + value.nanoseconds
    if is_a(value, "numpy", "datetime64"):
        plain = value.item()
        if isinstance(plain, int) and sys.modules["numpy"].datetime_data(value.dtype) != ("ns", 1):
            raise ValueError("it is beyond the year 9999, or finer than a nanosecond")
        return ("naive", plain) if isinstance(plain, int) else _moment(plain)
    if is_a(value, "pyarrow", "Scalar"):
        if getattr(value.type, "unit", None) == "ns" and hasattr(value.type, "tz"):
            return "aware" if value.type.tz else "naive", value.value
        return _moment(value.as_py())
    if not isinstance(value, bool) and not is_a(value, "numpy", "timedelta64"):
        if isinstance(value, Integral):
            return "int", int(value)
        if isinstance(value, Real | Decimal) and math.isfinite(value):
            return "float", float(value)
    raise ValueError("it is not a finite number, a date or a timestamp")


def _packed(code: str, numbers: list[Any]) -> Packed:
    packed = array(code, numbers)
    if sys.byteorder == "big":
        packed.byteswap()
    return code, packed.tobytes()


def span(name: str, value: Any, kind: str, tick: int) -> int | float | None:
    """The argument `window` or `max_wait` in the unit of the times, or `None` for no bound."""
    is_duration = isinstance(value, timedelta) or is_a(value, "numpy", "timedelta64")
    if kind not in ("int", "float"):
        if not is_duration:
            raise TypeError(
                f"the times are dates, so {name} must be a timedelta such as timedelta(days=7), "
                f"not {value!r}"
            )
        number: Any = _nanoseconds(name, value) // tick
    elif is_duration or isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise TypeError(
            f"the times are plain numbers, so {name} must be a number in their unit, not {value!r}"
        )
    else:
        number = value
    if number != number or number < 0:
        raise ValueError(f"{name} must be at least 0, not {value!r}")
    if number > (sys.float_info.max if kind == "float" else 2**64):
        return None
    return float(number) if kind == "float" else int(number)


def _nanoseconds(name: str, duration: Any) -> int:
    if not isinstance(duration, timedelta):
        unit, each = sys.modules["numpy"].datetime_data(duration.dtype)
        if duration != duration or unit in ("Y", "M", "generic", "ps", "fs", "as"):
            raise ValueError(f"{name} must be in units from weeks to nanoseconds, not {duration!r}")
        if unit == "ns":
            return int(duration.astype("i8")) * int(each)
        duration = duration.item()
        if isinstance(duration, int):
            return duration << 64
    seconds = duration.days * 86_400 + duration.seconds
    return int(seconds * 10**9 + duration.microseconds * 1000 + getattr(duration, "nanoseconds", 0))
