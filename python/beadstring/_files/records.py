"""Tables whose cells have types and whose header is sure: Parquet, and records in JSON."""

import io
import json
from collections.abc import Iterator
from typing import Any

from beadstring._base.errors import import_extra
from beadstring._files import choices
from beadstring._files.source import TOO_DEEP, Source
from beadstring._files.text import Text
from beadstring._objects import frames
from beadstring._objects.tables import Table, add_attributes, of_lists
from beadstring._tables.names import Pair
from beadstring._tables.rule import Reading, decide
from beadstring._tables.sample import Sample, as_text

# Records with more keys than this in all are no rows of one table.
_MOST_KEYS = 1000


def read_parquet(source: Source, data: bytes) -> None:
    arrow = import_extra("pyarrow", "formats", "reading parquet")
    parquet = import_extra("pyarrow.parquet", "formats", "reading parquet")
    try:
        whole = parquet.ParquetFile(io.BytesIO(data)).read(use_threads=False)
        whole.validate(full=True)
        # narwhals wants names that differ.
        numbered = whole.rename_columns([str(c) for c in range(whole.num_columns)])
        _add(source, frames.table_of(frames.as_frame(numbered), whole.column_names))
    except (arrow.ArrowException, OSError, UnicodeError, OverflowError) as error:
        raise source.error(None, f"cannot be read as parquet: {str(error)[:200]}") from error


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
    _add(source, of_lists({key: [record.get(key) for record in records] for key in keys}))


def _add(source: Source, table: Table) -> None:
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
        position = choices.weights(source, None, names, reading.ends)
        if position >= len(table.names):
            raise source.error(None, f"there is no column of weights; the columns are {names}")
        for value, u, v in zip(*map(table.column, (position, *reading.ends)), strict=True):
            source.weigh(None, value if isinstance(value, int | float) else as_text(value), u, v)
    try:
        if doubt := add_attributes(draft, table, reading.ends, position):
            source.warn(None, doubt)
    except ValueError as error:
        raise source.error(None, str(error)) from None
    if array is None and draft.attributes.node_type.asked:
        types = draft.attributes.node_type
        types.values = {as_text(label): own for label, own in types.values.items()}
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


def _labels(source: Source, table: Table, column: int) -> list[str]:
    values = table.column(column)
    labels = list(map(as_text, values))
    if "" in labels or not {list, dict}.isdisjoint(map(type, values)):
        row = next(i for i, v in enumerate(values) if not labels[i] or type(v) in (list, dict))
        name, value = table.names[column], labels[row][:40]
        raise source.error(
            None, f"row {row + 1} has {value or 'nothing'}, which is not a label, as {name!r}"
        )
    return labels
