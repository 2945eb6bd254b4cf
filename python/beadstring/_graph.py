"""The graph class: the user's labels, around the topology that Rust holds."""

# A chain of `is` tells at once that several arguments are all None.
# mypy: disable-error-code="comparison-overlap"

from __future__ import annotations

import struct
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple

from beadstring._base.attributes import NamedValues, Types, UnknownName, kept_name
from beadstring._base.checks import check_flag
from beadstring._base.draft import ARC, EDGE, MIXED, Draft
from beadstring._base.errors import NodeNotFound, nearest, warn
from beadstring._base.missing import leave_out_missing
from beadstring._base.times import Times, look_like_dates
from beadstring._base.values import Values
from beadstring._base.version import VERSION, State, upgraded
from beadstring._base.weights import unpack
from beadstring._core import Topology, molecule
from beadstring._objects import add_data

_ATOMS = tuple(range(255))
# The numbers of the columns. The extension module and pickles know them too.
WEIGHTS, TIMES, FIRST_ATTRIBUTE = range(3)


class Labelling(NamedTuple):
    """What the numbers of the topology stand for. Pickles store these by name."""

    # The names that the time, the types of nodes and the types of edges were taken by, if they are
    # there.
    names: tuple[str | None, ...] = (None, None, None)
    time_kind: str = "int"
    tick: int = 1000
    node_types: tuple[Any, ...] = ()
    edge_types: tuple[Any, ...] = ()
    # The fraction by which the weights may be off, if they were floats of a narrow type.
    rounding: float = 0.0
    # The name of each attribute, its kind and tick as for times, and its rounding.
    attributes: tuple[tuple[str, str, int, float], ...] = ()


_PLAIN = Labelling()


class Graph:
    """A graph: immutable, picklable, and safe to share between threads.

    Every function that takes a graph also takes what this class takes, and copies
    it. To ask several questions, build a `Graph` once and pass that.

    Parameters
    ----------
    data
        One of:

        - an iterable of ``(u, v)`` or ``(u, v, anything)``;
        - a mapping from each node to its neighbors;
        - a networkx graph of any kind, or a view of one;
        - an ``igraph.Graph`` or a rustworkx graph, labelled by index;
        - an RDKit ``Mol``: nodes are atom indices, and edge positions bond indices;
        - a NumPy array or a tensor of shape (m, 2) or (2, m), or a pair of arrays
          ``(sources, targets)``;
        - an adjacency matrix, dense or SciPy's sparse one;
        - a table of pandas, polars or Arrow: its columns ``source`` and ``target``
          or the like, or else the two that hold labels. A guess comes with a warning.

        A label is any hashable but ``None`` or NaN. There can be up to 2**29
        nodes, and as many edges.
    nodes : iterable, optional
        Nodes to put first, whether or not they have edges.
    multigraph : bool, optional
        ``True`` keeps a repeated pair as parallel edges, and ``False`` merges
        them. By default only a multigraph object keeps them.
    directed : bool, optional
        By default, what the object declares; pairs and tables are undirected.
        ``True`` reads each pair from its first end to its second, and gives an
        undirected object both arcs. ``False`` drops the directions, so that opposite
        arcs are a repeated pair. A matrix that is neither symmetric nor one triangle
        needs this argument.
    weight : str, True, sequence or callable, optional
        A name takes that attribute, key or column of each edge. ``True`` takes the
        column named for weight or else the one after the ends, a third item, a
        matrix's values or rustworkx's payload, and else the attribute ``"weight"``.
        A sequence has a number for each edge as given. A function is called once for
        each edge, with its two ends and its data: its attributes, row or third item.
        Weights are finite real numbers, and merged repeats keep the least. A
        ``Graph`` keeps its own weights, times and types unless it is given others.
    time : str, True or sequence, optional
        The time of each edge, in the forms of ``weight``. A time is a finite number, a
        date or timestamp of Python, NumPy, pandas, polars or Arrow, or ISO 8601 text.
        A graph with times keeps repeated pairs, and all its results respect time.
    node_type, edge_type : str or sequence, optional
        The types that patterns match: the name of an attribute or column, or a value
        for each node or edge, or for nodes a mapping from labels. An RDKit molecule has
        ``"element"`` and ``"bond_type"``. Edges of different types are not repeats.
    attributes : list of str, or dict, optional
        Further values of the edges, for `Total`, `Step` and `Spread` to be about: the names
        of columns or attributes, or a dict from each name to anything that ``weight`` takes.
        A value is a finite number or a time. Edges whose attributes differ are not repeats.
        A ``Graph`` keeps those of its own that are not given anew.
    skip_missing : bool
        Leave out the rows that lack an end, or a value that is asked for. One warning
        counts them. By default such a row is an error.

    Examples
    --------
    >>> graph = bs.Graph([("a", "b"), ("b", "c"), ("b", "a")], nodes=["z"])
    >>> graph.nodes
    ('z', 'a', 'b', 'c')
    >>> graph.edges
    (('a', 'b'), ('b', 'c'))
    """

    __slots__ = (
        "__weakref__",
        "_edge_positions",
        "_edges",
        "_given",
        "_index",
        "_is_multigraph",
        "_labelling",
        "_may_be_misnumbered",
        "_merged",
        "_nodes",
        "_topology",
        "_values",
        "_weight_name",
        "_weights",
    )

    _nodes: tuple[Any, ...]
    _topology: Topology
    # Whether it keeps the repeated pairs that come from dropping its directions.
    _is_multigraph: bool
    # What the weights were taken by, if there are any.
    _weight_name: str | None
    _labelling: Labelling
    # How many edges the data had, if that is known.
    _given: int | None
    # How many repeated pairs were merged, if the user gave raw data and so never saw `edges`.
    _merged: int
    # Whether the user may take integer labels for positions in `nodes`, having never seen that.
    _may_be_misnumbered: bool
    # These are made on first use. Threads that race make equal ones.
    _index: dict[Any, int] | None
    _edges: tuple[tuple[Any, Any], ...] | None
    _edge_positions: tuple[int, ...] | None
    _weights: tuple[Any, ...] | None
    _values: dict[str, tuple[Any, ...]] | None

    def __init__(
        self,
        data: object,
        *,
        nodes: Iterable[Hashable] | None = None,
        multigraph: bool | None = None,
        directed: bool | None = None,
        weight: object = None,
        time: object = None,
        node_type: object = None,
        edge_type: object = None,
        attributes: Iterable[str] | Mapping[str, object] | None = None,
        skip_missing: bool = False,
    ) -> None:
        check_flag("multigraph", multigraph)
        is_plain = (
            nodes is multigraph is directed is weight is time is node_type is edge_type is None
        )
        if not (is_plain and attributes is None and self._take_molecule(data)):
            draft = Draft(
                directed,
                weight,
                time,
                node_type,
                edge_type,
                attributes=attributes,
                skip_missing=skip_missing,
            )
            self._finish(_filled(draft, data, nodes), multigraph)
            self._may_be_misnumbered = draft.is_edge_index and nodes is None

    def _take_molecule(self, data: Any) -> bool:
        """A draft would cost more than the rings of a plain RDKit molecule do."""
        chem = sys.modules.get("rdkit.Chem")
        if type(data) is not getattr(chem, "Mol", None) or data.GetNumAtoms() > len(_ATOMS):
            return False
        if found := molecule(data.ToBinary(_without_conformers(chem))):
            self._set(_ATOMS[: found[0]], found[1], True, None)
        return bool(found)

    @classmethod
    def _from_draft(
        cls, draft: Draft, multigraph: bool | None, labels: tuple[Any, ...] | None = None
    ) -> Graph:
        """`labels` are what the user will know the nodes by, if that is not what the draft has."""
        graph = cls.__new__(cls)
        graph._finish(draft, multigraph, labels)
        return graph

    def _fill(self, draft: Draft) -> None:
        """Weights, times, types and attributes stay, unless others are given."""
        draft.is_multigraph, draft.is_directed = self._is_multigraph, self.directed
        draft.declare(self._nodes)
        draft.add_edges(self.edges, ARC if self.directed else EDGE)
        is_kept = self._has(draft.weight)
        if not is_kept and draft.weight in self.attributes:
            column = self._column(self._number_of(draft.weight_name))
            draft.weights, draft.rounding = list(column.numbers.values()), column.rounding
        elif not is_kept:
            raise ValueError(
                f"this Graph was built without {draft.weight_name!r}; build it with weight="
            )
        asked = draft.attributes
        if asked.has_functions:
            columns = {"weight": self.weights, "time": self.times, "type": self.edge_types}
            names = self._weight_name, self._labelling.names[0], self._labelling.names[2]
            columns |= {
                name: cells for name, cells in zip(names, [*columns.values()], strict=True) if name
            }
            columns |= self.attributes
            asked.data = [
                {name: cells[i] for name, cells in columns.items() if cells}
                for i in range(len(self.edges))
            ]
        if is_kept and self.weights is not None and draft.given_weights is None and not asked.weigh:
            draft.weight, draft.weights = self._weight_name or True, list(self.weights)
            draft.rounding = self._labelling.rounding
        kept: tuple[tuple[Any, Callable[[], Any]], ...] = (
            (asked.time, self._packed_times),
            (asked.node_type, lambda: dict(zip(self._nodes, self.node_types or (), strict=True))),
            (asked.edge_type, lambda: self.edge_types),
        )
        for (attribute, values), name in zip(kept, self._labelling.names, strict=True):
            if attribute.asked not in ((None, True, name, attribute.usual[0]) if name else (None,)):
                remedy = f"build it with {attribute.argument}="
                raise ValueError(f"this Graph was built without {attribute.name!r}; {remedy}")
            if name and (attribute.asked or attribute.values is None):
                attribute.asked, attribute.values = name, values()
        inherited = {key: NamedValues(key, key) for key, *_ in self._labelling.attributes}
        asked.named = list((inherited | {given.key: given for given in asked.named}).values())
        for named in asked.named:
            if named.asked:
                name = self._weight_name if named.asked is True else None
                named.values = self._column(self._number_of(name or named.name))

    def _has(self, weight: object) -> bool:
        """Whether the argument `weight` asks for no other weights than its own."""
        if weight is None or self._weight_name is None:
            return weight is None
        return weight is True or (
            isinstance(weight, str) and weight in ("weight", self._weight_name)
        )

    def _finish(
        self, draft: Draft, multigraph: bool | None, labels: tuple[Any, ...] | None = None
    ) -> None:
        nodes, asked = draft.nodes(), draft.attributes
        if asked.time.values is not None and multigraph is not None and not multigraph:
            raise ValueError(
                "a graph with times keeps repeated pairs, so multigraph cannot be False"
            )
        labels = labels or nodes
        weights, times = draft.packed_weights(labels), draft.packed_times(labels)
        types = draft.packed_types(labels)
        keeps_repeats = bool(times) or (
            draft.is_multigraph if multigraph is None else bool(multigraph)
        )
        of_nodes, of_edges = (packed or Types() for packed in types)
        named = draft.packed_attributes(labels) if asked.named else {}
        columns = [column.numbers.packed for column in named.values()]
        attributes = weights, times and times.packed, of_nodes.codes, of_edges.codes, columns
        topology = draft.builder.finish(len(nodes), keeps_repeats, draft.two_way(), attributes)
        labelling = _PLAIN
        if times or any(types) or draft.rounding or named:
            given = (asked.time, asked.node_type, asked.edge_type)
            names = tuple(
                None if it.values is None else kept_name(it.name, it.usual[0]) for it in given
            )
            kind, tick = times[1:] if times else _PLAIN[1:3]
            kinds = tuple(
                (key, *column.numbers[1:], column.rounding) for key, column in named.items()
            )
            labelling = Labelling(
                names, kind, tick, of_nodes.values, of_edges.values, draft.rounding, kinds
            )
        if weights and weights[0] == "d" and topology.has_too_wide_weights():
            warn(
                "the weights span too wide a range to be added exactly, so sums that differ only "
                "by the smallest may be compared wrongly; round those to 0, or leave the heaviest "
                "edges out"
            )
        weight_name = weights and kept_name(draft.weight_name, "weight")
        self._set(nodes, topology, keeps_repeats, weight_name, labelling)
        self._given = len(draft.links)
        if draft.labels is None:
            self._index = draft.builder.index

    def _set(
        self,
        nodes: tuple[Any, ...],
        topology: Topology,
        is_multigraph: bool,
        weight_name: str | None,
        labelling: Labelling = _PLAIN,
    ) -> None:
        self._nodes, self._topology, self._labelling = nodes, topology, labelling
        self._is_multigraph, self._weight_name = is_multigraph, weight_name
        self._given, self._merged, self._may_be_misnumbered = None, 0, False
        self._index = self._edges = self._edge_positions = self._weights = self._values = None

    def _relabelled(self, nodes: tuple[Any, ...]) -> Graph:
        """The same graph under other labels, which must be distinct."""
        graph = Graph.__new__(Graph)
        graph._set(nodes, self._topology, self._is_multigraph, self._weight_name, self._labelling)
        graph._given = self._given
        return graph

    @property
    def nodes(self) -> Sequence[Any]:
        """The labels: those given as ``nodes``, then the others as they first appear."""
        return self._nodes

    @property
    def edges(self) -> Sequence[tuple[Any, Any]]:
        """The edges as ``(u, v)``, in the order given."""
        if self._edges is None:
            nodes, ends = self._nodes, struct.iter_unpack("<II", self._topology.to_bytes())
            self._edges = tuple([(nodes[u], nodes[v]) for u, v in ends])
        return self._edges

    @property
    def directed(self) -> bool:
        """Whether each edge is an arc, from its first end to its second."""
        return self._topology.directed

    @property
    def weights(self) -> Sequence[Any] | None:
        """None, or the weight of each of the `edges`: all ``int``, or all ``float``."""
        if self._weights is None and (packed := self._topology.weights()):
            self._weights = unpack(packed)
        return self._weights

    @property
    def times(self) -> Sequence[Any] | None:
        """None, or the time of each of the `edges`.

        They are all ``int``, ``float``, ``Decimal``, ``date`` or ``datetime``, and those with a
        zone are in UTC. If some time has nanoseconds, they are timestamps of NumPy, or with a
        zone of pandas.
        """
        if self._labelling.names[0] is None:
            return None
        return self._kept(
            "times", lambda: times.values() if (times := self._packed_times()) else ()
        )

    @property
    def node_types(self) -> Sequence[Any] | None:
        """None, or the type of each of the `nodes`."""
        if self._labelling.names[1] is None:
            return None
        return self._kept(
            "node_types",
            lambda: Types(self._labelling.node_types, self._topology.node_types()).of_items(),
        )

    @property
    def edge_types(self) -> Sequence[Any] | None:
        """None, or the type of each of the `edges`."""
        if self._labelling.names[2] is None:
            return None
        return self._kept(
            "edge_types",
            lambda: Types(self._labelling.edge_types, self._topology.edge_types()).of_items(),
        )

    @property
    def attributes(self) -> Mapping[str, Sequence[Any]]:
        """For the name of each attribute, its value for each of the `edges`, as in `times`."""

        def values(number: int) -> tuple[Any, ...]:
            return self._kept(f"attribute {number}", lambda: self._column(number).numbers.values())

        names = enumerate(self._labelling.attributes, FIRST_ATTRIBUTE)
        return MappingProxyType({name: values(number) for number, (name, *_) in names})

    def _number_of(self, name: str) -> int:
        """The number of the column that has a name: the weights, the times, or an attribute."""
        labelling = self._labelling
        numbers = {labelling.names[0]: TIMES, self._weight_name: WEIGHTS}
        numbers |= {
            key: number for number, (key, *_) in enumerate(labelling.attributes, FIRST_ATTRIBUTE)
        }
        if name in numbers:
            return numbers[name]
        known = [key for key in numbers if key is not None]
        has = f"it has {known}" if known else "it has none"
        remedy = nearest(name, known) or f"; build it with attributes=[{name!r}]"
        raise UnknownName(f"this Graph has no values named {name!r}; {has}{remedy}")

    def _column(self, number: int) -> Values:
        if number >= FIRST_ATTRIBUTE:
            _, kind, tick, rounding = self._labelling.attributes[number - FIRST_ATTRIBUTE]
            packed = self._topology.attribute(number - FIRST_ATTRIBUTE)
            return Values(Times(packed, kind, tick), rounding)
        if number == TIMES and (times := self._packed_times()):
            return Values(times)
        weights = self._topology.weights() or ("q", b"")
        kind = "int" if weights[0] == "q" else "float"
        return Values(Times(weights, kind), self._labelling.rounding)

    def _kept(self, name: str, make: Callable[[], tuple[Any, ...]]) -> tuple[Any, ...]:
        values = self._values = self._values or {}
        return values[name] if name in values else values.setdefault(name, make())

    def _packed_times(self) -> Times | None:
        packed = self._topology.times()
        return packed and Times(packed, self._labelling.time_kind, self._labelling.tick)

    def _refuse_negative(self, purpose: str) -> None:
        if (kind := self._topology.weight_kind()) and kind[1] and self.weights:
            least = min(self.weights)
            edge = self.edges[self.weights.index(least)]
            cause = f"the edge {edge!r} has the negative weight {least!r}"
            raise ValueError(f"{cause}, and {purpose} needs weights of 0 or more")

    def _tell_of_merging(self) -> None:
        """For when the user is about to get positions of edges."""
        if self._merged:
            warn(
                f"{self._merged:,} of the edges given repeat another and were merged with it, so "
                "positions do not index your data; pass Graph(data, multigraph=True) to keep them, "
                "or pass Graph(data) and look positions up in its .edges"
            )

    def _tell_of_numbering(self) -> None:
        """For when the user is about to get positions of nodes."""
        nodes = self._nodes
        if not self._may_be_misnumbered:
            return
        if not all(issubclass(kind, Integral) for kind in set(map(type, nodes))):
            return
        moved = next((i for i, label in enumerate(nodes) if label != i), None)
        if moved is not None:
            warn(
                f"positions of nodes are not their labels: position {moved} is the node "
                f"{nodes[moved]}; pass Graph(data, nodes=range(n)) to make them the same, or look "
                "positions up in Graph(data).nodes"
            )

    def _tell_of_compact_dates(self, name: str) -> None:
        """For when the argument `name` is about to be compared with differences of times."""
        if self._labelling.time_kind != "int":
            return

        def example() -> tuple[Any, ...]:
            times = self._packed_times()
            return times.values()[:1] if times and look_like_dates(times) else ()

        if found := self._kept("compact_dates", example):
            warn(
                f"the times look like dates, such as {found[0]}, but {name} takes them for plain "
                "numbers; if they are dates, write them as 2024-03-01 and give a duration"
            )

    def _positions_of_edges(self) -> tuple[int, ...]:
        if self._edge_positions is None:
            self._edge_positions = tuple(range(self._topology.edge_count))
        return self._edge_positions

    def _positions_of_nodes(self) -> dict[Any, int]:
        if self._index is None:
            self._index = {label: position for position, label in enumerate(self._nodes)}
        return self._index

    def _position(self, role: str, label: object) -> int:
        """The position of a label, which is the argument `role` of a query."""
        try:
            return (self._index or self._positions_of_nodes())[label]
        except KeyError:
            raise NodeNotFound(f"{role} {label!r} is not a node of the graph") from None
        except TypeError:
            hint = "; give several as targets=" if role == "target" else ""
            raise TypeError(
                f"{role} {label!r} is unhashable, so it cannot be a label{hint}"
            ) from None

    def _sizes(self) -> str:
        edges = "arcs" if self.directed else "edges"
        return f"{len(self._nodes)} nodes and {self._topology.edge_count} {edges}"

    def __repr__(self) -> str:
        return f"<beadstring.Graph with {self._sizes()}>"

    def __getstate__(self) -> State:
        return {
            "version": VERSION,
            "nodes": self._nodes,
            "ends": self._topology.to_bytes(),
            "directed": self.directed,
            "multigraph": self._is_multigraph,
            "weights": self._topology.weights(),
            "weight_name": self._weight_name,
            "times": self._topology.times(),
            "types": (self._topology.node_types(), self._topology.edge_types()),
            "attributes": [*map(self._topology.attribute, range(len(self._labelling.attributes)))],
            "labelling": self._labelling._asdict(),
        }

    def __setstate__(self, state: State) -> None:
        state = upgraded("Graph", state)
        attributes = state["weights"], state["times"], *state["types"], state["attributes"]
        topology = Topology(len(state["nodes"]), state["ends"], state["directed"], attributes)
        labelling = Labelling(**state["labelling"])
        self._set(state["nodes"], topology, state["multigraph"], state["weight_name"], labelling)


def as_graph(
    data: object,
    directed: bool | None = None,
    weight: object = None,
    *more: object,
    attributes: list[str] | None = None,
) -> Graph:
    """`more` is the arguments `time`, `node_type` and `edge_type`, unless they are all `None`.

    `attributes` are for data that is no `Graph`.
    """
    if (
        isinstance(data, Graph)
        and data._has(weight)
        and (directed is None or directed is data.directed)
        and all(
            asked is None or (name and (asked is True or (type(asked) is str and asked == name)))
            for asked, name in zip(more, data._labelling.names, strict=False)
        )
    ):
        return data
    graph = Graph.__new__(Graph)
    if directed is weight is attributes is None and not more and graph._take_molecule(data):
        return graph
    draft = _filled(Draft(directed, weight, *more, attributes=attributes), data, None)
    graph._finish(draft, None)
    graph._merged = max(len(draft.links) - graph._topology.edge_count, 0)
    graph._may_be_misnumbered = not isinstance(data, Graph)
    return graph


@cache
def _without_conformers(chem: Any) -> int:
    """The flag for RDKit's binary form. Old versions lack it."""
    return int(getattr(chem.PropertyPickleOptions, "NoConformers", 0))


def _filled(draft: Draft, data: object, nodes: Iterable[Hashable] | None) -> Draft:
    if nodes is not None:
        draft.add_nodes(nodes)
    if isinstance(data, Graph):
        data._fill(draft)
    else:
        draft.read_by(lambda: add_data(draft, data))
    if draft.skips_missing and (skipped := leave_out_missing(draft)):
        warn(skipped)
    if draft.is_mixed():
        warn(f"{MIXED}; pass directed=True or directed=False")
    return draft
