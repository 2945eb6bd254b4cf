"""NumPy arrays, and what can be turned into one."""

from typing import Any

from beadstring._base.checks import check_size
from beadstring._base.draft import Draft
from beadstring._base.errors import warn
from beadstring._base.narrow import rounding_of
from beadstring._objects import matrices, rows, tables
from beadstring._tables.shapes import looks_square


def add_array(draft: Draft, array: Any) -> None:
    if array.ndim == 1 and array.dtype.names:
        names = array.dtype.names
        table = tables.of_lists({name: _values(array[name]) for name in names})
        tables.add(draft, table._replace(series=lambda position: array[names[position]]))
    elif array.ndim == 1 and (array.size == 0 or array.dtype == object):
        rows.add(draft, array)
    elif array.ndim == 2 and array.shape[1] == 2:
        _add_pairs(draft, array)
    elif array.ndim == 2 and array.shape[1] == 3 and _wants_third_column(draft):
        if _is_matrix_of_three(array):
            warn(
                "the array is read as three weighted edges, but looks like an adjacency matrix; "
                "pass scipy.sparse.coo_array(matrix), or write the edges as tuples"
            )
        ends = array[:, :2]
        # An array has one type, so float weights make floats of the ends.
        is_whole = ends.dtype.kind == "f" and (abs(ends) < 2**53).all() and (ends % 1 == 0).all()
        draft.add_array(ends.astype("int64") if is_whole else ends)
        if draft.weight:
            draft.take_weights(array[:, 2].tolist(), array)
        else:
            third = array[:, 2]
            draft.attributes.note_edges(list(third) if rounding_of(third) else third.tolist())
    elif array.ndim == 2 and len(array) == 2 and _is_no_two_edges(draft, array.shape[1]):
        draft.is_edge_index = True
        _add_pairs(draft, array.T)
    elif _is_matrix_of_three(array) or (array.ndim == 2 and len(array) == array.shape[1] != 3):
        matrices.add_dense(draft, array)
    else:
        remedies = ["array[:, :2] if its rows are edges"]
        if array.ndim == 2:
            remedies += ["weight=True if the third column holds weights"] * (array.shape[1] == 3)
            remedies += ["array.T if its columns are edges"] * (len(array) == 2)
            remedies += ["array[:2].T if its columns are edges"] * (len(array) == 3)
            remedies += ["scipy.sparse.coo_array(array) for a matrix"] * (array.shape == (3, 3))
        raise ValueError(
            f"an array of edges has shape (m, 2), not {array.shape}"
            + (f"; pass {', or '.join(remedies)}" if array.ndim == 2 else "")
        )


def _wants_third_column(draft: Draft) -> bool:
    asked = [attribute for attribute in draft.attributes.of_each_edge() if attribute.asked]
    if any(attribute.asked for attribute in draft.attributes.named):
        return len(asked) == 1
    return draft.wanted in (True, "weight", "time", "type")


def _values(column: Any) -> Any:
    """`tolist` would make plain numbers of timestamps that have nanoseconds."""
    return list(column) if column.dtype.str.endswith("M8[ns]") else column.tolist()


def _add_pairs(draft: Draft, pairs: Any) -> None:
    check_size(len(pairs), "edges")
    draft.add_array(pairs)
    draft.weights = [None] * len(pairs) if draft.weight else []


def _is_no_two_edges(draft: Draft, width: int) -> bool:
    """Two rows of three may be weighted edges, unless there are three weights to go with them."""
    return width != 3 or draft.given_count == 3


def _is_matrix_of_three(array: Any) -> bool:
    return array.shape == (3, 3) and array.dtype.kind in "biuf" and looks_square(array.tolist())


def add_array_like(draft: Draft, data: Any) -> None:
    """The items of a tensor may hash by identity, so they must not be taken for labels."""
    import numpy

    array = numpy.asarray(data)
    is_triples = array.ndim == 2 and array.shape[1] == 3 and len(array) != 2
    if is_triples and not draft.wanted and not _is_matrix_of_three(array):
        rows.add(draft, array.tolist())
    else:
        add_array(draft, array)
