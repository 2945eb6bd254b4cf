"""The version of the format of pickles, which `docs/pickles.md` gives, and the way up to it."""

from typing import Any

VERSION = 2

State = dict[str, Any]

# What format 2 has that format 1 lacks.
_ADDED: dict[str, State] = {
    "Graph": {"directed": False, "multigraph": True, "weights": None, "weight_name": None},
    "Listing": {"all_paths": False, "max_weight": None, "kind": "simple"},
}


def upgraded(what: str, state: State) -> State:
    if state.get("version") not in (1, VERSION):
        raise ValueError(
            f"this {what} was stored in format {state.get('version')}, and this beadstring "
            f"reads formats up to {VERSION}; upgrade beadstring"
        )
    return _ADDED[what] | state if state["version"] == 1 else state
