"""Splits the lines of an edge list into cells, with the standard `csv` module."""

import csv
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from beadstring._files.source import Source
from beadstring._files.text import COMMENT_MARKS, LONGEST_LINE

SPACE = " "

# The number of the line on which a row starts, and its cells.
Row = tuple[int, list[str]]
Lines = Iterator[tuple[int, str]]

_limit_lock = threading.Lock()
# The limit of `csv` as each read that is under way found it.
_limits_found: list[int] = []


@contextmanager
def long_cells() -> Iterator[None]:
    """Let a cell be as long as a line. The limit of `csv` is one for the whole process."""
    with _limit_lock:
        _limits_found.append(csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE)))
    try:
        yield
    finally:
        with _limit_lock:
            csv.field_size_limit(_limits_found.pop())


def cells(line: str, delimiter: str) -> list[str]:
    """The cells of one line, trimmed."""
    if delimiter == SPACE:
        line = line.replace("\t", SPACE).strip()
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        row = [line]
    return [cell.strip() for cell in row]


def rows(source: Source, lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """The rows of numbered lines, without comments and blank lines. Cells are not trimmed."""
    # The line on which the row that is being read began, or 0 between rows.
    start = 0

    def feed() -> Iterator[str]:
        nonlocal start
        for number, line in lines:
            if not start:
                content = line.strip()
                if not content:
                    continue
                if content[0] in COMMENT_MARKS:
                    if _could_be_an_edge(content, delimiter):
                        source.warn(number, "read as a comment; if it is an edge, quote its label")
                    continue
                start = number
                if delimiter == SPACE:
                    line = content
            # A quoted cell may hold a line break, and `csv` keeps only those that it is given.
            yield (_tabs_to_spaces(line) if delimiter == SPACE and "\t" in line else line) + "\n"
        if start:
            raise source.error(start, "a quote is opened here and never closed")

    try:
        for row in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True):
            yield start, row
            start = 0
    except csv.Error as error:
        raise source.error(start, f"a quote may be left open here: {error}") from None


def plain_rows(lines: list[str], delimiter: str) -> list[list[str]]:
    """A row for each line, or none at all if some line needs the care of `rows`."""
    joined = "\n".join(lines)
    if any(mark in joined for mark in COMMENT_MARKS) and re.search(r"(?m)^[^\S\n]*[#%]", joined):
        return []
    if delimiter == SPACE:
        if "\t" in joined and '"' in joined:
            return []
        lines = list(map(str.strip, joined.replace("\t", SPACE).split("\n")))
    try:
        # The last row is swallowed if a quote is left open.
        table = list(csv.reader([*lines, "end"], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return table[:-1] if len(table) == len(lines) + 1 else []


def _could_be_an_edge(comment: str, delimiter: str) -> bool:
    """Such as `#python,#rust`."""
    first, found, rest = comment.partition(delimiter)
    return delimiter != SPACE and first[1:2].isalpha() and bool(found and rest[:1].strip())


def _tabs_to_spaces(line: str) -> str:
    """Outside quotes."""
    parts = line.split('"')
    parts[::2] = [part.replace("\t", SPACE) for part in parts[::2]]
    return '"'.join(parts)
