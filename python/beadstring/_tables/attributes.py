"""The columns of a table that give the weights of its edges, and their directions."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from beadstring._tables import names as naming
from beadstring._tables.names import Pair
from beadstring._tables.sample import Sample, is_number

_TIME_WORDS = {"timestamp", "ts", "date", "datetime", "year", "unixtime", "epoch"}


class WeightColumn(NamedTuple):
    position: int
    # What is to be told about the choice, and the name of the likeliest other column.
    doubt: str | None = None
    rival: str | None = None


def _by_name(names: Sequence[str], weight: str | bool) -> int | None:
    wanted = weight if isinstance(weight, str) else "weight"
    for fold in (str, str.casefold):
        if fold(wanted) in (folded := [fold(name) for name in names]):
            return folded.index(fold(wanted))
    if weight is not True:
        return None
    marks = {"weight", "weights", "edgeweight", "wt", "w"}
    named = [c for c, name in enumerate(names) if naming.plain(name) in marks]
    named = named or [c for c, name in enumerate(names) if "weight" in naming.words(name)]
    return named[0] if named else None


def asked_column(
    names: Sequence[str] | None, sample: Sample, weight: str | bool | None
) -> int | None:
    """The column of the weights, if it can be told before the ends are known."""
    if not weight:
        return None
    if names and (position := _by_name(names, weight)) is not None:
        return position
    is_third = weight is True or not names
    return 2 if is_third and all(len(r) == 3 and is_number(r[2]) for r in sample.rows) else None


def weight_column(
    names: Sequence[str] | None, ends: Pair, weight: str | bool
) -> WeightColumn | None:
    """The column of this name. For True: one named for weight, or else the one after the ends."""
    if names and (position := _by_name(names, weight)) is not None:
        return WeightColumn(position)
    if weight is not True and (names or weight != "weight"):
        return None
    position = 1 if ends == (0, 2) and names and len(names) == 3 else max(ends) + 1
    if names and position < len(names) and _is_no_weight(names[position]):
        others = (name for c, name in enumerate(names) if c not in ends and not _is_no_weight(name))
        rival = max(others, key=naming.is_measure, default=None)
        doubt = f"no column is named weight, and the weights are read from {names[position]!r}"
        return WeightColumn(position, doubt, rival)
    return WeightColumn(position)


def _is_no_weight(name: str) -> bool:
    words = naming.words(name)
    return bool(words) and (
        naming.is_id(name) or words[-1] in ("id", "key") or not _TIME_WORDS.isdisjoint(words)
    )


def direction_column(names: Sequence[str] | None) -> int | None:
    """Gephi says in a column `Type` whether each edge is directed, and others in `directed`."""
    plains = [naming.plain(name) for name in names or ()]
    known = ("directed", "isdirected", "type", "edgetype", "direction")
    return next((plains.index(name) for name in known if name in plains), None)


def says_directed(name: str, cells: Iterable[str]) -> bool:
    marks = {"directed", "true", "1", "yes"} if "directed" in name.lower() else {"directed"}
    return any(cell.strip().lower() in marks for cell in cells)
