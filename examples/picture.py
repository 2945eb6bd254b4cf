"""Make the picture in the guide: `python examples/picture.py docs/cycles.png`."""

import sys

import networkx as nx

import beadstring as bs

if __name__ == "__main__":
    grid = nx.grid_2d_graph(6, 6)
    parts = bs.cycles(grid, min_length=20).split(8)
    figure = bs.draw(grid, [next(part) for part in parts], pos={node: node for node in grid})
    figure.savefig(sys.argv[1], dpi=80)
