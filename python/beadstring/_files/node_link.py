"""JSON: the node-link form of D3 and networkx, and its kin from Cytoscape, graphology and JGF.

Also a list of edges, and a mapping from each node to its neighbors.
"""

import json
from collections.abc import Callable, Iterable
from itertools import chain
from operator import itemgetter
from typing import Any

from beadstring._base.draft import ARC, EDGE, PAIR, named_once
from beadstring._base.weights import of_item
from beadstring._files import records
from beadstring._files.source import TOO_DEEP, Source
from beadstring._files.text import Text
from beadstring._tables import names as naming
from beadstring._tables.shapes import looks_square

# The first and the second end of each edge, and what it says of its direction.
Ends = tuple[list[int | str | None], list[int | str | None], bytearray]

_NAMES_OF_IDS = ("id", "key", "name", "label")
_OTHER = "this JSON has no list of 'links' or 'edges'; load it, and pass its edges to Graph"


def read(text: Text) -> None:
    source = text.source
    try:
        data = json.loads(text.whole())
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"the JSON is broken: {error.msg}") from None
    except ValueError as error:
        raise source.error(None, f"the JSON is broken: {error}") from None
    except RecursionError:
        raise source.error(None, TOO_DEEP) from None
    if _is_records(source, data):
        return records.add_records(source, data)
    source.refuse_columns()
    if _is_mapping(data):
        return _add_mapping(source, data)
    data = _graph(source, data)
    options = data.get("options") if isinstance(data.get("options"), dict) else {}
    declared = data.get(
        "directed",
        {"directed": True, "mixed": True, "undirected": False}.get(str(options.get("type"))),
    )
    source.draft.is_directed = declared is True and options.get("type") != "mixed"
    source.draft.is_multigraph = data.get("multigraph", options.get("multi")) is not False
    default = PAIR if declared is None else ARC if declared else EDGE

    nodes = data.get("nodes") or []
    edges = next((data[key] for key in ("links", "edges") if key in data), None)
    if isinstance(data.get("adjacency"), list) and edges is None and isinstance(nodes, list):
        edges = _from_adjacency(source, nodes, data["adjacency"], default == ARC)
    if isinstance(edges, dict):
        edges = list(edges.values())
    if not isinstance(edges, list) or not isinstance(nodes, list | dict):
        raise source.error(None, _OTHER)
    ids = [_node_id(source, node, i) for i, node in enumerate(nodes)]
    labels = [_label(source, id) for id in ids]
    if len(set(labels)) < len({json.dumps(id) if type(id) is list else id for id in ids}):
        raise source.error(None, "two nodes have the same id, once as a number and once as text")
    us, vs, links = _plain_ends(source, edges, default) or _ends(source, edges, default)
    # D3 once gave the ends as positions in the list of nodes.
    ends = {*us, *vs}
    has_gaps = None in ends
    ends.discard(None)
    are_positions = all(type(end) is int and 0 <= end < len(labels) for end in ends)
    name: Callable[[Any], str] = str
    if are_positions and not {*map(str, ends)} <= {*labels}:
        if len(set(labels)) < len(labels):
            labels = list(map(str, range(len(labels))))
        name = labels.__getitem__
    source.draft.declare(labels)
    data_of_nodes = map(_fields, nodes.values() if isinstance(nodes, dict) else nodes)
    source.draft.attributes.note_nodes(zip(labels, data_of_nodes, strict=True))

    def named(side: list[Any]) -> Iterable[str | None]:
        return (None if end is None else name(end) for end in side) if has_gaps else map(name, side)

    source.draft.add_edges(zip(named(us), named(vs), strict=True))
    source.draft.links[:] = links
    # Beside edges that call themselves arcs, the others are undirected.
    if ARC in links and source.draft.directed is None:
        source.draft.links[:] = links.replace(bytes([PAIR]), bytes([EDGE]))


def _is_records(source: Source, data: Any) -> bool:
    """Whether it is the rows of a table, whose ends are for the rule of tables to find."""
    if type(data) is not list or not data or not all(type(row) is dict for row in data):
        return False
    return source.columns is not None or not naming.named_pair(list(_fields(data[0])))


def _is_mapping(data: Any) -> bool:
    """Whether each key is a node, with a list of labels or a mapping from them to their data."""
    if type(data) is not dict or not data:
        return False
    if not all(type(neighbors) in (list, dict) for neighbors in data.values()):
        return False
    lists = [neighbors for neighbors in data.values() if type(neighbors) is list]
    if not {*map(type, chain(*lists))} <= {str, int}:
        return False
    # These words may be nodes too, but then some node has them as a neighbor.
    named = {str(label) for neighbors in data.values() for label in neighbors}
    return not (data.keys() & {"links", "edges", "adjacency", "graph", "elements", "nodes"}) - named


def _add_mapping(source: Source, data: dict[str, Any]) -> None:
    draft = source.draft
    columns = {
        name: list(cells.values()) if type(cells) is dict else cells for name, cells in data.items()
    }
    named = {str(label) for neighbors in data.values() for label in neighbors}
    if len(set(map(len, data.values()))) == 1 and len(data) > 1 and named.isdisjoint(data):
        if naming.known_pairs(list(data)):
            rows = zip(*columns.values(), strict=True)
            return records.add_records(source, [dict(zip(data, r, strict=True)) for r in rows])
        source.warn(
            None,
            "the JSON is read as each node's neighbors, but may be the columns of a table; name "
            "the ends source and target, or give a neighbor an empty list of its own",
        )
    draft.declare(data)
    edges: Iterable[tuple[Any, ...]] = [
        (u, str(v), neighbors[v] if type(neighbors) is dict else None)
        for u, neighbors in data.items()
        for v in neighbors
    ]
    keeps_repeats = source.multigraph or draft.attributes.time.values is not None
    edges = list(named_once(edges)) if keeps_repeats and not draft.directed else edges
    draft.add_edges(edges)
    draft.attributes.note_edges({} if extra is None else extra for _, _, extra in edges)
    if draft.weight:
        for u, v, extra in edges:
            source.weigh(None, of_item(extra, draft.weight), u, v)


def _graph(source: Source, data: Any) -> Any:
    """The object that holds the nodes and the edges."""
    if isinstance(data, dict) and isinstance(data.get("graphs"), list):
        if len(data["graphs"]) != 1:
            raise source.error(None, "the file holds more than one graph, or none")
        data = {"graph": data["graphs"][0]}
    if isinstance(data, dict) and not data.keys() & {"links", "edges", "adjacency"}:
        if isinstance(data.get("graph"), dict) and "elements" not in data:
            # JGF is directed unless it says otherwise.
            data = {"directed": True} | data["graph"]
        elif isinstance(elements := data.get("elements"), dict):
            data = data | elements
        elif isinstance(elements, list):
            edges = [item for item in elements if "source" in _fields(item)]
            data = {"edges": edges, "nodes": [i for i in elements if "source" not in _fields(i)]}
    if isinstance(data, list):
        is_square = len(data) > 2 and all(
            type(row) is list and len(row) == len(data) for row in data
        )
        if (
            is_square
            and all(type(c) in (int, float, bool) for r in data for c in r)
            and looks_square(data)
        ):
            raise source.error(None, "this JSON looks like an adjacency matrix; save it as CSV")
        return {"edges": data, "multigraph": False}
    if not isinstance(data, dict):
        raise source.error(None, _OTHER)
    return data


def _fields(item: Any) -> dict[str, Any]:
    """Cytoscape, graphology and JGF keep some fields one level down."""
    if not isinstance(item, dict):
        return {}
    for key in ("data", "attributes", "metadata"):
        if key in item and isinstance(item[key], dict):
            item = item[key] | item
    return item  # type: ignore[no-any-return]


def _node_id(source: Source, node: Any, position: int) -> Any:
    if not isinstance(node, dict):
        return node
    # The node's own id comes before any attribute of that name.
    places = [(node, "id"), (node, "key"), *((_fields(node), key) for key in _NAMES_OF_IDS)]
    id = next((fields[key] for fields, key in places if key in fields), position)
    _label(source, id)
    return id


def _label(source: Source, id: Any) -> str:
    if type(id) is str or type(id) is int or (type(id) is float and id == id):
        return str(id)
    if type(id) is list and not any(isinstance(part, list | dict) for part in id):
        return str(tuple(id))
    if type(id) is dict and isinstance(id.get("id"), str | int):
        return str(id["id"])
    raise source.error(
        None, f"{json.dumps(id)[:40] if not id else type(id).__name__} is not the id of a node"
    )


def _plain_ends(source: Source, edges: list[Any], default: int) -> Ends | None:
    """The same as `_ends` with no Python loop, if the edges are all of the usual form."""
    try:
        us, vs = (list(map(itemgetter(key), edges)) for key in ("source", "target"))
    except (KeyError, TypeError):
        return None
    is_mixed = not {"directed", "undirected"}.isdisjoint(chain(*edges))
    if source.draft.wanted or is_mixed or not {*map(type, us + vs)} <= {int, str}:
        return None
    return us, vs, bytearray([default]) * len(edges)


def _ends(source: Source, edges: list[Any], default: int) -> Ends:
    us, vs, links = [], [], bytearray()
    keys, name = ["source", "target"], source.draft.weight_name
    asked = source.draft.attributes
    wanted = [attribute.usual[0] for attribute in asked.of_each_edge() if attribute.asked]
    # What a third item is, if it is no object.
    plain = "weight" if source.draft.weight or not wanted else wanted[0]
    for i, edge in enumerate(edges):
        if type(edge) is list and len(edge) in (2, 3):
            extra = edge[2] if edge[2:] else None
            edge = (extra if type(extra) is dict else {plain: extra}) | dict(
                zip(keys, edge, strict=False)
            )
        fields = _fields(edge)
        if i == 0 and (pair := naming.named_pair(list(fields))):
            keys = [list(fields)[position] for position in pair]
        u, v = fields.get(keys[0]), fields.get(keys[1])
        if u is None or v is None:
            source.check_skipping(None, f"edge {i} lacks its {keys[0]!r} or its {keys[1]!r}")
        if source.draft.weight:
            fallback = fields.get("value") if source.draft.weight is True else None
            source.weigh(None, fields.get(name, fallback), u, v)
        asked.note_edges([fields])
        us.append(u if type(u) is int or u is None else _label(source, u))
        vs.append(v if type(v) is int or v is None else _label(source, v))
        links.append(_link(edge, fields, default))
    return us, vs, links


def _link(edge: dict[str, Any], fields: dict[str, Any], default: int) -> int:
    """An edge may say for itself whether it is directed."""
    if fields.get("undirected") is True or fields.get("directed") is False:
        return PAIR if default == PAIR else EDGE
    return ARC if fields.get("directed") is True or edge.get("undirected") is False else default


def _from_adjacency(
    source: Source, nodes: list[Any], lists: list[Any], is_directed: bool
) -> list[Any]:
    if len(nodes) != len(lists) or not all(type(row) is list for row in lists):
        raise source.error(None, "'adjacency' needs a list for each node")
    arcs = (
        (_label(source, _node_id(source, node, i)), _label(source, _fields(item).get("id")), item)
        for i, (node, row) in enumerate(zip(nodes, lists, strict=True))
        for item in row
    )
    return [list(arc) for arc in (arcs if is_directed else named_once(arcs))]
