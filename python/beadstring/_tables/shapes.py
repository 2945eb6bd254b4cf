"""Tables that are no lists of edges at all: matrices, and rows of neighbors."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from beadstring._tables import names as naming
from beadstring._tables.columns import are_labels, count_rows
from beadstring._tables.sample import FIRST_ROWS, Cells, Sample, is_integer, is_number


class Matrix(NamedTuple):
    # Whether each row starts with its name.
    has_row_names: bool
    is_sure: bool


class Shape(NamedTuple):
    name: Literal["matrix", "neighbors", "unclear"]
    # Why it may be so, unless that is sure.
    doubt: str | None = None


def of(names: Cells | None, sample: Sample, has_weights: bool) -> Shape | None:
    """What the table is, if not a list of edges. `has_weights` says that a column holds those."""
    if square := matrix(names, sample):
        doubt = "it is a square of numbers, like an adjacency matrix"
        return Shape("matrix", None if square.is_sure else doubt)
    if has_weights:
        return None
    if _is_damaged_matrix(names, sample):
        return Shape("unclear", "it looks like a matrix, but is not a square of numbers")
    if _is_incidence(names, sample):
        return Shape("unclear", "it looks like an incidence or biadjacency matrix")
    if _holds_lists(sample):
        return Shape("neighbors", "the second column holds lists of neighbors")
    if is_sure := _neighbors(sample):
        return Shape("neighbors")
    if is_sure is False and not names:
        return Shape("neighbors", "its rows differ in width, like those of an adjacency list")
    return None


def as_number(cell: str) -> float | None:
    """The value of a cell of a matrix, where a blank is 0."""
    try:
        return float(_TRUTHS.get(cell.lower()) or cell.replace(",", "."))
    except ValueError:
        return None


_TRUTHS = {"": "0", "false": "0", "true": "1"}


def _is_numeric(cells: Cells) -> bool:
    return all(as_number(cell) is not None for cell in set(cells))


def looks_square(rows: Sequence[Sequence[float]]) -> bool:
    """Whether a square of numbers has a pattern that a few edges would not have by chance."""
    columns = list(zip(*rows, strict=True))
    has_no_loops = not any(row[i] for i, row in enumerate(rows))
    is_symmetric = all(tuple(row) == column for row, column in zip(rows, columns, strict=True))
    is_triangle = any(
        not any(any(row[:i]) for i, row in enumerate(side)) for side in (rows, columns)
    )
    if all(cell in (0, 1) for row in rows for cell in row):
        return True
    if len(rows) == 3:
        return has_no_loops and (is_symmetric or is_triangle)
    zeros = sum(cell == 0 for row in rows for cell in row)
    return has_no_loops or is_symmetric or is_triangle or 2 * zeros > len(rows) ** 2


def matrix(names: Cells | None, sample: Sample) -> Matrix | None:
    """How the table is an adjacency matrix, if it is a square of numbers."""
    width = len(names) if names else max(map(len, sample.rows))
    if width < max(3, len(sample.rows)) or not sample.always(lambda _: len(sample.rows) <= width):
        return None
    has_row_names = len(sample.rows) == width - 1
    if len(sample.rows) != width and not (has_row_names and sample.starts_distinct()):
        return None
    if any(len(row) > width for row in sample.rows):
        return None
    cells = [(row + [""] * (width - len(row)))[has_row_names:] for row in sample.rows]
    if not all(map(_is_numeric, cells)):
        return None
    if names and has_row_names and sorted(names[1:]) == sorted(sample.column(0)):
        return Matrix(True, True)
    if len(cells) < 3 or (names and naming.named_pair(names)):
        return None
    is_ragged = any(len(row) < width for row in sample.rows)
    values = {cell: as_number(cell) or 0.0 for row in cells for cell in set(row)}
    if looks_square([[values[cell] for cell in row] for row in cells]) and not is_ragged:
        # Three edges with two attributes each, or with their numbers, are as likely.
        is_small = has_row_names and len(cells) == 3 and not (names and naming.is_id(names[0]))
        if not is_small or set(values.values()) <= {0, 1}:
            return Matrix(has_row_names, True)
    elif len(cells) > 3 and not is_ragged and not has_row_names:
        ends = [tuple(row[:2]) for row in cells]
        if len(cells) > 8 or not all(is_integer(u) and is_integer(v) and u != v for u, v in ends):
            return Matrix(False, False)
    return None


def _is_damaged_matrix(names: Cells | None, sample: Sample) -> bool:
    """Whether the same words head its columns and its rows, though it is no square of numbers."""
    head, *rows = [names, *sample.rows] if names else sample.rows
    words = {cell for cell in head[:FIRST_ROWS] if not is_number(cell)}
    cells = [cell for row in rows for cell in row[1:-1][:10]]
    if len(head) < 3 or 2 * sum(map(is_number, cells)) <= len(cells):
        return False
    sides = ({row[side] for row in rows if row} for side in (0, -1))
    return (
        any(len(words & side) >= max(2, 0.6 * min(len(head) - 1, FIRST_ROWS)) for side in sides)
        and len(rows) <= len(head) + 2
    )


def _is_incidence(names: Cells | None, sample: Sample) -> bool:
    """Whether it is an oblong of zeros and ones, whose first two columns can only be bits."""
    rows = sample.rows
    if len(rows) < 3 or min(map(len, rows)) < 3 or (names and naming.named_pair(names)):
        return False
    skip = not set(sample.column(0)) <= _BITS
    if skip and (len(rows[0]) < 4 or len(set(sample.column(0))) < len(rows)):
        return False
    return all(set(row[skip:]) <= _BITS for row in rows) and len(rows[0]) + len(rows) > 6


_BITS = {"0", "1", "-1", "0.0", "1.0", "-1.0", "True", "False", "TRUE", "FALSE"}


def _neighbors(sample: Sample) -> bool | None:
    """True if each row is a node and its neighbors, False if it may be, and None if it is not."""
    widths = set(map(len, sample.rows))
    if max(widths) < 3 or min(widths) == 0:
        return None
    if len(widths) == 1:
        is_regular = len(sample.rows) > 3 and _could_be_regular(sample)
        return True if is_regular and (len(sample.rows) > 4 or max(widths) > 3) else None
    if not all(map(are_labels, sample.rows)):
        return None
    is_distinct = sample.starts_distinct()
    if is_distinct and _is_symmetric(sample.rows):
        return True
    widths = set(map(len, sample.rows))
    known = {cell for row in sample.rows for cell in row[:2]}
    extras = [cell for row in sample.rows for cell in row[2:]]
    fraction = sum(cell in known for cell in extras) / len(extras)
    are_numbers = all(map(is_number, extras[:200]))
    if not is_distinct:
        return False if fraction > 0.9 and (len(widths) > 2 or not are_numbers) else None
    if any(len(set(row[1:])) < len(row) - 1 for row in sample.rows):
        return None
    if fraction >= 0.5 and len(widths) > 2 and max(widths) > 3:
        return True
    is_uniform = are_numbers == all(map(is_number, list(known)[:200]))
    is_long = len(widths) > 2 or (max(widths) > 3 and count_rows(sample.column(0)))
    return False if fraction >= 0.5 or (is_uniform and is_long) else None


def _could_be_regular(sample: Sample) -> bool:
    first = sample.column(0)
    return (
        len(set(first)) == len(first)
        and all(map(are_labels, sample.rows))
        and sample.starts_distinct()
        and _is_symmetric(sample.rows)
    )


def _holds_lists(sample: Sample) -> bool:
    """Whether the cells of the second column are lists of the labels in the first."""
    if max(map(len, sample.rows)) != 2:
        return False
    lists = [re.split(r"[\s,;|]+", cell.strip("[]")) for cell in sample.column(1) if cell]
    labels = set(sample.column(0))
    items = [item.strip("'\"") in labels for cells in lists if len(cells) > 1 for item in cells]
    return len(labels) == len(sample.rows) and 2 * sum(items) > len(items) > 0


def _is_symmetric(rows: list[Cells]) -> bool:
    lists = {row[0]: set(row[1:]) for row in rows}
    return all(row[0] in lists.get(v, ()) for row in rows for v in row[1:]) and all(
        len(lists[row[0]]) == len(row) - 1 for row in rows
    )
