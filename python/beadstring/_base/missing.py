"""Leaves the rows out of a draft that lack an end or a value, for `skip_missing=True`."""

from array import array
from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any

from beadstring._base.checks import is_missing
from beadstring._base.draft import NO_END, PAIR, Draft
from beadstring._base.series import gaps_of, only
from beadstring._base.times import Times
from beadstring._base.values import Values
from beadstring._core import Builder

Labels = tuple[Any, ...]


def leave_out_missing(draft: Draft, shown: Callable[[Labels], Labels] = tuple) -> str | None:
    """Returns what is to be told. `shown` makes the labels that the user knows from the draft's."""
    rows, asked = len(draft.links), draft.attributes
    _leave_out(draft)
    if asked.has_functions:
        # A function sees only whole rows, and may itself find a value missing.
        labels = shown(draft.nodes())
        if asked.weigh:
            draft.given_weights, asked.weigh = draft.weighed(labels), None
        for attribute in asked.named:
            if attribute.function:
                attribute.values = draft.called(attribute.function, labels)
                attribute.function = None
        _leave_out(draft)
    if count := rows - len(draft.links):
        verb = (
            "lacks an end or a value, and is" if count == 1 else "lack an end or a value, and are"
        )
        return f"{count:,} of the {rows:,} rows {verb} left out"
    return None


def _leave_out(draft: Draft) -> None:
    asked, keys = draft.attributes, list(draft.builder.index)
    ends = [draft.builder.ends(edge) for edge in range(len(draft.links))]
    unwanted = {v for v, key in enumerate(keys) if key is NO_END or _lacks_type(draft, key)}
    is_kept = [unwanted.isdisjoint(pair) for pair in ends]

    def is_aligned(column: Any) -> bool:
        """Any other column is refused later, for its length."""
        return column is not None and len(column) == len(ends)

    if isinstance(asked.time.values, Times):
        asked.time.values = list(asked.time.values.values())
    for named in asked.named:
        if isinstance(named.values, Values):
            named.narrowness = named.values.rounding
            named.values = list(named.values.numbers.values())
    weights = draft.weights if draft.weight else draft.given_weights
    columns = [weights, *(attribute.values for attribute in asked.of_each_edge())]
    for column in filter(is_aligned, columns):
        is_kept = [kept and not gap for kept, gap in zip(is_kept, gaps_of(column), strict=True)]
    if all(is_kept) and not unwanted:
        return

    def kept(column: Any) -> Any:
        return only(column, is_kept) if is_aligned(column) else column

    draft.weights, draft.given_weights = kept(draft.weights), kept(draft.given_weights)
    for attribute in asked.of_each_edge():
        attribute.values = kept(attribute.values)
    asked.data, asked.lines = kept(asked.data), array("q", compress(asked.lines, is_kept))
    draft.links = bytearray(compress(draft.links, is_kept))
    wanted = [key for v, key in enumerate(keys) if v not in unwanted]
    _rebuild(draft, keys, wanted, list(compress(ends, is_kept)))


def _lacks_type(draft: Draft, key: object) -> bool:
    types = draft.attributes.node_type
    return bool(types.asked) and draft.labels is None and is_missing(types.values.get(key))


def _rebuild(draft: Draft, keys: list[Any], wanted: list[Any], ends: Sequence[list[int]]) -> None:
    """A node that only a dropped row names goes with that row."""
    builder = draft.builder = Builder()
    if draft.labels is None:
        builder.add_nodes(key for key in wanted if key in draft.declared)
        builder.add_edges((keys[u], keys[v]) for u, v in ends)
        return
    builder.add_nodes(keys)
    # Each of these edges has its link already, and keeps it.
    draft.add_positions(array("I", (v for pair in ends for v in pair)), PAIR)
