"""Copies as much of a networkx graph as a query needs, and no sooner than that pays.

A short query, or one of which only the first path is taken, costs networkx less than a copy would.
So a plain depth-first search gives the first paths, while the source's neighborhood is copied at a
like pace. Whichever is done first decides.
"""

from array import array
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from itertools import chain, count, islice
from typing import Any

from beadstring._base.draft import PAIR, Draft
from beadstring._graph import Graph

# The search and the copy take turns of this many entries of adjacency lists.
_SEARCH_TURN, _COPY_TURN = 64, 96

Given = Counter[tuple[Any, ...]]


class Copy:
    """Without loops. Its labels are not checked, since networkx takes NaN for a node."""

    def __init__(self, source: Any, *, keeps_parallel: bool) -> None:
        self.source = source
        self.has_keys = keeps_parallel and source.is_multigraph()
        self.index: dict[Any, int] = {}
        self.ends = array("I")
        # The key of each edge, for a multigraph whose parallel edges are kept.
        self.keys: list[Any] = []

    @classmethod
    def of_whole(cls, source: Any) -> "Copy":
        copy = cls(source, keeps_parallel=False)
        copy.index = index = dict(zip(source, count()))
        is_directed = source.is_directed()
        for node, neighbors in source._adj.items():
            u = index[node]
            for v in map(index.__getitem__, neighbors):
                if v > u or (is_directed and v != u):
                    copy.ends.extend((u, v))
        return copy

    @staticmethod
    def with_every_edge(source: Any) -> Graph:
        """The whole graph, with its loops and parallel edges."""
        index = dict(zip(source, count()))
        ends = array("I", map(index.__getitem__, chain(*source.edges())))
        return _graph(index, ends, source.is_directed())

    @staticmethod
    def weighted(
        source: Any, weigh: Callable[[Any, Any, Any], Any] | None, *, one_way: bool
    ) -> Graph:
        """The whole graph, without the edges that weigh None. `one_way` weighs each way apart.

        An undirected view of a digraph can give an edge other data from each end. That is refused.
        """
        index, ends, weights = dict(zip(source, count())), array("I"), []
        is_directed = one_way or source.is_directed()
        may_differ = weigh and hasattr(source, "_graph") and not source.is_directed()
        for node, neighbors in source._adj.items():
            u = index[node]
            for neighbor, data in neighbors.items():
                if (
                    may_differ
                    and (back := source._adj[neighbor][node]) is not data
                    and back != data
                ):
                    raise ValueError("an edge differs by its direction")
                is_new = (v := index[neighbor]) > u or (is_directed and v != u)
                if is_new and (weight := weigh(node, neighbor, data) if weigh else 1) is not None:
                    ends.extend((u, v))
                    weights.append(weight)
        return _graph(index, ends, is_directed, weights if weigh else None)

    def grow(self, start: Any, radius: int | None) -> Iterator[bool]:
        """Breadth-first search, which stops for a moment at each entry of an adjacency list."""
        index, adjacency, is_directed = self.index, self.source._adj, self.source.is_directed()
        index[start], layer = 0, [start]
        for _ in count() if radius is None else range(radius):
            nodes, layer = layer, []
            if not nodes:
                return
            for node in nodes:
                u = index[node]
                for neighbor, data in adjacency[node].items():
                    if (v := index.get(neighbor)) is None:
                        v = index[neighbor] = len(index)
                        layer.append(neighbor)
                    if v > u or (is_directed and v != u):
                        self.ends.extend((u, v) * (len(data) if self.has_keys else 1))
                        if self.has_keys:
                            self.keys += data
                    yield True

    def graph(self) -> Graph:
        return _graph(self.index, self.ends, self.source.is_directed())


def _graph(
    index: dict[Any, int], ends: "array[int]", is_directed: bool, weights: list[Any] | None = None
) -> Graph:
    draft = Draft(is_directed, weights)
    draft.labels = tuple(index)
    draft.add_positions(ends, PAIR)
    return Graph._from_draft(draft, multigraph=True)


def head_start(
    copy: Copy, source: Any, targets: set[Any], bound: int | None, *, as_edges: bool
) -> Generator[list[Any], None, Given | None]:
    """Yields paths until the copy is ready, and returns those. Returns None if they were all."""
    adjacency, growing, given = copy.source._adj, copy.grow(source, bound), Given()

    def steps_from(u: Any) -> Iterator[tuple[Any, ...]]:
        if copy.has_keys:
            return ((u, v, key) for v, keys in adjacency[u].items() for key in keys)
        return ((u, v) for v in adjacency[u])

    # From each node of the path to the edge that led there.
    path: dict[Any, tuple[Any, ...]] = {}
    stack: list[Iterator[tuple[Any, ...]]] = [iter([(None, source)])]
    unmet, work = len(targets), 0
    while stack:
        for step in stack[-1]:
            work += 1
            if work > _SEARCH_TURN:
                turn, work = _COPY_TURN * (work // _SEARCH_TURN), 0
                if sum(islice(growing, turn)) < turn:
                    return given
            if (v := step[1]) in path:
                continue
            if is_target := v in targets:
                result = [*path.values(), step][1:] if as_edges else [*path, v]
                given[tuple(result)] += 1
                work += len(result) // 4
                yield result
            if unmet > is_target and (bound is None or len(path) < bound):
                path[v], unmet = step, unmet - is_target
                stack.append(steps_from(v))
                break
        else:
            stack.pop()
            if path:
                unmet += path.popitem()[0] in targets
    return None


def without(results: Iterator[list[Any]], given: Given) -> Iterator[list[Any]]:
    """The results that were not `given`, until all of those have come by."""
    left = given.total()
    lengths = set(map(len, given))
    for result in results if left else ():
        if len(result) in lengths and given.get(key := tuple(result)):
            given[key] -= 1
            left -= 1
            if not left:
                return
        else:
            yield result
