"""The version of the format of pickles, which `docs/pickles.md` gives, and the way up to it."""

from typing import Any

VERSION = 4

State = dict[str, Any]

# The keys that earlier formats lack, with the values that they mean.
_ADDED: dict[str, State] = {
    "Graph": {
        "directed": False,
        "multigraph": True,
        "weights": None,
        "weight_name": None,
        "times": None,
        "types": (b"", b""),
        "labelling": {},
        "attributes": [],
    },
    "Listing": {
        "all_paths": False,
        "max_weight": None,
        "kind": "simple",
        "places": None,
        "terms": {},
    },
    "Rule": {},
}


def upgraded(what: str, state: State) -> State:
    if state.get("version") not in range(1, VERSION + 1):
        raise ValueError(
            f"this {what} was stored in format {state.get('version')}, and this beadstring "
            f"reads formats up to {VERSION}; upgrade beadstring"
        )
    return _ADDED[what] | state
