"""Large graphs: the first result, memory, locality, and how soon Ctrl-C is heeded."""

import os
import signal
import time
from functools import partial

import igraph
import networkx as nx
import numpy as np
import workloads
from timing import afresh, drain, heading, in_turn, row, take

import beadstring as bs


def peak_megabytes(listing, *counts):
    """The peak after each count of further results."""
    return [peak for _, peak in afresh(*(partial(take, listing, count) for count in counts))]


def ctrl_c_delays(call):
    """For signals at several moments: the wait for the exception, and for the last thread's end."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for moment in (0.01, 0.05, 0.1, 0.3, 1.0, 2.0):
        threads, sent = len(os.listdir("/proc/self/task")), time.perf_counter() + moment
        signal.setitimer(signal.ITIMER_REAL, moment)
        try:
            call()
            raise SystemExit("a call that should not end has ended")
        except KeyboardInterrupt:
            raised = time.perf_counter()
        while len(os.listdir("/proc/self/task")) > threads:
            time.sleep(0.001)
        yield raised - sent, time.perf_counter() - sent


def run():
    heading("Large graphs", "Measure", "Figure")
    edges = workloads.grid_edges(1000)
    large, theirs = bs.Graph(edges), igraph.Graph(edges=edges)
    corners = 0, 10**6 - 1
    first, blocks = in_turn(lambda: next(bs.cycles(large)), theirs.biconnected_components)
    row("first cycle of a 1000 x 1000 grid, over igraph's `biconnected_components`", first / blocks)

    grids = large, bs.Graph(workloads.grid_edges(316))
    times = in_turn(*(lambda g=g: drain(bs.cycles(g, max_length=6)) for g in grids))
    each = [
        seconds / bs.cycles(g, max_length=6).count()
        for seconds, g in zip(times, grids, strict=True)
    ]
    row("time per cycle of length <= 6, 1000 x 1000 grid over 316 x 316", each[0] / each[1])

    karate = bs.Graph(nx.karate_club_graph())
    bounded, free = in_turn(
        lambda: drain(bs.cycles(karate, max_length=28)), lambda: drain(bs.cycles(karate))
    )
    row("karate cycles with a bound that cannot bind, over none", bounded / free)

    early, late = peak_megabytes(bs.cycles(workloads.c60()), 10**4, 10**7 - 10**4)
    row("MB more after 10^7 cycles of C60 than after 10^4", late - early)
    ring = bs.Graph(np.column_stack([np.arange(10**6), np.roll(np.arange(10**6), 1)]))
    for name, graph, listing in [
        ("cycles of the 1000 x 1000 grid", large, bs.cycles(large)),
        ("corner paths of that grid", large, bs.paths(large, *corners)),
        ("corner paths of length <= 2100", large, bs.paths(large, *corners, max_length=2100)),
        ("the cycle of a ring of 10^6", ring, bs.cycles(ring)),
    ]:
        (peak,) = peak_megabytes(listing, 1000)
        row(
            f"peak bytes per node and edge: {name}",
            peak * 1e6 / (len(graph.nodes) + len(graph.edges)),
        )

    dense = bs.Graph(nx.gnp_random_graph(80, 0.5, seed=1))
    on_dense = [
        lambda: bs.cycles(dense).count(),
        lambda: bs.cycles(dense, max_length=20).edge_counts(),
    ]
    on_grid = [
        lambda: bs.paths(large, *corners).count(),
        lambda: drain(bs.paths(large, *corners)),
        lambda: drain(bs.cycles(large, min_length=10**6)),
        lambda: drain(bs.cycles(large, max_length=5000)),
    ]
    for name, calls in (("a dense random graph", on_dense), ("the 1000 x 1000 grid", on_grid)):
        raised, ended = zip(
            *(delays for call in calls for delays in ctrl_c_delays(call)), strict=True
        )
        row(f"Ctrl-C on {name}: most ms until the exception", max(raised) * 1e3)
        row(f"Ctrl-C on {name}: most ms until all threads have ended", max(ended) * 1e3)
