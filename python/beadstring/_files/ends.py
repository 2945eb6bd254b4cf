"""Takes the two ends from each row of an edge list, and refuses a row that has no such two."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter, length_hint
from typing import NamedTuple

from beadstring._files.header import is_number
from beadstring._files.rows import COMMENT_MARKS, Row, plain_rows, rows
from beadstring._files.text import Text

_LINES_AT_ONCE = 256

Edges = Iterable[tuple[str, str]]


class Ends(NamedTuple):
    text: Text
    delimiter: str
    columns: tuple[int, int]
    # The number of words to expect, where a space could also be part of a label.
    width: int | None

    def of_rows(self, table: Iterable[Row]) -> Edges:
        a, b = self.columns
        for line, row in table:
            u, v = (row[a].strip(), row[b].strip()) if len(row) > max(a, b) else ("", "")
            if u and v and not (self.width and v == "#"):
                if self.width and len(row) > self.width and _has_loose_words(row):
                    raise self.text.error(
                        line,
                        f"the row {_short(row)} has more words than others; put quotes "
                        "around labels with spaces, or pass columns=(0, 1)",
                    )
                yield u, v
            elif any(map(str.strip, row)):
                if len(row) == 1 or (u and v):
                    cause = "has one cell, and an edge needs two"
                else:
                    cause = (
                        "has an empty end" if len(row) > max(a, b) else f"has no column {max(a, b)}"
                    )
                raise self.text.error(line, f"the row {_short(row)} {cause}")

    def of_lines(self, lines: Iterator[tuple[int, str]]) -> Edges:
        """The same as `of_rows`, but faster: ordinary lines are taken with no Python loop."""
        chunks = iter(lambda: list(islice(lines, _LINES_AT_ONCE)), [])
        return chain.from_iterable(
            self._of_ordinary(chunk) or self.of_rows(self._rows_from(chunk, lines))
            for chunk in chunks
        )

    def _of_ordinary(self, chunk: list[tuple[int, str]]) -> Edges | None:
        table = plain_rows(list(map(itemgetter(1), chunk)), self.delimiter)
        widths = set(map(len, table))
        if (
            not table
            or min(widths) <= max(self.columns)
            or (self.width and max(widths) > self.width)
        ):
            return None
        us, vs = (list(map(str.strip, map(itemgetter(c), table))) for c in self.columns)
        return zip(us, vs, strict=True) if all(us) and all(vs) and "#" not in vs else None

    def _rows_from(
        self, chunk: list[tuple[int, str]], more: Iterator[tuple[int, str]]
    ) -> Iterator[Row]:
        """The rows of the chunk. A quoted cell may take the last one into the lines after it."""
        unread = iter(chunk)
        for row in rows(self.text, chain(unread, more), self.delimiter):
            yield row
            if not length_hint(unread):
                return


def _has_loose_words(row: list[str]) -> bool:
    """Whether the words after the first two could be the rest of a label."""
    if row[2].startswith(("{", *COMMENT_MARKS)):
        return False
    return not all(map(is_number, row[:2])) and not all(map(is_number, row[2:]))


def _short(row: list[str]) -> str:
    text = repr(row)
    return text if len(text) <= 80 else text[:80] + "..."
