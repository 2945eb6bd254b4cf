"""Each library's graph object, with the real library."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
import scipy.sparse as sp

import beadstring as bs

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
    assert bs.Graph(matrix).edges == ((0, 1),)
    assert matrix.data.tolist() == [1, 0, 4, -4]
