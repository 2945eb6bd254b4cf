"""Each library's graph object, with the real library."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
import scipy.sparse as sp
from support import library

import beadstring as bs

igraph = library("igraph")
pl = library("polars")
Chem = library("rdkit.Chem")

pytestmark = pytest.mark.filterwarnings("error")

EDGES = ((5, 3), (3, 9), (9, 5))


@pytest.mark.parametrize(
    "data",
    [
        [(5, 3), [3, 9, {"weight": 2}], iter((9, 5)), (3, 5)],
        [[5, 3, 1], [3, 9, 1], [9, 5, 1]],
        (edge for edge in EDGES),
        *(np.array([*EDGES, (3, 5)], dtype) for dtype in ("i1", "u2", ">i4", "i8", "u8", object)),
        np.array([[5, 3, 9], [3, 9, 5]]).T,
        np.array([[5, 0, 3], [3, 0, 9], [9, 0, 5]])[:, ::2],
        pd.DataFrame(EDGES),
        pd.DataFrame({"weight": [0.5] * 3, "target": [3, 9, 5], "source": [5, 3, 9]}),
        pd.DataFrame(EDGES, dtype="Int64"),
        pd.DataFrame(EDGES).astype("category"),
        bs.Graph(EDGES),
    ],
    ids=lambda data: type(data).__name__,
)
def test_edge_lists(data):
    graph = bs.Graph(data)
    assert (graph.nodes, graph.edges) == ((5, 3, 9), EDGES)
    assert {type(label) for label in graph.nodes} == {int}


@pytest.mark.parametrize(
    "labels", [[-1, 2**62, 0], [2**64 - 1, 1, 2], ["a", "bb", "c"], [0.5, 1.5, 2.0]]
)
def test_arrays_give_plain_values(labels):
    a, b, c = labels
    array = np.array([(a, b), (b, c)], "u8" if a == 2**64 - 1 else None)
    for data in (array, pd.DataFrame(array)):
        assert [(type(v), v) for v in bs.Graph(data).nodes] == [(type(v), v) for v in labels]


def test_empty_arrays():
    assert bs.Graph(np.array([])).nodes == bs.Graph(np.empty((0, 2), int)).nodes == ()


def test_nodes_come_first():
    for data in (EDGES, np.array(EDGES), nx.Graph(EDGES), bs.Graph(EDGES)):
        assert bs.Graph(data, nodes=iter([9, "lone", 9])).nodes == (9, "lone", 5, 3)


def test_a_graph_cannot_be_changed():
    graph = bs.Graph(EDGES)
    with pytest.raises(AttributeError):
        graph.nodes = ()
    with pytest.raises(TypeError):
        graph.edges[0] = (1, 2)


def test_mappings():
    triangle = bs.Graph({0: [1, 2], 1: [0, 2], 2: [0, 1], 3: []}, multigraph=True)
    assert (triangle.nodes, triangle.edges) == ((0, 1, 2, 3), ((0, 1), (0, 2), (1, 2)))
    doubled = {0: [1, 1, 0], 1: [0, 0]}
    assert bs.Graph(doubled, multigraph=True).edges == ((0, 1), (0, 1), (0, 0))
    assert bs.Graph(doubled).edges == ((0, 1), (0, 0))
    assert bs.cycles(nx.complete_graph(4).adj).count() == 7


def test_networkx():
    graph = nx.complete_graph(4)
    graph.add_node("lone")
    assert bs.Graph(graph).nodes == (0, 1, 2, 3, "lone")
    assert bs.Graph(graph).edges == bs.Graph(graph.edges).edges == tuple(graph.edges)
    assert bs.Graph(graph.edges(data=True)).edges == tuple(graph.edges)
    assert bs.cycles(graph.subgraph([0, 1, 2])).count() == 1
    assert bs.cycles(nx.DiGraph(EDGES).to_undirected(as_view=True)).count() == 1


def with_rustworkx(count, edges):
    graph = rx.PyGraph()
    graph.add_nodes_from("abcdef"[:count])
    graph.add_edges_from_no_data(edges)
    return graph


PARALLEL = [(0, 1), (0, 1), (1, 2)]


@pytest.mark.parametrize(
    "data",
    [
        nx.MultiGraph(PARALLEL),
        nx.MultiGraph(PARALLEL).edges,
        nx.MultiGraph(PARALLEL).edges(keys=True, data=True),
        igraph.Graph(PARALLEL),
        with_rustworkx(3, PARALLEL),
        bs.Graph(PARALLEL, multigraph=True),
    ],
)
def test_multigraph_objects_keep_parallel_edges(data):
    assert list(bs.Graph(data).edges) == PARALLEL
    assert list(bs.Graph(data, multigraph=False).edges) == PARALLEL[1:]


def test_indices_are_labels():
    assert bs.Graph(igraph.Graph(4, [(2, 3)])).nodes == (0, 1, 2, 3)
    graph = with_rustworkx(4, [(0, 1), (0, 2), (2, 3), (3, 0)])
    graph.remove_node(1)
    assert bs.Graph(graph).nodes == (0, 2, 3)
    assert [sorted(cycle) for cycle in bs.cycles(graph)] == [[0, 2, 3]]


@pytest.mark.parametrize(
    "kind", [sp.coo_array, sp.csr_array, sp.csc_matrix, sp.lil_matrix, sp.dok_array, sp.dia_array]
)
@pytest.mark.parametrize("part", [np.array, np.triu, np.tril])
def test_sparse_matrices(kind, part):
    dense = [[0, 2, -1, 0], [2, 0, 1, 0], [-1, 1, 7, 0], [0, 0, 0, 0]]
    graph = bs.Graph(kind(part(dense)), multigraph=True)
    assert graph.nodes == (0, 1, 2, 3)
    assert sorted(map(sorted, graph.edges)) == [[0, 1], [0, 2], [1, 2], [2, 2]]


def test_stored_zeros_are_no_edges_and_the_matrix_is_left_alone():
    matrix = sp.csr_array(([1, 0, 4, -4], [1, 2, 2, 2], [0, 2, 4, 4]), shape=(3, 3))
    with pytest.warns(UserWarning, match="2 stored zeros.*eliminate_zeros"):
        assert bs.Graph(matrix).edges == ((0, 1),)
    assert matrix.data.tolist() == [1, 0, 4, -4]


def test_the_adjacency_of_a_multigraph():
    adjacency = nx.MultiGraph([*PARALLEL, (2, 2), (2, 2)]).adj
    assert list(bs.Graph(adjacency, multigraph=True).edges) == [*PARALLEL, (2, 2), (2, 2)]
    assert list(bs.Graph(adjacency).edges) == [(0, 1), (1, 2), (2, 2)]


def test_a_molecule():
    molecule = Chem.MolFromSmiles("c1ccc2ccccc2c1.[Na+]")
    graph = bs.Graph(molecule)
    assert graph.nodes == tuple(range(11))
    assert list(graph.edges) == [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in molecule.GetBonds()
    ]
    rings = bs.cycles(molecule, max_length=6, output="edges")
    assert sorted(map(sorted, rings)) == sorted(map(sorted, molecule.GetRingInfo().BondRings()))


class Tensor:
    """Like torch's: each item is a new tensor, which hashes by identity."""

    def __init__(self, values):
        self.values = np.asarray(values)

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __iter__(self):
        return map(Tensor, self.values)

    def __hash__(self):
        return id(self)


def test_tensors():
    assert bs.Graph(Tensor(EDGES)).edges == EDGES
    assert bs.Graph(Tensor([(5, 3, 1), (3, 9, 1), (9, 5, 1)])).edges == EDGES
    with pytest.raises(ValueError, match=r"array\.T"):
        bs.Graph(Tensor(np.array(EDGES).T))
    with pytest.raises(ValueError, match="tolist"):
        bs.Graph(list(Tensor(EDGES)))


@pytest.mark.parametrize("item", [lambda v: (v, 2.5), lambda v: [v, 1], lambda v: (0.5, v)])
def test_neighbors_with_weights(item):
    complete = {u: [item(v) for v in range(4) if v != u] for u in range(4)}
    assert bs.cycles(complete).count() == 7
    assert bs.cycles({u: items[u:] for u, items in complete.items() if u < 3}).count() == 7


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(3, 3),
        nx.Graph((end, edge) for edge in nx.complete_graph(4).edges for end in edge),
        nx.Graph((u, v) for u in "ab" for v in (1, 2, 3)),
    ],
)
def test_labels_that_only_look_like_weighted_neighbors_or_columns(graph):
    one_side = {u: list(graph[u]) for u in nx.bipartite.sets(graph)[0]}
    for adjacency in (nx.to_dict_of_lists(graph), one_side):
        assert nx.utils.edges_equal(bs.Graph(adjacency).edges, graph.edges)


ARCS = [(0, 1), (1, 0), (1, 2)]


def rustworkx_digraph():
    graph = rx.PyDiGraph()
    graph.extend_from_edge_list(ARCS)
    return graph


@pytest.mark.parametrize(
    ("data", "keeps_repeats"),
    [
        (nx.DiGraph(ARCS), False),
        (nx.MultiDiGraph(ARCS), True),
        (igraph.Graph(ARCS, directed=True), True),
        (rustworkx_digraph(), True),
        (bs.Graph(ARCS, directed=True), False),
    ],
)
def test_objects_that_declare_directions(data, keeps_repeats):
    assert (bs.Graph(data).directed, list(bs.Graph(data).edges)) == (True, ARCS)
    assert bs.cycles(data).count() == 1
    assert bs.cycles(data, directed=False).count() == keeps_repeats
    assert bs.cycles(bs.Graph(data, directed=False, multigraph=True)).count() == 1


@pytest.mark.parametrize(
    "data",
    [
        ARCS,
        np.array(ARCS),
        pd.DataFrame(ARCS),
        {0: [1], 1: [0, 2]},
        nx.DiGraph(ARCS).edges,
        sp.coo_array([[0, 1, 0], [1, 0, 1], [0, 0, 0]]),
    ],
)
def test_pairs_are_arcs_if_that_is_said(data):
    assert list(bs.Graph(data, directed=True).edges) == ARCS
    assert list(bs.Graph(data, directed=False).edges) == [(0, 1), (1, 2)]


@pytest.mark.parametrize("kind", [nx.Graph, igraph.Graph, bs.Graph])
def test_an_undirected_object_gets_both_arcs(kind):
    graph = bs.Graph(kind([(0, 1), (1, 1)]), directed=True)
    assert graph.edges == ((0, 1), (1, 0), (1, 1))


RING = ((0, 1), (1, 2), (2, 3), (3, 0))
SIDES = np.array(RING).T


@pytest.mark.parametrize(
    "data",
    [
        SIDES,
        Tensor(SIDES),
        tuple(SIDES),
        SIDES.tolist(),
        (SIDES[0].astype("u1"), pd.Series(SIDES[1])),
    ],
)
def test_sources_and_targets(data):
    graph = bs.Graph(data, weight=[5, 6, 7, 8])
    assert (graph.edges, graph.weights) == (RING, (5, 6, 7, 8))
    assert {type(label) for label in graph.nodes} == {int}


def test_sources_and_targets_that_could_be_two_edges():
    sources, targets = np.array([0, 1, 2]), np.array([1, 2, 0])
    with pytest.warns(UserWarning, match=r"read as two edges.*zip\(sources, targets\)"):
        assert len(bs.Graph((sources, targets)).edges) == 2
    assert bs.cycles(zip(sources, targets, strict=True)).count() == 1


@pytest.mark.parametrize("kind", [np.array, np.ndarray.tolist, Tensor, np.ma.array])
def test_dense_matrices(kind):
    source = nx.gnm_random_graph(9, 14, seed=0)
    graph = bs.Graph(kind(3 * nx.to_numpy_array(source)), weight=True)
    assert (graph.nodes, set(graph.weights)) == (tuple(source), {3})
    assert nx.utils.edges_equal(graph.edges, source.edges)
    arcs = nx.to_numpy_array(nx.DiGraph(RING), dtype=bool)
    assert bs.Graph(kind(arcs), directed=True).edges == RING
    with pytest.raises(ValueError, match="directed=True"):
        bs.Graph(kind(arcs))


def test_squares_that_could_be_edges():
    triangle = 1 - np.eye(3, dtype=int)
    assert bs.cycles(triangle).count() == 1
    with pytest.warns(UserWarning, match="three weighted edges, but looks like"):
        bs.Graph(triangle, weight=True)
    with pytest.warns(UserWarning, match="read as an adjacency matrix"):
        bs.Graph(np.arange(1, 17).reshape(4, 4))


def test_times_that_differ_by_a_nanosecond():
    for dtype in (pl.Datetime("ns"), pl.Duration("ns"), pl.Time):
        frame = pl.DataFrame({"from": [1000, 1001, 1002], "to": [1001, 1002, 1000]}).cast(dtype)
        assert bs.cycles(frame).length_counts() == {3: 1}


def test_dative_bonds():
    with pytest.warns(UserWarning, match="dative bond .* closes a ring"):
        assert bs.cycles(Chem.MolFromSmiles("C1CN->[Cu]<-N1")).count() == 1
    assert bs.cycles(Chem.MolFromSmiles("c1ccccn1->[Pt]")).count() == 1


def test_a_large_molecule_is_not_asked_for_its_bonds_by_index(monkeypatch):
    molecule = Chem.RenumberAtoms(Chem.MolFromSmiles("C1CC1" * 200), list(range(600))[::-1])
    bonds = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in molecule.GetBonds()]
    monkeypatch.setattr(Chem.Mol, "GetBondWithIdx", None)
    assert list(bs.Graph(molecule).edges) == bonds


def test_positions_of_raw_data_whose_repeats_were_merged():
    arcs = [(0, 1), (0, 1), (1, 0)]
    for ask in (
        lambda data: bs.cycles(data, directed=True, output="edges"),
        lambda data: bs.paths(data, 0, 1, directed=True).edge_counts(),
        lambda data: bs.all_paths(data, directed=True, output="edges"),
    ):
        with pytest.warns(UserWarning, match="1 of the edges .* merged.*multigraph=True") as told:
            ask(arcs)
        assert told[0].filename == __file__
        ask(arcs[1:])
        ask(bs.Graph(arcs, directed=True))
    with pytest.warns(UserWarning, match="merged"):
        bs.cycle_basis(arcs, output="edges")
    assert bs.cycles(arcs, directed=True).node_counts() == [1, 1]
