"""A table in memory, whatever holds it, read by the rule for tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

from beadstring._base.checks import check_size
from beadstring._base.draft import Draft
from beadstring._base.errors import warn
from beadstring._tables import attributes
from beadstring._tables.columns import signed
from beadstring._tables.names import Pair
from beadstring._tables.outline import Outline
from beadstring._tables.roles import roles
from beadstring._tables.rule import Reading, decide, show_columns
from beadstring._tables.sample import FIRST_ROWS, Cells, Sample, as_text

SAYS_DIRECTED = "says that edges are directed, but they are read as undirected"
_ROWS_AT_ONCE = 1 << 16


class Table(NamedTuple):
    names: Sequence[Any]
    height: int
    # The values of a column, from one row up to another.
    values: Callable[[int, int, int], list[Any]]
    # Two columns as an array of shape (m, 2), if they hold integers and no gaps.
    integers: Callable[[Pair], Any] = lambda _: None
    # A column as its library has it, if that is faster than a list.
    series: Callable[[int], Any] | None = None
    # So many of the last columns are the levels of an index.
    levels: int = 0

    def picked(self, positions: Sequence[int]) -> "Table":
        """The table of some of its columns."""
        return Table(
            [self.names[c] for c in positions],
            self.height,
            lambda c, start, stop: self.values(positions[c], start, stop),
            series=lambda c: self.native(positions[c]),
        )

    def native(self, position: int) -> Any:
        return (self.series or self.column)(position)

    def outline(self, ends: Pair) -> Outline:
        return Outline(self.header(), Sample(self.rows_as_text()), ends, self.levels)

    def column(self, position: int) -> list[Any]:
        return self.values(position, 0, self.height)

    def cells(self, position: int) -> Iterator[Any]:
        """The same, without the memory for all of it."""
        starts = range(0, self.height, _ROWS_AT_ONCE)
        return chain.from_iterable(self.values(position, i, i + _ROWS_AT_ONCE) for i in starts)

    def header(self) -> Cells | None:
        """A frame that was given no names numbers its columns."""
        is_numbered = all(name in (i, f"column_{i}") for i, name in enumerate(self.names))
        return None if is_numbered else [as_text(name) for name in self.names]

    def says_directed(self) -> str | None:
        """The name of a column that says so of some edge."""
        names = self.header()
        if names and (c := attributes.direction_column(names)) is not None:
            cells = {as_text(value) for value in self.column(c)}
            return names[c] if attributes.says_directed(names[c], cells) else None
        return None

    def rows_as_text(self) -> Iterator[Cells]:
        start = 0
        for size in (FIRST_ROWS << min(doublings, 8) for doublings in count()):
            if start >= self.height:
                return
            stop = min(start + size, self.height)
            columns = (self._texts(c, start, stop) for c in range(len(self.names)))
            yield from map(list, zip(*columns, strict=True))
            start = stop

    def _texts(self, position: int, start: int, stop: int) -> Cells:
        """A column that nobody asks for must not matter, even if its library cannot read it."""
        try:
            return list(map(as_text, self.values(position, start, stop)))
        except BaseException as error:
            # A panic of polars is no `Exception`.
            is_panic = type(error).__name__ == "PanicException"
            if isinstance(error, MemoryError) or not (is_panic or isinstance(error, Exception)):
                raise
            return ["{unreadable}"] * (stop - start)


def of_lists(columns: Mapping[Any, Sequence[Any]]) -> Table:
    lists = list(columns.values())
    return Table(list(columns), len(lists[0]), lambda c, start, stop: list(lists[c][start:stop]))


def add(
    draft: Draft, table: Table, reading: Reading | None = None, with_index: Table | None = None
) -> None:
    """`with_index` has further columns, which may hold anything but the ends."""
    names = list(table.names)
    if len(names) < 2:
        raise ValueError(f"a table of edges needs two columns, but has only {names}")
    check_size(table.height, "edges")
    sample = Sample(table.rows_as_text())
    reading = reading or decide(table.header(), sample, weight=draft.wanted)
    settle = "name the ends source and target"
    settle = settle if draft.wanted else f"pass only the ends' two columns, or {settle}"
    if reading.shape == "matrix":
        raise ValueError(
            "this looks like an adjacency matrix; pass its numbers as a NumPy array, or "
            f"networkx.from_pandas_adjacency(frame) to keep its labels; if it is edges, {settle}"
        )
    if reading.shape == "neighbors":
        raise ValueError(
            "the rows look like an adjacency list; pass a dict from each node to its neighbors, "
            f"or if each row is one edge, {settle}"
        )
    if reading.shape == "unclear":
        raise ValueError(f"which of {names[:10]} hold the ends? {reading.doubt}; {settle}")
    a, b = reading.ends
    if reading.doubt:
        pairs = [choice for choice in reading.choices if isinstance(choice, tuple)]
        rivals = [f"; {[names[c] for c in pair]} could be too" for pair in pairs if pair != (a, b)]
        warn(
            f"{reading.doubt}; {show_columns(table.header(), sample)}; {names[a]!r} and "
            f"{names[b]!r} are read as the ends{''.join(rivals[:1])}; {settle}"
        )
    if draft.directed is None and (name := table.says_directed()):
        warn(f"the column {name!r} {SAYS_DIRECTED}; pass directed=True or directed=False")
    weights = _add_weights(draft, with_index or table, reading.ends) if draft.weight else None
    if doubt := add_attributes(draft, with_index or table, reading.ends, weights):
        warn(f"{doubt}; name the right one, or pass its values")
    if reading.shape == "signs":
        draft.add_links(map(signed, *map(table.column, range(3))))
    elif (array := table.integers(reading.ends)) is not None:
        draft.add_array(array)
    else:
        draft.add_edges(zip(table.cells(a), table.cells(b), strict=True))


def _add_weights(draft: Draft, table: Table, ends: Pair) -> int:
    """Returns their column."""
    names, outline = list(table.names), table.outline(ends)
    column = attributes.weight_column(outline, draft.weight or True, draft.attributes)
    if column is None or column.position >= len(names):
        raise ValueError(f"there is no column {draft.weight_name!r}; the table has {names}")
    if column.doubt:
        choices = " or ".join(f"weight={names[c]!r}" for c in column.choices)
        warn(f"{column.doubt}; pass {choices if outline.names else 'the right one as weight='}")
    numbers = table.column(column.position)
    draft.take_weights(numbers, table.series and table.series(column.position))
    return column.position


def add_attributes(draft: Draft, table: Table, ends: Pair, weights: int | None) -> str | None:
    """Notes the times, types, attributes and the rows that are asked for, and returns any doubt."""
    asked = draft.attributes
    if not (asked.wants_edges or asked.node_type.asked):
        return None
    found = roles(asked, table.outline(ends), weights)
    found.fill(asked, table.column, table.native)
    if asked.has_functions:
        names = table.names[: len(table.names) - table.levels]
        rows = zip(*map(table.cells, range(len(names))), strict=True)
        asked.data = [dict(zip(names, row, strict=True)) for row in rows]
    return found.doubt
