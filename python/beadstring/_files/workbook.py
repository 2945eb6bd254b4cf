"""xlsx, through openpyxl: finds the sheet of edges, and hands its rows to the reader of tables."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from beadstring._base.errors import GraphFileError, import_extra
from beadstring._files import table
from beadstring._files.rows import Row
from beadstring._files.source import Source
from beadstring._tables import names as naming
from beadstring._tables.sample import as_text

_MOST_ROWS = 1 << 20


def read(source: Source, data: bytes) -> None:
    openpyxl = import_extra("openpyxl", "formats", "reading xlsx")
    with _explained(source), warnings.catch_warnings():
        # It warns of styles and extensions that it would lose on saving.
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    starts = {sheet: list(islice(_rows(source, sheet), 11)) for sheet in book.worksheets}
    filled = [sheet for sheet, rows in starts.items() if rows]
    if not filled:
        raise source.error(None, "the workbook is empty")
    wanted = [c for c in source.columns or () if isinstance(c, str)]

    def has_names(row: list[str]) -> bool:
        return set(wanted) <= set(row) if wanted else bool(naming.known_pairs(row))

    likely = [s for s in filled if naming.plain(s.title) in ("edges", "links", "edgelist", "arcs")]
    likely = likely or [s for s in filled if any(has_names(row) for _, row in starts[s])] or filled
    if len(likely) > 1:
        guess = f"the sheets {[s.title for s in likely]} could hold the edges; the first is read"
        source.warn(None, f"{guess}; name the right one 'edges'")
    table.read_rows(source, _rows(source, likely[0]), [])


def _rows(source: Source, sheet: Any) -> Iterator[Row]:
    with _explained(source):
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > _MOST_ROWS:
                raise source.error(number, "the sheet has more rows than xlsx allows")
            if row.count(None) < len(row):
                yield number, list(map(as_text, row))


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        yield
    except (GraphFileError, MemoryError):
        raise
    # openpyxl raises whatever a bad file happens to cause in it.
    except Exception as error:
        raise source.error(None, f"cannot be read as xlsx: {str(error)[:200]}") from error
