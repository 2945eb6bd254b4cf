"""Counts, samples and the longest, where listing could not give them."""

import math
from collections import Counter
from itertools import islice

import networkx as nx
import pytest
import scipy.stats
from support import c60, clique, grid, squares

import beadstring as bs


@pytest.mark.parametrize(
    ("query", "count"),
    [
        (lambda: bs.paths(grid(8, 8), 0, 63, max_length=40), 59_447_474_260),
        (lambda: bs.cycles(grid(8, 8), max_length=62), 603_837_010_355),
        (lambda: bs.paths(grid(30, 30), 0, 899, max_length=58), math.comb(58, 29)),
        (
            lambda: bs.cycles(clique(16), max_length=12),
            sum(math.perm(16, k) // (2 * k) for k in range(3, 13)),
        ),
        (lambda: bs.cycles(grid(8, 8), min_length=64), 4_638_576),
        (lambda: bs.paths(grid(12, 12), 0, 143, min_length=51, max_length=51), 0),
        (lambda: bs.paths(squares(200), 0, 600, directed=True), 2**200),
        (lambda: bs.paths(squares(200), 0, 600, directed=True, max_length=400), 2**200),
        (lambda: bs.all_paths(clique(40)), sum(math.perm(40, k) for k in range(2, 41)) // 2),
        (
            lambda: bs.cycles(nx.complete_graph(100, nx.DiGraph), max_length=20),
            sum(math.perm(100, k) // k for k in range(2, 21)),
        ),
    ],
)
def test_counts(query, count):
    assert query().count() == query().count(threads=1) == count


def test_tallies_of_a_long_strip_agree_with_counts_without_each_edge():
    edges = grid(4, 80)
    listing = bs.paths(edges, 0, 319, min_length=120, max_length=200)
    counts = listing.edge_counts()
    assert sum(counts) == sum(length * n for length, n in listing.length_counts().items())
    for i in (0, 280):
        others = bs.paths(edges[:i] + edges[i + 1 :], 0, 319, min_length=120, max_length=200)
        assert counts[i] == listing.count() - others.count()


def test_hamiltonian_cycles_come_without_a_long_wait():
    listing = bs.cycles(grid(8, 8), min_length=64)
    first = list(islice(listing, 1000))
    assert len(set(map(tuple, first))) == 1000
    assert {len(cycle) for cycle in first} == {64}
    assert listing.steps < 2 * 10**7


@pytest.mark.parametrize(
    "tuning",
    [{}, {"forcing": ["Frontier"]}, {"forcing": ["Memoized"]}],
    ids=["listing", "frontier", "memoized"],
)
@pytest.mark.parametrize(
    "query",
    [
        lambda: bs.cycles(clique(6), max_length=5),
        lambda: bs.cycles([*clique(4), (0, 0), (3, 4), (4, 5), (5, 3), (4, 5)]),
        lambda: bs.paths(
            [*grid(3, 3), (8, 9), (9, 10), (8, 10)], 0, 10, min_length=6, max_length=8
        ),
        lambda: bs.paths(nx.complete_graph(5, nx.DiGraph), 0, targets=[0, 1, 2]),
        lambda: bs.all_paths(clique(4), min_length=2),
        lambda: bs.cycles(clique(6)).split(3)[1],
    ],
)
def test_samples_are_uniform(tune, tuning, query):
    tune(**tuning)
    listing = query()
    results = Counter(map(tuple, listing))
    drawn = Counter(map(tuple, listing.sample(200 * results.total(), seed=1)))
    assert drawn.keys() == results.keys()
    observed, expected = zip(*((drawn[r], 200 * n) for r, n in results.items()), strict=True)
    assert scipy.stats.chisquare(observed, expected).pvalue > 0.001


def test_samples_of_very_many_follow_the_counts_and_the_seed():
    listing = bs.paths(squares(100), 0, 300)
    drawn = listing.sample(2000, seed=5)
    assert drawn == listing.sample(2000, seed=5) != listing.sample(2000, seed=6)
    assert listing.sample(1) != listing.sample(1)
    for node in (1, 151, 298):
        assert scipy.stats.binomtest(sum(node in path for path in drawn), 2000).pvalue > 0.001


def test_the_longest():
    assert len(bs.cycles(c60()).longest()) == 60
    assert len(bs.paths(grid(8, 8), 0, 63).longest()) == 63
    assert len(bs.paths(grid(9, 9), 0, 80, max_length=41).longest()) == 41
    assert bs.cycles(grid(1, 5)).longest() is None


def test_bad_samples():
    listing = bs.cycles(clique(3))
    assert listing.sample(0) == bs.cycles([]).sample(0) == []
    assert len(listing.sample(1, seed=-(10**30))) == 1
    for arguments, error, message in [
        ({"k": -1}, ValueError, "k must be at least 0"),
        ({"k": 1.5}, TypeError, "k must be an integer"),
        ({"k": 1, "seed": 0.5}, TypeError, "seed must be an integer"),
        ({"k": 10**15}, MemoryError, "memory"),
    ]:
        with pytest.raises(error, match=message):
            listing.sample(**arguments)
    with pytest.raises(ValueError, match="no result"):
        bs.cycles(grid(1, 5)).sample(1)
