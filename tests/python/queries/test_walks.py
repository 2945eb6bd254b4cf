"""Short paths and cycles, counted from their walks."""

import math
from collections import Counter

import crowded
import networkx as nx
import numpy as np
import pytest
import readings
from larger import SEEDS, meets
from support import ask, clique, grid

import beadstring as bs
from beadstring import _core

pytestmark = pytest.mark.filterwarnings("ignore:positions of nodes")

FORMS = ["SparseProducts", "DenseProducts"]


def tallies(results, side, size):
    """For each length, how many results use each node or edge."""
    rows = {len(edges): [0] * size for _, edges in results}
    for result in results:
        for item in result[side]:
            rows[len(result[1])][item] += 1
    return rows


@pytest.mark.parametrize("seed", SEEDS)
def test_both_forms_agree_with_brute_force(seed, tune):
    graph, options = crowded.question(seed)
    print(graph.edges, graph.directed, graph.node_types, graph.edge_types, options)
    answers = readings.answers(graph, options, meets(graph, options))
    results = [forms[0] for forms in answers.values()]
    for form in FORMS:
        tune(forcing=[form], need_not_apply=True)
        listing = ask(graph, options)
        assert listing.count() == len(results)
        assert listing.length_counts() == Counter(len(edges) for _, edges in results)
        by_node = listing.node_counts(by_length=True)
        by_edge = listing.edge_counts(by_length=True)
        assert by_node == tallies(results, 0, len(graph.nodes))
        assert by_edge == tallies(results, 1, len(graph.edges))
        # A bound that excludes nothing is dropped, which can leave results of 8 nodes to look for.
        may_give_up = len(graph.nodes) == 8 or any("pattern" in name for name in options)
        assert form in _core.methods_that_ran() or may_give_up or not results


def with_hubs(directed):
    """It has more nodes than one slab of a dense matrix has rows."""
    edges = list(nx.powerlaw_cluster_graph(150, 2, 0.7, seed=1).edges)
    if directed:
        edges += [(v, u) for u, v in edges[::3] + edges[1::3]]
    return bs.Graph(edges + edges[::40], nodes=range(150), directed=directed, multigraph=True)


QUERIES = {
    "cycles": {"max_length": 7},
    "through a node": {"max_length": 8, "through": 1},
    "through an edge": {"max_length": 8, "through_edge": (0, 2)},
    "all paths": {"max_length": 6, "all": True},
    "two ends": {"max_length": 8, "source": 1, "target": 5},
    "one source": {"max_length": 7, "source": 140, "targets": range(150)},
    "many ends": {"max_length": 6, "sources": range(5, 150, 9), "targets": range(0, 150, 2)},
}


def answers(listing, options, threads):
    factors = np.random.default_rng(1).integers(-1, 3, 150)
    found = [listing.length_counts(threads=threads)]
    found.append(listing.node_counts(by_length=True, threads=threads))
    found.append(listing.edge_counts(threads=threads))
    for by in ["edge", "ends"][: 1 + readings.is_paths(options)]:
        sums = listing.sum_of_products(nodes=factors, by=by, threads=threads)
        found.append((sums.toarray() if by == "ends" else sums).tolist())
    return found


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("query", QUERIES)
def test_both_forms_agree_with_listing_among_hubs(query, directed, tune):
    graph, options = with_hubs(directed), QUERIES[query]
    tune(without=[*FORMS, "States"])
    expected = answers(ask(graph, options), options, 2)
    assert max(expected[0]) == options["max_length"]
    for form in FORMS:
        for threads in (1, 2):
            tune(forcing=[form], need_not_apply=True)
            _core.methods_that_ran()
            assert answers(ask(graph, options), options, threads) == expected
            assert _core.methods_that_ran() == [form]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("table_bytes", [10_000, 300_000, 2_000_000])
def test_little_memory_changes_no_answer(form, table_bytes, tune):
    graph = with_hubs(directed=True)
    expected = bs.cycles(graph, max_length=7).edge_counts()
    tune(forcing=[form], table_bytes=table_bytes, need_not_apply=True)
    _core.methods_that_ran()
    assert bs.cycles(graph, max_length=7).edge_counts() == expected
    if table_bytes != 300_000:
        assert (form in _core.methods_that_ran()) == (table_bytes > 10_000)


@pytest.mark.parametrize("tally", ["node_counts", "edge_counts"])
def test_no_term_of_six_edges_needs_the_square_of_the_graph(tally, tune):
    """That has a million entries here."""
    n = 1000
    graph = bs.Graph([(hub, v) for hub in range(4) for v in range(4, n)], nodes=range(n))
    tune(forcing=["SparseProducts"], table_bytes=12_000_000)
    counts = getattr(bs.all_paths(graph, min_length=6, max_length=6), tally)()
    paths = (math.perm(4, 3) * math.perm(n - 4, 4) + math.perm(4, 4) * math.perm(n - 4, 3)) // 2
    assert sum(counts) == paths * (7 if tally == "node_counts" else 6)


def cycles_of_clique(n, length):
    return math.perm(n, length) // (2 * length)


@pytest.mark.parametrize("form", FORMS)
def test_a_total_beyond_a_float_is_exact(form, tune):
    n = 50 if form == "SparseProducts" else 301
    copies = 7 if form == "SparseProducts" else 1
    graph = bs.Graph(clique(n) * copies, multigraph=True)
    tune(forcing=[form])
    expected = cycles_of_clique(n, 7) * copies**7
    assert expected > 2**53
    assert bs.cycles(graph, min_length=7, max_length=7).count() == expected


@pytest.mark.parametrize("forms", [FORMS[:1], FORMS])
def test_tallies_beyond_a_word_are_exact(forms, tune):
    """The dense form gives up on the edges, since its floats cannot hold their walks."""
    copies = 1001
    graph = bs.Graph(clique(9) * copies, multigraph=True)
    tune(forcing=forms)
    cycles = bs.cycles(graph, min_length=7, max_length=7)
    total = cycles_of_clique(9, 7) * copies**7
    assert total > 2**64
    assert cycles.node_counts() == [total * 7 // 9] * 9
    assert cycles.edge_counts() == [total * 7 // (36 * copies)] * (36 * copies)
    paths = bs.all_paths(graph, min_length=6, max_length=6).sum_of_products(by="ends")
    assert paths[0, 1] == float(math.perm(7, 5) * copies**6)


def test_a_count_beyond_two_words_is_left_to_another_method(tune):
    copies = 70_001
    line = np.repeat([(v, v + 1) for v in range(8)], copies, axis=0)
    tune(forcing=["SparseProducts", "States"])
    assert copies**8 > 2**128
    assert bs.paths(bs.Graph(line, multigraph=True), 0, 8).count() == copies**8


def test_sums_that_floats_would_drown_are_found_in_wider_numbers(tune):
    """The walks up and down the heavy edge weigh ten million times as much as the one cycle."""
    ring = [(v, (v + 1) % 6) for v in range(6)]
    detour = [(0, 6), (6, 7), (7, 8), (8, 9), (9, 3)]
    graph = bs.Graph(ring + detour, nodes=range(10))
    factors = [0.1, 0.3, 0.7, 0.9, 1.1, 1.3, 7.7, 0.3, 0.1, 0.3, 0.1]
    tune(forcing=["SparseProducts"])
    sums = bs.cycles(graph, max_length=6).sum_of_products(factors, by="node")
    expected = [math.prod(factors[:6])] * 6 + [0] * 4
    assert sums.tolist() == pytest.approx(expected, rel=1e-12, abs=0)


def steps(listing, question="node_counts"):
    return listing._steps_of(question, 0)


@pytest.mark.parametrize("question", ["count", "node_counts", "edge_counts"])
@pytest.mark.parametrize("options", [{"max_length": 7}, {"max_length": 5, "all": True}])
def test_hubs_are_not_passed_again_and_again(question, options, tune):
    """Each two of the other nodes are two steps apart."""
    tune(forcing=["SparseProducts"], need_not_apply=True)
    graphs = [[(hub, v) for hub in range(4) for v in range(hub + 1, n)] for n in (1000, 4000)]
    small, large = (steps(ask(graph, options), question) for graph in graphs)
    assert large < 5 * small


@pytest.mark.parametrize(
    ("build", "form"),
    [
        (lambda: grid(60, 60), None),
        (lambda: nx.barabasi_albert_graph(2000, 8, seed=1), "SparseProducts"),
        (lambda: nx.gnp_random_graph(100, 0.3, seed=1), "DenseProducts"),
    ],
)
def test_the_planner_chooses_by_the_graph(build, form, tune):
    tune(forcing=[])
    cycles = bs.cycles(build(), max_length=6)
    chosen = steps(cycles)
    cycles.node_counts()
    assert {*_core.methods_that_ran()} & {*FORMS} == {form} - {None}
    if form:
        assert 2 * chosen < cycles.count()
    else:
        tune(without=[*FORMS, "States"])
        assert chosen < 1.2 * steps(bs.cycles(build(), max_length=6))
