"""What the values of two columns say about their being the ends of edges."""

import re
from typing import NamedTuple

from beadstring._base.draft import ARC, EDGE, PAIR
from beadstring._tables.sample import Cells, as_integer, is_integer, is_number

# What each sign between two labels stands for, and whether it points from right to left.
SIGNS = {
    **dict.fromkeys(["<-->", "<->", "<=>", "\u2194"], (EDGE, False)),
    **dict.fromkeys(["-->", "->", "=>", "\u2192"], (ARC, False)),
    **dict.fromkeys(["<--", "<-", "\u2190"], (ARC, True)),
    **dict.fromkeys(["---", "--", "-", "\u2013", "\u2014"], (EDGE, False)),
}
# The kinds of interaction that Cytoscape's manual lists for SIF files.
INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d")


class Likeness(NamedTuple):
    # The fraction of all their labels that both columns have.
    shared: float
    # The fractions of the rows that would be loops, and repeats of an earlier row.
    loops: float
    repeats: float
    labels: int


def likeness(first: Cells, second: Cells) -> Likeness:
    a, b = set(first), set(second)
    rows, labels = len(first), len(a | b)
    loops = sum(map(str.__eq__, first, second))
    repeats = rows - len(set(zip(first, second, strict=True)))
    return Likeness(len(a & b) / labels, loops / rows, repeats / rows, labels)


def are_labels(column: Cells) -> bool:
    """Whether there is no gap, fraction, date or dict of attributes in it."""
    return all(
        cell and (is_integer(cell) or not (is_number(cell) or _DATE.match(cell) or cell[0] == "{"))
        for cell in column[:200]
    )


def are_words(column: Cells) -> bool:
    return all(column) and not any(map(is_number, column[:200]))


def count_rows(column: Cells) -> bool:
    """Whether it goes 0, 1, 2 or 1, 2, 3."""
    return column[0] in ("0", "1") and all(
        cell == str(i) for i, cell in enumerate(column, int(column[0]))
    )


def rise(column: Cells) -> bool:
    if not all(map(is_integer, column)):
        return False
    numbers = list(map(as_integer, column))
    return numbers == sorted(numbers)


def signed(u: object, sign: object, v: object) -> tuple[object, object, int]:
    link, is_reversed = SIGNS.get(str(sign).strip(), (PAIR, False))
    return (v, u, link) if is_reversed else (u, v, link)
