"""Reads a table, from delimited text or from a sheet, in the way that the rule for tables says."""

import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile

from beadstring._files import adjacency, choices, matrices, sizes
from beadstring._files import delimiter as delimiters
from beadstring._files import header as headers
from beadstring._files.cells import OtherCells
from beadstring._files.decimals import Decimals
from beadstring._files.ends import Ends
from beadstring._files.rows import SPACE, Lines, Row, cells, long_cells, rows
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._graph import Graph
from beadstring._tables.attributes import direction_column
from beadstring._tables.columns import count_rows
from beadstring._tables.outline import Outline
from beadstring._tables.rule import Reading, decide
from beadstring._tables.sample import FIRST_ROWS, Cells, Sample, is_number


def read(text: Text) -> None:
    source = text.source
    with long_cells():
        delimiter, comments, lines = delimiters.split(text)
        if comments and re.match(r"%\s*bip\b", comments[0]):
            source.warn(
                1, "KONECT numbers both sides from 1, and equal numbers are read as one node"
            )
        # `numpy.savetxt` and STRING write the header as a comment.
        names = cells(comments[-1].lstrip(" #%"), delimiter) if comments else []
        read_rows(source, rows(source, lines, delimiter), names, delimiter, lines)


def read_rows(
    source: Source,
    table: Iterator[Row],
    commented_names: Cells,
    delimiter: str | None = None,
    lines: Lines | None = None,
) -> None:
    """`table` takes its rows from `lines`, if there are any, and these can be read faster."""
    trimmed = ((line, list(map(str.strip, row))) for line, row in table)
    more = (row for row in trimmed if any(row[1]))
    body = list(islice(more, FIRST_ROWS))
    if not body:
        raise source.error(None, "the file is empty except for comments and blank rows")
    # A matrix is as high as it is wide.
    body += islice(more, max(len(body[0][1]) + 2 - len(body), 0))
    if source.format == "matrix":
        return matrices.read_any(source, chain(body, more))
    if source.header is None and source.columns is None:
        sizes.drop(source, body, more)
    layout = headers.find(source, body, commented_names)
    if len(layout.skipped) == len(body):
        raise source.error(body[-1][0], "the file has a header and no edges")
    del body[: len(layout.skipped)]
    layout = _with_row_names(layout, body)
    layout = headers.with_columns(source, layout)

    reading = Reading(ends=layout.columns)
    if source.columns is None:
        layout, reading = _decide(source, layout, body, more, delimiter)
    if reading.shape == "matrix":
        return matrices.read_square(source, layout.names, body)
    if reading.shape == "neighbors":
        return adjacency.add_rows(source, (row for _, row in chain(body, more)))

    ends = _ends(source, layout, reading, body, delimiter)
    if reading.shape == "signs":
        source.draft.add_links(ends.signed(chain(body, more)))
    else:
        rest = ends.of_rows(more) if lines is None else ends.of_lines(lines)
        source.draft.add_edges(chain(ends.of_rows(body), rest))
    ends.finish(layout.names)
    if source.header is None and not any(isinstance(c, str) for c in source.columns or ()):
        layout, first = layout._replace(columns=reading.ends), body[0]
        source.last_checks.append(lambda graph: _confirm(source, layout, first, graph))


def _ends(
    source: Source, layout: headers.Layout, reading: Reading, body: list[Row], delimiter: str | None
) -> Ends:
    names, (line, first) = layout.names, body[0]
    narrowest = min(len(row) for _, row in body + layout.skipped[-1:])
    ends = Ends(source, delimiter, reading.ends, Decimals(source, delimiter), line)
    ends.could_be_lists = not (names or source.draft.wanted or source.columns) and all(
        len(row) < 3 for _, row in body
    )
    if delimiter == SPACE and source.columns is None:
        ends.words = max(narrowest, 2)
    is_header = names and len(names) > max(reading.ends) and not all(map(is_number, names))
    if names and is_header and delimiter not in (SPACE, None):
        ends.cells = len(names)
    if source.draft.weight:
        outline = Outline(names, Sample(row for _, row in body), reading.ends)
        is_dict = len(first) > 2 and first[2].startswith("{")
        ends.weight = 2 if is_dict and not names else choices.weights(source, line, outline)
        # Decimal commas would split only some of the weights.
        if not names and delimiter == "," and not is_dict:
            ends.cells = narrowest
    if source.draft.attributes.wants_edges or source.draft.attributes.node_type.asked:
        ends.others = OtherCells(source, delimiter, names, body, reading.ends, ends.weight)
    if source.draft.directed is None:
        ends.direction = direction_column(names)
    return ends


def _decide(
    source: Source,
    layout: headers.Layout,
    body: list[Row],
    more: Iterator[Row],
    delimiter: str | None,
) -> tuple[headers.Layout, Reading]:
    """Puts the table to the rule, and tells of any doubt. Rows that it looks at join `body`."""

    def all_rows() -> Iterator[Cells]:
        yield from [row for _, row in body]
        for row in more:
            body.append(row)
            yield row[1]

    def without_remarks(row: Cells) -> Cells:
        if len(row) < 3 or (len(row) == 3 and row[2][:1] not in "#%{"):
            return row
        return [*row[:2], *takewhile(lambda cell: cell[:1] not in ("#", "%", "{"), row[2:])]

    sample = Sample(map(without_remarks, all_rows()) if delimiter == SPACE else all_rows())
    only_edges = source.format == "edgelist" or (delimiter == SPACE and body[0][1][-1][-1:] == "}")
    reading = decide(layout.names, sample, only_edges=only_edges, weight=source.draft.wanted)
    if reading.shape == "neighbors" and source.draft.wanted:
        reading = Reading()
    _refuse_literals(source, body, reading)
    if reading.doubt and not ("neighbors" in reading.choices and _will_be_refused(body, delimiter)):
        line = layout.skipped[-1][0] if layout.skipped else body[0][0]
        choices.tell(source, line, reading, layout.names, sample)
    return layout, reading


def _with_row_names(layout: headers.Layout, body: list[Row]) -> headers.Layout:
    """R writes no name over the names of the rows."""
    if not layout.names or any(len(row) != len(layout.names) + 1 for _, row in body):
        return layout
    sample = Sample(row for _, row in body)
    bare, first = decide(None, sample), sample.column(0)
    is_numbered = count_rows(first) and 0 not in (bare.outscored_by or bare.ends)
    if is_numbered or bare.shape == "matrix" or set(first) == set(layout.names):
        return layout._replace(names=["", *layout.names])
    return layout


def _will_be_refused(body: list[Row], delimiter: str | None) -> bool:
    return any(len(row) < 2 for _, row in body) or (
        delimiter == SPACE and not is_number(body[0][1][0]) and len({len(r) for _, r in body}) > 1
    )


def _refuse_literals(source: Source, body: list[Row], reading: Reading) -> None:
    """Tuples or lists of a program, cut at their commas."""
    for position in (0, reading.ends[0]):
        firsts = [row[position] for _, row in body[:FIRST_ROWS] if len(row) > position]
        if firsts and all(re.fullmatch(r"[\[({][^\])}]*", cell) for cell in firsts):
            raise source.error(
                body[0][0],
                f"{firsts[0]!r} looks like a piece of a tuple or a list; remove the brackets, or "
                "put quotes around the labels; if it is a label, pass "
                + source.option("columns", (0, 1)),
            )


def _confirm(source: Source, layout: headers.Layout, first: Row, graph: Graph) -> None:
    """Check the guess about the header against the labels of the whole file."""
    are_integers = layout.is_over_integers and all(map(is_number, graph.nodes))
    headers.confirm(source, layout, graph._positions_of_nodes(), are_integers)
    topology, nodes = graph._topology, graph.nodes
    if layout.names and len(nodes) > 3 and is_number(nodes[len(nodes) // 2]):
        words = [v for v in (0, 1, len(nodes) - 2, len(nodes) - 1) if not is_number(nodes[v])]
        if (
            words
            and topology.has_edge(words[0], words[-1])
            and sum(map(topology.degree, words)) == 2
        ):
            guess = f"a row with {[nodes[v] for v in words]} was read as an edge, among numbers"
            source.warn(None, f"{guess}; if it holds units or totals, put # before it")
    is_alone = (
        topology.edge_count > 1
        and topology.has_edge(0, 1)
        and topology.degree(0) == topology.degree(1) == 1
    )
    if is_alone and not layout.names and not any(map(is_number, nodes[:2])):
        guess = "was read as an edge, though no other row has these labels"
        source.warn(first[0], f"{first[1]} {guess}; {source.either('header')}")
