"""`skip_missing`: the graph is what it would be if the rows with gaps had never been there."""

import json
import math
import warnings

import networkx as nx
import numpy as np
import pytest
from support import library

import beadstring as bs

pd, pl, pa, pq = map(library, ("pandas", "polars", "pyarrow", "pyarrow.parquet"))

NAMES = ("source", "target", "weight", "time", "type")
WHOLE = [("a", "b", 5, 1, "x"), ("b", "c", 4, 2, "y"), ("c", "a", 3, 3, "x")]
ASKED = {"weight": "weight", "time": "time", "edge_type": "type"}


def rows_with_a_gap(column):
    broken = ["p", "q", 9, 9, "z"]
    broken[column] = None
    return [dict(zip(NAMES, row, strict=True)) for row in (broken, *WHOLE, broken)]


def as_csv(rows):
    lines = (",".join(str(value or "") for value in row.values()) for row in rows)
    return "\n".join([",".join(NAMES), *lines])


def as_graphml(rows):
    def edge(row):
        ends = " ".join(f'{end}="{row[end]}"' for end in NAMES[:2] if row[end])
        data = "".join(f'<data key="{key}">{row[key]}</data>' for key in NAMES[2:] if row[key])
        return f"<edge {ends}>{data}</edge>"

    return f"<graphml><graph>{''.join(map(edge, rows))}</graph></graphml>"


def from_file(write):
    def read(rows, path, **options):
        if (text := write(rows, path)) is not None:
            path.write_text(text)
        return bs.read_graph(path, **options)

    return read


def from_object(make):
    return lambda rows, _, **options: bs.Graph(make(rows), **options)


SOURCES = {
    "tuples": from_object(lambda rows: [tuple(row.values()) for row in rows]),
    "dicts": from_object(lambda rows: ((row["source"], row["target"], row) for row in rows)),
    "pandas": from_object(lambda rows: pd.DataFrame(rows)),
    "nullable": from_object(lambda rows: pd.DataFrame(rows).convert_dtypes()),
    "polars": from_object(lambda rows: pl.DataFrame(rows)),
    "arrow": from_object(lambda rows: pa.Table.from_pylist(rows)),
    "csv": from_file(lambda rows, _: as_csv(rows)),
    "graphml": from_file(lambda rows, _: as_graphml(rows)),
    "json": from_file(lambda rows, _: json.dumps({"links": rows})),
    "jsonl": from_file(lambda rows, _: "\n".join(map(json.dumps, rows))),
    "parquet": from_file(lambda rows, path: pq.write_table(pa.Table.from_pylist(rows), path)),
}


@pytest.mark.parametrize("column", range(5), ids=NAMES)
@pytest.mark.parametrize("read", SOURCES.values(), ids=SOURCES)
def test_rows_with_gaps_are_refused_or_left_out(read, column, tmp_path):
    rows, path = rows_with_a_gap(column), tmp_path / "table"
    with pytest.raises((ValueError, TypeError), match="skip_missing=True"):
        read(rows, path, **ASKED)
    with pytest.warns(UserWarning, match="2 of the 5 rows") as told:
        graph = read(rows, path, **ASKED, skip_missing=True)
    assert len(told) == 1
    assert graph.nodes == ("a", "b", "c")
    values = zip(graph.edges, graph.weights, graph.times, graph.edge_types, strict=True)
    assert [(*edge, *rest) for edge, *rest in values] == WHOLE


@pytest.mark.parametrize("read", SOURCES.values(), ids=SOURCES)
def test_a_gap_in_what_is_not_asked_for_is_no_gap(read, tmp_path):
    with warnings.catch_warnings(action="error"):
        asked = {"weight": "weight", "time": "time"} if read is SOURCES["tuples"] else {}
        rows = rows_with_a_gap(4)
        rows = [{name: row[name] for name in NAMES[:4]} for row in rows] if asked else rows
        assert len(read(rows, tmp_path / "table", skip_missing=True, **asked).nodes) == 5


def skipping(data, **options):
    with pytest.warns(UserWarning, match="^1 of the"):
        return bs.Graph(data, skip_missing=True, **options)


def test_given_values_stay_with_their_rows():
    edges = [(0, 1), (1, None), (1, 2)]
    times = pl.Series([1, 2, 3]).cast(pl.Datetime("ns"))
    graph = skipping(edges, weight=np.array([7, 8, 9]), time=times, edge_type=[*"abc"])
    assert (graph.weights, graph.edge_types) == ((7, 9), ("a", "c"))
    assert graph.times == tuple(np.array([1, 3], "M8[ns]"))
    assert skipping(np.array([[0, 1], [1, math.nan], [1, 2]])).edges == ((0, 1), (1, 2))
    assert skipping({0: [1, None], 1: [2]}).edges == ((0, 1), (1, 2))


def test_declared_nodes_stay():
    roads = nx.Graph([(0, 1, {"km": 1}), (1, 2, {})])
    for weight in ("km", lambda u, v, data: data.get("km")):
        graph = skipping(roads, weight=weight, nodes=[9])
        assert (graph.nodes, graph.edges) == ((9, 0, 1, 2), ((0, 1),))


def test_a_node_without_a_type_goes_with_its_rows():
    roads = nx.path_graph(3)
    nx.set_node_attributes(roads, {0: "a", 1: "b"}, "kind")
    with pytest.raises(ValueError, match="skip_missing"):
        bs.Graph(roads, node_type="kind")
    assert skipping(roads, node_type="kind").node_types == ("a", "b")


def test_the_labels_that_are_left_decide_whether_they_are_integers(tmp_path):
    (tmp_path / "table").write_text("from,to,km\n1,2,5\nunknown,2,NA\n2,3,4\n3\n")
    with pytest.warns(UserWarning, match="2 of the 4 rows"):
        graph = bs.read_graph(tmp_path / "table", weight="km", skip_missing=True)
    assert (graph.edges, graph.weights) == (((1, 2), (2, 3)), (5, 4))


def test_a_numbered_format_keeps_its_nodes(tmp_path):
    (tmp_path / "roads.gr").write_text("p sp 3 2\na 1 2\na 2 3 7\n")
    with pytest.warns(UserWarning, match="1 of the 2 rows"):
        graph = bs.read_graph(tmp_path / "roads.gr", weight=True, skip_missing=True)
    assert (graph.nodes, graph.edges, graph.weights) == ((1, 2, 3), ((2, 3),), (7,))
