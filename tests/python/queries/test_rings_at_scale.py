"""Rings and bases take near-linear steps in thin graphs, around hubs, and with weights of zero."""

import random

import networkx as nx
import pytest
from support import grid

import beadstring as bs
from beadstring._core import listing
from beadstring._queries.recipe import Recipe


def subdivided(graph):
    return [edge for u, v in graph.edges for edge in ((u, (u, v)), ((u, v), v))]


def shuffled(edges):
    return random.Random(0).sample(list(edges), len(edges))


# Each has the number of its rings, of whatever kind, for a size.
FAMILIES = {
    "ladder": (lambda n: grid(2, n), lambda n: n - 1),
    "shuffled strip": (lambda n: shuffled(grid(3, n)), lambda n: 2 * (n - 1)),
    "triangles on a hub": (lambda n: nx.windmill_graph(n, 3), lambda n: n),
    "wheel": (lambda n: shuffled(nx.wheel_graph(n + 1).edges), lambda n: n),
    "book": (lambda n: nx.complete_multipartite_graph(1, 1, n), lambda n: n),
    "gear": (lambda n: subdivided(nx.wheel_graph(n + 1)), lambda n: n),
}


def of_kind(graph, kind):
    return listing(Recipe(graph, 0, None, "edges", kind=kind))


@pytest.mark.parametrize("kind", ["isometric", "relevant", "basis"])
@pytest.mark.parametrize("name", FAMILIES)
def test_steps_are_near_linear(name, kind):
    (family, rings), steps = FAMILIES[name], []
    for n in (1000, 8000):
        results = of_kind(bs.Graph(family(n)), kind)
        assert sum(1 for _ in results) == rings(n)
        steps.append(results.steps)
    assert steps[1] < 14 * steps[0]


def is_isometric(graph, ring):
    return all(
        nx.shortest_path_length(graph, u, ring[(i + len(ring) // 2) % len(ring)]) == len(ring) // 2
        for i, u in enumerate(ring)
    )


@pytest.mark.parametrize("seed", range(12))
def test_isometric_cycles_beside_hubs(seed):
    rng, graph = random.Random(seed), nx.gnm_random_graph(90, 100, seed)
    for hub in ("a", "b")[: 1 + seed % 2]:
        graph.add_edges_from((hub, v) for v in rng.sample(range(90), 6))
        graph.add_edges_from((hub, (hub, leaf)) for leaf in range(300))
    found = sorted(
        sorted(map(str, ring)) for ring in bs.cycles(graph, kind="isometric", max_length=11)
    )
    rings = nx.simple_cycles(graph, 11, backend="networkx")
    assert found == sorted(sorted(map(str, ring)) for ring in rings if is_isometric(graph, ring))


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_for_thin_graphs_loses_no_long_ring(seed):
    rng, graph = random.Random(seed), nx.Graph(grid(2, 900))
    for _ in range(12):
        start = rng.randrange(880)
        detour = [(start, i) for i in range(rng.randint(3, 14))]
        nx.add_path(graph, [start, *detour, start + 900 * rng.randint(0, 1) + rng.randint(1, 14)])
    # A search through one node uses no such bound.
    graph = bs.Graph(graph)
    rings = {frozenset(ring) for ring in bs.cycles(graph, kind="isometric")}
    for node in (node for node in graph.nodes if isinstance(node, tuple) and node[1] == 0):
        own = {frozenset(ring) for ring in bs.cycles(graph, kind="isometric", through=node)}
        assert own == {ring for ring in rings if node in ring}


@pytest.mark.parametrize("seed", range(20))
def test_a_basis_with_weights_of_zero(seed):
    rng, graph = random.Random(seed), nx.gnm_random_graph(14, 26, seed)
    weights = [rng.choice([0, 0, 1, 3]) for _ in graph.edges]
    basis = bs.cycle_basis(bs.Graph(graph.edges, weight=weights), output="edges")
    # The greedy choice among all cycles, by elimination over GF(2).
    pivots = {}
    cycles = bs.cycles(bs.Graph(graph.edges), output="edges")

    def is_new(cycle, pivots):
        bits = sum(1 << edge for edge in cycle)
        while bits.bit_length() in pivots:
            bits ^= pivots[bits.bit_length()]
        pivots.update({bits.bit_length(): bits} if bits else {})
        return bool(bits)

    def weight(cycle):
        return sum(weights[edge] for edge in cycle)

    every = sorted(cycles, key=weight)
    least = [weight(cycle) for cycle in every if is_new(cycle, pivots)]
    assert list(map(weight, basis)) == least
    pivots = {}
    assert all(is_new(cycle, pivots) for cycle in basis)
    assert {*map(frozenset, basis)} <= {*map(frozenset, every)}


def test_a_large_basis_with_weights_of_zero():
    rng, edges = random.Random(0), grid(100, 100)
    results = of_kind(bs.Graph(edges, weight=[rng.randint(0, 1) for _ in edges]), "basis")
    assert sum(1 for _ in results) == 9801
    assert results.steps < 300 * len(edges)
