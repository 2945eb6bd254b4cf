"""Reads graph files: finds out the format, and hands the file to its reader.

Each reader fills a draft, with what the file says of directions, and with weights if they are
asked for.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import IO, Any

from beadstring._base.attributes import EdgeFault, UnknownName
from beadstring._base.checks import LARGEST_FLOAT
from beadstring._base.draft import MIXED, Draft
from beadstring._base.errors import TO_SKIP
from beadstring._base.missing import leave_out_missing
from beadstring._base.weights import are_too_large
from beadstring._core import integer
from beadstring._files import (
    adjacency,
    archives,
    choices,
    dimacs,
    dot,
    formats,
    gml,
    graph6,
    matrices,
    metis,
    node_link,
    pajek,
    parquet,
    records,
    signs,
    table,
    tntp,
    workbook,
    xml_graphs,
)
from beadstring._files.delimiter import DELIMITERS
from beadstring._files.node_types import read_node_types
from beadstring._files.source import Columns, Source
from beadstring._files.text import Text
from beadstring._graph import Graph

__all__ = ["FORMATS", "Source", "checked_columns", "fill", "is_plain", "read", "read_node_types"]

_TABLES = ("edgelist", "csv", *DELIMITERS, "matrix")
_READERS: dict[str, Callable[[Text], None]] = {
    "signs": signs.read,
    "sif": adjacency.read_sif,
    "adjlist": adjacency.read,
    "metis": metis.read,
    "dimacs": dimacs.read,
    "graphml": xml_graphs.read_graphml,
    "gexf": xml_graphs.read_gexf,
    "gml": gml.read,
    "pajek": pajek.read,
    "dot": dot.read,
    "graph6": graph6.read_graph6,
    "sparse6": graph6.read_sparse6,
    "mtx": matrices.read_matrix_market,
    "tntp": tntp.read,
}
# These may hold a table, and so take `columns`.
_JSON = {"json": node_link.read, "jsonl": records.read_json_lines}
FORMATS = (*_TABLES, "xlsx", "parquet", *_JSON, *_READERS, "zip")

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,599}")


def read(source: Source, stream: IO[bytes] | None = None) -> Graph:
    """`read_graph`, from `stream` if there is one."""
    try:
        source.draft.read_by(lambda: fill(source, stream))
    except UnknownName as error:
        raise source.error(None, str(error)) from None
    if source.draft.is_mixed():
        source.warn(None, f"{MIXED}; {source.either('directed')}")
    if source.draft.skips_missing and (skipped := leave_out_missing(source.draft, _as_labels)):
        source.warn(None, skipped)
    _widen_integers(source.draft)
    nodes = source.draft.nodes()
    labels = _as_labels(nodes)
    try:
        graph = Graph._from_draft(source.draft, source.multigraph, labels)
    except ValueError as error:
        # What the user's own function raises is no fault of the file.
        if source.draft.attributes.has_functions and not isinstance(error, EdgeFault):
            raise
        cause = str(error).replace(TO_SKIP, source.to_skip())
        raise source.error(getattr(error, "line", None), cause) from None
    for check in source.last_checks:
        check(graph)
    if labels and type(labels[0]) is str:
        _warn_of_twins(source, labels)
    return graph if labels is nodes else graph._relabelled(labels)


def _as_labels(nodes: tuple[Any, ...]) -> tuple[Any, ...]:
    """Labels are text, unless all of them are plain integers."""
    if all(type(label) is int for label in nodes):
        return nodes
    texts = tuple(map(str, nodes))
    return tuple(map(int, texts)) if all(map(_PLAIN_INTEGER.fullmatch, texts)) else texts


def _widen_integers(draft: Draft) -> None:
    """A file cannot ask for floats, so integers that are too large for 64 bits become them."""
    if are_too_large(draft.weights) and max(map(abs, draft.weights)) <= LARGEST_FLOAT:
        draft.weights = list(map(float, draft.weights))
    for named in draft.attributes.named:
        if named.asked and type(named.values) is list:
            largest = max((abs(value) for value in named.values if type(value) is int), default=0)
            if 2**63 - 1 <= largest <= LARGEST_FLOAT:
                named.values = [
                    float(value) if type(value) is int else value for value in named.values
                ]


def fill(source: Source, stream: IO[bytes] | None = None) -> None:
    """Put the file into its draft."""
    if source.format is not None and source.format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {source.format!r}")
    if source.encoding is not None:
        try:
            "a".encode(source.encoding)
        except (LookupError, TypeError):
            raise ValueError(f"encoding {source.encoding!r} is not a known text encoding") from None
    with ExitStack() as stack:
        try:
            stream = stream or stack.enter_context(Path(source.name).open("rb"))
        except OSError as error:
            raise source.error(None, error.strerror or str(error)) from error
        content = archives.unpack(source, stream, source.name)
        if isinstance(content, archives.Workbook):
            if source.format not in (None, "xlsx", "zip", "edgelist", "matrix"):
                raise source.error(None, f"this is an xlsx workbook, not {source.format}")
            return workbook.read(source, content.data)
        if source.format == "xlsx":
            raise source.error(None, "this is no xlsx workbook")
        first = next(content.blocks, b"")
        if source.format == "parquet" or re.match(rb"PAR1[\x15\x00]", first):
            if source.format not in (None, "parquet", "zip"):
                raise source.error(None, f"this is a Parquet file, not {source.format}")
            return parquet.read(source, b"".join(chain([first], content.blocks)))
        formats.refuse_other_binary(source, first)
        _read_text(Text(source, chain([first], content.blocks)), content.name)


def _read_text(text: Text, name: str) -> None:
    source = text.source
    if source.format is None or source.format == "zip":
        source.format = formats.of(text, name)
    if source.format in _TABLES:
        table.read(text)
    elif source.format in _JSON:
        _JSON[source.format](text)
    else:
        source.refuse_columns()
        _READERS[source.format](text)
    if line := formats.comment_on_directions(text):
        choices.tell_of_directions(source, line, "a comment")


def _warn_of_twins(source: Source, labels: tuple[str, ...]) -> None:
    """Labels that differ only in `.0`, a kind of space, or the code of a letter look alike."""
    floats = {label[:-2] for label in labels if label[-2:] == ".0" and is_plain(label[:-2])}
    if floats and (twin := next((label for label in labels if label in floats), None)):
        source.warn(None, f"{twin} and {twin}.0 are two nodes; if they are one, write them alike")
    if all(map(str.isascii, labels)):
        return
    looks: dict[str, str] = {}
    for label in labels:
        twin = looks.setdefault(unicodedata.normalize("NFKC", label), label)
        if twin != label:
            return source.warn(None, f"{twin!a} and {label!a} look alike, but are two nodes")


def is_plain(label: str) -> bool:
    """Whether this is an integer as Python writes it, so that `007` stays apart from `7`."""
    return _PLAIN_INTEGER.fullmatch(label) is not None


def checked_columns(columns: Sequence[str | int] | None, header: bool | None) -> Columns | None:
    if columns is None:
        return None
    if isinstance(columns, str) or not isinstance(columns, Sequence) or len(columns) != 2:
        raise TypeError(f"columns must be a pair of names or positions, not {columns!r}")
    a, b = (c if isinstance(c, str) else integer("a column's position", c, 0) for c in columns)
    if a == b:
        raise ValueError(f"columns must be two different ones, not {columns!r}")
    if header is not None and not header and (isinstance(a, str) or isinstance(b, str)):
        raise ValueError("columns can be given by name only if there is a header")
    return a, b
