"""The networkx backend. All of networkx's own habits are kept here.

The three functions are generators, as networkx's are, so their errors come at the first `next`.
"""

import math
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import networkx as nx

from beadstring._graph import Graph
from beadstring._queries import cycles, paths

_TESTS_OF_ORDER = (
    "test_all_simple_paths_multigraph_with_cutoff",
    "test_all_simple_paths_source_in_targets",
)


class Snapshot:
    """A networkx graph as beadstring holds it. networkx caches this until the graph changes."""

    __networkx_backend__ = "beadstring"

    def __init__(self, source: Any) -> None:
        try:
            self.graph = Graph(source)
        except (TypeError, ValueError) as error:
            # networkx then serves the call itself.
            raise NotImplementedError(str(error)) from error
        # In the order of `graph.edges`.
        self.keys = (
            [key for _, _, key in source.edges(keys=True)] if source.is_multigraph() else None
        )


class Live:
    """A view. networkx does not clear its cache when the graph behind it changes."""

    __networkx_backend__ = "beadstring"

    def __init__(self, view: Any) -> None:
        self.view = view


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    graph = args[0] if args else kwargs["G"]
    if isinstance(graph, nx.Graph) and graph.is_directed():
        return "beadstring takes undirected graphs only"
    return True


def convert_from_nx(graph: Any, *args: object, **kwargs: object) -> Snapshot | Live:
    return Live(graph) if hasattr(graph, "_graph") else Snapshot(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """No function here returns a graph."""
    return result


def on_start_tests(items: list[Any]) -> None:
    """networkx calls this when its own tests are run on the backend."""
    for item in items:
        if item.name in _TESTS_OF_ORDER:
            reason = "compares results with a list in the order of networkx"
            item.add_marker(sys.modules["pytest"].mark.xfail(reason=reason, raises=AssertionError))


def simple_cycles(G: Any, length_bound: float | None = None) -> Iterator[list[Any]]:
    return _simple_cycles(_snapshot(G), length_bound)


def all_simple_paths(
    G: Any, source: Any, target: Any, cutoff: float | None = None
) -> Iterator[list[Any]]:
    return _paths(_snapshot(G).graph, source, target, cutoff)


def all_simple_edge_paths(
    G: Any, source: Any, target: Any, cutoff: float | None = None
) -> Iterator[list[Any]]:
    return _edge_paths(_snapshot(G), source, target, cutoff)


def _snapshot(graph: Any) -> Snapshot:
    if isinstance(graph, Snapshot):
        return graph
    return Snapshot(graph.view if isinstance(graph, Live) else graph)


def _simple_cycles(snapshot: Snapshot, length_bound: float | None) -> Iterator[list[Any]]:
    if length_bound is not None and length_bound < 0:
        raise ValueError("length bound must be non-negative")
    graph, bound = snapshot.graph, _whole(length_bound)
    if snapshot.keys is not None:
        # networkx tells cycles apart by their nodes, so a bundle of parallel edges is one cycle.
        if bound is None or bound >= 2:
            bundles = Counter(graph.edges)
            yield from ([u, v] for (u, v), count in bundles.items() if count > 1 and u != v)
        graph = Graph(graph, multigraph=False)
    yield from cycles(graph, max_length=bound)


def _paths(graph: Graph, source: Any, target: Any, cutoff: float | None) -> Iterator[list[Any]]:
    yield from paths(graph, source, **_options(graph, source, target, cutoff))


def _edge_paths(
    snapshot: Snapshot, source: Any, target: Any, cutoff: float | None
) -> Iterator[list[Any]]:
    graph, keys = snapshot.graph, snapshot.keys
    options = _options(graph, source, target, cutoff)
    by_node = paths(graph, source, **options)
    if keys is None:
        yield from map(list, map(pairwise, by_node))
        return
    for nodes, edges in zip(by_node, paths(graph, source, output="edges", **options), strict=True):
        yield list(zip(nodes, nodes[1:], map(keys.__getitem__, edges), strict=False))


def _options(graph: Graph, source: Any, target: Any, cutoff: float | None) -> dict[str, Any]:
    """`target` is a node if it can be, and else a container, whose strangers are ignored."""
    if not _has(graph, source):
        raise nx.NodeNotFound(f"source node {source} not in graph")
    try:
        targets = [target] if _has(graph, target) else [t for t in set(target) if _has(graph, t)]
    except TypeError as error:
        raise nx.NodeNotFound(f"target node {target} not in graph") from error
    if cutoff is not None and not cutoff >= 0:
        return {"targets": []}
    return {"targets": targets, "max_length": _whole(cutoff)}


def _has(graph: Graph, label: object) -> bool:
    try:
        return label in graph._positions_of_nodes()
    except TypeError:
        return False


def _whole(bound: float | None) -> int | None:
    """networkx takes one more edge while the length is below the bound, so it rounds up."""
    return None if bound is None or bound == math.inf else math.ceil(bound)
