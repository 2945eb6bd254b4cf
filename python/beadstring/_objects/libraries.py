"""The graph classes of other libraries, which say for themselves what their edges are."""

import sys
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
    if draft.weight:
        draft.weights = [edge[2] for edge in graph.edges(data=draft.weight_name)]


def add_edge_view(draft: Draft, edges: Any) -> None:
    if draft.weight and callable(edges):
        edges = edges(data=True)
    draft.add_triples(edges)


def add_multi_edge_view(draft: Draft, edges: Any) -> None:
    draft.is_multigraph = True
    if draft.weight and callable(edges):
        edges = edges(data=True)
    draft.add_triples(edge if len(edge) < 4 else (*edge[:2], edge[3]) for edge in edges)


def add_igraph(draft: Draft, graph: Any) -> None:
    link = _declare(draft, graph.is_directed())
    draft.is_multigraph = True
    draft.add_nodes(range(graph.vcount()))
    draft.add_edges(graph.get_edgelist(), link)
    if draft.weight:
        is_there = draft.weight_name in graph.es.attributes()
        draft.weights = graph.es[draft.weight_name] if is_there else [None] * graph.ecount()


def add_rustworkx(draft: Draft, graph: Any) -> None:
    link = _declare(draft, is_a(graph, "rustworkx", "PyDiGraph"))
    draft.is_multigraph = True
    draft.builder.add_nodes(graph.node_indices())
    draft.add_triples(graph.weighted_edge_list() if draft.weight else graph.edge_list(), link)


def add_molecule(draft: Draft, molecule: Any) -> None:
    draft.is_multigraph = True
    draft.builder.add_nodes(range(molecule.GetNumAtoms()))
    bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
    # A call into RDKit costs more than all that is done with its answer.
    kind = sys.modules["rdkit.Chem"].Bond
    ends = zip(map(kind.GetBeginAtomIdx, bonds), map(kind.GetEndAtomIdx, bonds), strict=True)
    draft.add_edges(list(ends), EDGE)
    if draft.weight:
        draft.weights = [bond.GetPropsAsDict().get(draft.weight_name) for bond in bonds]
