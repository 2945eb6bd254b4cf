"""The queries: their arguments are checked here, and the extension module answers them."""

from beadstring._queries.asking import KINDS, all_paths, cycle_basis, cycles, paths

__all__ = ["KINDS", "all_paths", "cycle_basis", "cycles", "paths"]
