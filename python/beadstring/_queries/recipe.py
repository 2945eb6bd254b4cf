"""A query with its arguments checked, and its nodes given by position."""

from typing import NamedTuple

from beadstring._graph import Graph
from beadstring._queries.places import Places, some
from beadstring._queries.terms import Terms

# Where tests want other plans than the default ones. No answer depends on it.
# The extension module holds on to this very object.
TUNING: dict[str, int | list[str]] = {}


class Recipe(NamedTuple):
    """What the extension module makes a listing from. It reads the fields by name."""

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
    terms: Terms | None = None
    kind: str = "simple"
    places: Places | None = None

    @property
    def is_cycles(self) -> bool:
        return self.source is None and not self.all_paths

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
        if self.graph._labelling.names[0] is not None:
            words.append("in order of time")
        if self.terms:
            words += self.terms.describe()
        if self.output == "edges":
            words.append("as edges")
        part = "a part of " if is_part else ""
        words.append(f"in a graph of {self.graph._sizes()}")
        kind = "" if self.kind == "simple" else f"{self.kind} "
        return f"<beadstring.Listing of {part}the {kind}{', '.join(words)}>"
