"""METIS and Chaco: a row of sizes, and then row i lists the neighbors of vertex i.

The PACE challenge of 2022 writes digraphs in the same way: its sizes end with a 0, and count arcs.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile
from typing import NamedTuple

from beadstring._base.draft import ARC, EDGE, PAIR, named_once
from beadstring._files.numbered import Numbered, whole
from beadstring._files.source import Source
from beadstring._files.text import Text

_SIZES = re.compile(r"\s*([0-9]{1,18})\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,4}))?)?\s*")

# A vertex, one of its neighbors, the line, and the weight.
_Entry = tuple[int, int, int, str | None]


class _Rows(NamedTuple):
    # How many numbers of the vertex come first, and how many numbers each neighbor takes.
    skip: int
    stride: int

    @classmethod
    def of(cls, sizes: re.Match[str]) -> "_Rows":
        has_size, has_weights, has_edge_weights = map(int, (sizes[3] or "").zfill(3))
        return cls(has_size + has_weights * (int(sizes[4] or 1) or 1), 1 + has_edge_weights)


def _lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """A blank row is a vertex without neighbors, so only comments are dropped."""
    rows = (row for row in enumerate(lines, 1) if not row[1].lstrip().startswith("%"))
    return dropwhile(lambda row: not row[1].strip(), rows)


def recognise(text: Text, suffix: str) -> str | None:
    """Among the rows at hand, each edge must be named from both ends, or else be one of PACE's."""
    lines = [line for _, line in _lines(text.start_lines())]
    if not lines or not (sizes := _SIZES.fullmatch(lines[0])):
        return None
    (skip, stride), n, m = _Rows.of(sizes), int(sizes[1]), int(sizes[2])
    if not all(re.fullmatch(r"[0-9\s.eE+-]*", line) for line in lines):
        return None
    widths = {len(line.split()) for line in lines[1:]} - {0}
    if suffix == ".graph" and (len(widths) > 2 or (len(widths) == 2 and widths != {2, 3})):
        return "metis"
    lists = {str(v): set(line.split()[skip::stride]) for v, line in enumerate(lines[1:], 1)}
    checks = [u in lists[v] and u != v for u, row in lists.items() for v in row if v in lists]
    entries = [v for row in lists.values() for v in row]
    if not all(v.isdecimal() and len(v) < 20 and 0 < int(v) <= n for v in entries):
        return None
    if any(line.strip() for line in lines[1 + n :]):
        return None
    if sizes[3] == "0" and (len(entries) == m > 0 if text.is_short else len(widths) > 3):
        return "metis"
    if not all(checks):
        return None
    if text.is_short:
        is_lone_edge = not entries and not (suffix == ".graph" and len(lines) > n)
        return "metis" if len(entries) == len(checks) == 2 * m and not is_lone_edge else None
    return "metis" if len(checks) > 3 or len(widths) > 3 else None


def read(text: Text) -> None:
    source, lines = text.source, _lines(text.lines())
    source.check_unnamed_weights()
    first, line = next(lines, (1, ""))
    if not (sizes := _SIZES.fullmatch(line)):
        raise source.error(first, "a METIS file starts with its numbers of vertices and edges")
    (skip, stride), nodes = _Rows.of(sizes), Numbered(source, first, sizes[1])
    entries = 0

    def arcs() -> Iterator[_Entry]:
        nonlocal entries
        for u, (number, line) in enumerate(lines):
            words = line.split()[skip:]
            if words and (u >= nodes.count or len(words) % stride):
                cause = "lacks a weight" if u < nodes.count else "is beyond the declared vertices"
                raise source.error(number, f"the row {cause}")
            entries += len(words) // stride
            for i in range(0, len(words), stride):
                yield (
                    u,
                    nodes.position(number, words[i]),
                    number,
                    words[i + 1] if stride > 1 else None,
                )

    listed = list(arcs())
    declared = whole(source, first, sizes[2])
    loops = sum(u == v for u, v, *_ in listed) if entries != 2 * declared else 0
    if declared not in (entries / 2, entries, (entries + loops) / 2):
        raise source.error(first, f"{declared} edges are declared, but {entries} neighbors listed")
    link = _link(source, first, listed, declared == entries and sizes[3] == "0")
    ends = nodes.run(link)
    for u, v, number, weight in (
        named_once(listed) if source.multigraph and link == EDGE else listed
    ):
        ends.extend((u, v))
        if source.draft.weight:
            source.weigh(number, weight, u + 1, v + 1)
    nodes.finish()


def _link(source: Source, line: int, listed: list[_Entry], is_pace: bool) -> int:
    """Whether the entries are edges that are named from both ends, arcs, or cannot be told."""
    if is_pace and listed:
        return ARC
    if {entry[:2] for entry in listed}.issuperset(entry[1::-1] for entry in listed):
        return EDGE
    if source.draft.directed is None:
        guess = "some edges are named from one end only, like arcs, but are read as undirected"
        source.warn(line, f"{guess}; {source.either('directed')}")
    return PAIR
