"""Tells of the doubts about a table in a file, each with the arguments that settle it."""

from beadstring._base.attributes import Position
from beadstring._files.source import Source
from beadstring._objects.tables import SAYS_DIRECTED
from beadstring._tables.attributes import weight_column
from beadstring._tables.names import Pair
from beadstring._tables.outline import Outline
from beadstring._tables.rule import Reading, show_columns
from beadstring._tables.sample import Cells, Sample


def tell(
    source: Source, line: int | None, reading: Reading, names: Cells | None, sample: Sample
) -> None:
    def option(choice: Pair | str) -> str:
        if isinstance(choice, str):
            return source.option("format", "adjlist" if choice == "neighbors" else choice)
        return source.option("columns", spelled(choice))

    def spelled(pair: Pair) -> tuple[str | int, ...]:
        """By name where that is sure to find them: the command takes digits for a position."""
        given = [names[c] if names and c < len(names) else "" for c in pair]
        is_named = names and all(
            names.count(name) == 1 and name[:1].isalpha() and len(name) < 80 for name in given
        )
        return tuple(given) if is_named else pair

    shown = f"{reading.doubt}; {show_columns(names, sample)}"
    if reading.shape == "unclear":
        cause = f"which columns hold the ends? {shown}"
        raise source.error(line, f"{cause}; if each row is an edge, pass {option((0, 1))}")
    # A list of neighbors has no weights.
    choices = [c for c in reading.choices if c != "neighbors" or not source.draft.wanted]
    best, *others = map(option, choices)
    remedy = (
        f"pass {best}, which is likeliest, or {' or '.join(others)}" if others else f"pass {best}"
    )
    source.warn(line, f"{shown}; {spelled(reading.ends)} are read as the ends; {remedy}")


def weights(source: Source, line: int | None, outline: Outline) -> int:
    """The position of the weights that are asked for."""
    draft, names = source.draft, outline.names
    column = weight_column(outline, draft.weight or True, draft.attributes)
    if column is None:
        has = f"the columns are {names}" if names else "the file has no header"
        if isinstance(draft.weight, Position) and not names:
            has = f"the file has {outline.width} columns, counted from 0"
        raise source.error(line, f"there is no column {draft.weight_name!r}; {has}")
    if column.doubt:
        options = (source.option("weight", outline.name(c) or c) for c in column.choices)
        source.warn(line, f"{column.doubt}; pass {' or '.join(options)}")
    return column.position


def tell_of_roles(source: Source, line: int | None, doubt: str | None) -> None:
    if doubt:
        source.warn(line, f"{doubt}; give the name of the right one, or its position from 0")


def tell_of_directions(source: Source, line: int | None, who: str) -> None:
    if source.draft.directed is None and not source.draft.declares_arcs():
        source.warn(line, f"{who} {SAYS_DIRECTED}; {source.either('directed')}")
