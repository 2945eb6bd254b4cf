"""Reads a pattern of types, and writes it as a regular expression with one byte for each type."""

import difflib
import re
from collections.abc import Iterator, Sequence, Set
from functools import lru_cache
from typing import Any, NamedTuple

from beadstring._base.checks import is_collection
from beadstring._core import MOST_STATES, Language

# One byte is left for all the types that a pattern does not name.
_MOST_NAMES = 254
_DEEPEST = 50
_TOKEN = re.compile(
    r"""(?P<name>[^\s().|*+?{}"'\[\]^$,\\]+)
    | (?P<quoted>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')
    | (?P<repeat>[*+?]|\{\s*(?P<least>[0-9]*)\s*(?:(?P<comma>,)\s*(?P<most>[0-9]*)\s*)?\})\??
    | (?P<mark>\S)""",
    re.VERBOSE | re.DOTALL,
)

Source = str | tuple[str, ...]


class Pattern(NamedTuple):
    """The extension module reads the fields by name."""

    source: Source
    language: Language
    # The class of each type that the graph has.
    class_of: bytes


def compiled(argument: str, pattern: Any, types: Sequence[Any]) -> Pattern:
    """`types` are the distinct ones of the graph."""
    if not isinstance(pattern, str):
        if not is_collection(pattern) or isinstance(pattern, Set | dict):
            raise TypeError(f"{argument} must be a text or a list of types, not {pattern!r:.80}")
        pattern = tuple(map(str, pattern))
    regex, names = _translated(argument, pattern)
    known = [*map(str, types)]
    if missing := [name for name in names if name not in known]:
        raise ValueError(_unknown(argument, missing[0], known))
    class_of = bytes([names.get(name, len(names)) for name in known])
    return Pattern(pattern, _language(regex, len(names) + (len(known) > len(names))), class_of)


_language = lru_cache(maxsize=64)(Language)


def _unknown(argument: str, name: str, known: list[str]) -> str:
    folded = {other.casefold(): other for other in known}
    nearest = [
        folded[other] for other in difflib.get_close_matches(name.casefold(), folded, cutoff=0.4)
    ]
    hint = (
        f"the nearest are {str(nearest)[1:-1]}" if nearest else f"some that are there: {known[:8]}"
    )
    if any(other.startswith(name) and not other[len(name)].isalnum() for other in known):
        hint += "; a name with spaces or marks goes in quotes"
    return f"{argument} names the type {name!r}, which no {argument[:4]} has; {hint}"


@lru_cache(maxsize=64)
def _translated(argument: str, pattern: Source) -> tuple[str, dict[str, int]]:
    """The regular expression, and the class of each name in it."""
    names: dict[str, int] = {}

    def letter(name: str) -> str:
        if names.setdefault(name, len(names)) >= _MOST_NAMES:
            raise ValueError(f"{argument} is too large: it may name {_MOST_NAMES} types")
        return f"\\x{names[name]:02x}"

    if isinstance(pattern, tuple):
        return "".join(map(letter, pattern)), names
    tokens = _tokens(argument, pattern)
    return "".join(letter(text) if is_name else text for is_name, text in tokens), names


def _tokens(argument: str, pattern: str) -> Iterator[tuple[bool, str]]:
    """Each name, and each piece of a regular expression, with whether it is a name."""

    def refuse(place: int, cause: str) -> ValueError:
        start = max(place - 60, 0)
        shown = re.sub(r"\s", " ", pattern[start : place + 20])
        marker = "^".rjust(place - start + 1)
        return ValueError(f"{argument} {cause}, at character {place + 1}:\n  {shown}\n  {marker}")

    if not pattern.strip():
        raise ValueError(f"{argument} is empty; pass None for no pattern")
    opened: list[int] = []
    can_repeat, last_letter = False, -1
    for token in _TOKEN.finditer(pattern):
        place, text = token.start(), token[0]
        if token["name"] or token["quoted"] or text == ".":
            if place == last_letter:
                raise refuse(place, "needs a space between two types, or quotes around one")
            last_letter, can_repeat = token.end(), True
            yield (
                text != ".",
                re.sub(r"\\(.)", r"\1", text[1:-1], flags=re.S) if token["quoted"] else text,
            )
        elif token["repeat"]:
            if not can_repeat:
                raise refuse(place, "has nothing to repeat; a type such as + goes in quotes")
            can_repeat = False
            if text[0] != "{":
                yield False, text[0]
                continue
            least, most = token["least"], token["most"] if token["comma"] else token["least"]
            if not (least or token["comma"]):
                raise refuse(place, "has no count in its braces")
            if any(len(count) > 9 or int(count or 0) >= MOST_STATES for count in (least, most)):
                raise refuse(place, f"is too large: a count must be below {MOST_STATES}")
            if most and int(least or 0) > int(most):
                raise refuse(place, "has a least count above its greatest")
            yield False, f"{{{int(least or 0)},{most and int(most)}}}"
        elif text in "(|)":
            if text == "(":
                opened.append(place)
            if len(opened) > _DEEPEST:
                raise refuse(place, f"is too large: it may nest {_DEEPEST} deep")
            if text == ")" and not opened:
                raise refuse(place, "closes a parenthesis that is not open")
            del opened[len(opened) - (text == ")") :]
            can_repeat = text == ")"
            yield False, "(?:" if text == "(" else text
        elif text in "\"'{":
            raise refuse(place, f"has a {text} that is not closed, or a count that is not a number")
        else:
            raise refuse(place, f"has the mark {text!r}; a name with such marks goes in quotes")
    if opened:
        raise refuse(opened[-1], "opens a parenthesis that is never closed")
