"""The results of a listing as a sparse matrix."""

from typing import Any

from beadstring._base.errors import import_extra
from beadstring._core import Listing


def matrix(listing: Listing, columns: str, signed: bool) -> Any:
    if columns not in ("edges", "nodes"):
        raise ValueError(f'columns must be "edges" or "nodes", not {columns!r}')
    if signed and columns == "nodes":
        raise ValueError('only edges have a sign, so signed=True needs columns="edges"')
    sparse = import_extra("scipy.sparse", "formats", "a matrix")
    import numpy as np

    graph, by_edges = listing._recipe.graph, columns == "edges"
    if by_edges:
        graph._tell_of_merging()
    else:
        graph._tell_of_numbering()
    data, indices, offsets = listing._matrix_arrays(by_edges, signed)
    shape = len(offsets) - 1, graph._topology.edge_count if by_edges else len(graph.nodes)
    # SciPy gives both arrays of indices one type, and would copy the larger for that.
    rows = offsets.astype(np.int32) if len(indices) < 2**31 else offsets
    return sparse.csr_array(
        (data if signed else np.ones(len(indices), np.int32), indices, rows), shape
    )
