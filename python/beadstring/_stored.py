"""What the pickle of a listing holds. Every later release must open it.

Pickles name `load_listing` in this module, so neither may be moved or renamed.
"""

from collections.abc import Callable

from beadstring._base.version import VERSION, State, upgraded
from beadstring._core import Listing, listing
from beadstring._queries.places import Places
from beadstring._queries.recipe import Recipe

_QUERY = (
    "graph",
    "min_length",
    "max_length",
    "output",
    "source",
    "targets",
    "through",
    "through_edge",
    "all_paths",
    "max_weight",
    "kind",
)


def reduce_listing(
    recipe: Recipe, start: list[int], stop: list[int] | None
) -> tuple[Callable[[State], Listing], tuple[State]]:
    query = {name: getattr(recipe, name) for name in _QUERY} | {"targets": tuple(recipe.targets)}
    query["places"] = recipe.places and recipe.places._asdict()
    return load_listing, ({"version": VERSION, **query, "start": start, "stop": stop},)


def load_listing(state: State) -> Listing:
    state = upgraded("Listing", state)
    places = state["places"] and Places(**state["places"])
    recipe = Recipe(**{name: state[name] for name in _QUERY}, places=places)
    return listing(recipe, state["start"], state["stop"])
