"""The version of the format of pickles, which `docs/pickles.md` gives."""

from typing import Any

VERSION = 1

State = dict[str, Any]


def check_version(what: str, state: State) -> None:
    if state.get("version") != VERSION:
        raise ValueError(
            f"this {what} was stored in format {state.get('version')}, and this beadstring "
            f"reads format {VERSION}; upgrade beadstring"
        )
