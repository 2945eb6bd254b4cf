"""Results that are kept in a list, where the collector and the allocator take most of the time."""

import peers
from timing import Longer, agree, apart, best, heading, mean, ratio, row

import beadstring as bs


def run(workloads, limit):
    heading(
        "Keeping all results, against the faster peer",
        "Workload",
        "`list(listing)`",
        "`list(listing.tuples())`",
    )
    rows = [measure(work, limit) for work in workloads if not work.first]
    row("geometric mean", *map(mean, zip(*rows, strict=True)))


def measure(work, limit):
    graph = bs.Graph(work.graph)
    lists, count = apart(lambda: best(lambda: len([*peers.listing(work, graph)])), 600)
    tuples, _ = apart(lambda: best(lambda: len([*peers.listing(work, graph).tuples()])), 600)
    times = [Longer(limit)]
    for job in filter(None, (peers.with_igraph(work), peers.with_rustworkx(work))):
        seconds, found = apart(lambda job=job: best(job), min(times) + 2) or (times[0], None)
        agree(work.name, count, found)
        times.append(seconds)
    ratios = ratio(min(times), lists), ratio(min(times), tuples)
    row(work.name, *ratios)
    return ratios
