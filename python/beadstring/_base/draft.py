"""A graph as an object or a file gives it, before repeats and directions are settled."""

import sys
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from datetime import date
from functools import partial
from typing import Any

from beadstring._base.attributes import Attributes, EdgeFault, Types, pack_types
from beadstring._base.checks import (
    check_collection,
    check_flag,
    check_length,
    is_collection,
    is_missing,
)
from beadstring._base.narrow import rounding_of
from beadstring._base.times import Times, pack_times
from beadstring._base.values import Values, pack_values
from beadstring._base.weights import Packed, of_item, pack, rounding, split
from beadstring._core import Builder

# What the source says of a link: nothing, that it runs both ways, or that it runs one way.
PAIR, EDGE, ARC = range(3)
MIXED = "there are both arcs and edges, so each edge is read as two arcs"
# The label of an end that is missing, until its row is left out.
NO_END = object()


class Draft:
    __slots__ = (
        "attributes",
        "builder",
        "declared",
        "directed",
        "given_weights",
        "is_directed",
        "is_edge_index",
        "is_multigraph",
        "labels",
        "links",
        "rounding",
        "skips_missing",
        "weight",
        "weights",
    )

    def __init__(
        self,
        directed: bool | None = None,
        weight: object = None,
        time: object = None,
        node_type: object = None,
        edge_type: object = None,
        *,
        attributes: object = None,
        skip_missing: bool = False,
    ) -> None:
        self.builder = Builder()
        weigh = weight if callable(weight) and not is_collection(weight) else None
        self.attributes = Attributes(time, node_type, edge_type, weigh, attributes)
        # What the user says of directions, if anything.
        check_flag("directed", directed)
        self.directed = None if directed is None else bool(directed)
        # The weights that are asked for, if any: a name, or True for the usual ones.
        # Or else the weights themselves, as the user gives them.
        self.weight, self.given_weights = split(None if weigh else weight)
        # The fraction by which they may be off, if they are floats of a narrow type.
        self.rounding = 0.0 if self.given_weights is None else rounding_of(weight)
        check_flag("skip_missing", skip_missing)
        self.skips_missing = bool(skip_missing)
        # If so: the nodes that stay even if all their rows go.
        self.declared: set[Any] = set()
        # For each edge: what the source says of its direction, and its weight if that is asked for.
        self.links = bytearray()
        self.weights: list[Any] = []
        # Whether the source calls itself directed, even if it has no arc, and a multigraph.
        self.is_directed = self.is_multigraph = False
        # Whether it is all sources and all targets, whose labels mostly stand for rows elsewhere.
        self.is_edge_index = False
        # The nodes, if they are not the keys of the builder's index.
        self.labels: tuple[Any, ...] | None = None

    @property
    def weight_name(self) -> str:
        return self.weight if isinstance(self.weight, str) else "weight"

    @property
    def wanted(self) -> str | bool | None:
        """If anything is asked of each edge: the name of the first such thing, or True."""
        attributes = self.attributes
        asked = self.weight or attributes.time.asked or attributes.edge_type.asked
        if not asked and attributes.named:
            asked = next((named.asked for named in attributes.named if named.asked), None)
        return asked or attributes.wants_edges or None

    @property
    def given_count(self) -> int | None:
        """If the user has given a value of some kind for each edge: how many."""
        columns = (
            attribute.values for attribute in self.attributes.of_each_edge() if not attribute.asked
        )
        return next(
            (len(column) for column in (self.given_weights, *columns) if column is not None), None
        )

    def read_by(self, read: Callable[[], None]) -> None:
        """Has a reader fill it. An attribute that asks for the usual weights gets those."""
        named = self.attributes.named
        if not named:
            return read()
        weight, narrowness = self.weight, self.rounding
        is_usual = weight in (None, True, "weight")
        borrowers = [
            attribute for attribute in named if is_usual and attribute.asked in (True, "weight")
        ]
        for attribute in borrowers:
            self.weight, attribute.asked = self.weight or attribute.asked, None
            attribute.values = None
        read()
        for attribute in borrowers:
            attribute.asked = True
            attribute.values = list(self.weights)
            attribute.narrowness = self.rounding
        if not weight:
            self.weight, self.weights, self.rounding = None, [], narrowness
        for attribute in named:
            attribute.check_known(len(self.links))

    def add_nodes(self, nodes: Iterable[Any]) -> None:
        check_collection("nodes", nodes)
        check_length(nodes, "nodes")
        self.declare(in_fixed_order(nodes))

    def declare(self, nodes: Iterable[Any]) -> None:
        """Nodes that the source has, whether or not they have edges."""
        nodes = list(nodes) if self.skips_missing else nodes
        self.builder.add_nodes(nodes)
        if self.skips_missing:
            self.declared.update(nodes)

    def add_edges(self, edges: Iterable[Any], link: int = PAIR) -> None:
        self._add(edges)
        self._note(link)

    def _add(self, edges: Iterable[Any]) -> None:
        self.builder.add_edges(map(_with_gaps_marked, edges) if self.skips_missing else edges)

    def take_weights(self, numbers: list[Any], column: Any) -> None:
        """`column` is where they are from, which knows their type."""
        self.weights, self.rounding = numbers, rounding_of(column)

    def add_triples(self, edges: Iterable[Any], link: int = PAIR) -> None:
        """Edges whose last item, if they have over two, may hold the values that are asked for."""
        weight, attributes = self.weight, self.attributes
        wants_data = attributes.wants_edges
        names = [self.weight_name] * bool(weight)
        names += [
            attribute.name
            for attribute in (attributes.time, attributes.edge_type)
            if attribute.asked
        ]
        for attribute in attributes.named:
            names += [attribute.name] * (bool(attribute.asked) and attribute.name not in names)
        argument = self._argument_with_a_name() if len(names) == 1 else None

        def noted(edge: Any) -> Any:
            if not is_collection(edge):
                return edge
            edge = tuple(edge) if isinstance(edge, Iterator) else edge
            items: list[Any] = list(edge) if hasattr(edge, "__len__") else []
            data = items[-1] if len(items) > 2 else None
            # Plain values are the weight, the time, the type and the attributes, as far as those
            # are asked for.
            if (
                len(names) > 1
                and len(items) > 2
                and not isinstance(data, Mapping)
                and (len(items) == 2 + len(names) or not hasattr(data, names[-1]))
            ):
                data = dict(zip(names, items[2:], strict=False))
                edge = items[:2] if len(items) <= 2 + len(names) else edge
            elif argument and type(data) is not dict:
                _refuse_plain_value(items, names[0], argument)
            if weight:
                self.weights.append(None if data is None else of_item(data, weight))
            if wants_data:
                attributes.note({} if data is None else data)
            return edge

        self.add_edges(map(noted, edges) if self.wanted else edges, link)

    def _argument_with_a_name(self) -> str | None:
        """The first that every edge must have by a name other than the usual one."""
        if self.skips_missing:
            return None
        if self.weight_name != "weight":
            return "weight"
        for attribute in (self.attributes.time, self.attributes.edge_type):
            if attribute.name != attribute.usual[0]:
                return attribute.argument
        return None

    def add_links(self, links: Iterable[tuple[Any, Any, int]]) -> None:
        """Edges that each say for themselves what they are."""

        def noted(link: tuple[Any, Any, int]) -> tuple[Any, Any, int]:
            self.links.append(link[2])
            return link

        self._add(map(noted, links))

    def add_array(self, ends: Any, link: int = PAIR) -> None:
        """The rows of a NumPy array of shape (m, 2)."""
        numpy = sys.modules["numpy"]
        fits = ends.dtype.kind == "i" or (ends.dtype.kind == "u" and not (ends >> 63).any())
        if fits and not hasattr(ends, "mask"):
            ends = numpy.require(ends, numpy.int64, ["ALIGNED", "ENSUREARRAY"])
            self.builder.add_integer_edges(ends)
        else:
            self._add(ends.tolist())
        self._note(link)

    def add_positions(self, ends: "array[int]", link: int) -> None:
        """Edges as two positions in `labels` each, in an array of type "I"."""
        if sys.byteorder == "big":
            ends.byteswap()
        self.builder.add_positions(ends.tobytes())
        self._note(link)

    def _note(self, link: int) -> None:
        self.links += bytes([link]) * (self.builder.edge_count - len(self.links))

    def nodes(self) -> tuple[Any, ...]:
        return tuple(self.builder.index) if self.labels is None else self.labels

    def _edge(self, labels: Sequence[Any], position: int) -> tuple[Any, Any]:
        u, v = self.builder.ends(position)
        return labels[u], labels[v]

    def _blame(self, labels: Sequence[Any], position: int, cause: str) -> Exception:
        error, lines = (
            EdgeFault(f"the edge {self._edge(labels, position)!r} {cause}"),
            self.attributes.lines,
        )
        error.line = lines[position] if position < len(lines) else None
        return error

    def called(self, function: Callable[[Any, Any, Any], Any], labels: Sequence[Any]) -> list[Any]:
        """What a function of the user's gives for each edge."""
        # A source without data has an empty dict for each edge, as networkx has.
        data = self.attributes.data or [{} for _ in self.links]
        return [function(*self._edge(labels, i), row) for i, row in enumerate(data)]

    def weighed(self, labels: Sequence[Any]) -> list[Any] | None:
        """The weights, if there are any. This calls the user's function for them."""
        if weigh := self.attributes.weigh:
            return self.called(weigh, labels)
        return self.weights if self.weight else self.given_weights

    def packed_weights(self, labels: Sequence[Any]) -> Packed | None:
        """This settles `rounding` too."""
        if (weights := self.weighed(labels)) is None:
            return None
        if len(weights) != len(self.links):
            raise ValueError(f"there are {len(weights)} weights for {len(self.links)} edges")
        packed = pack(weights, self.weight_name, partial(self._edge, labels))
        self.rounding = rounding(weights, self.rounding) if packed[0] == "d" else 0.0
        return packed

    def packed_times(self, labels: Sequence[Any]) -> Times | None:
        time = self.attributes.time
        if time.values is None:
            return None
        return pack_times(
            self.attributes.of_edges(time, len(self.links)), time.name, partial(self._blame, labels)
        )

    def packed_attributes(self, labels: Sequence[Any]) -> dict[str, Values]:
        packed = {}
        for named in self.attributes.named:
            if named.function:
                named.values = self.called(named.function, labels)
            values = self.attributes.of_edges(named, len(self.links))
            blame = partial(self._blame, labels)
            packed[named.key] = pack_values(values, named.name, blame, named.narrowness)
        return packed

    def packed_types(self, labels: Sequence[Any]) -> tuple[Types | None, Types | None]:
        """Those of the nodes, and those of the edges."""
        attributes, edge_type = self.attributes, self.attributes.edge_type
        of_nodes = of_edges = None
        if attributes.node_type.values is not None:
            of_nodes = attributes.node_types(
                self.builder.index or labels, labels, self.labels is None
            )
        if edge_type.values is not None:
            of_edges = pack_types(
                attributes.of_edges(edge_type, len(self.links)),
                edge_type.name,
                partial(self._blame, labels),
            )
        return of_nodes, of_edges

    def declares_arcs(self) -> bool:
        return self.is_directed or ARC in self.links

    def is_mixed(self) -> bool:
        """Whether it has both arcs and edges, and the user has not said how to read them."""
        return self.directed is None and EDGE in self.links and self.declares_arcs()

    def two_way(self) -> bytes | None:
        """If the graph is to be directed: for each edge, whether it stands for both arcs."""
        is_directed = self.declares_arcs() if self.directed is None else self.directed
        return bytes(self.links).replace(bytes([ARC]), bytes([PAIR])) if is_directed else None


def is_no_label(end: object) -> bool:
    """An empty text is a label."""
    return not isinstance(end, str) and is_missing(end)


def _with_gaps_marked(edge: Any) -> Any:
    """What is no edge at all is left for the builder to refuse."""
    if not is_collection(edge) or isinstance(edge, Mapping | Set):
        return edge
    items = tuple(edge)
    return (*(NO_END if is_no_label(end) else end for end in items[:2]), *items[2:])


def named_once(edges: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    """An edge that is named from both of its ends is one edge."""
    unmatched: Counter[tuple[Any, Any]] = Counter()
    for edge in edges:
        u, v = edge[:2]
        if u != v and unmatched[v, u]:
            unmatched[v, u] -= 1
        else:
            unmatched[u, v] += 1
            yield edge


def in_fixed_order(items: Iterable[Any]) -> Iterable[Any]:
    """The order of a set depends on the hash seed, and that of results must not."""
    return sorted(items, key=_sort_key) if isinstance(items, set | frozenset) else items


def _sort_key(item: object) -> tuple[int, Any]:
    if isinstance(item, int | float):
        return 0, item
    if isinstance(item, tuple):
        return 1, [_sort_key(part) for part in item]
    if isinstance(item, frozenset):
        return 2, sorted(map(_sort_key, item))
    return 3, repr(item)


def _refuse_plain_value(items: list[Any], name: str, argument: str) -> None:
    """A third item is not taken for a name, since it may be the key of an edge of a multigraph."""
    if len(items) != 3:
        return
    u, v, value = items
    if isinstance(value, int | float | str | date) and not hasattr(value, name):
        raise ValueError(
            f"the edge {(u, v)!r} has no {name!r}, only the plain value {value!r:.60}; "
            f"to take that, pass {argument}=True"
        )
