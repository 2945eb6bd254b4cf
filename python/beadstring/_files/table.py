"""Reads a table, from delimited text or from a sheet, in the way that the rule for tables says."""

import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile

from beadstring._files import adjacency, matrices
from beadstring._files import delimiter as delimiters
from beadstring._files import header as headers
from beadstring._files.ends import Ends
from beadstring._files.rows import SPACE, Lines, Row, cells, long_cells, rows
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._graph import Graph
from beadstring._tables import names as naming
from beadstring._tables.columns import count_rows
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
    trimmed = ((line, [cell.strip() for cell in row]) for line, row in table)
    more = (row for row in trimmed if any(row[1]))
    body = list(islice(more, FIRST_ROWS))
    if not body:
        raise source.error(None, "the file is empty but for comments and blank rows")
    # A matrix is as high as it is wide.
    body += islice(more, max(len(body[0][1]) + 2 - len(body), 0))
    if source.format == "matrix":
        return matrices.read_any(source, chain(body, more))
    if source.header is None and source.columns is None:
        _drop_sizes(source, body, more)
    layout = headers.find(source, body, commented_names)
    if len(layout.skipped) == len(body):
        raise source.error(body[-1][0], "the file has a header and no edges")
    del body[: len(layout.skipped)]

    reading = Reading(ends=layout.columns)
    if source.columns is None:
        layout, reading = _decide(source, layout, body, more, delimiter)
    if reading.shape == "matrix":
        return matrices.read_square(source, layout.names, body)
    if reading.shape == "neighbors":
        return adjacency.add_rows(source, (row for _, row in chain(body, more)))

    is_loose = delimiter == SPACE and source.columns is None
    width = min(len(row) for _, row in body + layout.skipped[-1:]) if is_loose else None
    weight = _weight_column(source, layout.names, reading.ends, body[0])
    ends = Ends(source, delimiter, reading.ends, width and max(width, 2), weight)
    if reading.shape == "signs":
        source.draft.add_links(ends.signed(chain(body, more)))
    else:
        rest = ends.of_rows(more) if lines is None else ends.of_lines(lines)
        source.draft.add_edges(chain(ends.of_rows(body), rest))
    if source.header is None and not any(isinstance(c, str) for c in source.columns or ()):
        layout, first = layout._replace(columns=reading.ends), body[0]
        source.last_checks.append(lambda graph: _confirm(source, layout, first, graph))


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
        return [*row[:2], *takewhile(lambda cell: cell[:1] not in ("#", "%", "{"), row[2:])]

    sample = Sample(map(without_remarks, all_rows()) if delimiter == SPACE else all_rows())
    only_edges = source.format == "edgelist" or (delimiter == SPACE and body[0][1][-1][-1:] == "}")
    if layout.names and all(len(row) == len(layout.names) + 1 for _, row in body):
        # R writes no name over the names of the rows.
        bare = decide(None, sample, only_edges=only_edges)
        is_numbered = count_rows(sample.column(0)) and (1, 2) in (bare.ends, bare.rival)
        if is_numbered or bare.shape == "matrix" or set(sample.column(0)) == set(layout.names):
            layout = layout._replace(names=["", *layout.names])
    reading = decide(layout.names, sample, only_edges=only_edges, weight=source.draft.weight)
    if reading.shape == "neighbors" and source.draft.weight:
        reading = Reading()
    line = (layout.skipped or body)[0 if not layout.skipped else -1][0]
    if reading.shape == "unclear":
        columns = layout.names[:10] if layout.names else "the columns"
        cause = f"which of {columns} hold the ends? {reading.doubt}"
        raise source.error(line, f"{cause}; pass {source.option('columns')}")
    _refuse_literals(source, body, reading)
    if reading.doubt and not (reading.rival == "neighbors" and _will_be_refused(body, delimiter)):
        other = (
            source.option("format", "adjlist" if reading.rival == "neighbors" else "matrix")
            if isinstance(reading.rival, str)
            else source.option("columns", reading.rival)
        )
        guess = f"{reading.doubt}; columns {reading.ends} are read as the ends"
        source.warn(line, f"{guess}; pass {source.option('columns', reading.ends)} or {other}")
    return layout, reading


def _will_be_refused(body: list[Row], delimiter: str | None) -> bool:
    return any(len(row) < 2 for _, row in body) or (
        delimiter == SPACE and not is_number(body[0][1][0]) and len({len(r) for _, r in body}) > 1
    )


def _refuse_literals(source: Source, body: list[Row], reading: Reading) -> None:
    """Tuples or lists of a program, cut at their commas."""
    position = reading.ends[0]
    firsts = [row[position] for _, row in body[:FIRST_ROWS] if len(row) > position]
    if firsts and all(re.fullmatch(r"[\[({][^\])}]*", cell) for cell in firsts):
        raise source.error(
            body[0][0],
            f"{firsts[0]!r} looks like a piece of a tuple or a list; remove the brackets, or put "
            f"quotes around the labels; if it is a label, pass {source.option('columns', (0, 1))}",
        )


def _drop_sizes(source: Source, body: list[Row], more: Iterator[Row]) -> None:
    """A first row `n m` or `n n m` that agrees with the rest of the file is no edge."""
    line, first = body[0]
    if len(first) > 3 or len(first) < 2 or not all(re.fullmatch(r"[0-9]{1,10}", c) for c in first):
        return
    n, m = int(first[0]), int(first[-1])
    if len(first) == 3 and first[0] != first[1]:
        n, m = n, int(first[1])
    labels: set[str] = set()
    position = 1
    while position < len(body) or _take(body, more):
        ends = body[position][1][:2]
        if position > m or not all(re.fullmatch(r"[0-9]{1,10}", c) and int(c) <= n for c in ends):
            return
        labels.update(ends)
        position += 1
    if position != m + 1 or m == 0 or len(labels) > n:
        return
    is_odd = all(len(row) != len(first) for _, row in body[1:]) or (
        first[:2] == [first[1]] * 2 and len(first) == 3 and m > n
    )
    keep, drop = source.option("header", False), source.option("header", True)
    if is_odd or (m > n and 2 * len(labels) > n):
        del body[0]
        if not is_odd:
            source.warn(line, f"{first} was read as the graph's sizes; pass {drop} or {keep}")
    elif m >= 5 and len(labels) == n and len(first) == 2:
        source.warn(
            line,
            f"{first} may be the graph's sizes, but was read as an edge; pass {keep} or {drop}",
        )


def _take(body: list[Row], more: Iterator[Row]) -> bool:
    before = len(body)
    body += islice(more, FIRST_ROWS)
    return len(body) > before


def _weight_column(
    source: Source, names: Cells | None, ends: naming.Pair, first: Row
) -> int | None:
    if not source.draft.weight:
        return None
    wanted = source.draft.weight_name
    position = naming.weight_column(names, ends, source.draft.weight)
    is_dict = len(first[1]) > 2 and first[1][2].startswith("{")
    if position is None and not is_dict:
        has = f"the columns are {names}" if names else "the file has no header"
        raise source.error(first[0], f"there is no column {wanted!r}; {has}")
    return 2 if position is None else position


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
