"""
Arbitrage
=========

A round of trades gains if the product of its rates is above 1. With minus the logarithm of each
rate as its weight, that is a cycle of negative weight. This market is made up: 30 coins, a fee of
0.1% on each trade, and four prices that are slightly wrong.
"""

import math
import random
from itertools import islice, permutations

import matplotlib.pyplot as plt
import networkx as nx

import beadstring as bs

rng = random.Random(1)
value = {f"C{number}": rng.lognormvariate(0, 2) for number in range(30)}
market = nx.DiGraph()
for sold, bought in permutations(value, 2):
    market.add_edge(sold, bought, rate=0.999 * value[sold] / value[bought])
for pair in rng.sample(list(market.edges), 4):
    market.edges[pair]["rate"] *= rng.uniform(1.002, 1.005)

graph = bs.Graph(market, weight=lambda sold, bought, trade: -math.log(trade["rate"]))

# %%
# ``max_weight`` steers the search, so the rounds that lose are not listed at all. Give a
# ``max_length`` too: without one, even the best round is NP-hard to find.

gainful = bs.cycles(graph, max_length=6, max_weight=-math.log(1.0005))
print(f"Rounds of up to 6 trades: {bs.cycles(graph, max_length=6).count():,}")
print(f"Those that gain at least 0.05%: {gainful.count():,}")

best = list(islice(gainful.shortest_first(), 3))
for coins in best:
    print(f"{math.expm1(-gainful.weight(coins)):.3%}", " > ".join(coins + coins[:1]))

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.4), layout="constrained")
place = nx.circular_layout(market)
nx.draw(market, place, left, edgelist=[], with_labels=True, node_color="gainsboro", font_size=7)
trades = list(zip(best[0], best[0][1:] + best[0][:1], strict=True))
nx.draw_networkx_edges(market, place, trades, 2, "crimson", ax=left)
left.set_title("The best round")
gains = [100 * math.expm1(-weight) for _, weight in gainful.with_weights()]
right.hist(gains, 30, color="crimson", log=True)
right.set(title="All rounds that gain", xlabel="gain, %", ylabel="rounds")
plt.show()
