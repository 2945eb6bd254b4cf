"""The graph class: the user's labels, around the topology that Rust holds."""

from __future__ import annotations

import struct
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from beadstring._base.checks import check_flag
from beadstring._base.draft import ARC, EDGE, MIXED, Draft
from beadstring._base.errors import NodeNotFound, warn
from beadstring._base.version import VERSION, State, upgraded
from beadstring._base.weights import unpack
from beadstring._core import Topology, molecule
from beadstring._objects import add_data

_ATOMS = tuple(range(255))


class Graph:
    """A graph: immutable, picklable, and safe to share between threads.

    Every function that takes a graph also takes what this class takes, and copies
    it. Build a `Graph` to ask several questions for the price of one copy.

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
    weight : str, True or sequence, optional
        A name takes that attribute, key or column of each edge. ``True`` takes the
        column named for weight or else the one after the ends, a third item, a
        matrix's values or rustworkx's payload, and else the attribute ``"weight"``.
        A sequence has a number for each edge as given.
        Weights are finite real numbers, and merged repeats keep the least. A
        ``Graph`` keeps its own unless it is given others.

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
        "_index",
        "_is_multigraph",
        "_least",
        "_merged",
        "_nodes",
        "_topology",
        "_weight_name",
        "_weights",
    )

    _nodes: tuple[Any, ...]
    _topology: Topology
    # Whether it keeps the repeated pairs that come from dropping its directions.
    _is_multigraph: bool
    # What the weights were taken by, if there are any.
    _weight_name: str | None
    # How many repeated pairs were merged, if the user gave raw data and so never saw `edges`.
    _merged: int
    # These are made on first use. Threads that race make equal ones.
    _index: dict[Any, int] | None
    _edges: tuple[tuple[Any, Any], ...] | None
    _edge_positions: tuple[int, ...] | None
    _weights: tuple[Any, ...] | None
    _least: float | None

    def __init__(
        self,
        data: object,
        *,
        nodes: Iterable[Hashable] | None = None,
        multigraph: bool | None = None,
        directed: bool | None = None,
        weight: object = None,
    ) -> None:
        check_flag("multigraph", multigraph)
        if not (nodes is multigraph is directed is weight is None and self._take_molecule(data)):
            self._finish(_draft_of(data, nodes, directed, weight), multigraph)

    def _take_molecule(self, data: Any) -> bool:
        """A draft would cost more than the rings of a plain RDKit molecule do."""
        chem = sys.modules.get("rdkit.Chem")
        if type(data) is not getattr(chem, "Mol", None) or data.GetNumAtoms() > len(_ATOMS):
            return False
        if found := molecule(data.ToBinary(0)):
            self._set(_ATOMS[: found[0]], found[1], True, None)
        return bool(found)

    @classmethod
    def _from_draft(cls, draft: Draft, multigraph: bool | None) -> Graph:
        graph = cls.__new__(cls)
        graph._finish(draft, multigraph)
        return graph

    def _fill(self, draft: Draft) -> None:
        """Weights stay, unless others are given."""
        draft.is_multigraph, draft.is_directed = self._is_multigraph, self.directed
        draft.builder.add_nodes(self._nodes)
        draft.add_edges(self.edges, ARC if self.directed else EDGE)
        if not self._has(draft.weight):
            raise ValueError(
                f"this Graph was built without {draft.weight_name!r}; build it with weight="
            )
        if self.weights is not None and draft.given_weights is None:
            draft.weight, draft.weights = self._weight_name or True, list(self.weights)

    def _has(self, weight: object) -> bool:
        """Whether the argument `weight` asks for no other weights than its own."""
        if weight is None or self._weight_name is None:
            return weight is None
        return weight is True or (
            isinstance(weight, str) and weight in ("weight", self._weight_name)
        )

    def _finish(self, draft: Draft, multigraph: bool | None) -> None:
        nodes, packed = draft.nodes(), draft.packed_weights()
        keeps_repeats = draft.is_multigraph if multigraph is None else bool(multigraph)
        topology = draft.builder.finish(len(nodes), keeps_repeats, draft.two_way(), packed)
        self._set(nodes, topology, keeps_repeats, packed and draft.weight_name)
        if draft.labels is None:
            self._index = draft.builder.index

    def _set(
        self,
        nodes: tuple[Any, ...],
        topology: Topology,
        is_multigraph: bool,
        weight_name: str | None,
    ) -> None:
        self._nodes, self._topology = nodes, topology
        self._is_multigraph, self._weight_name = is_multigraph, weight_name
        self._merged = 0
        self._index = self._edges = self._edge_positions = self._weights = self._least = None

    def _relabelled(self, nodes: tuple[Any, ...]) -> Graph:
        """The same graph under other labels, which must be distinct."""
        graph = Graph.__new__(Graph)
        graph._set(nodes, self._topology, self._is_multigraph, self._weight_name)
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

    def _check_order(self, purpose: str) -> None:
        """What needs results in order of weight cannot have a negative one."""
        if self._least is None:
            self._least = min(self.weights or (), default=0)
        if self._least < 0 and self.weights:
            edge = self.edges[self.weights.index(self._least)]
            cause = f"the edge {edge!r} has the negative weight {self._least!r}"
            raise ValueError(f"{cause}, and {purpose} needs weights of 0 or more")

    def _tell_of_merging(self) -> None:
        """For when the user is about to get positions of edges."""
        if self._merged:
            warn(
                f"{self._merged:,} of the edges given repeat another and were merged with it, so "
                "positions do not index your data; pass Graph(data, multigraph=True) to keep them, "
                "or pass Graph(data) and look positions up in its .edges"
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
            raise TypeError(f"{role} {label!r} is unhashable, so it is no label{hint}") from None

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
        }

    def __setstate__(self, state: State) -> None:
        state = upgraded("Graph", state)
        topology = Topology(len(state["nodes"]), state["ends"], state["directed"], state["weights"])
        self._set(state["nodes"], topology, state["multigraph"], state["weight_name"])


def as_graph(data: object, directed: bool | None = None, weight: object = None) -> Graph:
    if (
        isinstance(data, Graph)
        and data._has(weight)
        and (directed is None or directed is data.directed)
    ):
        return data
    graph = Graph.__new__(Graph)
    if directed is weight is None and graph._take_molecule(data):
        return graph
    draft = _draft_of(data, None, directed, weight)
    graph._finish(draft, None)
    graph._merged = max(len(draft.links) - graph._topology.edge_count, 0)
    return graph


def _draft_of(
    data: object, nodes: Iterable[Hashable] | None, directed: bool | None, weight: object
) -> Draft:
    draft = Draft(directed, weight)
    if nodes is not None:
        draft.add_nodes(nodes)
    if isinstance(data, Graph):
        data._fill(draft)
    else:
        add_data(draft, data)
    if draft.is_mixed():
        warn(f"{MIXED}; pass directed=True or directed=False")
    return draft
