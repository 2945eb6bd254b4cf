"""Weights and bounds at any range, and in any type of number."""

import itertools
import math
import pickle
import random
import sys
from array import array
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from support import clique, library

import beadstring as bs

pd, pl, pa = map(library, ("pandas", "polars", "pyarrow"))
pytestmark = pytest.mark.filterwarnings("error")

LARGEST = sys.float_info.max
RING = [(0, 1), (1, 2), (2, 0)]
ROADS = [("s", "t", 9.0), ("s", "a", 1.0), ("a", "t", 1.5), ("s", "b", 2.0), ("b", "t", 3.0)]


@pytest.mark.parametrize(
    "far", [[1e30], [LARGEST], [LARGEST, LARGEST], [1e20, 1e30, 1e300], [1e-300], [1e9, -1e9]]
)
def test_a_weight_that_no_result_uses_changes_nothing(far):
    graph = bs.Graph(ROADS + [("x", i, weight) for i, weight in enumerate(far)], weight=True)
    routes = bs.paths(graph, "s", "t")
    assert [weight for _, weight in routes.shortest_first().with_weights()] == [2.5, 5, 9]
    assert routes.longest() == ["s", "t"]
    assert [bs.paths(graph, "s", "t", min_weight=w).count() for w in (4, 5, 5.0001)] == [2, 2, 1]
    assert [bs.paths(graph, "s", "t", max_weight=w).count() for w in (5, 4.9999)] == [2, 1]


@pytest.mark.parametrize("seed", range(60))
def test_the_order_is_that_of_exact_sums_across_tiers(seed):
    rng = random.Random(seed)
    signs = rng.choice([[1], [1, 1, -1]])
    rare = rng.choice([[1e30], [1e15], [LARGEST], [1e-40], [1e25, 2e25, 1e200]])
    weights = [
        rng.choice(signs) * rng.choice([rng.choice(rare), *[round(rng.uniform(0, 9), 1)] * 3])
        for _ in clique(6)
    ]
    graph = bs.Graph(clique(6), weight=weights)
    for listing in (bs.cycles(graph, output="edges"), bs.paths(graph, 0, 5, output="edges")):

        def exact(edges):
            return sum(Fraction(weights[edge]) for edge in edges)

        expected = sorted(map(exact, listing))
        assert list(map(exact, listing.shortest_first())) == expected
        assert exact(listing.longest()) == expected[-1]


def test_a_basis_beside_a_closed_road():
    square = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (3, 0, 1.0), (0, 2, 9.0), (1, 3, 0.5)]
    basis = bs.cycle_basis([*square, (7, 8, 1e300)], weight=True)
    assert list(map(sorted, basis))[:2] in ([[0, 1, 3], [1, 2, 3]], [[1, 2, 3], [0, 1, 3]])


def test_sums_beyond_all_floats():
    graph = bs.Graph([(0, 1, LARGEST), (1, 2, LARGEST), (0, 2, LARGEST)], weight=True)
    ordered = bs.paths(graph, 0, 2).shortest_first()
    assert list(ordered.with_weights()) == [([0, 2], LARGEST), ([0, 1, 2], math.inf)]
    assert list(bs.paths(graph, 0, 2, max_weight=LARGEST)) == [[0, 2]]
    assert bs.paths(graph, 0, 2, min_weight=math.inf).count() == 0


def test_a_range_that_cannot_be_held_is_told():
    with pytest.warns(UserWarning, match="too wide a range"):
        bs.Graph(clique(9), weight=[1.1 * 10.0**-i for i in range(36)])
    with pytest.raises(ValueError, match="too small for a float"):
        bs.Graph(RING, weight=[1, 2, Decimal("1e-400")])


def test_weights_cancel_within_their_own_rounding():
    arcs = [(0, 1, 0.1), (1, 2, 0.2), (2, 0, -0.3), (3, 4, 1e9 + 0.1), (4, 5, 0.2)]
    arcs += [(5, 3, -1e9 - 0.3), (6, 7, 1.0), (7, 6, -0.999999)]
    graph = bs.Graph(arcs, directed=True, weight=True)
    for options in ({}, {"max_length": 3}):
        listing = bs.cycles(graph, min_weight=0, max_weight=0, **options)
        assert sorted(map(min, listing)) == sorted(map(min, listing.shortest_first())) == [0, 3]
        assert bs.cycles(graph, max_weight=0, **options).count() == 2


def test_the_greatest_integer_budget_holds_in_parts():
    for place in range(6):
        weights = [(2**63 - 1) * (i == place) for i in range(6)]
        listing = bs.cycles(clique(4), weight=weights, max_weight=2**63 - 1)
        assert sum(part.count() for part in listing.split(2)) == 7


def table(weights):
    return {"source": [0, 1, 2], "target": [1, 2, 0], "weight": weights}


NARROW = {
    "array": lambda w: bs.Graph(RING, weight=w),
    "big-endian": lambda w: bs.Graph(RING, weight=w.astype(">f4")),
    "scalars": lambda w: bs.Graph([(*e, x) for e, x in zip(RING, w, strict=True)], weight=True),
    "function": lambda w: bs.Graph(RING, weight=lambda u, *_: w[u]),
    "array module": lambda w: bs.Graph(RING, weight=array("f", w)),
    "networkx": lambda w: bs.Graph(nx.Graph((*e, {"km": w[0]}) for e in RING), weight="km"),
    "rows": lambda w: bs.Graph(np.column_stack([np.float32(RING), w]), weight=True),
    "matrix": lambda w: bs.Graph(
        scipy.sparse.coo_array((w, ([0, 0, 1], [1, 2, 2])), (3, 3)), weight=True
    ),
    "pandas": lambda w: bs.Graph(pd.DataFrame(table(w)), weight=True),
    "polars": lambda w: bs.Graph(pl.DataFrame(table(w)), weight=True),
    "arrow": lambda w: bs.Graph(pa.table(table(w)), weight=True),
    "half": lambda w: bs.Graph(RING, weight=w.astype(np.float16)),
}


@pytest.mark.parametrize("build", NARROW.values(), ids=NARROW)
@pytest.mark.parametrize(("each", "total"), [(0.1, 0.3), (0.7, 2.1)])
def test_narrow_floats_are_rounded_at_their_own_precision(build, each, total):
    graph = build(np.full(3, each, np.float32))
    for same in (graph, pickle.loads(pickle.dumps(graph)), bs.Graph(graph, nodes=[9])):
        listing = bs.cycles(same, min_weight=total, max_weight=total)
        assert listing.count() == pickle.loads(pickle.dumps(listing)).count() == 1
        assert bs.cycles(same, max_weight=0.99 * total).count() == 0


def test_narrow_floats_cancel_and_whole_ones_are_exact():
    assert bs.cycles(RING, weight=np.float32([0.1, 0.2, -0.3]), min_weight=0).count() == 1
    assert bs.cycles(RING, weight=np.float16([999, 999, 3]), max_weight=2000).count() == 0
    assert bs.cycles(RING, weight=[0.3, 0.2, 0.2], max_weight=np.float32(0.7)).count() == 1
    assert bs.cycles(RING, weight=[1.0, 0.0, 2**-30], max_weight=1).count() == 0


SCALARS = [np.int8, np.uint64, np.int64, np.float16, np.float32, np.float64, np.longdouble]


@pytest.mark.parametrize("kind", [*SCALARS, np.array, Decimal, Fraction])
def test_a_bound_of_any_type(kind):
    for weights in ([1, 2, 3], [1.0, 2.0, 3.0]):
        graph = bs.Graph(RING, weight=weights)
        assert bs.cycles(graph, min_weight=kind(6), max_weight=kind(6)).count() == 1
        assert bs.cycles(graph, max_weight=kind(5)).count() == 0
        assert bs.cycles(graph, min_weight=kind(7)).count() == 0
    timed = bs.Graph(RING, directed=True, time=[1, 2, 3])
    assert [bs.cycles(timed, window=kind(span)).count() for span in (1, 2)] == [0, 1]


def test_a_bound_of_a_billion_digits_is_not_spelled_out():
    huge = Decimal("1e999999999")
    for weights, name in itertools.product(([1, 2, 3], [0.5, 2, 3]), ("min_weight", "max_weight")):
        counts = [
            bs.cycles(RING, weight=weights, **{name: bound}).count()
            for bound in (huge, huge.copy_negate(), Decimal("1e-999999999"))
        ]
        assert counts == ([0, 1, 1] if name == "min_weight" else [1, 0, 0])
    assert bs.cycles(RING, time=[1, 2, 3], window=huge).count() == 1


def test_the_order_with_weights_and_as_tuples():
    roads = bs.Graph([*ROADS, ("s", "t", 4.0)], weight=True, multigraph=True)
    ordered = bs.paths(roads, "s", "t").shortest_first()
    assert next(ordered) == ["s", "a", "t"]
    assert list(ordered.tuples()) == [("s", "a", "t"), ("s", "t"), ("s", "b", "t"), ("s", "t")]
    assert [weight for _, weight in ordered.with_weights()] == [2.5, 4, 5, 9]
    assert next(ordered) == ["s", "t"]
    by_length = bs.cycles(clique(4), output="edges").shortest_first().with_weights()
    assert [(len(edges), weight) for edges, weight in by_length] == [(3, 3)] * 4 + [(4, 4)] * 3
