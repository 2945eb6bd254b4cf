"""Times, patterns, signed weights and rules, with every other option, against brute force."""

import math
import pickle
import random
from collections import Counter

import pytest
import readings
import ruled
from larger import SEEDS, meets
from support import ask

import beadstring as bs

TUNINGS = [
    {},
    {"forcing": ["Pruned"]},
    {"forcing": ["LongFirst"]},
    {"forcing": ["Bundles"]},
    {"forcing": ["Bands"]},
    {"forcing": ["Deviations"]},
    {"forcing": ["Acyclic"]},
    {"forcing": ["Diagram", "Frontier"]},
    {"forcing": ["Diagram", "Memoized"]},
    {"forcing": ["Rotations"]},
    {"forcing": ["NegativeCycle"]},
    {"forcing": ["Filter"]},
    {"forcing": ["Witnesses"]},
    {"forcing": ["Probes"]},
    {"forcing": ["States"], "table_bytes": 2000},
]


LENIENT = [
    ("min_weight", 8),
    ("min_weight", 17),
    ("node_pattern", ".* b .*"),
    ("edge_pattern", ".* b .*"),
    ("edge_pattern", ".* b b .*"),
]


def tally(results, count):
    counts = Counter(item for result in results for item in result)
    return [counts[item] for item in range(count)]


def outline(graph, options, nodes):
    """What all forms of one list of nodes have in common."""
    is_cycles = not readings.is_paths(options)
    forms = [nodes, nodes[::-1]][: 1 + (not graph.directed and (is_cycles or "all" in options))]
    turns = range(len(nodes) if is_cycles else 1)
    return min(tuple(form[i:] + form[:i]) for form in forms for i in turns)


def check(graph, options, expected):
    by_nodes, by_edges = ask(graph, options), ask(graph, options | {"output": "edges"})
    results = list(zip(by_nodes.tuples(), by_edges.tuples(), strict=True))
    results = [(list(nodes), list(edges)) for nodes, edges in results]
    keys = [readings.identity(options, *result) for result in results]
    assert Counter(keys) == Counter(expected.keys())
    assert all(result in expected[key] for key, result in zip(keys, results, strict=True))
    nodes, edges = [result[0] for result in results], [result[1] for result in results]
    weights = [readings.weight(graph, result) for result in edges]

    assert by_nodes.count() == len(results)
    assert by_nodes.length_counts() == Counter(map(len, edges))
    for found, counts, used, size in (
        (nodes, by_nodes.node_counts, by_nodes.used_nodes, len(graph.nodes)),
        (edges, by_nodes.edge_counts, by_nodes.used_edges, len(graph.edges)),
    ):
        assert counts() == tally(found, size)
        assert used() == sorted({item for result in found for item in result})
        assert counts(by_length=True) == {
            length: tally([r for r, e in zip(found, edges, strict=True) if len(e) == length], size)
            for length in {*map(len, edges)}
        }

    in_order = list(by_edges.shortest_first())
    assert sorted(in_order) == sorted(edges)
    assert [readings.weight(graph, result) for result in in_order] == sorted(weights)
    assert sorted(by_nodes.shortest_first()) == sorted(nodes)
    longest = by_edges.longest()
    assert (longest is None) == (not results)
    if results:
        assert longest in edges
        assert by_nodes.longest() in nodes
        assert readings.weight(graph, longest) == max(weights)
        drawn = zip(by_nodes.sample(4, seed=1), by_edges.sample(4, seed=1), strict=True)
        assert all(result in results for result in drawn)

    is_real = graph.weights and isinstance(graph.weights[0], float)
    exact = (
        [math.fsum(graph.weights[edge] for edge in own) for own in edges] if is_real else weights
    )
    assert list(by_nodes.with_weights()) == list(zip(nodes, exact, strict=True))
    assert list(by_edges.with_weights()) == list(zip(edges, exact, strict=True))
    assert list(map(by_edges.weight, edges)) == exact

    distinct = list(by_edges.distinct())
    outlines = sorted({outline(graph, options, result) for result in nodes})
    assert sorted(outline(graph, options, result) for result in distinct) == outlines
    allowed = {tuple(own) for forms in expected.values() for own, _ in forms}
    assert allowed >= {*map(tuple, distinct)}

    parts = pickle.loads(
        pickle.dumps([small for part in by_edges.split(3) for small in part.split(2)])
    )
    assert [part.count() for part in parts] == [len(list(part.tuples())) for part in parts]
    assert sorted(result for part in parts for result in part.shortest_first()) == sorted(edges)
    assert sorted(result for part in parts for result in part) == sorted(edges)
    in_parts = {outline(graph, options, result) for part in parts for result in part.distinct()}
    assert sorted(in_parts) == outlines


@pytest.mark.parametrize("seed", SEEDS)
def test_every_method_agrees_with_brute_force(seed, tune):
    for i in range(len(TUNINGS)):
        graph, options = readings.question(len(TUNINGS) * seed + i)
        expected = readings.answers(graph, options, meets(graph, options))
        for tuning in ({}, TUNINGS[i], TUNINGS[(i + seed) % 4]):
            print(graph.edges, graph.directed, graph.times, graph.weights, options, tuning)
            print(graph.node_types, graph.edge_types)
            tune(**tuning, need_not_apply=True)
            check(graph, options, expected)


@pytest.mark.parametrize("tuning", TUNINGS[1:], ids=str)
def test_each_forced_method_gets_some_of_these_questions(tuning, tune):
    tune(**tuning)
    for seed in range(150):
        graph, options = readings.question(seed)
        check(graph, options, readings.answers(graph, options, meets(graph, options)))


def lenient_question(seed):
    """A question with a least weight, or with a pattern that asks for some type somewhere."""
    graph, options = readings.question(seed)
    rng = random.Random(seed)
    kept = {name: value for name, value in options.items() if "_weight" not in name}
    options = {name: value for name, value in kept.items() if "_pattern" not in name}
    built = {
        "weight": [rng.randint(0, 9) for _ in graph.edges],
        "node_type": ["b", *rng.choices("aab", k=len(graph.nodes) - 1)],
        "edge_type": ["b", *rng.choices("aab", k=len(graph.edges) - 1)],
    }
    if "strict" in options:
        built["time"] = graph.times
    for name, value in rng.sample(LENIENT, rng.choice([1, 1, 2])):
        options[name] = value
    return bs.Graph(
        graph.edges, nodes=graph.nodes, multigraph=True, directed=graph.directed, **built
    ), options


@pytest.mark.parametrize("method", ["Difference", "Filter"])
def test_answers_under_lenient_conditions(method, tune):
    tune(forcing=[method, "States"] if method == "Filter" else [method])
    for seed in SEEDS:
        graph, options = lenient_question(seed)
        check(graph, options, readings.answers(graph, options, meets(graph, options)))


FOR_RULES = [*TUNINGS, {"forcing": ["Difference"]}]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_method_agrees_with_brute_force_under_rules(seed, tune):
    for i, forced in enumerate(FOR_RULES):
        if (i + seed) % 2:
            continue
        graph, options, holds = ruled.question(17 * seed + i)
        expected = readings.answers(graph, options, holds)
        for tuning in ({}, forced, TUNINGS[(i // 2 + seed) % 6]):
            print(17 * seed + i, graph.edges, graph.directed, graph.times, graph.weights)
            print(dict(graph.attributes), options, tuning)
            tune(**tuning, need_not_apply=True)
            check(graph, options, expected)
