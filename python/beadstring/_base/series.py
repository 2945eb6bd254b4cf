"""One column of values, whichever library holds it."""

import sys
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import compress
from typing import Any

from beadstring._base.checks import is_a, is_missing
from beadstring._base.moments import ATTOSECONDS

# The days from 1970 to the first day that Python's dates have, and to the one after their last.
_FIRST_DAY, _END_DAY = -719_162, 2_932_897
_LONGEST_DAYS = 999_999_999


def as_list(values: Any) -> list[Any]:
    """A column of any library as plain values."""
    for method in ("tolist", "to_pylist", "to_list"):
        if hasattr(values, method):
            return list(getattr(values, method)())
    return values if type(values) is list else list(values)


def as_series(column: Any) -> Any:
    """A column of pandas, polars or Arrow as a narwhals Series, and `None` for anything else."""
    if isinstance(column, list | tuple) or is_a(column, "numpy", "ndarray"):
        return None
    import narwhals

    if is_a(column, "pyarrow", "Array"):
        column = sys.modules["pyarrow"].chunked_array([column])
    elif is_a(column, "pandas", "Index"):
        column = column.to_series()
    series = narwhals.from_native(column, series_only=True, pass_through=True)
    return series if isinstance(series, narwhals.Series) else None


def values_of(series: Any) -> list[Any]:
    """The values of a narwhals Series, which are equal only where its own are.

    A time that Python's types cannot hold becomes one of NumPy, in UTC if it has a zone.
    """
    if not series.dtype.is_temporal() or series.implementation.is_pandas_like():
        return list(series.to_list())
    counts, unit = _counts(series)
    is_moment = str(series.dtype).startswith("Date")
    has_zone = bool(getattr(series.dtype, "time_zone", None))
    first, end = (_FIRST_DAY, _END_DAY) if is_moment else (-_LONGEST_DAYS, _LONGEST_DAYS)
    in_a_day = ATTOSECONDS["D"] // ATTOSECONDS[unit]
    # A zone can move a time by up to a day.
    held = range((first + has_zone) * in_a_day, (end - has_zone) * in_a_day)
    # Arrow gives nanoseconds as objects of pandas, if that is there.
    has_nanoseconds = unit == "ns" and series.implementation.is_pyarrow() and _has_pandas()
    step = 1000 if unit == "ns" and not has_nanoseconds else 1
    is_held = [count is None or (count in held and count % step == 0) for count in counts]
    if all(is_held):
        values: list[Any] = series.to_list()
    else:
        import numpy

        exact: Any = numpy.datetime64 if is_moment else numpy.timedelta64
        plain = iter(series.filter(is_held).to_list())
        values = [next(plain) if is_held[i] else exact(n, unit) for i, n in enumerate(counts)]
    if has_zone:
        # Python takes the two turns of an hour that is repeated in autumn for equal.
        return [v.astimezone(UTC) if type(v) is datetime and v.fold else v for v in values]
    return values


def _has_pandas() -> bool:
    try:
        __import__("pandas")
    except ImportError:
        return False
    return True


def _counts(series: Any) -> tuple[list[int | None], str]:
    """The integers that polars or Arrow holds for times, and their unit."""
    native = series.to_native()
    if series.implementation.is_polars():
        usual = "D" if str(series.dtype) == "Date" else "ns"
        return native.to_physical().to_list(), getattr(series.dtype, "time_unit", usual)
    is_short = native.type.bit_width == 32
    unit = getattr(native.type, "unit", "D" if is_short else "ms")
    return native.cast("int32" if is_short else "int64").to_pylist(), unit


def gaps_of(column: Any) -> list[bool]:
    """For each value of a column, whether it is missing."""
    series = as_series(column)
    if series is not None and series.dtype.is_temporal():
        return list(series.is_null().to_list())
    return list(map(is_missing, as_list(column)))


def only(column: Any, is_kept: Sequence[bool]) -> Any:
    """Some values of a column, which keeps its type."""
    if is_a(column, "numpy", "ndarray"):
        return column[sys.modules["numpy"].array(is_kept, bool)]
    if (series := as_series(column)) is not None:
        return series.filter(list(is_kept)).to_native()
    return list(compress(as_list(column), is_kept))
