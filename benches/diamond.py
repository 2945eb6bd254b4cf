"""The plot of the paper's diamond family: `python benches/diamond.py docs/diamond.png`."""

import sys

import matplotlib.pyplot as plt
import numpy as np
import peers
import workloads
from timing import Longer, best_apart, drain

import beadstring as bs

SIZES = [round(25 * 2 ** (step / 2)) for step in range(15)]
LIMIT = 10


def with_beadstring(work):
    graph = bs.Graph(work.graph)
    return lambda: drain(bs.cycles(graph))


if __name__ == "__main__":
    figure, axes = plt.subplots(figsize=(6.4, 4.2), layout="constrained")
    for peer in (peers.with_networkx, peers.with_rustworkx, peers.with_igraph, with_beadstring):
        times = []
        for k in SIZES:
            seconds, _ = best_apart(peer(workloads.Workload("", workloads.diamond(k))), LIMIT)
            if isinstance(seconds, Longer):
                break
            times.append(seconds)
        sizes = SIZES[: len(times)]
        slope = np.polyfit(np.log(sizes[-5:]), np.log(times[-5:]), 1)[0]
        name = peer.__name__.removeprefix("with_")
        axes.loglog(sizes, times, "o-", markersize=3, label=f"{name}: slope {slope:.1f}")
    axes.set(xlabel="k", ylabel="seconds for all 2k² - k cycles", title="The diamond family")
    axes.grid(alpha=0.3)
    axes.legend(title="fitted to the last five points")
    figure.savefig(sys.argv[1], dpi=100)
