"""What a person at a terminal sees while the command works."""

import argparse
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from beadstring._command.output import tell
from beadstring._core import Listing

# After this many seconds without an answer, a person at a terminal is told what would help.
_PATIENCE = 10.0


@contextmanager
def advice(
    options: argparse.Namespace, is_watched: bool, shown: Listing | None = None
) -> Iterator[None]:
    """Says once what would help, if the work goes on for long, and no results are `shown`."""
    is_over = threading.Event()
    remedies = ["a lower --max-length" if options.max_length is not None else "--max-length"]
    remedies += ["a lower --min-length"] if options.min_length else []
    if options.sample is None and not (options.longest or options.used_nodes or options.used_edges):
        remedies += [] if options.count or options.lengths else ["--count"]
        remedies += ["--limit"] if options.limit is None else []

    def advise() -> None:
        # The steps of a listing move only when it gives a result.
        steps = shown and shown.steps
        while not is_over.wait(_PATIENCE):
            if steps == (steps := shown and shown.steps):
                print(file=sys.stderr)
                return tell(f"this may take very long; try {' or '.join(remedies)}")

    if is_watched:
        threading.Thread(target=advise, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


@contextmanager
def progress(
    results: Iterable[Any], options: argparse.Namespace, show: bool
) -> Iterator[Iterable[Any]]:
    if show:
        from tqdm import tqdm

        with tqdm(results, total=options.limit, unit=f" {options.command}", unit_scale=True) as bar:
            yield bar
    else:
        yield results
