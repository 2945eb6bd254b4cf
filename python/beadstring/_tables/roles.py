"""Which columns of a table give the times of its edges, and the types of its edges and nodes."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from beadstring._base.attributes import Attribute, Attributes
from beadstring._base.checks import is_missing
from beadstring._tables import names as naming
from beadstring._tables.columns import Column
from beadstring._tables.names import Pair
from beadstring._tables.sample import Cells, Sample


class Roles(NamedTuple):
    ends: Pair
    time: int | None
    edge_type: int | None
    # The types of the first ends, and of the second.
    node_types: Pair | None
    # What is to be told about a guess.
    doubt: str | None

    def columns(self) -> set[int]:
        of_nodes = (*self.node_types, *self.ends) if self.node_types else ()
        return {c for c in (self.time, self.edge_type, *of_nodes) if c is not None}

    def fill(
        self, asked: Attributes, column: Callable[[int], Any], whole: Callable[[int], Any]
    ) -> None:
        """`column` gives one as a list, and `whole` in any form that times can have."""
        if self.time is not None:
            asked.time.values = whole(self.time)
        if self.edge_type is not None:
            asked.edge_type.values = column(self.edge_type)
        types = asked.node_type.values
        for end, position in zip(self.ends, self.node_types or (), strict=False):
            for label, own in zip(column(end), column(position), strict=True):
                if not is_missing(own) and str(types.setdefault(label, own)) != str(own):
                    raise ValueError(
                        f"the node {label!r} has two types, {types[label]!r} and {own!r}"
                    )


def roles(
    asked: Attributes, names: Cells | None, sample: Sample, ends: Pair, weights: int | None
) -> Roles:
    """`weights` is the column of those, if any. Raises `ValueError` with the cause."""
    width = len(names) if names else max(map(len, sample.rows), default=0)
    free = [c for c in range(width) if c not in (*ends, weights)]
    time, doubt = _column(asked.time, names, free, sample)
    edge_type, other = _column(asked.edge_type, names, [c for c in free if c != time], sample)
    node_types = (
        _node_columns(asked.node_type, names or [], ends) if asked.node_type.asked else None
    )
    return Roles(ends, time, edge_type, node_types, doubt or other)


def _column(
    own: Attribute, names: Cells | None, free: list[int], sample: Sample
) -> tuple[int | None, str | None]:
    if not own.asked:
        return None, None
    for fold in (str, naming.plain):
        for name in own.usual if own.asked is True else [own.name]:
            named = [c for c, cell in enumerate(names or ()) if fold(cell) == fold(name) != ""]
            if named := [c for c in named if own.asked is not True or c in free]:
                return named[0], None
    if not free or (own.asked is not True and (names or own.name != own.usual[0])):
        has = f"the columns are {names}" if names else "the table has no header"
        raise ValueError(f"there is no column {own.name!r}; {has}")

    def is_likely(position: int) -> bool:
        column = Column(sample.column(position))
        if names and not set(own.usual).isdisjoint(naming.words(names[position])):
            return True
        if own.argument == "time":
            return column.holds_dates() or all(_size(cell) > 6e8 for cell in column.cells[:50])
        return not (column.is_whole or column.holds_fractions() or column.holds_dates())

    likely = free if len(free) == 1 else list(filter(is_likely, free))
    # Ledgers and the collections of networks put the time last.
    position = (likely or free)[-1 if own.argument == "time" else 0]
    if len(likely) == 1:
        return position, None
    shown = repr(names[position]) if names else f"column {position}, counted from 0"
    remedy = "name the right one" if names else "give the table a header, and name the right one"
    return (
        position,
        f"several columns could be the {own.argument}, and it is read from {shown}; {remedy}",
    )


def _size(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return 0


def _node_columns(own: Attribute, names: Sequence[str], ends: Pair) -> Pair:
    """Such as `source_type` beside `source`, or `x_type` beside `x_id`."""
    wanted = set(naming.words(own.name))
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
    a, b = (f"{names[end] if end < len(names) else end}_{own.name}" for end in ends)
    raise ValueError(
        f"a table of edges needs the type of each end, in columns such as {a!r} and {b!r}; or pass "
        "a dict from each label to its type as node_type"
    )
