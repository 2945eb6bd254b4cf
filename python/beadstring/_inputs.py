"""Feeds each kind of graph object to a builder.

No library is imported here: if the user holds one of its objects, it is loaded already.
"""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Set, Sized
from numbers import Number
from typing import Any

from beadstring._core import MAX_SIZE, Builder

DIRECTED = "the graph is directed, and beadstring takes undirected ones"
DENSE_MATRIX = (
    "this looks like a dense adjacency matrix; pass scipy.sparse.coo_array(matrix), "
    "or give the edges as (u, v) tuples"
)


def check_flag(name: str, value: object) -> None:
    if not (value is None or isinstance(value, bool) or _is_a(value, "numpy", "bool_")):
        raise TypeError(f"{name} must be True, False or None, not {value!r}")


def check_size(count: int, what: str) -> None:
    if count > MAX_SIZE:
        raise ValueError(f"{count} {what} are more than the size limit of {MAX_SIZE}")


def check_collection(name: str, value: object) -> None:
    if not _is_collection(value):
        raise _no_collection(name, value)


def _is_collection(value: object) -> bool:
    return not isinstance(value, str | bytes) and _is_iterable(value)


def _no_collection(name: str, value: object) -> TypeError:
    return TypeError(f"{name} must be a collection of labels, such as a list, not {value!r}")


def add_nodes(builder: Builder, nodes: Iterable[Any]) -> None:
    check_collection("nodes", nodes)
    _check_length(nodes, "nodes")
    builder.add_nodes(_in_fixed_order(nodes))


def add_data(builder: Builder, data: Any) -> bool:
    """Add the nodes and edges of `data`, and return whether it is a multigraph object."""
    if isinstance(data, str | bytes | os.PathLike):
        raise TypeError(f"{data!r} is not a graph; to open a file, use beadstring.read_graph")
    for module, name, add in _LIBRARIES:
        if _is_a(data, module, name):
            return add(builder, data)
    # The edge views of networkx are mappings and sets at once.
    if isinstance(data, Mapping) and not isinstance(data, Set):
        _add_mapping(builder, data)
    elif _is_iterable(data):
        _check_length(data, "edges")
        if _is_nested_matrix(data):
            raise ValueError(DENSE_MATRIX)
        builder.add_edges(_in_fixed_order(data))
    else:
        raise TypeError(f"cannot make a graph from {type(data).__name__}; give a list of edges")
    return False


def _is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")


def _check_length(items: object, what: str) -> None:
    if isinstance(items, Sized):
        try:
            check_size(len(items), what)
        except OverflowError:
            raise ValueError(f"there are more {what} than the size limit of {MAX_SIZE}") from None


def _in_fixed_order(items: Iterable[Any]) -> Iterable[Any]:
    """The order of a set depends on the hash seed, and that of results must not."""
    return sorted(items, key=_sort_key) if isinstance(items, set | frozenset) else items


def _sort_key(item: object) -> tuple[int, Any]:
    if isinstance(item, int | float):
        return 0, item
    if isinstance(item, tuple):
        return 1, [_sort_key(part) for part in item]
    if isinstance(item, frozenset):
        return 2, sorted(map(_sort_key, item))
    return 3, repr(item)


def _is_nested_matrix(rows: object) -> bool:
    """Whether `rows` is a square of numbers that does not read well as edges.

    Two rows of two give the same edges either way. Three rows of three could be weighted
    edges: they are a matrix if they are lists that hold only 0 and 1, or have a zero diagonal
    and are symmetric or one triangle.
    """
    if not isinstance(rows, list | tuple) or len(rows) < 3:
        return False
    kinds = (list, getattr(sys.modules.get("numpy"), "ndarray", list), tuple)
    for row in rows:
        if not isinstance(row, kinds[:2] if len(rows) == 3 else kinds) or len(row) != len(rows):
            return False
        if not all(isinstance(cell, Number) or _is_a(cell, "numpy", "bool_") for cell in row):
            return False
    if len(rows) > 3 or all(cell in (0, 1) for row in rows for cell in row):
        return True
    (a, b, c), (d, e, f), (g, h, i) = rows
    upper, lower = (b, c, f), (d, g, h)
    return not any((a, e, i)) and (upper == lower or not any(upper) or not any(lower))


def _add_mapping(builder: Builder, adjacency: Mapping[Any, Any]) -> None:
    _check_length(adjacency, "nodes")
    lists = {}
    for node, neighbors in adjacency.items():
        if not _is_collection(neighbors):
            raise _no_collection(f"the neighbors of {node!r}", neighbors)
        lists[node] = list(_in_fixed_order(neighbors))
    builder.add_nodes(label for node, neighbors in lists.items() for label in (node, *neighbors))
    builder.add_edges(_edges_named_once(lists))


def _edges_named_once(lists: dict[Any, list[Any]]) -> Iterator[tuple[Any, Any]]:
    unmatched: Counter[tuple[Any, Any]] = Counter()
    for u, neighbors in lists.items():
        for v in neighbors:
            if u != v and unmatched[v, u]:
                unmatched[v, u] -= 1
            else:
                unmatched[u, v] += 1
                yield u, v


def _directed(remedy: str) -> TypeError:
    return TypeError(f"{DIRECTED}; use {remedy}")


def _add_networkx(builder: Builder, graph: Any) -> bool:
    if graph.is_directed():
        raise _directed("graph.to_undirected()")
    builder.add_nodes(graph)
    builder.add_edges(graph.edges())
    return bool(graph.is_multigraph())


def _add_igraph(builder: Builder, graph: Any) -> bool:
    if graph.is_directed():
        raise _directed("graph.as_undirected()")
    add_nodes(builder, range(graph.vcount()))
    builder.add_edges(graph.get_edgelist())
    return True


def _add_rustworkx(builder: Builder, graph: Any) -> bool:
    if _is_a(graph, "rustworkx", "PyDiGraph"):
        raise _directed("graph.to_undirected()")
    builder.add_nodes(graph.node_indices())
    builder.add_edges(graph.edge_list())
    return True


def _add_array(builder: Builder, array: Any) -> bool:
    if array.ndim == 1 and (array.size == 0 or array.dtype == object):
        builder.add_edges(array)
    elif array.ndim == 2 and array.shape[1] == 2:
        check_size(len(array), "edges")
        _add_columns(builder, array)
    elif array.ndim == 2 and array.shape[0] == array.shape[1]:
        raise ValueError(DENSE_MATRIX)
    else:
        raise ValueError(
            f"an array of edges has shape (m, 2), not {array.shape}; "
            "pass array[:, :2] to drop columns, or array.T if the edges are its columns"
        )
    return False


def _add_columns(builder: Builder, array: Any) -> None:
    numpy = sys.modules["numpy"]
    fits = array.dtype.kind == "i" or (array.dtype.kind == "u" and not (array >> 63).any())
    if fits and not _is_a(array, "numpy.ma", "MaskedArray"):
        builder.add_integer_edges(numpy.require(array, numpy.int64, ["ALIGNED", "ENSUREARRAY"]))
    else:
        builder.add_edges(array.tolist())


def _add_sparse(builder: Builder, matrix: Any) -> bool:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix is square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], "nodes")
    # A copy, because comparing sums the duplicate entries in place.
    pattern = matrix.tocsr(copy=True) != 0
    rows, columns = pattern.nonzero()
    if (rows < columns).any() and (rows > columns).any():
        if (pattern != pattern.T).nnz:
            raise ValueError(
                "the matrix is neither symmetric nor one triangle, so it is a directed graph; "
                "use abs(matrix) + abs(matrix.T)"
            )
        rows, columns = rows[rows <= columns], columns[rows <= columns]
    builder.add_nodes(range(matrix.shape[0]))
    _add_columns(builder, sys.modules["numpy"].column_stack((rows, columns)))
    return False


def _add_frame(builder: Builder, frame: Any) -> bool:
    names = list(frame.columns)
    if len(names) < 2:
        raise ValueError(f"a DataFrame of edges needs two columns, but has only {names}")
    if len(names) > 2 and names == list(frame.index) and _is_nested_matrix(frame.values.tolist()):
        raise ValueError(DENSE_MATRIX)
    check_size(len(frame), "edges")
    is_named = "source" in names and "target" in names
    positions = (names.index("source"), names.index("target")) if is_named else (0, 1)
    first, second = (frame.iloc[:, position] for position in positions)
    if (
        first.dtype == second.dtype
        and _is_a(first.dtype, "numpy", "dtype")
        and first.dtype.kind in "iu"
    ):
        _add_columns(builder, sys.modules["numpy"].column_stack((first, second)))
    else:
        builder.add_edges(zip(first.tolist(), second.tolist(), strict=True))
    return False


_LIBRARIES: list[tuple[str, str, Callable[[Builder, Any], bool]]] = [
    ("networkx", "Graph", _add_networkx),
    ("igraph", "Graph", _add_igraph),
    ("rustworkx", "PyGraph", _add_rustworkx),
    ("rustworkx", "PyDiGraph", _add_rustworkx),
    ("numpy", "ndarray", _add_array),
    ("scipy.sparse", "sparray", _add_sparse),
    ("scipy.sparse", "spmatrix", _add_sparse),
    ("pandas", "DataFrame", _add_frame),
]
