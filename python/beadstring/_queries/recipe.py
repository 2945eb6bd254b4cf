"""A query with its arguments checked, and its nodes given by position."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from beadstring._base.checks import check_collection
from beadstring._core import Topology, integer
from beadstring._graph import Graph
from beadstring._queries.places import Places, some

# Where tests want other plans than the default ones. No answer depends on it.
# The extension module holds on to this very object.
TUNING: dict[str, int | list[str]] = {}


class Recipe(NamedTuple):
    """What the extension module makes a listing from. It reads the fields by position."""

    graph: Graph
    min_length: int
    max_length: int | None
    output: str
    source: int | None = None
    # A range stands for all nodes.
    targets: tuple[int, ...] | range = ()
    through: int | None = None
    through_edge: tuple[int, int] | None = None
    all_paths: bool = False
    max_weight: float | None = None
    kind: str = "simple"
    places: Places | None = None

    @property
    def is_cycles(self) -> bool:
        return self.source is None and not self.all_paths

    @property
    def topology(self) -> Topology:
        return self.graph._topology

    def weight(self, result: Iterable[Any]) -> float:
        check_collection("a result", result)
        weights = self.graph.weights
        edges = self._checked(result) if self.output == "edges" else self._lightest(list(result))
        if weights is None:
            return len(edges)
        numbers = [weights[edge] for edge in edges]
        return math.fsum(numbers) if weights and isinstance(weights[0], float) else sum(numbers)

    def _checked(self, result: Iterable[Any]) -> list[int]:
        edges = [integer("an edge of a result", edge, 0) for edge in result]
        if max(edges, default=-1) >= self.topology.edge_count:
            raise ValueError(f"the graph has no edge at position {max(edges)}")
        return edges

    def _lightest(self, nodes: list[Any]) -> list[int]:
        """The edges of the lightest result with these nodes."""
        weights, edges = self.graph.weights, list[int]()
        positions = [self.graph._position("a result's node", node) for node in nodes]
        for u, v in pairwise(positions + positions[: self.is_cycles]):
            # A cycle of two does not come back by the edge that it left by.
            between = [e for e in self.topology.edges_between(u, v) if e not in edges[-1:]]
            if not between:
                u, v = self.graph.nodes[u], self.graph.nodes[v]
                raise ValueError(f"the result goes from {u!r} to {v!r}, and no edge does")
            edges.append(min(between, key=weights.__getitem__) if weights else between[0])
        return edges

    def describe(self, is_part: bool) -> str:
        """The `repr` of a listing."""
        nodes = self.graph._nodes
        if self.source is None:
            words = ["paths between any two nodes" if self.all_paths else "cycles"]
        else:
            sources = self.places.sources if self.places else None
            start, end = (
                "any of " * (len(ends) > 1)
                + some([repr(nodes[v]) for v in ends[:3]], len(ends), "or")
                for ends in ((self.source,) if sources is None else sources, self.targets)
            )
            words = [f"paths from {start} to {end}"]
        if self.through is not None:
            words.append(f"through {nodes[self.through]!r}")
        if self.through_edge is not None:
            words.append(f"through the edge {tuple(nodes[v] for v in self.through_edge)!r}")
        if self.places:
            words += self.places.describe(self.graph)
        if self.min_length:
            words.append(f"of at least {self.min_length} edges")
        if self.max_length is not None:
            words.append(f"of at most {self.max_length} edges")
        if self.max_weight is not None:
            words.append(f"of a weight of at most {self.max_weight}")
        if self.output == "edges":
            words.append("as edges")
        part = "a part of " if is_part else ""
        words.append(f"in a graph of {self.graph._sizes()}")
        kind = "" if self.kind == "simple" else f"{self.kind} "
        return f"<beadstring.Listing of {part}the {kind}{', '.join(words)}>"
