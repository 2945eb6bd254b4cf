"""The command `beadstring`."""

import argparse
import difflib
import errno
import heapq
import json
import secrets
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from io import TextIOWrapper
from itertools import islice
from typing import Any

from beadstring import _files
from beadstring._base.attributes import Position
from beadstring._base.draft import Draft
from beadstring._base.times import NUMBERS
from beadstring._command.arguments import parse
from beadstring._command.output import cell, drop_output, tell, weighed, write
from beadstring._command.waiting import advice, progress
from beadstring._core import Listing
from beadstring._graph import Graph
from beadstring._queries import all_paths, cycle_basis, cycles, paths
from beadstring._queries.rules import Spread, Step, Total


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
    _check_together(options)
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    columns = options.columns and [int(c) if c.isdecimal() else c for c in options.columns]
    node_type = options.node_type
    if options.node_types is not None:
        node_type = _files.read_node_types(options.node_types, node_type, options.encoding)
    weight, time, edge_type = map(_column, (options.weight, options.time, options.edge_type))
    taken = (options.weight, options.time)
    attributes = {name: _column(name) for _, name, *_ in options.rules if name not in taken}
    source = _files.Source(
        "standard input" if options.file == "-" else options.file,
        Draft(
            options.directed,
            weight,
            time,
            node_type,
            edge_type,
            attributes=attributes,
            skip_missing=options.skip_missing,
        ),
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
    ask = partial(_listing, spelled, lambda text: spell(_label(graph, text)), options)
    listing = ask("nodes")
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
            seed = secrets.randbits(64) if options.seed is None else options.seed
            picked = _picked(listing, options, seed)
            if options.with_weights:
                # Only edges tell parallel ones apart.
                by_edges = ask("edges")
                weights = map(by_edges.weight, _picked(by_edges, options, seed))
                picked = [*weighed(zip(picked, weights, strict=True), options.json)]
        return write(picked[: options.limit], options.json)
    is_whole = options.limit is None and not options.distinct
    if options.count and is_whole:
        with advice(options, is_watched):
            count = listing.count(progress=is_watched)
        print(count)
        return
    if options.lengths and is_whole:
        with advice(options, is_watched):
            lengths = listing.length_counts(progress=is_watched)
    else:
        # Results that go to the terminal show the progress themselves, and would tear the line.
        is_quiet = options.count or options.lengths or not sys.stdout.isatty()
        ordered = listing.shortest_first() if options.shortest_first else listing
        found: Iterator[list[str]] = listing.distinct() if options.distinct else ordered
        if options.with_weights:
            found = weighed(ordered.with_weights(), options.json)
        wanted = islice(found, options.limit)
        with (
            advice(options, is_watched, None if is_quiet else listing)
            if found is listing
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


def _column(name: str | None) -> str | None:
    """Digits are a position, unless a column has them as its name."""
    if name is None or not name.isdecimal() or len(name) > 9:
        return name
    position = Position(name)
    position.may_be_name = True
    return position


def _check_together(options: argparse.Namespace) -> None:
    given = {
        name for name, value in vars(options).items() if value is not None and value is not False
    }
    given |= {"no_strict"} if getattr(options, "strict", None) is False else set()
    given |= {"node_type"} if "node_types" in given else set()
    needs = {"seed": "sample", "min_weight": "weight", "max_weight": "weight"}
    needs |= dict.fromkeys(("window", "max_wait", "no_strict"), "time")
    needs |= {"node_pattern": "node_type", "edge_pattern": "edge_type"}
    for name, other in needs.items():
        if name in given and other not in given:
            verb = "is for" if name == "seed" else "needs"
            more = " or --node-types" * (other == "node_type")
            raise ValueError(f"--{name} {verb} --{other}{more}".replace("_", "-"))
    if "with_weights" in given and given & {
        "count",
        "lengths",
        "explain",
        "used_nodes",
        "used_edges",
    }:
        raise ValueError("--with-weights works only when results are printed")
    for name in ("with_weights", "shortest_first", "sample") if "distinct" in given else ():
        if name in given:
            raise ValueError(f"--distinct cannot go with --{name}".replace("_", "-"))


def _picked(listing: Listing, options: argparse.Namespace, seed: int) -> list[list[Any]]:
    if not options.longest:
        return listing.sample(options.sample, seed=seed)
    return [result for result in [listing.longest()] if result is not None]


def _listing(
    spelled: Graph, node: Callable[[str], str], options: argparse.Namespace, output: str
) -> Listing:
    names = ["min_length", "max_length", "min_weight", "max_weight", "kind", "strict", "window"]
    names += ["max_wait", "node_pattern", "edge_pattern"]
    bounds = {name: getattr(options, name) for name in names}
    bounds["output"] = output
    for name in ("window", "max_wait"):
        flag = f"--{name}".replace("_", "-")
        _check_unit(flag, bounds[name], "times", spelled._labelling.time_kind)
    bounds["where"] = [_rule(spelled, options, *rule) for rule in options.rules]
    bounds["through_any"] = options.through_any and [*map(node, options.through_any)]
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


def _check_unit(flag: str, span: object, what: str, kind: str) -> None:
    has_dates = kind not in NUMBERS
    if span is not None and (type(span) in (int, float)) == has_dates:
        if has_dates:
            raise ValueError(f"the {what} are dates, so {flag} needs a unit, as in 7d")
        raise ValueError(f"the {what} are plain numbers, so {flag} must be one too")


def _rule(
    graph: Graph, options: argparse.Namespace, kind: str, name: str, least: Any, most: Any
) -> Total | Step | Spread:
    # A column that was given by its position has lost that name.
    names = {options.time: graph._labelling.names[0], options.weight: graph._weight_name}
    known = names.get(name) or name
    unit = graph._column(graph._number_of(known)).numbers.kind
    if kind in ("step", "spread"):
        for span in (least, most):
            _check_unit(f"--{kind}", span, f"values of {name!r}", unit)
    elif unit not in NUMBERS:
        raise ValueError(f"the values of {name!r} are dates, and --{kind} is for numbers")
    if kind == "spread":
        return Spread(known, max=most)
    if kind == "ratio":
        return Step(known, min_ratio=least, max_ratio=most)
    return (Total if kind == "total" else Step)(known, min=least, max=most)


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
