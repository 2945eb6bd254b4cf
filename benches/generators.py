"""Seeded graphs as lists of edges. They use no library, so they are the same on every machine."""

import random
from itertools import combinations, product


def grid(rows, columns=None):
    columns = columns or rows
    cells = range(rows * columns)
    across = [(v, v + 1) for v in cells if (v + 1) % columns]
    return across + [(v, v + columns) for v in cells[:-columns]]


def clique(n):
    return list(combinations(range(n), 2))


def diamond(k):
    """Fig. 1 of the paper."""
    sides = ([(0, v), (v, 1), (1, v + k), (v + k, 2)] for v in range(3, k + 3))
    return [(0, 2), *(edge for side in sides for edge in side)]


def knight(side):
    jumps = product(range(side), range(side), ((1, 2), (2, 1), (1, -2), (2, -1)))
    return [
        (x * side + y, (x + i) * side + y + j)
        for x, y, (i, j) in jumps
        if x + i < side and 0 <= y + j < side
    ]


def scale_free(n, links):
    """Each node links to earlier ones, which are drawn by their degrees."""
    rng, edges, ends = random.Random(1), [], list(range(links))
    for v in range(links, n):
        for u in sorted(set(rng.choices(ends, k=links))):
            edges.append((u, v))
            ends += [u, v]
    return edges


def with_hubs(n, count):
    """So many random edges, some of them repeated, whose ends are drawn by a power law."""
    rng = random.Random(1)
    ends = rng.choices(range(n), [(v + 8) ** -0.75 for v in range(n)], k=2 * count)
    return [(u, v) for u, v in zip(ends[::2], ends[1::2], strict=True) if u != v]


def cubic(n):
    """A ring, and a random matching."""
    rng = random.Random(1)
    nodes = sorted(range(n), key=lambda _: rng.random())
    return [*zip(nodes[::2], nodes[1::2], strict=True), *((v, (v + 1) % n) for v in range(n))]


def thinned(edges, fraction, seed=1):
    """Without about this fraction of the edges."""
    rng = random.Random(seed)
    return [edge for edge in edges if rng.random() >= fraction]


def one_way(edges, fraction):
    """Both arcs for most edges, and for a fraction of them only one."""
    rng, arcs = random.Random(1), []
    for u, v in edges:
        both = [(u, v), (v, u)]
        arcs += rng.choices(both) if rng.random() < fraction else both
    return arcs


def joined_cliques(count, size, links, *, as_tree=False, seed=1):
    """Cliques in a row or in a binary tree, with some random edges between neighbors."""
    rng = random.Random(seed)
    edges = [(c * size + u, c * size + v) for c in range(count) for u, v in clique(size)]
    for c in range(1, count):
        before = (c - 1) // 2 if as_tree else c - 1
        ends = (rng.choices(range(it * size, (it + 1) * size), k=links) for it in (before, c))
        edges += zip(*ends, strict=True)
    return edges


def backbone(n, extra, reach=12):
    """Like a network of cables: a tree of short links, and some more of them."""
    rng = random.Random(1)
    nodes = [*range(1, n), *rng.choices(range(1, n), k=extra)]
    return [(rng.choices(range(max(v - reach, 0), v))[0], v) for v in nodes]


def drawn(values, count):
    return random.Random(2).choices(values, k=count)
