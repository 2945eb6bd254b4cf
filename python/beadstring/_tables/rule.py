"""Decides which two columns of a table are the ends of its edges.

Each pair of columns is a candidate, and scores the points of each `Sign` that it shows. The best is
read with no warning only if there is evidence for it, and no other pair comes close. Else the
sample is widened, and if that does not settle it, the user is told.
"""

from enum import Enum
from itertools import combinations
from typing import Literal, NamedTuple

from beadstring._tables import columns as values
from beadstring._tables import names as naming
from beadstring._tables import shapes
from beadstring._tables.attributes import asked_column
from beadstring._tables.columns import SIGNS, Column
from beadstring._tables.names import Pair
from beadstring._tables.sample import Cells, Sample


class Sign(Enum):
    """What speaks for or against a pair of columns, with its points. Each counts once."""

    KNOWN_NAMES = 40, "are named as ends"
    PAIRED_NAMES = 8, "have words such as from and to in their names"
    TWIN_NAMES = 6, "have names that form a pair"
    SHARED_WORDS = 5, "share their labels"
    ALIKE = 3, "have labels of one form"
    FIRST = 3, "are the first two"
    # Numbers, properties, and words of which there are few also meet by chance.
    SHARED_BY_CHANCE = 2, "share some values"
    TREE = 1, "make a tree"
    DISTINCT = -2, "a new value in each row, like ids"
    ID_NAME = -2, "the ids of the rows, by its name"
    UNLIKE = -3, "values that are like no other column's"
    HANDFUL = -3, "only a handful of repeated values"
    PROPERTY_NAME = -3, "a property, by its name"
    RUNNING = -4, "running numbers, like the ids of the rows"
    TIMES = -4, "numbers that look like times"
    MEASURE_NAME = -6, "a measure, by its name"
    FEW_PAIRS = -3, "the same few pairs again and again"
    ONE_TO_ONE = -6, "a second name for each value of the other"
    FRACTIONS = -12, "amounts or fractions"
    INDEX = -12, "the numbers of the rows"
    COPY = -12, "a copy of the other"
    LINKS = -12, "the kinds of the edges"
    DATES = -20, "dates or times"
    WEIGHTS = -20, "the weights"
    EMPTY = -20, "mostly nothing"
    ATTRIBUTES = -20, "dicts of attributes"

    @property
    def points(self) -> int:
        return self.value[0]


# These are evidence. So is it if all other columns are less fit to be labels than these two.
_NAMED = {Sign.KNOWN_NAMES, Sign.PAIRED_NAMES, Sign.TWIN_NAMES}
_SHARED = {Sign.SHARED_WORDS, Sign.SHARED_BY_CHANCE}
# These are true of the ends of many graphs.
_MILD = {Sign.DISTINCT, Sign.UNLIKE, Sign.RUNNING}
# The lead that the best pair needs: if it is the first two columns, and if it is another.
_LEAD_OF_FIRST, _LEAD_OF_OTHER = 3, 4
# A column with a sign of so few points cannot be labels.
_UNFIT = -12
# Ends are looked for by their values in so many columns.
_MOST_COLUMNS = 24
_FEW_ROWS = 20
_FIRST = (0, 1)


class Candidate(NamedTuple):
    ends: Pair
    signs: set[Sign]

    @property
    def score(self) -> int:
        return sum(sign.points for sign in self.signs)


class Reading(NamedTuple):
    """With the shape "unclear" there is no good guess. `doubt` is to be told, if there is one."""

    shape: Literal["edges", "signs", "neighbors", "matrix", "unclear"] = "edges"
    ends: Pair = _FIRST
    doubt: str | None = None
    # The ways to read it that the doubt is between, the likeliest first: two columns, or a shape.
    choices: tuple[Pair | Literal["neighbors", "matrix"], ...] = ()
    # The pair with the best score, if that is not the one that is read.
    outscored_by: Pair | None = None


def decide(
    names: Cells | None,
    sample: Sample,
    *,
    only_edges: bool = False,
    weight: str | bool | None = None,
) -> Reading:
    """`names` is the header, if there is one. `only_edges` says that each row is one edge."""
    while names and not names[-1]:
        names = names[:-1]
    known = naming.known_pairs(names or ())
    if not sample.rows:
        return Reading(ends=known[0] if known else _FIRST)
    weights = asked_column(names, sample, weight)
    if not (known or only_edges) and (shape := shapes.of(names, sample, weights is not None)):
        if shape.name == "unclear":
            return Reading("unclear", doubt=shape.doubt)
        if shape.doubt:
            return Reading(doubt=shape.doubt, choices=(_FIRST, shape.name))
        return Reading(shape.name)
    if max(map(len, [names or [], *sample.rows])) < 3:
        pairs = known or naming.affixed_pairs(names or ())
        return Reading(ends=pairs[0] if pairs else _FIRST)
    while True:
        scores = Scores(names, sample, weights)
        reading = scores.reading()
        if (not reading.doubt and scores.is_final()) or not sample.widen():
            return reading


class Scores:
    """The candidates in a sample, the best first."""

    def __init__(self, names: Cells | None, sample: Sample, weights: int | None) -> None:
        width = max(map(len, [names or [], *sample.rows[:200]]))
        self.names = [*names, *[""] * width] if names else None
        self.is_short = len(sample.rows) < _FEW_ROWS
        self.named = self._named_pairs(names or [])
        wanted = {*range(min(width, _MOST_COLUMNS)), *(c for pair in self.named for c in pair)}
        self.columns = {c: Column(sample.column(c)) for c in sorted(wanted | {0, 1})}
        self.objections = {c: self._objections(c) for c in self.columns}
        if weights in self.columns:
            self.objections[weights].add(Sign.WEIGHTS)
        fit = [c for c in self.columns if self._fitness(c) > _UNFIT]
        for c in fit:
            if c > 1 and self._is_attribute(c, fit):
                self.objections[c].add(Sign.UNLIKE)
        others = (pair for pair in [_FIRST, *combinations(fit, 2)] if pair[::-1] not in self.named)
        pairs = dict.fromkeys([*self.named, *others])
        self.ranked = sorted(map(self._candidate, pairs), key=lambda pair: -pair.score)

    @staticmethod
    def _named_pairs(names: Cells) -> dict[Pair, Sign]:
        known = naming.known_pairs(names)
        named = dict.fromkeys([*known, *naming.affixed_pairs(names)], Sign.PAIRED_NAMES)
        for pair in known:
            # Further on in a row, these two also stand for the time in which an edge exists.
            if min(pair) < 2 or [naming.plain(names[c]) for c in pair] != ["from", "to"]:
                return named | {pair: Sign.KNOWN_NAMES}
        return named

    def _objections(self, c: int) -> set[Sign]:
        column, name = self.columns[c], self.names[c] if self.names else None
        if column.is_mostly_empty:
            return {Sign.EMPTY}
        is_id = name is not None and naming.is_id(name) and column.is_distinct()
        tests = {
            Sign.DATES: column.holds_dates(),
            Sign.FRACTIONS: column.holds_fractions(),
            Sign.ATTRIBUTES: column.holds_attributes(),
            Sign.LINKS: c > 0 and column.holds_links(),
            Sign.TIMES: column.holds_times(),
            Sign.HANDFUL: column.is_handful(),
            Sign.RUNNING: column.is_running or is_id,
            Sign.DISTINCT: column.is_distinct()
            and len(column.cells) > 4
            and not (column.is_running or is_id),
            Sign.ID_NAME: is_id,
            Sign.INDEX: is_id and c == 0 and naming.is_index(name or ""),
            Sign.MEASURE_NAME: name and naming.is_measure(name) and column.is_whole,
            Sign.PROPERTY_NAME: name and (naming.is_property(name) or naming.is_relation(name)),
        }
        return {sign for sign, holds in tests.items() if holds}

    def _fitness(self, c: int) -> int:
        return min((sign.points for sign in self.objections[c]), default=0)

    def _is_attribute(self, c: int, fit: list[int]) -> bool:
        """Whether a column after the first two is like no other: a weight, say."""
        column = self.columns[c]
        alike = [
            self.columns[d] for d in fit if d != c and values.are_alike(column, self.columns[d])
        ]
        if not self.is_short:
            return column.is_whole and not alike
        # In a few rows words have had no time to repeat, and all small numbers are alike.
        if values.are_alike(self.columns[0], self.columns[1]) or (
            column.is_whole and column.span[0] < 100
        ):
            return not any(values.shared(column, other) for other in alike)
        return not alike

    def _candidate(self, ends: Pair) -> Candidate:
        a, b = map(self.columns.__getitem__, ends)
        signs = self.objections[ends[0]] | self.objections[ends[1]]
        if set(ends) == {0, 1}:
            signs.add(Sign.FIRST)
        if ends in self.named:
            signs.add(self.named[ends])
        elif self.names and naming.are_twins(self.names[ends[0]], self.names[ends[1]]):
            signs.add(Sign.TWIN_NAMES)
        if Sign.EMPTY in signs:
            return Candidate(ends, signs)

        rows, pairs, overlap = len(a.cells), values.distinct_pairs(a, b), values.overlap(a, b)
        if rows > 4 and values.loops(a, b) > 0.9 * rows:
            return Candidate(ends, signs | {Sign.COPY})
        if rows >= 3 * pairs and pairs == len(a.values) == len(b.values) and not overlap:
            signs.add(Sign.ONE_TO_ONE)
        if rows >= 2 * pairs and pairs <= 3:
            signs.add(Sign.FEW_PAIRS)
        # A ring has a new label in each row, and a small dense graph has few labels.
        is_whole_set = 4 * values.shared(a, b) >= 3 * max(len(a.values), len(b.values))
        if is_whole_set and 2 * pairs > rows:
            signs -= {Sign.RUNNING, Sign.DISTINCT, *[Sign.HANDFUL] * (Sign.FIRST in signs)}
        elif overlap and (a.is_running or b.is_running):
            # Running numbers meet all small ones. That means something only in a list of children.
            overlap = values.is_forest(*((a, b) if a.is_running else (b, a)))
            if overlap and Sign.FIRST in signs:
                signs.add(Sign.TREE)
                signs -= set() if a.is_running else {Sign.RUNNING}
        is_few = Sign.HANDFUL in signs
        if overlap:
            is_chance = is_few or Sign.PROPERTY_NAME in signs or (a.is_whole and b.is_whole)
            signs.add(Sign.SHARED_BY_CHANCE if is_chance else Sign.SHARED_WORDS)
        if values.are_alike(a, b) and not is_few and Sign.UNLIKE not in signs:
            signs.add(Sign.ALIKE)
        return Candidate(ends, signs)

    def _has_evidence(self, candidate: Candidate) -> bool:
        if candidate.signs & (_NAMED | _SHARED):
            return True
        of_ends = min(map(self._fitness, candidate.ends))
        others = (self._fitness(c) for c in self.columns if c not in candidate.ends)
        return of_ends > _UNFIT and all(
            fitness <= min(of_ends, Sign.UNLIKE.points) for fitness in others
        )

    def _rival(self, best: Candidate) -> Candidate | None:
        """The next best pair, if it comes close and does not merely rename the same graph."""
        lead = _LEAD_OF_FIRST if Sign.FIRST in best.signs else _LEAD_OF_OTHER
        # Unless names decide, the first two columns stay a rival while they could well be labels.
        # A pair that shares only numbers needs more than a slight objection to them.
        least = _UNFIT + 1 if self.is_short else Sign.HANDFUL.points
        least = 1 if Sign.SHARED_WORDS in best.signs else least
        for other in self.ranked[1:]:
            is_fit = Sign.FIRST in other.signs and all(s.points >= least for s in other.signs)
            is_close = best.score - other.score < lead
            if is_close or (is_fit and not best.signs & _NAMED) or _is_named_alike(best, other):
                ours, theirs = ((self.columns[a], self.columns[b]) for (a, b), _ in (best, other))
                has_precedence = Sign.FIRST in best.signs or best.signs & _NAMED
                if not (has_precedence and values.are_same_graph(ours, theirs)):
                    return other
        return None

    def is_final(self) -> bool:
        """Whether more rows are not needed. The first rows of a sorted table show little of it."""
        best = self.ranked[0]
        others = (self._fitness(c) for c in self.columns if c not in best.ends)
        is_sorted = any(self.columns[c].is_sorted for c in best.ends)
        return (
            Sign.KNOWN_NAMES in best.signs
            or all(fitness <= _UNFIT for fitness in others)
            or (Sign.ALIKE in best.signs and bool(best.signs & _SHARED) and not is_sorted)
            or len(self.columns[0].cells) > 1000
        )

    def _is_kept_in_doubt(self, first: Candidate, objection: Sign) -> bool:
        """Whether the first two columns are the likeliest, although another pair scores more."""
        best, (a, b) = self.ranked[0], (self.columns[0], self.columns[1])
        shares_more = Sign.SHARED_WORDS in best.signs - first.signs
        if best.signs & _NAMED or shares_more or objection.points <= _UNFIT:
            return False
        is_slight = objection.points > 0 or (self.is_short and a.is_whole and not a.is_running)
        return is_slight or bool(first.signs & _SHARED) or values.are_alike(a, b)

    def reading(self) -> Reading:
        best = self.ranked[0]
        rival = self._rival(best)
        if not rival and self._has_evidence(best):
            middle = self.columns[1].values
            # A lone dash between two labels may be a sign of inhibition.
            has_signs = (
                best.ends == (0, 2) and middle and middle <= SIGNS.keys() and middle != {"-"}
            )
            return Reading("signs" if has_signs else "edges", best.ends)
        first = next(pair for pair in self.ranked if Sign.FIRST in pair.signs)
        objection = min(first.signs, key=lambda sign: (sign.points, sign.name))
        ends = first.ends if self._is_kept_in_doubt(first, objection) else best.ends
        if objection.points < 0 and first is not best:
            doubt = f"one of the first two columns holds {objection.value[1]}"
        elif rival:
            doubt = "more than one pair of columns could be the ends"
        else:
            doubt = "no names mark the ends, and no two columns share their labels"
        second = rival or self.ranked[:2][-1]
        choices = tuple(dict.fromkeys([ends, best.ends, second.ends]))
        return Reading("edges", ends, doubt, choices, best.ends if best.ends != ends else None)


def _is_named_alike(best: Candidate, other: Candidate) -> bool:
    """Whether both have the names of ends. Values then tell little, since the countries of payers
    and payees share more labels than the firms do."""
    return (
        Sign.KNOWN_NAMES not in best.signs
        and bool(best.signs & _NAMED and other.signs & _NAMED)
        and all(sign.points >= 0 or sign in _MILD for sign in other.signs)
    )


def show_columns(names: Cells | None, sample: Sample) -> str:
    """For a message: each column's position, its name if it has one, and its first value."""
    first = sample.rows[0] if sample.rows else []
    shown = [
        f"{c}: {f'{names[c][:30]} = ' if names and c < len(names) else ''}{cell[:24]!r}"
        for c, cell in enumerate(first[:12])
    ]
    return f"the columns are {', '.join(shown)}{', ...' if len(first) > 12 else ''}"
