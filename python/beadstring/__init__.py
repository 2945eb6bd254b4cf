"""List, count and sum over the simple cycles and paths of a graph that meet your conditions.

>>> import beadstring as bs
>>> edges = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
>>> [sorted(cycle) for cycle in bs.cycles(edges)]
[['a', 'b', 'c']]
>>> sorted(bs.paths(edges, "a", "d"))
[['a', 'b', 'c', 'd'], ['a', 'c', 'd']]
"""

from beadstring._base.errors import GraphFileError, NodeNotFound
from beadstring._core import VERSION as _VERSION
from beadstring._core import Listing
from beadstring._draw import draw
from beadstring._graph import Graph
from beadstring._queries import all_paths, cycle_basis, cycles, paths
from beadstring._queries.batch import Batch
from beadstring._queries.rules import Spread, Step, Total
from beadstring._read_graph import read_graph

__version__ = _VERSION

__all__ = [
    "Batch",
    "Graph",
    "GraphFileError",
    "Listing",
    "NodeNotFound",
    "Spread",
    "Step",
    "Total",
    "all_paths",
    "cycle_basis",
    "cycles",
    "draw",
    "paths",
    "read_graph",
]

# Pickles and tracebacks name these by their public home, so private modules are free to move.
for _class in (Batch, Graph, GraphFileError, NodeNotFound, Spread, Step, Total):
    _class.__module__ = __name__
