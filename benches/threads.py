"""What a second thread gains, and counting beside iterating."""

import time

import networkx as nx
import peers
import workloads
from timing import drain, heading, in_turn, mean, row

import beadstring as bs


def with_cpu(job):
    """The job, and a list that gets the processor time of each of its runs."""
    times = []

    def timed():
        start = time.process_time()
        job()
        times.append(time.process_time() - start)

    return timed, times


def count(listing, threads):
    listing.count(threads=threads)


def batches(listing, threads):
    drain(listing.batches(threads=threads))


def run():
    heading("Two threads", "Work", "ms on one", "Gain of two", "Their processor time over one's")
    free, karate = nx.barabasi_albert_graph(3000, 3, seed=1), nx.karate_club_graph()
    grid, dense = workloads.grid(9, 9), nx.gnp_random_graph(17, 0.6, seed=1)
    for name, ask, listing in [
        ("`count`: 12 x 12 grid paths", count, bs.paths(workloads.grid(12, 12), 0, 143)),
        ("`count`: 9 x 9 grid paths <= 44", count, bs.paths(grid, 0, 80, max_length=44)),
        ("`count`: cycles of a dense graph of 17 nodes", count, bs.cycles(dense)),
        ("`count`, by listing: scale-free cycles <= 8", count, bs.cycles(free, max_length=8)),
        ("`batches`: K12 cycles", batches, bs.cycles(nx.complete_graph(12))),
        ("`batches`: scale-free cycles <= 8", batches, bs.cycles(free, max_length=8)),
        ("`batches`: karate paths", batches, bs.paths(karate, 16, 26)),
        ("`batches`: karate cycles", batches, bs.cycles(karate)),
        ("`batches`: 5 x 6 grid cycles", batches, bs.cycles(workloads.grid(5, 6))),
    ]:
        jobs, cpu = zip(
            *(with_cpu(lambda n=n, ask=ask, it=listing: ask(it, n)) for n in (1, 2)), strict=True
        )
        one, two = in_turn(*jobs)
        row(name, one * 1e3, one / two, min(cpu[1]) / min(cpu[0]))

    heading("Counting beside iterating", "Workloads", "Geometric mean", "Worst")
    for name in ("unbounded", "bounded", "directed", "directed_bounded"):
        ratios = []
        for work in getattr(workloads, name)():
            if not work.first:
                graph = bs.Graph(work.graph)
                counting, iterating = in_turn(
                    lambda w=work, g=graph: count(peers.listing(w, g), 1),
                    lambda w=work, g=graph: drain(peers.listing(w, g)),
                    seconds=0.2,
                )
                ratios.append(counting / iterating)
        row(name.replace("_", ", "), mean(ratios), max(ratios))
