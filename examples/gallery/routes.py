"""
Routes that differ, under budgets
=================================

The second fastest route is as a rule the fastest with one small detour, which is no choice at all.
A driver wants routes that differ, and that are neither too far nor too dear. This town is made up:
900 crossings, slow streets, and some fast roads that charge a toll.
"""

from itertools import islice

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection

import beadstring as bs

rng = np.random.default_rng(7)
town = nx.grid_2d_graph(30, 30)
xy = {crossing: 0.3 * (crossing + rng.uniform(-0.3, 0.3, 2)) for crossing in town}
for u, v, road in town.edges(data=True):
    is_fast = any(u[axis] == v[axis] and u[axis] % 8 == 3 for axis in (0, 1))
    road["km"] = np.linalg.norm(xy[u] - xy[v])
    road["minutes"] = 60 * road["km"] / (70 if is_fast else rng.uniform(20, 40))
    road["cents"] = 10 if is_fast else 0

roads = bs.Graph(town, weight="minutes", attributes=["km", "cents"])
home, work = (1, 5), (28, 24)

# %%
# The weight is what ``shortest_first`` orders by. A ``Total`` puts a budget on any other value.

budgets = [bs.Total("km", max=14), bs.Total("cents", max=250)]


def fastest(rules, count):
    routes = bs.paths(roads, home, work, where=rules, output="edges")
    return list(islice(routes.shortest_first(), count))


alike = fastest(budgets, 4)

# %%
# The overlap with a route is a total too: that of values which are 0 off the route. So each route
# adds one rule, and the next is the fastest that shares at most 30% of every earlier one.

km = np.array(roads.attributes["km"])
rules, different = list(budgets), []
while len(different) < 4 and (found := fastest(rules, 1)):
    (route,) = found
    different.append(route)
    shared = np.zeros(len(km))
    shared[route] = km[route]
    rules.append(bs.Total(shared, max=0.3 * shared.sum()))

minutes, cents = np.array(roads.weights), np.array(roads.attributes["cents"])
for route in different:
    print(f"{minutes[route].sum():.1f} min, {km[route].sum():.1f} km, {cents[route].sum()} cents")

segments = np.array([(xy[u], xy[v]) for u, v in roads.edges])
titles = {"The four fastest routes": alike, "The four fastest that differ": different}
figure, panels = plt.subplots(1, 2, figsize=(10, 5.2), layout="constrained")
for panel, (title, routes) in zip(panels, titles.items(), strict=True):
    panel.add_collection(LineCollection(segments, color="silver", linewidth=0.5 + cents / 5))
    for rank, route in enumerate(routes):
        style = {"color": f"C{rank}", "linewidth": 7 - 1.7 * rank, "capstyle": "round"}
        label = f"{minutes[route].sum():.1f} min"
        panel.add_collection(LineCollection(segments[route], label=label, **style))
    panel.scatter(*np.transpose([xy[home], xy[work]]), 120, "black", zorder=3)
    panel.set(title=title, aspect="equal")
    panel.legend(loc="upper left")
    panel.axis("off")
plt.show()
