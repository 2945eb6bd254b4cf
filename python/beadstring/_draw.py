"""Pictures of results."""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any, SupportsIndex

from beadstring._base.errors import import_extra
from beadstring._core import Listing, integer
from beadstring._graph import Graph, as_graph

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FAINT, _MARKED = "#c9ced6", "#d1495b"
_COLUMNS = 4
_INCHES = 2.4
_MOST_LABELS = 30


def draw(
    graph: object,
    results: Iterable[Sequence[Any]],
    *,
    pos: Mapping[Any, Sequence[float]] | None = None,
    limit: SupportsIndex = 12,
) -> Figure:
    """Draw the graph once for each result, with that result marked, and arcs as arrows.

    Needs matplotlib and networkx: the extra ``draw``.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    results : iterable
        A `Listing`, or lists of nodes. Lists are drawn as cycles if, in every one of
        them, an edge joins the last node to the first. Otherwise they are drawn as paths.
    pos : mapping, optional
        From each node to its ``(x, y)``. By default networkx lays the graph out.
    limit : int
        The most panels. Only so many results are taken.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> square_with_chord = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]
    >>> figure = bs.draw(square_with_chord, bs.cycles(square_with_chord))
    >>> len(figure.axes)
    3
    """
    most = min(integer("limit", limit, 1), sys.maxsize)
    pyplot = import_extra("matplotlib.pyplot", "draw", "draw")
    networkx = import_extra("networkx", "draw", "draw")
    graph = as_graph(
        graph, results._recipe.graph.directed if isinstance(results, Listing) else None
    )
    picture = networkx.DiGraph() if graph.directed else networkx.Graph()
    picture.add_nodes_from(graph.nodes)
    picture.add_edges_from(graph.edges)
    if pos is None:
        plain = networkx.Graph(picture)
        is_small = len(plain) <= 300 and len(plain) and networkx.is_connected(plain)
        pos = (
            networkx.kamada_kawai_layout(plain)
            if is_small
            else networkx.spring_layout(plain, seed=0)
        )
    for node in graph.nodes:
        if node not in pos:
            raise ValueError(f"pos has no position for the node {node!r}")
    marks = _marks(graph, results, most)

    count = max(len(marks), 1)
    columns = min(count, _COLUMNS)
    rows = math.ceil(count / columns)
    figure: Figure = pyplot.figure(
        figsize=(_INCHES * columns, _INCHES * rows), layout="constrained"
    )
    has_labels = len(picture) <= _MOST_LABELS
    size = 150 if has_labels else max(1, 1000 / len(picture))
    for panel, (nodes, edges) in enumerate(marks or [([], [])], 1):
        axes = figure.add_subplot(rows, columns, panel)
        shared = {"G": picture, "pos": pos, "ax": axes, "node_size": size}
        networkx.draw_networkx_edges(edge_color=_FAINT, **shared)
        networkx.draw_networkx_nodes(node_color=_FAINT, **shared)
        networkx.draw_networkx_edges(edgelist=edges, edge_color=_MARKED, width=2.5, **shared)
        networkx.draw_networkx_nodes(nodelist=nodes, node_color=_MARKED, **shared)
        if has_labels:
            for text in networkx.draw_networkx_labels(picture, pos, font_size=7, ax=axes).values():
                text.set_parse_math(False)
        axes.set_title(f"length {len(edges)}" if marks else "no results", fontsize=9)
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
    return figure


def _marks(
    graph: Graph, results: Iterable[Sequence[Any]], most: int
) -> list[tuple[list[Any], list[Any]]]:
    """The nodes and the edges of each result."""
    recipe = results._recipe if isinstance(results, Listing) else None
    taken = []
    for result in islice(results, most):
        if isinstance(result, str) or not isinstance(result, Iterable):
            raise TypeError(f"a result is a list of nodes, not {result!r}; for one, pass [result]")
        taken.append(list(result))
    if recipe and recipe.output == "edges":
        lists = [[recipe.graph.edges[position] for position in result] for result in taken]
        marks = [(list(dict.fromkeys(v for edge in edges for v in edge)), edges) for edges in lists]
    else:
        is_closed = recipe.is_cycles if recipe else _can_all_close(graph, taken)
        marks = [(nodes, list(pairwise(nodes + nodes[:is_closed]))) for nodes in taken]
    for nodes, edges in marks:
        position = {node: graph._position("a result's node", node) for node in nodes}
        for u, v in edges:
            if not graph._topology.has_edge(position[u], position[v]):
                raise ValueError(f"a result goes from {u!r} to {v!r}, and no edge does")
    return marks


def _can_all_close(graph: Graph, results: list[list[Any]]) -> bool:
    if graph.directed:
        arcs = set(graph.edges)
        return all(nodes and (nodes[-1], nodes[0]) in arcs for nodes in results)
    joining = Counter(map(frozenset, graph.edges))
    return all(
        nodes and joining[frozenset((nodes[0], nodes[-1]))] > (len(nodes) == 2) for nodes in results
    )
