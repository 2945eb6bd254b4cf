"""Reads graph files: finds out the format, and hands the file to its reader."""

import re
import unicodedata
from collections.abc import Sequence
from io import BufferedIOBase
from pathlib import PurePath

from beadstring._core import integer
from beadstring._files import edge_list, libraries
from beadstring._files.delimiter import DELIMITERS
from beadstring._files.header import Columns
from beadstring._files.text import Text, opened
from beadstring._graph import Graph
from beadstring._inputs import check_flag

_FORMATS = ("edgelist", "csv", *DELIMITERS, *libraries.READERS)
_SUFFIXES = {
    ".graphml": "graphml",
    ".gml": "gml",
    ".gexf": "gexf",
    ".paj": "pajek",
    ".g6": "graph6",
    ".graph6": "graph6",
}
# How a file of each format starts. Others go by these too: `.net`, `.xml`, `.mtx`.
_STARTS = {
    "graphml": r"\s*(?=<).*?<graphml\b",
    "gexf": r"\s*(?=<).*?<gexf\b",
    "gml": r"(?:\s*(?:#|(?:Creator|Version)\s)[^\n]*\n)*+\s*graph\s*\[",
    "pajek": r"(?:\s*%[^\n]*\n)*+\s*\*(?:network|vertices)\b",
    "graph6": r">>graph6<<",
    # Without a line of sizes it is a plain edge list, whatever its banner says.
    "mtx": r"\s*%+MatrixMarket\s+\w+\s+(?:array|[^\n]*\n(?:\s*%[^\n]*\n)*+\s*(?:\d+[ \t]+){2}\d)",
}
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,599}")


def read(
    name: str,
    stream: BufferedIOBase | None,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    multigraph: bool | None = None,
) -> Graph:
    """`read_graph`, from `stream` if there is one."""
    if format is not None and format not in _FORMATS:
        raise ValueError(f"format must be one of {', '.join(_FORMATS)}, not {format!r}")
    check_flag("header", header)
    check_flag("multigraph", multigraph)
    pair = _checked(columns, header)
    with opened(name, stream, encoding) as text:
        format = format or _format_of(text)
        if format not in libraries.READERS:
            graph = edge_list.read(text, DELIMITERS.get(format), pair, header, bool(multigraph))
        elif columns is not None or header is not None:
            raise text.error(None, f"columns and header are for edge lists, and this is {format}")
        else:
            graph = libraries.read(text, format, multigraph)
    labels = tuple(map(str, graph.nodes))
    if all(map(is_plain, labels)):
        return graph._relabelled(tuple(map(int, labels)))
    _warn_of_twins(text, labels)
    return graph._relabelled(labels)


def _warn_of_twins(text: Text, labels: tuple[str, ...]) -> None:
    """Labels that differ only in a kind of space, or in how an accent is coded, look the same."""
    if all(map(str.isascii, labels)):
        return
    looks: dict[str, str] = {}
    for label in labels:
        twin = looks.setdefault(unicodedata.normalize("NFC", label).replace("\xa0", " "), label)
        if twin != label:
            return text.warn(None, f"{twin!a} and {label!a} look alike, but are two nodes")


def is_plain(label: str) -> bool:
    """Whether this is an integer as Python writes it, so that `007` stays apart from `7`."""
    return _PLAIN_INTEGER.fullmatch(label) is not None


def _checked(columns: Sequence[str | int] | None, header: bool | None) -> Columns | None:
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


def _format_of(text: Text) -> str:
    for format, start in _STARTS.items():
        if re.match(start, text.start, re.IGNORECASE | re.DOTALL):
            return format
    suffixes = [s for s in PurePath(text.name.lower()).suffixes if s not in (".gz", ".bz2", ".xz")]
    if suffixes[-1:] == [".mtx"] and "MatrixMarket" not in text.start:
        raise text.error(1, "the Matrix Market banner is missing; for an edge list, pass format=")
    if suffixes and suffixes[-1] in _SUFFIXES:
        return _SUFFIXES[suffixes[-1]]
    if re.match(
        r"\s*(<\?xml|<!DOCTYPE|<html|\{\s*\"|\[\s*[\[{]|(strict\s+)?(di)?graph\b[^\n]*\{)",
        text.start,
    ):
        raise text.error(None, "this looks like XML, HTML, JSON or DOT, and not like an edge list")
    return "edgelist"
