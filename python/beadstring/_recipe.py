"""A query with its arguments checked, and its nodes given by position."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from beadstring._core import Topology
    from beadstring._graph import Graph


class Tuning(NamedTuple):
    """How the engine works. No answer depends on it, which tests show by changing it."""

    kernel_vertices: int = 64
    table_bytes: int = 1 << 30
    list_first: bool = True


TUNING = Tuning()


class Recipe(NamedTuple):
    """What the extension module makes a listing from. It asks for cycles if `source` is None."""

    graph: Graph
    min_length: int
    max_length: int | None
    output: str
    source: int | None = None
    targets: tuple[int, ...] = ()
    through: int | None = None
    through_edge: tuple[int, int] | None = None

    @property
    def topology(self) -> Topology:
        return self.graph._topology

    @property
    def labels(self) -> tuple[Any, ...]:
        return self.graph._positions_of_edges() if self.output == "edges" else self.graph._nodes

    @property
    def tuning(self) -> Tuning:
        return TUNING
