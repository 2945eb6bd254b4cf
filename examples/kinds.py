"""Make the picture of the kinds of rings: `python examples/kinds.py docs/kinds.png`."""

import sys
from itertools import pairwise

import networkx as nx
from matplotlib.figure import Figure

import beadstring as bs

if __name__ == "__main__":
    # A cube, seen through one face, with two more rings on one of its edges.
    place = {0: (0, 0), 1: (3, 0), 2: (3, 3), 3: (0, 3), 4: (1, 1), 5: (2, 1), 6: (2, 2), 7: (1, 2)}
    graph = nx.Graph([(v, v + 4) for v in range(4)])
    for face in (range(4), range(4, 8)):
        nx.add_cycle(graph, face)
    place |= {8: (4, 0), 9: (5, 0.9), 10: (5, 2.1), 11: (4, 3), 12: (4, 1.5)}
    nx.add_path(graph, [1, 8, 9, 10, 11, 2])
    nx.add_path(graph, [8, 12, 11])

    kinds = ("chordless", "isometric", "relevant")
    found = {kind: list(bs.cycles(graph, kind=kind)) for kind in kinds}
    found |= {"basis": bs.cycle_basis(graph), "": []}
    figure = Figure((11, 2.6), layout="constrained")
    for axes, (kind, narrower) in zip(figure.subplots(1, 4), pairwise(found), strict=True):
        others = set(map(frozenset, found[narrower]))
        ring = min((ring for ring in found[kind] if frozenset(ring) not in others), key=len)
        nx.draw(graph, place, axes, node_size=30, node_color="gray", edge_color="lightgray")
        nx.draw_networkx_edges(graph, place, list(pairwise(ring + ring[:1])), 3, "crimson", ax=axes)
        axes.set_title(f"{kind}: {len(found[kind])} cycles")
    figure.savefig(sys.argv[1], dpi=80)
