"""`Listing.sum_of_products`: checks its arguments, and gives its answer the form asked for."""

import math
from typing import Any, NamedTuple

import numpy as np

from beadstring._base.errors import import_extra
from beadstring._core import Listing, Multipliers
from beadstring._queries import factors
from beadstring._queries.recipe import Recipe


class Request(NamedTuple):
    """The extension module reads the fields by name."""

    edges: Multipliers | None
    nodes: Multipliers | None
    by: str | None
    by_length: bool
    threads: object
    progress: bool


def checked(
    recipe: Recipe,
    edges: object = None,
    nodes: object = None,
    by: object = None,
    by_length: bool = False,
    threads: object = None,
    progress: bool = False,
) -> Request:
    if by is not None and not (isinstance(by, str) and by in ("node", "edge", "ends")):
        raise ValueError(f'by must be None, "node", "edge" or "ends", not {by!r:.80}')
    if by == "ends":
        if recipe.is_cycles:
            raise ValueError('cycles have no ends; use by="node" or by="edge"')
        _sparse()
    graph = recipe.graph
    lists = factors.of_edges(graph, edges), factors.of_nodes(graph, nodes)
    if by == "edge":
        graph._tell_of_merging()
    elif by is not None:
        graph._tell_of_numbering()
    return Request(*lists, by, by_length, threads, progress)


def sum_of_products(listing: Listing, *arguments: Any) -> Any:
    recipe = listing._recipe
    request = checked(recipe, *arguments)
    sums = listing._sums(request)
    if request.by_length:
        return {
            length: _answer(recipe, request.by, of_length) for length, of_length in sums.items()
        }
    return _answer(recipe, request.by, sums.get(0))


def _answer(recipe: Recipe, by: str | None, sums: Any) -> Any:
    """`sums` is `None` if there is no result."""
    graph = recipe.graph
    if by is None:
        answer: Any = sums or 0.0
    elif by == "ends":
        answer = _matrix(recipe, sums)
    else:
        size = len(graph._nodes) if by == "node" else graph._topology.edge_count
        answer = np.zeros(size) if sums is None else sums
    if not _is_finite(answer.data if by == "ends" else answer):
        raise OverflowError("a sum is too large for a float; scale the factors down")
    return answer


def _is_finite(sums: Any) -> bool:
    return math.isfinite(sums) if isinstance(sums, float) else bool(np.isfinite(sums).all())


def _matrix(recipe: Recipe, entries: Any) -> Any:
    shape = (len(recipe.graph._nodes),) * 2
    if entries is None:
        return _sparse().csr_array(shape)
    firsts, starts, lasts, sums = entries
    sizes = np.diff(starts, append=len(sums))
    if (firsts[:-1] < firsts[1:]).all():
        # The entries are by rows already, and need no copy.
        bounds = np.zeros(shape[0] + 1, np.int32 if len(sums) < 2**31 else np.int64)
        bounds[firsts + 1] = sizes
        matrix = _sparse().csr_array((sums, lasts, bounds.cumsum(dtype=bounds.dtype)), shape)
        matrix.sum_duplicates()
    else:
        matrix = _sparse().csr_array((sums, (firsts.repeat(sizes), lasts)), shape)
    if recipe.all_paths and not recipe.graph.directed:
        matrix = matrix + matrix.T
    matrix.eliminate_zeros()
    return matrix


def _sparse() -> Any:
    return import_extra("scipy.sparse", "formats", 'a sum by="ends"')
