"""Counts under a bound, tallies, samples and the longest path, from shared states."""

from itertools import islice

import workloads
from graphillion import GraphSet
from timing import agree, best, best_apart, heading, in_turn, ratio, row

import beadstring as bs


def graphs():
    germany, uninett = map(workloads.network, ("sndlib/germany50", "topozoo/Uninett2010"))
    return [
        ("8 x 8 grid", workloads.grid(8, 8), (0, 63), 40),
        ("10 x 10 grid", workloads.grid(10, 10), (0, 99), 50),
        ("4 x 200 grid", workloads.grid(4, 200), (0, 799), 400),
        ("germany50", germany, workloads.far_apart(germany), 30),
        ("Uninett2010", uninett, workloads.far_apart(uninett), 25),
    ]


def measure(name, edges, ends, bound, limit):
    def diagram():
        GraphSet.set_universe(edges, traversal="bfs")
        return GraphSet.paths(*ends)

    whole, bounded = bs.paths(edges, *ends), bs.paths(edges, *ends, max_length=bound)
    ratios = []
    for ours, theirs in [
        (lambda: bounded.count(threads=1), lambda: diagram().smaller(bound + 1).len()),
        (lambda: len(whole.sample(1000)), lambda: len(list(islice(diagram().rand_iter(), 1000)))),
        (lambda: len(whole.longest()) - 1, lambda: len(next(diagram().max_iter()))),
    ]:
        (seconds, answer), (other, expected) = best(ours, 0.3), best_apart(theirs, limit)
        agree(name, answer, expected)
        ratios.append(ratio(other, seconds))
    methods = (bounded.count, whole.length_counts, whole.edge_counts, whole.count)
    times = in_turn(*(lambda method=method: method(threads=1) for method in methods), seconds=0.5)
    row(f"{name}, bound {bound}", *ratios, times[0] / times[1], times[2] / times[3])


def run(limit):
    heading(
        "Bounded counts, samples and longest paths",
        *("Paths of", "Bounded count", "1,000 samples", "Longest"),
        *("Bounded `count` over `length_counts`", "`edge_counts` over `count`"),
    )
    for name, graph, ends, bound in graphs():
        measure(name, list(graph.edges), ends, bound, limit)
