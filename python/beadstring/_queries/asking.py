"""The queries, and the checks of their arguments."""

import math
from collections.abc import Collection, Hashable, Iterable, Iterator
from numbers import Number
from typing import Any, Literal, SupportsIndex, overload

from beadstring._base.checks import check_collection
from beadstring._core import MAX_SIZE, Listing, integer, listing
from beadstring._graph import Graph, as_graph
from beadstring._queries.places import anchored, places
from beadstring._queries.recipe import Recipe

KINDS = ("simple", "chordless", "isometric", "relevant")
Edges = Iterable[Iterable[Hashable] | SupportsIndex]

# A query on a molecule takes microseconds. So its usual arguments skip their checks by identity,
# and its recipe is made without the Python code of a named tuple.
_SIMPLE, _NODES = KINDS[0], "nodes"
_new = tuple.__new__


def cycles(
    graph: object,
    *,
    min_length: SupportsIndex | None = None,
    max_length: SupportsIndex | None = None,
    max_weight: float | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    kind: Literal["simple", "chordless", "isometric", "relevant"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
) -> Listing:
    """List the simple cycles of a graph, one at a time.

    A cycle comes once, without its first node repeated: along its arcs, or else in
    one direction. Cycles are distinct by their edges: a loop is ``[v]``, two parallel
    edges or opposite arcs are ``[u, v]``, and a list of nodes comes once for each
    choice of parallel edges.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    min_length, max_length : int, optional
        Only the cycles with at least, and at most, this many edges.
    max_weight : number, optional
        Only those of at most this weight. Integer weights are exact. With floats, a
        result may be above the bound by one part in 10**12.
    through : node, or list or set of nodes, optional
        Only the cycles through this node, or through all of these in any order. A
        tuple is one label.
    through_edge : pair of nodes, optional
        Only the cycles that use an edge between these two, or an arc from the
        first to the second.
    through_edges : list, optional
        Only those that use each of these. An item is a pair as for ``through_edge``,
        or an integer for that position in ``graph.edges``.
    avoid, avoid_edges : optional
        Only those that touch none of these nodes and edges. The forms are those of
        ``through`` and ``through_edges``, and a pair stands for all its edges.
    kind : {"simple", "chordless", "isometric", "relevant"}
        All cycles; those whose nodes no other edge or loop joins; those between whose
        nodes the graph has no short cut; or those that are no sum of shorter cycles.
        The last two are for undirected graphs. Kinds measure in edges, and in the
        whole graph, whatever the other options.
    output : {"nodes", "edges"}
        With ``"edges"``, a result holds positions in ``graph.edges``. Its edge
        ``i`` follows node ``i`` of the same cycle.
    directed, weight : optional
        As for `Graph`.

    Returns
    -------
    Listing
        An iterator of lists, which can also count, tally and split them.

    Raises
    ------
    NodeNotFound
        If an argument names a node that the graph lacks.

    Notes
    -----
    Without a length bound, the time is proportional to the graph plus the cycles
    listed [1]_; if the graph is directed, to one pass over it for each cycle. The
    memory is proportional to the graph. A graph of a few dozen nodes can have
    too many cycles ever to list: ask for ``count()`` first, or give ``max_length``,
    which prunes the search.

    References
    ----------
    .. [1] Ferreira, Grossi, Marino, Pisanti, Rizzi and Sacomoto, "Optimal Listing
       of Cycles and st-Paths in Undirected Graphs", arXiv:1205.2766.

    Examples
    --------
    >>> square_with_chord = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]
    >>> sorted(sorted(cycle) for cycle in bs.cycles(square_with_chord))
    [[0, 1, 2], [0, 1, 2, 3], [0, 2, 3]]
    >>> [sorted(cycle) for cycle in bs.cycles(square_with_chord, through=1, max_length=3)]
    [[0, 1, 2]]
    """
    graph, least, most, bound = _common(
        graph, min_length, max_length, max_weight, output, directed, weight
    )
    node = edge = where = None
    if not through is through_edge is through_edges is avoid is avoid_edges is None:
        pair = tuple(through_edge) if isinstance(through_edge, Iterator) else through_edge
        if where := places(graph, through, pair, through_edges, avoid, avoid_edges):
            node, edge, where = anchored(graph, where, pair)
    if kind is not _SIMPLE:
        _check_kind(kind, "directed cycles" if graph.directed else None)
    return listing(
        _new(Recipe, (graph, least, most, output, None, (), node, edge, False, bound, kind, where))
    )


def paths(
    graph: object,
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    min_length: SupportsIndex | None = None,
    max_length: SupportsIndex | None = None,
    max_weight: float | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    kind: Literal["simple", "chordless"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
) -> Listing:
    """List the simple paths from one node to another, one at a time.

    Paths are distinct by their edges, so a list of nodes comes once for each choice
    of parallel edges. The one path from a node to itself is ``[source]``.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    source, target : node
        The two ends. ``target`` is always one label, even if it is a tuple.
    sources : iterable of nodes, optional
        In place of ``source``: the paths from each of these, in any order.
    targets : iterable of nodes, optional
        In place of ``target``: the paths to any of these. A path may pass one of
        them on its way to another.
    min_length, max_length : int, optional
        Only the paths with at least, and at most, this many edges.
    max_weight : number, optional
        Only those of at most this weight. Integer weights are exact. With floats, a
        result may be above the bound by one part in 10**12.
    through, through_edge, through_edges, avoid, avoid_edges : optional
        As for `cycles`. An avoided source or target has no paths.
    kind : {"simple", "chordless"}
        All paths, or those whose nodes no other edge or loop joins.
    output : {"nodes", "edges"}
        With ``"edges"``, a result holds positions in ``graph.edges``. Its edge
        ``i`` follows node ``i`` of the same path.
    directed, weight : optional
        As for `Graph`.

    Returns
    -------
    Listing
        An iterator of lists, which can also count, tally and split them.

    Raises
    ------
    NodeNotFound
        If an argument names a node that the graph lacks.

    Notes
    -----
    The costs are those of `cycles`. The search does not lose itself in dead ends,
    so the first path comes at once, however many there are.

    Examples
    --------
    >>> roads = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
    >>> sorted(bs.paths(roads, "a", "d"))
    [['a', 'b', 'c', 'd'], ['a', 'c', 'd']]
    >>> sorted(bs.paths(roads, "a", targets=["b", "d"], max_length=2, output="edges"))
    [[0], [2, 1], [2, 3]]
    >>> sorted(bs.paths(roads, sources=["a", "b"], target="d", through="b"))
    [['a', 'b', 'c', 'd'], ['b', 'c', 'd']]
    """
    if (source is None) == (sources is None):
        if source is None:
            raise TypeError("no source was given; pass source, or several as sources")
        raise TypeError("give either source or sources, and not both; name the target by target=")
    if (target is None) == (targets is None):
        if target is None:
            raise TypeError("no target was given; pass target, or several as targets")
        raise TypeError("give either target or targets, and not both")
    if targets is not None:
        check_collection("targets", targets)
    least, most, bound = 0, None, None
    is_unbounded = min_length is None and max_length is None and max_weight is None
    is_usual = is_unbounded and directed is None and weight is None and output is _NODES
    if not (is_usual and type(graph) is Graph):
        graph, least, most, bound = _common(
            graph, min_length, max_length, max_weight, output, directed, weight
        )
    starts = where = None
    if sources is None:
        start = graph._position("source", source)
    else:
        check_collection("sources", sources)
        starts = tuple(sorted({graph._position("source", label) for label in sources}))
        start, starts = starts[0] if starts else 0, None if len(starts) == 1 else starts
    if not starts is through is through_edge is through_edges is avoid is avoid_edges is None:
        where = places(graph, through, through_edge, through_edges, avoid, avoid_edges, starts)
    ends: tuple[int, ...] | range
    if targets is None:
        ends = (graph._position("target", target),)
    elif targets is graph._nodes:
        ends = range(len(graph._nodes))
    else:
        ends = tuple(sorted({graph._position("target", label) for label in targets}))
    if kind is not _SIMPLE:
        _check_kind(kind, "paths")
    return listing(
        _new(
            Recipe, (graph, least, most, output, start, ends, None, None, False, bound, kind, where)
        )
    )


def all_paths(
    graph: object,
    *,
    min_length: SupportsIndex | None = None,
    max_length: SupportsIndex | None = None,
    max_weight: float | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    kind: Literal["simple", "chordless"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
) -> Listing:
    """List every simple path of one edge or more, between any two nodes.

    An undirected path comes once, from one of its ends. The arguments and the costs
    are those of `paths`.

    Examples
    --------
    >>> butane = [("C1", "C2"), ("C2", "C3"), ("C3", "C4")]
    >>> bs.all_paths(butane).length_counts()
    {1: 3, 2: 2, 3: 1}
    >>> list(bs.all_paths(butane, min_length=3))
    [['C4', 'C3', 'C2', 'C1']]
    """
    graph, least, most, bound = _common(
        graph, min_length, max_length, max_weight, output, directed, weight
    )
    _check_kind(kind, "paths")
    where = places(graph, through, through_edge, through_edges, avoid, avoid_edges)
    return listing(
        Recipe(graph, least, most, output, None, (), None, None, True, bound, kind, where)
    )


@overload
def cycle_basis(
    graph: object, *, output: Literal["nodes", "edges"] = "nodes", weight: object = None
) -> list[list[Any]]: ...
@overload
def cycle_basis(graph: object, *, output: Literal["matrix"], weight: object = None) -> Any: ...
def cycle_basis(graph: object, *, output: str = "nodes", weight: object = None) -> Any:
    """Return a minimum cycle basis of an undirected graph, the lightest cycle first.

    Every cycle is a sum of these, and no other such set weighs less: by weight if there
    are weights, and else by length. Where cycles tie, the choice is arbitrary;
    ``cycles(graph, kind="relevant")`` lists all that any choice could take.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    output : {"nodes", "edges", "matrix"}
        As for `cycles`. Only edges tell parallel edges apart. ``"matrix"`` gives the
        loop matrix, as ``Listing.matrix(signed=True)`` does.
    weight : optional
        As for `Graph`. None may be negative.

    Examples
    --------
    >>> [sorted(ring) for ring in bs.cycle_basis([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])]
    [[0, 2, 3], [0, 1, 2]]
    """
    if not isinstance(output, str) or output not in ("nodes", "edges", "matrix"):
        raise ValueError(f'output must be "nodes", "edges" or "matrix", not {output!r}')
    is_matrix = output == "matrix"
    graph, *_ = _common(graph, None, None, None, "nodes" if is_matrix else output, None, weight)
    if graph.directed:
        raise ValueError(
            "a cycle basis is for undirected graphs; Graph(graph, directed=False) drops directions"
        )
    graph._check_order("cycle_basis")
    basis = listing(Recipe(graph, 0, None, "nodes" if is_matrix else output, kind="basis"))
    return basis.matrix(signed=True) if is_matrix else list(basis)


def _check_kind(kind: object, without_rings: str | None) -> None:
    """`without_rings` names the results, if they are not undirected cycles."""
    kinds = KINDS[:2] if without_rings else KINDS
    if not isinstance(kind, str) or kind not in kinds:
        subject = f" for {without_rings}" if without_rings else ""
        raise ValueError(f"kind must be one of {str(kinds)[1:-1]}{subject}, not {kind!r}")


def _common(
    graph: object,
    min_length: object,
    max_length: object,
    max_weight: object,
    output: object,
    directed: bool | None,
    weight: object,
) -> tuple[Graph, int, int | None, float | None]:
    """Checks what all queries take. Returns the graph, and the three bounds."""
    least, most = 0, None
    if min_length is not None:
        least = integer("min_length", min_length, 0)
    if max_length is not None:
        most = integer("max_length", max_length, 0)
        if least > most:
            raise ValueError(f"min_length {least} is above max_length {most}")
        # No result is longer than the size limit.
        most = None if most > MAX_SIZE else most
    if output is not _NODES and (not isinstance(output, str) or output not in ("nodes", "edges")):
        raise ValueError(f'output must be "nodes" or "edges", not {output!r}')
    if type(graph) is not Graph or directed is not None or weight is not None:
        graph = as_graph(graph, directed, weight)
        if output == "edges":
            graph._tell_of_merging()
    bound = None if max_weight is None else _bound(graph, max_weight)
    return graph, least if least <= MAX_SIZE else MAX_SIZE + 1, most, bound


def _bound(graph: Graph, max_weight: Any) -> float | None:
    """The bound in the type of the weights."""
    if not isinstance(max_weight, Number) or isinstance(max_weight, bool | complex):
        raise TypeError(f"max_weight must be a real number, not {max_weight!r}")
    bound: Any = max_weight
    if bound != bound or bound < 0:
        raise ValueError(f"max_weight must be at least 0, not {bound!r}")
    if graph.weights is None:
        raise ValueError("max_weight needs weights; pass weight=, or max_length to bound the edges")
    graph._check_order("max_weight")
    if bound == math.inf or int(bound) >= 2**1023:
        return None
    is_whole = graph.weights and isinstance(graph.weights[0], int)
    return min(int(bound), 2**63 - 1) if is_whole or not graph.weights else float(bound)
