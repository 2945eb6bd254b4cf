"""Finds the header of a table in a file, from its first rows.

No row is dropped on a weak guess, and no header becomes an edge on one: that is an error or a
warning, which names the argument that settles it.
"""

import re
from collections.abc import Container
from typing import NamedTuple

from beadstring._files.rows import Row
from beadstring._files.source import Columns, Source
from beadstring._tables import names as naming
from beadstring._tables import shapes
from beadstring._tables.columns import count_rows
from beadstring._tables.sample import Cells, Sample, is_integer, is_number

# A title may take this many rows.
_MOST_TITLE_ROWS = 10
# The names that R, Matlab, Excel, polars and Spark give to columns that have none.
_STOCK_NAME = r"(v|x|var|col|column|field|c)(\d+)"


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
    layout = _find(source, sample)
    if layout.skipped:
        return layout._replace(names=layout.skipped[-1][1])
    is_header = naming.named_pair(commented) or source.draft.weight in commented
    if is_header and len(commented) == len(sample[0][1]):
        return layout._replace(names=commented)
    return layout


def _find(source: Source, sample: list[Row]) -> Layout:
    given, header = None, source.header
    if source.columns is not None:
        a, b = source.columns
        if isinstance(a, str) or isinstance(b, str):
            return _by_name(source, sample, source.columns)
        given = (a, b)
    positions = given or (0, 1)
    if header is not None and not header:
        return Layout([], positions)

    for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
        named = naming.named_pair(row)
        if named and (header or not _reads_as_edge(row, named, sample[:i] + sample[i + 1 :])):
            return Layout(sample[: i + 1], given or named)
    if len(sample) > 1 and _is_plainly_names(sample):
        return Layout(sample[:1], positions)
    return _over_integers(source, sample, positions) or _unnamed(
        source, sample, positions, bool(header)
    )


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


def _by_name(source: Source, sample: list[Row], columns: Columns) -> Layout:
    for fold in (str.strip, str.casefold):
        for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
            names = [fold(cell) for cell in row]
            if all(fold(c) in names for c in columns if isinstance(c, str)):
                a, b = (names.index(fold(c)) if isinstance(c, str) else c for c in columns)
                if a == b:
                    raise ValueError(f"columns must be two different ones, not {columns!r}")
                return Layout(sample[: i + 1], (a, b))
    line, row = next((row for row in sample if _width(row) > 1), sample[0])
    raise source.error(line, f"there are no columns {columns!r}; the row has {row}")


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
        is_word = name[:1].isalpha() and name.lower() not in (
            "na",
            "nan",
            "n/a",
            "null",
            "none",
            "inf",
        )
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
    return f"{source.either('header')}, or name the columns source and target"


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
