"""Times, types and the data of edges, from every kind of object and file that can carry them."""

import json
import pickle
from datetime import UTC, date, datetime, timedelta, timezone

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
import rustworkx as rx
from support import library

import beadstring as bs

igraph = library("igraph")
pl = library("polars")

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(0, 1), (0, 1), (1, 2)]
DATA = [
    {"at": 7, "kind": "x", "km": 2},
    {"at": 5, "kind": "y", "km": 3},
    {"at": 6, "kind": "x", "km": 4},
]
TRIPLES = [(*edge, data) for edge, data in zip(EDGES, DATA, strict=True)]
NODES = ["p", "q", "p"]
ROWS = [
    {"source": u, "target": v, "source_role": NODES[u], "target_role": NODES[v], **data}
    for u, v, data in TRIPLES
]
ASKED = {
    "time": "at",
    "edge_type": "kind",
    "node_type": "role",
    "weight": lambda u, v, data: u + data["km"],
}
MARCH = [datetime(2024, 3, 1, 12, 30), datetime(2024, 3, 13), datetime(2024, 3, 4, 0, 0, 5)]


def as_networkx():
    graph = nx.MultiGraph(TRIPLES)
    nx.set_node_attributes(graph, dict(enumerate(NODES)), "role")
    return graph


def as_igraph():
    attributes = {name: [data[name] for data in DATA] for name in DATA[0]}
    return igraph.Graph(3, EDGES, edge_attrs=attributes, vertex_attrs={"role": NODES})


def as_rustworkx():
    graph = rx.PyGraph()
    graph.add_nodes_from([{"role": own} for own in NODES])
    graph.add_edges_from(TRIPLES)
    return graph


def write_sheet(path):
    book = openpyxl.Workbook()
    for row in [ROWS[0], *map(dict.values, ROWS)]:
        book.active.append(list(row))
    book.save(path)


def check(graph):
    assert list(graph.edges) == EDGES
    assert (graph.times, graph.edge_types, graph.weights) == ((7, 5, 6), ("x", "y", "x"), (2, 3, 5))
    assert graph.node_types == tuple(NODES)


@pytest.mark.parametrize(
    "make",
    [
        as_networkx,
        as_igraph,
        as_rustworkx,
        lambda: pd.DataFrame(ROWS),
        lambda: pl.DataFrame(ROWS),
        lambda: pa.Table.from_pylist(ROWS),
    ],
)
def test_objects(make):
    graph = bs.Graph(make(), **ASKED)
    for again in (graph, bs.Graph(graph), pickle.loads(pickle.dumps(graph))):
        check(again)
    both = bs.Graph(graph, directed=True)
    assert (both.times, both.edge_types) == ((7, 7, 5, 5, 6, 6), tuple("xxyyxx"))


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.graphml", lambda path: nx.write_graphml(as_networkx(), path)),
        ("g.gexf", lambda path: nx.write_gexf(as_networkx(), path)),
        ("g.gml", lambda path: nx.write_gml(as_networkx(), path)),
        ("g.dot", lambda path: nx.nx_agraph.write_dot(as_networkx(), path)),
        (
            "g.json",
            lambda path: path.write_text(
                json.dumps(nx.node_link_data(as_networkx(), edges="edges"))
            ),
        ),
        ("g.csv", lambda path: pd.DataFrame(ROWS).to_csv(path, index=False)),
        ("g.parquet", lambda path: pd.DataFrame(ROWS).to_parquet(path)),
        ("g.jsonl", lambda path: path.write_text("\n".join(map(json.dumps, ROWS)))),
        ("g.xlsx", write_sheet),
    ],
)
def test_files(tmp_path, name, write):
    write(tmp_path / name)
    check(bs.read_graph(tmp_path / name, **ASKED))


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (TRIPLES, {"time": "at"}),
        (EDGES, {"time": np.array([7, 5, 6])}),
        ([(0, 1, 7), (0, 1, 5), (1, 2, 6)], {"time": True}),
        ([(0, 1, 0.5, 7), (0, 1, 0.5, 5), (1, 2, 0.5, 6)], {"time": True, "weight": True}),
        (np.array([(0, 1, 7), (0, 1, 5), (1, 2, 6)]), {"time": True}),
        ((np.array([0, 0, 1]), np.array([1, 1, 2])), {"time": [7, 5, 6]}),
        ({0: [(1, 7), (1, 5)], 1: [(0, 7), (2, 6)]}, {"time": True}),
        (as_networkx().edges, {"time": "at"}),
        (as_networkx().adj, {"time": "at"}),
    ],
)
def test_other_forms_of_times(data, options):
    graph = bs.Graph(data, **options)
    assert (list(graph.edges), graph.times) == (EDGES, (7, 5, 6))


def read(tmp_path, text, **options):
    (tmp_path / "g.txt").write_text(text)
    return bs.read_graph(tmp_path / "g.txt", **options)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("1 2 7\n2 3 5\n", (7, 5)),
        ("% konect\n1 2 1 1200000007\n2 3 1 1200000005\n", (1200000007, 1200000005)),
        ("1 2 {'time': 7}\n2 3 {'time': np.int64(5)}\n", (7, 5)),
        ("a b 2024-03-01 12:30:00\nb c 2024-03-13 00:00:00\n", tuple(MARCH[:2])),
        (
            "id,sent on,from,to\n1,2024-03-01,a,b\n2,2024-03-13,b,c\n",
            (date(2024, 3, 1), date(2024, 3, 13)),
        ),
    ],
)
def test_times_without_a_name(tmp_path, text, times):
    assert read(tmp_path, text, time=True).times == times


def test_a_guess_at_the_column_is_told(tmp_path):
    with pytest.warns(UserWarning, match="several columns could be the time"):
        assert read(tmp_path, "from,to,x,y\na,b,1,2\n", time=True).times == (2,)


@pytest.mark.parametrize(
    "column",
    [
        MARCH,
        np.array(MARCH, "datetime64[s]"),
        list(np.array(MARCH, "datetime64[ns]")),
        pd.Series(MARCH),
        pd.DatetimeIndex(MARCH),
        list(pd.Series(MARCH)),
        pd.Series(MARCH, dtype="timestamp[ms][pyarrow]"),
        pl.Series(MARCH),
        pa.array(MARCH),
        list(pa.array(MARCH)),
        ["2024-03-01T12:30", date(2024, 3, 13), "20240304T000005"],
        ["2024/03/01 12:30", "2024/3/13", "2024-03-04 00:00:05.000"],
        ["01/03/2024 12:30", "13/03/2024", "4/3/2024 0:00:05"],
        ["3/1/2024 12:30 PM", "3/13/2024", "03/04/2024 12:00:05 am"],
        ["1.3.2024 12:30", "13.03.2024", "04.03.2024 00:00:05"],
        ["Fri, 1 Mar 2024 12:30:00", "March 13, 2024", "04-Mar-2024 00:00:05"],
    ],
    ids=lambda column: type(column).__name__,
)
def test_timestamps(column):
    graph = bs.Graph(EDGES, time=column, directed=True)
    assert graph.times == tuple(MARCH)
    wait = MARCH[2] - MARCH[0]
    for span, count in (
        (wait, 1),
        (pd.Timedelta(wait) - pd.Timedelta(1), 0),
        (np.timedelta64(3, "D"), 1),
    ):
        assert bs.paths(graph, 0, 2, window=span).count() == count


AUTUMN = pd.to_datetime(["2024-10-27T00:50Z", "2024-10-27T01:10Z", "2024-10-27T01:00Z"])


@pytest.mark.parametrize(
    "column",
    [
        ["2024-10-27T02:50+02:00", "2024-10-27 02:10:00 +0100", "2024-10-27T01:00:00Z"],
        AUTUMN.tz_convert("Europe/Oslo"),
        list(AUTUMN.tz_convert("Europe/Oslo").to_pydatetime()),
        pl.Series(AUTUMN.tz_convert("Europe/Oslo")),
        pa.array(AUTUMN.tz_convert("Europe/Oslo")),
        pd.Series(AUTUMN.tz_convert("Europe/Oslo"), dtype="timestamp[s, tz=Europe/Oslo][pyarrow]"),
    ],
    ids=lambda column: type(column).__name__,
)
def test_zones_in_the_hour_when_clocks_go_back(column):
    graph = bs.Graph(EDGES, time=column, directed=True)
    assert graph.times == tuple(AUTUMN)
    assert graph.times[0].tzinfo is UTC
    assert list(bs.paths(graph, 0, 2, output="edges", window=timedelta(minutes=10))) == [[0, 2]]


FINE = np.datetime64("2024-03-01", "ns") + np.array([0, 2, 1], "timedelta64[ns]")


@pytest.mark.parametrize(
    "column",
    [
        FINE,
        list(FINE),
        list(map(str, FINE)),
        pl.Series(FINE),
        pa.array(FINE),
        list(pd.Series(FINE)),
    ],
    ids=lambda column: type(column).__name__,
)
def test_nanoseconds(column):
    graph = bs.Graph(EDGES, time=column, directed=True)
    assert graph.times == tuple(FINE)
    assert [bs.paths(graph, 0, 2, window=np.timedelta64(n, "ns")).count() for n in (0, 1)] == [0, 1]


def test_dates_that_nanoseconds_cannot_hold():
    days = [date(1, 1, 1), date(9999, 12, 31), date(1517, 10, 31)]
    for column in (days, np.array(days, "datetime64[D]"), pl.Series(days)):
        assert bs.Graph(EDGES, time=column).times == tuple(days)


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([1, 2, None], r"\(1, 2\) has no 'time'"),
        (np.array([1, 2, np.nan]), r"\(1, 2\) has no"),
        (pd.Series([*MARCH[:2], None]), r"\(1, 2\) has no"),
        (pl.Series([1, 2, None]), r"\(1, 2\) has no"),
        ([1, 2, float("inf")], r"\(1, 2\) has inf"),
        ([1, 2, True], r"\(1, 2\) has True"),
        ([1, 2, 2**63], "beyond 64 bits"),
        ([0.5, 2, 2**60 + 1], "among float times"),
        ([1, 2, "soon"], r"\(1, 2\) has 'soon'"),
        (["2024-01-01", "2024-01-02", "2024-02-30"], r"\(1, 2\) has '2024-02-30'"),
        ([1, 2, MARCH[0]], "an earlier edge has a number"),
        ([*MARCH[:2], MARCH[2].replace(tzinfo=timezone.min)], "with a zone.*without a zone"),
        (["03/04/2024", "04/04/2024", "05/04/2024"], "day or the month comes first"),
        (["13/04/2024", "04/04/2024", "04/13/2024"], r"\(1, 2\) has '04/13/2024'"),
        ([1, 2], "2 values for 3 edges"),
        ("at", r"\(0, 1\) has no 'at'"),
    ],
)
def test_bad_times(times, message):
    with pytest.raises(ValueError, match=message):
        bs.Graph(EDGES, time=times)


@pytest.mark.parametrize("argument", ["weight", "time", "edge_type"])
def test_a_name_for_a_plain_third_item_is_refused_with_the_remedy(argument):
    triples = [("a", "b", 7), ("b", "c", 8)]
    with pytest.raises(ValueError, match=rf"\('a', 'b'\) has no 'km'.* 7;.* {argument}=True"):
        bs.Graph(triples, **{argument: "km"})
    graph = bs.Graph(triples, **{argument: True})
    assert (graph.weights or graph.times or graph.edge_types) == (7, 8)


def test_a_window_of_the_wrong_type():
    with pytest.raises(TypeError, match="must be a timedelta"):
        bs.cycles(EDGES, time=MARCH, window=7)
    with pytest.raises(TypeError, match="plain numbers"):
        bs.cycles(EDGES, time=[1, 2, 3], max_wait=timedelta(days=7))


@pytest.mark.parametrize(
    ("text", "options", "line", "message"),
    [
        ("from,to,at\na,b,1\n\nb,c,\n", {"time": "at"}, 4, "has no 'at'"),
        ("from,to,at\na,b,x\nb,c,\n", {"edge_type": "at"}, 3, "has no 'at'"),
        ("from,to,at\na,b,1\n", {"time": "when"}, 2, "no column 'when'"),
        ("from,to,type\na,b,1\n", {"node_type": "type"}, 2, "'from_type' and 'to_type'"),
        ("from,to,from_k,to_k\na,b,1,2\nb,c,3,1\n", {"node_type": "k"}, None, "'b' has two types"),
        ("graph [ node [ id 0 ]\nedge [ source 0 target 0 ] ]", {"time": True}, 2, "has no 'time'"),
        ("*Vertices 2\n*Edges\n1 2\n", {"time": True}, None, "have no 'time'"),
    ],
)
def test_bad_files(tmp_path, text, options, line, message):
    with pytest.raises(bs.GraphFileError, match=message) as caught:
        read(tmp_path, text, **options)
    assert caught.value.line == line


def test_edges_of_different_types_are_not_repeats(tmp_path):
    graph = bs.Graph([(0, 1), (1, 0), (0, 1), (0, 1)], edge_type=[*"xyxy"], weight=[4, 3, 2, 5])
    assert (graph.edges, graph.edge_types, graph.weights) == (((0, 1), (1, 0)), ("x", "y"), (2, 3))
    graph = read(tmp_path, "a pp b c\na pd b\n", format="sif", edge_type="interaction")
    assert graph.edge_types == ("pp", "pp", "pd")


@pytest.mark.parametrize(
    "types",
    [
        ["q", "p"],
        {"a": "p", "b": "q", "c": "r"},
        pd.Series({"a": "p", "b": "q"}),
        np.array(["q", "p"]),
    ],
    ids=lambda types: type(types).__name__,
)
def test_the_types_of_nodes(types):
    assert bs.Graph([("b", "a")], node_type=types).node_types == ("q", "p")


@pytest.mark.parametrize("types", [{0: "p", 1: "q"}, ["p", "q", None], ["p", "q", np.nan]])
def test_a_node_without_a_type_is_named(types):
    with pytest.raises(ValueError, match="the node 2 has no"):
        bs.Graph(EDGES, node_type=types)


def test_a_graph_without_them():
    graph = bs.Graph(EDGES)
    assert graph.times is graph.node_types is graph.edge_types is None
    empty = bs.Graph([], time=[], edge_type=[], node_type=[])
    assert (empty.times, list(bs.cycles(empty)), list(bs.all_paths(empty))) == ((), [], [])
