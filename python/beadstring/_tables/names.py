"""What the names of columns say. They are matched in lower case, without punctuation."""

import re
from collections.abc import Iterator, Sequence

Pair = tuple[int, int]

_THING = "(?:node|vertex|vert|id|bus|atom|gene|protein|city|station|junction|endpoint|name|label)"
_THINGS = f"(?:{_THING}{{0,2}})"
_WORDS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
)
SUFFIXES = (("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"))
# These name columns only beside a word such as "node". Alone, they are labels as often as not.
WEAK_WORDS = (("start", "end"), ("head", "tail"), ("u", "v"), ("f", "t"), ("first", "second"))
# The pattern of a first name, and the word that makes the second from it. The best come first.
_PATTERNS = (
    *((f"(){first}()", second) for first, second in _WORDS),
    *((f"({_THINGS}){first}({_THINGS})", second) for first, second in _WORDS),
    *((f"({_THING}{_THINGS}){first}({_THINGS})", second) for first, second in SUFFIXES),
    *((f"(){first}({_THING}{_THINGS})", second) for first, second in WEAK_WORDS),
)
_HALVES = (
    *_WORDS,
    *SUFFIXES,
    *WEAK_WORDS,
    ("hv", "lv"),
    ("parent", "child"),
    ("subject", "object"),
    ("sender", "receiver"),
    ("init", "term"),
)
_MEASURE = (
    r"w|d|t|x|y|z|k?m|key|sign|year|date|data|size|.*(weight|cost|len(gth)?|dist(ance)?|score|value"
    r"|count|time(stamp)?|cap(acity)?|rating|amount|delay|flow|order|strength|price|miles)s?\d*"
)


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def named_pairs(row: Sequence[str]) -> Iterator[Pair]:
    """The positions of each pair of names that the ends of edges go by, the surest first."""
    names = [plain(cell) for cell in row[:200]]
    for pattern, second in _PATTERNS:
        for position, name in enumerate(names):
            match = re.fullmatch(pattern, name)
            if match and (other := match[1] + second + match[2]) in names:
                yield position, names.index(other)


def named_pair(row: Sequence[str]) -> Pair | None:
    return next(named_pairs(row), None)


def are_twins(first: str, second: str) -> bool:
    """Whether two names are halves of one thing: `u` and `v`, `V1` and `V2`, `hv_bus`, `lv_bus`."""
    a, b = plain(first), plain(second)
    if first.endswith(("_x", ".x")) and second == first[:-1] + "y":
        return True
    return any(
        (a.startswith(x) and b == y + a[len(x) :]) or (a.endswith(x) and b == a[: -len(x)] + y)
        for x, y in _HALVES
    )


def is_index(name: str) -> bool:
    """Whether a program gives this name to the numbers of the rows."""
    return bool(re.fullmatch(r"|unnamed\d+|index|indexlevel0|row(id|nr|names?)?", plain(name)))


def is_id(name: str) -> bool:
    return is_index(name) or bool(re.fullmatch(r"(edge|link)?(id)?|eid", plain(name)))


def is_measure(name: str) -> bool:
    return bool(re.fullmatch(_MEASURE, plain(name)))


def is_relation(name: str) -> bool:
    return bool(re.search(r"interaction|relation|predicate|^(edge|link)?type$|^sign$", plain(name)))


def weight_column(names: Sequence[str] | None, ends: Pair, weight: str | bool) -> int | None:
    """The column of this name. For True: the third, or after other ends, `weight` or the next."""
    if weight is True and set(ends) == {0, 1}:
        return 2
    wanted = weight if isinstance(weight, str) else "weight"
    for fold in (str, str.casefold):
        if fold(wanted) in (folded := [fold(name) for name in names or ()]):
            return folded.index(fold(wanted))
    if weight is True or (wanted == "weight" and not names):
        return 1 if ends == (0, 2) and names and len(names) == 3 else max(ends) + 1
    return None
