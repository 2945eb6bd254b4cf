"""The queries, and the checks of their arguments."""

# A chain of `is` tells at once that several arguments are all None.
# mypy: disable-error-code="comparison-overlap"

from collections.abc import Collection, Hashable, Iterable, Iterator
from typing import Any, Literal, SupportsIndex, overload

from beadstring._base.checks import check_collection
from beadstring._core import MAX_SIZE, Listing, integer, listing
from beadstring._graph import Graph, as_graph
from beadstring._queries.places import anchored, places
from beadstring._queries.recipe import Recipe
from beadstring._queries.rules import Rule, Span, Step
from beadstring._queries.terms import terms
from beadstring._queries.where import Where, as_rules, names_to_take

KINDS = ("simple", "chordless", "isometric", "relevant")
Edges = Iterable[Iterable[Hashable] | SupportsIndex]

# A query on a molecule takes microseconds. So its usual arguments skip their checks by identity,
# and its recipe is made without the Python code of a named tuple.
_SIMPLE, _NODES = KINDS[0], "nodes"
_NO_RULES: list[Rule] = []
_new = tuple.__new__


def cycles(
    graph: object,
    *,
    min_length: SupportsIndex | None = None,
    max_length: SupportsIndex | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    where: Where | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_any: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    strict: bool = True,
    window: Span | None = None,
    max_wait: Span | None = None,
    node_pattern: str | Iterable[object] | None = None,
    edge_pattern: str | Iterable[object] | None = None,
    kind: Literal["simple", "chordless", "isometric", "relevant"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
    time: object = None,
    node_type: object = None,
    edge_type: object = None,
) -> Listing:
    """List the simple cycles of a graph, one at a time.

    Each cycle comes once, as a list of nodes whose first is not repeated at the end. A
    directed cycle follows its arcs, and an undirected one comes in one of its two
    directions.

    Two cycles differ if their edges do. So a loop is ``[v]``, two parallel edges or
    opposite arcs are ``[u, v]``, and a list of nodes comes once for each choice of
    parallel edges. With times, patterns or a `Step`, a cycle is a result if it meets them
    from some first node and in some direction, and it comes in that form.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    min_length, max_length : int, optional
        Only the cycles with at least, and at most, this many edges.
    min_weight, max_weight : number, optional
        Only those of at least, and at most, this weight. Weights and bounds may be
        negative. Integer weights are exact. With floats, a result may pass a bound by
        one part in 10**12 of that bound. If the weights have both signs, it may also pass
        by that part of the sizes of its own weights. A float32 has a wider tolerance.
    where : Total, Step or Spread, or a list of them, optional
        Only those whose edges keep all these rules on their values. If ``graph`` is no
        `Graph`, the attributes that the rules name are taken from it.
    through : node, or list or set of nodes, optional
        Only the cycles through this node, or through all of these in any order. A
        tuple is one label.
    through_any : node, or list or set of nodes, optional
        Only the cycles through at least one of these. Each comes once.
    through_edge : pair of nodes, optional
        Only the cycles that use an edge between these two, or an arc from the
        first to the second.
    through_edges : list, optional
        Only those that use each of these. An item is a pair as for ``through_edge``,
        or an integer for that position in ``graph.edges``.
    avoid, avoid_edges : optional
        Only those that touch none of these nodes and edges. The forms are those of
        ``through`` and ``through_edges``, and a pair stands for all its edges.
    strict : bool
        If the graph has times, each edge of a result is later than the one before. With
        ``False``, it is only no earlier.
    window, max_wait : number or timedelta, optional
        The most time from a result's first edge to its last, and from one edge to the
        next. They are a ``timedelta`` if the times are dates or timestamps.
    node_pattern, edge_pattern : str or list, optional
        Only the results whose types, in order, match this whole: a list of types, or a
        regular expression such as ``"Drug Gene{1,2} (Pathway | .)? Disease"``. A name with
        other marks goes in quotes. A cycle's first node is not repeated.
    kind : {"simple", "chordless", "isometric", "relevant"}
        ``"simple"`` gives all cycles. A chordless cycle has no other edge or loop among
        its nodes. An isometric cycle has no short cut between any two of its nodes. A
        relevant cycle is not a sum of shorter ones. The last two are for undirected
        graphs, without times, patterns or a `Step`. A kind is judged by numbers of edges,
        and in the whole graph, whatever the other options are.
    output : {"nodes", "edges"}
        With ``"edges"``, a result holds positions in ``graph.edges``. Its edge
        ``i`` follows node ``i`` of the same cycle.
    directed, weight, time, node_type, edge_type : optional
        As for `Graph`.

    Returns
    -------
    Listing
        An iterator of lists, which can also count, sum, order, sample and split them.

    Raises
    ------
    NodeNotFound
        If an argument names a node that the graph lacks.

    Notes
    -----
    Without conditions, the time is proportional to the graph plus the cycles
    listed [1]_; if the graph is directed, to one pass over it for each cycle. The
    memory is proportional to the graph. A graph of a few dozen nodes can have
    too many cycles ever to list: ask for ``count()`` first, or give ``max_length``,
    which prunes the search. Some conditions make it NP-hard to find even one result,
    and `Listing.explain` tells when.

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
    rules = _NO_RULES if where is None else as_rules(where)
    graph, least, most = _common(
        graph, min_length, max_length, output, directed, weight, time, node_type, edge_type, rules
    )
    bounds = None
    if not (
        strict is True
        and where is None
        and min_weight is max_weight is window is max_wait is node_pattern is edge_pattern is None
    ):
        bounds = terms(
            graph,
            min_weight,
            max_weight,
            strict,
            window,
            max_wait,
            node_pattern,
            edge_pattern,
            rules,
        )
    node = edge = located = None
    if not through is through_any is through_edge is through_edges is avoid is avoid_edges is None:
        pair = tuple(through_edge) if isinstance(through_edge, Iterator) else through_edge
        if located := places(graph, through, pair, through_edges, avoid, avoid_edges, through_any):
            node, edge, located = anchored(graph, located, pair)
    if kind is not _SIMPLE:
        has_patterns = node_pattern is not None or edge_pattern is not None
        reads = "times" if graph._labelling.names[0] is not None else "patterns" * has_patterns
        reads = reads or "a Step" * any(isinstance(rule, Step) for rule in rules)
        _check_kind(kind, "directed cycles" if graph.directed else reads and f"cycles with {reads}")
    return listing(
        _new(
            Recipe, (graph, least, most, output, None, (), node, edge, False, bounds, kind, located)
        )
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
    min_weight: float | None = None,
    max_weight: float | None = None,
    where: Where | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_any: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    strict: bool = True,
    window: Span | None = None,
    max_wait: Span | None = None,
    node_pattern: str | Iterable[object] | None = None,
    edge_pattern: str | Iterable[object] | None = None,
    kind: Literal["simple", "chordless"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
    time: object = None,
    node_type: object = None,
    edge_type: object = None,
) -> Listing:
    """List the simple paths from one node to another, one at a time.

    Two paths differ if their edges do, so a list of nodes comes once for each choice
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
    min_weight, max_weight : number, optional
        Only those of at least, and at most, this weight, as for `cycles`.
    through, through_any, through_edge, through_edges, avoid, avoid_edges : optional
        As for `cycles`. An avoided source or target has no paths.
    where, strict, window, max_wait, node_pattern, edge_pattern : optional
        As for `cycles`. A path is read from its source.
    kind : {"simple", "chordless"}
        All paths, or only those with no other edge or loop among their nodes.
    output : {"nodes", "edges"}
        With ``"edges"``, a result holds positions in ``graph.edges``. Its edge
        ``i`` follows node ``i`` of the same path.
    directed, weight, time, node_type, edge_type : optional
        As for `Graph`.

    Returns
    -------
    Listing
        An iterator of lists, which can also count, sum, order, sample and split them.

    Raises
    ------
    NodeNotFound
        If an argument names a node that the graph lacks.

    Notes
    -----
    The costs are those of `cycles`. Without conditions the first path comes at once,
    however many there are.

    Examples
    --------
    >>> roads = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
    >>> sorted(bs.paths(roads, "a", "d"))
    [['a', 'b', 'c', 'd'], ['a', 'c', 'd']]
    >>> sorted(bs.paths(roads, "a", targets=["b", "d"], max_length=2, output="edges"))
    [[0], [2, 1], [2, 3]]
    >>> sorted(bs.paths(roads, sources=["a", "b"], target="d", through="b"))
    [['a', 'b', 'c', 'd'], ['b', 'a', 'c', 'd'], ['b', 'c', 'd']]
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
    least, most, bounds = 0, None, None
    rules = _NO_RULES if where is None else as_rules(where)
    is_usual = (
        min_length is max_length is directed is weight is time is node_type is edge_type is None
    )
    if not (is_usual and output is _NODES and type(graph) is Graph):
        graph, least, most = _common(
            graph,
            min_length,
            max_length,
            output,
            directed,
            weight,
            time,
            node_type,
            edge_type,
            rules,
        )
    if not (
        strict is True
        and where is None
        and min_weight is max_weight is window is max_wait is node_pattern is edge_pattern is None
    ):
        bounds = terms(
            graph,
            min_weight,
            max_weight,
            strict,
            window,
            max_wait,
            node_pattern,
            edge_pattern,
            rules,
        )
    starts = located = None
    if sources is None:
        start = graph._position("source", source)
    else:
        check_collection("sources", sources)
        starts = tuple(sorted({graph._position("source", label) for label in sources}))
        start, starts = starts[0] if starts else 0, None if len(starts) == 1 else starts
    if not (
        starts is through is through_any is through_edge is None
        and through_edges is avoid is avoid_edges is None
    ):
        located = places(
            graph, through, through_edge, through_edges, avoid, avoid_edges, through_any, starts
        )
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
            Recipe,
            (graph, least, most, output, start, ends, None, None, False, bounds, kind, located),
        )
    )


def all_paths(
    graph: object,
    *,
    min_length: SupportsIndex | None = None,
    max_length: SupportsIndex | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    where: Where | None = None,
    through: Hashable | Collection[Hashable] | None = None,
    through_any: Hashable | Collection[Hashable] | None = None,
    through_edge: Iterable[Hashable] | None = None,
    through_edges: Edges | None = None,
    avoid: Hashable | Collection[Hashable] | None = None,
    avoid_edges: Edges | None = None,
    strict: bool = True,
    window: Span | None = None,
    max_wait: Span | None = None,
    node_pattern: str | Iterable[object] | None = None,
    edge_pattern: str | Iterable[object] | None = None,
    kind: Literal["simple", "chordless"] = "simple",
    output: Literal["nodes", "edges"] = "nodes",
    directed: bool | None = None,
    weight: object = None,
    time: object = None,
    node_type: object = None,
    edge_type: object = None,
) -> Listing:
    """List every simple path of one edge or more, between any two nodes.

    An undirected path comes once, starting from either of its ends. With times, patterns or
    a `Step`, it starts from an end from which it meets them. The arguments and the costs are
    those of `paths`.

    Examples
    --------
    >>> butane = [("C1", "C2"), ("C2", "C3"), ("C3", "C4")]
    >>> bs.all_paths(butane).length_counts()
    {1: 3, 2: 2, 3: 1}
    >>> list(bs.all_paths(butane, min_length=3))
    [['C4', 'C3', 'C2', 'C1']]
    """
    rules = _NO_RULES if where is None else as_rules(where)
    graph, least, most = _common(
        graph, min_length, max_length, output, directed, weight, time, node_type, edge_type, rules
    )
    bounds = None
    if not (
        strict is True
        and where is None
        and min_weight is max_weight is window is max_wait is node_pattern is edge_pattern is None
    ):
        bounds = terms(
            graph,
            min_weight,
            max_weight,
            strict,
            window,
            max_wait,
            node_pattern,
            edge_pattern,
            rules,
        )
    _check_kind(kind, "paths")
    located = places(graph, through, through_edge, through_edges, avoid, avoid_edges, through_any)
    return listing(
        Recipe(graph, least, most, output, None, (), None, None, True, bounds, kind, located)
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
    graph, *_ = _common(graph, None, None, "nodes" if is_matrix else output, None, weight)
    if graph.directed:
        raise ValueError(
            "a cycle basis is for undirected graphs; Graph(graph, directed=False) drops directions"
        )
    if graph._labelling.names[0] is not None:
        raise ValueError("a cycle basis is for graphs without times; build the graph without time=")
    graph._refuse_negative("cycle_basis")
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
    output: object,
    directed: bool | None,
    weight: object,
    time: object = None,
    node_type: object = None,
    edge_type: object = None,
    rules: list[Rule] = _NO_RULES,
) -> tuple[Graph, int, int | None]:
    """Checks what all queries take. Returns the graph, and the bounds on length."""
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
    more = () if time is node_type is edge_type is None else (time, node_type, edge_type)
    if type(graph) is not Graph or directed is not None or weight is not None or more:
        is_raw = rules and not isinstance(graph, Graph)
        names = names_to_take(rules, weight, time) if is_raw else None
        graph = as_graph(graph, directed, weight, *more, attributes=names)
        if output == "edges":
            graph._tell_of_merging()
    return graph, least if least <= MAX_SIZE else MAX_SIZE + 1, most
