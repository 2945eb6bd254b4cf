"""Chordless, isometric and relevant results, and minimum bases, against their definitions."""

import pickle
import random
from collections import Counter
from itertools import chain, combinations, groupby, islice

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    as_rings,
    ask,
    brute_force_cycles,
    c60,
    clique,
    grid,
    library,
    multigraphs,
    questions,
    squares,
)

import beadstring as bs
from beadstring._command import main

igraph = library("igraph")

KINDS = ("chordless", "isometric", "relevant")


def reduced(cycle, span):
    """What is left of a set of edges, as bits, after elimination by `span`."""
    bits = sum(1 << edge for edge in cycle)
    while bits.bit_length() in span:
        bits ^= span[bits.bit_length()]
    return bits


def take(cycle, span):
    if bits := reduced(cycle, span):
        span[bits.bit_length()] = bits
    return bool(bits)


def definition(graph, kind):
    """Whether a result, given as its nodes and its edges, is of the kind."""
    if kind == "chordless":
        return lambda nodes, edges: (
            sum(set(ends) <= set(nodes) for ends in graph.edges) == len(edges)
        )
    if kind == "isometric":
        distance = dict(nx.all_pairs_shortest_path_length(nx.Graph(list(graph.edges))))
        return lambda nodes, _: all(
            distance[u][v] == min(j - i, len(nodes) - j + i)
            for (i, u), (j, v) in combinations(enumerate(nodes), 2)
        )
    relevant, span = [], {}
    for _, level in groupby(sorted(brute_force_cycles(graph), key=len), len):
        new = [cycle for cycle in level if reduced(cycle, span)]
        relevant += new
        for cycle in new:
            take(cycle, span)
    return lambda _, edges: sorted(edges) in relevant


def check(graph, options, kind):
    both = [ask(graph, options | {"output": output}) for output in ("nodes", "edges")]
    is_of_kind = definition(graph, kind)
    expected = sorted(
        sorted(edges) for nodes, edges in zip(*both, strict=True) if is_of_kind(nodes, edges)
    )
    listing = ask(graph, options | {"kind": kind, "output": "edges"})
    parts = [pickle.loads(pickle.dumps(part)) for part in listing.split(5)]
    found = list(listing)
    assert sorted(map(sorted, found)) == expected
    assert sorted(chain(*parts)) == sorted(found) == sorted(listing.shortest_first())
    assert listing.length_counts() == Counter(map(len, found))
    if found:
        assert all(result in found for result in [listing.longest(), *listing.sample(2)])
    by_node = ask(graph, options | {"kind": kind, "output": "nodes"})
    for nodes, edges in zip(by_node, found, strict=True):
        assert set(nodes) >= {v for edge in edges for v in graph.edges[edge]}
        assert all(v in graph.edges[edge] for v, edge in zip(nodes, edges, strict=False))


@settings(max_examples=600)
@given(questions(), st.sampled_from(KINDS), st.none() | st.integers(0, 9), st.booleans())
def test_each_kind_with_every_option(question, kind, bound, is_simple):
    graph, options = question
    if is_simple and "through_edge" not in options:
        edges = [(u, v) for u, v in graph.edges if u != v]
        graph = bs.Graph(edges, nodes=graph.nodes, directed=graph.directed)
    if bound is not None:
        graph = bs.Graph(graph, weight=[edge * 7 % 4 for edge in range(len(graph.edges))])
        options = options | {"max_weight": bound}
    has_rings = not (graph.directed or "source" in options or "all" in options)
    check(graph, options, kind if has_rings else "chordless")


@pytest.mark.parametrize("seed", range(40))
def test_sparse_graphs_with_long_rings(seed):
    rng = random.Random(seed)
    n = rng.randint(10, 22)
    graph = bs.Graph(nx.gnm_random_graph(n, n + rng.randint(2, 8), seed=seed))
    options = rng.choice([{}, {"through": 0}, {"max_length": 7}, {"min_length": 5}])
    for kind in KINDS:
        check(graph, options, kind)


@pytest.mark.usefixtures("either_plan")
@pytest.mark.parametrize("seed", range(12))
def test_chordless_cycles_of_graphs_that_need_the_kernel(seed):
    graph = nx.gnm_random_graph(36, 75 + seed % 2 * 45, seed=seed, directed=seed % 2 == 1)
    bound = (None, 9, 12)[seed % 3]
    listing = bs.cycles(graph, kind="chordless", max_length=bound)
    found = list(listing)
    assert as_rings(found) == as_rings(nx.chordless_cycles(graph, bound))
    assert sorted(chain(*listing.split(9))) == sorted(found)


@pytest.mark.parametrize(
    ("graph", "counts"),
    [
        (clique(4), [{3: 4}, {3: 4}, {3: 4}, {3: 3}]),
        (nx.hypercube_graph(3), [{4: 6, 6: 4}, {4: 6, 6: 4}, {4: 6}, {4: 5}]),
        (nx.petersen_graph(), [{5: 12, 6: 10}, {5: 12}, {5: 12}, {5: 6}]),
    ],
)
def test_known_rings(graph, counts):
    found = [bs.cycles(graph, kind=kind).length_counts() for kind in KINDS]
    assert [*found, Counter(map(len, bs.cycle_basis(graph)))] == counts


def test_published_counts():
    """OEIS A297664 and A360199, and the rings of C60."""
    cycles = [bs.cycles(grid(n, n), kind="chordless").count() for n in range(2, 9)]
    assert cycles == [1, 5, 24, 229, 3436, 65772, 1743247]
    paths = [bs.all_paths(grid(n, n), kind="chordless").count() for n in range(2, 7)]
    assert paths == [8, 94, 1004, 14864, 334536]
    assert bs.cycles(c60(), kind="chordless").count() == 255_242
    assert bs.cycles(c60(), kind="isometric").length_counts() == {5: 12, 6: 20, 18: 10}
    assert bs.cycles(c60(), kind="relevant").length_counts() == {5: 12, 6: 20}
    assert Counter(map(len, bs.cycle_basis(c60()))) == {5: 12, 6: 19}


@pytest.mark.parametrize("kind", KINDS)
def test_exponentially_many_rings_come_lazily(kind):
    ring = [(u % 120, v % 120) for u, v in squares(40)]
    listing = bs.cycles(ring, kind=kind)
    assert Counter(map(len, islice(listing, 200)))[80] >= 160
    assert listing.steps < 300_000
    assert bs.cycles(ring, kind=kind, max_length=79).length_counts() == {4: 40}
    assert Counter(map(len, bs.cycle_basis(ring))) == {4: 40, 80: 1}


def test_no_wait_in_a_maze_whose_paths_all_end_in_a_chord():
    maze = [*squares(60), (180, "door"), ("door", "t"), (0, "door")]
    listing = bs.paths(maze, 0, "t", kind="chordless")
    assert list(listing) == [[0, "door", "t"]]
    assert listing.steps < 100_000


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("edges", "bound"),
    [(lambda n: grid(n // 20, 20), 8), (lambda n: list(nx.cycle_graph(n).edges), None)],
    ids=["grid", "ring"],
)
def test_work_grows_with_the_graph(kind, edges, bound):
    listings = [bs.cycles(edges(n), kind=kind, max_length=bound) for n in (2000, 20_000)]
    assert all(list(listing) for listing in listings)
    assert listings[1].steps < 15 * listings[0].steps


@given(multigraphs(), st.sampled_from([None, [0, 1, 1, 5], [0.1, 0.25, 3.0, 1e-9]]), st.randoms())
def test_a_basis_is_as_light_as_the_greedy_one(graph, values, rng):
    weights = [rng.choice(values or [1]) for _ in graph.edges]
    basis, span = bs.cycle_basis(graph, output="edges", weight=values and weights), {}
    cycles = sorted(brute_force_cycles(graph), key=lambda cycle: sum(weights[e] for e in cycle))
    greedy = [cycle for cycle in cycles if take(cycle, span)]
    found, expected = (
        [sum(weights[e] for e in cycle) for cycle in each] for each in (basis, greedy)
    )
    assert found == pytest.approx(expected, rel=1e-12)
    span.clear()
    assert all(sorted(cycle) in cycles and take(cycle, span) for cycle in basis)


@pytest.mark.parametrize("seed", range(6))
def test_bases_beside_igraph_and_networkx(seed):
    graph = (
        nx.random_geometric_graph(300, 0.08, seed=seed)
        if seed % 2
        else nx.gnm_random_graph(300, 450, seed=seed)
    )
    basis, span = bs.cycle_basis(graph, output="edges"), {}
    theirs = igraph.Graph(list(graph.edges)).minimum_cycle_basis()
    assert list(map(len, basis)) == sorted(map(len, theirs))
    assert all(take(cycle, span) for cycle in basis)
    small = nx.gnm_random_graph(16, 28, seed=seed)
    nx.set_edge_attributes(small, {edge: sum(edge) % 7 + 1 for edge in small.edges}, "km")
    ours, theirs = (
        sorted(
            nx.path_weight(small, [*cycle, cycle[0]], "km")
            for cycle in nx.minimum_cycle_basis(small, "km", backend=name)
        )
        for name in ("beadstring", "networkx")
    )
    assert ours == theirs


@given(multigraphs() | multigraphs(directed=True), st.sampled_from([None, 0, 1, 2, 4]))
def test_the_backend_keeps_the_rules_of_networkx_for_multigraphs(graph, bound):
    graph = (nx.MultiDiGraph if graph.directed else nx.MultiGraph)(list(graph.edges))
    try:
        expected = as_rings(nx.chordless_cycles(graph, bound))
    except nx.NetworkXError:
        return  # It fails on parallel edges at a node that has a loop.
    assert as_rings(nx.chordless_cycles(graph, bound, backend="beadstring")) == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: bs.cycles(clique(3), kind="basis"),
            "'simple', 'chordless', 'isometric', 'relevant', not",
        ),
        (lambda: bs.cycles(clique(3), kind=None), "not None"),
        (lambda: bs.cycles(clique(3), kind="relevant", directed=True), "'chordless' for directed"),
        (lambda: bs.paths(clique(3), 0, 1, kind="isometric"), "'chordless' for paths"),
        (lambda: bs.cycle_basis(nx.DiGraph(clique(3))), "undirected"),
        (lambda: bs.cycle_basis(clique(3), weight=[1, -1, 1]), "negative"),
    ],
)
def test_what_does_not_apply_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_command(tmp_path, capsys):
    file = tmp_path / "k4.txt"
    file.write_text("".join(f"{u} {v}\n" for u, v in clique(4)))
    assert main(["cycles", str(file), "--kind", "relevant", "--lengths"]) == 0
    assert capsys.readouterr().out == "3\t4\n"
    assert main(["basis", str(file)]) == 0
    assert [line.count("\t") for line in capsys.readouterr().out.splitlines()] == [2, 2, 2]
    assert main(["paths", str(file), "0", "1", "--kind", "relevant"]) == 2
    assert "chordless" in capsys.readouterr().err
