"""A file that is being read: what was asked of it, and how to speak of it."""

import math
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from beadstring._base.attributes import Position
from beadstring._base.dates import as_number
from beadstring._base.draft import Draft
from beadstring._base.errors import GraphFileError, warn
from beadstring._core import MAX_SIZE
from beadstring._graph import Graph
from beadstring._tables.sample import GAPS

# How many nodes a file may declare beyond those that it lists or uses.
MOST_UNUSED_NODES = 10**7
DEEPEST = 100
TOO_DEEP = f"the nesting is deeper than the limit of {DEEPEST}"

Columns = tuple[str | int, str | int]


def as_value(cell: Any) -> Any:
    """For a function of the user's: a text as a number, if it is one."""
    number = as_number(cell.strip()) if isinstance(cell, str) else None
    return cell if number is None else number


@dataclass
class Source:
    name: str
    draft: Draft
    format: str | None = None
    columns: Columns | None = None
    header: bool | None = None
    encoding: str | None = None
    multigraph: bool | None = None
    # Whether messages name the command's flags, and not the arguments of `read_graph`.
    has_flags: bool = False
    # What can be told only once the whole graph is there.
    last_checks: list[Callable[[Graph], None]] = field(default_factory=list)
    _guesses: set[str] = field(default_factory=set)

    def error(self, line: int | None, cause: str) -> GraphFileError:
        return GraphFileError(self.name, line, cause)

    def warn(self, line: int | None, guess: str) -> None:
        """Tell of a guess, once."""
        if guess not in self._guesses:
            self._guesses.add(guess)
            warn(str(self.error(line, guess)))

    def option(self, name: str, value: object = None) -> str:
        """How the user gives an option, with this value if there is one."""
        if not self.has_flags:
            return f"{name}={'' if value is None else repr(value)}"
        if value is False:
            return "--undirected" if name == "directed" else f"--no-{name}"
        values = (
            () if value is None or value is True else value if type(value) is tuple else [value]
        )
        return shlex.join([f"--{name.replace('_', '-')}", *map(str, values)])

    def either(self, name: str) -> str:
        return f"pass {self.option(name, True)} or {self.option(name, False)}"

    def to_skip(self) -> str:
        """What an error for a missing end or value ends with."""
        return f"; to leave such rows out, pass {self.option('skip_missing', True)}"

    def check_skipping(self, line: int | None, cause: str) -> None:
        """For a row that lacks an end or a value. It goes into the draft with `None` for that."""
        if not self.draft.skips_missing:
            raise self.error(line, cause + self.to_skip())

    def refuse_columns(self) -> None:
        """For the formats that are no tables."""
        if self.columns is not None or self.header is not None:
            options = f"{self.option('columns')} and {self.option('header')}"
            raise self.error(None, f"{options} are for tables, and this is {self.format}")
        asked = self.draft.attributes
        for column in (self.draft.weight, *(attribute.asked for attribute in asked.of_each_edge())):
            if isinstance(column, Position) and not column.may_be_name:
                cause = f"a position such as {column} is for tables, and this is {self.format}"
                raise self.error(None, f"{cause}; pass the name of an attribute")

    def check_declared(self, line: int | None, declared: int, used: Callable[[], int]) -> None:
        """`used` counts the nodes that the file lists or uses."""
        if declared > MAX_SIZE:
            raise self.error(line, f"{declared} nodes are more than the size limit of {MAX_SIZE}")
        if declared > MOST_UNUSED_NODES and declared - (count := used()) > MOST_UNUSED_NODES:
            raise self.error(
                line,
                f"the file declares {declared:,} nodes and uses {count:,}; "
                f"the limit is {MOST_UNUSED_NODES:,} unused nodes",
            )

    def check_unnamed_weights(self) -> None:
        """For the formats in which an edge has one number, without a name."""
        if self.draft.weight_name != "weight":
            wanted, remedy = self.draft.weight, self.option("weight", "weight")
            raise self.error(None, f"the file has no {wanted!r}, only plain weights; pass {remedy}")

    def note(
        self, line: int | None, fields: Mapping[str, Any], typed: Mapping[str, Any] | None = None
    ) -> None:
        """Note the attributes of the next edge, which are text, if any are asked for.

        `typed` has the values of those whose type the file declares.
        """
        asked = self.draft.attributes
        if asked.wants_edges:
            asked.note(fields, line)
            if asked.has_functions:
                asked.data[-1] = {name: as_value(field) for name, field in fields.items()}
                asked.data[-1].update(typed or {})

    def weigh(self, line: int | None, value: Any, u: object, v: object) -> None:
        """Note the weight of the next edge, as text or as a number. `None` is a missing one."""
        if value is None or value != value or (isinstance(value, str) and value.strip() in GAPS):
            shown = "" if value in (None, "") else f", but {value!r}, which is not a finite number"
            self.check_skipping(
                line, f"the edge {(u, v)!r} has no {self.draft.weight_name!r}{shown}"
            )
            return self.draft.weights.append(None)
        number = value
        if isinstance(value, str):
            try:
                number = int(value) if value.strip().lstrip("+-").isdecimal() else float(value)
            except ValueError:
                number = None
        is_number = type(number) is int or (type(number) is float and math.isfinite(number))
        if not is_number or (isinstance(value, str) and "_" in value):
            what = f"{value!r}, which is not a finite number, as its weight"
            raise self.error(line, f"the edge {(u, v)!r} has {what}")
        self.draft.weights.append(number)
