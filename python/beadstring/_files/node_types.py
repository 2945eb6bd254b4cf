"""The command's second file: a table with a label and a type in each row."""

from pathlib import Path
from typing import Any

from beadstring._base.attributes import TYPE_NAMES
from beadstring._base.dates import as_number
from beadstring._base.draft import Draft
from beadstring._files import archives, delimiter
from beadstring._files.rows import long_cells, rows
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._tables.names import plain

_LABEL_NAMES = ("id", "node", "nodeid", "name", "label")


def read_node_types(path: str, column: str | None, encoding: str | None) -> dict[Any, str]:
    """The type of each label, as text and as an integer. `column` names that of the types."""
    source = Source(path, Draft(), encoding=encoding, has_flags=True)
    try:
        stream = Path(path).open("rb")  # noqa: SIM115
    except OSError as error:
        raise source.error(None, error.strerror or str(error)) from error
    with stream, long_cells():
        content = archives.unpack(source, stream, path)
        if isinstance(content, archives.Workbook):
            raise source.error(None, "the types of nodes must be in a text file; save it as CSV")
        mark, _, lines = delimiter.split(Text(source, content.blocks))
        table = [(line, [cell.strip() for cell in row]) for line, row in rows(source, lines, mark)]
    if not (table := [row for row in table if any(row[1])]):
        raise source.error(None, "the file is empty except for comments and blank rows")
    line, first = table[0]
    names = [*map(plain, first)]
    wanted = [plain(column)] if column else [*TYPE_NAMES, "nodetype"]
    of_types = next((names.index(name) for name in wanted if name in names), None)
    if of_types is not None and (
        column or len(first) > 2 or {*names} & {*_LABEL_NAMES} - {names[of_types]}
    ):
        del table[0]
        others = [c for c in range(len(first)) if c != of_types] or [0]
        of_labels = next(
            (names.index(n) for n in _LABEL_NAMES if n in names and names.index(n) in others),
            others[0],
        )
    elif column or len(first) != 2:
        raise source.error(
            line,
            f"the row {first} must be a label and a type, or a header with the column that "
            "--node-type names",
        )
    else:
        of_labels, of_types = 0, 1
    types: dict[Any, str] = {}
    for line, row in table:
        if len(row) <= max(of_labels, of_types) or not row[of_types]:
            raise source.error(line, f"the row {row!r:.80} has no type")
        label, its_type = row[of_labels], row[of_types]
        if types.setdefault(label, its_type) != its_type:
            raise source.error(
                line, f"the node {label!r} has two types, {types[label]!r} and {its_type!r}"
            )
        if type(number := as_number(label)) is int and str(number) == label:
            types[number] = its_type
    return types
