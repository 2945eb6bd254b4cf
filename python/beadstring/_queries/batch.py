"""The results of a listing in bulk."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Batch(NamedTuple):
    """Some results, in the layout of an Arrow list column.

    Result ``i`` is ``values[offsets[i]:offsets[i + 1]]``.

    Attributes
    ----------
    values : numpy.ndarray of int32
        Positions in ``graph.nodes``, or in ``graph.edges`` with ``output="edges"``.
    offsets : numpy.ndarray of int64
        One more than there are results, starting with 0.
    """

    values: NDArray[np.int32]
    offsets: NDArray[np.int64]
