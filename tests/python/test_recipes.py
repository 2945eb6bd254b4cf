"""The recipes of the guide, taken from its text, agree with brute force on random graphs."""

import doctest
import random
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

import beadstring as bs

pytestmark = pytest.mark.parametrize("seed", range(40))


@pytest.fixture(scope="module")
def recipes():
    guide = (Path(__file__).parents[2] / "docs/guide.md").read_text("utf-8")
    names = {}
    for example in doctest.DocTestParser().get_examples(guide):
        if example.source.startswith(("def ", "import ", "from ")):
            exec(example.source, names)
    return names


def weighted_digraph(seed):
    rng = random.Random(seed)
    digraph = nx.gnm_random_graph(6, rng.randint(4, 13), seed=seed, directed=True)
    for _, _, arc in digraph.edges(data=True):
        arc["weight"] = rng.randint(-5, 9)
    return digraph


def test_whether_there_is_any_result(recipes, seed):
    digraph = weighted_digraph(seed)
    assert recipes["has_any"](bs.cycles(digraph)) != nx.is_directed_acyclic_graph(digraph)
    for target in digraph:
        paths = bs.paths(digraph, 0, target, output="edges")
        assert recipes["has_any"](paths) == nx.has_path(digraph, 0, target)


def test_a_stream(recipes, seed):
    rng = random.Random(seed)
    rows = [(*rng.sample(range(5), 2), time) for time in sorted(rng.choices(range(40), k=50))]
    window = rng.randint(3, 12)
    cuts = [0, *sorted(rng.choices(range(50), k=8)), 50]
    expected, chains = [], [[row] for row in rows]
    while chains:
        chain = chains.pop()
        (_, _, start), (_, end, now) = chain[0], chain[-1]
        if end == chain[0][0]:
            expected.append(chain)
        elif end not in [payer for payer, _, _ in chain]:
            chains += [[*chain, r] for r in rows if r[0] == end and now < r[2] <= start + window]
    slices = (rows[start:stop] for start, stop in pairwise(cuts))
    assert sorted(recipes["new_cycles"](slices, window)) == sorted(expected) != []


def test_trails(recipes, seed):
    digraph = weighted_digraph(seed)
    everything, growing = [], [[arc] for arc in digraph.out_edges(0)]
    while growing:
        trail = growing.pop()
        everything.append(trail)
        growing += [[*trail, arc] for arc in digraph.out_edges(trail[-1][1]) if arc not in trail]
    for target in digraph:
        expected = [trail for trail in everything if trail[-1][1] == target]
        assert sorted(recipes["trails"](digraph, 0, target)) == sorted(expected)


def test_a_backward_step(recipes, seed):
    rng = random.Random(seed)
    facts = sorted({(*rng.sample(range(6), 2), kind) for kind in "ab" * 8})
    expected = [
        [u, v, w]
        for u, v, kind in facts
        for w, head, other in facts
        if (kind, other) == ("a", "b") and head == v and w != u
    ]
    found = bs.all_paths(recipes["both_ways"](facts), edge_pattern="a back_b")
    assert sorted(found) == sorted(expected)


def test_the_least_mean(recipes, seed):
    digraph = weighted_digraph(seed)

    def mean(cycle):
        return Fraction(nx.path_weight(digraph, cycle + cycle[:1], "weight"), len(cycle))

    found = recipes["least_mean_cycle"](bs.Graph(digraph, weight=True))
    assert (found and mean(found)) == min(map(mean, nx.simple_cycles(digraph)), default=None)


@pytest.mark.parametrize("max_length", [None, 2])
def test_the_widest_path(recipes, seed, max_length):
    digraph = weighted_digraph(seed)

    def width(path):
        return min(digraph.edges[arc]["weight"] for arc in pairwise(path))

    found = recipes["widest_path"](bs.Graph(digraph, weight=True), 0, 1, max_length=max_length)
    widths = map(width, nx.all_simple_paths(digraph, 0, 1, max_length))
    assert (found and width(found)) == max(widths, default=None)
