"""Each mistake gets its error at the call, with the cause named."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import beadstring as bs

TRIANGLE = [(0, 1), (1, 2), (2, 0), (2, "tail")]
MATRIX = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]


class Endless:
    def __len__(self):
        return 2**31

    def __iter__(self):
        raise AssertionError("the size was not checked first")


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        ([(0, 1), 5], TypeError, "edge 1, 5, is not a pair"),
        ([(0, 1), "ab"], TypeError, "edge 1, 'ab', is not a pair"),
        ([{0, 1}], TypeError, "not a pair"),
        ([(0,)], ValueError, r"edge 0, \(0,\), is not a pair"),
        ([(0, 1, 2, 3)], ValueError, "not a pair"),
        ([(0, [1])], TypeError, r"unhashable label \[1\]"),
        ([(0, None)], ValueError, "None as a label"),
        ([(0, math.nan)], ValueError, "nan as a label"),
        ([(0, np.float32("nan"))], ValueError, "nan.* as a label"),
        (np.array([[0, np.nan]]), ValueError, "nan as a label"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), ValueError, "None as a label"),
        (pd.DataFrame({"a": [1, 2], "b": pd.array([2, None], "Int64")}), ValueError, "<NA>"),
        (pd.DataFrame({"a": [1]}), ValueError, "two columns"),
        (pd.DataFrame(MATRIX), ValueError, "adjacency matrix"),
        ({0: 1}, TypeError, "neighbors of 0"),
        ({0: "ab"}, TypeError, "neighbors of 0"),
        ({0: [[1]]}, TypeError, "unhashable"),
        (sp.coo_array([[0, 1, 0], [0, 0, 1], [1, 0, 0]]), ValueError, "directed"),
        (sp.coo_array((2, 3)), ValueError, "square"),
        (sp.coo_array((2**31, 2**31)), ValueError, "size limit"),
        ("edges.csv", TypeError, "read_graph"),
        (Path("edges.csv"), TypeError, "read_graph"),
        (MATRIX, ValueError, "adjacency matrix"),
        ([[0, 2.5, 3], [2.5, 0, 4], [3, 4, 0]], ValueError, "adjacency matrix"),
        (np.full((5, 5), np.inf), ValueError, "adjacency matrix"),
        (np.zeros((5, 3)), ValueError, r"shape \(m, 2\)"),
        (np.broadcast_to([0, 1], (2**31, 2)), ValueError, "size limit"),
        (Endless(), ValueError, "size limit"),
        (None, TypeError, "NoneType"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_graphs(data, error, message):
    with pytest.raises(error, match=message):
        bs.cycles(data)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"nodes": "abc"}, TypeError, "nodes must be a collection"),
        ({"nodes": [None]}, ValueError, "node 0 has None"),
        ({"nodes": range(2**31)}, ValueError, "size limit"),
        ({"nodes": range(10**30)}, ValueError, "size limit"),
        ({"multigraph": "no"}, TypeError, "multigraph"),
    ],
)
def test_bad_options_of_a_graph(options, error, message):
    with pytest.raises(error, match=message):
        bs.Graph(TRIANGLE, **options)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_length": -1}, ValueError, "max_length must be at least 0, not -1"),
        ({"min_length": -(10**30)}, ValueError, "min_length"),
        ({"max_length": 2.5}, TypeError, "max_length must be an integer, not 2.5"),
        ({"max_length": True}, TypeError, "max_length"),
        ({"min_length": np.True_}, TypeError, "min_length"),
        ({"min_length": 4, "max_length": 3}, ValueError, "min_length 4 is above max_length 3"),
        ({"output": "vertices"}, ValueError, "'vertices'"),
        ({"directed": "yes"}, TypeError, "directed must be True, False or None"),
        ({"directed": 1}, TypeError, "directed"),
        ({"directed": True, "through_edge": (1, 0)}, ValueError, "only the other way"),
        ({"directed": True, "through_edge": {0, 1}}, TypeError, "no order"),
        ({"through": 9}, bs.NodeNotFound, "^through 9 is not a node"),
        ({"through": [[0]]}, TypeError, "unhashable"),
        ({"through_edge": (0, "tail")}, ValueError, "not an edge"),
        ({"through_edge": (0, 0)}, ValueError, "not an edge"),
        ({"through_edge": (0, 9)}, bs.NodeNotFound, "9"),
        ({"through_edge": (0, 1, 2)}, ValueError, "pair"),
        ({"through_edge": 0}, TypeError, "through_edge"),
    ],
)
def test_bad_options_of_cycles(options, error, message):
    with pytest.raises(error, match=message):
        bs.cycles(TRIANGLE, **options)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"source": "x", "target": 1}, KeyError, "source 'x'"),
        ({"source": 0, "target": "x"}, bs.NodeNotFound, "target 'x'"),
        ({"source": 0, "targets": [1, "x"]}, bs.NodeNotFound, "target 'x'"),
        ({"source": 0, "target": [1, 2]}, TypeError, "targets="),
        ({"source": 0}, TypeError, "no target was given"),
        ({"source": 0, "target": 1, "targets": [2]}, TypeError, "not both"),
        ({"source": 0, "targets": "tail"}, TypeError, "collection"),
        ({"source": 0, "targets": 1}, TypeError, "collection"),
    ],
)
def test_bad_options_of_paths(options, error, message):
    with pytest.raises(error, match=message):
        bs.paths(TRIANGLE, **options)


@pytest.mark.parametrize(
    ("method", "name"),
    [("batches", "size"), ("split", "n"), ("count", "threads"), ("edge_counts", "threads")],
)
@pytest.mark.parametrize(
    ("value", "error"), [(0, ValueError), (-1, ValueError), (1.5, TypeError), (True, TypeError)]
)
def test_bad_numbers_for_methods(method, name, value, error):
    with pytest.raises(error, match=f"{name} must be"):
        getattr(bs.cycles(TRIANGLE), method)(**{name: value})


def test_an_error_in_the_users_own_code_comes_through():
    def edges():
        yield 0, 1
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        bs.Graph(edges())
