"""Tuples, front coding, and the special methods for tiny graphs, all targets and short cycles."""

import gc
import pickle
import weakref
from collections import Counter
from itertools import chain, islice
from math import comb, perm

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SPECIAL, ask, brute_force_paths, clique, grid, multigraphs, questions

import beadstring as bs


def decoded(pairs):
    result = []
    for keep, tail in pairs:
        assert keep <= len(result)
        result = result[:keep] + tail
        yield result


@given(questions(), st.sampled_from(["simple", "chordless"]))
def test_each_form_holds_the_results_in_their_order(question, kind):
    graph, options = question
    whole = ask(graph, options | {"kind": kind})
    for listing in (whole, *whole.split(2)):
        tuples, pairs, lists = list(listing.tuples()), list(listing.front_coded()), list(listing)
        assert tuples == list(map(tuple, lists))
        assert list(decoded(pairs)) == lists


class Atom:
    pass


def test_a_tuple_is_tracked_if_a_label_could_lead_back_to_it():
    atom = Atom()
    edges = [(0, "a"), ("a", 9), (0, atom), (atom, 9), (0, (atom,)), ((atom,), 9)]
    results = list(bs.paths(edges, 0, 9).tuples())
    assert {result[1]: gc.is_tracked(result) for result in results} == {
        "a": False,
        atom: True,
        (atom,): True,
    }
    atom.results, atom.iterator, gone = results, bs.cycles(edges).tuples(), weakref.ref(atom)
    del atom, edges, results
    gc.collect()
    assert gone() is None


def test_front_coding_gives_only_what_changed():
    pairs = list(islice(bs.paths(grid(100, 100), 0, 9999).front_coded(), 20_000))
    assert sum(len(tail) for _, tail in pairs) < sum(keep for keep, _ in pairs) / 20


@given(
    multigraphs() | multigraphs(5, 16, directed=True),
    st.none() | st.integers(0, 5),
    st.integers(0, 2),
)
def test_paths_to_all_nodes(graph, bound, least):
    least = least if bound is None else min(least, bound)
    walks = [
        walk
        for walk in brute_force_paths(graph, 0)
        if least <= len(walk[1]) <= (99 if bound is None else bound)
    ]
    for side, output in enumerate(("nodes", "edges")):
        listing = bs.paths(
            graph, 0, targets=graph.nodes, min_length=least, max_length=bound, output=output
        )
        expected = Counter(tuple(walk[side]) for walk in walks)
        assert (
            Counter(listing.tuples())
            == Counter(pickle.loads(pickle.dumps(listing)).tuples())
            == expected
        )
        assert listing.length_counts() == Counter(len(edges) for _, edges in walks)


def test_all_targets_cost_only_the_neighborhood():
    graph = bs.Graph(grid(200, 200))
    listing = bs.paths(graph, 20_100, targets=graph.nodes, max_length=3)
    assert len(list(listing)) == 1 + 4 + 12 + 36
    assert listing.steps < 400


@pytest.mark.parametrize("bound", [3, 4])
@pytest.mark.parametrize("directed", [False, True])
def test_short_cycles_among_hubs(bound, directed, tune):
    graph = nx.barabasi_albert_graph(330, 3, seed=1)
    if directed:
        graph = nx.DiGraph([arc for arc in graph.to_directed().edges if (arc[0] * 7 + arc[1]) % 3])
    listing = bs.cycles(graph, max_length=bound)
    counts, parts, found = listing.length_counts(), listing.split(7), sorted(listing)
    assert counts == Counter(map(len, found))
    assert sum(part.count() for part in parts) == len(found)
    assert sorted(chain(*parts)) == found
    walks = nx.to_numpy_array(graph)
    assert counts[3] == (walks @ walks @ walks).trace() / (3 if directed else 6)
    tune(without=SPECIAL)
    plain = bs.cycles(graph, max_length=bound)
    assert sorted(plain) == found
    assert listing.steps != plain.steps


@pytest.mark.parametrize("threads", [1, 3])
def test_short_cycles_are_counted_in_bulk(threads):
    counts = bs.cycles(clique(400), max_length=4).length_counts(threads=threads)
    assert counts == {3: comb(400, 3), 4: 3 * comb(400, 4)}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("bound", [3, 4])
def test_the_last_steps_between_hubs_are_counted_in_bulk(bound, directed, tune):
    tune(without=["States"])
    edges = [*nx.gnm_random_graph(45, 1500, seed=1, directed=True).edges]
    graph = bs.Graph(edges + edges[::9], multigraph=True, directed=directed)
    for targets in [1], [1, 2]:
        listing = bs.paths(graph, 0, targets=targets, max_length=bound)
        assert listing.length_counts() == Counter(len(path) - 1 for path in listing)


def test_short_paths_are_counted_from_walks(tune):
    tune(without=["States"])
    counts = bs.paths(clique(400), 0, 1, max_length=5).length_counts()
    assert counts == {inner + 1: perm(398, inner) for inner in range(5)}
    thick = bs.Graph([(v, v + 1) for v in range(7)] * 10_000, multigraph=True)
    assert bs.paths(thick, 0, 5, max_length=5).count() == 10**20


def test_a_tiny_graph_that_takes_too_long_is_searched_as_usual(tune):
    ladder = nx.Graph((end, edge) for edge in nx.ladder_graph(10).edges for end in edge)
    listing = bs.paths(ladder, 0, 9)
    assert Counter(map(tuple, listing)) == Counter(map(tuple, nx.all_simple_paths(ladder, 0, 9)))
    tune(without=SPECIAL)
    plain = bs.paths(ladder, 0, 9)
    assert len(list(plain)) == 512
    assert listing.steps == plain.steps + 2048


def test_the_memory_of_a_batch_is_reused_only_when_no_view_is_left():
    listing = bs.cycles(clique(8))
    expected = [batch.values.tolist() for batch in listing.batches(500)]
    views, places = [], []
    for i, batch in enumerate(listing.batches(500)):
        assert batch.values.tolist() == expected[i]
        places.append(batch.values.ctypes.data)
        views += [(i, memoryview(batch.values[1:]))] * (i % 3 == 0)
        batch.offsets[:] = -1
    assert all(view.tolist() == expected[i][1:] for i, view in views)
    assert len(set(places)) < len(places)
