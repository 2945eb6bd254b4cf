"""Iterables of edges. Rows with names are a table, and plain triples may be one by mistake."""

import sys
from collections.abc import Iterator
from itertools import chain, islice
from numbers import Number
from typing import Any

from beadstring._base.checks import check_length, is_a
from beadstring._base.draft import Draft, in_fixed_order
from beadstring._base.errors import warn
from beadstring._base.series import as_series, values_of
from beadstring._objects import matrices, tables
from beadstring._tables.columns import Column, are_words, count_rows
from beadstring._tables.rule import decide
from beadstring._tables.sample import Cells, Sample, as_text
from beadstring._tables.shapes import looks_square


def add(draft: Draft, data: Any) -> None:
    check_length(data, "edges")
    if _is_nested_matrix(data):
        if len(data) > 3 and not any(
            attribute.asked for attribute in draft.attributes.of_each_edge()
        ):
            return matrices.add_dense(draft, data)
        if not draft.wanted:
            raise ValueError(
                "three lists of three could be weighted edges or an adjacency matrix; write the "
                "edges as tuples, or pass numpy.array(matrix)"
            )
    if _is_two_columns(draft, data):
        return _add_columns(draft, data)
    edges = iter(in_fixed_order(data))
    taken = list(islice(edges, 1))
    if taken and isinstance(taken[0], tuple | list) and len(taken[0]) > 2:
        if names := getattr(taken[0], "_fields", None):
            taken += edges
            if all(isinstance(row, tuple) and len(row) == len(names) for row in taken):
                columns = dict(zip(names, zip(*taken, strict=True), strict=True))
                return tables.add(draft, tables.of_lists(columns))
        elif not draft.wanted and (type(taken[0]) is list or isinstance(taken[0][2], int | str)):
            _check_triples(taken, edges)
    draft.add_triples(chain(taken, edges))


def _is_two_columns(draft: Draft, data: Any) -> bool:
    """Whether this is all first ends and all second ends, as `edge_index` is, and no two edges."""
    if not isinstance(data, list | tuple) or len(data) != 2:
        return False
    are_arrays = all(len(getattr(side, "shape", ())) == 1 for side in data)
    if not (are_arrays or all(isinstance(side, list | tuple | range) for side in data)):
        return False
    count = len(data[0])
    if count != len(data[1]) or hasattr(data[0], "_fields"):
        return False
    if count not in (2, 3):
        # Rows of four, such as those of a multigraph with their data, have a dict or a float.
        if draft.attributes.wants_edges and count <= 5 and not are_arrays:
            return False
        return are_arrays or all(_are_of_one_kind(side) for side in data)
    if draft.given_count is not None:
        return draft.given_count == count > 2
    # Read either way, a square that is its own transpose gives the same edges.
    is_same = count == 2 and next(islice(data[0], 1, None)) == next(iter(data[1]))
    could_be_columns = are_arrays or (type(data) is tuple and type(data[0]) is list and count == 3)
    if could_be_columns and not is_same and not (draft.wanted and count == 3):
        warn(
            f"two sequences of {count} are read as two edges, but could be the sources and the "
            f"targets of {count}; pass zip(sources, targets), or write the two edges as tuples"
        )
    return False


def _are_of_one_kind(labels: Any) -> bool:
    kinds = set(map(type, labels))
    return not any(issubclass(kind, dict | float) for kind in kinds) or len(kinds) == 1


def _add_columns(draft: Draft, sides: Any) -> None:
    if draft.weight:
        raise ValueError("sources and targets have no weights; pass the numbers as weight=")
    draft.is_edge_index = True
    numpy = sys.modules.get("numpy")
    if numpy and all(
        type(side) is numpy.ndarray and side.dtype == sides[0].dtype for side in sides
    ):
        return draft.add_array(numpy.column_stack(sides))
    draft.add_edges(zip(*map(_plain_values, sides), strict=True))


def _plain_values(side: Any) -> Any:
    """The items of a tensor may hash by identity, so they must not be taken for labels."""
    if (series := as_series(side)) is not None:
        return values_of(series)
    for method in ("tolist", "to_list"):
        if hasattr(side, method):
            return getattr(side, method)()
    return side.__array__().tolist() if hasattr(side, "__array__") else side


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
    likeliest = reading.outscored_by or reading.ends
    is_relation = are_words(sample.column(1)) or Column(sample.column(1)).is_handful()
    if likeliest == (0, 2) and is_relation and len(sample.rows) > 2:
        warn("the triples look like (u, relation, v), but are read as (u, v, data); pass (u, v)")
    elif likeliest == (1, 2) and first[0] == 0 and count_rows(sample.column(0)) and len(taken) > 4:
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
