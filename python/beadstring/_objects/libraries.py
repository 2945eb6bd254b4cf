"""The graph classes of other libraries, which say for themselves what their edges are."""

from typing import Any

from beadstring._base.checks import is_a
from beadstring._base.draft import EDGE, Draft

DIRECTED = "the graph is directed, and beadstring takes undirected ones"


def _directed(remedy: str) -> TypeError:
    return TypeError(f"{DIRECTED}; use {remedy}")


def add_networkx(draft: Draft, graph: Any) -> None:
    if graph.is_directed():
        raise _directed("graph.to_undirected()")
    draft.is_multigraph = bool(graph.is_multigraph())
    draft.builder.add_nodes(graph)
    draft.add_edges(graph.edges(), EDGE)


def add_edge_view(draft: Draft, edges: Any) -> None:
    draft.add_edges(edges)


def add_multi_edge_view(draft: Draft, edges: Any) -> None:
    draft.is_multigraph = True
    draft.add_edges(edge[:2] for edge in edges)


def add_igraph(draft: Draft, graph: Any) -> None:
    if graph.is_directed():
        raise _directed("graph.as_undirected()")
    draft.is_multigraph = True
    draft.add_nodes(range(graph.vcount()))
    draft.add_edges(graph.get_edgelist(), EDGE)


def add_rustworkx(draft: Draft, graph: Any) -> None:
    if is_a(graph, "rustworkx", "PyDiGraph"):
        raise _directed("graph.to_undirected()")
    draft.is_multigraph = True
    draft.builder.add_nodes(graph.node_indices())
    draft.add_edges(graph.edge_list(), EDGE)


def add_molecule(draft: Draft, molecule: Any) -> None:
    draft.is_multigraph = True
    draft.builder.add_nodes(range(molecule.GetNumAtoms()))
    bonds = map(molecule.GetBondWithIdx, range(molecule.GetNumBonds()))
    draft.add_edges([(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in bonds], EDGE)
