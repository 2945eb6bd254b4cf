"""Adjacency matrices: as a table of cells, and in Matrix Market's format, which SciPy reads."""

import io
import re
from array import array
from collections.abc import Iterable
from inspect import signature
from typing import Any

from beadstring._base.errors import import_extra
from beadstring._files.decimals import Decimals
from beadstring._files.rows import Row
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._objects import matrices
from beadstring._tables.sample import Cells
from beadstring._tables.shapes import as_number


def read_any(source: Source, table: Iterable[Row]) -> None:
    """A table that is said to be a matrix. Its outline tells whether it has names."""
    rows = list(table)
    first, width = rows[0][1], len(rows[-1][1])
    has_header = source.header
    if has_header is None:
        is_named = not first[0] or any(as_number(cell) is None for cell in first[1:])
        has_header = is_named or len(rows) == width + 1 or len(first) == width - 1
    if has_header and len(rows) == 1:
        raise source.error(rows[0][0], "the file has a header and no matrix")
    read_square(source, first if has_header else None, rows[bool(has_header) :])


def read_square(source: Source, names: Cells | None, rows: list[Row]) -> None:
    import numpy

    n = len(rows)
    width = max(len(row) - (row[n:][-1:] == [""] and not names) for _, row in rows)
    names = names and names[: len(names) - (len(names) > n and not names[-1])]
    has_row_names = width > n or len(names or ()) > n
    columns = names[-n:] if names else None
    labels: list[Any] = [row[0] for _, row in rows] if has_row_names else columns or list(range(n))
    if len(set(labels)) < n or "" in labels:
        raise source.error(None, "the matrix does not name each of its nodes once")
    # The columns may come in another order than the rows.
    position = {label: v for v, label in enumerate(labels)}
    is_matched = columns and set(columns) == set(labels)
    order = [position[name] for name in columns] if columns and is_matched else range(n)
    entries: list[tuple[int, int]] = []
    numbers: list[float] = []
    decimals = Decimals(source)
    for u, (line, row) in enumerate(rows):
        cells = row[has_row_names:]
        if any(cells[n:]) or (len(cells) < n and not names):
            raise source.error(line, f"the row has {len(cells)} cells, and the matrix {n} rows")
        for v, cell in zip(order, cells, strict=False):
            if cell != "0" and as_number(cell) != 0:
                value = as_number(decimals.plain(len(numbers), line, cell))
                if value is None or value - value != 0:
                    raise source.error(
                        line, f"{cell[:40]!r} is not a finite number; write 0 for no edge"
                    )
                entries.append((u, v))
                numbers.append(value)
    if source.draft.weight:
        decimals.settle(numbers)
    triples = sorted((*entry, value) for entry, value in zip(entries, numbers, strict=True))
    us, vs, values = numpy.array(triples).reshape(-1, 3).T
    if (abs(values) < 2**53).all() and (values % 1 == 0).all():
        values = values.astype(numpy.int64)
    _add(source, labels, us.astype(numpy.int64), vs.astype(numpy.int64), values)


def _add(source: Source, labels: Iterable[Any], us: Any, vs: Any, values: Any) -> None:
    source.check_unnamed_weights()
    found = matrices.edges_of(us, vs, values, source.draft.directed)
    if found is None:
        raise source.error(
            None, f"{matrices.ASYMMETRIC}, like a directed graph; {source.either('directed')}"
        )
    if found.is_uneven and source.draft.directed is None:
        source.warn(None, f"{matrices.UNEVEN}; {source.either('directed')}")
    source.draft.labels = tuple(labels)
    source.draft.add_positions(array("I", found.ends.astype("uint32").tobytes()), found.link)
    if source.draft.weight:
        for (u, v), value in zip(found.ends.tolist(), found.values.tolist(), strict=True):
            source.weigh(None, value, source.draft.labels[u], source.draft.labels[v])


def read_matrix_market(text: Text) -> None:
    source = text.source
    scipy_io = import_extra("scipy.io", "formats", "reading mtx")
    sparse = import_extra("scipy.sparse", "formats", "reading mtx")
    # Some collections write the banner with one mark.
    content = "%%" + text.whole().strip().lstrip("%") + "\n"
    sizes = re.match(r"(?:[ \t]*(?:%[^\n]*)?\n)++([^\n]*)", content)
    line = content.count("\n", 0, sizes.end()) + 1 if sizes else 1
    if (
        not sizes
        or not re.fullmatch(r"(\s*[0-9]{1,18}){2,3}\s*", sizes[1])
        or len(sizes[1].split()) < 2
    ):
        raise source.error(line, "the sizes cannot be used")
    height, width, *count = map(int, sizes[1].split())
    source.check_declared(line, max(height, width), lambda: max(height, width))
    # SciPy makes room for all that is declared. A symmetric array lists about half of it.
    listed = content.count("\n", sizes.end()) - 1
    if (count[0] if count else (height * width - height) // 2) > listed:
        raise source.error(line, f"the matrix is truncated: it has only {listed} entries")
    # SciPy 1.15 added this argument, and later ones warn without it.
    options = {"spmatrix": False} if "spmatrix" in signature(scipy_io.mmread).parameters else {}
    try:
        matrices.check_square((height, width))
        matrix = sparse.coo_array(scipy_io.mmread(io.BytesIO(content.encode()), **options))
    except (ValueError, OverflowError, RuntimeError, TypeError) as error:
        place = re.match(r"Line (\d+)", str(error))
        cause = f"cannot be read as mtx: {str(error)[:300]}"
        raise source.error(int(place[1]) if place else None, cause) from error
    source.check_declared(line, height, lambda: len({*matrix.row.tolist(), *matrix.col.tolist()}))
    rows, columns, values, doubt = matrices.stored_entries(matrix)
    if doubt:
        source.warn(None, doubt)
    if "skew-symmetric" in content.partition("\n")[0].lower() and not source.draft.directed:
        # The file lists the lower triangle, and the upper one has the opposite signs.
        if source.draft.weight and source.draft.directed is None:
            guess = "the matrix is skew-symmetric, and each edge gets the value that is listed"
            source.warn(1, f"{guess}; for an arc with each sign, {source.either('directed')}")
        values = values * (1 - 2 * (rows < columns))
    _add(source, range(height), rows, columns, values)
