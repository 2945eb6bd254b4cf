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
    elif array.ndim == 2 and array.shape[0] == array.shape[1]:
        raise ValueError(tables.DENSE_MATRIX)
    else:
        raise ValueError(
            f"an array of edges has shape (m, 2), not {array.shape}; "
            "pass array[:, :2] to drop columns, or array.T if the edges are its columns"
        )


def add_array_like(draft: Draft, data: Any) -> None:
    """The items of a tensor may hash by identity, so they must not be taken for labels."""
    import numpy

    array = numpy.asarray(data)
    if array.ndim == 2 and array.shape[1] == 3 and len(array) != 2:
        rows.add(draft, array.tolist())
    else:
        add_array(draft, array)
