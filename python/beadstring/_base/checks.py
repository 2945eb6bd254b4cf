"""Checks of arguments that several parts of the package share."""

import sys
from collections.abc import Iterable, Sized
from typing import Any

from beadstring._core import MAX_SIZE

# As an integer, with which a number of any type compares at once.
LARGEST_FLOAT = int(sys.float_info.max)


def is_a(value: object, module: str, name: str) -> bool:
    """No library is imported for this: if the user holds one of its objects, it is loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")


def is_collection(value: object) -> bool:
    return not isinstance(value, str | bytes) and is_iterable(value)


def plain_number(value: Any) -> Any:
    """A scalar of NumPy, or an array or tensor without dimensions, as Python's own number."""
    kind = getattr(getattr(value, "dtype", None), "kind", "f")
    is_scalar = getattr(value, "shape", None) == () and hasattr(value, "item")
    if not is_scalar or kind not in "iuf":
        return value if kind != "m" else None
    number = value.item()
    # NumPy's longest float has no twin in Python.
    return float(number) if is_a(number, "numpy", "floating") else number


def check_flag(name: str, value: object) -> None:
    if not (value is None or isinstance(value, bool) or is_a(value, "numpy", "bool_")):
        raise TypeError(f"{name} must be True, False or None, not {value!r}")


def check_collection(name: str, value: object) -> None:
    if not is_collection(value):
        raise TypeError(f"{name} must be a collection of labels, such as a list, not {value!r}")


def check_size(count: int, what: str) -> None:
    if count > MAX_SIZE:
        raise ValueError(f"{count} {what} are more than the size limit of {MAX_SIZE}")


def check_length(items: object, what: str) -> None:
    if isinstance(items, Sized):
        try:
            check_size(len(items), what)
        except OverflowError:
            raise ValueError(f"there are more {what} than the size limit of {MAX_SIZE}") from None


def is_missing(value: object) -> bool:
    """`None`, an empty text, a NaN, or what pandas and NumPy have in their place."""
    if value is None or isinstance(value, str):
        return not value or str(value).isspace()
    if type(value).__name__ == "NAType":
        return True
    differs = value != value
    return (differs is True or is_a(differs, "numpy", "bool_")) and bool(differs)
