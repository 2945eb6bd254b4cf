"""The graph classes of other libraries, which say for themselves what their edges are."""

import sys
from functools import cache
from typing import Any

from beadstring._base.checks import is_a
from beadstring._base.draft import ARC, EDGE, Draft
from beadstring._base.errors import warn

# RDKit finds a bond by its index in linear time, which is the fastest way up to so many.
_FEW_BONDS = 500


def _declare(draft: Draft, is_directed: bool) -> int:
    draft.is_directed = bool(is_directed)
    return ARC if is_directed else EDGE


def add_networkx(draft: Draft, graph: Any) -> None:
    link = _declare(draft, graph.is_directed())
    draft.is_multigraph = bool(graph.is_multigraph())
    draft.declare(graph)
    draft.add_edges(graph.edges(), link)
    if draft.weight:
        draft.weights = [edge[2] for edge in graph.edges(data=draft.weight_name)]
    draft.attributes.note_edges(edge[2] for edge in graph.edges(data=True))
    draft.attributes.note_nodes(graph.nodes(data=True))


def add_edge_view(draft: Draft, edges: Any) -> None:
    if draft.wanted and callable(edges):
        edges = edges(data=True)
    draft.add_triples(edges)


def add_multi_edge_view(draft: Draft, edges: Any) -> None:
    draft.is_multigraph = True
    if draft.wanted and callable(edges):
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
    draft.attributes.note_edges(edge.attributes() for edge in graph.es)
    draft.attributes.note_nodes((node.index, node.attributes()) for node in graph.vs)


def add_rustworkx(draft: Draft, graph: Any) -> None:
    link = _declare(draft, is_a(graph, "rustworkx", "PyDiGraph"))
    draft.is_multigraph = True
    draft.declare(graph.node_indices())
    draft.add_triples(graph.weighted_edge_list() if draft.wanted else graph.edge_list(), link)
    draft.attributes.note_nodes((node, graph[node]) for node in graph.node_indices())


def add_molecule(draft: Draft, molecule: Any) -> None:
    draft.is_multigraph = True
    draft.declare(range(molecule.GetNumAtoms()))
    bonds = _bonds(molecule)
    # A call into RDKit costs more than all that is done with its answer.
    kind = sys.modules["rdkit.Chem"].Bond
    ends = [*zip(map(kind.GetBeginAtomIdx, bonds), map(kind.GetEndAtomIdx, bonds), strict=True)]
    draft.add_edges(ends, EDGE)
    if len(bonds) > 2 and molecule.HasSubstructMatch(_unusual_bond()):
        _tell_of_dative_rings(bonds, ends)
    if draft.weight:
        draft.weights = [bond.GetPropsAsDict().get(draft.weight_name) for bond in bonds]
    draft.attributes.note_edges(map(_bond_data, bonds))
    if draft.attributes.node_type.asked:
        atoms = map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms()))
        draft.attributes.note_nodes(enumerate(map(_atom_data, atoms)))


def _atom_data(atom: Any) -> dict[str, Any]:
    data = dict.fromkeys(("element", "symbol", "type"), atom.GetSymbol())
    return {**data, "atomic_number": atom.GetAtomicNum(), **atom.GetPropsAsDict()}


def _bond_data(bond: Any) -> dict[str, Any]:
    data = dict.fromkeys(("bond_type", "type"), str(bond.GetBondType()))
    return {**data, **bond.GetPropsAsDict()}


def _bonds(molecule: Any) -> list[Any]:
    count = molecule.GetNumBonds()
    if count <= _FEW_BONDS:
        return list(map(molecule.GetBondWithIdx, range(count)))
    bonds = [None] * count
    for atom in map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms())):
        for bond in atom.GetBonds():
            bonds[bond.GetIdx()] = bond
    return bonds


@cache
def _unusual_bond() -> Any:
    """One search for this costs less than asking each bond for its type."""
    return sys.modules["rdkit.Chem"].MolFromSmarts("*!-!:!=!#*")


def _tell_of_dative_rings(bonds: list[Any], ends: list[tuple[int, int]]) -> None:
    """RDKit leaves some bonds out of its rings. That matters only if one of them closes a cycle."""
    parent: dict[int, int] = {}

    def root(atom: int) -> int:
        while atom in parent:
            parent[atom] = atom = parent.get(parent[atom], parent[atom])
        return atom

    kinds = [str(bond.GetBondType()) for bond in bonds]
    is_left_out = [kind.startswith(("DATIVE", "ZERO", "HYDROGEN")) for kind in kinds]
    for i in sorted(range(len(bonds)), key=is_left_out.__getitem__):
        u, v = map(root, ends[i])
        if u != v:
            parent[u] = v
        elif is_left_out[i]:
            return warn(
                f"the {kinds[i].lower()} bond {ends[i]} closes a ring, which RDKit's own rings "
                "leave out; to leave it out too, remove such bonds with Chem.RWMol(mol).RemoveBond"
            )
