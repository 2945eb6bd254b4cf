"""Puts each kind of graph object into a draft."""

import os
from collections.abc import Mapping, Set
from typing import Any

from beadstring._base.checks import is_a, is_iterable
from beadstring._base.draft import Draft
from beadstring._objects import arrays, frames, libraries, mappings, matrices, rows


def add_data(draft: Draft, data: Any) -> None:
    if type(data) is list or type(data) is tuple:
        return rows.add(draft, data)
    if isinstance(data, str | bytes | os.PathLike):
        raise TypeError(f"{data!r} is not a graph; to open a file, use beadstring.read_graph")
    for module, name, add in _KINDS:
        if is_a(data, module, name):
            return add(draft, data)
    # The edge views of networkx are mappings and sets at once.
    if isinstance(data, Mapping) and not isinstance(data, Set):
        mappings.add(draft, data)
    elif (frame := frames.as_frame(data)) is not None:
        frames.add(draft, frame)
    elif hasattr(data, "__array__"):
        arrays.add_array_like(draft, data)
    elif is_iterable(data):
        rows.add(draft, data)
    else:
        raise TypeError(f"cannot make a graph from {type(data).__name__}; give a list of edges")


_KINDS = [
    ("networkx", "Graph", libraries.add_networkx),
    ("rdkit.Chem", "Mol", libraries.add_molecule),
    ("igraph", "Graph", libraries.add_igraph),
    ("rustworkx", "PyGraph", libraries.add_rustworkx),
    ("rustworkx", "PyDiGraph", libraries.add_rustworkx),
    ("numpy", "ndarray", arrays.add_array),
    ("scipy.sparse", "sparray", matrices.add_sparse),
    ("scipy.sparse", "spmatrix", matrices.add_sparse),
    ("pandas", "DataFrame", frames.add_pandas),
    ("pandas", "Series", mappings.add_series),
    ("networkx.classes.reportviews", "OutMultiEdgeView", libraries.add_multi_edge_view),
    ("networkx.classes.reportviews", "OutMultiEdgeDataView", libraries.add_multi_edge_view),
    ("networkx.classes.reportviews", "OutEdgeView", libraries.add_edge_view),
    ("networkx.classes.reportviews", "OutEdgeDataView", libraries.add_edge_view),
]
