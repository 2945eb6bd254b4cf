"""Data frames and Arrow tables, through narwhals. Only pandas has an index to think of."""

import sys
from collections.abc import Sequence
from typing import Any

from beadstring._base.draft import Draft
from beadstring._base.series import values_of
from beadstring._objects import tables
from beadstring._tables import names as naming
from beadstring._tables import shapes
from beadstring._tables.columns import Column, are_labels, are_words, loops, shared
from beadstring._tables.names import Pair
from beadstring._tables.rule import Reading
from beadstring._tables.sample import Sample, as_text


def as_frame(data: Any) -> Any:
    """`data` as a narwhals DataFrame, or None if it is no table."""
    kind = type(data)
    if not (hasattr(kind, "columns") or hasattr(kind, "__arrow_c_stream__")):
        return None
    import narwhals

    frame = narwhals.from_native(data, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        return frame.collect()
    if isinstance(frame, narwhals.DataFrame):
        return frame
    # A lone column has a stream too, and no schema.
    if hasattr(kind, "__arrow_c_stream__") and (
        hasattr(kind, "schema") or not hasattr(kind, "__array__")
    ):
        backend = (
            "polars" if "polars" in sys.modules and "pyarrow" not in sys.modules else "pyarrow"
        )
        return narwhals.from_arrow(data, backend=backend)  # type: ignore[arg-type]
    return None


def add(draft: Draft, frame: Any) -> None:
    tables.add(draft, table_of(frame, frame.columns))


def table_of(frame: Any, names: Sequence[Any]) -> tables.Table:
    def column(position: int) -> Any:
        return frame.get_column(frame.columns[position])

    def integers(pair: Pair) -> Any:
        first, second = map(column, pair)
        if first.dtype != second.dtype or not first.dtype.is_integer():
            return None
        if first.null_count() or second.null_count() or "128" in str(first.dtype):
            return None
        import numpy

        return numpy.column_stack((first.to_numpy(), second.to_numpy()))

    return tables.Table(
        names,
        len(frame),
        lambda c, i, j: values_of(column(c)[i:j]),
        integers,
        lambda c: column(c).to_native(),
    )


def _pandas_table(frame: Any, names: Sequence[Any]) -> tables.Table:
    import narwhals

    # narwhals wants names that differ.
    numbered = frame.set_axis([str(i) for i in range(frame.shape[1])], axis=1)
    return table_of(narwhals.from_native(numbered), names)


def add_pandas(draft: Draft, frame: Any) -> None:
    table, index = _pandas_table(frame, list(frame.columns)), frame.index
    if not len(index) or (index.name is None and type(index).__name__ == "RangeIndex"):
        return tables.add(draft, table)
    names = ["" if name is None else name for name in index.names] + list(frame.columns)
    whole = _pandas_table(frame.reset_index(names=[object() for _ in index.names]), names)
    if reading := _with_index(whole, index.nlevels):
        tables.add(draft, whole, reading)
    elif draft.wanted or draft.attributes.node_type.asked:
        tables.add(draft, table, with_index=_with_levels_last(whole, index.nlevels))
    else:
        tables.add(draft, table)


def _with_levels_last(whole: tables.Table, levels: int) -> tables.Table:
    """The columns, and then those levels of the index that have a name or hold dates."""
    sample = Sample(whole.rows_as_text())
    telling = [
        c for c in range(levels) if whole.names[c] != "" or Column(sample.column(c)).holds_dates()
    ]
    return whole.picked([*range(levels, len(whole.names)), *telling])._replace(levels=len(telling))


def _with_index(whole: tables.Table, levels: int) -> Reading | None:
    """How to read a table whose first columns are the levels of its index, if those matter."""
    names = [as_text(name) for name in whole.names]
    if naming.known_pairs(names[levels:]):
        return None
    if pairs := naming.known_pairs(names):
        return Reading(ends=pairs[0])
    sample = Sample(whole.rows_as_text())
    sample.widen()
    sample.widen()
    is_square = levels == 1 and len(names) > 3 and sorted(sample.column(0)) == sorted(names[1:])
    if is_square and shapes.matrix(names, sample) and are_words(names[1:]):
        return Reading("matrix")
    first, second, *others = map(sample.column, (0, 1, levels, levels + 1))
    if not (are_labels(first) and are_labels(second)):
        return None
    index = Column(first), Column(second)
    ours, theirs = shared(*index), shared(*map(Column, others))
    if len(names) - levels < 2:
        return Reading() if levels > 1 or ours else None
    could_be_ends = all(map(are_labels, others)) and not naming.is_measure(names[levels + 1])
    if could_be_ends and naming.are_twins(names[levels], names[levels + 1]):
        return None
    if names[0] and naming.are_twins(names[0], names[1]):
        return Reading()
    doubt = "the index looks like it holds ends"
    if levels == 1:
        is_end = are_words(first) or not naming.is_id(names[0])
        is_rival = ours and is_end and not (could_be_ends and theirs)
        return Reading(doubt=doubt) if is_rival else None
    if not could_be_ends:
        return Reading(doubt=None if ours else doubt)
    if not ours or loops(*index) or not all(names[:2]):
        return None
    return Reading(ends=(levels, levels + 1) if theirs else (0, 1), doubt=doubt)
