"""Takes the sign or the code of a currency off the amounts of one column."""

import re

from beadstring._files.source import Source
from beadstring._tables.columns import CURRENCY_SIGN

_CURRENCY = rf"{CURRENCY_SIGN}|[A-Z]{{3}}"
_DIGITS = r"[\d.,][\d.,'\s]*?"
_FORMS = [
    re.compile(rf"(?P<sign>[-+]?)(?P<currency>{_CURRENCY})\s?(?P<amount>[-+]?{_DIGITS})"),
    re.compile(rf"(?P<sign>[-+]?)(?P<amount>{_DIGITS})\s?(?P<currency>{_CURRENCY})"),
]


class Currency:
    def __init__(self, source: Source, what: str) -> None:
        self.source, self.what = source, what
        # The first cell of each currency, and under "" of those that have none.
        self.firsts: dict[str, str] = {}

    def without(self, line: int, cell: str) -> str:
        """The cell as a plain number, if it is an amount."""
        # Accountants put a debt in parentheses.
        is_debt = cell[0] == "(" and cell[-1] == ")"
        inner = cell[1:-1] if is_debt else cell
        if not (cell[0].isdigit() and cell[-1].isdigit()):
            for form in _FORMS:
                if match := form.fullmatch(inner):
                    self._note(line, match["currency"], cell)
                    return "-" * is_debt + match["sign"] + match["amount"]
        if "" not in self.firsts and re.fullmatch(r"[-+]?[0.,]*[1-9][\d.,]*", cell):
            self._note(line, "", cell)
        return cell

    def _note(self, line: int, currency: str, cell: str) -> None:
        self.firsts.setdefault(currency, cell)
        if len(self.firsts) > 1:
            first, second = self.firsts.values()
            cause = f"the {self.what} {first!r} and {second!r} are not in one currency"
            raise self.source.error(line, f"{cause}; convert them to one, and write them alike")
