"""What pickles hold. Every later release must open them; `docs/pickles.md` gives the format.

Pickles name `load_listing` in this module, so neither may be moved or renamed.
"""

from collections.abc import Callable
from typing import Any

from beadstring._core import Listing, Topology, listing
from beadstring._recipe import Recipe

VERSION = 1

State = dict[str, Any]

_QUERY = (
    "graph",
    "min_length",
    "max_length",
    "output",
    "source",
    "targets",
    "through",
    "through_edge",
)


def graph_state(nodes: tuple[Any, ...], topology: Topology) -> State:
    return {"version": VERSION, "nodes": nodes, "ends": topology.to_bytes()}


def load_graph(state: State) -> tuple[tuple[Any, ...], Topology]:
    _check_version("Graph", state)
    return state["nodes"], Topology(len(state["nodes"]), state["ends"])


def reduce_listing(
    recipe: Recipe, start: list[int], stop: list[int] | None
) -> tuple[Callable[[State], Listing], tuple[State]]:
    query = {name: getattr(recipe, name) for name in _QUERY}
    return load_listing, ({"version": VERSION, **query, "start": start, "stop": stop},)


def load_listing(state: State) -> Listing:
    _check_version("Listing", state)
    return listing(Recipe(**{name: state[name] for name in _QUERY}), state["start"], state["stop"])


def _check_version(what: str, state: State) -> None:
    if state.get("version") != VERSION:
        raise ValueError(
            f"this {what} was stored in format {state.get('version')}, and this beadstring "
            f"reads format {VERSION}; upgrade beadstring"
        )
