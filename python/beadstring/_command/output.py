"""Writes results and messages so that no label can forge a line or a column."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import islice

# Control characters, the separators that Unicode adds, and halves of surrogate pairs.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def write(rows: Iterable[Iterable[str]], as_json: bool) -> None:
    start, separator, end = ("[", ", ", "]\n") if as_json else ("", "\t", "\n")
    lines = map(separator.join, rows)
    # A write for each line would cost more than finding it. A person gets each line at once.
    at_once = 1 if sys.stdout.isatty() else 256
    while some := list(islice(lines, at_once)):
        sys.stdout.write(start + (end + start).join(some) + end)


def weighed(pairs: Iterable[tuple[list[str], float]], as_json: bool) -> Iterator[list[str]]:
    """Each result with its weight: as a last column, or in JSON as a pair."""
    for nodes, weight in pairs:
        yield [f"[{', '.join(nodes)}]", repr(weight)] if as_json else [*nodes, repr(weight)]


def cell(label: object) -> str:
    """A label that cannot pass for another one, a new column or a new line."""
    return _escaped(str(label).replace("\\", "\\\\"))


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def tell(message: str) -> None:
    # The error of a pattern marks its place on two more lines.
    lines = (
        message.rsplit("\n", 2) if re.match(r"(node|edge)_pattern .*:\n", message) else [message]
    )
    print("beadstring:", "\n".join(map(_escaped, lines)), file=sys.stderr)


def drop_output() -> None:
    """Hand on what can be, so that Python's own flush at exit has nothing to fail on."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except (OSError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
