"""Whole jobs of the gallery, beside the usual way to do each."""

import io
import runpy
import warnings
from contextlib import redirect_stdout
from pathlib import Path

import igraph
import matplotlib
import numpy as np
import workloads
from rdkit import Chem
from timing import agree, best, best_apart, heading, in_turn, ratio, row

import beadstring as bs

GALLERY = Path(__file__).parents[1] / "examples/gallery"


def imports_to_cut(limit):
    matplotlib.use("Agg")
    with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        script = runpy.run_path(str(GALLERY / "import_cycles.py"))
    graph = script["graph"]
    other = igraph.Graph.TupleList(graph.edges, directed=True)
    heading(f"The fewest of pandas' {len(graph.edges):,} imports to cut", "Way", "Cut", "Time")
    ours, cut = best(lambda: script["fewest_to_cut"](graph))
    row("`shortest_first` and `milp`", len(cut), f"{ours:.2f} s")
    rough, rough_cut = best(lambda: other.feedback_arc_set(method="eades"))
    row("igraph's heuristic, over ours", len(rough_cut), ratio(rough, ours))
    exact, size = best_apart(lambda: len(other.feedback_arc_set(method="ip")), limit)
    agree("the least cut", len(cut), size)
    row("igraph's integer program, over ours", size, ratio(exact, ours))


def data_set():
    """The cycles at each node of many small graphs, as `examples/gallery/features.py` has them."""
    heading("Features of a data set", "Graphs", "ms as one union", "A loop over the graphs")
    matrices = [Chem.GetAdjacencyMatrix(molecule) for molecule in workloads.nci_molecules()]
    graphs = [(len(matrix), np.argwhere(np.triu(matrix))) for matrix in matrices]

    def features(size, edges):
        tally = bs.cycles(bs.Graph(edges, nodes=range(size)), max_length=8).node_counts(
            by_length=True, threads=1
        )
        return np.column_stack([tally.get(length, [0] * size) for length in range(3, 9)])

    def as_union():
        starts = np.cumsum([0, *(size for size, _ in graphs)])
        moved = [edges + start for (_, edges), start in zip(graphs, starts, strict=False)]
        return features(starts[-1], np.concatenate(moved))

    def in_a_loop():
        return np.concatenate([features(size, edges) for size, edges in graphs])

    agree("features", as_union().tolist(), in_a_loop().tolist())
    union, loop = in_turn(as_union, in_a_loop)
    row(len(graphs), union * 1e3, loop / union)


def run(limit):
    imports_to_cut(limit)
    data_set()
