"""Tables whose cells have types and whose header is sure: Parquet, and records in JSON."""

import json
from collections.abc import Iterator
from typing import Any

from beadstring._base.narrow import rounding_of
from beadstring._files import choices
from beadstring._files.source import TOO_DEEP, Source
from beadstring._files.text import Text
from beadstring._objects.tables import Table, add_attributes, of_lists
from beadstring._tables.names import Pair
from beadstring._tables.rule import Reading, decide
from beadstring._tables.sample import Sample, as_text

# Records with more keys than this in all are no rows of one table.
_MOST_KEYS = 1000


def read_json_lines(text: Text) -> None:
    source = text.source

    def records() -> Iterator[Any]:
        for number, line in text.content_lines():
            try:
                yield json.loads(line)
            except ValueError as error:
                cause = getattr(error, "msg", error)
                raise source.error(number, f"the line is not JSON: {cause}") from None
            except RecursionError:
                raise source.error(number, TOO_DEEP) from None

    add_records(source, list(records()))


def add_records(source: Source, records: list[Any]) -> None:
    """Each is an object, or else each is a list."""
    if all(type(record) is list for record in records):
        records = [dict(enumerate(record)) for record in records]
    elif not all(type(record) is dict for record in records):
        raise source.error(None, "the records must all be objects, or all be lists")
    keys = dict.fromkeys(key for record in records for key in record)
    if not 2 <= len(keys) <= _MOST_KEYS:
        raise source.error(None, f"the records have {len(keys)} fields, so they are not edges")
    add_table(source, of_lists({key: [record.get(key) for record in records] for key in keys}))


def add_table(source: Source, table: Table) -> None:
    draft, names = source.draft, table.header()
    if len(table.names) < 2:
        raise source.error(None, f"a table of edges needs two columns, but has only {names}")
    if source.columns is not None:
        reading = Reading(ends=_given(source, table))
    else:
        sample = Sample(table.rows_as_text())
        reading = decide(names, sample, weight=draft.wanted)
        if reading.shape in ("matrix", "neighbors") or {"matrix", "neighbors"} & {*reading.choices}:
            reading = Reading("unclear", doubt="its rows do not look like edges")
        if reading.doubt:
            choices.tell(source, None, reading, names, sample)
    if (array := table.integers(reading.ends)) is not None:
        draft.add_array(array)
    else:
        draft.add_edges(zip(*(_labels(source, table, c) for c in reading.ends), strict=True))
    position = None
    if draft.weight:
        position = choices.weights(source, None, table.outline(reading.ends))
        if position >= len(table.names):
            raise source.error(None, f"there is no column of weights; the columns are {names}")
        for value, u, v in zip(*map(table.column, (position, *reading.ends)), strict=True):
            source.weigh(None, value if isinstance(value, int | float) else as_text(value), u, v)
        draft.rounding = rounding_of(table.series and table.series(position))
    try:
        doubt = add_attributes(draft, table, reading.ends, position)
    except ValueError as error:
        raise source.error(None, str(error)) from None
    choices.tell_of_roles(source, None, doubt)
    if array is None and draft.attributes.node_type.asked:
        types = draft.attributes.node_type
        types.values = {as_text(label): its_type for label, its_type in types.values.items()}
    if name := table.says_directed():
        choices.tell_of_directions(source, None, f"the column {name!r}")


def _given(source: Source, table: Table) -> Pair:
    def position(column: str | int) -> int:
        if isinstance(column, int) and column < len(table.names):
            return column
        for fold in (str, str.casefold):
            if fold(str(column)) in (names := [fold(name) for name in table.header() or ()]):
                return names.index(fold(str(column)))
        raise source.error(None, f"there is no column {column!r}; there are {list(table.names)}")

    a, b = map(position, source.columns or ())
    if a == b:
        raise ValueError(f"columns must be two different ones, not {source.columns!r}")
    return a, b


def _labels(source: Source, table: Table, column: int) -> list[str | None]:
    values, name = table.column(column), table.names[column]
    labels = list(map(as_text, values))
    if not {list, dict}.isdisjoint(map(type, values)):
        row = next(i for i, value in enumerate(values) if type(value) in (list, dict))
        cause = f"row {row + 1} has {labels[row][:40]}, which is not a label, as {name!r}"
        raise source.error(None, cause)
    if "" in labels:
        cause = f"row {labels.index('') + 1} has nothing, which is not a label, as {name!r}"
        source.check_skipping(None, cause)
    return [label or None for label in labels]
