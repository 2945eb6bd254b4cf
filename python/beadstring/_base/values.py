"""A number or a time for each edge, such as an attribute, or what a rule is about."""

from typing import Any, NamedTuple

from beadstring._base.checks import is_a
from beadstring._base.narrow import as_decimal, rounding_of
from beadstring._base.series import as_list
from beadstring._base.times import Blame, Times, pack_times
from beadstring._base.weights import rounding, unpack


class Values(NamedTuple):
    """They are read and packed as times are."""

    numbers: Times
    # The fraction by which they may be off, if they were floats of a narrow type.
    rounding: float = 0.0

    def count_of_edges(self) -> int:
        return len(self.numbers.packed[1]) // 8


def pack_values(values: Any, name: str, blame: Blame, narrowness: float = 0.0) -> Values:
    """`narrowness` is the rounding of the column that a list was taken from."""
    if isinstance(values, Values):
        return values
    narrowness = narrowness or rounding_of(values)
    if "bool" in str(getattr(values, "dtype", getattr(values, "type", ""))).lower():
        values = as_list(values)
    if isinstance(values, list):
        if any("bool" in kind.__name__ for kind in set(map(type, values))):
            values = [int(value) if _is_truth(value) else value for value in values]
        elif narrowness:
            values = [as_decimal(v, narrowness) if type(v) is float else v for v in values]
    numbers = pack_times(values, name, blame, "value")
    if numbers.kind != "float":
        return Values(numbers)
    if isinstance(values, list):
        examples = dict(zip(map(type, values), values, strict=True)).values()
        narrowness = max(narrowness, *map(rounding_of, examples))
    return Values(numbers, narrowness and rounding(unpack(numbers.packed), narrowness))


def _is_truth(value: object) -> bool:
    return isinstance(value, bool) or is_a(value, "numpy", "bool_")
