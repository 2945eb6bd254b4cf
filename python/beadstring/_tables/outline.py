"""What is known of a table once its ends are, from which its other columns get their roles."""

from typing import NamedTuple

from beadstring._tables.columns import Column
from beadstring._tables.names import Pair
from beadstring._tables.sample import Cells, Sample


class Outline(NamedTuple):
    # The header, if there is one.
    names: Cells | None
    sample: Sample
    ends: Pair
    # So many of the last columns are the levels of an index, which a guess takes last.
    levels: int = 0

    @property
    def width(self) -> int:
        return len(self.names) if self.names else max(map(len, self.sample.rows), default=0)

    def others(self) -> list[int]:
        """All columns but the ends."""
        return [c for c in range(self.width) if c not in self.ends]

    def is_level(self, position: int) -> bool:
        return position >= self.width - self.levels

    def name(self, position: int) -> str:
        return self.names[position] if self.names and position < len(self.names) else ""

    def column(self, position: int) -> Column:
        return Column(self.sample.column(position))

    def shown(self, position: int) -> str:
        """For a message."""
        name = self.name(position)
        return repr(name) if name else f"column {position}, counted from 0"
