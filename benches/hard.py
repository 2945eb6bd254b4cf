"""Questions on which a plain search hangs: long results, acyclic graphs, rings and near orders."""

import math
import random

import networkx as nx
import numpy as np
import workloads
from planning import weighted
from timing import best, heading, row

import beadstring as bs


def square_sums(count):
    pairs = ((a, b) for a in range(1, count + 1) for b in range(1, a))
    return bs.Graph((a, b) for a, b in pairs if math.isqrt(a + b) ** 2 == a + b)


def near_orders(graph, source, target):
    return lambda: next(bs.paths(graph, source, target).shortest_first())


def questions():
    board, large = bs.Graph(workloads.knight(8)), bs.Graph(workloads.knight(30))
    sums = square_sums(100)
    cubic = bs.Graph(nx.random_regular_graph(3, 2000, seed=1))
    dag = bs.Graph(workloads.grid(316, 316).edges, directed=True)
    zeros, ladder = weighted(workloads.grid(100, 100), 0, 1), bs.Graph(workloads.grid(2, 16_000))
    hub = bs.Graph(nx.windmill_graph(8000, 3))
    votes = bs.Graph(workloads.one_way(nx.barabasi_albert_graph(7000, 14, seed=1), 0.95))
    arcs = random.Random(1).sample(votes.edges, 10)
    edges = workloads.grid_edges(708)
    roads = bs.Graph(edges, weight=np.random.default_rng(1).uniform(1, 10, len(edges)))
    return {
        "a knight's tour of 8 x 8": lambda: next(bs.cycles(board, min_length=64)),
        "`longest()` of the knight's moves on 30 x 30": lambda: bs.cycles(large).longest(),
        "1 to 100 in a row, with square sums": lambda: next(bs.all_paths(sums, min_length=99)),
        "a Hamiltonian cycle of a cubic graph of 2,000 nodes": (
            lambda: next(bs.cycles(cubic, min_length=2000))
        ),
        "`count()` of all paths of an acyclic 316 x 316 grid": lambda: bs.all_paths(dag).count(),
        "`longest()` of those": lambda: bs.all_paths(dag).longest(),
        "the basis of a 100 x 100 grid with weights of 0 and 1": lambda: bs.cycle_basis(zeros),
        "the isometric cycles of a 2 x 16,000 grid": (
            lambda: list(bs.cycles(ladder, kind="isometric"))
        ),
        "those of 8,000 triangles on one hub": lambda: list(bs.cycles(hub, kind="isometric")),
        "the basis of those triangles": lambda: bs.cycle_basis(hub),
        "a chordless cycle through each of 10 arcs of a scale-free digraph": lambda: [
            next(bs.cycles(votes, through_edge=arc, kind="chordless"), None) for arc in arcs
        ],
        "the lightest path between near nodes of a grid of 10^6 edges": near_orders(
            roads, 250_000, 250_000 + 5 * 708 + 5
        ),
    }


def run():
    heading("Hard questions", "Question", "ms")
    for name, job in questions().items():
        row(name, best(job, 0.5)[0] * 1e3)
