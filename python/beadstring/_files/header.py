"""Finds the header of an edge list, and the two columns that hold the ends, from its first rows.

No row is dropped on a weak guess, and no header becomes an edge on one: that is an error or a
warning, which names the argument that settles it.
"""

import re
from collections.abc import Container
from typing import NamedTuple

from beadstring._files.rows import Row
from beadstring._files.text import Text

Columns = tuple[str | int, str | int]

# A title may take this many rows.
_MOST_TITLE_ROWS = 10

_THING = "(?:node|vertex|vert|id|bus|atom|gene|protein|city|station|junction|endpoint|name|label)"
_THINGS = f"(?:{_THING}{{0,2}})"
# Names are matched in lower case, without spaces and punctuation.
_WORDS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
)
_SUFFIXES = (("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"))
# These name columns only beside a word such as "node". Alone, they are labels as often as not.
_WEAK_WORDS = (("start", "end"), ("head", "tail"), ("u", "v"), ("f", "t"), ("first", "second"))
# The pattern of a first name, and the word that makes the second from it. The best come first.
_NAME_PATTERNS = (
    *((f"(){first}()", second) for first, second in _WORDS),
    *((f"({_THINGS}){first}({_THINGS})", second) for first, second in _WORDS),
    *((f"({_THING}{_THINGS}){first}({_THINGS})", second) for first, second in _SUFFIXES),
    *((f"(){first}({_THING}{_THINGS})", second) for first, second in _WEAK_WORDS),
)

_SETTLE = "pass header=True or header=False, or name the columns source and target"


class Layout(NamedTuple):
    # The rows before the first edge.
    skipped: list[Row]
    columns: tuple[int, int]
    # Whether the rows were skipped only because they are text, and those below are integers.
    is_over_integers: bool = False


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?", cell))


def _is_integer(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d+(\.0*)?", cell))


def _plain(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def named_columns(row: list[str]) -> tuple[int, int] | None:
    """The positions of a pair of names that the ends of edges go by."""
    names = [_plain(cell) for cell in row]
    for pattern, second in _NAME_PATTERNS:
        for position, name in enumerate(names):
            match = re.fullmatch(pattern, name)
            if match and (other := match[1] + second + match[2]) in names:
                return position, names.index(other)
    return None


def find(text: Text, sample: list[Row], columns: Columns | None, header: bool | None) -> Layout:
    """`sample` is the first rows, trimmed. There is at least one."""
    given = None
    if columns is not None:
        a, b = columns
        if isinstance(a, str) or isinstance(b, str):
            return _by_name(text, sample, columns)
        given = (a, b)
    positions = given or (0, 1)
    if header is not None and not header:
        return Layout([], positions)

    for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
        named = named_columns(row)
        if named and (header or not _reads_as_edge(row, named, sample[:i] + sample[i + 1 :])):
            return Layout(sample[: i + 1], given or named)
    layout = _over_integers(text, sample, positions) or _unnamed(
        text, sample, positions, bool(header)
    )
    if layout.skipped and given is None:
        line, names = layout.skipped[-1]
        if len(names) > 2 and _plain(names[0]) in ("", "id", "index", "edge", "edgeid"):
            raise text.error(line, f"which of {names} hold the ends? pass columns=")
    return layout


def _by_name(text: Text, sample: list[Row], columns: Columns) -> Layout:
    for fold in (str.strip, str.casefold):
        for i, (_, row) in enumerate(sample[: _MOST_TITLE_ROWS + 1]):
            names = [fold(cell) for cell in row]
            if all(fold(c) in names for c in columns if isinstance(c, str)):
                a, b = (names.index(fold(c)) if isinstance(c, str) else c for c in columns)
                if a == b:
                    raise ValueError(f"columns must be two different ones, not {columns!r}")
                return Layout(sample[: i + 1], (a, b))
    line, row = next((row for row in sample if _width(row) > 1), sample[0])
    raise text.error(line, f"there are no columns {columns!r}; the row has {row}")


def _width(row: Row) -> int:
    return sum(map(bool, row[1]))


def _ends(row: list[str], positions: tuple[int, int]) -> list[str]:
    return [row[position] for position in positions if position < len(row) and row[position]]


def _reads_as_edge(row: list[str], positions: tuple[int, int], others: list[Row]) -> bool:
    """Whether the names are numbered, like `node1`, and other rows have labels of that kind."""
    stems = {cell.rstrip("0123456789") for cell in _ends(row, positions) if cell[-1].isdigit()}
    labels = (cell for _, other in others for cell in _ends(other, positions))
    return any(label[-1].isdigit() and label.rstrip("0123456789") in stems for label in labels)


def _over_integers(text: Text, sample: list[Row], positions: tuple[int, int]) -> Layout | None:
    are_integers = [all(map(_is_integer, _ends(row, positions))) for _, row in sample]
    count = are_integers.index(True) if True in are_integers else 0
    if not 0 < count <= _MOST_TITLE_ROWS + 1 or not all(are_integers[count:]):
        return None
    *titles, last = sample[:count]
    if any(map(_is_integer, _ends(last[1], positions))):
        return None
    if any(_width(title) == _width(last) > 1 for title in titles):
        cause = "the first rows are text and the rest integers: titles, or edges?"
        raise text.error(sample[0][0], f"{cause} Put # before a title, or pass header=False")
    return Layout(sample[:count], positions, is_over_integers=True)


def _unnamed(text: Text, sample: list[Row], positions: tuple[int, int], header: bool) -> Layout:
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
    a, b = map(_plain, ends)
    is_paired = len(a) > 3 and a[:-1] == b[:-1] and (a[-1], b[-1]) in _SUFFIXES
    if ((a, b) in _WEAK_WORDS[:3] or is_paired) and not _reads_as_edge(
        first, positions, sample[count:]
    ):
        raise text.error(line, f"{ends} could be a header or an edge; {_SETTLE}")
    return Layout([], positions)


def confirm(text: Text, layout: Layout, labels: Container[str], are_integers: bool) -> None:
    """Check the rows that were skipped on a guess against the labels of the whole file."""
    for line, row in layout.skipped:
        ends = _ends(row, layout.columns)
        recurring = [end for end in ends if end in labels]
        is_header = line == layout.skipped[-1][0]
        if len(ends) < 2:
            continue
        if len(recurring) == 2 or (layout.is_over_integers and not are_integers):
            raise text.error(line, f"{ends} could be a header or an edge; {_SETTLE}")
        if recurring or (not is_header and len(row) == len(layout.skipped[-1][1])):
            what = "header" if is_header else "title"
            text.warn(line, f"{row} was read as a {what}; if it is an edge, pass header=False")
