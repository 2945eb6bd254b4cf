"""Takes the two ends from each row of an edge list, and refuses a row that has no such two."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from operator import itemgetter, length_hint
from typing import NamedTuple

from beadstring._files.rows import SPACE, Row, plain_rows, rows
from beadstring._files.source import Source
from beadstring._files.text import COMMENT_MARKS
from beadstring._tables.columns import signed
from beadstring._tables.sample import is_number

_LINES_AT_ONCE = 256

Edges = Iterable[tuple[str, str]]


class Ends(NamedTuple):
    source: Source
    delimiter: str | None
    columns: tuple[int, int]
    # The number of words to expect, where a space could also be part of a label.
    width: int | None
    # The column of the weights, if they are asked for.
    weight: int | None

    def of_rows(self, table: Iterable[Row]) -> Edges:
        a, b = self.columns
        for line, row in table:
            u, v = (row[a].strip(), row[b].strip()) if len(row) > max(a, b) else ("", "")
            if u and v and not (self.width and v == "#"):
                if self.width and len(row) > self.width and _has_loose_words(row):
                    raise self.source.error(
                        line,
                        f"the row {_short(row)} has more words than others; put quotes "
                        "around labels with spaces, or pass "
                        f"{self.source.option('columns', (0, 1))} or "
                        f"{self.source.option('format', 'adjlist')}",
                    )
                if self.weight is not None:
                    self.source.weigh(line, self._weight(row[self.weight :]), u, v)
                yield u, v
            elif any(map(str.strip, row)):
                if len(row) == 1 or (u and v):
                    remedy = self.source.option("format", "adjlist")
                    cause = f"has one cell, and an edge needs two; for a lone node, pass {remedy}"
                else:
                    cause = (
                        "has an empty end" if len(row) > max(a, b) else f"has no column {max(a, b)}"
                    )
                raise self.source.error(line, f"the row {_short(row)} {cause}")

    def _weight(self, cells: list[str]) -> str | None:
        """From the first of the cells, or from the dict that networkx writes there."""
        cell = cells[0].strip() if cells else ""
        if cell.startswith("{"):
            name = re.escape(repr(self.source.draft.weight_name))
            match = re.search(
                rf"[{{ ]{name}: (?:np\.\w+\()?([^,)}}]+)", (self.delimiter or SPACE).join(cells)
            )
            return match[1] if match else None
        # `1,234` could be a thousand and more, but not where commas are known to be decimal marks.
        is_decimal = self.delimiter == ";" or not re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell)
        return cell.replace(",", ".") if is_decimal else cell

    def signed(self, table: Iterable[Row]) -> Iterator[tuple[object, object, int]]:
        """For rows that have a sign in their second cell."""
        for row in table:
            for u, v in self.of_rows([row]):
                yield signed(u, row[1][1], v)

    def of_lines(self, lines: Iterator[tuple[int, str]]) -> Edges:
        """The same as `of_rows`, but faster: ordinary lines are taken with no Python loop."""
        chunks = iter(lambda: list(islice(lines, _LINES_AT_ONCE)), [])
        return chain.from_iterable(
            self._of_ordinary(chunk) or self.of_rows(self._rows_from(chunk, lines))
            for chunk in chunks
        )

    def _of_ordinary(self, chunk: list[tuple[int, str]]) -> Edges | None:
        table = plain_rows(list(map(itemgetter(1), chunk)), self.delimiter or SPACE)
        widths = set(map(len, table))
        if (
            not table
            or self.weight is not None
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
        for row in rows(self.source, chain(unread, more), self.delimiter or SPACE):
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
