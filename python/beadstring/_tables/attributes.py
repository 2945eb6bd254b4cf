"""The columns of a table that give the weights of its edges, and their directions."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from beadstring._base.attributes import Attributes, Position
from beadstring._tables import names as naming
from beadstring._tables.outline import Outline
from beadstring._tables.roles import named_column
from beadstring._tables.sample import Sample, is_number

_TIME_WORDS = {"timestamp", "ts", "date", "datetime", "year", "unixtime", "epoch", "block"}


class WeightColumn(NamedTuple):
    position: int
    # What is to be told about a guess, and the columns that could be meant, the likeliest first.
    doubt: str | None = None
    choices: tuple[int, ...] = ()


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
    if isinstance(weight, Position):
        return weight.among(names)
    if names and (position := _by_name(names, weight)) is not None:
        return position
    is_third = weight is True or not names
    return 2 if is_third and all(len(r) == 3 and is_number(r[2]) for r in sample.rows) else None


def weight_column(outline: Outline, weight: str | bool, asked: Attributes) -> WeightColumn | None:
    """The column of this name or position. For True: one named for weight, or else a guess.

    `asked` is what else is wanted of the table.
    """
    names = outline.names
    if isinstance(weight, Position):
        position = weight.among(names)
        return WeightColumn(position) if position < outline.width else None
    if names and (named := _by_name(names, weight)) is not None:
        return WeightColumn(named)
    if weight is not True and (names or weight != "weight"):
        return None
    return _guess(outline, asked)


def _guess(outline: Outline, asked: Attributes) -> WeightColumn:
    """The column after the ends, if it holds numbers. That is told if another could be meant."""
    wanted = [attribute for attribute in asked.of_each_edge() if attribute.asked]
    taken = [named_column(attribute, outline, outline.others()) for attribute in wanted]
    numeric = [c for c in outline.others() if c not in taken and _holds_numbers(outline, c)]
    numeric = [c for c in numeric if not outline.is_level(c)] or numeric
    fit = [c for c in numeric if not _is_no_weight(outline.name(c))]
    fit = [c for c in fit if not naming.is_property(outline.name(c))]
    fit = [c for c in fit if outline.names or not outline.column(c).holds_times()] or fit
    fit.sort(key=lambda c: _unlikeness(outline.name(c)))
    position = max(outline.ends) + 1
    if numeric and position not in numeric and not _may_be_faulty(outline, position, taken):
        position = (fit or numeric)[0]
    # Without a header, the time and the type that are asked for follow the weight.
    following = range(position + 1, position + 1 + taken.count(None) * (not outline.names))
    rivals = [c for c in fit if c != position and c not in following]
    if not rivals and not _is_no_weight(outline.name(position)):
        return WeightColumn(position)
    choices = [c for c in fit if c == position or c in rivals][:3]
    doubt = f"no column is named weight, and the weights are read from {outline.shown(position)}"
    return WeightColumn(position, doubt, tuple(dict.fromkeys([*choices, position])))


def _unlikeness(name: str) -> int:
    return 0 if naming.is_quantity(name) else 1 if naming.is_measure(name) else 2


def _may_be_faulty(outline: Outline, position: int, taken: list[int | None]) -> bool:
    """Whether a column that holds no numbers may have been meant to, as with `7 km`."""
    column = outline.column(position)
    if position >= outline.width or position in taken or column.holds_dates():
        return False
    if outline.names:
        return naming.is_measure(outline.name(position))
    return column.is_mostly_empty or any(cell[:1].isdigit() for cell in column.cells)


def _holds_numbers(outline: Outline, position: int) -> bool:
    column = outline.column(position)
    return column.is_whole or column.holds_mostly_amounts()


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
