"""A first row that holds the sizes of the graph, such as `n m`, is no edge."""

import re
from collections.abc import Iterator
from itertools import islice

from beadstring._files.rows import Row
from beadstring._files.source import Source
from beadstring._tables.columns import count_rows
from beadstring._tables.sample import FIRST_ROWS

_COUNT = re.compile(r"[0-9]{1,10}")


def drop(source: Source, body: list[Row], more: Iterator[Row]) -> None:
    """Takes such a row out of `body`, or tells that it may be one. Rows looked at join `body`."""
    line, first = body[0]
    if not 2 <= len(first) <= 6 or not all(map(_COUNT.fullmatch, first)):
        return
    is_square = len(first) == 3 and first[0] == first[1]
    n, m = int(first[0]), int(first[1])
    keep, drop = source.option("header", False), source.option("header", True)
    widths = {len(row) for _, row in body[1:]}
    is_odd = len(first) not in widths
    m = int(first[2]) if is_square and not (is_odd and m == len(body) - 1) else m
    labels = _labels_within(body, more, n, m)
    is_odd = all(len(row) != len(first) for _, row in body[1:]) or (is_square and m > n)
    if labels and (is_odd or (m > n and 2 * labels > n and len(first) < 4)):
        del body[0]
        if not is_odd or len(first) > 3:
            source.warn(line, f"{first} was read as the graph's sizes; pass {drop} or {keep}")
    elif (m >= 5 and 0 < labels == n and len(first) == 2) or (
        len(first) not in widths and len(widths) == 1 and len(body) > 3 and not count_rows(first)
    ):
        guess = f"{first} may be the graph's sizes, but was read as an edge"
        source.warn(line, f"{guess}; pass {keep} or {drop}")


def _labels_within(body: list[Row], more: Iterator[Row], n: int, m: int) -> int:
    """How many labels the rows after the first have, if they are m edges among n nodes. Else 0."""
    labels: set[str] = set()
    position = 1
    while position < len(body) or _take(body, more):
        ends = body[position][1][:2]
        if position > m or not all(_COUNT.fullmatch(c) and int(c) <= n for c in ends):
            return 0
        labels.update(ends)
        position += 1
    return len(labels) if position == m + 1 and len(labels) <= n else 0


def _take(body: list[Row], more: Iterator[Row]) -> bool:
    before = len(body)
    body += islice(more, FIRST_ROWS)
    return len(body) > before
