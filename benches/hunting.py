"""Random queries on generated graphs: how many are slow, and how many of those need not be.

A query is *avoidable* if it is slow, and an obvious other way to ask it is many times as fast.
Run as a script with a first and a last seed, this prints each query that is slow.
"""

import math
import random
import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice, pairwise
from statistics import median

from generators import backbone, grid, one_way, scale_free
from timing import Longer, agree, apart, best, heading, row

import beadstring as bs

LIMIT, SLOW, FACTOR = 2.0, 0.25, 8
SEEDS = range(1000)
PATTERNS = ["(x | y)*", ".* z .*", "x* y x*", "x+ y* z*", "(x .)* .?"]

# The options that stand for a rule on the amounts of the edges. Each has the rule's bounds.
RULES = {"Total": bs.Total, "Step": bs.Step, "Spread": bs.Spread}


def shifted_arcs(n):
    """Acyclic, since each arc leads to a later node nearby."""
    rng = random.Random(1)
    return [(u, min(n, u + rng.randint(1, 40))) for u in range(n) for _ in range(3)]


def transfers(accounts, count):
    return random.Random(1).choices(one_way(scale_free(accounts, 3), 0.5), k=count)


@dataclass(frozen=True)
class Network:
    make_edges: partial
    directed: bool = False
    # A bound on length under which a result is local.
    reach: int = 5
    least_weight: int = 1
    has_times: bool = False


NETWORKS = {
    "grid": Network(partial(grid, 25), reach=12),
    "cables": Network(partial(backbone, 3000, 900), reach=12),
    "hubs": Network(partial(scale_free, 2000, 3)),
    "streets": Network(partial(one_way, grid(18), 0.4), directed=True, reach=12),
    "follows": Network(partial(one_way, scale_free(2000, 4), 0.7), directed=True),
    "trust": Network(partial(one_way, scale_free(500, 3), 0.5), directed=True, least_weight=-5),
    "tasks": Network(partial(shifted_arcs, 1500), directed=True, reach=12),
    "ledger": Network(partial(transfers, 1000, 30_000), directed=True, has_times=True),
}


@cache
def values(name):
    """The edges of a network, and a weight and a type for each."""
    network, rng = NETWORKS[name], random.Random(name)
    edges = network.make_edges()
    weights = [rng.randint(network.least_weight, 60) for _ in edges]
    return edges, weights, rng.choices("xyz", [7, 2, 1], k=len(edges))


@cache
def amounts(name):
    return random.Random(f"amounts of {name}").choices(range(1, 1000), k=len(values(name)[0]))


@cache
def graph(name, is_weighted):
    network = NETWORKS[name]
    edges, weights, types = values(name)
    return bs.Graph(
        edges,
        multigraph=True,
        directed=network.directed,
        weight=weights if is_weighted else None,
        time=range(len(edges)) if network.has_times else None,
        edge_type=types,
        attributes={"amount": amounts(name)},
    )


@dataclass(frozen=True)
class Query:
    network: str
    is_weighted: bool
    options: dict
    question: str

    def listing(self, **changes):
        """An option that is changed to `None` is left out."""
        options = {k: v for k, v in (self.options | changes).items() if v is not None}
        rules = [RULES[name]("amount", **options.pop(name)) for name in RULES if name in options]
        options["where"] = rules
        function = bs.paths if "source" in options else bs.cycles
        return function(graph(self.network, self.is_weighted), output="edges", **options)

    def worth(self, result):
        weights = values(self.network)[1]
        return sum(weights[edge] for edge in result) if self.is_weighted else len(result)

    def answer(self, **changes):
        listing = self.listing(**changes)
        if self.question == "count":
            return listing.count(threads=1)
        if self.question == "used_edges":
            return len(listing.used_edges())
        if self.question == "longest":
            result = listing.longest()
            return None if result is None else self.worth(result)
        return self.answer_from(listing.shortest_first() if self.is_ordered else listing)

    @property
    def is_ordered(self):
        return self.question == "the 10 lightest"

    def answer_from(self, results):
        """By a Python loop over results, which are in order if the question needs that."""
        if self.question == "count":
            return sum(1 for _ in results)
        if self.question == "used_edges":
            return len({edge for result in results for edge in result})
        if self.question == "longest":
            return max(map(self.worth, results), default=None)
        some = list(islice(results, QUESTIONS[self.question]))
        return [self.worth(result) for result in some] if self.is_ordered else len(some)


# With the number of results that each takes, unless it needs all.
QUESTIONS = {
    "the first": 1,
    "the first 1,000": 1000,
    "the 10 lightest": 10,
    "count": None,
    "used_edges": None,
    "longest": None,
}


def stroll(name, rng):
    """The edges and the nodes of a random path, from which a query takes its places and bounds."""
    network, edges = NETWORKS[name], values(name)[0]
    onward = exits(name)
    while True:
        walked = [rng.randrange(len(edges))]
        nodes = list(edges[walked[0]])
        while len(walked) < network.reach:
            steps = [(edge, v) for edge, v in onward[nodes[-1]] if v not in nodes]
            if network.has_times:
                steps = [step for step in steps if step[0] > walked[-1]][:4]
            if not steps:
                break
            edge, v = rng.choice(steps)
            walked.append(edge)
            nodes.append(v)
        if len(walked) > 2:
            return walked, nodes


@cache
def exits(name):
    onward = defaultdict(list)
    for edge, (u, v) in enumerate(values(name)[0]):
        onward[u].append((edge, v))
        if not NETWORKS[name].directed:
            onward[v].append((edge, u))
    return onward


def rule_choices(name, edges, nodes, rng):
    """Rules that a stroll keeps, some of them only just, and the strict ones of a ledger."""
    along = [amounts(name)[edge] for edge in edges]
    changes = [b - a for a, b in pairwise(along)]
    steps = [{"min": min(changes)}, {"min": min(changes), "max": max(changes)}]
    steps += [{"min": 0}, {"min_ratio": 0.8, "max_ratio": 1}]
    totals = [
        {"max": sum(along)},
        {"min": sum(along)},
        {"min": sum(along) - 99, "max": sum(along) + 99},
    ]
    suspects = rng.sample(graph(name, False).nodes, rng.choice([1, 4, 30]))
    return {
        "Total": rng.choice(totals),
        "Step": rng.choice(steps),
        "Spread": {"max": rng.choice([max(along) - min(along), 300])},
        "through_any": [rng.choice(nodes[1:-1]), *suspects],
    }


def draw(seed):
    rng = random.Random(seed)
    name, question = rng.choice(list(NETWORKS)), rng.choice(list(QUESTIONS))
    network = NETWORKS[name]
    edges, nodes = stroll(name, rng)
    weight = max(1, sum(values(name)[1][edge] for edge in edges))
    choices = {
        "max_length": len(edges) + rng.randint(0, 3),
        "min_length": len(edges),
        "max_weight": weight if network.least_weight > 0 else 0,
        "min_weight": weight * rng.randint(1, 3),
        "through": rng.sample(nodes[1:-1], rng.randint(1, 2)),
        "through_edges": [rng.choice(edges)],
        "avoid": [rng.choice(nodes[1:-1])],
        "edge_pattern": rng.choice(PATTERNS),
    }
    if network.has_times:
        choices |= {"window": rng.choice([300, 3000]), "max_wait": rng.choice([100, 1000])}
    else:
        choices["kind"] = "chordless"
    choices |= rule_choices(name, edges, nodes, rng)
    options = dict(rng.sample(sorted(choices.items()), rng.randint(1, 3)))
    if "max_weight" in options:
        options.pop("min_weight", None)
    if question in ("count", "longest"):
        options["max_length"] = choices["max_length"]
    if name == "tasks" or rng.random() < 0.6:
        options |= {"source": nodes[0], "target": nodes[-1]}
    is_weighted = bool({"max_weight", "min_weight"} & {*options}) or rng.random() < 0.4
    return Query(name, is_weighted, options, question)


def keeps_total(bounds, along):
    return bounds.get("min", -math.inf) <= sum(along) <= bounds.get("max", math.inf)


def keeps_step(bounds, along):
    least, most = bounds.get("min", -math.inf), bounds.get("max", math.inf)
    low, high = bounds.get("min_ratio", 0) - 1e-9, bounds.get("max_ratio", math.inf)
    return all(least <= b - a <= most and low * a <= b <= high * a for a, b in pairwise(along))


def readings(query, result):
    """The amounts of a result in each order in which it can be read."""
    network = NETWORKS[query.network]
    along = [amounts(query.network)[edge] for edge in result]
    if "source" in query.options or network.has_times:
        return [along]
    ways = [along] if network.directed else [along, along[::-1]]
    return (way[start:] + way[:start] for way in ways for start in range(len(way)))


def filters(query):
    """For some options: the test of a result that can stand in for each."""
    edges, weights, types = values(query.network)
    amount = amounts(query.network)
    tests = {
        "min_length": lambda least, result: len(result) >= least,
        "max_weight": lambda most, result: sum(weights[edge] for edge in result) <= most,
        "min_weight": lambda least, result: sum(weights[edge] for edge in result) >= least,
        "through": lambda stops, result: {v for edge in result for v in edges[edge]} >= {*stops},
        "through_edges": lambda stops, result: {*result} >= {*stops},
        "through_any": lambda stops, result: any(v in stops for e in result for v in edges[e]),
        "Total": lambda bounds, result: keeps_total(bounds, [amount[edge] for edge in result]),
        "Spread": lambda bounds, result: (
            max(along := [amount[edge] for edge in result]) - min(along) <= bounds["max"]
        ),
    }
    # A pattern and a step must hold in the same reading.
    if "source" in query.options or "edge_pattern" not in query.options:
        tests["Step"] = lambda bounds, result: any(
            keeps_step(bounds, along) for along in readings(query, result)
        )
    if query.options.get("edge_pattern") == ".* z .*":
        tests["edge_pattern"] = lambda _, result: any(types[edge] == "z" for edge in result)
    return {
        name: partial(tests[name], query.options[name]) for name in tests.keys() & query.options
    }


def by_filter(query, name, test):
    listing = query.listing(**{name: None})
    results = listing.shortest_first() if query.is_ordered else listing
    return query.answer_from(filter(test, results))


def by_rising_bound(query):
    wanted = QUESTIONS[query.question]
    most = query.options.get("max_length", len(graph(query.network, False).nodes))
    for bound in range(query.options.get("min_length", 1), most + 1):
        answer = query.answer(max_length=bound)
        if (len(answer) if query.is_ordered else answer) == wanted:
            break
    return answer


def other_ways(query):
    if QUESTIONS[query.question] is None:
        yield "a loop", lambda: query.answer_from(query.listing())
    elif not query.is_ordered:
        yield "shortest_first", lambda: query.answer_from(query.listing().shortest_first())
    if QUESTIONS[query.question] and not (query.is_ordered and query.is_weighted):
        yield "a rising max_length", partial(by_rising_bound, query)
    if query.question == "used_edges":
        yield "edge_counts", lambda: sum(map(bool, query.listing().edge_counts(threads=1)))
    for name, test in sorted(filters(query).items()):
        yield f"a filter for {name}", partial(by_filter, query, name, test)


def timed(job, limit):
    return apart(partial(best, job, most=1), limit) or (Longer(limit), None)


def hunt(query):
    """Its seconds, and the name of a way that is much faster, if there is one."""
    for is_weighted in (False, query.is_weighted):
        graph(query.network, is_weighted)
    seconds, answer = timed(query.answer, LIMIT)
    for name, job in other_ways(query) if seconds > SLOW else ():
        theirs, their_answer = timed(job, seconds / FACTOR)
        if not isinstance(theirs, Longer):
            if not isinstance(seconds, Longer):
                agree(query, answer, their_answer)
            return seconds, name
    return seconds, None


def run():
    found = defaultdict(list)
    for query in map(draw, SEEDS):
        found[query.question].append(hunt(query))
    rows = {name: found[name] for name in QUESTIONS}
    rows["all"] = [outcome for name in QUESTIONS for outcome in found[name]]
    heading("Random queries", "Question", "Queries", "Median ms", "Over 2 s", "Avoidable")
    for name, outcomes in rows.items():
        times = [seconds for seconds, _ in outcomes]
        stopped = sum(isinstance(seconds, Longer) for seconds in times)
        avoidable = sum(way is not None for _, way in outcomes)
        row(name, len(times), 1000 * median(times), stopped, avoidable)


if __name__ == "__main__":
    first, last = map(int, sys.argv[1:])
    for seed in range(first, last + 1):
        query = draw(seed)
        seconds, way = hunt(query)
        if way or isinstance(seconds, Longer):
            print(f"{seed}: {seconds:.2f} s, {f'avoidable by {way}' if way else 'open'}: {query}")
