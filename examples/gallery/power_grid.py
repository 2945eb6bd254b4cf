"""
The loops and critical lines of a power grid
============================================

The grid here is made up: the shortest tree over 70 random buses, and some more short lines.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import beadstring as bs

rng = np.random.default_rng(4)
xy = rng.uniform(0, 100, (70, 2))
possible = nx.from_numpy_array(np.linalg.norm(xy[:, None] - xy, axis=2), edge_attr="km")
network = nx.minimum_spanning_tree(possible, weight="km")
network.add_edges_from(
    line for line in possible.edges(data=True) if line[2]["km"] < 19 and rng.random() < 0.2
)
grid = bs.Graph(network, weight="km")

# %%
# Kirchhoff's voltage law needs one equation for each loop of a basis, and the loop matrix holds
# their signs. A line on no loop is critical: if it fails, the grid falls into two parts.

meshes = bs.cycle_basis(grid)
print("The loop matrix has the shape", bs.cycle_basis(grid, output="matrix").shape)
critical = set(range(len(grid.edges))) - set(bs.cycles(grid).used_edges())
print(f"{len(critical)} of the {len(grid.edges)} lines are critical")

# %%
# Which lines does the supply of a city depend on? Take all routes from two plants, and count how
# many of them use each line.

city, *plants = (int(np.argmax(xy @ way)) for way in ([1, 1], [-1, -1], [-1, 1]))
supply = bs.paths(grid, sources=plants, target=city)
shares = np.array(supply.edge_counts()) / supply.count()
print(f"{supply.count():,} routes supply the city, over {len(supply.used_edges())} lines")

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")
for mesh in meshes:
    left.fill(*xy[mesh].T, alpha=0.25)
for position, (line, share) in enumerate(zip(grid.edges, shares, strict=True)):
    ends = xy[list(line)].T
    left.plot(*ends, color="crimson" if position in critical else "gray")
    right.plot(*ends, color="navy" if share else "silver", linewidth=0.7 + 5 * share)
right.scatter(*xy[plants].T, 150, "orange", marker="s", zorder=3, label="plant")
right.scatter(*xy[city], 150, "crimson", zorder=3, label="city")
right.legend()
left.set_title("Loops, and critical lines in red")
right.set_title("The share of the routes on each line")
for panel in (left, right):
    panel.set_aspect("equal")
    panel.axis("off")
plt.show()
