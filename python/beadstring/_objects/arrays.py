"""NumPy arrays, and what can be turned into one."""

from typing import Any

from beadstring._base.checks import check_size
from beadstring._base.draft import Draft
from beadstring._objects import rows, tables


def add_array(draft: Draft, array: Any) -> None:
    if array.ndim == 1 and array.dtype.names:
        tables.add(
            draft, tables.of_lists({name: array[name].tolist() for name in array.dtype.names})
        )
    elif array.ndim == 1 and (array.size == 0 or array.dtype == object):
        rows.add(draft, array)
    elif array.ndim == 2 and array.shape[1] == 2:
        check_size(len(array), "edges")
        draft.add_array(array)
        draft.weights = [None] * len(array) if draft.weight else []
    elif array.ndim == 2 and array.shape[1] == 3 and draft.weight in (True, "weight"):
        ends = array[:, :2]
        # An array has one type, so float weights make floats of the ends.
        is_whole = ends.dtype.kind == "f" and (abs(ends) < 2**53).all() and (ends % 1 == 0).all()
        draft.add_array(ends.astype("int64") if is_whole else ends)
        draft.weights = array[:, 2].tolist()
    elif array.ndim == 2 and array.shape[0] == array.shape[1]:
        raise ValueError(tables.DENSE_MATRIX)
    else:
        raise ValueError(
            f"an array of edges has shape (m, 2), not {array.shape}; "
            "pass array[:, :2] to drop columns, weight=True if the third holds weights, "
            "or array.T if the edges are its columns"
        )


def add_array_like(draft: Draft, data: Any) -> None:
    """The items of a tensor may hash by identity, so they must not be taken for labels."""
    import numpy

    array = numpy.asarray(data)
    if array.ndim == 2 and array.shape[1] == 3 and len(array) != 2 and not draft.weight:
        rows.add(draft, array.tolist())
    else:
        add_array(draft, array)
