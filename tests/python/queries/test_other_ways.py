"""No query takes many more steps than the obvious other way to ask it."""

import random
from collections import Counter
from itertools import islice, takewhile

import hunting
import networkx as nx
import pytest
from generators import drawn, one_way, scale_free
from support import grid

import beadstring as bs

ALL = 10**9
LOOP, ORDER = "__iter__", "shortest_first"


def steps(listing, ask="count", size=ALL):
    return listing._steps_of(ask, size)


def lightest(listing, count):
    return [listing.weight(result) for result in islice(listing.shortest_first(), count)]


def ledger(accounts, count, **options):
    sent = drawn(one_way(scale_free(accounts, 3), 0), count)
    return bs.Graph(sent, directed=True, multigraph=True, time=range(count), **options)


def test_a_pattern_that_most_cycles_match_is_searched_once():
    club = bs.Graph(nx.karate_club_graph(), node_type="club", weight=None)
    listing = bs.cycles(club, node_pattern=".* Officer .*")
    assert listing.count() == 730_584
    assert steps(listing, LOOP) < 3 * steps(bs.cycles(club), LOOP)
    assert steps(listing) < 3 * steps(bs.cycles(club))


def test_a_pattern_that_only_bans_a_type_is_counted_without_listing():
    edges = grid(7, 7)
    graph = bs.Graph(edges, edge_type=["b" if i == 40 else "a" for i in range(len(edges))])
    listing, other = bs.cycles(graph, edge_pattern="a*"), bs.cycles(graph, avoid_edges=[40])
    assert listing.count() == other.count()
    assert steps(listing) < 3 * steps(other)


def test_the_first_cycle_of_a_pattern_in_a_dense_graph():
    arcs = random.Random(1).sample([(u, v) for u in range(100) for v in range(100) if u != v], 2000)
    types = drawn("aaaaaabbbc", len(arcs))
    graph = bs.Graph(arcs, directed=True, edge_type=types)
    listing = bs.cycles(graph, edge_pattern="a* b a*", output="edges")
    assert Counter(types[edge] for edge in next(listing)).keys() == {"a", "b"}
    assert listing.steps < 3_000_000


def test_the_lightest_cycles_that_have_some_type():
    edges = grid(40, 40)
    types = drawn("aaaaaabbbc", len(edges))
    graph = bs.Graph(edges, weight=drawn(range(1, 100), len(edges) + 1)[1:], edge_type=types)
    listing = bs.cycles(graph, edge_pattern=".* c .*", output="edges")
    plain = bs.cycles(graph, output="edges")
    kept = (cycle for cycle in plain.shortest_first() if any(types[e] == "c" for e in cycle))
    assert lightest(listing, 10) == [plain.weight(cycle) for cycle in islice(kept, 10)]
    assert steps(listing, ORDER, 10) < 5 * steps(plain, ORDER, 40)


def test_signed_loops_cost_about_as_much_as_all_loops():
    arcs = one_way(scale_free(300, 2), 0.9)
    signs = drawn(["up", "down"], len(arcs))
    graph = bs.Graph(arcs, directed=True, edge_type=signs)
    listing = bs.cycles(graph, max_length=10, edge_pattern="down up* (down up* down up*)*")
    plain = bs.cycles(graph, max_length=10, output="edges")
    assert listing.count() == sum([signs[e] for e in loop].count("down") % 2 for loop in plain)
    assert steps(listing) < 3 * steps(plain, LOOP)


def test_the_ends_of_a_pattern_are_sources_and_targets():
    types = drawn("CDGGGP", 3000)
    graph = bs.Graph(scale_free(3000, 6), nodes=range(3000), node_type=types)
    sources, targets = ([v for v in graph.nodes if types[v] == end] for end in "CD")
    listing = bs.all_paths(graph, node_pattern="C G P G D")
    other = bs.paths(graph, sources=sources, targets=targets, node_pattern="C G P G D")
    assert listing.count() == other.count() > 0
    assert steps(listing) < 3 * steps(other)


def test_a_budget_prunes_a_ledger():
    weights = drawn(range(1, 100), 40_001)[1:]
    graph = ledger(300, 40_000, weight=weights)
    light = [i for i, weight in enumerate(weights) if weight <= 5]
    edges = [graph.edges[i] for i in light]
    rest = bs.Graph(
        edges, directed=True, multigraph=True, time=light, weight=[weights[i] for i in light]
    )
    listing, other = bs.cycles(graph, max_weight=5), bs.cycles(rest, max_weight=5)
    assert listing.count() == other.count() > 10
    assert steps(listing) < 3 * steps(other) + 10 * len(weights)
    assert lightest(bs.cycles(graph), 10) == lightest(other, 10)
    assert steps(bs.cycles(graph), ORDER, 10) < 100 * len(weights)


def test_one_transfer_costs_its_window():
    graph = ledger(100, 100_000)
    whole = bs.cycles(graph, window=150, output="edges")
    counts = whole.edge_counts()
    edge = counts.index(max(counts))
    listing = bs.cycles(graph, window=150, through_edges=[edge])
    assert listing.count() == counts[edge] > 0
    assert steps(listing) < steps(whole) / 100


def test_the_first_negative_cycle():
    rng = random.Random(1)
    arcs = list(nx.gnm_random_graph(100, 1500, seed=1, directed=True).edges)
    weights = {arc: rng.randint(100, 500) for arc in arcs}
    ring = list(nx.utils.pairwise(range(0, 100, 7), cyclic=True))
    weights |= dict.fromkeys(ring, 1) | {ring[0]: -len(ring)}
    graph = bs.Graph(list(weights), directed=True, weight=list(weights.values()))
    listing = bs.cycles(graph, max_weight=-1)
    assert sorted(next(listing)) == list(range(0, 100, 7))
    assert listing.steps < 1_000_000


@pytest.mark.parametrize("seed", range(60))
def test_potentials_or_a_negative_cycle_as_networkx_has_it(seed):
    rng = random.Random(seed)
    network = nx.gnm_random_graph(30, 90, seed=seed, directed=True)
    level = [rng.randrange(1000) for _ in network]
    for u, v, data in network.edges(data=True):
        data["weight"] = rng.randint(-4, 20) + level[u] - level[v]
    listing = bs.cycles(bs.Graph(network, weight="weight"), max_weight=-1)
    has_cycle = nx.negative_edge_cycle(network)
    assert (next(listing, None) is not None) == has_cycle
    assert ("the graph has a negative cycle" in listing.explain()) == has_cycle


def test_a_steep_slope_costs_what_level_ground_does():
    side = 150
    arcs = one_way(grid(side, side), 0)
    level = drawn(range(1, 100), len(arcs))
    sloped = [w + 150 * (v // side - u // side) for (u, v), w in zip(arcs, level, strict=True)]
    listing, other = (
        bs.paths(bs.Graph(arcs, directed=True, weight=weights), 0, side * side - 1)
        for weights in (sloped, level)
    )
    assert lightest(listing, 10) == [w + 150 * (side - 1) for w in lightest(other, 10)]
    assert steps(listing, ORDER, 10) < 3 * steps(other, ORDER, 10)
    report = listing.explain()
    assert "some are negative, but no cycle is" in report
    assert "shortest_first is NP-hard" not in report


def by_branching(graph, source, stop, target):
    """The least weight by a stop, and the steps to find it.

    Where the two lightest legs meet, one of them must avoid that node.
    """
    spent = []

    def leg(start, end, avoided):
        listing = bs.paths(graph, start, end, avoid=avoided)
        spent.append(steps(listing, ORDER, 1))
        path = next(listing.shortest_first(), None)
        return (float("inf"), []) if path is None else (listing.weight(path), path)

    def branch(before, after):
        (one, first), (other, second) = leg(source, stop, before), leg(stop, target, after)
        return one + other, before, after, sorted({*first} & {*second} - {stop})

    branches = [branch([target], [source])]
    while True:
        branches.sort(reverse=True)
        weight, before, after, shared = branches.pop()
        if not shared:
            return weight, sum(spent)
        branches += [branch([*before, shared[0]], after), branch(before, [*after, shared[0]])]


@pytest.mark.parametrize("seed", range(8))
def test_the_lightest_path_by_a_stop_in_one_way_streets(seed):
    arcs = one_way(grid(40, 40), 0.2)
    graph = bs.Graph(arcs, directed=True, weight=drawn(range(1, 100), len(arcs)))
    source, stop, target = random.Random(seed).sample(range(1600), 3)
    listing = bs.paths(graph, source, target, through=stop)
    weight, spent = by_branching(graph, source, stop, target)
    assert lightest(listing, 1) == [weight]
    assert steps(listing, ORDER, 1) < 3 * spent + 20 * len(arcs)


def test_used_edges_cost_no_more_than_their_tally():
    graph = bs.Graph(one_way(scale_free(1500, 12), 0.8), directed=True)
    listing = bs.cycles(graph, max_length=5)
    assert listing.used_edges() == [edge for edge, n in enumerate(listing.edge_counts()) if n]
    assert steps(listing, "used_edges") < steps(listing, "edge_counts")


def test_each_arc_of_a_chain_in_time_is_its_own_witness():
    chain = bs.Graph(list(nx.path_graph(2001).edges), directed=True, time=range(2000))
    assert bs.all_paths(chain).used_edges() == list(range(2000))
    assert steps(bs.all_paths(chain), "used_edges") < 1_000_000


def test_the_second_path_by_a_hundred_stops():
    listing = bs.paths(grid(2, 1000), 0, 999, through=range(10, 999, 10))
    first, second = islice(listing, 2)
    assert first != second
    assert listing.steps < 50_000_000


def test_the_shortest_cycles_of_each_node():
    graph = bs.Graph([*scale_free(2000, 1), *scale_free(300, 2)[2:]])
    ours = others = 0
    for v in range(0, 2000, 20):
        listing = bs.cycles(graph, through=v)
        first = next(listing.shortest_first(), [])
        bounded = bs.cycles(graph, through=v, max_length=max(len(first), 3))
        ties = takewhile(
            lambda cycle, first=first: len(cycle) == len(first), listing.shortest_first()
        )
        assert sorted(ties) == sorted(bounded)
        ours += steps(listing, ORDER, bounded.count() + 1)
        others += steps(bs.cycles(graph, through=v, max_length=max(len(first), 3) + 1), LOOP)
    assert ours < 3 * others


def test_a_search_that_is_slow_for_each_result_gives_way_to_short_ones():
    graph = bs.Graph(scale_free(5000, 2))
    listing = bs.cycles(graph, through=4000, kind="chordless")
    assert len({tuple(cycle) for cycle in islice(listing, 1000)}) == 1000
    assert listing.steps < 10_000_000


def test_a_least_weight_is_counted_as_all_results_less_the_light_ones():
    edges = grid(8, 8)
    graph = bs.Graph(edges, weight=drawn(range(1, 100), len(edges)))
    listing = bs.paths(graph, 0, 63, min_weight=600)
    light = bs.paths(graph, 0, 63, max_weight=599)
    # OEIS A007764.
    assert listing.count() == 789_360_053_252 - sum(1 for _ in light)
    assert steps(listing) < 3 * (steps(bs.paths(graph, 0, 63)) + steps(light))


def test_the_longest_result_needs_no_lenient_condition():
    edges = grid(8, 8)
    weights, types = drawn(range(1, 100), len(edges)), drawn("aab", len(edges))
    graph = bs.Graph(edges, weight=weights, edge_type=types)
    plain = bs.paths(graph, 0, 63)
    most = plain.weight(plain.longest())
    listing = bs.paths(graph, 0, 63, min_weight=500, edge_pattern=".* b b .*")
    assert listing.weight(listing.longest()) == most
    assert steps(listing, "longest") < 3 * steps(plain, "longest")
    assert bs.paths(graph, 0, 63, min_weight=most + 1).longest() is None


def test_the_heaviest_cycle_in_time_takes_parallel_edges_together(tune):
    graph = ledger(12, 1500, weight=drawn(range(1, 100), 1501)[1:])
    listing = bs.cycles(graph, window=120, output="edges")
    assert listing.weight(listing.longest()) == max(map(listing.weight, listing))
    ours = steps(listing, "longest")
    tune(without=["Bundles"])
    assert ours < steps(bs.cycles(graph, window=120), "longest")


def test_an_order_in_time_tests_for_stops_that_many_results_pass():
    graph, stops = hunting.graph("ledger", is_weighted=False), [418, 280]
    every = bs.paths(graph, 238, 769, max_wait=1000)
    listing = bs.paths(graph, 238, 769, max_wait=1000, through=stops)
    passing = [path for path in every if set(stops) <= set(path)]
    assert lightest(listing, 10) == sorted(len(path) - 1 for path in passing)[:10]
    assert steps(listing, ORDER, 10) < 12 * steps(every, ORDER)


def test_an_order_sorts_a_few_thousand_short_cycles_at_once():
    edges = scale_free(1000, 3)
    graph = bs.Graph(edges, weight=drawn(range(1, 10_000), len(edges)))
    listing = bs.cycles(graph, max_length=4)
    assert lightest(listing, 1000) == sorted(map(listing.weight, listing))[:1000]
    # Each band before the trial takes a pass over the graph.
    assert steps(listing, ORDER, 1000) < 40 * steps(listing, LOOP)
