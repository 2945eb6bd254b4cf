"""The first rows of a table, as text. It grows only while something about them is in doubt."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from numbers import Real

FIRST_ROWS = 200
_MOST_ROWS = 1000 * FIRST_ROWS

Cells = list[str]
# How programs write a number or a time that is missing.
GAPS = frozenset({"", "NA", "N/A", "n/a", "nan", "NaN", "NaT", "null", "NULL", "None", "\\N", "?"})

_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?")
_INTEGER = re.compile(r"[-+]?\d{1,600}(\.0*)?")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_integer(cell: str) -> bool:
    return _INTEGER.fullmatch(cell) is not None


def as_text(value: object) -> str:
    """A value in memory as a file would hold it. A missing one is empty."""
    if type(value) is str or type(value) is int:
        return str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, Real):
        return "" if value != value else str(float(value)).removesuffix(".0")
    return str(value)


class Sample:
    def __init__(self, rows: Iterable[Cells]) -> None:
        self._more = iter(rows)
        self.rows = list(map(_trimmed, islice(self._more, FIRST_ROWS)))

    def __iter__(self) -> Iterator[Cells]:
        """All rows of the table. Those that are taken join the sample."""
        yield from self.rows[:]
        for row in self._more:
            self.rows.append(_trimmed(row))
            yield self.rows[-1]

    def always(self, holds: Callable[[Cells], object]) -> bool:
        """Whether every row of the table passes. If so, the sample is now the whole table."""
        return all(map(holds, self))

    def whole(self) -> list[Cells]:
        return list(self)

    def widen(self) -> bool:
        """Take ten times the rows, up to a limit, and say whether there were any more.

        In a sparse or sorted table, the ends of the first rows share few labels.
        """
        before = len(self.rows)
        wanted = min(10 * before, _MOST_ROWS) - before
        self.rows += map(_trimmed, islice(self._more, max(wanted, 0)))
        return len(self.rows) > before

    def column(self, position: int) -> Cells:
        return [row[position] if position < len(row) else "" for row in self.rows]

    def starts_distinct(self) -> bool:
        """Whether no two rows of the table have the same first cell."""
        seen: set[str] = set()
        for row in self:
            if not row or row[0] in seen:
                return False
            seen.add(row[0])
        return True


def _trimmed(row: Cells) -> Cells:
    if not row or row[-1]:
        return row
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]
