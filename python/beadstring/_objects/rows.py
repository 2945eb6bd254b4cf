"""Iterables of edges. Rows with names are a table, and plain triples may be one by mistake."""

import sys
from collections.abc import Iterable, Iterator, Sized
from itertools import chain, islice
from numbers import Number
from typing import Any

from beadstring._base.checks import check_length, is_a
from beadstring._base.draft import Draft, in_fixed_order
from beadstring._base.errors import warn
from beadstring._objects import tables
from beadstring._tables.columns import count_rows
from beadstring._tables.rule import decide
from beadstring._tables.sample import Cells, Sample, as_text
from beadstring._tables.shapes import looks_square


def add(draft: Draft, data: Iterable[Any]) -> None:
    check_length(data, "edges")
    if not (draft.weight and isinstance(data, Sized) and len(data) == 3) and _is_nested_matrix(
        data
    ):
        raise ValueError(tables.DENSE_MATRIX)
    edges = iter(in_fixed_order(data))
    taken = list(islice(edges, 1))
    if taken and isinstance(taken[0], tuple | list) and len(taken[0]) > 2:
        if names := getattr(taken[0], "_fields", None):
            taken += edges
            if all(isinstance(row, tuple) and len(row) == len(names) for row in taken):
                columns = dict(zip(names, zip(*taken, strict=True), strict=True))
                return tables.add(draft, tables.of_lists(columns))
        elif not draft.weight and (type(taken[0]) is list or isinstance(taken[0][2], int | str)):
            _check_triples(taken, edges)
    draft.add_triples(chain(taken, edges))


def _check_triples(taken: list[Any], more: Iterator[Any]) -> None:
    """A triple is `(u, v, anything)`, so only plain evidence against that is told."""
    first = taken[0]
    if not (isinstance(first[1], str) or (type(first[0]) is int and first[0] == 0)):
        return

    def as_cells() -> Iterator[Cells]:
        yield list(map(as_text, first))
        for row in more:
            # A generator may hand out one list again and again.
            taken.append(row[:] if type(row) is list else row)
            yield list(map(as_text, row[:3])) if isinstance(row, tuple | list) else []

    taken[0] = first[:]
    sample = Sample(as_cells())
    reading = decide(None, sample, only_edges=True)
    if reading.ends == (0, 2) and len(sample.rows) > 2:
        warn("the triples look like (u, relation, v), but are read as (u, v, data); pass (u, v)")
    elif (
        (1, 2) in (reading.ends, reading.rival)
        and first[0] == 0
        and count_rows(sample.column(0))
        and len(taken) > 4
    ):
        warn(
            "the triples look like (row number, u, v), but are read as (u, v, data); "
            "pass (u, v), or itertuples(index=False)"
        )


def _is_nested_matrix(rows: object) -> bool:
    """Whether `rows` is a square of numbers that does not read well as edges.

    Two rows of two give the same edges either way. Three tuples of three are weighted edges.
    """
    if not isinstance(rows, list | tuple) or len(rows) < 3:
        return False
    kinds = (list, getattr(sys.modules.get("numpy"), "ndarray", list), tuple)
    for row in rows:
        if not isinstance(row, kinds[:2] if len(rows) == 3 else kinds) or len(row) != len(rows):
            return False
        if hasattr(row, "_fields"):
            return False
        if not all(isinstance(cell, Number) or is_a(cell, "numpy", "bool_") for cell in row):
            return False
    return len(rows) > 3 or looks_square(rows)
