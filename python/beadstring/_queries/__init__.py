"""The queries: their arguments are checked here, and the extension module answers them."""

from beadstring._queries.asking import all_paths, cycles, paths

__all__ = ["all_paths", "cycles", "paths"]
