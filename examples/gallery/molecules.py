"""
The rings of molecules
======================

A "smallest set of smallest rings" is a minimum cycle basis, and a molecule often has several. The
relevant cycles are all the rings that any of them could hold, so they do not depend on the order of
the atoms. Each molecule below has one more relevant ring than a basis has.
"""

from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDepictor

import beadstring as bs

SMILES = {
    "quinine": "COc1ccc2nccc(C(O)C3CC4CCN3CC4C=C)c2c1",
    "amantadine": "NC12CC3CC(CC(C3)C1)C2",
}
molecules = {name: Chem.MolFromSmiles(smiles) for name, smiles in SMILES.items()}
rings = {name: list(bs.cycles(molecule, kind="relevant")) for name, molecule in molecules.items()}
for name, molecule in molecules.items():
    everything, basis = bs.cycles(molecule).count(), bs.cycle_basis(molecule)
    print(f"{name}: {everything} cycles, {len(rings[name])} relevant, {len(basis)} in a basis")

# %%
# A pattern over the elements picks out the rings that hold nitrogen. It may start at any atom.

heterocycles = bs.cycles(
    molecules["quinine"], node_type="element", node_pattern="N .*", max_length=6
)
print("Rings of quinine with nitrogen:", heterocycles.count())

# %%
# A ring is a list of RDKit's atom indices, so it indexes the coordinates.

figure, rows = plt.subplots(2, 5, figsize=(10, 4.6), layout="constrained")
for panels, (name, molecule) in zip(rows, molecules.items(), strict=True):
    rdDepictor.Compute2DCoords(molecule)
    xy = np.array(molecule.GetConformer().GetPositions())[:, :2]
    for panel, ring in zip(panels, rings[name], strict=False):
        for bond in bs.Graph(molecule).edges:
            panel.plot(*xy[list(bond)].T, color="silver")
        for bond in pairwise(ring + ring[:1]):
            panel.plot(*xy[list(bond)].T, color="crimson", linewidth=3)
        panel.set_aspect("equal")
    panels[0].set_title(name)
    for panel in panels:
        panel.axis("off")
plt.show()
