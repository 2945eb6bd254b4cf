"""The formats that networkx and SciPy read.

What is done here is to check first what those would crash on, spend memory on, or pass over.
"""

import io
import re
from collections.abc import Callable
from inspect import signature
from typing import Any
from xml.parsers import expat

from beadstring._errors import GraphFileError, import_extra
from beadstring._files import pajek
from beadstring._files.text import Text
from beadstring._graph import Graph
from beadstring._inputs import DIRECTED, check_size

_DEEPEST = 100
_TOO_DEEP = f"the nesting is deeper than the limit of {_DEEPEST}"


def read(text: Text, format: str, multigraph: bool | None) -> Graph:
    library = import_extra(
        "scipy.io" if format == "mtx" else "networkx", "formats", f"reading {format}"
    )
    try:
        data = READERS[format](text, library)
        if format == "mtx":
            return Graph(data, multigraph=multigraph)
        if data.is_directed():
            raise text.error(None, DIRECTED)
        names = _names(data) if format in ("gml", "pajek") else tuple(data)
        if len(set(map(str, names))) < len(names):
            raise text.error(None, "two nodes have the same id, once as a number and once as text")
        return Graph(data, multigraph=multigraph)._relabelled(names)
    except (GraphFileError, MemoryError):
        raise
    # The parsers raise whatever a bad file happens to cause in them.
    except Exception as error:
        place = re.search(r"at \((\d+), \d+\)|^Line (\d+)", str(error))
        line = int(place[1] or place[2]) if place else None
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)[:300]
        raise text.error(line, f"cannot be read as {format}: {cause}") from error


def _names(graph: Any) -> tuple[Any, ...]:
    """The nodes' labels if they tell all nodes apart, and else their ids."""
    labels = tuple(label for _, label in graph.nodes(data="label"))
    is_whole = all(isinstance(label, str | int) for label in labels)
    return labels if is_whole and len(set(map(str, labels))) == len(labels) else tuple(graph)


def _checked_xml(text: Text, *, keys_by_id: bool) -> str:
    """`keys_by_id` says that the reader would merge parallel edges of the same id."""
    parser = expat.ParserCreate()
    keys: set[tuple[str, ...]] = set()
    depth = graphs = 0

    def refuse(cause: str) -> None:
        raise text.error(parser.CurrentLineNumber, cause)

    def enter(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, graphs
        depth += 1
        graphs += depth == 2 and name == "graph"
        if depth > _DEEPEST:
            refuse(_TOO_DEEP)
        if graphs > 1:
            refuse("the file holds more than one graph")
        if name == "edge":
            check_edge(
                attributes.get("id"), *(attributes.get(end, "") for end in ("source", "target"))
            )

    def check_edge(id: str | None, *ends: str) -> None:
        if not all(ends):
            refuse("the edge has an empty end")
        if keys_by_id and id is not None:
            if (key := (id, *sorted(ends))) in keys:
                refuse(f"two parallel edges have the id {id!r}")
            keys.add(key)

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1

    parser.StartElementHandler, parser.EndElementHandler = enter, leave
    parser.EntityDeclHandler = lambda *_: refuse("XML entities cannot be declared")
    blocks: list[str] = []
    try:
        for block in text.blocks:
            blocks.append(block if blocks else block.lstrip())
            parser.Parse(blocks[-1], False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise text.error(
            error.lineno, f"the XML is broken: {expat.ErrorString(error.code)}"
        ) from None
    return "".join(blocks)


def _graphml(text: Text, networkx: Any) -> Any:
    # Edges are told apart by position, as ids that repeat would merge them.
    return networkx.parse_graphml(
        _checked_xml(text, keys_by_id=False), edge_key_type=lambda _: object()
    )


def _gexf(text: Text, networkx: Any) -> Any:
    return networkx.read_gexf(io.StringIO(_checked_xml(text, keys_by_id=True)))


def _gml(text: Text, networkx: Any) -> Any:
    source = "\n".join(text.lines())
    depth, opening = 0, None
    for token in re.finditer(r'"[^"]*"|#.*|\bgraph\s*\[|[][]', source):
        if token[0].endswith("[") and token[0][0] != "#":
            opening = opening or (token.end() if depth == 0 and token[0] != "[" else None)
            depth += 1
        depth -= token[0] == "]"
        if depth > _DEEPEST:
            raise text.error(source.count("\n", 0, token.start()) + 1, _TOO_DEEP)
    # networkx takes parallel edges only with this key, which other programs do not write.
    if opening and not re.search(r"\bmultigraph\s+\d", source):
        source = f"{source[:opening]} multigraph 1 {source[opening:]}"
    return networkx.parse_gml(source.split("\n"), label=None)


def _graph6(text: Text, networkx: Any) -> Any:
    lines = ((number, line.strip()) for number, line in enumerate(text.lines(), 1) if line.strip())
    _, first = next(lines, (0, ""))
    for number, _ in lines:
        raise text.error(number, "the file holds more than one graph")
    return networkx.from_graph6_bytes(first.encode("ascii"))


def _matrix_market(text: Text, scipy_io: Any) -> Any:
    lines: list[str] = []
    entries, declared = 0, None
    for number, line in enumerate(text.lines(), 1):
        if lines or line.strip():
            # Some collections write the banner with one mark.
            lines.append(line if lines else "%%" + line.strip().lstrip("%"))
        if not line.strip() or line.lstrip().startswith("%"):
            continue
        entries += 1
        if declared is None:
            try:
                height, width, *count = map(int, line.split())
                check_size(max(height, width), "nodes")
            except ValueError as error:
                raise text.error(number, f"the sizes cannot be used: {error}") from None
            # An array that is symmetric lists about half of its entries.
            declared = number, count[0] if count else (height * width - height) // 2
    if declared and declared[1] >= entries:
        raise text.error(declared[0], f"the matrix is truncated: it has only {entries - 1} entries")
    # SciPy 1.15 added this argument, and later ones warn without it.
    options = {"spmatrix": False} if "spmatrix" in signature(scipy_io.mmread).parameters else {}
    matrix = scipy_io.mmread(io.BytesIO("\n".join([*lines, ""]).encode()), **options)
    return import_extra("scipy.sparse", "formats", "reading mtx").coo_array(matrix)


READERS: dict[str, Callable[[Text, Any], Any]] = {
    "graphml": _graphml,
    "gml": _gml,
    "gexf": _gexf,
    "pajek": pajek.read,
    "graph6": _graph6,
    "mtx": _matrix_market,
}
