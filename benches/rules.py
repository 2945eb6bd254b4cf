"""Rules on the values of edges, beside the Python searches that a user would write for them."""

import heapq
import math
import random
from bisect import bisect_right
from collections import defaultdict
from functools import partial
from itertools import pairwise
from statistics import median

from generators import grid, one_way, scale_free, thinned
from timing import agree, best, drain, heading, in_turn, mean, row

import beadstring as bs

SHRINKING = bs.Step("amount", min_ratio=0.8, max_ratio=1)


def shrinking_rings(transfers, window):
    """Counts the cycles in time whose amounts keep `SHRINKING`. A row is `(u, v, time, amount)`."""
    onward = defaultdict(list)
    for u, v, time, amount in sorted(transfers, key=lambda transfer: transfer[2]):
        onward[u].append((time, v, amount))
    times = {u: [time for time, *_ in sent] for u, sent in onward.items()}

    def extend(root, u, now, last, deadline, on_path):
        if u not in times:
            return 0
        found = 0
        start, end = bisect_right(times[u], now), bisect_right(times[u], deadline)
        for time, v, amount in onward[u][start:end]:
            if 4 * last <= 5 * amount <= 5 * last:
                if v == root:
                    found += 1
                elif v not in on_path:
                    on_path.add(v)
                    found += extend(root, v, time, amount, deadline, on_path)
                    on_path.remove(v)
        return found

    return sum(
        1 if u == v else extend(u, v, time, amount, time + window, {u, v})
        for u, v, time, amount in transfers
    )


def compare_rings(name, rows, windows):
    """`rows` are `(u, v, time)`. Returns the ratios."""
    rng = random.Random(1)
    transfers = [(*message, rng.randint(1, 10_000)) for message in rows]
    graph = bs.Graph(transfers, directed=True, time=True, attributes=["amount"])
    ratios = []
    for window in windows:
        ask = partial(bs.cycles, graph, window=window, where=SHRINKING)
        ours, count = best(lambda ask=ask: sum(1 for _ in ask()))
        theirs, their_count = best(partial(shrinking_rings, transfers, window))
        agree(name, count, their_count)
        ratios.append(theirs / ours)
        row(name, window, count, 1e3 * ours, ratios[-1])
    return ratios


class Roads:
    """A row is `(u, v, time, km)`."""

    def __init__(self, rows):
        self.graph = bs.Graph(rows, directed=True, multigraph=True, weight=True, attributes=["km"])
        self.by_km = bs.Graph(self.graph, weight=self.graph.attributes["km"])
        self.onward, self.back = defaultdict(list), defaultdict(list)
        for u, v, *costs in rows:
            self.onward[u].append((v, *costs))
            self.back[v].append((u, *costs))

    def pairs(self, count):
        """Random ends that a path joins, each with the least distance and the fewest edges."""
        rng, found = random.Random(1), []
        plain = bs.Graph(self.graph.edges, directed=True, multigraph=True)
        while len(found) < count:
            ends = rng.sample(self.graph.nodes, 2)
            if shortest := next(bs.paths(self.by_km, *ends).shortest_first().with_weights(), None):
                fewest = len(next(bs.paths(plain, *ends).shortest_first())) - 1
                found.append((*ends, shortest[1], fewest))
        return found

    def fastest(self, source, target, **options):
        listing = bs.paths(self.graph, source, target, output="edges", **options)
        return next(listing.shortest_first().with_weights(), None)

    def fastest_within(self, source, target, most):
        return self.fastest(source, target, where=bs.Total("km", max=most))[1]

    def unlike_routes(self, source, target, count=3):
        """Each is the fastest that shares at most half of the time of each earlier one."""
        rules, times = [], self.graph.weights
        while (found := self.fastest(source, target, where=rules)) and len(rules) + 1 < count:
            shared = [0] * len(times)
            for edge in found[0]:
                shared[edge] = times[edge]
            rules.append(bs.Total(shared, max=found[1] / 2))

    def _to_target(self, target, place):
        least, heap = {}, [(0, target)]
        while heap:
            distance, v = heapq.heappop(heap)
            if v not in least:
                least[v] = distance
                for u, *costs in self.back[v]:
                    if u not in least:
                        heapq.heappush(heap, (distance + costs[place], u))
        return least

    def by_labels(self, source, target, most):
        """A* with labels and dominance, and a distance bound for each total."""
        to_go, km_to_go = self._to_target(target, 0), self._to_target(target, 1)
        least_km, heap = {}, [(to_go[source], 0, 0, source)]
        while heap:
            _, km, time, u = heapq.heappop(heap)
            if u == target:
                return time
            if km < least_km.get(u, math.inf):
                least_km[u] = km
                for v, more_time, more_km in self.onward[u]:
                    if km + more_km + km_to_go.get(v, math.inf) <= most:
                        key = time + more_time + to_go[v]
                        heapq.heappush(heap, (key, km + more_km, time + more_time, v))
        return None


def compare_routes(rows, count=30):
    heading("The fastest route under rules", "Rule", "Median ms", "Most ms", "Python / ours")
    roads, seconds, ratios = Roads(rows), defaultdict(list), []
    for source, target, km, fewest in roads.pairs(count):
        ours, answer = best(partial(roads.fastest_within, source, target, 1.02 * km), most=3)
        theirs, their_answer = best(partial(roads.by_labels, source, target, 1.02 * km), most=3)
        agree((source, target), round(answer, 6), round(their_answer, 6))
        ratios.append(theirs / ours)
        seconds["within 2% of the least distance"].append(ours)
        for name, job in (
            ("at most three edges above the fewest", partial(roads.fastest, max_length=fewest + 3)),
            ("three that overlap by at most half", roads.unlike_routes),
        ):
            seconds[name].append(best(partial(job, source, target), most=3)[0])
    for place, (name, taken) in enumerate(seconds.items()):
        row(name, 1e3 * median(taken), 1e3 * max(taken), None if place else mean(ratios))


def compare_distinct(name, rows, window):
    listing = bs.cycles(bs.Graph(rows, directed=True, time=True), window=window)
    counting, distinct = in_turn(
        partial(listing.count, threads=1), lambda: drain(listing.distinct())
    )
    row(
        name,
        listing.count(),
        sum(1 for _ in listing.distinct()),
        1e3 * distinct,
        distinct / counting,
    )


def compare_spellings(rows, window, roads):
    heading("An option, and the rule that says the same", "Option", "Rule", "Rule / option")
    timed = bs.Graph(rows, directed=True, time=True)
    untimed = bs.Graph(rows, directed=True, multigraph=True, attributes=["time"])
    streets = bs.Graph([road[:3] for road in roads], weight=True)
    wait, most = window // 4, 10 * median(streets.weights)
    in_order = [bs.Step("time", min=1), bs.Spread("time", max=window)]
    for option, rule, *listings in (
        (
            "max_weight",
            "Total",
            bs.cycles(streets, max_weight=most),
            bs.cycles(streets, where=bs.Total("weight", max=most)),
        ),
        ("window", "Spread", bs.cycles(timed, window=window), bs.cycles(timed, where=in_order[1])),
        (
            "max_wait",
            "Step",
            bs.cycles(timed, window=window, max_wait=wait),
            bs.cycles(timed, window=window, where=bs.Step("time", max=wait)),
        ),
        (
            "time and window",
            "Step and Spread",
            bs.cycles(timed, window=window),
            bs.cycles(untimed, where=in_order),
        ),
    ):
        seconds = in_turn(
            *(lambda listing=listing: drain(listing.tuples()) for listing in listings)
        )
        row(option, rule, seconds[1] / seconds[0])


def messages(people, count):
    """People answer within a burst, so the same pairs come again and again."""
    rng, pairs = random.Random(1), one_way(scale_free(people, 3), 0)
    sent = [pair for pair in rng.choices(pairs, k=count // 3) for _ in range(rng.randint(1, 5))]
    return [(u, v, i + rng.randrange(300)) for i, (u, v) in enumerate(sent)]


def town(side):
    """Blocks of uneven size. Each tenth street is a fast one."""
    rng, rows = random.Random(1), []
    for u, v in thinned(grid(side), 0.15):
        km = rng.uniform(0.1, 0.5)
        is_fast = (u // side if v == u + 1 else u) % 10 == 0
        minutes = km * rng.uniform(1, 1.3) * (0.8 if is_fast else 2)
        rows += [(*ends, minutes, km) for ends in pairwise((u, v, u))]
    return rows


def run():
    rows, roads = messages(300, 100_000), town(110)
    heading("Rings of shrinking amounts", "Ledger", "Window", "Cycles", "ms", "Python / ours")
    compare_rings("messages", rows, (1000, 3000, 6000))
    compare_routes(roads)
    heading("Distinct rings", "Ledger", "Cycles", "Rings", "ms", "Over the count")
    compare_distinct("messages", rows, 3000)
    compare_spellings(rows, 1500, roads)
