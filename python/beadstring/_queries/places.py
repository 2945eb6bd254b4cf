"""Checks the arguments that say where results go, and turns them into positions."""

from collections.abc import Iterable, Set
from numbers import Integral
from typing import Any, NamedTuple

from beadstring._base.checks import check_collection, is_collection
from beadstring._base.draft import in_fixed_order
from beadstring._core import integer
from beadstring._graph import Graph

Pair = tuple[int, int]


class Places(NamedTuple):
    """The extension module reads the fields by name, and pickles store them so."""

    sources: tuple[int, ...] | None = None
    stops: tuple[int, ...] = ()
    # A result uses one edge of each of these bundles.
    stop_edges: tuple[tuple[int, ...], ...] = ()
    avoid: tuple[int, ...] = ()
    avoid_edges: tuple[int, ...] = ()
    # A result passes at least one of these.
    any_stops: tuple[int, ...] | None = None

    def describe(self, graph: Graph) -> list[str]:
        def labels(positions: tuple[int, ...], joiner: str = "and") -> str:
            return some([repr(graph.nodes[v]) for v in positions[:3]], len(positions), joiner)

        words = [f"through {labels(self.stops)}"] if self.stops else []
        if self.any_stops is not None:
            words.append(f"through any of {labels(self.any_stops, 'or')}")
        words += [f"through {len(self.stop_edges)} given edge(s)"] if self.stop_edges else []
        words += [f"avoiding {labels(self.avoid)}"] if self.avoid else []
        return words + ([f"avoiding {len(self.avoid_edges)} edge(s)"] if self.avoid_edges else [])


_NOWHERE = Places()


def some(first: list[str], count: int, joiner: str) -> str:
    """The first few of so many items, for a `repr`."""
    more = f" {joiner} {count - len(first)} more" if count > len(first) else ""
    return (", ".join(first) or "no node") + more


def places(
    graph: Graph,
    through: object,
    through_edge: Any,
    through_edges: Any,
    avoid: object,
    avoid_edges: Any,
    through_any: object,
    sources: tuple[int, ...] | None = None,
) -> Places | None:
    """`None` if the arguments ask for nothing."""
    bundles = [] if through_edge is None else [_bundle(graph, "through_edge", through_edge)]
    if through_edges is not None:
        bundles += _bundles(graph, "through_edges", through_edges)
    avoided = () if avoid_edges is None else _bundles(graph, "avoid_edges", avoid_edges)
    found = (
        sources,
        () if through is None else _nodes(graph, "through", through),
        tuple(dict.fromkeys(bundles)) if bundles else (),
        () if avoid is None else _nodes(graph, "avoid", avoid),
        tuple({edge for bundle in avoided for edge in bundle}) if avoided else (),
        None if through_any is None else _nodes(graph, "through_any", through_any),
    )
    return _unless_empty(found)


def _unless_empty(fields: tuple[Any, ...]) -> Places | None:
    return None if fields == _NOWHERE else tuple.__new__(Places, fields)


def anchored(
    graph: Graph, found: Places, through_edge: Any
) -> tuple[int | None, Pair | None, Places | None]:
    """For cycles: the node and the pair of nodes that they start with, and the other places."""
    sources, stops, bundles, *others = found
    pair = None
    if bundles:
        u, v = pair = (
            _ends(graph, bundles[0][0])
            if through_edge is None
            else _pair(graph, "through_edge", through_edge)
        )
        whole = tuple(graph._topology.edges_between(u, v))
        bundles = tuple(bundle for bundle in bundles if bundle != whole)
    return stops[0] if stops else None, pair, _unless_empty((sources, stops[1:], bundles, *others))


def _nodes(graph: Graph, name: str, value: Any) -> tuple[int, ...]:
    """One label, or several. A collection other than a tuple is several, unless it is a label."""
    if type(value) is not list and not _is_several(graph, value):
        return (graph._position(name, value),)
    return tuple(dict.fromkeys([graph._position(name, label) for label in in_fixed_order(value)]))


def _is_several(graph: Graph, value: object) -> bool:
    if isinstance(value, int | str | tuple) or not isinstance(value, Iterable):
        return False
    try:
        return is_collection(value) and value not in graph._positions_of_nodes()
    except TypeError:
        return True


def _bundles(graph: Graph, name: str, items: Any) -> list[tuple[int, ...]]:
    """For each item: the positions of the edges that it stands for."""
    if not is_collection(items):
        raise TypeError(f"{name} must be a list of pairs of nodes or of positions, not {items!r}")
    if isinstance(items, tuple) and len(items) == 2 and _are_nodes(graph, items):
        raise TypeError(
            f"{name} must be a list of edges, and {items!r} looks like one edge; "
            f"write [{items!r}] for that edge, or {list(items)!r} for two items"
        )
    return [
        _position(graph, name, item) if isinstance(item, Integral) else _bundle(graph, name, item)
        for item in in_fixed_order(items)
    ]


def _are_nodes(graph: Graph, labels: Iterable[Any]) -> bool:
    try:
        return all(label in graph._positions_of_nodes() for label in labels)
    except TypeError:
        return False


def _position(graph: Graph, name: str, item: object) -> tuple[int]:
    position, count = integer(f"a position in {name}", item, 0), graph._topology.edge_count
    if position >= count:
        raise ValueError(f"{name} has the position {position}, and the graph has {count} edges")
    graph._tell_of_merging()
    return (position,)


def _bundle(graph: Graph, name: str, pair: Any) -> tuple[int, ...]:
    u, v = _pair(graph, name, pair)
    if edges := graph._topology.edges_between(u, v):
        return tuple(edges)
    if graph._topology.has_edge(v, u):
        raise ValueError(f"{name} {pair!r} is not an arc: one runs only the other way")
    raise ValueError(f"{name} {pair!r} is not an edge of the graph")


def _pair(graph: Graph, name: str, pair: Any) -> Pair:
    if type(pair) is not tuple:
        if name != "through_edge" and not is_collection(pair):
            raise TypeError(
                f"an item of {name} must be a pair of nodes or a position, not {pair!r}"
            )
        check_collection(name, pair)
    ends = [graph._position(f"{name} end", label) for label in pair]
    if len(ends) != 2:
        raise ValueError(f"{name} must be a pair of nodes, not {pair!r}")
    if isinstance(pair, Set):
        if graph.directed:
            raise TypeError(f"{name} {pair!r} has no order, and the graph is directed")
        ends.sort()
    return ends[0], ends[1]


def _ends(graph: Graph, edge: int) -> Pair:
    u, v = graph._topology.ends(edge)
    return u, v
