"""graph6 and sparse6, as nauty's `formats.txt` defines them: six bits in each character."""

import re
from array import array
from typing import Any

from beadstring._base.draft import EDGE
from beadstring._files.text import Text


def _size(line: str) -> tuple[int, int]:
    """The number of vertices, and how many characters spell it."""
    skip, end = (2, 8) if line.startswith("~~") else (1, 4) if line.startswith("~") else (0, 1)
    return sum(ord(c) - 63 << 6 * i for i, c in enumerate(reversed(line[skip:end]))), end


def _length(line: str) -> int:
    """The length that a line of graph6 must have."""
    n, start = _size(line)
    return start + (n * (n - 1) // 2 + 5) // 6


def recognise(text: Text) -> str | None:
    lines = text.start.split()
    if lines and all(re.fullmatch(r":[?-~]+", line) for line in lines) and " " not in text.start:
        return "sparse6"
    if not lines or not re.fullmatch(r"[?-~\n]+", text.start):
        return None
    is_cut = not text.is_short and len(lines) == 1 and _length(lines[0]) > len(lines[0])
    return "graph6" if len(lines[0]) == _length(lines[0]) or is_cut else None


def _line(text: Text, format: str) -> str:
    source = text.source
    if source.draft.weight:
        raise source.error(None, f"{format} has no weights")
    content = text.whole().strip().removeprefix(f">>{format}<<").lstrip()
    if "\n" in content:
        raise source.error(2, "the file holds more than one graph")
    mark = ":" if format == "sparse6" else ""
    if (
        not re.fullmatch(mark + r"[?-~]+", content)
        or len(content) < len(mark) + _size(content[len(mark) :])[1]
    ):
        raise source.error(None, f"cannot be read as {format}: it has other characters, or too few")
    return content[len(mark) :]


def _bits(characters: str) -> Any:
    import numpy

    codes = numpy.frombuffer(characters.encode(), numpy.uint8) - 63
    return numpy.unpackbits(codes[:, None], axis=1)[:, 2:].ravel()


def _finish(text: Text, n: int, us: Any, vs: Any) -> None:
    import numpy

    ends = numpy.column_stack((us, vs)).astype(numpy.uint32)
    text.source.check_declared(1, n, lambda: len(numpy.unique(ends)))
    text.source.draft.labels, text.source.draft.is_multigraph = tuple(range(n)), True
    text.source.draft.add_positions(array("I", ends.tobytes()), EDGE)


def read_graph6(text: Text) -> None:
    import numpy

    line = _line(text, "graph6")
    n, start = _size(line)
    if len(line) != _length(line):
        cause = f"{n} vertices take {_length(line)} characters, and there are {len(line)}"
        raise text.source.error(None, f"cannot be read as graph6: {cause}")
    # The bits are the upper triangle of the matrix, column by column.
    ones = numpy.flatnonzero(_bits(line[start:])[: n * (n - 1) // 2])
    columns = numpy.arange(n).cumsum() - numpy.arange(n)
    vs = numpy.searchsorted(columns, ones, "right") - 1
    _finish(text, n, ones - columns[vs], vs)


def read_sparse6(text: Text) -> None:
    import numpy

    line = _line(text, "sparse6")
    n, start = _size(line)
    text.source.check_declared(1, n, lambda: n)
    width, bits = 1 + max(n - 1, 1).bit_length(), _bits(line[start:])
    records = bits[: len(bits) - len(bits) % width].reshape(-1, width)
    xs = numpy.zeros(len(records), numpy.int64)
    for column in range(1, width):
        xs = xs << 1 | records[:, column]
    # A record adds its first bit to v. Then it is the edge (x, v), or else it raises v to x.
    added = records[:, 0].cumsum(dtype=numpy.int64)
    raised = numpy.maximum.accumulate(numpy.concatenate(([0], xs - added)))
    vs = raised[:-1] + added
    is_edge = (xs <= vs) & (vs < n)
    _finish(text, n, xs[is_edge], vs[is_edge])
