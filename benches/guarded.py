"""The workloads that must not get slower: for each method, each condition, and each kind in ICGCA.

`against.py` times them beside another commit, and `tests/python/test_steps.py` holds their steps.
They use only the public interface, so that any commit can run those that it has the options for.
"""

import random
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice, permutations

# So that no sum waits for this import while it is timed.
import scipy.sparse  # noqa: F401
from generators import (
    backbone,
    clique,
    cubic,
    diamond,
    drawn,
    grid,
    joined_cliques,
    knight,
    one_way,
    scale_free,
    thinned,
)

import beadstring as bs

ALL = 10**9
TALLIES = ("count", "length_counts", "node_counts", "edge_counts")
# Its graph has the attribute "factor".
SUM = "sum_of_products"


@dataclass
class Workload:
    name: str
    graph: Callable[[], bs.Graph]
    # From the graph to a listing, or to a list of them.
    query: Callable
    # A method of `Listing`, and how many results to take from it.
    ask: str = "count"
    size: int = ALL
    threads: int = 1
    # For a sum: how it is grouped.
    by: str | None = None

    def listings(self, graph):
        found = self.query(graph)
        return found if isinstance(found, list) else [found]

    def run(self, graph):
        """Does the work, and returns what every commit must agree on."""
        return [self._answer(listing) for listing in self.listings(graph)]

    def _answer(self, listing):
        method = getattr(listing, self.ask)
        if self.ask in TALLIES:
            return method(threads=self.threads)
        if self.ask == SUM:
            sums = method("factor", by=self.by, threads=self.threads)
            return f"{sums.sum() if self.by else sums:.6g}"
        if self.ask == "batches":
            return sum(len(batch.offsets) - 1 for batch in method(threads=self.threads))
        if self.ask == "sample":
            return len(method(self.size, seed=1))
        if self.ask == "longest":
            return listing.weight(method())
        return sum(1 for _ in islice(method(), self.size))


def graph(make, *arguments, **options):
    return lambda: bs.Graph(make(*arguments), **options)


def having(make, *arguments, directed=None, **choices):
    """A graph in which each edge has a value drawn from each of `choices`."""

    def build():
        edges = make(*arguments)
        values = {name: drawn(among, len(edges)) for name, among in choices.items()}
        return bs.Graph(edges, directed=directed, **values)

    return build


def cycles(**options):
    return partial(bs.cycles, **options)


def paths(source, target, **options):
    return partial(bs.paths, source=source, target=target, **options)


def all_paths(**options):
    return partial(bs.all_paths, **options)


def streets(side, fraction=0.3):
    return one_way(grid(side), fraction)


def market(n):
    """The logs of all rates among some currencies, with fees and a few wrong prices."""
    rng = random.Random(1)
    price = [rng.uniform(-5, 5) for _ in range(n)]
    arcs = list(permutations(range(n), 2))
    fees = [rng.uniform(5e-4, 15e-4) - 4e-3 * (rng.random() < 1 / n) for _ in arcs]
    logs = [price[u] - price[v] + fee for (u, v), fee in zip(arcs, fees, strict=True)]
    return bs.Graph(arcs, directed=True, weight=logs)


def slope(side):
    """Negative arcs, and no negative cycle."""
    arcs = streets(side, 0)
    lengths = drawn(range(1, 99), len(arcs))
    weights = [w + 60 * (v % 7 - u % 7) for (u, v), w in zip(arcs, lengths, strict=True)]
    return bs.Graph(arcs, directed=True, weight=weights)


def messages(people, count):
    sent = drawn(one_way(scale_free(people, 3), 0), count)
    return bs.Graph(sent, directed=True, time=range(count))


def typed(n, links):
    edges = scale_free(n, links)
    return bs.Graph(edges, nodes=range(n), node_type=["C", "D", *drawn("CDGGGP", n - 2)])


def knowledge_graph():
    """Compounds, pathways and diseases, each joined to genes, about as many as Hetionet has. The
    factor of an edge is that of a degree-weighted path count."""
    rng = random.Random(1)
    types = [*"G" * 9000, *"C" * 1400, *"P" * 1800, *"D" * 130]
    edges, factors = [], []
    for kind, count, genes in (("C", 12_000, 1700), ("P", 85_000, 9000), ("D", 13_000, 5000)):
        among = (
            [v for v, its_kind in enumerate(types) if its_kind == kind],
            rng.sample(range(9000), genes),
        )
        ends = [
            rng.choices(side, [rng.lognormvariate(0, 1) for _ in side], k=count) for side in among
        ]
        of_kind = sorted({*zip(*ends, strict=True)})
        degrees = Counter(v for edge in of_kind for v in edge)
        edges += of_kind
        factors += [(degrees[u] * degrees[v]) ** -0.4 for u, v in of_kind]
    nodes = range(len(types))
    return bs.Graph(edges, nodes=nodes, node_type=types, attributes={"factor": factors})


def metapaths(graph):
    kinds = graph.node_types
    compounds, diseases = ([v for v in graph.nodes if kinds[v] == kind] for kind in "CD")
    return bs.paths(graph, sources=compounds, targets=diseases, node_pattern="C G P G D")


def with_factors(build):
    def graph_with_factors():
        graph = build()
        return bs.Graph(graph, attributes={"factor": drawn([0.5, 0.9, 1.1], len(graph.edges))})

    return graph_with_factors


def ruled(query, *rules):
    """A rule is the name of its class, and its bounds. It is about a random amount of each edge."""

    def with_rules(graph, where):
        amounts = random.Random("amounts").choices(range(1, 1000), k=len(graph.edges))
        return query(graph, where=[getattr(bs, kind)(amounts, **bounds) for kind, bounds in where])

    return partial(with_rules, where=rules)


def short_paths_from_each(graph):
    return [bs.paths(graph, v, targets=graph.nodes, max_length=3) for v in graph.nodes]


def paths_to_each(graph):
    return [bs.paths(graph, u, v) for u, v in permutations(graph.nodes, 2)]


LOOP, ORDER = "__iter__", "shortest_first"
SMALL, REAL = range(1, 10), [1 + i / 997 for i in range(9000)]

METHODS = [
    Workload("Optimal", graph(diamond, 300), cycles(), LOOP),
    Workload("Pruned", graph(streets, 6, directed=True), cycles(), LOOP, 300_000),
    Workload("LongFirst", graph(knight, 6), cycles(min_length=36), LOOP),
    Workload("Acyclic", graph(grid, 150, directed=True), all_paths()),
    Workload("Rotations", graph(cubic, 1000), cycles(min_length=1000), LOOP, 1),
    Workload("NegativeCycle", partial(market, 200), cycles(max_weight=-1e-9), LOOP, 1),
    Workload("TinyGraph", graph(backbone, 40, 5), paths_to_each, LOOP),
    Workload("ShortCycles", graph(scale_free, 20_000, 5), cycles(max_length=4), LOOP),
    Workload("Join", graph(grid, 100), cycles(max_length=8), LOOP),
    Workload("BellmanFord", partial(market, 100), cycles(max_length=4, max_weight=0), LOOP),
    Workload("Bundles", partial(messages, 40, 8000), cycles(window=300)),
    Workload("Rings", having(grid, 70, weight=SMALL), cycles(kind="relevant"), LOOP),
    Workload("Diagram", graph(grid, 6, 9), cycles(min_length=54), LOOP),
    Workload("Deviations", having(grid, 60, weight=REAL), paths(0, 3599), ORDER, 20_000),
    Workload("Bands", graph(grid, 30), paths(0, 217), ORDER, 50_000),
    Workload("Filter", having(grid, 7, weight=REAL), paths(0, 48, min_weight=99), "longest"),
    Workload(
        "Difference", having(grid, 6, edge_type="aaaab"), paths(0, 35, edge_pattern=".* b .*")
    ),
    Workload("Witnesses", graph(scale_free, 5000, 3), cycles(max_length=5), "used_edges"),
    Workload(
        "Probes", graph(lambda: thinned(grid(25), 0.1)), cycles(kind="isometric"), "used_edges"
    ),
    Workload("SparseProducts", graph(scale_free, 2000, 8), cycles(max_length=5), "node_counts"),
    Workload("DenseProducts", graph(lambda: thinned(clique(100), 0.7)), cycles(max_length=6)),
    Workload("BulkCounts", graph(scale_free, 3000, 30), cycles(max_length=4)),
    Workload("States", graph(grid, 8), cycles(), "edge_counts"),
    Workload("Frontier", graph(grid, 10), paths(0, 99)),
    Workload("Memoized", graph(lambda: thinned(clique(15), 0.4)), cycles()),
    Workload("Cliques", graph(joined_cliques, 4, 14, 3), paths(0, 55)),
]

CONDITIONS = [
    Workload("max_length, listed", graph(scale_free, 3000, 3), cycles(max_length=6), LOOP),
    Workload("max_length, to all targets", graph(grid, 50), short_paths_from_each, LOOP),
    Workload(
        "max_length, between two nodes", graph(grid, 20), paths(147, 252, max_length=16), LOOP
    ),
    Workload("a metapath", partial(typed, 20_000, 10), paths(0, 1, node_pattern="C G{4} D"), LOOP),
    Workload("max_length, counted by listing", graph(scale_free, 3000, 2), cycles(max_length=9)),
    Workload("max_length, counted in a large grid", graph(grid, 60), cycles(max_length=14)),
    Workload("min_length, the first few", graph(knight, 8), cycles(min_length=64), LOOP, 10_000),
    Workload("min_length, counted", graph(grid, 8), cycles(min_length=50), "length_counts"),
    Workload("directed, counted", graph(streets, 7, directed=True), cycles()),
    Workload(
        "directed, with max_length",
        graph(lambda: one_way(scale_free(3000, 4), 0.5), directed=True),
        paths(10, 20, max_length=7),
        LOOP,
    ),
    Workload("max_weight, listed", having(grid, 30, weight=REAL), cycles(max_weight=60), LOOP),
    Workload("max_weight, counted", having(grid, 7, weight=SMALL), paths(0, 48, max_weight=150)),
    Workload(
        "min_weight", having(grid, 6, weight=REAL), paths(0, 35, min_weight=185), LOOP, 20_000
    ),
    Workload("negative cycles", partial(market, 30), cycles(max_length=6), ORDER, 1000),
    Workload("negative arcs", partial(slope, 50), paths(0, 2499), ORDER, 5000),
    Workload("through", graph(grid, 7), paths(0, 48, through=[6, 24, 42]), LOOP, 100_000),
    Workload("through, counted", graph(grid, 8), cycles(through=[9, 54])),
    Workload(
        "through, in order",
        having(grid, 20, weight=SMALL),
        paths(0, 399, through=[133]),
        ORDER,
        500,
    ),
    Workload(
        "through_edges", graph(grid, 7), cycles(through_edges=[(8, 9), (39, 40)]), LOOP, 100_000
    ),
    Workload("avoid", graph(grid, 40), cycles(avoid=range(0, 1600, 31), max_length=12), LOOP),
    Workload("avoid_edges", graph(grid, 9), paths(0, 80, avoid_edges=range(3, 144, 17))),
    Workload(
        "sources and targets",
        graph(grid, 30),
        partial(bs.paths, sources=range(0, 900, 23), targets=range(5, 900, 19), max_length=9),
        LOOP,
    ),
    Workload("chordless", graph(grid, 7), cycles(kind="chordless"), LOOP),
    Workload(
        "isometric",
        graph(lambda: thinned(grid(70), 0.15)),
        cycles(kind="isometric", max_length=12),
        LOOP,
    ),
    Workload("window", partial(messages, 150, 50_000), cycles(window=600), LOOP),
    Workload("max_wait", partial(messages, 150, 50_000), cycles(max_wait=60, max_length=8)),
    Workload(
        "strict=False",
        having(lambda: 8 * streets(12), directed=True, time=range(30)),
        all_paths(strict=False, max_length=6),
    ),
    Workload(
        "node_pattern",
        partial(typed, 2000, 4),
        cycles(node_pattern="C (G | P)* D", max_length=6),
        LOOP,
    ),
    Workload(
        "edge_pattern",
        having(grid, 6, edge_type="aab"),
        paths(0, 35, edge_pattern=".* b b b .*", max_length=26),
    ),
    Workload(
        "Step, in a ledger",
        partial(messages, 150, 50_000),
        ruled(cycles(window=4000), ("Step", {"min_ratio": 0.8, "max_ratio": 1})),
        LOOP,
    ),
    Workload(
        "Step and Spread",
        graph(grid, 40),
        ruled(cycles(max_length=14), ("Step", {"max": 400}), ("Spread", {"max": 700})),
        LOOP,
    ),
    Workload(
        "Total, in order",
        having(grid, 60, weight=REAL),
        ruled(paths(0, 3599), ("Total", {"max": 42_000})),
        ORDER,
        10,
    ),
    Workload(
        "max_length, in order",
        having(scale_free, 1000, 3, weight=REAL),
        cycles(max_length=4),
        ORDER,
        1000,
    ),
    Workload(
        "through_any",
        graph(scale_free, 3000, 3),
        cycles(through_any=range(100, 3000, 100), max_length=7),
        LOOP,
    ),
]

ANSWERS = [
    Workload("count between hubs", graph(scale_free, 6000, 30), paths(5, 6, max_length=5)),
    Workload("sum of metapaths by ends", knowledge_graph, metapaths, SUM, by="ends"),
    Workload("distinct", partial(messages, 40, 8000), cycles(window=300), "distinct"),
    Workload("all_paths, listed", graph(grid, 30), all_paths(max_length=6), LOOP),
    Workload(
        "node_counts by listing", graph(scale_free, 3000, 2), cycles(max_length=8), "node_counts"
    ),
    Workload(
        "used_edges",
        graph(lambda: one_way(scale_free(3000, 3), 0.9), directed=True),
        paths(10, 20, max_length=7),
        "used_edges",
    ),
    Workload(
        "metapaths, counted", partial(typed, 20_000, 10), paths(0, 1, node_pattern="C G{4} D")
    ),
    Workload("sum by states", with_factors(graph(grid, 8)), cycles(), SUM, by="node"),
    Workload("sum in bulk", with_factors(graph(scale_free, 3000, 3)), cycles(max_length=7), SUM),
    Workload(
        "sum by listing",
        with_factors(graph(scale_free, 3000, 3)),
        cycles(max_length=6),
        SUM,
        by="edge",
    ),
    Workload("sum in time", with_factors(partial(messages, 40, 8000)), cycles(window=300), SUM),
    Workload(
        "sum by ends, acyclic",
        with_factors(graph(grid, 30, directed=True)),
        all_paths(),
        SUM,
        by="ends",
    ),
    Workload("sample", graph(grid, 8), paths(0, 63), "sample", 1000),
    Workload("longest", having(grid, 9, weight=REAL), paths(0, 80), "longest"),
    Workload("two threads: states", graph(grid, 9), paths(0, 80, max_length=44), threads=2),
    Workload("two threads: listing", graph(scale_free, 3000, 3), cycles(max_length=8), threads=2),
    Workload("two threads: batches", graph(clique, 11), cycles(), "batches", threads=2),
]

# The competition has grids, cliques in rows and in trees, nearly complete graphs, and networks.
ICGCA = [
    Workload(
        "grid, short bound", graph(lambda: thinned(grid(15), 0.01)), paths(33, 172, max_length=25)
    ),
    Workload(
        "grid, tight bound", graph(lambda: thinned(grid(18), 0.01)), paths(0, 323, max_length=42)
    ),
    Workload("grid, too deep for a first estimate", graph(grid, 30), paths(0, 899, max_length=62)),
    Workload(
        "grid, loose bound", graph(lambda: thinned(grid(9), 0.01)), paths(10, 61, max_length=32)
    ),
    Workload(
        "row of cliques, short bound", graph(joined_cliques, 5, 18, 2), paths(0, 89, max_length=12)
    ),
    Workload(
        "row of cliques, long bound", graph(joined_cliques, 5, 15, 3), paths(0, 74, max_length=20)
    ),
    Workload("row of cliques, no bound", graph(joined_cliques, 5, 10, 3), paths(0, 49)),
    Workload(
        "tree of cliques, short bound",
        graph(lambda: joined_cliques(7, 13, 2, as_tree=True)),
        paths(40, 90, max_length=11),
    ),
    Workload(
        "tree of cliques, long bound",
        graph(lambda: joined_cliques(9, 16, 2, as_tree=True)),
        paths(143, 100, max_length=14),
    ),
    Workload("nearly complete", graph(lambda: thinned(clique(19), 0.02)), paths(0, 18)),
    Workload("network of cables", graph(backbone, 100, 60), paths(0, 99, max_length=26)),
    Workload("network of routers", graph(scale_free, 600, 3), paths(500, 599, max_length=10)),
    Workload("all pairs: grid", graph(grid, 7), all_paths(max_length=20)),
    Workload("all pairs: cliques", graph(joined_cliques, 3, 10, 2), all_paths(max_length=12)),
    Workload(
        "all pairs: nearly complete",
        graph(lambda: thinned(clique(16), 0.02)),
        all_paths(max_length=10),
    ),
    Workload("all pairs: network", graph(backbone, 100, 55), all_paths(max_length=14)),
]

WORKLOADS = {workload.name: workload for workload in METHODS + CONDITIONS + ANSWERS + ICGCA}
