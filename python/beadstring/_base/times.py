"""Checks the times of edges, and packs them for the extension module.

Numbers stay as they are, but decimals with more digits than a float has become integers in a finer
unit. A date or timestamp becomes whole microseconds since 1970, in UTC if it has a zone; or
nanoseconds, if some time of its column needs them.
"""

import math
import sys
from array import array
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from typing import Any, NamedTuple

from beadstring._base import dates
from beadstring._base.checks import is_a, is_missing
from beadstring._base.errors import TO_SKIP, warn
from beadstring._base.moments import EPOCH, FOR_DURATIONS, MICROSECOND, moment
from beadstring._base.narrow import rounding_of
from beadstring._base.series import as_list, as_series, values_of
from beadstring._base.weights import Packed, unpack

# The kinds of times that are no dates.
NUMBERS = ("int", "float", "decimal")

_LARGEST = 2**63 - 2
# Each integer up to this is a float too.
_EXACT = 2**53
_MOST_PLACES = 30
_EXACTLY = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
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
    # One of `_KINDS` or `NUMBERS`. For timestamps the tick is the nanoseconds in their unit, and
    # for decimals it is how many of their units make 1.
    kind: str
    tick: int = 1000

    def values(self) -> tuple[Any, ...]:
        numbers = unpack(self.packed)
        if self.kind in ("int", "float"):
            return numbers
        if self.kind == "decimal":
            return tuple(
                Decimal(number).scaleb(1 - len(str(self.tick)), _EXACTLY) for number in numbers
            )
        if self.tick == 1000:
            epoch = EPOCH.replace(tzinfo=UTC) if self.kind == "aware" else EPOCH
            moments = (epoch + number * MICROSECOND for number in numbers)
            return tuple(map(datetime.date, moments) if self.kind == "date" else moments)
        # Python has no type for nanoseconds, and NumPy's has no zone.
        if self.kind == "aware" and (pandas := sys.modules.get("pandas")):
            return tuple(pandas.to_datetime(numbers, utc=True))
        import numpy

        return tuple(numpy.array(numbers, "datetime64[ns]"))


def pack_times(values: Any, name: str, blame: Blame, noun: str = "time") -> Times:
    """`values` is a list, or a column of NumPy, pandas, polars or Arrow.

    `noun` is what messages call one of them.
    """
    if isinstance(values, Times):
        return values
    is_aware = False
    if not isinstance(values, list):
        values, is_aware = _as_array(values)
        if times := _of_array(values, is_aware, noun):
            return times
        if not isinstance(values, list):
            values = list(values) if values.dtype.kind in "Mmf" else values.tolist()
    kinds = {*map(type, values)}
    if kinds <= {int} and max(map(abs, values), default=0) <= _LARGEST:
        return _of_integers(values)
    is_float = kinds == {float} or (kinds == {int, float} and max(map(abs, values)) <= _EXACT)
    if is_float and all(map(math.isfinite, values)):
        return Times(_packed("d", values), "float")
    times = _of_list(values, name, blame, noun)
    # NumPy has dropped the zone of times in UTC.
    return times._replace(kind="aware") if is_aware and times.kind == "naive" else times


def _as_array(column: Any) -> tuple[Any, bool]:
    """The column as a NumPy array or else as a list, and whether its timestamps have a zone."""
    if is_a(column, "numpy", "ndarray"):
        if hasattr(column, "mask") and column.mask.any():
            return column.tolist(), False
        return sys.modules["numpy"].asarray(column, column.dtype.newbyteorder("=")), False
    series = as_series(column)
    if series is None:
        is_narrow = rounding_of(column) and hasattr(column, "__array__")
        return column.__array__() if is_narrow else as_list(column), False
    dtype = series.dtype
    # NumPy has no integers of 128 bits.
    is_plain = dtype.is_numeric() and not dtype.is_decimal() and "128" not in str(dtype)
    if series.null_count() or not (is_plain or str(dtype).startswith("Date")):
        return values_of(series), False
    values = series.to_numpy()
    is_aware = bool(getattr(dtype, "time_zone", None))
    return values if values.dtype.kind in "iufM" else values_of(series), is_aware


def _of_array(values: Any, is_aware: bool, noun: str) -> Times | None:
    """`None` if the values need a look one by one."""
    if isinstance(values, list) or values.ndim != 1 or not len(values):
        return None
    numpy, kind = sys.modules["numpy"], values.dtype.kind
    if kind in "iu" and max(-int(values.min()), int(values.max())) <= _LARGEST:
        return Times(("q", values.astype("<i8", copy=False).tobytes()), "int")
    if values.dtype == "timedelta64[ns]" and not numpy.isnat(values).any():
        warn(f"the {noun}s are durations, and are read as numbers of nanoseconds; {FOR_DURATIONS}")
        return _of_array(values.view("i8"), is_aware, noun)
    if kind == "f" and values.itemsize <= 8 and numpy.isfinite(values).all():
        if rounding_of(values):
            # Each stands for the decimal that it prints as.
            values = numpy.where(values % 1 == 0, values, values.astype(str).astype(float))
        return Times(("d", values.astype("<f8", copy=False).tobytes()), "float")
    if kind != "M" or numpy.isnat(values).any():
        return None
    unit, each = numpy.datetime_data(values.dtype)
    if each != 1 or unit in ("ps", "fs", "as"):
        return None
    # A change of unit that overflows wraps round or raises, by the version of NumPy.
    try:
        first, last = (moment(value)[1] for value in (values.min(), values.max()))
    except ValueError:
        return None
    is_fine = unit == "ns" and (values.view("i8") % 1000).any()
    start, end = (1678, 2261) if unit == "ns" else (2, 9999)
    earliest, latest = datetime.min.replace(year=start), datetime.max.replace(year=end)
    if first < moment(earliest)[1] or last > moment(latest)[1]:
        return None
    exact = values if is_fine else values.astype("datetime64[us]", copy=False)
    kind = "aware" if is_aware else "date" if unit in "YMWD" else "naive"
    numbers = exact.view("i8").astype("<i8", copy=False)
    return Times(("q", numbers.tobytes()), kind, 1 if is_fine else 1000)


def _of_list(values: list[Any], name: str, blame: Blame, noun: str) -> Times:
    numbers: list[Any] = []
    # The first position of each kind.
    firsts: dict[str, int] = {}
    day_first: bool | None = None
    known: dict[str, tuple[str, Any]] = {}
    with_zone_name = None
    for i, value in enumerate(values):
        if is_missing(value):
            raise blame(i, f"has no {name!r}{TO_SKIP}")
        try:
            if not isinstance(value, str):
                kind, number = moment(value)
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
                kind, number = moment(dates.parse(text, bool(day_first)))
                if kind == "naive" and text[-1] == ")":
                    with_zone_name = text
                if kind == "date":
                    known[value] = kind, number
        except (ValueError, OverflowError) as error:
            what = "a time" if noun == "time" else f"its {name!r}"
            raise blame(i, f"has {value!r:.60}, which cannot be read as {what}: {error}") from None
        firsts.setdefault(kind, i)
        numbers.append(number)

    if with_zone_name:
        warn(
            f"the zone of times such as {with_zone_name!r} is dropped, since its name may stand "
            "for several; write its offset, as in 2024-03-01 09:00-05:00"
        )
    if not (firsts.keys() <= {"int", "float"} or firsts.keys() <= {"date", "naive"}):
        (first, i), *others = firsts.items()
        for kind, j in others:
            if {first, kind} not in ({"int", "float"}, {"date", "naive"}):
                earlier = f"an earlier edge has {_KINDS[first]}, {values[i]!r:.60}"
                raise blame(j, f"has {_KINDS[kind]}, {values[j]!r:.60}, and {earlier}")
    if "float" in firsts:
        return _of_fractions(numbers, blame, noun)
    kind, tick = "naive" if "naive" in firsts else next(iter(firsts)), 1000
    if kind != "int":
        tick = 1 if any(number % 1000 for number in numbers) else 1000
        numbers = [number // tick for number in numbers]
    for i in (i for i, number in enumerate(numbers) if abs(number) > _LARGEST):
        cause = "64 bits" if kind == "int" else "the years 1678 to 2261 that nanoseconds allow"
        raise blame(i, f"has the {noun} {values[i]!r:.60}, which is beyond {cause}")
    return Times(_packed("q", numbers), kind, tick)


def _of_fractions(numbers: list[Any], blame: Blame, noun: str) -> Times:
    """Some of the numbers are no integers. They become floats, unless that would lose digits."""
    floats = list(map(float, numbers))
    if not (kinds := {*map(type, numbers)}) <= {int, float}:
        # A float stands for the decimal that it prints as.
        exact = [Decimal(repr(number)) if type(number) is float else number for number in numbers]
        would_collapse = len(set(floats)) < len(set(exact))
        if kinds <= {int, float, Decimal} and exact != [Decimal(repr(x)) for x in floats]:
            # More places than nanoseconds have are mostly the noise of a printed float.
            times = _of_decimals(exact, _MOST_PLACES if would_collapse else 9)
            if times:
                return times
        if would_collapse:
            warn(
                f"some {noun}s differ by less than a float can tell, and are read as equal; pass "
                f"them as integers of 64 bits, counted in a fine enough unit from the first {noun}"
            )
    for i, number in enumerate(numbers):
        if type(number) is int and number != floats[i]:
            raise blame(i, f"has the {noun} {number}, which cannot stay exact among float {noun}s")
    return Times(_packed("d", floats), "float")


def _of_decimals(numbers: list[Any], most_places: int) -> Times | None:
    """`None` if they have more places, or too many digits for 64 bits."""
    exact = [Decimal(number).normalize(_EXACTLY) for number in numbers]
    places = max(0, *(-int(number.as_tuple().exponent) for number in exact))
    if places > most_places:
        return None
    ticks = [int(number.scaleb(places, _EXACTLY)) for number in exact]
    if max(map(abs, ticks)) > _LARGEST:
        return None
    return Times(_packed("q", ticks), "decimal", 10**places) if places else _of_integers(ticks)


def _of_integers(numbers: list[int]) -> Times:
    return Times(_packed("q", numbers), "int")


def _packed(code: str, numbers: list[Any]) -> Packed:
    packed = array(code, numbers)
    if sys.byteorder == "big":
        packed.byteswap()
    return code, packed.tobytes()


def look_like_dates(times: Times) -> bool:
    """Whether they are all integers such as 20240301, with or without a time of day after that."""
    if times.kind != "int" or not times.packed[1]:
        return False
    first = unpack(("q", times.packed[1][:8]))
    return dates.is_compact(first[0]) and all(map(dates.is_compact, set(unpack(times.packed))))
