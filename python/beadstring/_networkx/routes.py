"""`shortest_simple_paths`. networkx gives the first paths, until it has cost as much as a copy."""

from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from beadstring._networkx.nearby import Copy, Given, without
from beadstring._queries import paths

Weigh = Callable[[Any, Any, Any], Any]


class _Enough(Exception):
    pass


def weigher(weight: Any) -> Weigh:
    """networkx takes a name or a function, and 1 for an edge that lacks the name."""
    if weight is None:
        return lambda u, v, data: 1
    return weight if callable(weight) else lambda u, v, data: data.get(weight, 1)


def shortest_paths(G: Any, source: Any, target: Any, weight: Any) -> Iterator[list[Any]]:
    # To count its work would slow networkx down, and many callers want only the first path.
    first = next(nx.shortest_simple_paths(G, source, target, weight, backend="networkx"))
    given = Given([tuple(first)])
    yield first
    yield from _later_paths(G, (source, target), weight, given)


def _later_paths(G: Any, ends: tuple[Any, Any], weight: Any, given: Given) -> Iterator[list[Any]]:
    weigh = weigher(weight)
    # The size of a view takes a pass over it, so that of the graph behind it will do.
    left = len(getattr(G, "_graph", G)) // 2

    def counted(u: Any, v: Any, data: Any) -> Any:
        nonlocal left
        if (left := left - 1) < 0:
            raise _Enough
        return weigh(u, v, data)

    try:
        for path in nx.shortest_simple_paths(G, *ends, counted, backend="networkx"):
            if tuple(path) not in given:
                given[tuple(path)] += 1
                yield path
        return
    except _Enough:
        pass
    try:
        graph = Copy.weighted(G, None if weight is None else weigh, one_way=callable(weight))
        graph._refuse_negative("networkx")
        results: Iterator[list[Any]] = paths(graph, *ends).shortest_first()
    except Exception:
        # Whatever networkx makes of weights that are negative, infinite or no numbers. A function
        # of the user's may also fail in any way on an edge that networkx would never ask about.
        results = nx.shortest_simple_paths(G, *ends, weight, backend="networkx")
    yield from without(results, given)
    yield from results
