"""Takes the times, types, attributes and rows that are asked for from the cells of an edge list."""

import ast
import re

from beadstring._files.choices import tell_of_roles
from beadstring._files.decimals import Decimals
from beadstring._files.rows import SPACE, Row
from beadstring._files.source import Source, as_value
from beadstring._tables.names import Pair
from beadstring._tables.outline import Outline
from beadstring._tables.roles import roles
from beadstring._tables.sample import GAPS, Cells, Sample

_TIME_OF_DAY = re.compile(r"\d\d?:\d\d\S*|[AaPp][Mm]|[-+]\d\d:?\d\d|UTC")


class OtherCells:
    def __init__(
        self,
        source: Source,
        delimiter: str | None,
        names: Cells | None,
        body: list[Row],
        ends: Pair,
        weights: int | None,
    ) -> None:
        self.source, self.delimiter, self.names = source, delimiter, names
        line, first = body[0]
        # networkx writes all attributes as a dict.
        self.is_dict = not names and len(first) > 2 and first[2].startswith("{")
        self.keeps_rows = source.draft.attributes.has_functions
        self.kept: dict[int, Cells] = {}
        if not self.is_dict:
            sample = Sample(self._joined(row) for _, row in body)
            try:
                self.roles = roles(source.draft.attributes, Outline(names, sample, ends), weights)
            except ValueError as error:
                raise source.error(line, str(error)) from None
            tell_of_roles(source, line, self.roles.doubt)
            self.kept = {position: [] for position in self.roles.columns()}

    def _joined(self, row: Cells) -> Cells:
        """Spaces split a date from its time of day."""
        if self.delimiter != SPACE or len(row) < 4 or not any(":" in cell for cell in row[3:]):
            return row
        cells = row[:3]
        for cell in row[3:]:
            if _TIME_OF_DAY.fullmatch(cell) and (":" in cell or ":" in cells[-1]):
                cells[-1] += SPACE + cell
            else:
                cells.append(cell)
        return cells

    def note(self, line: int, row: Cells, *, is_whole: bool = True) -> None:
        """A row that is not whole only keeps its place, until it is left out."""
        asked = self.source.draft.attributes
        if not is_whole:
            row = ["", "", "{}"] if self.is_dict else []
        if self.is_dict:
            return asked.note(self._as_dict(line, (self.delimiter or SPACE).join(row[2:])), line)
        row = self._joined(row)
        asked.lines.append(line)
        for position, cells in self.kept.items():
            cells.append(row[position].strip() if position < len(row) else "")
        if self.keeps_rows:
            values = [as_value(cell.strip()) for cell in row]
            data = dict(zip(self.names or range(len(row)), values, strict=False))
            asked.data.append(data if self.names or len(row) < 3 else data | {"weight": values[2]})

    def _as_dict(self, line: int, text: str) -> object:
        try:
            return ast.literal_eval(re.sub(r"\bnp\.\w+\(", "(", text[:100_000]))
        except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
            raise self.source.error(line, f"{text!r:.60} is not a dict of plain values") from None

    def finish(self) -> None:
        if self.is_dict:
            return
        asked = self.source.draft.attributes
        try:
            self.roles.fill(asked, self.kept.__getitem__, self._without_gaps)
        except ValueError as error:
            raise self.source.error(None, str(error)) from None
        for named, position in zip(asked.named, self.roles.named, strict=True):
            if position is not None:
                decimals = Decimals(self.source, self.delimiter, f"values of {named.name!r}")
                named.values = decimals.of_column(named.values, asked.lines)

    def _without_gaps(self, position: int) -> Cells:
        cells = self.kept[position]
        if position in self.roles.ends or GAPS.isdisjoint(cells):
            return cells
        return ["" if cell in GAPS else cell for cell in cells]
