"""What the names of columns say. They are matched in lower case, without punctuation."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

Pair = tuple[int, int]

_THING = "(?:node|vertex|vert|id|bus|atom|gene|protein|city|station|junction|endpoint|name|label)"
_THINGS = f"(?:{_THING}{{0,2}})"
# Who or what takes part in a transfer, a message or a call.
_PARTY = (
    f"(?:{_THING}|acc(?:ount|t)?|addr(?:ess)?|iban|wallet|e?mail|ip|host|user|customer|person"
    "|party|phone|msisdn|number|num|no|airport|stop|symbol|key|code)"
)
_PARTIES = f"(?:{_PARTY}{{0,3}})"
# The words for the first end and the second, as graph software writes them.
_GRAPH_WORDS = (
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
# The same in ledgers, mail, calls and lists of interactions.
_FIELD_WORDS = (
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("sender", "beneficiary"),
    ("sending", "receiving"),
    ("from", "recipient"),
    ("payer", "payee"),
    ("payor", "payee"),
    ("payer", "beneficiary"),
    ("remitter", "beneficiary"),
    ("originator", "beneficiary"),
    ("orig", "bene"),
    ("orig", "dest"),
    ("origin", "dest"),
    ("debtor", "creditor"),
    ("caller", "callee"),
    ("caller", "called"),
    ("caller", "receiver"),
    ("calling", "called"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("regulator", "target"),
    ("tf", "target"),
    ("bait", "prey"),
    ("subject", "object"),
)
SUFFIXES = (("1", "2"), ("a", "b"), ("0", "1"), ("u", "v"), ("i", "j"))
# These name columns only beside a word such as "node". Alone, they are labels as often as not.
WEAK_WORDS = (("start", "end"), ("head", "tail"), ("u", "v"), ("f", "t"), ("first", "second"))

# The pattern of a first name, and the word that makes the second from it. The best come first.
_GRAPH_PATTERNS = (
    *((f"(){first}()", second) for first, second in _GRAPH_WORDS),
    *((f"({_THINGS}){first}({_THINGS})", second) for first, second in _GRAPH_WORDS),
    *((f"({_THING}{_THINGS}){first}({_THINGS})", second) for first, second in SUFFIXES),
    *((f"(){first}({_THING}{_THINGS})", second) for first, second in WEAK_WORDS),
)
_FIELD_PATTERNS = (
    *((f"(){first}()", second) for first, second in _FIELD_WORDS),
    *((f"({_PARTIES}){a}({_PARTIES})", b) for a, b in (*_GRAPH_WORDS, *_FIELD_WORDS)),
)
# Halves of one thing that do not say which comes first, so that the columns' order does.
_HALVES = (
    *SUFFIXES,
    *WEAK_WORDS,
    ("hv", "lv"),
    ("left", "right"),
    ("parent", "child"),
    ("subject", "object"),
    ("init", "term"),
    ("buyer", "seller"),
    ("lender", "borrower"),
    ("debit", "credit"),
    ("exporter", "importer"),
    ("supplier", "customer"),
    ("predator", "prey"),
    ("ligand", "receptor"),
    ("pre", "post"),
)
_MEASURE = re.compile(
    r"(w|wt|d|t|x|y|z|k?m|kv|key|sign|year|month|day|hour|date|data|size|step|block|qty|quantity"
    r"|fee|amt|len|dist|count|time|ts|cap|flow|order|balance|duration|lat|lon|lng|freq|total|port"
    r"|.*(weight|cost|length|distance|score|value|timestamp|datetime|capacity|rating|amount|delay"
    r"|strength|price|miles))s?\d*"
)
_QUANTITIES = {"amount", "weight", "cost", "price", "fee", "distance", "length"}
# Words for where an end is, or what it is like.
_PROPERTY = re.compile(
    r"bank|branch|country|iso[23]?|currency|location|region|state|type|kind|class|group"
)
_MOST_NAMES = 200


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


@lru_cache(maxsize=1024)
def words(name: str) -> tuple[str, ...]:
    """`fromBank`, `From Bank` and `from_bank` all have the words `from` and `bank`."""
    return tuple(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).lower()))


def _pairs(row: Sequence[str], patterns: Sequence[tuple[str, str]]) -> Iterator[Pair]:
    names = [plain(cell[:200]) for cell in row[:_MOST_NAMES]]
    joined = " ".join(names)
    for pattern, second in patterns:
        for position, name in enumerate(names if second in joined else ()):
            match = re.fullmatch(pattern, name)
            if match and (other := match[1] + second + match[2]) in names:
                yield position, names.index(other)


def named_pair(row: Sequence[str]) -> Pair | None:
    """The surest pair of the names that graph software writes. Labels are seldom such words."""
    return next(_pairs(row, _GRAPH_PATTERNS), None)


def known_pairs(names: Sequence[str]) -> list[Pair]:
    """Each pair of names that the ends of edges go by in some field, the surest first."""
    return list(dict.fromkeys(_pairs(names, _GRAPH_PATTERNS + _FIELD_PATTERNS)))


def affixed_pairs(names: Sequence[str]) -> list[Pair]:
    """The pairs that have the words for two ends with any prefix or suffix: `from_x`, `to_x`."""
    plains, found = [plain(name[:200]) for name in names[:_MOST_NAMES]], []
    joined = " ".join(plains)
    for first, second in (*_GRAPH_WORDS, *_FIELD_WORDS):
        if first in joined and second in joined:
            firsts = [a for a, name in enumerate(plains) if first in name]
            alike = [
                (a, plains.index(other))
                for a in firsts
                if (other := plains[a].replace(first, second, 1)) in plains
            ]
            found += alike or [
                (a, b)
                for a in firsts
                for b in range(len(plains))
                if a != b and first in words(names[a]) and second in words(names[b])
            ]
    return list(dict.fromkeys(found))


def are_twins(first: str, second: str) -> bool:
    """Whether two names are halves of one thing: `u` and `v`, `V1` and `V2`, `hv_bus`, `lv_bus`."""
    a, b = plain(first), plain(second)
    if not a or not b:
        return False
    # pandas renames the second of two equal names, and both after a join.
    if second in (first, first + ".1") or (a[-1] == "x" and b == a[:-1] + "y"):
        return True
    if a == "id" and b.removesuffix("id") in ("parent", "manager"):
        return True
    return any(
        (a.startswith(x) and b == y + a[len(x) :]) or (a.endswith(x) and b == a[: -len(x)] + y)
        for halves in _HALVES
        for x, y in (permutations(halves) if len(halves[0]) > 2 else [halves])
    )


def is_index(name: str) -> bool:
    """Whether a program gives this name to the numbers of the rows."""
    return bool(re.fullmatch(r"|unnamed\d+|index|indexlevel0|row(id|nr|names?)?", plain(name)))


def is_id(name: str) -> bool:
    pattern = r"(edge|link|tx|txn|tran|trans|transaction|message|msg|call)?(id|hash)?|eid"
    return is_index(name) or bool(re.fullmatch(pattern, plain(name)))


def is_measure(name: str) -> bool:
    parts = words(name)
    if not parts or parts[-1] in ("id", "name"):
        return False
    return any(_MEASURE.fullmatch(part) for part in parts if len(part) > 1 or len(parts) == 1)


def is_quantity(name: str) -> bool:
    """Whether it names a measure that adds up along a path, and so is no time and no type."""
    return not _QUANTITIES.isdisjoint(words(name))


def is_property(name: str) -> bool:
    return any(map(_PROPERTY.fullmatch, words(name)[-1:]))


def is_relation(name: str) -> bool:
    return bool(re.search(r"interaction|relation|predicate|^(edge|link)?type$|^sign$", plain(name)))
