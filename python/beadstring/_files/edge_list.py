"""Reads an edge list: one edge a row."""

from collections.abc import Iterator
from itertools import chain, islice

from beadstring._files import delimiter as delimiters
from beadstring._files import header as headers
from beadstring._files.ends import Ends
from beadstring._files.rows import COMMENT_MARKS, SPACE, cells, long_cells, rows
from beadstring._files.text import LONGEST_LINE, Text
from beadstring._graph import Graph

# The layout is found from this many rows.
_SAMPLE = 200


def read(
    text: Text,
    delimiter: str | None,
    columns: headers.Columns | None,
    header: bool | None,
    multigraph: bool,
) -> Graph:
    """The graph, with its labels as text."""
    with long_cells():
        lines: Iterator[tuple[int, str]] = enumerate(text.lines(), 1)
        comment, first_lines = _first_lines(lines)
        if first_lines and (declared := delimiters.declared(first_lines[0][1])):
            delimiter = delimiter or declared
            del first_lines[0]
        delimiter = delimiter or delimiters.detect(text, [line for _, line in first_lines])

        lines = chain(first_lines, lines)
        table = rows(text, lines, delimiter)
        trimmed = ((line, [cell.strip() for cell in row]) for line, row in table)
        sample = list(islice((row for row in trimmed if any(row[1])), _SAMPLE))
        if not sample:
            raise text.error(None, "the file is empty but for comments and blank rows")
        layout = headers.find(text, sample, columns, header)
        if not layout.skipped and columns is None and delimiter != SPACE:
            # `numpy.savetxt` writes its header as a comment.
            names = cells(comment, delimiter)
            if len(names) == len(sample[0][1]):
                layout = layout._replace(columns=headers.named_columns(names) or layout.columns)

        body = sample[len(layout.skipped) :]
        if not body:
            raise text.error(sample[-1][0], "the file has a header and no edges")
        is_loose = delimiter == SPACE and columns is None
        width = min(len(row) for _, row in body + layout.skipped[-1:]) if is_loose else None
        ends = Ends(text, delimiter, layout.columns, width and max(width, 2))
        graph = Graph(chain(ends.of_rows(body), ends.of_lines(lines)), multigraph=multigraph)

    if header is None and not any(isinstance(column, str) for column in columns or ()):
        are_integers = layout.is_over_integers and all(map(headers.is_number, graph.nodes))
        headers.confirm(text, layout, graph._positions_of_nodes(), are_integers)
        if not layout.skipped and _starts_with_strangers(graph):
            guess = "was read as an edge, though no other row has these labels"
            text.warn(body[0][0], f"{body[0][1]} {guess}; pass header=True or header=False")
    return graph


def _first_lines(lines: Iterator[tuple[int, str]]) -> tuple[str, list[tuple[int, str]]]:
    """The last comment before the first row, and a sample of the lines from that row on."""
    sample: list[tuple[int, str]] = []
    comment, size = "", 0
    for number, line in lines:
        if sample or (line.strip() and not line.lstrip().startswith(COMMENT_MARKS)):
            sample.append((number, line))
            size += len(line)
            if len(sample) == _SAMPLE or size > LONGEST_LINE:
                break
        elif line.strip():
            comment = line.lstrip(" #%")
    return comment, sample


def _starts_with_strangers(graph: Graph) -> bool:
    """Whether the first edge joins two words that no other edge has."""
    topology, first = graph._topology, graph.nodes[:2]
    is_alone = (
        topology.edge_count > 1
        and topology.has_edge(0, 1)
        and topology.degree(0) == topology.degree(1) == 1
    )
    return is_alone and not any(map(headers.is_number, first))
