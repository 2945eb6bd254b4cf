"""Getting graphs in and results out: arrays, files, the networkx backend and the command."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
from timing import afresh, best, drain, heading, in_turn, row, take

import beadstring as bs

NETWORKX_SCRIPT = """
import sys, networkx as nx
cycles = nx.simple_cycles(nx.read_edgelist(sys.argv[1]), backend="networkx")
sys.stdout.writelines("\\t".join(cycle) + "\\n" for cycle in cycles)
"""


def random_edges(count):
    return np.random.default_rng(0).integers(count // 5, size=(count, 2))


def reading(read, path):
    return afresh(partial(read, path))[0]


def lines_written(command, path):
    # Unbuffered output would slow the script down far more than the command.
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    with path.open("w") as output:
        subprocess.run([sys.executable, *command], stdout=output, env=environment, check=True)
    return path.read_bytes().count(b"\n")


def run():
    heading("Inputs and outputs", "Measure", "Figure")
    karate = nx.karate_club_graph()
    ours, theirs = (
        best(lambda name=name: drain(nx.simple_cycles(karate, backend=name)))[0]
        for name in ("beadstring", "networkx")
    )
    row("karate cycles: plain networkx over the backend", theirs / ours)

    grid = nx.grid_2d_graph(100, 100)
    for title, graph in (("a grid", grid), ("a view of it", grid.subgraph(grid))):
        for cutoff, taken in ((3, None), (7, None), (None, 1)):

            def local(backend, graph=graph, cutoff=cutoff, taken=taken):
                ends = (50, 50), (49, 50)
                take(nx.all_simple_paths(graph, *ends, cutoff, backend=backend), taken)

            ours, theirs = in_turn(partial(local, "beadstring"), partial(local, "networkx"))
            what = f"paths of length <= {cutoff}" if cutoff else "the first path"
            row(f"{what} in {title}, 10^4 nodes: plain networkx over the backend", theirs / ours)

    ours, theirs = in_turn(
        *(
            lambda name=name: next(nx.shortest_simple_paths(grid, (0, 0), (60, 60), backend=name))
            for name in ("beadstring", "networkx")
        )
    )
    row(
        "the first of `shortest_simple_paths` there: plain networkx over the backend", theirs / ours
    )

    edges = random_edges(10**6)
    ours, theirs = in_turn(lambda: bs.Graph(edges), lambda: igraph.Graph(edges=edges))
    row("a graph from an array of 10^6 edges: igraph over beadstring", theirs / ours)

    with tempfile.TemporaryDirectory() as name:
        small, large, club, out = (Path(name, file) for file in ("small", "large", "club", "out"))
        np.savetxt(small, edges, "%d")
        np.savetxt(large, random_edges(10**7), "%d")
        runs = [
            [reading(read, small) for read in (bs.read_graph, nx.read_edgelist)] for _ in range(3)
        ]
        (seconds, memory), (theirs, _) = map(min, zip(*runs, strict=True))
        row("reading 10^6 edges: `networkx.read_edgelist` over `read_graph`", theirs / seconds)
        more_seconds, more_memory = reading(bs.read_graph, large)
        row("reading 10^7 edges over 10^6: time", more_seconds / seconds)
        row("reading 10^7 edges over 10^6: peak memory", more_memory / memory)

        nx.write_edgelist(karate, club, data=False)
        (ours, count), (theirs, expected) = (
            best(lambda command=command: lines_written(command, out), seconds=3)
            for command in (["-m", "beadstring", "cycles", club], ["-c", NETWORKX_SCRIPT, club])
        )
        if count != expected:
            raise SystemExit(f"the command wrote {count} lines, and networkx {expected}")
        row("karate cycles to a file: a networkx script over the command", theirs / ours)
