"""The graph classes of other libraries, which say for themselves what their edges are."""

from typing import Any

from beadstring._base.checks import is_a
from beadstring._base.draft import ARC, EDGE, Draft


def _declare(draft: Draft, is_directed: bool) -> int:
    draft.is_directed = bool(is_directed)
    return ARC if is_directed else EDGE


def add_networkx(draft: Draft, graph: Any) -> None:
    link = _declare(draft, graph.is_directed())
    draft.is_multigraph = bool(graph.is_multigraph())
    draft.builder.add_nodes(graph)
    draft.add_edges(graph.edges(), link)


def add_edge_view(draft: Draft, edges: Any) -> None:
    draft.add_edges(edges)


def add_multi_edge_view(draft: Draft, edges: Any) -> None:
    draft.is_multigraph = True
    draft.add_edges(edge[:2] for edge in edges)


def add_igraph(draft: Draft, graph: Any) -> None:
    link = _declare(draft, graph.is_directed())
    draft.is_multigraph = True
    draft.add_nodes(range(graph.vcount()))
    draft.add_edges(graph.get_edgelist(), link)


def add_rustworkx(draft: Draft, graph: Any) -> None:
    link = _declare(draft, is_a(graph, "rustworkx", "PyDiGraph"))
    draft.is_multigraph = True
    draft.builder.add_nodes(graph.node_indices())
    draft.add_edges(graph.edge_list(), link)


def add_molecule(draft: Draft, molecule: Any) -> None:
    draft.is_multigraph = True
    draft.builder.add_nodes(range(molecule.GetNumAtoms()))
    bonds = map(molecule.GetBondWithIdx, range(molecule.GetNumBonds()))
    draft.add_edges([(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds], EDGE)
