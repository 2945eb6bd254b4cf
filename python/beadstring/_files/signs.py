"""Rows with a sign between the labels: `a - b`, `a -- b`, `a <-> b`, `a -> b`, and chains."""

import re
from collections.abc import Iterator
from itertools import pairwise

from beadstring._files.decimals import Decimals
from beadstring._files.text import Text
from beadstring._tables.columns import SIGNS, signed

_ANY = "|".join(map(re.escape, sorted(SIGNS, key=len, reverse=True)))
_ARROWS = "|".join(
    re.escape(s) for s in sorted(SIGNS, key=len, reverse=True) if s not in "-\u2013\u2014"
)
# A sign with spaces around it; an arrow or a double dash without them; a lone dash.
_SPLITTERS = [
    re.compile(p) for p in (rf"\s+({_ANY})\s+", rf"\s*({_ARROWS})\s*", r"(?<=\w)([-\u2013])(?=\w)")
]
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# A weight after the last label: set off by a mark, or by spaces alone.
_MARKED = re.compile(rf"(.*?\S)(?:\s*[:;,\t=]\s*|\s+[\[(](?:\w+\s*=\s*)?)({_NUMBER})[\])]?")
_SPACED = re.compile(rf"(.*\S)\s+({_NUMBER})")


def _clean(line: str) -> str:
    return (line.partition(" #")[0] if "#" in line else line).strip().removesuffix(";").rstrip()


def _layout(lines: list[str]) -> tuple[re.Pattern[str], re.Pattern[str] | None] | None:
    """What splits the rows and what takes their weights off, if they are all of this format."""
    lines = [_clean(line) for line in lines]
    for splitter in _SPLITTERS:
        table = [parts for line in lines if len(parts := splitter.split(line)) > 2]
        # The other rows can only be lone nodes, or a title.
        others = [line for line in lines[1:] if not splitter.search(line)]
        if not table or 2 * len(table) < len(lines) or any(re.search(r"[\s,;]", o) for o in others):
            continue
        tail = None
        if any(_MARKED.fullmatch(parts[-1]) for parts in table):
            tail = _MARKED
        elif not any(_SPACED.fullmatch(parts[0]) for parts in table):
            has_number = [bool(_SPACED.fullmatch(parts[-1])) for parts in table]
            is_one_word = not any(" " in parts[0] for parts in table)
            tail = _SPACED if all(has_number) or (any(has_number) and is_one_word) else None
        for parts in table:
            if tail and (match := tail.fullmatch(parts[-1])):
                parts[-1] = match[1]
        labels = [label for parts in table for label in parts[::2]]
        unfit = r"[,;\t]|^$" if splitter is _SPLITTERS[0] else r"[,;\s]|^$"
        if any(re.search(unfit, re.sub(r'^".*"$', "x", label)) for label in labels):
            continue
        # `Bus - 1,7` is a row of two cells, unless the labels on both sides of the sign meet.
        is_mixed = {parts[0] for parts in table} & {parts[-1] for parts in table}
        is_dash = all(parts[1] in ("-", "\u2013") for parts in table)
        if (
            is_dash
            and not is_mixed
            and (tail is _MARKED or (tail and splitter is not _SPLITTERS[0]))
        ):
            continue
        if splitter is _SPLITTERS[2] and (tail or others or any(len(p) > 3 for p in table)):
            continue
        return splitter, tail
    return None


def recognise(text: Text) -> str | None:
    return "signs" if _layout(text.first_lines()) else None


def read(text: Text) -> None:
    source = text.source
    source.check_unnamed_weights()
    splitter, tail = _layout(text.first_lines()) or (_SPLITTERS[0], None)
    lone: list[str] = []
    decimals = Decimals(source)

    def links() -> Iterator[tuple[object, object, int]]:
        for position, (number, line) in enumerate(text.content_lines()):
            parts, weight = splitter.split(_clean(line)), None
            if len(parts) == 1:
                if not re.search(rf"[\s,;]|{_ARROWS}", parts[0]):
                    lone.append(parts[0])
                elif position == 0:
                    source.warn(
                        number, "the row has no sign such as -- or ->, and was read as a title"
                    )
                else:
                    raise source.error(number, "the row has no sign between two labels")
                continue
            if tail and (match := tail.fullmatch(parts[-1])):
                parts[-1], weight = match[1], match[2]
            labels = [label.strip('"') for label in parts[::2]] if '"' in line else parts[::2]
            if not all(labels):
                source.check_skipping(number, "the row has an empty end")
            for (u, v), sign in zip(pairwise(labels), parts[1::2], strict=True):
                if source.draft.weight:
                    decimals.weigh(number, weight, u, v)
                yield signed(u or None, sign, v or None)

    source.draft.add_links(links())
    decimals.settle(source.draft.weights)
    source.draft.declare(filter(None, lone))
