"""What the values of a column are, and what two columns have in common."""

import re
from functools import cached_property
from operator import eq, le, lt

from beadstring._base.draft import ARC, EDGE, PAIR
from beadstring._tables.sample import GAPS, Cells, is_integer, is_number

# What each sign between two labels stands for, and whether it points from right to left.
SIGNS = {
    **dict.fromkeys(["<-->", "<->", "<=>", "\u2194"], (EDGE, False)),
    **dict.fromkeys(["-->", "->", "=>", "\u2192"], (ARC, False)),
    **dict.fromkeys(["<--", "<-", "\u2190"], (ARC, True)),
    **dict.fromkeys(["---", "--", "-", "\u2013", "\u2014"], (EDGE, False)),
}
# The kinds of interaction that Cytoscape's manual lists for SIF files.
INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}

_LINKS = {*SIGNS, *INTERACTIONS, "+", "-|", "~", "|"}
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?:\d{4}([-/.])\d\d?\1\d\d?(?![\d.])|\d\d?([-/.])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d\b"
    rf"|\d\d?[ -]{_MONTH}[ -]\d\d|{_MONTH} +\d\d?\b|(?:19|20)\d\d-(?:\d\d|q\d)$|\d{{8}}t\d{{4}}"
    r"|(?:\d+ days?,? )?\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?$)",
    re.IGNORECASE,
)
# The signs of Latin-1, and of Unicode's block for currencies, as in $, US$ and R$.
CURRENCY_SIGN = r"[A-Z]{0,3}[$\xa2-\xa5\u20a0-\u20c0]"
_AMOUNT = re.compile(
    rf"[-+(]?(?:{CURRENCY_SIGN} ?|[A-Z]{{3}} )?-?"
    r"(?:\d{1,3}([ ,.'\xa0])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?|\d+(?:[.,]\d*)?|[.,]\d+)"
    rf"(?:[eE][-+]?\d+)?(?: ?(?:{CURRENCY_SIGN}|%)| [A-Z]{{3}})?\)?"
)
_WHOLE = re.compile(r"-?[0-9]{1,30}(?:\.0)?")
# Seconds from 1990 to 2040, the same in finer units, and dates written as 20240301.
_TIMES = [(631 * 10**e, 2209 * 10**e) for e in (6, 9, 12, 15)] + [(19000101, 21001231)]
# What kind of thing a column holds is told from so many of its cells.
_PROBE = 100
_HANDFUL = 12


class Column:
    """A column of a sample. Each fact about it is worked out when it is first asked for."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        probe = cells[:: len(cells) // _PROBE + 1]
        self._probe = [cell for cell in probe if cell not in GAPS]
        self.is_mostly_empty = 2 * sum(map(bool, probe)) < len(probe) or not self._probe
        self.is_whole = bool(self._probe) and all(map(_WHOLE.fullmatch, self._probe))
        if self.is_whole and any("." in cell for cell in self._probe):
            self.cells = [cell.removesuffix(".0") for cell in cells]

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def numbers(self) -> list[int]:
        """If it `is_whole`."""
        try:
            return list(map(int, self.cells))
        except ValueError:
            return [int(cell.removesuffix(".0")) for cell in self.cells if _WHOLE.fullmatch(cell)]

    @cached_property
    def span(self) -> tuple[int, int]:
        return min(self.numbers), max(self.numbers)

    @cached_property
    def forms(self) -> set[str]:
        """How its words are made: `C1024` and `C77` are both a letter and then digits."""
        return set(map(_form, self._probe))

    def holds_dates(self) -> bool:
        return not self.is_whole and 2 * sum(map(bool, map(_DATE.match, self._probe))) > len(
            self._probe
        )

    def holds_fractions(self) -> bool:
        return not self.is_whole and all(map(_AMOUNT.fullmatch, self._probe))

    def holds_mostly_amounts(self) -> bool:
        """A few other cells are faults in a column of numbers, and do not make it another kind."""
        return 2 * sum(map(bool, map(_AMOUNT.fullmatch, self._probe))) >= len(self._probe) > 0

    def holds_codes(self) -> bool:
        """Whether it is a few integers that repeat, as the numbers of types do."""
        return self.is_whole and len(self.values) <= min(len(self.cells) - 1, _HANDFUL)

    def holds_attributes(self) -> bool:
        return all(cell[0] == "{" for cell in self._probe)

    def holds_links(self) -> bool:
        return not self.is_whole and self.values <= _LINKS

    def holds_times(self) -> bool:
        return self.is_whole and any(a <= self.span[0] and self.span[1] <= b for a, b in _TIMES)

    def is_handful(self) -> bool:
        return len(self.cells) > 1 and len(self.values) <= min(
            max(len(self.cells) / 3, 1), _HANDFUL
        )

    def is_distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    @cached_property
    def is_running(self) -> bool:
        """Whether it is numbers that rise from each row to the next."""
        if not self.is_whole or len(self.cells) < 5:
            return False
        return all(map(lt, self.numbers, self.numbers[1:]))

    @cached_property
    def is_sorted(self) -> bool:
        return self.is_whole and all(map(le, self.numbers, self.numbers[1:]))


def _form(word: str) -> str:
    if re.fullmatch(r"(?:0x)?[0-9a-fA-F-]{8,}", word) and not word.isdecimal():
        return f"hex{len(word)}"
    if word.isalpha() and word.isupper():
        return "A"
    return re.sub(r"[^\W\d]+(?: [^\W\d]+)*", "a", re.sub(r"\d+", "0", word[:40]))


def shared(a: Column, b: Column) -> int:
    return len(a.values & b.values)


def overlap(a: Column, b: Column) -> bool:
    """Whether they have labels in common, or one's numbers go on where the other's end.

    The ends of m edges among n nodes share about m / n of their labels, so few are enough.
    """
    if a.is_whole and b.is_whole and 1 in (b.span[0] - a.span[1], a.span[0] - b.span[1]):
        return True
    return 100 * shared(a, b) >= max(min(len(a.values), len(b.values)), 1)


def are_alike(a: Column, b: Column) -> bool:
    """Whether they are numbers of about one range, or words of one make."""
    if not (a.is_whole and b.is_whole):
        return not (a.is_whole or b.is_whole) and 2 * len(a.forms & b.forms) > min(
            len(a.forms), len(b.forms)
        )
    (a_low, a_high), (b_low, b_high) = a.span, b.span
    width = max(a_high, b_high) - min(a_low, b_low)
    # A few rows show only a part of a range.
    slack = min(0.35 + 5 / len(a.cells), 1.5)
    return abs(a_low - b_low) + abs(a_high - b_high) <= slack * width + 2


def loops(a: Column, b: Column) -> int:
    return sum(map(eq, a.cells, b.cells))


def distinct_pairs(a: Column, b: Column) -> int:
    return len(set(zip(a.cells, b.cells, strict=True)))


def is_forest(children: Column, parents: Column) -> bool:
    """Whether going from each child to its parent always ends at a root."""
    parent = dict(zip(children.cells, parents.cells, strict=True))
    start_of: dict[str, str] = {}
    for start in parent:
        node = start
        while node in parent and node not in start_of:
            start_of[node], node = start, parent[node]
        if start_of.get(node) == start and node in parent:
            return False
    return True


def are_same_graph(ours: tuple[Column, Column], theirs: tuple[Column, Column]) -> bool:
    """Whether two pairs of columns differ only in what they call the nodes."""
    a, b = (first.cells + second.cells for first, second in (ours, theirs))
    return len(set(zip(a, b, strict=True))) == len(set(a)) == len(set(b))


def are_labels(cells: Cells) -> bool:
    """Whether there is no gap, fraction, date or dict of attributes among them."""
    return all(
        cell and (is_integer(cell) or not (is_number(cell) or _DATE.match(cell) or cell[0] == "{"))
        for cell in cells[:200]
    )


def are_words(cells: Cells) -> bool:
    return all(cells) and not any(map(is_number, cells[:200]))


def count_rows(cells: Cells) -> bool:
    """Whether they go 0, 1, 2 or 1, 2, 3."""
    return cells[0] in ("0", "1") and all(
        cell == str(i) for i, cell in enumerate(cells, int(cells[0]))
    )


def signed(u: object, sign: object, v: object) -> tuple[object, object, int]:
    link, is_reversed = SIGNS.get(str(sign).strip(), (PAIR, False))
    return (v, u, link) if is_reversed else (u, v, link)
