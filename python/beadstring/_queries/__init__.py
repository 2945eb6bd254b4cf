"""The queries: their arguments are checked here, and the extension module answers them."""

from beadstring._queries.asking import cycles, paths

__all__ = ["cycles", "paths"]
