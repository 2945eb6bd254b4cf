"""The command `beadstring`."""

import argparse
import difflib
import errno
import heapq
import json
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from io import TextIOWrapper
from itertools import islice
from typing import Any

from beadstring import _files
from beadstring._base.draft import Draft
from beadstring._command.arguments import parse
from beadstring._command.output import cell, drop_output, tell, write
from beadstring._command.waiting import advice, progress
from beadstring._core import Listing
from beadstring._graph import Graph
from beadstring._queries import all_paths, cycle_basis, cycles, paths


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            _run(parse(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        drop_output()
        return 130
    except (ValueError, ImportError, OSError, MemoryError) as error:
        drop_output()
        # Windows says EINVAL when the reader has closed the pipe. No file's error is an OSError.
        if isinstance(error, BrokenPipeError) or getattr(error, "errno", 0) == errno.EINVAL:
            return 0
        tell(str(error) or "out of memory")
        return 2
    return 0


def _run(options: argparse.Namespace) -> None:
    if sys.stdout is None or (options.file == "-" and sys.stdin is None):
        raise OSError("standard input or output is closed")
    if options.max_weight is not None and options.weight is None:
        raise ValueError("--max-weight needs --weight")
    if options.seed is not None and options.sample is None:
        raise ValueError("--seed is for --sample")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    columns = options.columns and [int(c) if c.isdecimal() else c for c in options.columns]
    source = _files.Source(
        "standard input" if options.file == "-" else options.file,
        Draft(options.directed, options.weight),
        options.format,
        _files.checked_columns(columns, options.header),
        options.header,
        options.encoding,
        options.multigraph or None,
        has_flags=True,
    )
    graph = _files.read(source, sys.stdin.buffer if options.file == "-" else None)
    spell: Callable[[Any], str] = json.dumps if options.json else cell
    # Labels are spelled once, as they will be printed.
    spelled = graph._relabelled(tuple(map(spell, graph.nodes)))
    if options.command == "basis":
        return write(cycle_basis(spelled), options.json)
    listing = _listing(spelled, lambda text: spell(_label(graph, text)), options)
    if options.explain:
        return print(listing.explain())
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    # A count may have more digits than Python prints by default.
    sys.set_int_max_str_digits(0)

    if options.used_nodes or options.used_edges:
        with advice(options, is_watched):
            used = (
                [[node] for node in listing.used_nodes()]
                if options.used_nodes
                else [list(spelled.edges[edge]) for edge in listing.used_edges()]
            )
        return write(used[: options.limit], options.json)
    if options.sample is not None or options.longest:
        with advice(options, is_watched):
            if options.longest:
                picked = list(filter(None, [listing.longest()]))
            else:
                picked = listing.sample(options.sample, seed=options.seed)
        return write(picked[: options.limit], options.json)
    if options.count and options.limit is None:
        with advice(options, is_watched):
            count = listing.count(progress=is_watched)
        print(count)
        return
    if options.lengths and options.limit is None:
        with advice(options, is_watched):
            lengths = listing.length_counts(progress=is_watched)
    else:
        # Results that go to the terminal show the progress themselves, and would tear the line.
        is_quiet = options.count or options.lengths or not sys.stdout.isatty()
        wanted = islice(
            listing.shortest_first() if options.shortest_first else listing, options.limit
        )
        with (
            advice(options, is_watched, None if is_quiet else listing)
            if not options.shortest_first
            else nullcontext(),
            progress(wanted, options, is_watched and is_quiet) as results,
        ):
            if not (options.count or options.lengths):
                write(results, options.json)
                return
            lengths = Counter(len(nodes) - (options.command != "cycles") for nodes in results)
    if options.count:
        print(sum(lengths.values()))
    else:
        write((map(str, pair) for pair in sorted(lengths.items())), options.json)


def _listing(spelled: Graph, node: Callable[[str], str], options: argparse.Namespace) -> Listing:
    names = ("min_length", "max_length", "max_weight", "kind")
    bounds = {name: getattr(options, name) for name in names}
    for name in ("through", "avoid"):
        bounds[name] = [*map(node, getattr(options, name) or ())]
        edges = getattr(options, f"{name}_edges") or ()
        bounds[f"{name}_edges"] = [(node(u), node(v)) for u, v in edges]
    if options.command != "paths":
        return (all_paths if options.command == "all-paths" else cycles)(spelled, **bounds)
    ends = [*map(node, (options.source, *(options.targets or ())))]
    sources = [*map(node, options.sources)] if options.sources else [ends.pop(0)]
    if not ends:
        raise ValueError("the following arguments are required: T (see beadstring paths --help)")
    return paths(spelled, sources=sources, targets=ends, **bounds)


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
