"""Checks the factors of a sum of products against a graph."""

from collections.abc import Callable, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beadstring._base.checks import is_a, is_collection, is_missing, plain_number
from beadstring._base.series import as_list
from beadstring._base.times import NUMBERS
from beadstring._base.weights import unpack
from beadstring._core import Multipliers
from beadstring._graph import Graph
from beadstring._queries.where import check_count_of_values

# Names the edge or the node at a position.
Owner = Callable[[int], str]


def of_edges(graph: Graph, edges: Any) -> Multipliers | None:
    if edges is None:
        return None
    if isinstance(edges, str):
        number = graph._number_of(edges)
        kept = graph._kept(f"factors {number}", lambda: (_of_column(graph, edges, number),))
        multipliers: Multipliers = kept[0]
        return multipliers
    if not _is_sequence(edges):
        raise TypeError(
            "edges must be the name of some values of the graph, or a sequence parallel to "
            f"graph.edges, not {edges!r:.80}"
        )
    values = _as_array("edges", edges)
    check_count_of_values(graph, "edges", len(values))
    return Multipliers(_as_floats(values, lambda place: f"the edge {graph.edges[place]!r}"))


def of_nodes(graph: Graph, nodes: Any) -> Multipliers | None:
    if nodes is None:
        return None
    labels = graph._nodes
    if isinstance(nodes, Mapping) or _has_own_index(nodes):
        items = list(nodes.items())
        positions = [graph._position("in nodes, the key", label) for label, _ in items]
        if len(set(positions)) < len(positions):
            raise ValueError("the index of nodes has a label twice; give each node one factor")
        given = np.fromiter((value for _, value in items), object, len(items))
        factors = np.ones(len(labels))
        factors[positions] = _as_floats(given, lambda place: f"the node {items[place][0]!r}")
        return Multipliers(factors)
    if not _is_sequence(nodes):
        raise TypeError(
            "nodes must be a sequence parallel to graph.nodes, or a mapping from labels, "
            f"not {nodes!r:.80}"
        )
    values = _as_array("nodes", nodes)
    if len(values) != len(labels):
        raise ValueError(
            f"nodes has {len(values):,} values for {len(labels):,} nodes; give one for each of "
            "graph.nodes, or a mapping from labels"
        )
    factors = _as_floats(values, lambda place: f"the node {labels[place]!r}")
    graph._tell_of_numbering()
    return Multipliers(factors)


def _of_column(graph: Graph, name: str, number: int) -> Multipliers:
    packed, kind, tick = graph._column(number).numbers
    if kind not in NUMBERS:
        raise TypeError(f"the values named {name!r} are dates, which cannot be multiplied")
    values = np.asarray(unpack(packed), np.float64)
    return Multipliers(values / tick if kind == "decimal" else values)


def _is_sequence(values: object) -> bool:
    is_scalar = getattr(values, "shape", None) == ()
    return is_collection(values) and not is_scalar and not isinstance(values, Mapping | Set)


def _has_own_index(values: Any) -> bool:
    """Whether it is a Series of pandas that is meant as a mapping."""
    if not is_a(values, "pandas", "Series"):
        return False
    index = values.index
    return not is_a(index, "pandas", "RangeIndex") or (index.start, index.step) != (0, 1)


def _as_array(name: str, values: Any) -> NDArray[Any]:
    """The values as they are. They are objects, unless they are plainly numbers."""
    if len(shape := getattr(values, "shape", (0,))) != 1:
        raise ValueError(f"{name} must have one dimension, not the shape {tuple(shape)}")
    if hasattr(values, "__array__") and not is_a(values, "numpy.ma", "MaskedArray"):
        array = np.asarray(values)
        if array.dtype.kind in "biuf":
            return array
        if array.dtype.kind in "mM":
            raise TypeError(f"the values of {name} are times, which cannot be multiplied")
    items = as_list(values)
    return np.fromiter(items, object, len(items))


def _as_floats(values: NDArray[Any], owner: Owner) -> NDArray[np.float64]:
    if values.dtype == object and set(map(type, values)) - {float}:
        values = np.array([_as_float(value, owner, place) for place, value in enumerate(values)])
    with np.errstate(over="ignore"):
        floats = np.require(values, np.float64, ["C", "A", "E"])
    if not (is_finite := np.isfinite(floats)).all():
        place = int(is_finite.argmin())
        raise ValueError(f"the factor of {owner(place)} must be finite, not {floats[place]}")
    return floats


def _as_float(value: Any, owner: Owner, place: int) -> float:
    number = value if type(value) in (int, float) else plain_number(value)
    if not isinstance(number, int | float | Real | Decimal | np.bool_):
        error = ValueError if is_missing(value) else TypeError
        raise error(f"the factor of {owner(place)} must be a real number, not {value!r:.80}")
    try:
        return float(number)
    except OverflowError:
        raise OverflowError(f"the factor of {owner(place)} is too large for a float") from None
