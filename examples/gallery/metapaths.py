"""
Metapaths in a knowledge graph
==============================

Two nodes of a knowledge graph have millions of paths between them, and only those of certain forms
mean something. This graph is made up: 5,000 nodes of four types, some of which are hubs.
"""

import random

import matplotlib.pyplot as plt
import networkx as nx

import beadstring as bs

network = nx.barabasi_albert_graph(5000, 6, seed=1)
kinds = random.Random(1).choices(["Drug", "Gene", "Pathway", "Disease"], [1, 4, 1, 1], k=5000)
graph = bs.Graph(network, node_type=kinds)
drug, disease = kinds.index("Drug", 100), kinds.index("Disease", 100)

# %%
# A pattern is a regular expression whose letters are the names of types.

for pattern in (
    "Drug .{0,4} Disease",
    "Drug Gene{1,3} Disease",
    "Drug Gene (Pathway | Disease) Gene Disease",
    "Drug Gene Pathway Gene Disease",
):
    print(f"{bs.paths(graph, drug, disease, node_pattern=pattern).count():>6,} of {pattern}")

# %%
# The degree-weighted path count of Himmelstein and Baranzini (2015) scores a pair by its paths of
# one form, and gives less to those that pass hubs. This is a simple version of it.

form = ["Drug", "Gene", "Pathway", "Gene", "Disease"]
damped = [(network.degree[u] * network.degree[v]) ** -0.4 for u, v in graph.edges]
pair = bs.paths(graph, drug, disease, node_pattern=form)
print(f"The pair scores {pair.sum_of_products(damped):.2g}")

# %%
# One call scores all pairs, as a sparse matrix.

drugs = [v for v in graph.nodes if kinds[v] == "Drug"]
diseases = [v for v in graph.nodes if kinds[v] == "Disease"]
everything = bs.paths(graph, sources=drugs, targets=diseases, node_pattern=form)
scores = everything.sum_of_products(damped, by="ends")
print(f"{scores.nnz:,} pairs have a score, and the best is {scores.max():.2g}")

paths = list(pair)
figure, panel = plt.subplots(figsize=(9, 4.6), layout="constrained")
layers = [sorted({path[step] for path in paths}) for step in range(len(form))]
for path in paths:
    heights = [
        (layer.index(node) + 0.5) / len(layer) for layer, node in zip(layers, path, strict=True)
    ]
    panel.plot(heights, "o-", color="crimson", alpha=0.5, markerfacecolor="navy", markersize=9)
panel.set_xticks(range(len(form)), form)
panel.set(yticks=[], frame_on=False, title=f"The {len(paths)} paths of one form")
plt.show()
