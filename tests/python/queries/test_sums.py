"""`sum_of_products`: its forms, errors, accuracy at scale, and costs."""

import math
import random
from collections import defaultdict
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from support import ask, clique, grid, library, squares

import beadstring as bs
from beadstring._queries.sums import checked

pd, pl, pa = library("pandas"), library("polars"), library("pyarrow")

pytestmark = pytest.mark.filterwarnings("ignore:positions of nodes")

LINE = bs.Graph(
    [("a", "b"), ("b", "c")],
    attributes={
        "gain": [2, -3],
        "rate": [0.5, 0.25],
        "price": [Decimal("0.1"), Decimal("2.5")],
        "day": [date(2024, 3, 1)] * 2,
    },
)


def steps(listing, *factors, **options):
    return listing._steps_of_sum(checked(listing._recipe, *factors, **options))


def drawn(graph, low=0.5, high=1.0):
    return np.random.default_rng(1).uniform(low, high, len(graph.edges))


def chain(count):
    return bs.paths(list(pairwise(range(count + 1))), 0, count)


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        (None, 1),
        ("gain", -6),
        ("rate", 0.125),
        ("price", 0.25),
        ([10**30, 2], 2e30),
        ((Fraction(1, 4), Decimal(3)), 0.75),
        ([True, np.float32(0.5)], 0.5),
        (range(2, 4), 6),
        (np.array([9, 2, 9, 3], np.int8)[1::2], 6),
        (np.array([2, 3], ">f8"), 6),
        (LINE.attributes["gain"], -6),
    ],
    ids=repr,
)
def test_the_forms_of_edge_factors(edges, expected):
    total = bs.paths(LINE, "a", "c").sum_of_products(edges)
    assert (type(total), total) == (float, expected)


def test_factors_from_frames_iterators_and_weights():
    path = bs.paths(LINE, "a", "c")
    for column in (pd.Series([2, 3], dtype="Int64"), pl.Series([2, 3]), pa.array([2, 3])):
        assert path.sum_of_products(column) == 6
    assert path.sum_of_products(factor for factor in (2, 3)) == 6
    network = nx.Graph([(0, 1, {"p": 0.5}), (1, 2, {"p": 0.5})])
    assert bs.paths(network, 0, 2, weight="p").sum_of_products("p") == 0.25


def test_the_forms_of_node_factors():
    path = bs.paths(LINE, "a", "b")
    assert path.sum_of_products(nodes=[2, 3, 5]) == 6
    assert path.sum_of_products("gain", nodes={"b": 7, "c": 0}) == 14
    assert path.sum_of_products(nodes={}) == 1
    assert path.sum_of_products(nodes=pd.Series({"c": 2, "b": 3, "a": 5})) == 15
    assert bs.paths(LINE, "a", "a").sum_of_products("gain", nodes={"a": 4}) == 4


def test_positions_that_are_not_labels_are_told_of():
    with pytest.warns(UserWarning, match="positions of nodes are not their labels"):
        bs.paths([(1, 0)], 0, 1).sum_of_products(nodes=[2, 3])
    with pytest.warns(UserWarning, match="merged"):
        bs.paths([(1, 0), (0, 1)], 0, 1).sum_of_products(by="edge")


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"edges": [1, 2, 3]}, ValueError, "edges has 3 values for 2 edges"),
        ({"edges": [1.0, math.nan]}, ValueError, r"edge \('b', 'c'\) must be finite, not nan"),
        ({"edges": np.array([-math.inf, 1])}, ValueError, r"edge \('a', 'b'\) must be finite"),
        ({"edges": [1, None]}, ValueError, "must be a real number, not None"),
        ({"edges": np.ma.array([1, 2], mask=[0, 1])}, ValueError, "must be a real number"),
        ({"edges": [1, "2"]}, TypeError, "must be a real number, not '2'"),
        ({"edges": np.array([1, 2j])}, TypeError, "must be a real number"),
        ({"edges": [1, 10**400]}, OverflowError, "too large for a float"),
        ({"edges": np.ones((2, 1))}, ValueError, "one dimension"),
        ({"edges": 0.5}, TypeError, "parallel to graph.edges"),
        ({"edges": {("a", "b"): 2}}, TypeError, "parallel to graph.edges"),
        ({"edges": "gains"}, ValueError, "did you mean 'gain'"),
        ({"edges": "day"}, TypeError, "dates, which cannot be multiplied"),
        ({"edges": np.array([1, 2], "m8[s]")}, TypeError, "times, which cannot be multiplied"),
        ({"nodes": [1, 2]}, ValueError, "nodes has 2 values for 3 nodes"),
        ({"nodes": {"b": math.inf}}, ValueError, "the node 'b' must be finite"),
        ({"nodes": {"z": 1}}, bs.NodeNotFound, "'z' is not a node"),
        ({"nodes": "gain"}, TypeError, "a mapping from labels"),
        ({"by": "nodes"}, ValueError, 'by must be None, "node", "edge" or "ends"'),
        ({"threads": 0}, ValueError, "threads"),
    ],
)
def test_bad_arguments_fail_at_the_call(arguments, error, words):
    with pytest.raises(error, match=words):
        bs.all_paths(LINE).sum_of_products(**arguments)


def test_cycles_have_no_ends():
    with pytest.raises(ValueError, match="cycles have no ends"):
        bs.cycles(LINE).sum_of_products(by="ends")


def test_without_results():
    none = bs.paths(LINE, "a", "c", max_length=1)
    assert repr(none.sum_of_products("gain")) == "0.0"
    assert none.sum_of_products("gain", by="node").tolist() == [0, 0, 0]
    assert none.sum_of_products("gain", by="edge").tolist() == [0, 0]
    matrix = none.sum_of_products("gain", by="ends")
    assert (type(matrix).__name__, matrix.shape, matrix.nnz) == ("csr_array", (3, 3), 0)
    assert none.sum_of_products("gain", by="ends", by_length=True) == {}


def test_a_length_whose_sum_cancels_keeps_its_key():
    assert bs.paths(squares(1), 0, 3).sum_of_products([1, 1, 1, -1], by_length=True) == {2: 0}


def test_without_factors_it_counts_by_the_methods_of_a_count():
    cycles = bs.cycles(clique(30))
    assert cycles.sum_of_products([1] * 435) == float(cycles.count())


@pytest.mark.parametrize("tuning", [{}, {"forcing": ["States"]}], ids=["listing", "states"])
def test_products_may_leave_the_range_of_a_float_on_the_way(tuning, tune):
    tune(**tuning, need_not_apply=True)
    for first, second in ((1e30, 1e-30), (1e-30, 1e30), (1e300, 1e-300)):
        factors = [first] * 40 + [second] * 40
        assert chain(80).sum_of_products(factors) == pytest.approx(1, rel=1e-12)
        assert chain(80).sum_of_products(factors, by="edge") == pytest.approx([1] * 80, rel=1e-12)
    assert chain(41).sum_of_products([1e30] * 40 + [0]) == 0
    assert chain(2).sum_of_products([5e-324, 2.0**1000]) == 2.0**-74


@pytest.mark.parametrize("by", [None, "node", "edge", "ends"])
def test_a_sum_that_is_too_large_raises(by):
    with pytest.raises(OverflowError, match="too large for a float"):
        chain(11).sum_of_products([1e30] * 11, by=by)
    with pytest.raises(OverflowError, match="too large for a float"):
        bs.paths(squares(1100), 0, 3300).sum_of_products(by=by)


def test_more_results_than_a_float_can_count():
    paths = bs.paths(squares(2000), 0, 6000)
    assert paths.sum_of_products([0.25, 0.75, 1, 1] * 2000) == pytest.approx(1, rel=1e-12)


def test_whole_factors_are_exact_up_to_the_last_bit():
    paths = bs.paths(squares(33), 0, 99)
    factors = [1, 2, 1, 1] * 33
    assert 2**52 < 3**33 < 2**53
    assert paths.sum_of_products(factors) == 3**33
    assert paths.sum_of_products(factors, by="node").tolist()[:3] == [3**33, 3**32, 2 * 3**32]


@pytest.mark.parametrize("by", [None, "edge"])
def test_many_small_terms_are_not_lost_beside_a_large_one(by, tune):
    """Each is below half a unit in the last place of the large one, and together they are 3e-9."""
    count = 5500
    edges = [(0, 1), *[(1, 2)] * count, *[(2, 3)] * count, (1, 3), (3, 4)]
    factors = [1, *[1e-8] * (2 * count), 1, 1]
    tune(without=["States", "Acyclic", "SparseProducts", "DenseProducts", "BulkCounts"])
    for step in (1, -1):
        graph = bs.Graph(edges[::step], multigraph=True, directed=True)
        total = np.max(bs.paths(graph, 0, 4).sum_of_products(factors[::step], by=by))
        assert total == pytest.approx(1 + count**2 * 1e-16, rel=1e-12, abs=0)


def test_the_gains_between_all_pairs_of_an_acyclic_graph():
    """In an acyclic graph, the sums between all pairs are the entries of (I - A)^-1 - I."""
    graph = bs.Graph(grid(12, 12), nodes=range(144), directed=True)
    gains = drawn(graph, -1, 1)
    adjacency = np.zeros((144, 144))
    adjacency[tuple(np.transpose(graph.edges))] = gains
    expected = np.linalg.inv(np.eye(144) - adjacency) - np.eye(144)
    paths = bs.all_paths(graph)
    assert paths.sum_of_products(gains, by="ends").toarray() == pytest.approx(expected, abs=1e-11)
    by_length = paths.sum_of_products(gains, by="ends", by_length=True)
    assert by_length[9].toarray() == pytest.approx(np.linalg.matrix_power(adjacency, 9), abs=1e-11)
    assert steps(paths, gains, by="ends") < 10**6 < paths.count()


def knowledge_graph(links=15_000):
    rng = random.Random(1)
    sizes = {"C": 80, "G": 400, "P": 60, "D": 30}
    edges = {
        ((kind, rng.randrange(sizes[kind])), ("G", rng.randrange(sizes["G"])))
        for kind in rng.choices("CPPD", k=links)
    }
    nodes = [(kind, i) for kind, size in sizes.items() for i in range(size)]
    return bs.Graph(sorted(edges), nodes=nodes, node_type=[kind for kind, _ in nodes])


def metapaths(graph):
    compounds, diseases = ([v for v in graph.nodes if v[0] == kind] for kind in "CD")
    return bs.paths(graph, sources=compounds, targets=diseases, node_pattern="C G P G D")


@pytest.mark.parametrize("threads", [1, 2])
def test_degree_weighted_path_counts_equal_the_products_less_a_diagonal(threads):
    graph = knowledge_graph()
    factors, kinds = drawn(graph), np.array(graph.node_types)
    adjacency = np.zeros((len(kinds),) * 2)
    for (u, v), factor in zip(graph.edges, factors, strict=True):
        adjacency[graph.nodes.index(u), graph.nodes.index(v)] = factor
    first, middle, last = (adjacency[kinds == kind][:, kinds == "G"] for kind in "CPD")
    twice = middle.T @ middle
    expected = first @ (twice - np.diag(twice.diagonal())) @ last.T
    paths = metapaths(graph)
    found = paths.sum_of_products(factors, by="ends", threads=threads).toarray()
    assert found[kinds == "C"][:, kinds == "D"] == pytest.approx(expected, rel=1e-11)
    assert 4 * steps(paths, factors, by="ends") < paths.count()


def test_rows_whose_repeats_drown_their_paths_are_still_right(tune):
    graph = knowledge_graph(700)
    factors = 10 ** drawn(graph, -2, 2)
    tune(forcing=["SparseProducts"])
    found = metapaths(graph).sum_of_products(factors, by="ends")
    expected = np.zeros(found.shape)
    of_pair = dict(zip(map(frozenset, graph.edges), factors, strict=True))
    for path in metapaths(graph):
        product = math.prod(of_pair[frozenset(pair)] for pair in pairwise(path))
        expected[graph.nodes.index(path[0]), graph.nodes.index(path[-1])] += product
    assert found.toarray() == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("kind", ["isometric", "relevant"])
def test_sums_over_rings(kind):
    graph = bs.Graph(nx.petersen_graph())
    expected = defaultdict(int)
    for ring in bs.cycles(graph, kind=kind):
        expected[len(ring)] += math.prod(v + 1 for v in ring)
    factors = {v: v + 1 for v in graph.nodes}
    assert bs.cycles(graph, kind=kind).sum_of_products(nodes=factors, by_length=True) == expected


def scale_free(n, links):
    return bs.Graph(nx.barabasi_albert_graph(n, links, seed=1))


def ledger():
    rng = random.Random(1)
    sent = [tuple(rng.sample(range(12), 2)) for _ in range(1500)]
    return bs.Graph(sent, directed=True, time=range(1500))


LARGE = {
    "frontier": (lambda: bs.Graph(grid(7, 7)), {"source": 0, "target": 48}),
    "bounded states": (lambda: bs.Graph(grid(7, 7)), {"max_length": 30}),
    "acyclic": (lambda: bs.Graph(grid(20, 20), directed=True), {"all": True}),
    "difference": (lambda: bs.Graph(grid(7, 7)), {"through_any": [8, 40]}),
    "bundles": (ledger, {"window": 150}),
    "sparse products": (lambda: scale_free(1000, 8), {"max_length": 6}),
    "dense products": (lambda: bs.Graph(clique(40)), {"max_length": 7}),
    "squares in bulk": (lambda: scale_free(1000, 12), {"max_length": 4}),
    "joins in bulk": (lambda: scale_free(2000, 3), {"max_length": 7}),
    "last steps in bulk": (lambda: scale_free(600, 4), {"source": 0, "target": 1, "max_length": 7}),
}


@pytest.mark.parametrize("case", LARGE)
def test_a_constant_factor_gives_the_counts_by_length_in_few_more_steps(case, tune):
    build, options = LARGE[case]
    if "in bulk" in case:
        tune(without=["SparseProducts", "DenseProducts"])
    graph = build()
    listing, halves = ask(graph, options), [-0.5] * len(graph.edges)
    counts, threes = listing.length_counts(), [3] * len(graph.nodes)
    ends = int("source" in options or "all" in options)
    expected = {k: count * (-0.5) ** k * 3 ** (k + ends) for k, count in counts.items()}
    for threads in (1, 2):
        sums = listing.sum_of_products(halves, nodes=threes, by_length=True, threads=threads)
        assert sums == pytest.approx(expected, rel=1e-10, abs=0)
    assert steps(listing, halves) < 3 * listing._steps_of("count", 0)
    assert steps(listing, halves, by="edge") < 3 * listing._steps_of("edge_counts", 0)


def test_any_stop_where_the_paths_that_miss_it_outweigh_the_others():
    graph = bs.Graph(grid(7, 7), nodes=range(49))
    factors, stops = [0.01] * len(graph.edges), [42, 48]
    paths = bs.paths(graph, 0, 1, through_any=stops)
    counts = paths.edge_counts(by_length=True)
    expected = sum(np.array(row) * 0.01**length for length, row in counts.items())
    assert paths.sum_of_products(factors, by="edge") == pytest.approx(expected, rel=1e-9, abs=0)
    assert paths.sum_of_products(factors, by="ends")[0, 1] == pytest.approx(expected[0], 1e-9, 0)
    assert steps(paths, factors, by="edge") < paths.count() / 10


def test_the_ends_of_paths_that_are_too_many_to_list():
    graph = bs.Graph(grid(6, 6), nodes=range(36))
    factors = drawn(graph)
    matrix = bs.all_paths(graph).sum_of_products(factors, by="ends")
    assert (matrix != matrix.T).nnz == 0
    for ends in ((0, 35), (14, 3), (7, 8)):
        assert matrix[ends] == pytest.approx(bs.paths(graph, *ends).sum_of_products(factors))
    assert bs.all_paths(graph).sum_of_products(by="ends")[0, 35] == 1_262_816


def test_the_entries_of_a_large_graph_are_few():
    count = 200_000
    graph = bs.Graph(np.arange(2 * count).reshape(count, 2), directed=True)
    matrix = bs.all_paths(graph).sum_of_products(np.arange(1, count + 1), by="ends")
    assert (matrix.nnz, matrix.sum()) == (count, count * (count + 1) // 2)


@pytest.mark.parametrize("by", [None, "node", "ends"])
def test_progress_ends_full(by, capsys):
    graph = bs.Graph(grid(5, 6))
    paths = bs.paths(graph, 0, targets=graph.nodes)
    shown, plain = (paths.sum_of_products(drawn(graph), by=by, progress=on) for on in (True, False))
    assert np.sum(shown) == pytest.approx(np.sum(plain))
    assert "100.0%" in capsys.readouterr().err


def test_a_difference_keeps_the_length_of_a_path_without_edges(tune):
    tune(forcing=["Difference"])
    paths = bs.paths([(0, 1), (1, 2)], sources=[0, 1, 2], targets=[0, 1], through_any=[1, 2])
    assert paths.edge_counts(by_length=True) == {0: [0, 0], 1: [2, 1], 2: [1, 1]}
    assert [*paths.sum_of_products([2, 3], by="edge", by_length=True)] == [0, 1, 2]
