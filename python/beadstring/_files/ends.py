"""Takes the two ends from each row of an edge list, and refuses a row that has no such two."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter, length_hint

from beadstring._files import choices
from beadstring._files.cells import OtherCells
from beadstring._files.decimals import Decimals
from beadstring._files.rows import SPACE, Row, plain_rows, rows
from beadstring._files.source import Source
from beadstring._files.text import COMMENT_MARKS
from beadstring._tables.attributes import says_directed
from beadstring._tables.columns import signed
from beadstring._tables.sample import Cells, is_number

_LINES_AT_ONCE = 256
_TOTAL = re.compile(r"(?:Grand )?(?:Totals?|Sum|TOTALS?|SUM):?")

# The ends are `None` in a row that is to be left out.
Edges = Iterable[tuple[str | None, str | None]]


@dataclass(slots=True)
class Ends:
    source: Source
    delimiter: str | None
    columns: tuple[int, int]
    decimals: Decimals
    first_line: int
    # The number of words to expect, where a space could also be part of a label.
    words: int | None = None
    # The most cells to expect, where the delimiter could also be part of a cell.
    cells: int | None = None
    # Whether the rows would be the same edges if they were read as an adjacency list.
    could_be_lists: bool = False
    # The column of the weights, if they are asked for.
    weight: int | None = None
    others: OtherCells | None = None
    # A column that may say that edges are directed, and what it holds.
    direction: int | None = None
    directions: set[str] = field(default_factory=set)
    last_row: Cells = field(default_factory=list)

    def of_rows(self, table: Iterable[Row]) -> Edges:
        a, b = self.columns
        last, widest = max(a, b), self.words or self.cells or 1 << 30
        for line, row in table:
            u, v = (row[a].strip(), row[b].strip()) if len(row) > last else ("", "")
            if u and v and not (self.words and v == "#"):
                if len(row) > widest:
                    self._check_wide(line, row)
                if self.weight is not None:
                    self.decimals.weigh(line, self._weight(row[self.weight :]), u, v)
                if self.others:
                    self.others.note(line, row)
                if self.direction is not None:
                    self.directions.update(row[self.direction : self.direction + 1])
                self.last_row = row
                yield u, v
            elif any(map(str.strip, row)):
                if not self.source.draft.skips_missing:
                    raise self.source.error(line, f"the row {_short(row)} {self._fault(line, row)}")
                if self.weight is not None:
                    self.source.weigh(line, None, u, v)
                if self.others:
                    self.others.note(line, row, is_whole=False)
                yield None, None

    def finish(self, names: Cells | None) -> None:
        """What can be told only once all rows have been seen."""
        self.decimals.settle(self.source.draft.weights)
        if self.others:
            self.others.finish()
        is_total = any(_TOTAL.fullmatch(cell.strip()) for cell in self.last_row[:2])
        if is_total and any(map(is_number, self.last_row)):
            guess = f"the last row, {_short(self.last_row)}, was read as an edge"
            self.source.warn(None, f"{guess}; if it holds totals, put # before it")
        name = names[self.direction] if names and self.direction is not None else None
        if name and says_directed(name, self.directions):
            choices.tell_of_directions(self.source, None, f"the column {name!r}")

    def _check_wide(self, line: int, row: Cells) -> None:
        source = self.source
        if self.words and _has_loose_words(row):
            remedy = "put quotes around labels with spaces, or pass "
            remedy += source.option("columns", self.columns)
            if not source.draft.wanted:
                remedy += f" or {source.option('format', 'adjlist')}"
            raise source.error(line, f"the row {_short(row)} has more words than others; {remedy}")
        if self.cells and any(map(str.strip, row[self.cells :])):
            source.warn(
                line,
                f"the row {_short(row)} is wider than the {self.cells} columns of the table, and "
                f"the rest is dropped; put quotes around cells that hold {self.delimiter!r}, or "
                "give the table a header that names every column",
            )
            self.cells = None

    def _fault(self, line: int, row: Cells) -> str:
        """What is wrong with a row that has no two ends, and what to do."""
        last = max(self.columns)
        ends = [row[c].strip() for c in self.columns if c < len(row)]
        if len(row) == 1 or (len(ends) == 2 and all(ends)):
            return f"has one cell, and an edge needs two; {self._for_one_cell(line, row[0])}"
        cause = "has an empty end" if len(row) > last else f"has no column {last}"
        return cause + self.source.to_skip()

    def _for_one_cell(self, line: int, cell: str) -> str:
        if cell.strip().isdecimal() and line == self.first_line:
            return "if it is a count, put # before it and before any other count"
        if self.could_be_lists:
            return f"for a lone node, pass {self.source.option('format', 'adjlist')}"
        return "put # before the rows that are not edges" + self.source.to_skip()

    def _weight(self, cells: list[str]) -> str | None:
        """From the first of the cells, or from the dict that networkx writes there."""
        cell = cells[0].strip() if cells else ""
        if not cell.startswith("{"):
            return cell
        name = re.escape(repr(self.source.draft.weight_name))
        match = re.search(
            rf"[{{ ]{name}: (?:np\.\w+\()?([^,)}}]+)", (self.delimiter or SPACE).join(cells)
        )
        return match[1] if match else None

    def signed(self, table: Iterable[Row]) -> Iterator[tuple[object, object, int]]:
        """For rows that have a sign in their second cell."""
        for row in table:
            for u, v in self.of_rows([row]):
                yield signed(u, "".join(row[1][1:2]), v)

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
            or self.others
            or min(widths) <= max(*self.columns, self.direction or 0)
            or max(widths) > (self.words or self.cells or max(widths))
        ):
            return None
        if self.direction is not None:
            self.directions.update(map(itemgetter(self.direction), table))
        self.last_row = table[-1]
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
    if len(row) < 3 or row[2].startswith(("{", *COMMENT_MARKS)):
        return False
    return not all(map(is_number, row[:2])) and not all(map(is_number, row[2:]))


def _short(row: list[str]) -> str:
    text = repr(row)
    return text if len(text) <= 80 else text[:80] + "..."
