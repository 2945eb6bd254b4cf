"""
Features for graph networks
===========================

A network that passes messages between neighbors cannot count cycles, so the counts are often given
to it as features. This makes them for a whole data set in one call. The data are the 5,000 or so
molecules of the National Cancer Institute that come with RDKit.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from rdkit import Chem, RDConfig, rdBase
from rdkit.Chem import rdDepictor

import beadstring as bs

with rdBase.BlockLogs():
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    molecules = [Chem.MolFromSmiles(line.split()[0]) for line in lines]
molecules = [molecule for molecule in molecules if molecule is not None]

# Each graph as a loader has it: a number of nodes, and an array of edges between 0, 1, 2 and so on.
sizes = [molecule.GetNumAtoms() for molecule in molecules]
edge_lists = [np.argwhere(np.triu(Chem.GetAdjacencyMatrix(molecule))) for molecule in molecules]

# %%
# Put all graphs side by side in one, as a batch of a graph network does. That saves the cost of a
# call for each, which for so small a graph is most of the time. ``nodes=range(n)`` makes row
# ``i`` of a tally that of node ``i``, and keeps the atoms that have no bond.

starts = np.cumsum([0, *sizes])
edges = np.concatenate([bonds + start for bonds, start in zip(edge_lists, starts, strict=False)])
union = bs.Graph(edges, nodes=range(starts[-1]))
LENGTHS = range(3, 9)
cycles = bs.cycles(union, max_length=LENGTHS[-1])


def as_columns(tally, rows):
    """A tally leaves out the lengths that no cycle has."""
    return np.column_stack([tally.get(length, [0] * rows) for length in LENGTHS])


of_nodes = as_columns(cycles.node_counts(by_length=True), len(union.nodes))
of_edges = as_columns(cycles.edge_counts(by_length=True), len(union.edges))
features = np.split(of_nodes, starts[1:-1])
print(f"{len(features):,} graphs, with features of {of_nodes.shape} and {of_edges.shape}")

# %%
# The picture shows the columns of one molecule that has cycles of several lengths.

varied = [
    i for i, table in enumerate(features) if table.any(axis=0).sum() >= 3 and table.max() <= 2
]
shown = min(varied, key=lambda i: abs(sizes[i] - 14))
print(Chem.MolToSmiles(molecules[shown]))
rdDepictor.Compute2DCoords(molecules[shown])
xy = molecules[shown].GetConformer().GetPositions()[:, :2]

figure, panels = plt.subplots(2, 3, figsize=(10, 5.6), layout="constrained")
for panel, length, column in zip(panels.flat, LENGTHS, features[shown].T, strict=True):
    for bond in edge_lists[shown]:
        panel.plot(*xy[bond].T, color="silver", zorder=0)
    for place, count in zip(xy, column, strict=True):
        if count:
            disc = {"boxstyle": "circle", "color": "crimson"}
            panel.text(*place, count, color="white", ha="center", va="center", bbox=disc)
    panel.set(title=f"Cycles of {length} at each atom", aspect="equal")
    panel.margins(0.1)
    panel.axis("off")
plt.show()
