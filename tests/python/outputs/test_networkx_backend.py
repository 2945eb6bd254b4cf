"""The backend against plain networkx, and under networkx's own tests."""

import math
import os
import pickle
import re
from contextlib import suppress
from itertools import islice, pairwise, starmap
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_rings, grid, multigraphs, python

from beadstring import _networkx
from beadstring._networkx_info import describe

pytestmark = pytest.mark.filterwarnings("error")


@st.composite
def graphs(draw):
    source = draw(multigraphs())
    graph = draw(st.sampled_from([nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]))()
    graph.add_nodes_from(source.nodes)
    graph.add_edges_from(source.edges)
    return graph


@given(graphs(), st.none() | st.integers(0, 8) | st.just(math.inf))
def test_cycles(graph, bound):
    found = nx.simple_cycles(graph, bound, backend="beadstring")
    assert as_rings(found) == as_rings(nx.simple_cycles(graph, bound))


@pytest.mark.parametrize("function", [nx.all_simple_paths, nx.all_simple_edge_paths])
@given(graphs(), st.none() | st.integers(-1, 8) | st.sampled_from([2.5, math.inf]), st.data())
def test_paths(function, graph, cutoff, data):
    node = st.sampled_from(list(graph))
    arguments = (
        graph,
        data.draw(node),
        data.draw(node | st.lists(node | st.just("stranger"))),
        cutoff,
    )
    found = function(*arguments, backend="beadstring")
    assert sorted(found, key=repr) == sorted(function(*arguments), key=repr)


@given(
    graphs(),
    st.sampled_from([None, "km", lambda u, v, d: None if d.get("km") == 2 else len(repr(u))]),
    st.data(),
)
def test_shortest_paths(graph, weight, data):
    graph = nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)
    for edge in list(graph.edges)[1:]:
        graph.edges[edge]["km"] = data.draw(st.sampled_from([0, 1, 2, 3.5]))
    ends = [data.draw(st.sampled_from(list(graph))) for _ in range(2)]

    def weigh(u, v):
        return weight(u, v, graph[u][v]) if callable(weight) else graph[u][v].get(weight, 1)

    allowed = [
        p for p in nx.all_simple_paths(graph, *ends) if None not in starmap(weigh, pairwise(p))
    ]
    results = nx.shortest_simple_paths(graph, *ends, weight, backend="beadstring")
    if not allowed:
        with pytest.raises(nx.NetworkXNoPath):
            next(results)
    found = list(results)
    weights = [sum(starmap(weigh, pairwise(path))) for path in found]
    assert (sorted(found, key=repr), weights) == (sorted(allowed, key=repr), sorted(weights))


def test_errors_are_those_of_networkx_and_come_as_late():
    graph = nx.path_graph(3)
    for results, error in [
        (nx.all_simple_paths(graph, 9, 1, backend="beadstring"), nx.NodeNotFound),
        (nx.all_simple_edge_paths(graph, 0, 9, backend="beadstring"), nx.NodeNotFound),
        (nx.simple_cycles(graph, -1, backend="beadstring"), ValueError),
    ]:
        with pytest.raises(error):
            next(results)


def test_changes_to_a_graph_are_seen_through_its_views_too():
    graph = nx.path_graph(4)
    both = graph, graph.subgraph([0, 1, 2])
    for count in (0, 1):
        assert [len(list(nx.simple_cycles(g, backend="beadstring"))) for g in both] == [count] * 2
        graph.add_edge(0, 2)


def test_nothing_is_left_in_the_graph():
    graph = nx.complete_graph(6)
    assert len(list(nx.simple_cycles(graph, backend="beadstring"))) == 197
    assert len(list(nx.all_simple_paths(graph, 0, 1, backend="beadstring"))) == 65
    assert graph.__networkx_cache__ == {}
    assert b"beadstring" not in pickle.dumps(graph)


def test_changes_that_networkx_does_not_announce_are_seen():
    graph = nx.empty_graph(12)
    graph.add_edges_from(
        edge
        for edge in nx.complete_graph(12).edges
        if not any(nx.all_simple_paths(graph, *edge, backend="beadstring"))
    )
    assert nx.is_tree(graph)
    assert not list(nx.simple_cycles(graph, backend="beadstring"))
    with suppress(nx.NetworkXError):
        graph.add_edges_from([(1, 2), (3,)])
    assert len(list(nx.simple_cycles(graph, backend="beadstring"))) == 1


@pytest.mark.parametrize("function", [nx.all_simple_paths, nx.all_simple_edge_paths])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(("targets", "cutoff"), [({1}, None), ({0, 7, 15}, 8), ({6}, 4)])
def test_the_engine_takes_over_from_the_first_paths(function, kind, targets, cutoff):
    graph = kind([*grid(4, 4), *((v, u) for u, v in grid(4, 4)[::2]), (0, 4), (6, 7), (3, 3)])
    found = function(graph, 0, targets, cutoff, backend="beadstring")
    assert sorted(found) == sorted(function(graph, 0, targets, cutoff))


@pytest.mark.parametrize(("cutoff", "taken"), [(3, None), (7, None), (None, 1)])
def test_a_local_query_looks_at_no_more_than_networkx_would(cutoff, taken):
    def looks(backend):
        seen = []
        view = nx.subgraph_view(nx.Graph(grid(60, 60)), filter_node=lambda v: not seen.append(v))
        found = list(islice(nx.all_simple_paths(view, 1830, 1770, cutoff, backend=backend), taken))
        assert found
        return len(seen)

    assert looks("beadstring") <= 3 * looks("networkx")


def test_the_priority_speeds_up_unchanged_code():
    script = """
import networkx as nx
for graph in nx.cycle_graph(3), nx.cycle_graph(3, nx.DiGraph), nx.cycle_graph([0, 1, float("nan")]):
    results = nx.simple_cycles(graph)
    print(results.gi_frame.f_globals["__name__"].partition(".")[0], len(list(results)))
"""
    output = python("-c", script, env=os.environ | {"NETWORKX_BACKEND_PRIORITY": "beadstring"})
    assert output.splitlines() == ["beadstring 1", "beadstring 1", "beadstring 1"]


def test_the_tests_of_networkx(tmp_path):
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "beadstring",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "PYTHONPATH": str(Path(__file__).parent),
    }
    modules = [f"networkx.algorithms.tests.test_{name}" for name in ("cycles", "simple_paths")]
    arguments = ["-m", "pytest", "-q", "-p", "networkx_plugin", "--pyargs", *modules]
    output = python(*arguments, env=environment, cwd=tmp_path)
    for function in describe()["functions"]:
        assert int(re.search(rf"beadstring served {function} (\d+) times", output)[1]) >= 5


def test_the_backend_has_no_other_name_that_networkx_would_call():
    shared = {name for name in vars(_networkx) if hasattr(getattr(nx, name, None), "orig_func")}
    assert shared == set(describe()["functions"])


def test_an_undirected_view_whose_weights_differ_by_direction():
    arcs = nx.DiGraph()
    arcs.add_weighted_edges_from([(0, 1, 5), (0, 2, 1), (2, 1, 1), (1, 2, 9)])
    view = arcs.to_undirected(as_view=True)
    found = nx.shortest_simple_paths(view, 0, 1, "weight", backend="beadstring")
    assert list(found) == list(nx.shortest_simple_paths(view, 0, 1, "weight"))


def test_a_weight_function_that_fails_on_an_edge_out_of_reach():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, 1, "km")
    graph.add_edge("far", "away")
    found = nx.shortest_simple_paths(graph, 0, 1, lambda u, v, d: d["km"], backend="beadstring")
    assert [len(path) for path in found] == [2, 3, 3, 4, 4]


@pytest.mark.parametrize("weight", ["km", lambda u, v, data: 9 if (u, v) == (0, 2) else 1])
def test_a_basis_by_weights_that_networkx_reads_in_its_own_way(weight):
    graph = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2, {"km": None})])

    def basis(backend):
        try:
            return as_rings(nx.minimum_cycle_basis(graph, weight, backend=backend))
        except (TypeError, ValueError, nx.NetworkXException) as error:
            return type(error)

    assert basis("beadstring") == basis("networkx")
