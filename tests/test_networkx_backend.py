"""The backend against plain networkx, and under networkx's own tests."""

import math
import os
import re
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import as_rings, multigraphs, python

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


@st.composite
def graphs(draw):
    source = draw(multigraphs())
    graph = draw(st.sampled_from([nx.Graph, nx.MultiGraph]))()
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


def test_the_priority_speeds_up_unchanged_code_and_leaves_the_rest_to_networkx():
    script = """
import networkx as nx
for graph in nx.cycle_graph(3), nx.cycle_graph(3, nx.DiGraph), nx.cycle_graph([0, 1, float("nan")]):
    results = nx.simple_cycles(graph)
    print(results.gi_frame.f_globals["__name__"].partition(".")[0], len(list(results)))
"""
    output = python("-c", script, env=os.environ | {"NETWORKX_BACKEND_PRIORITY": "beadstring"})
    assert output.splitlines() == ["beadstring 1", "networkx 1", "networkx 1"]


def test_the_tests_of_networkx(tmp_path):
    environment = os.environ | {
        "NETWORKX_TEST_BACKEND": "beadstring",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "PYTHONPATH": str(Path(__file__).parent),
    }
    modules = [f"networkx.algorithms.tests.test_{name}" for name in ("cycles", "simple_paths")]
    arguments = ["-m", "pytest", "-q", "-p", "networkx_plugin", "--pyargs", *modules]
    output = python(*arguments, env=environment, cwd=tmp_path)
    for function in ("simple_cycles", "all_simple_paths", "all_simple_edge_paths"):
        assert int(re.search(rf"beadstring served {function} (\d+) times", output)[1]) >= 10
