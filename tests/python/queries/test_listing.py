"""The plain listings, against brute force, networkx and published counts."""

import os
import random
import threading
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    as_rings,
    brute_force_cycles,
    brute_force_paths,
    c60,
    clique,
    grid,
    multigraphs,
    python,
)

import beadstring as bs


def listed(listing):
    return sum(1 for _ in listing)


@given(graph=multigraphs() | multigraphs(5, 16, directed=True))
def test_cycles_equal_brute_force(either_plan, graph):
    assert sorted(map(sorted, bs.cycles(graph, output="edges"))) == brute_force_cycles(graph)


@given(graph=multigraphs() | multigraphs(5, 16, directed=True), data=st.data())
def test_paths_equal_brute_force(either_plan, graph, data):
    source, target = (data.draw(st.sampled_from(graph.nodes)) for _ in range(2))
    expected = [path for path in brute_force_paths(graph, source) if path[0][-1] == target]
    found = zip(
        bs.paths(graph, source, target),
        bs.paths(graph, source, target, output="edges"),
        strict=True,
    )
    assert sorted(found, key=repr) == sorted(expected, key=repr)


def subdivided(rng):
    graph = nx.Graph()
    for i, (u, v) in enumerate(nx.gnm_random_graph(8, 15, seed=rng).edges):
        nx.add_path(graph, [u, *((i, k) for k in range(rng.randrange(12))), v])
    return graph


def glued(rng):
    """A fan of about 64 nodes, with small graphs on its ends and on its side."""
    size = rng.randrange(60, 70)
    graph = nx.wheel_graph(size)
    graph.remove_edge(1, 2)
    for joint in (1, 2, 30):
        small = nx.gnm_random_graph(4, 5, seed=rng)
        graph.update(nx.relabel_nodes(small, lambda v, joint=joint: (joint, v) if v else joint))
    return graph


def sparse(rng):
    graph = nx.random_labeled_tree(150, seed=rng)
    graph.add_edges_from(rng.sample(range(150), 2) for _ in range(9))
    return graph


@pytest.mark.parametrize("family", [subdivided, glued, sparse])
@pytest.mark.parametrize("seed", range(3))
def test_larger_beads_equal_networkx(either_plan, family, seed):
    rng = random.Random(seed)
    graph = family(rng)
    assert as_rings(bs.cycles(graph)) == as_rings(nx.simple_cycles(graph))
    ends = rng.sample(list(graph), 2)
    assert sorted(bs.paths(graph, *ends), key=repr) == sorted(
        nx.all_simple_paths(graph, *ends), key=repr
    )


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        *zip(map(clique, range(3, 11)), [1, 7, 37, 197, 1172, 8018, 62814, 556014], strict=True),
        *zip((grid(n, n) for n in range(2, 7)), [1, 13, 213, 9349, 1222363], strict=True),
        (nx.hypercube_graph(4), 14704),
        (nx.dodecahedral_graph(), 1168),
        (nx.icosahedral_graph(), 12878),
        (nx.karate_club_graph(), 731026),
        (nx.complete_multipartite_graph(2, 2, 2), 63),
        (nx.complete_multipartite_graph(3, 3, 3), 6705),
    ],
)
def test_published_counts_of_cycles(graph, count):
    assert listed(bs.cycles(graph)) == bs.cycles(graph).count() == count


@pytest.mark.parametrize(
    ("graph", "ends", "count"),
    [
        *(
            (grid(n, n), (0, n * n - 1), count)
            for n, count in enumerate([2, 12, 184, 8512, 1262816], 2)
        ),
        (nx.karate_club_graph(), (16, 26), 4145890),
    ],
)
def test_published_counts_of_paths(graph, ends, count):
    assert listed(bs.paths(graph, *ends)) == bs.paths(graph, *ends).count() == count


def test_published_counts_of_c60():
    lengths = bs.cycles(c60()).length_counts()
    assert [lengths[k] for k in (5, 6, 9, 10, 60)] == [12, 20, 60, 30, 1090]
    assert sum(lengths.values()) == bs.cycles(c60()).count() == 374_237_206
    assert listed(bs.cycles(c60(), max_length=24)) == 181_372


HANGING_CLIQUES = [((v, a) if a else v, (v, b)) for v in range(201) for a, b in clique(12)]


@pytest.mark.parametrize(
    ("edges", "target", "expected"),
    [
        ([*clique(30), (0, "t")], "t", [[0, "t"]]),
        ([*clique(30), ("a", "b")], "a", []),
        (grid(1, 201) + HANGING_CLIQUES, 200, [list(range(201))]),
    ],
)
def test_dead_ends_are_not_entered(either_plan, edges, target, expected):
    listing = bs.paths(edges, 0, target)
    assert list(listing) == expected
    assert 0 < listing.steps < 5 * len(edges)


def test_the_first_of_very_many_comes_at_once():
    graph = bs.Graph(grid(150, 150))
    for listing in (bs.cycles(graph), bs.paths(graph, 0, 150 * 150 - 1)):
        assert len(list(islice(listing, 2))) == 2
        assert listing.steps < 10 * len(graph.edges)


def test_a_long_ring_on_a_small_stack():
    n, found = 10**6, []
    before = threading.stack_size(256 << 10)
    try:
        ring = ((v, (v + 1) % n) for v in range(n))
        thread = threading.Thread(target=lambda: found.extend(bs.cycles(ring)))
        thread.start()
    finally:
        threading.stack_size(before)
    thread.join()
    assert [sorted(cycle) for cycle in found] == [list(range(n))]


def test_loops():
    found = bs.cycles([(0, 0), (0, 1), (1, 2), (2, 0), (2, 2)])
    assert sorted(map(sorted, found)) == [[0], [0, 1, 2], [2]]


def test_parallel_edges():
    edges = [(0, 1), (0, 1), (1, 2), (2, 0)]
    multigraph = bs.Graph(edges, multigraph=True)
    assert sorted(map(sorted, bs.cycles(multigraph))) == [[0, 1], [0, 1, 2], [0, 1, 2]]
    assert sorted(map(sorted, bs.cycles(multigraph, output="edges"))) == [
        [0, 1],
        [0, 2, 3],
        [1, 2, 3],
    ]
    assert sorted(map(sorted, bs.cycles(edges))) == [[0, 1, 2]]


def test_labels_need_no_order():
    labels = [1, "a", (0, 1), frozenset([2])]
    (cycle,) = bs.cycles(nx.utils.pairwise(labels, cyclic=True))
    assert {id(label) for label in cycle} == {id(label) for label in labels}
    assert list(bs.paths([(1, (0, 1)), (0, 1)], 0, (0, 1))) == [[0, 1, (0, 1)]]


def test_an_empty_graph():
    assert list(bs.cycles([])) == []
    assert bs.cycles([], max_length=3).count() == 0
    assert [part.node_counts() for part in bs.cycles([]).split(4)] == [[]]


def test_the_order_does_not_depend_on_the_hash_seed():
    script = """
import itertools, beadstring as bs
edges = list(itertools.combinations("abcde", 2))
for data in edges, set(edges), {u: set("abcde") - {u} for u in "abcde"}:
    print(list(bs.cycles(data)), list(bs.paths(data, "a", targets={"b", "c", "d"})))
"""
    outputs = {python("-c", script, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"}
    assert len(outputs) == 1


def test_complete_digraphs():
    for n, count in enumerate([1, 5, 20, 84, 409, 2365, 16064], 2):
        listing = bs.cycles(nx.complete_graph(n, nx.DiGraph))
        assert listing.count() == listed(listing) == count


def test_directed_results_that_published_rules_lose():
    arcs = map(tuple, ["ad", "ae", "bd", "be", "ca", "cb", "da", "db", "ec"])
    assert listed(bs.cycles(arcs, directed=True, max_length=5)) == 6
    arcs = map(tuple, ["AB", "AC", "BC", "BD", "BE", "CB", "CD", "DB"])
    found = bs.paths(arcs, "A", "E", directed=True, max_length=4)
    assert sorted(map("".join, found)) == ["ABE", "ACBE", "ACDBE"]
    found = bs.cycles([(0, 3), (1, 2), (2, 1), (3, 2)], directed=True)
    assert list(map(sorted, found)) == [[1, 2]]


@pytest.mark.parametrize("bound", [None, 12])
@pytest.mark.parametrize("seed", range(4))
def test_large_strong_components_equal_networkx(either_plan, seed, bound):
    rng = random.Random(seed)
    graph = nx.cycle_graph(150, nx.DiGraph)
    graph.add_edges_from(rng.sample(range(150), 2) for _ in range(24))

    def rotated(cycles):
        return sorted(c[c.index(min(c)) :] + c[: c.index(min(c))] for c in cycles)

    assert rotated(bs.cycles(graph, max_length=bound)) == rotated(nx.simple_cycles(graph, bound))
    assert sorted(bs.paths(graph, 0, 75, max_length=bound)) == sorted(
        nx.all_simple_paths(graph, 0, 75, bound)
    )
