"""
Import cycles, and the fewest imports to cut
============================================

A large package has far too many import cycles to list. What its authors want to know is which
imports must go so that none is left. This finds the fewest, for the pandas that is installed. It
reads every import statement, also those inside functions and those for type checkers.
"""

import ast
from collections import Counter
from importlib.util import find_spec, resolve_name
from itertools import islice
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import lil_array

import beadstring as bs


def modules_of(package):
    """The file of each module but the tests, by its name."""
    folder = Path(find_spec(package).origin).parent
    files = {}
    for file in sorted(folder.rglob("*.py")):
        parts = file.relative_to(folder.parent).with_suffix("").parts
        if "tests" not in parts:
            files[".".join(parts).removesuffix(".__init__")] = file
    return files


def imported_by(module, files):
    is_package = files[module].name == "__init__.py"
    home = module if is_package else module.rpartition(".")[0]
    for statement in ast.walk(ast.parse(files[module].read_bytes())):
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            source = resolve_name("." * statement.level + (statement.module or ""), home)
            for alias in statement.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in files else source


files = modules_of("pandas")
imports = {
    module: {other for other in imported_by(module, files) if other in files and other != module}
    for module in files
}
graph = bs.Graph(imports, directed=True)

print(f"{len(graph.nodes)} modules have {len(graph.edges):,} imports of each other")
print(f"{len(bs.cycles(graph).used_edges()):,} of those are on some cycle")
lengths = bs.cycles(graph, max_length=6).length_counts()
print("Cycles by length:", lengths)

# %%
# A cut must take an import from every cycle. That is an integer program with a row for each cycle,
# but few of the rows matter. So solve it for the shortest cycles, add the shortest of those that
# the cut has missed, and go on until it misses none. No smaller cut breaks even the known cycles,
# so the last one is the best.


def fewest_to_break(cycles, edge_count):
    uses = lil_array((len(cycles), edge_count))
    for row, cycle in enumerate(cycles):
        uses[row, cycle] = 1
    each_is_broken = LinearConstraint(uses.tocsr(), lb=1)
    best = milp(np.ones(edge_count), integrality=1, bounds=(0, 1), constraints=each_is_broken)
    return np.flatnonzero(best.x > 0.5).tolist()


def fewest_to_cut(graph):
    """Positions in `graph.edges`, without which the graph has no cycle."""
    cut, known = [], []
    while True:
        left = bs.cycles(graph, avoid_edges=cut, output="edges")
        missed = list(islice(left.shortest_first(), 1000))
        if not missed:
            return cut
        known += missed
        cut = fewest_to_break(known, len(graph.edges))


cut = [graph.edges[edge] for edge in fewest_to_cut(graph)]
print(f"Without {len(cut)} imports no cycle is left, and no fewer will do")

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.2), layout="constrained")
left.bar(list(lengths), lengths.values(), color="navy", log=True)
left.set(title="The short cycles", xlabel="imports in the cycle", ylabel="cycles")
importers = dict(Counter(importer for importer, _ in cut).most_common(10))
right.barh(list(importers), importers.values(), color="crimson")
right.invert_yaxis()
right.locator_params("x", integer=True)
right.set(title="The modules that lose the most", xlabel=f"imports to cut, of {len(cut)} in all")
plt.show()
