"""Reads the numbers of one column by one convention: a decimal point, or a decimal comma.

`1.200` is 1.2 by the first and 1200 by the second. So such a cell waits until the whole column has
been seen, and the cells that can be read in only one way decide.
"""

import re
from collections.abc import Sequence
from typing import Any

from beadstring._base.dates import as_number
from beadstring._files.currency import Currency
from beadstring._files.source import Source

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ .,'\xa0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}


class Decimals:
    def __init__(self, source: Source, delimiter: str | None = None, what: str = "weights") -> None:
        self.source, self.delimiter = source, delimiter
        self.currency = Currency(source, what)
        # For each decimal mark, the first cell that can only have that one.
        self.proofs: dict[str, tuple[int, str]] = {}
        # The cells that could have either: each one's place among the numbers, its line, its text.
        self.waiting: list[tuple[int, int, str]] = []

    def plain(self, place: int, line: int, cell: str) -> str:
        """The cell as Python would write it, for now with any lone mark as a decimal point."""
        if cell.isdecimal():
            return cell
        if _EITHER.fullmatch(cell):
            self.waiting.append((place, line, cell))
        elif grouped := _GROUPED.fullmatch(cell):
            if mark := grouped[2] or _OTHER.get(grouped[1]):
                self.proofs.setdefault(mark, (line, cell))
            cell = cell.replace(grouped[1], "")
        elif "," in cell or "." in cell:
            self.proofs.setdefault("," if "," in cell else ".", (line, cell))
        return cell.replace(",", ".")

    def weigh(self, line: int, cell: str | None, u: object, v: object) -> None:
        place = len(self.source.draft.weights)
        if cell:
            cell = self.plain(place, line, self.currency.without(line, cell))
        self.source.weigh(line, cell, u, v)

    def of_column(self, cells: list[str], lines: Sequence[int]) -> list[Any]:
        """Numbers in the place of the cells that are such. The others may be dates, or faults."""
        values: list[Any] = []
        for place, (line, cell) in enumerate(zip(lines, cells, strict=True)):
            text = cell and self.plain(place, line, self.currency.without(line, cell))
            number = as_number(text)
            # A float may not hold all the digits of a long one.
            is_long = type(number) is float and len(text) > 15
            values.append(cell if number is None else text if is_long else number)
        self.settle(values)
        return values

    def settle(self, numbers: list[Any]) -> None:
        """Corrects the numbers that waited, and tells of any doubt."""
        source, remedy = self.source, "write all with a decimal point and no mark for thousands"
        if len(self.proofs) == 2:
            (line, comma), (_, point) = self.proofs[","], self.proofs["."]
            cause = f"{comma!r} has a decimal comma, and {point!r} a decimal point"
            if self.waiting:
                raise source.error(line, f"{cause}, so {self.waiting[0][2]!r} is unclear; {remedy}")
            source.warn(line, f"{cause}; {remedy}")
        elif self.proofs:
            thousands = _OTHER[next(iter(self.proofs))]
            for place, _, cell in self.waiting:
                if thousands in cell:
                    numbers[place] = int(cell.replace(thousands, ""))
        elif self.waiting:
            _, line, cell = self.waiting[0]
            marks = {cell[-4] for _, _, cell in self.waiting}
            cause = f"{cell!r} could have a decimal {_NAMES[cell[-4]]} or a mark for thousands"
            if len(marks) == 2 or (marks == {","} and self.delimiter not in (";", None)):
                raise source.error(line, f"{cause}; {remedy}")
            # A program that writes three decimals writes them for whole numbers too.
            is_ragged = len(self.waiting) < len(numbers) and any(
                cell[-1] == "0" for _, _, cell in self.waiting
            )
            if is_ragged or (marks == {"."} and self.delimiter == ";"):
                remedy = "remove the marks for thousands, or add a 0 to one that has decimals"
                source.warn(line, f"{cause}, and is read as {cell.replace(',', '.')}; {remedy}")
