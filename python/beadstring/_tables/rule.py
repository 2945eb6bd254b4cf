"""Decides how to read a table: by its first two columns, unless something speaks against it."""

from typing import Literal, NamedTuple

from beadstring._tables import names as naming
from beadstring._tables import shapes
from beadstring._tables.columns import (
    INTERACTIONS,
    SIGNS,
    are_labels,
    are_words,
    count_rows,
    likeness,
    rise,
)
from beadstring._tables.names import Pair
from beadstring._tables.sample import Cells, Sample, is_number

# Ends are looked for by their values in this many columns.
_MOST_COLUMNS = 8


class Reading(NamedTuple):
    """With the shape "unclear" there is no good guess. `doubt` is to be told, if there is one."""

    shape: Literal["edges", "signs", "neighbors", "matrix", "unclear"] = "edges"
    ends: Pair = (0, 1)
    doubt: str | None = None
    # The other way to read it, which the doubt speaks of: a pair of columns, or a shape.
    rival: Pair | Literal["neighbors", "matrix"] | None = None


def decide(
    names: Cells | None,
    sample: Sample,
    *,
    only_edges: bool = False,
    weight: str | bool | None = None,
) -> Reading:
    """`names` is the header, if there is one. `only_edges` says that each row is one edge.

    If a `weight` is asked for, three columns are the ends and that, unless names say otherwise.
    """
    while names and not names[-1]:
        names = names[:-1]
    if not sample.rows:
        return Reading(ends=(naming.named_pair(names) if names else None) or (0, 1))
    is_triples = weight and all(len(row) == 3 for row in sample.rows)
    if (
        is_triples
        and (not names or weight is True or names[2:] == [weight])
        and not shapes.matrix(names, sample)
    ):
        by_names = _by_names(names, sample) if names else None
        if by_names or all(map(is_number, sample.column(2))):
            return by_names or Reading()
    return (
        (_by_names(names, sample) if names else None)
        or (None if only_edges else _by_shape(names, sample))
        or _by_values(names, sample)
    )


def _by_names(names: Cells, sample: Sample) -> Reading | None:
    pairs = list(naming.named_pairs(names))
    if not pairs:
        return None
    pair = pairs[0]
    if min(pair) > 1 and [naming.plain(names[c]) for c in pair] == ["from", "to"]:
        # These two also stand for the span of time in which an edge exists.
        first, second = sample.column(0), sample.column(1)
        are_ends = are_labels(first) and are_labels(second) and not naming.is_id(names[0])
        if are_ends and not all(are_labels(sample.column(c)) for c in pair):
            if all(all(sample.column(c)) for c in pair) or likeness(first, second).shared:
                return Reading()
        elif are_ends and not any(are_words(sample.column(c)) for c in pair):
            named = sample.column(pair[0]) + sample.column(pair[1])
            ours = set(zip(first + second, named, strict=True))
            is_same_graph = len(ours) == len({*first, *second})
            if not is_same_graph and ((0, 1) in pairs or names[:2] == ["u", "v"]):
                return Reading()
            like = likeness(first, second)
            if not is_same_graph and are_words(first) and like.shared and like.repeats < 0.25:
                return Reading(
                    ends=pair, doubt="the first two columns look like ends", rival=(0, 1)
                )
    return _signed(sample) if pair == (0, 2) else Reading(ends=pair)


def _signed(sample: Sample) -> Reading:
    """The first and third columns. A lone dash between them may be a sign of inhibition."""
    middle = set(sample.column(1))
    return Reading("signs" if middle <= SIGNS.keys() and middle != {"-"} else "edges", (0, 2))


def _by_shape(names: Cells | None, sample: Sample) -> Reading | None:
    if matrix := shapes.matrix(names, sample):
        doubt = "it is a square of numbers, like an adjacency matrix"
        return Reading("matrix") if matrix.is_sure else Reading(doubt=doubt, rival="matrix")
    if shapes.is_damaged_matrix(names, sample):
        return Reading("unclear", doubt="it looks like a matrix, but is no square of numbers")
    if shapes.is_incidence(names, sample):
        return Reading("unclear", doubt="it looks like an incidence or biadjacency matrix")
    if shapes.holds_lists(sample):
        return Reading(doubt="the second column holds lists of neighbors", rival="neighbors")
    if (is_sure := shapes.neighbors(sample)) is not None:
        doubt = "its rows differ in width, like those of an adjacency list"
        if is_sure or not names:
            return Reading("neighbors") if is_sure else Reading(doubt=doubt, rival="neighbors")
    return None


def _by_values(names: Cells | None, sample: Sample) -> Reading:
    width = min(max(map(len, sample.rows)), _MOST_COLUMNS)
    if width < 3:
        return Reading()
    known = (names or []) + [""] * width
    usable = [
        are_labels(sample.column(c)) and not (names and naming.is_measure(known[c]))
        for c in range(width)
    ]
    if usable[2] and (reading := _around_a_word(names, sample)):
        return reading
    pairs = [(c, c + 1) for c in range(1, width - 1) if usable[c] and usable[c + 1]]
    twins = [p for p in pairs if names and naming.are_twins(known[p[0]], known[p[1]])]
    if not pairs or (names and naming.are_twins(known[0], known[1]) and not naming.is_id(known[0])):
        return Reading()
    has_index = names and naming.is_index(known[0]) and (twins or pairs[0] == (1, 2))
    if has_index and (rise(sample.column(0)) or not likeness(*map(sample.column, (0, 1))).shared):
        return Reading(ends=(twins or pairs)[0])
    if (len(sample.rows) > 2 or (names and naming.is_id(known[0]))) and sample.starts_distinct():
        return _after_ids(names, sample, pairs, twins)
    return _after_a_kind(known, sample, pairs, twins)


def _around_a_word(names: Cells | None, sample: Sample) -> Reading | None:
    """Rows such as `a pp b`, whose middle cell says how the other two are joined."""
    first, middle, last = map(sample.column, range(3))
    words = set(middle)
    if words <= {*SIGNS, "+", "-|", "~"} and words.isdisjoint(first + last):
        return _signed(sample)
    if not words.isdisjoint(first + last) or are_words(first) != are_words(last):
        return None
    if not (are_words(middle) or are_words(first)):
        return None
    if len(words) <= 10 and not words <= INTERACTIONS:
        sample.widen()
        first, middle, last = map(sample.column, range(3))
        words = set(middle)
    shared = likeness(first, last).shared
    if words <= INTERACTIONS or (names and naming.are_twins(names[0], names[2])):
        return Reading(ends=(0, 2))
    if names and naming.is_relation(names[1]) and shared:
        return Reading(ends=(0, 2))
    is_few = len(words) <= max(len(middle) / 3, 1) and len(middle) > 1
    doubt = "the first and third columns share their labels, and the second does not"
    if are_words(first) and shared:
        return Reading(ends=(0, 2), doubt=None if is_few and not names else doubt, rival=(0, 1))
    if is_few and shared >= 0.25 and likeness(first, last).loops <= 0.05:
        return Reading(ends=(0, 2), doubt=doubt, rival=(0, 1))
    if is_few and not names and are_words(last) and len(set(last)) > 2 * len(words):
        return Reading(doubt="the second column has only a few repeated words", rival=(0, 2))
    return None


def _after_ids(
    names: Cells | None, sample: Sample, pairs: list[Pair], twins: list[Pair]
) -> Reading:
    """The first column has a new value in each row: ids, or the children in a tree."""
    first, second = sample.column(0), sample.column(1)
    ours, rows = likeness(first, second), len(first)
    is_named = bool(names and naming.is_id(names[0]))
    if ours.shared and not rise(first):
        return Reading()
    if twins and is_named:
        return Reading(ends=twins[0])
    rivals = [pair for pair in pairs if not ours.shared or pair == (1, 2) or pair in twins]
    for pair in sorted(rivals, key=lambda pair: pair not in twins):
        theirs = likeness(*map(sample.column, pair))
        is_graph = theirs.loops <= 0.05 and theirs.repeats <= (0.5 if rows > 20 else 0.2)
        if pair in twins and is_graph and (theirs.shared or pair == (1, 2)):
            return Reading(ends=pair)
        if not is_graph or theirs.shared < 0.25 or theirs.labels < 3:
            continue
        doubt = "the first column looks like the ids of the rows"
        if not ours.shared:
            if rows >= theirs.labels - 1 or are_words(sample.column(pair[0])):
                return Reading(ends=pair, doubt=None if is_named else doubt, rival=(0, 1))
        elif rows >= theirs.labels and (len(set(second)) < rows or theirs.shared > ours.shared):
            if is_named or ours.loops:
                return Reading(ends=pair, doubt=None if is_named else doubt, rival=(0, 1))
            return Reading(doubt=doubt, rival=pair)
    if is_named and not (ours.shared and not ours.loops and rows > 2):
        return Reading("unclear", doubt="the first column holds the ids of the rows")
    third = sample.column(2)
    is_bipartite = are_words(third) and rows > 4 and likeness(second, third).repeats < 0.1
    if not ours.shared and count_rows(first) and pairs[0] == (1, 2) and is_bipartite:
        return Reading(doubt="the first column looks like the numbers of the rows", rival=(1, 2))
    return Reading()


def _after_a_kind(names: Cells, sample: Sample, pairs: list[Pair], twins: list[Pair]) -> Reading:
    """The first column may be a kind, a layer or a weight, which comes before the ends."""
    first, second = sample.column(0), sample.column(1)
    for pair in twins:
        if [naming.plain(names[c]) for c in pair] == ["u", "v"]:
            return Reading(ends=pair)
    if likeness(first, second).shared and not naming.is_measure(names[0]):
        return Reading()
    is_few = len(set(first)) <= min(len(first) / 3, 10)
    if is_few:
        sample.widen()
        first, second = sample.column(0), sample.column(1)
        is_few = len(set(first)) <= 10 and len(set(second)) < len(second)
        if likeness(first, second).shared and not naming.is_measure(names[0]):
            return Reading()
    for pair in sorted(pairs, key=lambda pair: pair not in twins):
        theirs = likeness(*map(sample.column, pair))
        if theirs.shared < (0.25 if is_few else 0.5) or theirs.labels < 3:
            continue
        if theirs.loops > 0.05 or theirs.repeats > 0.5:
            continue
        if pair == (1, 2) and (pair in twins or naming.is_measure(names[0])):
            return Reading(ends=pair)
        doubt = "the first two columns share no label, and two others do"
        if pair == (1, 2) and (
            (len(set(first)) == 1 and are_words(first)) or not are_labels(first)
        ):
            return Reading(ends=pair, doubt=doubt, rival=(0, 1))
        if are_words(sample.column(pair[0])) or (
            pair == (1, 2) and (is_few or theirs.shared > 0.8)
        ):
            return Reading(doubt=doubt, rival=pair)
    return Reading()
