"""Which columns of a table give the times and attributes of its edges, and types."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from beadstring._base.attributes import Attribute, Attributes, Position
from beadstring._base.checks import is_missing
from beadstring._base.errors import nearest
from beadstring._tables import names as naming
from beadstring._tables.names import Pair
from beadstring._tables.outline import Outline


class Roles(NamedTuple):
    ends: Pair
    time: int | None
    edge_type: int | None
    # The types of the first ends, and of the second.
    node_types: Pair | None
    # For each item of `attributes`, if it is asked for by its name or position.
    named: list[int | None]
    # What is to be told about a guess.
    doubt: str | None

    def columns(self) -> set[int]:
        of_nodes = (*self.node_types, *self.ends) if self.node_types else ()
        return {c for c in (self.time, self.edge_type, *of_nodes, *self.named) if c is not None}

    def fill(
        self, asked: Attributes, column: Callable[[int], Any], whole: Callable[[int], Any]
    ) -> None:
        """`column` gives one as a list, and `whole` in any form that times can have."""
        if self.time is not None:
            asked.time.values = whole(self.time)
        if self.edge_type is not None:
            asked.edge_type.values = column(self.edge_type)
        for named, found in zip(asked.named, self.named, strict=True):
            if found is not None:
                named.values = whole(found)
        types = asked.node_type.values
        for end, position in zip(self.ends, self.node_types or (), strict=False):
            for label, its_type in zip(column(end), column(position), strict=True):
                if is_missing(its_type):
                    continue
                if str(types.setdefault(label, its_type)) != str(its_type):
                    raise ValueError(
                        f"the node {label!r} has two types, {types[label]!r} and {its_type!r}"
                    )


def roles(asked: Attributes, outline: Outline, weights: int | None) -> Roles:
    """`weights` is the column of those, if any. Raises `ValueError` with the cause."""
    free = [c for c in outline.others() if c != weights]
    named_type = named_column(asked.edge_type, outline, free)
    named = [
        _sure_column(attribute, outline) if attribute.asked else None for attribute in asked.named
    ]
    time, doubt = _column(asked.time, outline, [c for c in free if c != named_type], named)
    edge_type, other = _column(asked.edge_type, outline, [c for c in free if c != time], named)
    node_types = None
    if asked.node_type.asked:
        node_types = _node_columns(asked.node_type, outline.names or [], outline.ends)
    return Roles(outline.ends, time, edge_type, node_types, named, doubt or other)


def named_column(attribute: Attribute, outline: Outline, free: list[int]) -> int | None:
    """The column that is asked for by its name or position, or a free one of a usual name."""
    if not attribute.asked:
        return None
    if isinstance(attribute.asked, Position):
        position = attribute.asked.among(outline.names)
        return position if position < outline.width else None
    is_usual = attribute.asked is True
    for fold in (str, naming.plain):
        for name in attribute.usual if is_usual else [attribute.name]:
            for c in free if is_usual else range(outline.width):
                if fold(outline.name(c)) == fold(name) != "":
                    return c
    return None


def _sure_column(attribute: Attribute, outline: Outline) -> int:
    if (position := named_column(attribute, outline, outline.others())) is None:
        raise _no_column(attribute, outline)
    return position


def _no_column(attribute: Attribute, outline: Outline) -> ValueError:
    names = outline.names
    has = f"the columns are {names}" if names else "the table has no header"
    if isinstance(attribute.asked, Position) and not names:
        has = f"the table has {outline.width} columns, counted from 0"
    hint = nearest(attribute.name, names or ())
    return ValueError(f"there is no column {attribute.name!r}; {has}{hint}")


def _column(
    attribute: Attribute, outline: Outline, free: list[int], claimed: list[int | None]
) -> tuple[int | None, str | None]:
    """A guess passes over the columns that attributes have `claimed`."""
    if not attribute.asked:
        return None, None
    if (position := named_column(attribute, outline, free)) is not None:
        return position, None
    names = outline.names
    may_guess = attribute.asked is True or (not names and attribute.name == attribute.usual[0])
    if not (free and may_guess):
        raise _no_column(attribute, outline)
    free = [c for c in free if c not in claimed] or free
    is_time = attribute.argument == "time"
    likely = _times(attribute, outline, free) if is_time else _types(attribute, outline, free)
    likely = sorted(likely, key=outline.is_level)
    # Small integers may be anything.
    is_bare_code = (
        not is_time
        and len(free) > 1
        and all(outline.column(c).is_whole for c in likely)
        and not any(_has_usual_word(attribute, outline.name(c)) for c in likely)
    )
    if len(likely) == 1 and not is_bare_code:
        return likely[0], None
    # Ledgers and the collections of networks put the time last.
    others = [c for c in free if not outline.is_level(c)] or free
    position = likely[0] if likely else others[-1 if is_time else 0]
    if likely or len(others) > 1:
        cause = f"several columns could be the {attribute.argument}"
    elif not naming.is_quantity(outline.name(position)):
        return position, None
    else:
        cause = f"no column looks like the {attribute.argument}"
    return position, f"{cause}, and it is read from {outline.shown(position)}"


def _has_usual_word(attribute: Attribute, name: str) -> bool:
    return not set(attribute.usual).isdisjoint(naming.words(name))


def _times(attribute: Attribute, outline: Outline, free: list[int]) -> list[int]:
    """The columns that could be the times, the likeliest first."""

    def is_likely(position: int) -> bool:
        column = outline.column(position)
        is_late = all(_size(cell) > 6e8 for cell in column.cells[:50])
        return _has_usual_word(attribute, outline.name(position)) or column.holds_dates() or is_late

    return list(filter(is_likely, reversed(free)))


def _types(attribute: Attribute, outline: Outline, free: list[int]) -> list[int]:
    """Likewise for the types, which are words or codes, and mostly repeat."""
    columns = {c: outline.column(c) for c in free}

    def is_likely(position: int) -> bool:
        column = columns[position]
        if column.is_whole:
            return column.holds_codes() and not naming.is_measure(outline.name(position))
        return not (column.holds_fractions() or column.holds_dates())

    likely = sorted(
        filter(is_likely, free), key=lambda c: (columns[c].is_distinct(), columns[c].is_whole)
    )
    named = [c for c in free if _has_usual_word(attribute, outline.name(c))]
    if len(named) == 1 and not columns[named[0]].holds_fractions():
        return named
    return list(dict.fromkeys([*likely, *named]))


def _size(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return 0


def _node_columns(node_type: Attribute, names: Sequence[str], ends: Pair) -> Pair:
    """Such as `source_type` beside `source`, or `x_type` beside `x_id`."""
    wanted = set(naming.words(node_type.name))
    having = [c for c, name in enumerate(names) if c not in ends and wanted < {*naming.words(name)}]
    if having:
        rests = {c: {*naming.words(names[c])} - wanted for c in having}
        words = [{*naming.words(names[end])} for end in ends]
        found = [
            [c for c in having if rests[c] <= words[i] and not rests[c] <= words[1 - i]]
            for i in (0, 1)
        ]
        if len(found[0]) == len(found[1]) == 1:
            return found[0][0], found[1][0]
        # The names of the ends may say as well which comes first as these do.
        pairs = naming.affixed_pairs([names[c] for c in having])
        if len(pairs) == 1 and ends in (*naming.known_pairs(names), *naming.affixed_pairs(names)):
            return having[pairs[0][0]], having[pairs[0][1]]
    a, b = (f"{names[end] if end < len(names) else end}_{node_type.name}" for end in ends)
    raise ValueError(
        f"a table of edges needs the type of each end, in columns such as {a!r} and {b!r}; or pass "
        "a dict from each label to its type as node_type"
    )
