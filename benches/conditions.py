"""Times, weights of both signs, and patterns, on data that is generated here."""

import random
from collections import defaultdict
from datetime import timedelta
from functools import partial
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import workloads
from graphillion import GraphSet
from timing import afresh, agree, best, drain, heading, in_turn, row

import beadstring as bs

TYPES = ["Compound", "Gene", "Pathway", "Disease", "Anatomy"]


def ledger(count, accounts=10**6, seed=1):
    """A transfer every 3 seconds or so. Some accounts are far busier than others."""
    rng = np.random.default_rng(seed)
    payer, payee = (accounts * rng.random((2, count)) ** 2).astype(np.int64)
    booked = np.datetime64("2024-01-01") + rng.integers(0, 3 * count, count).astype("m8[s]")
    return pd.DataFrame({"payer": payer, "payee": payee, "booked": booked})


class Ledger:
    """Its jobs run one after another in a fresh process."""

    def __init__(self, count):
        self.frame = ledger(count)

    def build(self):
        self.graph = bs.Graph(self.frame, directed=True, time="booked")

    def count(self):
        bs.cycles(self.graph, window=timedelta(days=3)).count(threads=1)

    def iterate(self):
        drain(bs.cycles(self.graph, window=timedelta(days=3)))


def times():
    heading(
        "The cycles of a ledger within 3 days",
        "Transfers",
        "Graph, s",
        "Count, s",
        "Iterate again, s",
        "Peak bytes per edge",
    )
    for count in (10**6, 3 * 10**6, 10**7):
        jobs = Ledger(count)
        measured = afresh(jobs.build, jobs.count, jobs.iterate)
        row(count, *(seconds for seconds, _ in measured), measured[-1][1] * 1e6 / count)

    heading(
        "Messages among 150 people",
        "Window, in messages",
        "Cycles",
        "Count, ms",
        "Iterate, ns each",
    )
    rng = random.Random(1)
    pairs = list(nx.barabasi_albert_graph(150, 3, seed=1).to_directed().edges)
    graph = bs.Graph(rng.choices(pairs, k=100_000), directed=True, time=range(100_000))
    for window in (300, 600, 1000):
        listing = partial(bs.cycles, graph, window=window)
        seconds, count = best(lambda ask=listing: ask().count(threads=1))
        row(window, count, seconds * 1e3, best(lambda ask=listing: drain(ask()))[0] * 1e9 / count)


def market(n, seed=1):
    """The logs of all rates among `n` currencies, with fees of 0.1% and five wrong prices."""
    rng = random.Random(seed)
    price = [rng.uniform(-5, 5) for _ in range(n)]
    arcs = {
        (u, v): price[u] - price[v] + rng.uniform(5e-4, 15e-4) for u, v in permutations(range(n), 2)
    }
    for arc in rng.sample(sorted(arcs), 5):
        arcs[arc] -= rng.uniform(2e-3, 5e-3)
    return bs.Graph(list(arcs), directed=True, weight=list(arcs.values()))


def signs():
    heading(
        "Arbitrage", "Currencies", "Most trades", "Negative cycles", "Count, ms", "The best, ms"
    )
    for n, most in ((40, 5), (120, 4), (300, 4)):
        graph = market(n)
        seconds, count = best(bs.cycles(graph, max_length=most, max_weight=-1e-9).count)
        listing = bs.cycles(graph, max_length=most)
        row(
            n,
            most,
            count,
            seconds * 1e3,
            best(lambda listing=listing: next(listing.shortest_first()))[0] * 1e3,
        )

    heading("The weights of results", "Measure", "Figure")
    germany = workloads.network("sndlib/germany50")
    built, karate = bs.Graph(germany, weight="dist"), bs.Graph(nx.karate_club_graph(), weight=True)
    for name, ask in (
        ("karate cycles", partial(bs.cycles, karate)),
        ("germany50 cycles <= 18", partial(bs.cycles, built, max_length=18)),
    ):

        def weighed(ask=ask):
            for _result, _weight in ask().with_weights():
                pass

        ours, plain = in_turn(weighed, lambda ask=ask: drain(ask()))
        row(f"`with_weights()` over plain iteration: {name}", ours / plain)
    star = nx.star_graph(20_000)
    nx.set_edge_attributes(star, 1.5, "dist")
    for name, graph, ends in (
        ("germany50", germany, workloads.far_apart(germany)),
        ("a hub of 20,000", star, (1, 2)),
    ):
        listing = bs.paths(graph, *ends, weight="dist")
        paths = listing.sample(1000, seed=1)
        ours, theirs = in_turn(
            lambda listing=listing, paths=paths: [listing.weight(path) for path in paths],
            lambda graph=graph, paths=paths: [
                nx.path_weight(graph, path, "dist") for path in paths
            ],
            seconds=0.3,
        )
        row(f"`nx.path_weight` over `weight(result)`: {name}", theirs / ours)

    rng = random.Random(1)
    weights = {edge: rng.randint(1, 9) for edge in workloads.grid(8, 8).edges}

    def by_graphillion():
        GraphSet.set_universe(list(weights))
        return GraphSet.paths(0, 63).cost_le(weights, 235).len()

    ours, count = best(
        lambda: bs.paths(list(weights), 0, 63, weight=[*weights.values()], max_weight=235).count(
            threads=1
        )
    )
    theirs, other = best(by_graphillion)
    agree("cost_le", count, other)
    row("counting 8 x 8 grid paths under their median weight: Graphillion over ours", theirs / ours)


def knowledge_graph():
    graph, rng = nx.barabasi_albert_graph(30_000, 10, seed=1), random.Random(1)
    return graph, rng.choices(TYPES, [1, 4, 2, 1, 1], k=len(graph))


def by_layers(neighbors, source, target, pattern):
    """The rival: a search that keeps to the layers from which the pattern leads to the target."""
    layers = [{target}]
    for wanted in pattern[-2:0:-1]:
        layers.append({u for v in layers[-1] for u in neighbors[v][wanted]})

    def search(path):
        if len(path) == len(pattern):
            yield path
            return
        layer = layers[len(pattern) - 1 - len(path)]
        for v in neighbors[path[-1]][pattern[len(path)]]:
            if v in layer and v not in path:
                yield from search([*path, v])

    return search([source])


def patterns():
    graph, types = knowledge_graph()
    neighbors = [defaultdict(list) for _ in graph]
    for u, v in graph.to_directed().edges:
        neighbors[u][types[v]].append(v)
    built = bs.Graph(graph, node_type=types)
    heading("Metapaths in a graph of 300,000 edges", "Pattern", "Ends", "Paths", "ms", "Python")
    for middle in (
        "Gene Pathway Gene",
        "Gene Gene Pathway Gene",
        "Gene Pathway Gene Disease Gene",
        "Gene Gene Gene Gene Gene",
    ):
        pattern = ["Compound", *middle.split(), "Disease"]
        for name, first in (("hubs", 0), ("others", 3000)):
            ends = types.index("Compound", first), types.index("Disease", first)
            ask, rival = (
                partial(bs.paths, built, *ends, node_pattern=pattern),
                partial(by_layers, neighbors, *ends, pattern),
            )
            agree(middle, ask().count(), sum(1 for _ in rival()))
            ours, theirs = in_turn(
                lambda ask=ask: drain(ask()), lambda rival=rival: drain(rival()), seconds=0.5
            )
            row(
                " ".join(kind[0] for kind in pattern),
                name,
                ask().count(),
                ours * 1e3,
                theirs / ours,
            )
