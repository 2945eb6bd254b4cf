"""From the entries of an adjacency matrix to edges, for arrays, SciPy's matrices and files."""

import sys
from typing import Any, NamedTuple

from beadstring._base.checks import check_size
from beadstring._base.draft import EDGE, PAIR, Draft
from beadstring._base.errors import warn
from beadstring._tables.shapes import looks_square

ASYMMETRIC = "the matrix is neither symmetric nor one triangle"
UNEVEN = (
    "the matrix has other values above its diagonal than below, like a directed graph, "
    "but is read as undirected"
)


class Edges(NamedTuple):
    ends: Any
    values: Any
    link: int
    # Whether some edge has two values, of which the least was kept.
    is_uneven: bool = False


def check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix is square, not of shape {shape}")
    check_size(shape[0], "nodes")


def edges_of(rows: Any, columns: Any, values: Any, directed: bool | None) -> Edges | None:
    """From the entries that are not zero, in order of row and then column.

    None if only the argument `directed` could tell how to read them.
    """
    numpy, link, is_uneven = sys.modules["numpy"], PAIR, False
    if not directed and (rows < columns).any() and (rows > columns).any():
        mirror = numpy.argsort(columns, kind="stable")
        if (columns[mirror] == rows).all() and (rows[mirror] == columns).all():
            upper, link = rows <= columns, EDGE
            is_uneven = not numpy.allclose(values, values[mirror], rtol=1e-9, atol=0)
            values = numpy.minimum(values, values[mirror])
            rows, columns, values = rows[upper], columns[upper], values[upper]
        elif directed is None:
            return None
    return Edges(numpy.column_stack((rows, columns)), values, link, is_uneven)


def stored_entries(matrix: Any) -> tuple[Any, Any, Any, str | None]:
    """The rows, columns and values of a sparse matrix, and what is to be told of stored zeros."""
    # Formats that store whole blocks or diagonals are padded with zeros that nobody put there.
    is_padded = matrix.format in ("bsr", "dia")
    # A copy, because the duplicate entries are summed in place.
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix = matrix.tocoo()
    kept = matrix.data != 0
    # `setdiag(0)`, which is how loops are removed, stores zeros too.
    zeros = 0 if is_padded else int((~kept & (matrix.row != matrix.col)).sum())
    doubt = f"{zeros} stored zeros are read as no edge, though SciPy and networkx take them for one"
    return matrix.row[kept], matrix.col[kept], matrix.data[kept], doubt if zeros else None


def add_sparse(draft: Draft, matrix: Any) -> None:
    check_square(matrix.shape)
    rows, columns, values, doubt = stored_entries(matrix)
    if doubt:
        warn(f"{doubt}; give them another value, or call matrix.eliminate_zeros()")
    _add_entries(draft, matrix.shape[0], rows, columns, values)


def add_dense(draft: Draft, matrix: Any) -> None:
    import numpy

    matrix = numpy.asarray(numpy.ma.filled(matrix, 0))
    if matrix.dtype.kind == "O":
        matrix = numpy.array(matrix.tolist())
    if matrix.dtype.kind not in "biuf" or not numpy.isfinite(matrix).all():
        raise ValueError(
            "a square array is an adjacency matrix, which holds finite numbers and 0 for no edge; "
            "if its rows are edges, pass array[:, :2]"
        )
    # A few edges with as many attributes are a square too.
    if (
        3 < len(matrix) <= 8
        and (matrix[:, :2] % 1 == 0).all()
        and not looks_square(matrix.tolist())
    ):
        warn(
            "the square is read as an adjacency matrix; if its rows are edges, pass their first "
            "two items, and else scipy.sparse.coo_array(matrix)"
        )
    rows, columns = matrix.nonzero()
    values = matrix[rows, columns]
    _add_entries(draft, len(matrix), rows, columns, values + 0)


def _add_entries(draft: Draft, size: int, rows: Any, columns: Any, values: Any) -> None:
    found = edges_of(rows, columns, values, draft.directed)
    if found is None:
        raise ValueError(
            f"{ASYMMETRIC}, like a directed graph; pass directed=True or directed=False"
        )
    if found.is_uneven and draft.weight and draft.directed is None:
        warn(f"{UNEVEN}, with the lesser weight; pass directed=True or directed=False")
    draft.declare(range(size))
    draft.add_array(found.ends, found.link)
    if draft.weight:
        is_there = draft.weight_name == "weight"
        numbers = found.values.tolist() if is_there else [None] * len(found.ends)
        draft.take_weights(numbers, found.values)
