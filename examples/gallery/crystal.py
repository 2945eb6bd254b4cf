"""
The rings of a crystal, for each cell
=====================================

Ring statistics count the isometric cycles: those with no short cut between two of their atoms. A
small periodic cell gives wrong counts, because a chain of bonds that leaves by one face and comes
back by the opposite face looks like a ring, or like a short cut. So the cell is first repeated
until every such chain is longer than the rings that are asked for.
"""

from itertools import count, product

import matplotlib.pyplot as plt
import numpy as np

import beadstring as bs


def bonds_of(cell, fractions):
    """Bond each atom to its nearest. `(u, v, shift)` joins u to the v that is `shift` cells on."""
    atoms, shifts = range(len(fractions)), list(product((-1, 0, 1), repeat=3))
    distances = {
        (u, v, shift): np.linalg.norm((np.add(fractions[v], shift) - fractions[u]) @ cell)
        for u, v, shift in product(atoms, atoms, shifts)
        if (u, (0, 0, 0)) < (v, shift)
    }
    longest = 1.1 * min(distances.values())
    return [bond for bond, distance in distances.items() if distance < longest]


def moved(cell, shift):
    return tuple(a + b for a, b in zip(cell, shift, strict=True))


def repeats_needed(bonds, max_length):
    """The fewest repeats along each axis with which no chain of `max_length` bonds wraps round."""
    neighbors = {}
    for u, v, shift in bonds:
        neighbors.setdefault(u, []).append((v, shift))
        neighbors.setdefault(v, []).append((u, tuple(-step for step in shift)))
    # The cells in which such a chain can reach a copy of its first atom.
    copies = set()
    for atom in neighbors:
        reached = layer = {(atom, (0, 0, 0))}
        for _ in range(max_length):
            layer = {(v, moved(cell, shift)) for u, cell in layer for v, shift in neighbors[u]}
            layer -= reached
            reached = reached | layer
        copies |= {cell for v, cell in reached if v == atom and any(cell)}
    return next(n for n in count(1) if all(any(step % n for step in cell) for cell in copies))


def rings_per_cell(bonds, max_length, repeats=None):
    n = repeats or repeats_needed(bonds, max_length)
    edges = [
        ((u, cell), (v, tuple(step % n for step in moved(cell, shift))))
        for cell in product(range(n), repeat=3)
        for u, v, shift in bonds
    ]
    rings = bs.cycles(bs.Graph(edges, multigraph=True), kind="isometric", max_length=max_length)
    return {length: total / n**3 for length, total in rings.length_counts().items()}


# %%
# Diamond has two atoms in its primitive cell. The cubic cell of sodalite has twelve sites of
# silicon or aluminium, and the oxygen between two sites is taken as a bond.

FACE_CENTERED = np.array([[0, 1, 1], [1, 0, 1], [1, 1, 0]]) / 2
SITES = [(0.25, 0, 0.5), (0.75, 0, 0.5), (0.25, 0.5, 0), (0.75, 0.5, 0)]
NETS = {
    "diamond": bonds_of(FACE_CENTERED, [(0, 0, 0), (0.25, 0.25, 0.25)]),
    "sodalite": bonds_of(np.eye(3), [np.roll(site, axis) for site in SITES for axis in range(3)]),
}

figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
for panel, (name, bonds) in zip(panels, NETS.items(), strict=True):
    right, wrong = rings_per_cell(bonds, 12), rings_per_cell(bonds, 12, repeats=2)
    print(f"{name}: {right}, with {repeats_needed(bonds, 12)} repeats; {wrong} with only 2")
    for offset, counts, color, label in (
        (-0.3, right, "crimson", "repeated enough"),
        (0.3, wrong, "silver", "2 x 2 x 2 cells: wrong"),
    ):
        panel.bar(np.add(list(counts), offset), counts.values(), 0.6, color=color, label=label)
    panel.set(title=name, xlabel="atoms in the ring", xticks=range(4, 13, 2), xlim=(3, 13))
panels[0].set_ylabel("rings for each cell")
panels[0].legend()
plt.show()
