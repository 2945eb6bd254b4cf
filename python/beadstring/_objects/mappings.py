"""Mappings from each node to its neighbors, and what only looks like one."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import filterfalse
from numbers import Number, Real
from typing import Any

from beadstring._base.checks import check_collection, check_length, is_a, is_collection
from beadstring._base.draft import Draft, in_fixed_order, is_no_label, named_once
from beadstring._base.errors import warn
from beadstring._base.weights import of_item
from beadstring._objects import frames, rows, tables
from beadstring._tables import names as naming

Lists = dict[Any, list[Any]]


def add(draft: Draft, adjacency: Mapping[Any, Any]) -> None:
    check_length(adjacency, "nodes")
    is_multi = is_a(adjacency, "networkx.classes.coreviews", "MultiAdjacencyView")
    lists = {}
    for node, neighbors in adjacency.items():
        if not is_collection(neighbors):
            check_collection(f"the neighbors of {node!r}", neighbors)
        if is_multi:
            neighbors = [v for v, keys in neighbors.items() for _ in keys]
        lists[node] = list(in_fixed_order(neighbors))
    if columns := _as_columns(adjacency, lists):
        return tables.add(draft, tables.of_lists(columns))
    # What goes with each neighbor, and may hold its weight.
    extras: Lists = {}
    if (place := _place_of_neighbor(lists, is_sure=bool(draft.wanted))) is not None:
        extras = {node: [item[1 - place] for item in items] for node, items in lists.items()}
        lists = {node: [item[place] for item in items] for node, items in lists.items()}
    labels: Iterable[Any] = (label for node, items in lists.items() for label in (node, *items))
    draft.declare(filterfalse(is_no_label, labels) if draft.skips_missing else labels)
    edges: Iterable[tuple[Any, ...]] = ((u, v) for u, items in lists.items() for v in items)
    if draft.wanted:
        extras = extras or {u: _values(adjacency[u], len(lists[u]), is_multi) for u in lists}
        edges = ((u, *item) for u in lists for item in zip(lists[u], extras[u], strict=True))
        # An edge that is named from both ends may have two weights, and then keeps the least.
        if not draft.directed:
            asked = draft.attributes
            is_weights_alone = draft.weight and not (asked.wants_edges or asked.named)
            draft.add_triples(
                _lightest_once(edges, draft.weight or True)
                if is_weights_alone
                else _equal_once(edges)
            )
            return
    draft.add_triples(edges if draft.directed else named_once(edges))


def _values(neighbors: Any, count: int, is_multi: bool) -> list[Any]:
    if is_multi:
        return [data for keys in neighbors.values() for data in keys.values()]
    return list(neighbors.values()) if isinstance(neighbors, Mapping) else [None] * count


def _equal_once(edges: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    """An edge that is named from both of its ends, with equal data, is one edge."""
    unmatched: dict[tuple[Any, Any], list[Any]] = {}
    for u, v, data in edges:
        if u != v and data in unmatched.get((v, u), ()):
            unmatched[v, u].remove(data)
        else:
            unmatched.setdefault((u, v), []).append(data)
            yield u, v, data


def _lightest_once(edges: Iterable[tuple[Any, ...]], weight: str | bool) -> list[list[Any]]:
    once: list[list[Any]] = []
    unmatched: dict[tuple[Any, Any], list[list[Any]]] = {}
    for u, v, extra in edges:
        number = of_item(extra, weight)
        if u != v and unmatched.get((v, u)):
            first = unmatched[v, u].pop(0)[2]
            if not isinstance(number, Real) or (
                isinstance(first[weight], Real) and not number >= first[weight]
            ):
                first[weight] = first["weight"] = number
        else:
            once.append([u, v, {weight: number, "weight": number}])
            unmatched.setdefault((u, v), []).append(once[-1])
    return once


def _as_columns(adjacency: Mapping[Any, Any], lists: Lists) -> Lists | None:
    """The columns, if this is a table as `to_dict` gives it."""
    heights = {len(items) for items in lists.values()}
    if not 2 <= len(lists) <= 100 or len(heights) != 1 or heights == {0}:
        return None
    columns, first = lists, next(iter(lists.values()))
    if all(isinstance(inner, dict) and lists[key] == first for key, inner in adjacency.items()):
        columns = {name: list(inner.values()) for name, inner in adjacency.items()}
    names = [name if isinstance(name, str) else "" for name in lists]
    pair = next(iter(naming.known_pairs(names)), None)
    a, b = (list(columns.values())[c] for c in pair or (0, 1))
    try:
        are_nodes = [label in lists for items in (a, b) for label in set(items)]
    except TypeError:
        return None
    if all(are_nodes) or (any(are_nodes) and all(names)) or a == b:
        return None
    if pair and not names[pair[0]][-1].isdigit():
        return columns
    if len(a) <= len(lists) or len({*a, *b}) < 3:
        return None
    has_repeats = len(set(a)) < len(a) or len(set(b)) < len(b)
    is_named = pair or naming.affixed_pairs(names) or any(map(naming.are_twins, names, names[1:]))
    if has_repeats and is_named and set(a) & set(b):
        return columns
    if has_repeats or (set(a) & set(b) and (pair or names[:2] == ["u", "v"])):
        warn(
            "the dict looks like the columns of a table, but is read as each node's neighbors; "
            "pass zip(first_column, second_column), or name the two source and target"
        )
    return None


def _place_of_neighbor(lists: Lists, *, is_sure: bool) -> int | None:
    """Where the neighbor stands, if the items are pairs of a neighbor and a weight."""
    pairs = []
    for node, items in lists.items():
        for item in items:
            if not isinstance(item, tuple | list) or len(item) != 2 or _has(lists, item):
                return None
            pairs.append((node, item))
    # A node may be joined to labels that are made from its own, such as those of its edges.
    if not pairs or (not is_sure and all(node in item for node, item in pairs)):
        return None
    known = [sum(_has(lists, item[place]) for _, item in pairs) for place in (0, 1)]
    distinct = [len({(node, repr(item[place])) for node, item in pairs}) for place in (0, 1)]
    place = int(known[1] > known[0] and distinct[1] >= distinct[0])
    if not all(isinstance(item[1 - place], Number | Mapping | date) for _, item in pairs):
        return None
    if is_sure or 2 * known[place] >= len(pairs):
        return place
    if known[place] or not all(isinstance(item[1], int) for _, item in pairs):
        warn(
            "the neighbors look like (node, weight) pairs, but each pair is read as one label; "
            "pass (u, v, weight) triples"
        )
    return None


def _has(lists: Lists, label: object) -> bool:
    try:
        return label in lists
    except TypeError:
        return False


def add_series(draft: Draft, series: Any) -> None:
    """A pandas Series: of edges, of each node's neighbors, or of values on an index of edges."""
    items = series.tolist()
    if series.index.nlevels > 1 and not any(map(is_collection, items)):
        return frames.add_pandas(draft, series.to_frame("weight"))
    if not all(map(is_collection, items)) or not series.index.is_unique:
        return rows.add(draft, items)
    lists = {
        node: list(
            in_fixed_order(neighbors.tolist() if hasattr(neighbors, "tolist") else neighbors)
        )
        for node, neighbors in zip(series.index.tolist(), items, strict=True)
    }
    are_nodes = [_has(lists, label) for neighbors in lists.values() for label in neighbors]
    could_be_edges = all(
        len(item) in (2, 3) and not isinstance(item, set | frozenset | dict) for item in items
    )
    is_symmetric = all(are_nodes) and all(u in lists[v] and u != v for u in lists for v in lists[u])
    if not could_be_edges or (is_symmetric and not (len(items) == 3 and type(items[0]) is tuple)):
        return add(draft, lists)
    has_labels = series.index.dtype.kind not in "iu" or len({len(item) for item in items}) > 1
    if has_labels and any(are_nodes) and not all(isinstance(item, tuple) for item in items):
        warn(
            "the Series looks like each node's neighbors, but is read as edges; "
            "pass series.to_dict() for neighbors, or series.tolist() for edges"
        )
    rows.add(draft, items)
