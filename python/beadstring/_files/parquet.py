"""Parquet, through pyarrow."""

import io
from typing import Any

from beadstring._base.errors import import_extra
from beadstring._files.records import add_table
from beadstring._files.source import Source
from beadstring._objects import frames


def read(source: Source, data: bytes) -> None:
    arrow = import_extra("pyarrow", "formats", "reading parquet")
    try:
        whole = _table(source, data)
        whole.validate(full=True)
        # narwhals wants names that differ.
        numbered = whole.rename_columns([str(c) for c in range(whole.num_columns)])
        add_table(source, frames.table_of(frames.as_frame(numbered), whole.column_names))
    except (arrow.ArrowException, OSError, UnicodeError, OverflowError) as error:
        raise source.error(None, f"cannot be read as parquet: {str(error)[:200]}") from error


def _table(source: Source, data: bytes) -> Any:
    """Arrow reads the type INT96 as nanoseconds, which wrap round outside 1678 to 2261."""
    parquet = import_extra("pyarrow.parquet", "formats", "reading parquet")
    file = parquet.ParquetFile(io.BytesIO(data))
    table = file.read(use_threads=False)
    if all(file.schema.column(c).physical_type != "INT96" for c in range(len(file.schema))):
        return table
    compute = import_extra("pyarrow.compute", "formats", "reading parquet")
    file = parquet.ParquetFile(io.BytesIO(data), coerce_int96_timestamp_unit="us")
    coarse = file.read(use_threads=False)
    for c, (field, column) in enumerate(zip(coarse.schema, coarse.columns, strict=True)):
        if field.type == table.schema.field(c).type or not hasattr(field.type, "tz"):
            continue
        microseconds = column.cast("int64")
        if (compute.max(compute.abs(microseconds)).as_py() or 0) >= 2**63 // 1000:
            # This product wraps round in the same way.
            if not compute.multiply(microseconds, 1000).equals(table.column(c).cast("int64")):
                cause = f"the column {field.name!r} goes beyond the years 1678 to 2261"
                source.warn(None, f"{cause}, so its nanoseconds are dropped")
            table = table.set_column(c, field, column)
    return table
