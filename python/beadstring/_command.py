"""The command `beadstring`."""

import argparse
import difflib
import heapq
import json
import os
import re
import sys
import textwrap
import threading
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import TextIOWrapper
from itertools import islice
from typing import Any, NoReturn

from beadstring import _files
from beadstring._core import VERSION, Listing
from beadstring._draft import Draft
from beadstring._graph import Graph
from beadstring._queries import cycles, paths

# Control characters, the separators that Unicode adds, and halves of surrogate pairs.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

_EPILOG = f"""formats:
{textwrap.fill(", ".join(_files.FORMATS), 78, initial_indent="  ", subsequent_indent="  ")}

examples:
  beadstring cycles lines.csv --max-length 6
  beadstring paths grid.graphml Aachen Bonn --count
"""

# After this many seconds without an answer, a person at a terminal is told what would help.
_PATIENCE = 10.0


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _tell(f"warning: {message}")
            _run(_parser().parse_args(arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        _drop_output()
        return 130
    except BrokenPipeError:
        _drop_output()
    except (ValueError, ImportError, OSError, MemoryError) as error:
        _drop_output()
        _tell(str(error) or "out of memory")
        return 2
    return 0


def _parser() -> argparse.ArgumentParser:
    shared: dict[str, Any] = {
        "epilog": _EPILOG,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
    }
    summary = "List the simple cycles or paths of a graph."
    parser = _Parser(prog="beadstring", description=summary, **shared)
    parser.add_argument("--version", action="version", version=f"beadstring {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in (
        ("cycles", "list the cycles"),
        ("paths", "list the paths from S to each T"),
    ):
        command = commands.add_parser(name, help=summary, description=summary, **shared)
        command.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
        if name == "paths":
            command.add_argument("source", metavar="S")
            command.add_argument("targets", metavar="T", nargs="+")
        else:
            command.add_argument("--through", metavar="NODE", help="only the cycles through NODE")
        for flag, text in (
            ("--min-length", "only results of at least N edges"),
            ("--max-length", "only results of at most N edges"),
            ("--limit", "stop after N results"),
        ):
            command.add_argument(flag, metavar="N", type=_natural, help=text)
        tally = command.add_mutually_exclusive_group()
        tally.add_argument("--count", action="store_true", help="print only the number of results")
        tally.add_argument(
            "--lengths", action="store_true", help="print each length and its number"
        )
        command.add_argument("--json", action="store_true", help="print a JSON array on each line")
        _add_reading(command)
    return parser


def _add_reading(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("reading")
    group.add_argument("--format", help="one of the formats below; by default, it is recognised")
    group.add_argument(
        "--columns", nargs=2, metavar=("A", "B"), help="the ends: names, or positions from 0"
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether a table starts with the names of its columns",
    )
    group.add_argument("--encoding", help="such as cp1251; by default, Unicode")
    group.add_argument("--multigraph", action="store_true", help="keep repeated edges")


def _natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a whole number, 0 or more, not {text!r}")
    return min(int(text), sys.maxsize)


def _run(options: argparse.Namespace) -> None:
    if sys.stdout is None or (options.file == "-" and sys.stdin is None):
        raise OSError("standard input or output is closed")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    columns = options.columns and [int(c) if c.isdecimal() else c for c in options.columns]
    source = _files.Source(
        "standard input" if options.file == "-" else options.file,
        Draft(),
        options.format,
        _files.checked_columns(columns, options.header),
        options.header,
        options.encoding,
        options.multigraph or None,
        has_flags=True,
    )
    graph = _files.read(source, sys.stdin.buffer if options.file == "-" else None)
    listing = _listing(graph, json.dumps if options.json else _cell, options)
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    # A count may have more digits than Python prints by default.
    sys.set_int_max_str_digits(0)

    if options.count and options.limit is None:
        with _advice(options, is_watched):
            count = listing.count(progress=is_watched)
        print(count)
        return
    if options.lengths and options.limit is None:
        with _advice(options, is_watched):
            lengths = listing.length_counts(progress=is_watched)
    else:
        # Results that go to the terminal show the progress themselves, and would tear the line.
        is_quiet = options.count or options.lengths or not sys.stdout.isatty()
        wanted = islice(listing, options.limit)
        with (
            _advice(options, is_watched, None if is_quiet else listing),
            _progress(wanted, options, is_watched and is_quiet) as results,
        ):
            if not (options.count or options.lengths):
                _write(results, options.json)
                return
            lengths = Counter(len(nodes) - (options.command == "paths") for nodes in results)
    if options.count:
        print(sum(lengths.values()))
    else:
        _write((map(str, pair) for pair in sorted(lengths.items())), options.json)


def _write(rows: Iterable[Iterable[str]], as_json: bool) -> None:
    start, separator, end = ("[", ", ", "]\n") if as_json else ("", "\t", "\n")
    lines = map(separator.join, rows)
    # A write for each line would cost more than finding it. A person gets each line at once.
    at_once = 1 if sys.stdout.isatty() else 256
    while some := list(islice(lines, at_once)):
        sys.stdout.write(start + (end + start).join(some) + end)


def _listing(graph: Graph, spell: Callable[[Any], str], options: argparse.Namespace) -> Listing:
    """The query, on a graph whose labels are spelled as they will be printed."""
    spelled = graph._relabelled(tuple(map(spell, graph.nodes)))
    bounds = {"min_length": options.min_length, "max_length": options.max_length}
    if options.command == "paths":
        source, *targets = (
            spell(_label(graph, text)) for text in (options.source, *options.targets)
        )
        return paths(spelled, source, targets=targets, **bounds)
    through = None if options.through is None else spell(_label(graph, options.through))
    return cycles(spelled, through=through, **bounds)


def _label(graph: Graph, text: str) -> Any:
    number = int(text) if _files.is_plain(text) else None
    for label in (text, number):
        if label in graph._positions_of_nodes():
            return label
    if number is not None and all(isinstance(label, int) for label in graph.nodes):
        nearest = heapq.nsmallest(3, graph.nodes, key=lambda label: abs(label - number))
    else:
        folded = {str(label).casefold(): label for label in graph.nodes}
        close = difflib.get_close_matches(text.casefold(), folded, cutoff=0.4)
        nearest = [folded[name] for name in close] or list(graph.nodes[:3])
    hint = f"; the nearest labels are {', '.join(map(repr, nearest))}" if nearest else ""
    raise ValueError(f"{text!r} is not a node of the graph{hint}")


@contextmanager
def _advice(
    options: argparse.Namespace, is_watched: bool, shown: Listing | None = None
) -> Iterator[None]:
    """Says once what would help, if the work goes on for long, and no results are `shown`."""
    is_over = threading.Event()
    remedies = ["a lower --max-length" if options.max_length is not None else "--max-length"]
    remedies += ["a lower --min-length"] if options.min_length else []
    remedies += [] if options.count or options.lengths else ["--count"]
    remedies += ["--limit"] if options.limit is None else []

    def advise() -> None:
        # The steps of a listing move only when it gives a result.
        steps = shown and shown.steps
        while not is_over.wait(_PATIENCE):
            if steps == (steps := shown and shown.steps):
                print(file=sys.stderr)
                return _tell(f"this may take very long; try {' or '.join(remedies)}")

    if is_watched:
        threading.Thread(target=advise, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


@contextmanager
def _progress(
    results: Iterable[Any], options: argparse.Namespace, show: bool
) -> Iterator[Iterable[Any]]:
    if show:
        from tqdm import tqdm

        with tqdm(results, total=options.limit, unit=f" {options.command}", unit_scale=True) as bar:
            yield bar
    else:
        yield results


def _cell(label: object) -> str:
    """A label that cannot pass for another one, a new column or a new line."""
    return _escaped(str(label).replace("\\", "\\\\"))


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def _tell(message: str) -> None:
    print(f"beadstring: {_escaped(message)}", file=sys.stderr)


def _drop_output() -> None:
    """Hand on what can be, so that Python's own flush at exit has nothing to fail on."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except (OSError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
