"""Finds the header of a table in a file, from its first rows.

No row is dropped on a weak guess, and no header becomes an edge on one: that is an error or a
warning, which names the argument that settles it.
"""

import re
from collections.abc import Container
from itertools import chain
from typing import NamedTuple

from beadstring._files.rows import Row
from beadstring._files.source import Source
from beadstring._tables import names as naming
from beadstring._tables import shapes
from beadstring._tables.columns import Column, count_rows
from beadstring._tables.sample import Cells, Sample, is_integer, is_number

# A title may take this many rows.
_MOST_TITLE_ROWS = 10
# The names that R, Matlab, Excel, polars and Spark give to columns that have none.
_STOCK_NAME = r"(v|x|var|col|column|field|c)(\d+)"
_NO_NUMBER = ("na", "nan", "n/a", "null", "none", "inf")


class Layout(NamedTuple):
    # The rows before the first edge.
    skipped: list[Row]
    # The columns that were given or named, or else the first two.
    columns: tuple[int, int]
    # Whether the rows were skipped only because they are text, and those below are integers.
    is_over_integers: bool = False
    names: Cells | None = None


def find(source: Source, sample: list[Row], commented: Cells) -> Layout:
    """`sample` is the first rows, trimmed. `commented` is the cells of the comment before them."""
    wanted = [c for c in source.columns or () if isinstance(c, str)]
    is_as_wide = len(commented) == len(sample[0][1])
    if wanted:
        if is_as_wide and {*wanted} <= {*commented} and not {*wanted} <= {*sample[0][1]}:
            return Layout([], (0, 1), names=commented)
        layout = _by_name(source, sample, wanted)
    else:
        layout = _find(source, sample)
    if layout.skipped:
        return layout._replace(names=layout.skipped[-1][1])
    is_header = naming.known_pairs(commented) or source.draft.wanted in commented
    return layout._replace(names=commented) if is_header and is_as_wide else layout


def with_columns(source: Source, layout: Layout) -> Layout:
    """The layout with the positions of the columns that were given, if any were."""

    def position(column: str | int) -> int:
        if isinstance(column, int):
            return column
        names = layout.names or []
        if column in names:
            return names.index(column)
        return [name.casefold() for name in names].index(column.strip().casefold())

    if source.columns is None:
        return layout
    a, b = map(position, source.columns)
    if a == b:
        raise ValueError(f"columns must be two different ones, not {source.columns!r}")
    return layout._replace(columns=(a, b))


def _find(source: Source, sample: list[Row]) -> Layout:
    given, header = (
        source.columns and (int(source.columns[0]), int(source.columns[1])),
        source.header,
    )
    positions = given or (0, 1)
    if header is not None and not header:
        return Layout([], positions)

    for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
        named = naming.named_pair(row)
        if named and (header or not _reads_as_edge(row, named, sample[:i] + sample[i + 1 :])):
            return Layout(sample[: i + 1], given or named)
    start = _first_full_row(sample)
    if (len(sample) > start + 1 or _width(sample[start]) > 2) and _has_telling_names(
        sample[start:]
    ):
        return Layout(sample[: start + 1], positions)
    if len(sample) > 1 and _is_plainly_names(sample):
        return Layout(sample[:1], positions)
    return _over_integers(source, sample, positions) or _unnamed(
        source, sample, positions, bool(header)
    )


def _first_full_row(sample: list[Row]) -> int:
    """Titles are narrower than the table."""
    width = _width(sample[-1])
    full = (i for i, row in enumerate(sample[: _MOST_TITLE_ROWS + 1]) if _width(row) >= width)
    start = next(full, 0)
    return start if all(_width(title) < max(width - 1, 2) for title in sample[:start]) else 0


def _has_telling_names(sample: list[Row]) -> bool:
    """Whether the first row is words that never recur, and that name ends or head other values."""
    first, others = sample[0][1], Sample(row for _, row in sample[1:])
    if any(map(is_number, first)) or not {*first}.isdisjoint(filter(None, chain(*others.rows))):
        return False
    named = naming.known_pairs(first) or naming.affixed_pairs(first)
    if named and not _reads_as_edge(first, named[0], sample[1:]):
        return True
    if _width(sample[0]) < 3:
        return False
    if naming.is_relation(first[1]) and (others.rows or naming.are_twins(first[0], first[2])):
        return not _reads_as_edge(first, (0, 2), sample[1:])

    def heads_values(c: int) -> bool:
        column, name = Column(others.column(c)), first[c]
        is_word = name[:1].isalpha() and name.lower() not in _NO_NUMBER
        return (
            is_word
            and not column.is_mostly_empty
            and not Column([name]).holds_dates()
            and (
                column.holds_dates()
                or column.holds_fractions()
                or (c < 2 and column.is_whole)
                or (naming.is_property(name) and column.is_handful())
            )
        )

    return len(others.rows) > 2 and any(map(heads_values, range(min(len(first), 24))))


def _is_plainly_names(sample: list[Row]) -> bool:
    first, *others = Sample(row for _, row in sample).whole()
    if len(set(first)) < len(first) or not all(first[1:]) or len(first) < 2:
        return False
    if len(first) > 2 and not first[0] and all(row[0] for row in others):
        return True
    could_name_nodes = not is_number(first[0]) or (count_rows(first) and len(first) > 3)
    names = ["", *first] if len(others[0]) > len(first) else first
    has_corner = len(others) < len(names) and names is first
    if could_name_nodes and len(first) > 2 and not (has_corner and is_number(first[0])):
        matrix = shapes.matrix(names, Sample(others))
        if matrix and matrix.is_sure and (len(first) > 3 or not is_number(first[-1])):
            return True
    labels = {cell for row in others for cell in row[:3]}
    if not labels.isdisjoint(first[:3]):
        return False
    if first[0] == "0" and count_rows(first):
        return not any(is_number(cell) for row in others for cell in row[:2])
    stock = [re.fullmatch(_STOCK_NAME, naming.plain(cell)) for cell in first[:2]]
    if stock[0] and stock[1] and count_rows([stock[0][2], stock[1][2]]):
        return not _reads_as_edge(first, (0, 1), sample[1:])
    if len(first) < 3 or any(map(is_number, first)) or _reads_as_edge(first, (1, 2), sample[1:]):
        return False
    is_over_numbers = all(is_number(row[0]) for row in others)
    return naming.is_id(first[0]) or is_over_numbers or first[1:3] == ["u", "v"]


def _by_name(source: Source, sample: list[Row], wanted: list[str]) -> Layout:
    for fold in (str, str.casefold):
        for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
            if {fold(name.strip()) for name in wanted} <= set(map(fold, row)):
                return Layout(sample[: i + 1], (0, 1))
    line, row = next((row for row in sample if _width(row) > 1), sample[0])
    raise source.error(line, f"there are no columns {source.columns!r}; the row has {row}")


def _width(row: Row) -> int:
    return sum(map(bool, row[1]))


def _ends(row: list[str], positions: tuple[int, int]) -> list[str]:
    return [row[position] for position in positions if position < len(row) and row[position]]


def _reads_as_edge(row: list[str], positions: tuple[int, int], others: list[Row]) -> bool:
    """Whether the names are numbered, like `node1`, and other rows have labels of that kind."""
    stems = {cell.rstrip("0123456789") for cell in _ends(row, positions) if cell[-1].isdigit()}
    labels = (cell for _, other in others for cell in _ends(other, positions))
    return any(label[-1].isdigit() and label.rstrip("0123456789") in stems for label in labels)


def _over_integers(source: Source, sample: list[Row], positions: tuple[int, int]) -> Layout | None:
    are_integers = [all(map(is_integer, _ends(row, positions))) for _, row in sample]
    count = are_integers.index(True) if True in are_integers else 0
    if not 0 < count <= _MOST_TITLE_ROWS + 1 or not all(are_integers[count:]):
        return None
    *titles, last = sample[:count]
    if any(map(is_integer, _ends(last[1], positions))):
        return None
    if any(_width(title) == _width(last) > 1 for title in titles):
        cause = "the first rows are text and the rest integers: titles, or edges?"
        raise source.error(
            sample[0][0], f"{cause} Put # before a title, or pass {source.option('header', False)}"
        )
    return Layout(sample[:count], positions, is_over_integers=True)


def _unnamed(source: Source, sample: list[Row], positions: tuple[int, int], header: bool) -> Layout:
    count = next((i + 1 for i, row in enumerate(sample) if _width(row) > 1), 1)
    (line, first), others = sample[count - 1], [row for _, row in sample[count:]]
    ends = _ends(first, positions)
    if header:
        return Layout(sample[:count], positions)
    labels = {label for row in others for label in _ends(row, positions)}
    if len(ends) < 2 or not others or any(end in labels or is_number(end) for end in ends):
        return Layout([], positions)
    for column, name in enumerate(first):
        below = [row[column] for row in others if column < len(row) and row[column]]
        is_word = name[:1].isalpha() and name.lower() not in _NO_NUMBER
        if column not in positions and is_word and below and all(map(is_number, below)):
            return Layout(sample[:count], positions)
    a, b = map(naming.plain, ends)
    is_paired = len(a) > 3 and a[:-1] == b[:-1] and (a[-1], b[-1]) in naming.SUFFIXES
    if ((a, b) in naming.WEAK_WORDS[:3] or is_paired) and not _reads_as_edge(
        first, positions, sample[count:]
    ):
        raise source.error(line, f"{ends} could be a header or an edge; {_settle(source)}")
    return Layout([], positions)


def _settle(source: Source) -> str:
    return source.either("header")


def confirm(source: Source, layout: Layout, labels: Container[str], are_integers: bool) -> None:
    """Check the rows that were skipped on a guess against the labels of the whole file."""
    for line, row in layout.skipped:
        ends = _ends(row, layout.columns)
        recurring = [end for end in ends if end in labels]
        is_header = line == layout.skipped[-1][0]
        if len(ends) < 2 or (not row[0] and is_header):
            continue
        if len(recurring) == 2 or (layout.is_over_integers and not are_integers):
            raise source.error(line, f"{ends} could be a header or an edge; {_settle(source)}")
        if recurring or (not is_header and len(row) == len(layout.skipped[-1][1])):
            what = "header" if is_header else "title"
            remedy = source.option("header", False)
            source.warn(line, f"{row} was read as a {what}; if it is an edge, pass {remedy}")
