"""
Metapaths in a knowledge graph
==============================

Two nodes of a knowledge graph have millions of paths between them, and only those of certain forms
mean something. This graph is made up: 5,000 nodes of four types, some of which are hubs.
"""

import random
from collections import Counter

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
# one form, and gives less to those that pass hubs. The factor of an edge is the product of its
# ends' degrees, to the power of -0.4. A degree counts only the edges between the same two types.

degrees = Counter((u, kinds[v]) for u in network for v in network[u])
damped = [(degrees[u, kinds[v]] * degrees[v, kinds[u]]) ** -0.4 for u, v in graph.edges]
form = ["Drug", "Gene", "Pathway", "Gene", "Disease"]
pair = bs.paths(graph, drug, disease, node_pattern=form)
score = pair.sum_of_products(damped)
print(f"The pair scores {score:.2g}")

# %%
# ``by="ends"`` scores all pairs in one call, as a sparse matrix, and with no factors it counts
# their paths. ``by="node"`` tells which pathway carries the most of one score.

drugs = [v for v in graph.nodes if kinds[v] == "Drug"]
diseases = [v for v in graph.nodes if kinds[v] == "Disease"]
everything = bs.paths(graph, sources=drugs, targets=diseases, node_pattern=form)
scores = everything.sum_of_products(damped, by="ends")
counts = everything.sum_of_products(by="ends")
print(f"{scores.nnz:,} pairs have a score, and the best is {scores.max():.2g}")

shares = pair.sum_of_products(damped, by="node") / score
pathway = max((v for v in graph.nodes if kinds[v] == "Pathway"), key=lambda v: shares[v])
print(f"Pathway {pathway} carries {shares[pathway]:.0%} of the pair's score")

paths = list(pair)
figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.4), layout="constrained")
layers = [sorted({path[step] for path in paths}) for step in range(len(form))]
for path in paths:
    heights = [
        (layer.index(node) + 0.5) / len(layer) for layer, node in zip(layers, path, strict=True)
    ]
    left.plot(heights, "o-", color="crimson", alpha=0.5, markerfacecolor="navy", markersize=9)
left.set_xticks(range(len(form)), form)
left.set(yticks=[], frame_on=False, title=f"The {len(paths)} paths of one pair")
right.loglog(counts[[drug]].toarray()[0], scores[[drug]].toarray()[0], ".", color="navy", alpha=0.4)
right.set(title="All diseases, for the same drug", xlabel="paths", ylabel="degree-weighted count")
plt.show()
