"""The networkx backend. All of networkx's own habits are kept here.

The functions are generators where networkx's are, and then read the graph and raise their errors at
the first `next`. No copy outlives a call: networkx does not notice every change to a graph, and
would pickle the copy with it.
"""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import networkx as nx

from beadstring._graph import Graph
from beadstring._networkx.nearby import Copy, head_start, without
from beadstring._networkx.routes import shortest_paths, weigher

# networkx takes any name here that it has too for the backend's own function.
from beadstring._queries import cycle_basis as _minimum_basis
from beadstring._queries import cycles, paths


class Handle:
    """Stands for a networkx graph from its conversion until the call that it was converted for."""

    __networkx_backend__ = "beadstring"

    def __init__(self, graph: Any) -> None:
        self.graph = graph


def convert_from_nx(graph: Any, *args: object, **kwargs: object) -> Handle:
    return Handle(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """No function here returns a graph."""
    return result.graph if isinstance(result, Handle) else result


def _taken(handle: Any) -> Any:
    """The graph, with the handle that networkx has just cached in it taken out again."""
    graph = handle.graph if isinstance(handle, Handle) else handle
    cache = getattr(graph, "__networkx_cache__", None) or {}
    if cache.get("backends", {}).pop("beadstring", None) is not None and not cache["backends"]:
        del cache["backends"]
    return graph


def simple_cycles(G: Any, length_bound: float | None = None) -> Iterator[list[Any]]:
    return _simple_cycles(_taken(G), length_bound)


def all_simple_paths(
    G: Any, source: Any, target: Any, cutoff: float | None = None
) -> Iterator[list[Any]]:
    return _paths(_taken(G), source, target, cutoff, as_edges=False)


def all_simple_edge_paths(
    G: Any, source: Any, target: Any, cutoff: float | None = None
) -> Iterator[list[Any]]:
    return _paths(_taken(G), source, target, cutoff, as_edges=True)


def shortest_simple_paths(
    G: Any, source: Any, target: Any, weight: Any = None
) -> Iterator[list[Any]]:
    return shortest_paths(_taken(G), source, target, weight)


def chordless_cycles(G: Any, length_bound: float | None = None) -> Iterator[list[Any]]:
    return _chordless_cycles(_taken(G), length_bound)


def minimum_cycle_basis(G: Any, weight: Any = None) -> list[list[Any]]:
    G = _taken(G)
    if G.is_directed() or G.is_multigraph():
        kind = "directed" if G.is_directed() else "multigraph"
        raise nx.NetworkXNotImplemented(f"not implemented for {kind} type")
    # Here networkx calls no function, and takes None for a weight and not for a hidden edge.
    if weight is None or (
        isinstance(weight, str) and all(w is not None for *_, w in G.edges(data=weight, default=1))
    ):
        with suppress(TypeError, ValueError):
            graph = Copy.weighted(G, None if weight is None else weigher(weight), one_way=False)
            return [[v] for v in nx.nodes_with_selfloops(G)] + _minimum_basis(graph)
    # Whatever networkx makes of those, and of weights that are negative, infinite or no numbers.
    return list(nx.minimum_cycle_basis(G, weight, backend="networkx"))


def _chordless_cycles(G: Any, length_bound: float | None) -> Iterator[list[Any]]:
    if length_bound is not None and length_bound < 0:
        raise ValueError("length bound must be non-negative")
    yield from cycles(Copy.with_every_edge(G), kind="chordless", max_length=_whole(length_bound))


def _simple_cycles(G: Any, length_bound: float | None) -> Iterator[list[Any]]:
    if length_bound is not None and length_bound < 0:
        raise ValueError("length bound must be non-negative")
    bound = _whole(length_bound)
    if bound == 0:
        return
    yield from ([v] for v, neighbors in G._adj.items() if v in neighbors)
    if bound == 1:
        return
    # networkx tells cycles apart by their nodes, so a bundle of parallel edges is one cycle.
    if G.is_multigraph() and not G.is_directed():
        yield from ([u, v] for (u, v), count in Counter(G.edges()).items() if count > 1 and u != v)
    yield from cycles(Copy.of_whole(G).graph(), max_length=bound)


def _paths(
    G: Any, source: Any, target: Any, cutoff: float | None, *, as_edges: bool
) -> Iterator[list[Any]]:
    if source not in G:
        raise nx.NodeNotFound(f"source node {source} not in graph")
    try:
        targets = {target} if target in G else set(target)
    except TypeError as error:
        raise nx.NodeNotFound(f"target node {target} not in graph") from error
    if not targets or (cutoff is not None and not cutoff >= 0):
        return
    bound, copy = _whole(cutoff), Copy(G, keeps_parallel=True)
    given = yield from head_start(copy, source, targets, bound, as_edges=as_edges)
    if given is None:
        return
    graph = copy.graph()
    options: dict[str, Any] = {
        "targets": [t for t in targets if t in copy.index],
        "max_length": bound,
    }
    results = (
        _edge_paths(graph, copy.keys, source, options)
        if as_edges
        else paths(graph, source, **options)
    )
    yield from without(results, given)
    yield from results


def _edge_paths(
    graph: Graph, keys: list[Any], source: Any, options: dict[str, Any]
) -> Iterator[list[Any]]:
    by_node = paths(graph, source, **options)
    if not keys:
        return map(list, map(pairwise, by_node))
    return (
        list(zip(nodes, nodes[1:], map(keys.__getitem__, edges), strict=False))
        for nodes, edges in zip(
            by_node, paths(graph, source, output="edges", **options), strict=True
        )
    )


def _whole(bound: float | None) -> int | None:
    """networkx takes one more edge while the length is below the bound, so it rounds up."""
    return None if bound is None or bound == math.inf else math.ceil(bound)
