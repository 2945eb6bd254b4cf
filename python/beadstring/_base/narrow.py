"""Floats of fewer than 64 bits, which are further from the decimals that they stand for."""

import math
import re
from typing import Any

# By how each library names the type: one unit of its last place, as a fraction of the number.
_ROUNDINGS = (
    (re.compile(r"bfloat16"), 2.0**-7),
    (re.compile(r"float16|halffloat|^[<>]f2$"), 2.0**-10),
    (re.compile(r"float32|^float(\[pyarrow\])?$|^[<>]?f4?$"), 2.0**-23),
)


def rounding_of(numbers: Any) -> float:
    """The fraction by which a number, or those of a column, may be off. It is 0 for wider types."""
    for attribute in ("dtype", "type", "typecode"):
        if (kind := getattr(numbers, attribute, None)) is not None:
            name = str(kind).lower()
            return next((rounding for marks, rounding in _ROUNDINGS if marks.search(name)), 0.0)
    return 0.0


def is_exact(number: float, rounding: float) -> bool:
    """Whether it is a whole number that is small enough not to have been rounded."""
    return number.is_integer() and abs(number) * rounding <= 2


def as_printed(number: Any) -> float:
    """A float of NumPy as the decimal that it prints as, unless it is whole."""
    wide = float(number)
    return wide if wide.is_integer() else float(str(number))


def as_decimal(number: float, rounding: float) -> float:
    """The same for a narrow float that has been widened: the short decimal that rounds to it."""
    sure_digits = int(-math.log10(rounding))
    for digits in (
        () if number.is_integer() or not math.isfinite(number) else (sure_digits, sure_digits + 1)
    ):
        decimal = float(f"{number:.{digits}g}")
        if abs(decimal - number) <= abs(number) * rounding / 2:
            return decimal
    return number
