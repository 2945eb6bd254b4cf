"""Rows of a node and its neighbors: adjacency lists, and Cytoscape's SIF, which adds a word."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat, takewhile

from beadstring._base.draft import named_once
from beadstring._files import delimiter as delimiters
from beadstring._files.rows import SPACE, long_cells, rows
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._tables.columns import INTERACTIONS, are_labels
from beadstring._tables.sample import Cells

_WITH_COLON = re.compile(r"\s*([^\s:,;][^:,;\t]*?)\s*:(?:\s+|$)(.*)")
_ROWS_AT_ONCE = 1024


def recognise(text: Text, suffix: str) -> str | None:
    lines = text.first_lines()
    table = [_sif_cells(line, any("\t" in line for line in lines)) for line in lines]
    kinds = {row[1] for row in table if len(row) > 1}
    if kinds and all(len(row) != 2 for row in table):
        is_ragged = len({len(row) for row in table}) > 1
        if suffix == ".sif" or (is_ragged and kinds <= INTERACTIONS):
            return "sif"
    # networkx starts its adjacency lists with three lines of comment.
    if re.match(r"#[^\n]*\n# GMT [^\n]*\n#", text.start):
        return "adjlist"
    if lines and all(map(_WITH_COLON.fullmatch, lines)):
        heads = {line.partition(":")[0].strip() for line in lines}
        is_plain = not any("{" in line or line.count(":") > 1 for line in lines)
        if len(heads) == len(lines) and is_plain and any(" " not in head for head in heads):
            return "adjlist"
    table = [re.split(r"[\s,;]+", line.strip()) for line in lines]
    is_ragged = len({len(row) for row in table}) > 1
    if suffix in (".adj", ".adjlist", ".adjl") and all(map(are_labels, table)):
        is_distinct = len({row[0] for row in table}) == len(table)
        has_no_repeats = all(len(set(row[1:])) == len(row) - 1 for row in table)
        if (is_ragged and is_distinct) or (suffix != ".adj" and is_distinct and has_no_repeats):
            return "adjlist"
    return None


def read(text: Text) -> None:
    source, first = text.source, text.first_lines()
    if first and all(map(_WITH_COLON.fullmatch, first)):
        return add_rows(source, (_after_colon(source, *line) for line in text.content_lines()))
    with long_cells():
        is_by_networkx = "\n# GMT " in text.start
        delimiter, _, lines = delimiters.split(
            text,
            SPACE
            if is_by_networkx and all(" " in line or "," not in line for line in first)
            else None,
        )
        table: Iterable[Cells] = (row for _, row in rows(source, lines, delimiter))
        if delimiter == SPACE:
            table = ([*takewhile("#".__ne__, row)] if "#" in row else row for row in table)
        if (
            delimiter != ","
            and not is_by_networkx
            and all(len(line.split()) < 3 or "\t" in line for line in first)
            and all(line.count(delimiter) < 2 for line in first)
        ):
            table = ([row[0], *_listed(row[1])] if len(row) == 2 else row for row in table)
        add_rows(source, table)


def _after_colon(source: Source, number: int, line: str) -> Cells:
    if not (match := _WITH_COLON.fullmatch(line)):
        raise source.error(number, "the row has no colon after its node, as the first rows have")
    return [match[1].strip("'\""), *_listed(match[2])]


def _listed(cell: str) -> Cells:
    inner = cell.strip().removeprefix("[").removesuffix("]")
    return [
        part.strip(" '\"")
        for part in re.split(r"[,;|]" if re.search("[,;|]", inner) else r"\s+", inner)
    ]


def add_rows(source: Source, table: Iterable[Cells], *, can_repeat: bool = False) -> None:
    """`can_repeat` says that an edge that is named from both of its ends is two edges."""
    if source.draft.weight:
        raise source.error(None, "a list of neighbors has no weights")

    def chunks() -> Iterator[Iterable[tuple[str, str]]]:
        unread = iter(table)
        while chunk := list(islice(unread, _ROWS_AT_ONCE)):
            chunk = [cells for row in chunk if (cells := [*filter(None, map(str.strip, row))])]
            yield chain.from_iterable([zip(repeat(row[0]), row[1:]) for row in chunk])
            lone.extend(row[0] for row in chunk if len(row) == 1)

    lone: list[str] = []
    edges = chain.from_iterable(chunks())
    is_paired = source.multigraph and not source.draft.directed and not can_repeat
    source.draft.add_edges(named_once(edges) if is_paired else edges)
    source.draft.declare(lone)


def read_sif(text: Text) -> None:
    # Cytoscape splits at tabs if the file has any, so that labels can hold spaces.
    has_tabs = any("\t" in line for line in text.first_lines())

    def without_kind(number: int, line: str) -> Cells:
        row = _sif_cells(line, (has_tabs and "\t" in line) or (has_tabs and len(line.split()) != 3))
        if len(row) == 2:
            raise text.source.error(number, f"the row {row} has a kind of edge, and no other end")
        for _ in row[2:]:
            text.source.note(number, {"interaction": row[1].strip(), "type": row[1].strip()})
        return row[:1] + row[2:]

    lines = text.content_lines()
    if [cell.lower() for cell in (text.first_lines() or [""])[0].split()[::2]] == [
        "source",
        "target",
    ]:
        next(lines)
    add_rows(text.source, (without_kind(*line) for line in lines), can_repeat=True)


def _sif_cells(line: str, has_tabs: bool) -> Cells:
    return [cell for cell in line.split("\t" if has_tabs else None) if cell.strip()]
