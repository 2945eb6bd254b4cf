"""Chordless, isometric and relevant cycles, and minimum bases, beside the peers."""

import warnings
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import workloads
from ase.build import bulk
from matscipy.neighbours import neighbour_list
from matscipy.rings import ring_statistics
from rdkit import Chem
from timing import agree, best, best_apart, drain, heading, in_turn, mean, ratio, row

import beadstring as bs


def chordless(limit):
    heading("Chordless cycles", "Workload", "Results", "ns each", "networkx")
    ratios = []
    for name, graph, bound in [
        ("7 x 7 grid", workloads.grid(7, 7), None),
        ("30 x 30 grid <= 14", workloads.grid(30, 30), 14),
        ("C60", workloads.c60(), None),
        ("germany50", workloads.network("sndlib/germany50"), None),
        ("Uninett2010", workloads.network("topozoo/Uninett2010"), None),
        ("europe <= 16", workloads.network("backbone/europe"), 16),
    ]:
        built = bs.Graph(graph)
        ours, _ = best(lambda g=built, k=bound: drain(bs.cycles(g, kind="chordless", max_length=k)))
        count = bs.cycles(built, kind="chordless", max_length=bound).count()
        theirs, found = best_apart(
            lambda g=graph, k=bound: sum(1 for _ in nx.chordless_cycles(g, k)), limit
        )
        agree(name, count, found)
        ratios.append(ratio(theirs, ours))
        row(name, count, ours / count * 1e9, ratios[-1])
    row("geometric mean", "", "", mean(ratios))


def bases(limit):
    heading("A minimum basis", "Network", "Nodes", "Cycles", "ms", "igraph")
    for name in ("eurasia", "americas", "world"):
        graph = workloads.network(f"backbone/{name}")
        built, other = bs.Graph(graph), igraph.Graph(list(graph.edges))
        ours, basis = best(lambda g=built: bs.cycle_basis(g))
        theirs, lengths = best_apart(
            lambda g=other: sorted(map(len, g.minimum_cycle_basis())), limit
        )
        agree(name, list(map(len, basis)), lengths)
        row(name, len(graph), len(basis), ours * 1e3, ratio(theirs, ours))


def silicon(side):
    """The bonds of a periodic cube of 8 * side**3 atoms. Positions are in quarters of a cell."""
    cells = 4 * np.indices((side,) * 3).reshape(3, -1).T
    faces = np.concatenate(
        [cells + np.array(face) for face in [(0, 0, 0), (0, 2, 2), (2, 0, 2), (2, 2, 0)]]
    )
    bonds = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
    ends = np.concatenate([np.stack([faces, faces + bond], 1) for bond in bonds]) % (4 * side)
    return bs.Graph(np.ravel_multi_index(ends.T, (4 * side,) * 3).T)


def ring_sizes(graph):
    return bs.cycles(graph, kind="isometric", max_length=8).length_counts(threads=1)


def growth(limit):
    heading("Rings at scale", "Measure", "Figure")
    grids = [bs.Graph(workloads.grid(side, side)) for side in (95, 300)]
    small, large = in_turn(*(lambda g=g: bs.cycle_basis(g) for g in grids))
    row("the basis of a 300 x 300 grid over that of a 95 x 95 grid", large / small)

    atoms = bulk("Si", cubic=True).repeat(10)
    ours, sizes = best(lambda: ring_sizes(np.stack(neighbour_list("ij", atoms, 2.6), 1)))
    theirs, found = best_apart(
        lambda: {k: n for k, n in enumerate(ring_statistics(atoms, 2.6, 8)) if n}, limit
    )
    agree("silicon", sizes, found)
    row(
        "isometric rings up to 8 of 8,000 atoms of silicon, from positions: matscipy",
        ratio(theirs, ours),
    )
    small, large = in_turn(*(lambda g=g: ring_sizes(g) for g in (silicon(10), silicon(50))))
    row("from bonds: microseconds per atom", small / 8000 * 1e6)
    row("time per atom at 10^6 atoms, over that at 8,000", large / small / 125)


def molecules():
    heading(
        "The rings of a molecule, from a `Mol`",
        "Molecule",
        "Microseconds",
        "igraph",
        "networkx",
        "RDKit",
    )
    for name, smiles in workloads.DRUGS.items():
        mol = Chem.MolFromSmiles(smiles)

        def bonds(mol=mol):
            return [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds()]

        agree(
            name,
            *(
                Counter(map(len, rings))
                for rings in (bs.cycles(mol, kind="relevant"), Chem.GetSymmSSSR(mol))
            ),
        )
        ours, *theirs = in_turn(
            lambda mol=mol: list(bs.cycles(mol, kind="relevant")),
            lambda bonds=bonds: igraph.Graph(bonds()).minimum_cycle_basis(),
            lambda bonds=bonds: nx.minimum_cycle_basis(nx.Graph(bonds())),
            lambda mol=mol: Chem.GetSymmSSSR(mol),
            seconds=0.5,
        )
        row(name, ours * 1e6, *(seconds / ours for seconds in theirs))


def sample_of_molecules():
    heading("The rings of RDKit's NCI sample, from each `Mol`", "Step", "Microseconds")
    mols = workloads.nci_molecules()
    steps = {
        "beadstring": lambda mol: list(bs.cycles(mol, kind="relevant")),
        "of which RDKit's `ToBinary`": lambda mol: mol.ToBinary(0),
        "RDKit's `GetSymmSSSR`": Chem.GetSymmSSSR,
        "the same, with each ring as a list": lambda mol: [*map(list, Chem.GetSymmSSSR(mol))],
    }
    with warnings.catch_warnings(action="ignore"):
        times = in_turn(*(lambda step=step: drain(map(step, mols)) for step in steps.values()))
    for name, seconds in zip(steps, times, strict=True):
        row(name, seconds / len(mols) * 1e6)


def run(limit):
    molecules()
    sample_of_molecules()
    chordless(limit)
    bases(limit)
    growth(limit)
