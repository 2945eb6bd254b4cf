"""What the formats share whose nodes are the numbers from 1 to a declared count."""

from array import array
from collections.abc import Sequence

from beadstring._files.source import Source


class Numbered:
    """Collects edges as positions, so that no label is made until the count has been checked."""

    def __init__(self, source: Source, line: int, count: str) -> None:
        self.source, self._line = source, line
        self.count = whole(source, line, count)
        source.check_declared(line, self.count, lambda: self.count)
        self._runs: list[tuple[array[int], int]] = []

    def run(self, link: int) -> "array[int]":
        """Where to put the ends of the next edges, which are all of one kind."""
        if not self._runs or self._runs[-1][1] != link:
            self._runs.append((array("I"), link))
        return self._runs[-1][0]

    def position(self, line: int, word: str) -> int:
        if word.isdecimal() and len(word) < 20 and 0 < (number := int(word)) <= self.count:
            return number - 1
        cause = f"{word[:40]!r} is not the number of a vertex, from 1 to {self.count}"
        raise self.source.error(line, cause)

    def finish(self, names: dict[int, str] | None = None) -> None:
        """`names` are the labels that the file lists, which count if they tell all nodes apart."""
        listed = names or {}

        def used() -> int:
            return len(set(listed).union(*(ends for ends, _ in self._runs)))

        self.source.check_declared(self._line, self.count, used)
        labels: Sequence[object] = range(1, self.count + 1)
        if any(name != str(v + 1) for v, name in listed.items()):
            named = [listed.get(v) or str(v + 1) for v in range(self.count)]
            labels = named if len(set(named)) == self.count else labels
        self.source.draft.labels = tuple(labels)
        for ends, link in self._runs:
            self.source.draft.add_positions(ends, link)


def whole(source: Source, line: int, word: str) -> int:
    if not word.isdecimal() or len(word) > 100:
        raise source.error(line, f"{word[:40]!r} is no count")
    return int(word)
