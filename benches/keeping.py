"""Results that are kept in a list, where the collector and the allocator take most of the time."""

import peers
from timing import Longer, agree, apart, best, heading, mean, ratio, row

import beadstring as bs


def run(workloads, limit):
    heading("Keeping all results", "Workload", "Faster peer over `list(listing)`")
    ratios = []
    for work in workloads:
        if work.first:
            continue
        graph = bs.Graph(work.graph)
        ours, count = apart(lambda w=work, g=graph: best(lambda: len([*peers.listing(w, g)])), 600)
        times = [Longer(limit)]
        for job in filter(None, (peers.with_igraph(work), peers.with_rustworkx(work))):
            seconds, found = apart(lambda job=job: best(job), min(times) + 2) or (times[0], count)
            agree(work.name, count, found)
            times.append(seconds)
        ratios.append(ratio(min(times), ours))
        row(work.name, ratios[-1])
    row("geometric mean", mean(ratios))
