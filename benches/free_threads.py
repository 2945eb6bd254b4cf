"""Two Python threads that each loop over a part. Run it on a free-threaded Python."""

import multiprocessing
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations

from timing import drain, heading, in_turn, row

import beadstring as bs


def on_threads(listing, count):
    parts = listing.split(2)
    with ThreadPoolExecutor(count) as threads:
        list(threads.map(drain, parts))


def in_processes(listing):
    """What the machine's second core can give at best."""
    context = multiprocessing.get_context("fork")
    processes = [context.Process(target=drain, args=[part]) for part in listing.split(2)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()


if __name__ == "__main__":
    print("The GIL is", "on" if getattr(sys, "_is_gil_enabled", lambda: True)() else "off")
    heading(
        "Two threads, two parts",
        "Labels",
        "Query",
        "ns each on one",
        "Two threads",
        "Two processes",
    )
    for name, label in (("small integers", int), ("strings", "node {}".format)):
        clique = bs.Graph(combinations(map(label, range(12)), 2))
        lines = [(v, v + 1) for v in range(49) if v % 7 < 6] + [(v, v + 7) for v in range(42)]
        labels = [label(v) for v in range(49)]
        grid = bs.Graph([(labels[u], labels[v]) for u, v in lines])
        for query, listing in (
            ("K12 paths", bs.paths(clique, label(0), label(1))),
            ("7 x 7 grid cycles <= 28", bs.cycles(grid, max_length=28)),
        ):
            jobs = [partial(on_threads, listing, count) for count in (1, 2)]
            one, two, apart = in_turn(*jobs, partial(in_processes, listing), seconds=12)
            row(name, query, one * 1e9 / listing.count(), one / two, one / apart)
