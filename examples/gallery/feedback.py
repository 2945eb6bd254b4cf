"""
Signed feedback loops, and total effects
========================================

In a network of genes, each arc raises or lowers its target. A loop or a path has the product of the
signs on it. Positive loops can make switches, and negative ones can steady a level or make it
swing. This network is made up: 24 genes, and 70 arcs of which about a third repress.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import beadstring as bs

rng = np.random.default_rng(1)
network = nx.gnm_random_graph(24, 70, seed=1, directed=True)
for _, _, arc in network.edges(data=True):
    arc["sign"] = -1 if rng.random() < 1 / 3 else 1
    arc["gain"] = arc["sign"] * rng.uniform(0.2, 0.7)
genes = bs.Graph(network, attributes=["sign", "gain"])

# %%
# The sum of the signs is the positive loops less the negative ones, and the count is both together.
# So the two give each kind, and no loop comes to Python.

loops = bs.cycles(genes)
counts, signs = loops.length_counts(), loops.sum_of_products("sign", by_length=True)
positive = {length: round(counts[length] + signs[length]) // 2 for length in counts}
negative = {length: counts[length] - positive[length] for length in counts}
print(f"{sum(positive.values()):,} loops are positive, and {sum(negative.values()):,} negative")

short = bs.cycles(genes, max_length=4)
steadying = (short.node_counts() - short.sum_of_products("sign", by="node")) / 2
print(f"Gene {steadying.argmax()} is on the most negative loops of up to 4: {steadying.max():.0f}")

# %%
# The effect of one gene on another along a path is the product of the gains. The total effect here
# adds those of all simple paths, so it leaves out what goes round a loop. ``by="ends"`` gives it
# for all pairs at once. A gene surely raises another if every path between them is positive.

paths = bs.all_paths(genes)
effects = paths.sum_of_products("gain", by="ends").toarray()
numbers = paths.sum_of_products(by="ends").toarray()
balance = paths.sum_of_products("sign", by="ends").toarray()
is_mixed = abs(balance) < numbers
print(f"{paths.count():,} paths join {np.count_nonzero(numbers)} pairs")
print(f"{is_mixed.sum()} of those have paths of both signs")

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.4), layout="constrained")
left.bar(list(counts), positive.values(), color="crimson", label="positive")
left.bar(list(counts), -np.array(list(negative.values())), color="navy", label="negative")
left.yaxis.set_major_formatter(lambda height, _: f"{abs(height):.0f}")
left.locator_params("x", integer=True)
left.set(title="Feedback loops", xlabel="genes in the loop", ylabel="loops")
left.legend()
most = abs(effects).max()
figure.colorbar(right.imshow(effects, cmap="RdBu_r", vmin=-most, vmax=most))
right.set(title="Total effects", xlabel="on gene", ylabel="of gene")
plt.show()
