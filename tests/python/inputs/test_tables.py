"""The one rule for tables, in files and in memory."""

import io
import itertools
import random
import warnings
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from support import library

import beadstring as bs

pl = library("polars")

pytestmark = pytest.mark.filterwarnings("error")

K4 = list(combinations(range(4), 2))
GRAPHS = {
    "numbers": K4,
    "from 1": [(u + 1, v + 1) for u, v in K4],
    "words": list(combinations(["ann", "bob", "cy", "di"], 2)),
    "karate": list(nx.karate_club_graph().edges),
    "large": list(nx.gnm_random_graph(900, 1100, seed=1).edges),
}
graphs = pytest.mark.parametrize("edges", GRAPHS.values(), ids=GRAPHS)


def in_a_file(suffix, save):
    def read(frame, tmp_path):
        save(frame, tmp_path / f"table.{suffix}", index=False)
        return bs.read_graph(tmp_path / f"table.{suffix}")

    return read


HOLDERS = {
    "pandas": lambda frame, _: bs.Graph(frame),
    "polars": lambda frame, _: bs.Graph(pl.from_pandas(frame)),
    "lazy": lambda frame, _: bs.Graph(pl.from_pandas(frame).lazy()),
    "arrow": lambda frame, _: bs.Graph(pa.Table.from_pandas(frame)),
    "batch": lambda frame, _: bs.Graph(pa.RecordBatch.from_pandas(frame)),
    "records": lambda frame, _: bs.Graph(frame.to_records(index=False)),
    "csv": in_a_file("csv", pd.DataFrame.to_csv),
    "xlsx": in_a_file("xlsx", pd.DataFrame.to_excel),
}


def table(edges, layout):
    """A layout is names, each with a letter for what its column holds."""
    rng = random.Random(0)
    fill = {
        "u": lambda i: edges[i][0],
        "v": lambda i: edges[i][1],
        "i": lambda i: i,
        "n": lambda i: f"L{i}",
        "w": lambda i: rng.randrange(1, 9),
        "f": lambda i: rng.random(),
        "k": lambda i: rng.choice(["pp", "pd"]),
        "d": lambda i: f"2020-01-{1 + i % 28:02}",
    }
    columns = (column.rpartition(":") for column in layout.split(","))
    return pd.DataFrame({name: [*map(fill[kind], range(len(edges)))] for name, _, kind in columns})


@graphs
@pytest.mark.parametrize("read", HOLDERS.values(), ids=HOLDERS)
@pytest.mark.parametrize(
    "layout",
    [
        "Id:i,Source:u,Target:v",
        "Id:i,to:v,from:u,km:f",
        "Unnamed: 0:i,u:u,v:v",
        "LINK:i,A:u,B:v,cost:w",
        "name:n,hv_bus:u,lv_bus:v,sn_mva:w",
        "weight:f,u:u,v:v",
        "node1:u,kind:k,node2:v",
        "here:u,there:v,weight:w",
        "u:u,v:v,price:f,from:d,to:d",
    ],
)
def test_clear_tables_are_read_without_a_word(tmp_path, edges, read, layout):
    assert list(read(table(edges, layout), tmp_path).edges) == edges


def read_or_told(read, edges):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        try:
            found = read().edges
        except ValueError as error:
            return "pass" in str(error)
    if told:
        return "pass" in str(told[0].message) and told[0].filename == __file__
    return nx.utils.edges_equal(found, edges)


@graphs
@pytest.mark.parametrize(
    "layout", ["a:i,b:u,c:v", "a:n,b:u,c:v,d:f", "a:u,b:k,c:v", "a:k,b:u,c:v", "a:f,b:u,c:v"]
)
def test_tables_without_names_are_read_or_told(tmp_path, edges, layout):
    frame = table(edges, layout).set_axis(range(layout.count(":")), axis=1)
    frame.to_csv(tmp_path / "table", header=False, index=False)
    assert read_or_told(lambda: bs.Graph(frame), edges)
    assert read_or_told(lambda: bs.read_graph(tmp_path / "table"), edges)


@graphs
@pytest.mark.parametrize(
    "change",
    [
        lambda f: pd.read_csv(io.StringIO(f.to_csv())),
        lambda f: f.reset_index(),
        lambda f: f.assign(n=1, x=2).groupby(["u", "v"], sort=False).agg("sum"),
        lambda f: f.groupby(["u", "v"], sort=False).size(),
        lambda f: f.set_axis(["source", "target"], axis=1).assign(a=1, b=2).set_index("source"),
        lambda f: f.assign(year=2020, id=range(len(f))).set_index(["year", "id"]),
        lambda f: f.set_axis(["x", "x"], axis=1),
        lambda f: f.itertuples(),
        lambda f: f.assign(w=0.5).itertuples(),
        lambda f: f.to_dict("list"),
        lambda f: f.to_dict(),
        lambda f: f.apply(tuple, axis=1),
        lambda f: pa.Table.from_pandas(f).to_reader(),
    ],
    ids=itertools.count(),
)
def test_what_pandas_makes_of_a_frame(edges, change):
    assert list(bs.Graph(change(pd.DataFrame(edges, columns=["u", "v"]))).edges) == edges


@graphs
@pytest.mark.parametrize(
    "change",
    [
        lambda g: nx.to_pandas_adjacency(g),
        lambda g: nx.to_pandas_adjacency(g).reset_index(drop=True),
        lambda g: pd.read_csv(io.StringIO(nx.to_pandas_adjacency(g).to_csv())),
        lambda g: pl.DataFrame(nx.to_numpy_array(g)),
        lambda g: pd.Series(nx.to_dict_of_lists(g)),
        lambda g: pd.DataFrame(list(g.edges)).to_dict("list"),
        lambda g: pd.DataFrame(list(g.edges)).itertuples(name=None),
        lambda g: [(u, "pp", v) for u, v in g.edges],
    ],
    ids=itertools.count(),
)
def test_other_shapes_in_memory_are_read_or_told(edges, change):
    assert read_or_told(lambda: bs.Graph(change(nx.Graph(edges))), edges)


def test_three_rows_of_arrow_are_three_edges():
    columns = {"a": [1, 2, 3], "b": [2, 3, 1]}
    for frame in (pa.table(columns), pl.DataFrame(columns)):
        assert bs.Graph(frame).edges == ((1, 2), (2, 3), (3, 1))
    with pytest.raises(ValueError, match="None as a label"):
        bs.Graph(pl.DataFrame({"a": [1, 2], "b": [2, None]}))


@pytest.mark.parametrize("size", [3, 4, 6, 30, 400])
@pytest.mark.parametrize(
    "family",
    [
        lambda n: [(v, (v + 1) % n) for v in range(n)],
        lambda n: [(v, v + 1) for v in range(n)],
        lambda n: [(v, (v - 1) // 2) for v in range(1, n + 1)],
        lambda n: [(v, 0) for v in range(1, n + 1)],
        lambda n: [(f"user{v // 2}", f"film{v % 7}") for v in range(n)],
        lambda n: list(nx.gnm_random_graph(n, 2 * n, seed=n).edges),
    ],
    ids=["ring", "path", "tree", "star", "ratings", "random"],
)
@pytest.mark.parametrize("extra", [[1], [0.5], [10, 25, 40], ["red", "blue"]], ids=str)
def test_edges_with_an_attribute_do_not_start_to_warn(tmp_path, size, family, extra):
    edges = family(size)
    rows = [(*edge, value) for edge, value in zip(edges, itertools.cycle(extra))]
    (tmp_path / "table").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    for graph in (bs.Graph(rows), bs.Graph(pd.DataFrame(rows)), bs.read_graph(tmp_path / "table")):
        assert list(graph.edges) == edges


DIAMOND = [(1, 2), (1, 3), (1, 4), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    "content",
    [
        "1 - 2\n1 - 3\n1 - 4\n2 - 3\n3 - 4\n2 - 1\n",
        "1--2\n1--3\n1--4\n2--3--4;\n",
        "1-2\n1-3\n1-4\n2-3\n3-4\n",
        "1 <-> 2: 5\n1 <-> 3: 1\n1 <-> 4: 2\n2 <-> 3: 1\n3 <-> 4: 7\n",
        "1 -- 2 5\n1 -- 3 1\n1 -- 4 2\n2 -- 3 1\n3 -- 4 7\n",
        "1,--,2\n1,--,3\n1,--,4\n2,--,3\n3,--,4\n",
        "1 pp 2 3 4\n2 pd 3\n3 pp 4\n",
        "1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n",
        "1,2,3,4\n2,3,,\n3,4,,\n4,,,\n",
        "1: 2, 3, 4\n2: [3]\n3: 4\n4:\n",
        "% a comment\n4 5\n2 3 4\n1 3\n1 2 4\n1 3\n",
        "4 5 011\n9 2 7 3 7 4 7\n9 1 7 3 7\n9 1 7 2 7 4 7\n9 1 7 3 7\n",
        "c hello\np edge 4 6\ne 1 2\ne 1 3\ne 1 4\ne 2 3\ne 3 4\ne 2 1\nt 1 4\n",
        "p tw 4 5\n1 2\n1 3\n1 4\n2 3\n3 4\n",
        ",1,2,3,4\n1,0,1,1,1\n2,1,0,1,0\n3,1,1,0,1\n4,1,0,1,0\n",
        "x;4;3;2;1\n1;1;0,5;2;\n2;;1;;2\n3;1;;1;0,5\n4;;1;;1\n",
        "1,2,3,4\n0,1,1,1\n0,0,1,0\n0,0,0,1\n0,0,0,0\n",
        '"1" "2" "3" "4"\n"1" 0 1 1 1\n"2" 1 0 1 0\n"3" 1 1 0 1\n"4" 1 0 1 0\n',
        "4 4 5\n1 2\n1 3\n1 4\n2 3\n3 4\n",
        '"V1","V2"\n1,2\n1,3\n1,4\n2,3\n3,4\n',
        ",0,1\n0,1,2\n1,1,3\n2,1,4\n3,2,3\n4,3,4\n",
        '"from" "to"\n"1" 1 2\n"2" 1 3\n"3" 1 4\n"4" 2 3\n"5" 3 4\n',
        "#km\tnode1\tnode2\n7\t1\t2\n7\t1\t3\n7\t1\t4\n7\t2\t3\n7\t3\t4\n",
        "[[1, 2], [1, 3], [1, 4], [2, 3], [3, 4]]",
    ],
    ids=itertools.count(),
)
def test_files_are_recognised_by_their_content(tmp_path, content):
    (tmp_path / "graph").write_text(content)
    assert sorted(tuple(sorted(e)) for e in bs.read_graph(tmp_path / "graph").edges) == DIAMOND


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("New York - Salem\nSalem - Bus 7\n", [("New York", "Salem"), ("Salem", "Bus 7")]),
        ("A - x,B - y\nB - y,C\n", [("A - x", "B - y"), ("B - y", "C")]),
        ("Bus - 1;7\nBus - 2;7\n", [("Bus - 1", "7"), ("Bus - 2", "7")]),
        ("IL-2 IL-6\nIL-6 TNF\n", [("IL-2", "IL-6"), ("IL-6", "TNF")]),
        ("p q 1 2\nq r 1 2\n", [("p", "q"), ("q", "r")]),
        ("a\tbinds to\tb c\nb c\tbinds to\td\n", [("a", "b c"), ("b c", "d")]),
        ('"V1","V2"\n"a","b"\n"b","c"\n', [("a", "b"), ("b", "c")]),
        ("V1,V2\nV2,V3\n", [("V1", "V2"), ("V2", "V3")]),
        ("0,1\na,b\nb,c\n", [("a", "b"), ("b", "c")]),
        ("a,b,c\n0,1,1\n1,0,0\n1,0,0\n", [("a", "b"), ("a", "c")]),
        ("#node1\tnode2\tscore\na\tb\t1\nc\td\t1\n", [("a", "b"), ("c", "d")]),
        ("3 2\n2 1\n1 0\n", [(3, 2), (2, 1), (1, 0)]),
    ],
    ids=itertools.count(),
)
def test_labels_that_only_look_like_something_else(tmp_path, content, edges):
    (tmp_path / "graph").write_text(content)
    assert list(bs.read_graph(tmp_path / "graph").edges) == edges


@pytest.mark.parametrize(
    ("content", "message", "settled"),
    [
        ("1 2 3 4\n2 3\n3 4\n", "adjacency list.*format='adjlist'", {"format": "adjlist"}),
        ("1\t2,3,4\n2\t3\n3\t4\n", "lists of neighbors.*format='adjlist'", {"format": "adjlist"}),
        ("4 5\n1 2\n1 3\n1 4\n2 3\n3 4\n", "sizes.*header=True", {"header": True}),
        (
            "a 1 2\nb 1 3\nc 1 4\nd 2 3\ne 3 4\n",
            r"ids.*columns=\(1, 2\), which",
            {"columns": (1, 2)},
        ),
    ],
)
def test_a_doubt_names_the_argument_that_settles_it(tmp_path, content, message, settled):
    (tmp_path / "graph").write_text(content)
    with pytest.warns(UserWarning, match=message):
        bs.read_graph(tmp_path / "graph")
    assert list(bs.read_graph(tmp_path / "graph", **settled).edges) == DIAMOND


def test_a_wide_matrix(tmp_path):
    graph = nx.gnm_random_graph(300, 900, seed=0)
    np.savetxt(tmp_path / "bare", nx.to_numpy_array(graph))
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "named")
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "numbered", index=False)
    for name, format in itertools.product(("bare", "named", "numbered"), (None, "matrix")):
        assert nx.utils.edges_equal(
            bs.read_graph(tmp_path / name, format=format).edges, graph.edges
        )
