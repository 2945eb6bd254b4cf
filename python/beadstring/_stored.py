"""What the pickle of a listing holds. Every later release must open it.

Pickles name `load_listing` in this module, so neither may be moved or renamed.
"""

from collections.abc import Callable

from beadstring._base.version import VERSION, State, upgraded
from beadstring._core import Listing, listing
from beadstring._queries.places import Places
from beadstring._queries.recipe import Recipe
from beadstring._queries.terms import Terms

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
    "kind",
)


def reduce_listing(
    recipe: Recipe, start: list[int], stop: list[int] | None
) -> tuple[Callable[[State], Listing], tuple[State]]:
    query = {name: getattr(recipe, name) for name in _QUERY} | {"targets": tuple(recipe.targets)}
    query["places"] = recipe.places and recipe.places._asdict()
    terms = (recipe.terms or Terms()).stored()
    query |= {"max_weight": terms.pop("max_weight"), "terms": terms}
    return load_listing, ({"version": VERSION, **query, "start": start, "stop": stop},)


def load_listing(state: State) -> Listing:
    state = upgraded("Listing", state)
    places = state["places"] and Places(**state["places"])
    terms = Terms.loaded(state["graph"], state["terms"] | {"max_weight": state["max_weight"]})
    recipe = Recipe(**{name: state[name] for name in _QUERY}, places=places, terms=terms)
    return listing(recipe, state["start"], state["stop"])
