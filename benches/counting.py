"""Counting without listing, and the evenness of parts."""

import time

import networkx as nx
import peers
import workloads
from timing import agree, best, best_apart, drain, heading, ratio, row

import beadstring as bs


def graphillion_at_its_best(edges, ends, limit):
    """Its default order of edges, the greedy one, is at times a hundred times as slow as BFS."""
    by_bfs = best_apart(peers.with_graphillion(edges, ends, "bfs"), limit)
    greedy = best_apart(peers.with_graphillion(edges, ends, "greedy"), by_bfs[0] + 2)
    return min(by_bfs, greedy, key=lambda run: run[0])


def against_graphillion(limit):
    heading("Counting", "Workload", "Count", "ms", "Graphillion, least", "Graphillion, most")
    germany = workloads.network("sndlib/germany50")
    for name, graph, ends in [
        ("germany50 paths", germany, workloads.far_apart(germany)),
        ("7 x 7 grid paths", workloads.grid(7, 7), (0, 48)),
        ("10 x 10 grid paths", workloads.grid(10, 10), (0, 99)),
        ("4 x 200 grid paths", workloads.grid(4, 200), (0, 799)),
        ("C60 cycles", workloads.c60(), None),
        (
            "24 nodes of the 5-cube, cycles",
            workloads.numbered(nx.hypercube_graph(5)).subgraph(range(24)),
            None,
        ),
        ("K11 cycles", nx.complete_graph(11), None),
    ]:
        times, ratios = [], []
        for edges in [list(graph.edges), *(workloads.shuffled_edges(graph, s) for s in (1, 2))]:
            work = workloads.Workload(name, graph, ends)
            ours, count = best(lambda w=work, e=edges: peers.listing(w, e).count(threads=1))
            theirs, expected = graphillion_at_its_best(edges, ends, limit)
            agree(name, count, expected)
            times.append(ours)
            ratios.append(ratio(theirs, ours))
        row(
            name,
            count if count < 10**13 else f"{count:.2e}",
            max(times) * 1e3,
            min(ratios),
            max(ratios),
        )


def count_alone(listing):
    return listing.count(threads=1)


def run(limit):
    against_graphillion(limit)
    heading("Cliques and parts", "Measure", "Figure")
    counting, _ = best(lambda: count_alone(bs.cycles(nx.complete_graph(16))))
    iterating, _ = best(lambda: drain(bs.cycles(nx.complete_graph(12))))
    row(
        "counting the cycles of K16 on one thread, over iterating over those of K12",
        counting / iterating,
    )

    for name, whole in [
        ("C60 cycles", bs.cycles(workloads.c60())),
        ("karate cycles", bs.cycles(nx.karate_club_graph())),
        ("6 x 6 grid paths", bs.paths(workloads.grid(6, 6), 0, 35)),
    ]:
        start = time.perf_counter()
        parts = whole.split(64)
        seconds = time.perf_counter() - start
        counts = [part.count() for part in parts]
        row(
            f"`split(64)` of {name} ({seconds:.1f} s): largest part over the mean",
            max(counts) * 64 / sum(counts),
        )
