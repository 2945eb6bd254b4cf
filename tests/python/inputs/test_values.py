"""`attributes`, from each kind of object and file, and what is wrong with bad ones."""

import json
import pickle
from datetime import date, datetime
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from scipy import sparse
from support import library

import beadstring as bs

igraph, pa, pl = map(library, ("igraph", "pyarrow", "polars"))

EDGES = (("a", "b"), ("b", "c"), ("c", "a"))
KM, TOLL = (3, 1, 2), (0.5, 0.0, 1.5)
COLUMNS = {"from": [*"abc"], "to": [*"bca"], "km": [*KM], "toll": [*TOLL]}
DATA = [{"km": km, "toll": toll} for km, toll in zip(KM, TOLL, strict=True)]
TRIPLES = [(*edge, data) for edge, data in zip(EDGES, DATA, strict=True)]
CSV = "from,to,km,toll\na,b,3,0.5\nb,c,1,0\nc,a,2,1.5\n"


def of_rustworkx():
    graph = rx.PyDiGraph()
    graph.add_nodes_from("abc")
    graph.add_edges_from([(0, 1, DATA[0]), (1, 2, DATA[1]), (2, 0, DATA[2])])
    return graph


OBJECTS = {
    "triples": lambda: TRIPLES,
    "rows": lambda: [(*edge, km, toll) for edge, km, toll in zip(EDGES, KM, TOLL, strict=True)],
    "dict of dicts": lambda: {u: {v: data} for u, v, data in TRIPLES},
    "networkx": lambda: nx.DiGraph(TRIPLES),
    "networkx multigraph": lambda: nx.MultiDiGraph(TRIPLES),
    "igraph": lambda: igraph.Graph(
        [(0, 1), (1, 2), (2, 0)], directed=True, edge_attrs={"km": KM, "toll": TOLL}
    ),
    "rustworkx": of_rustworkx,
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "arrow": lambda: pa.table(COLUMNS),
    "Graph": lambda: bs.Graph(TRIPLES, directed=True, attributes=["km", "toll"]),
}


@pytest.mark.parametrize("name", OBJECTS)
def test_each_object_gives_its_attributes(name):
    graph = bs.Graph(OBJECTS[name](), directed=True, attributes=["km", "toll"])
    assert dict(graph.attributes) == {"km": KM, "toll": TOLL}
    assert graph.weights is None


@pytest.mark.parametrize("name", OBJECTS)
def test_a_query_takes_the_names_of_its_rules_from_raw_data(name):
    for most, count in ((6, 1), (5, 0)):
        rules = [bs.Total("km", max=most), bs.Total("toll", max=2)]
        assert bs.cycles(OBJECTS[name](), directed=True, where=rules).count() == count


def written(writer):
    def write(path):
        writer(nx.DiGraph(TRIPLES), path)

    return write


def text(content):
    return lambda path: path.write_text(content)


LINKS = [{"source": u, "target": v, **data} for u, v, data in TRIPLES]
FILES = {
    "g.csv": text(CSV),
    "g.tsv": text(CSV.replace(",", "\t")),
    "semicolons.csv": text(CSV.replace(",", ";").replace(".", ",")),
    "g.edgelist": written(nx.write_edgelist),
    "g.graphml": written(nx.write_graphml),
    "g.gexf": written(nx.write_gexf),
    "g.gml": written(nx.write_gml),
    "g.json": text(json.dumps({"nodes": [{"id": v} for v in "abc"], "links": LINKS})),
    "g.dot": text("digraph { a->b [km=3, toll=0.5]; b->c [km=1, toll=0]; c->a [km=2, toll=1.5] }"),
    "g.net": text(
        "*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n"
        "1 2 9 km 3 toll 0.5\n2 3 9 km 1 toll 0\n3 1 9 km 2 toll 1.5\n"
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_its_attributes(name, tmp_path):
    FILES[name](tmp_path / name)
    graph = bs.read_graph(tmp_path / name, directed=True, attributes=["km", "toll"])
    assert dict(graph.attributes) == {"km": KM, "toll": TOLL}
    renamed = bs.read_graph(tmp_path / name, directed=True, weight="km", attributes={"x": "toll"})
    assert (renamed.weights, dict(renamed.attributes)) == (KM, {"x": TOLL})


@pytest.mark.parametrize("name", FILES)
def test_an_unknown_name_in_a_file_is_told_with_the_nearest(name, tmp_path):
    FILES[name](tmp_path / name)
    with pytest.raises(ValueError, match=r"'tolls'.*did you mean 'toll'"):
        bs.read_graph(tmp_path / name, directed=True, attributes=["tolls"])


@pytest.mark.parametrize("name", [name for name in OBJECTS if name != "rows"])
def test_an_unknown_name_is_told_with_the_nearest(name):
    with pytest.raises(ValueError, match=r"'tolls'.*did you mean 'toll'"):
        bs.Graph(OBJECTS[name](), directed=True, attributes=["tolls"])
    with pytest.raises(ValueError, match=r"'tolls'.*did you mean 'toll'"):
        bs.cycles(OBJECTS[name](), directed=True, where=bs.Total("tolls", max=1))


def test_the_columns_of_a_tntp_file(tmp_path):
    (path := tmp_path / "g.tntp").write_text("<END OF METADATA>\n1 2 900 3 0.5 ;\n2 1 800 4 1 ;\n")
    graph = bs.read_graph(path, attributes=["capacity", "free_flow_time"])
    assert dict(graph.attributes) == {"capacity": (900, 800), "free_flow_time": (0.5, 1)}


def test_a_mapping_takes_all_that_weight_takes():
    sources = {
        "name": "km",
        "list": [*KM],
        "array": np.array(KM),
        "series": pd.Series(KM),
        "function": lambda u, v, data: data["km"],
        "usual": True,
    }
    data = [(u, v, own | {"weight": own["km"]}) for u, v, own in TRIPLES]
    assert dict(bs.Graph(data, attributes=sources).attributes) == dict.fromkeys(sources, KM)


def test_the_entries_of_a_matrix_and_the_third_column_of_a_file(tmp_path):
    matrix = sparse.csr_array((KM, ([0, 1, 2], [1, 2, 0])))
    assert bs.Graph(matrix, directed=True, attributes={"km": True}).attributes["km"] == KM
    (path := tmp_path / "g.txt").write_text("a b 3 7\nb c 1 8\nc a 2 9\n")
    graph = bs.read_graph(path, attributes={"km": True, "more": 3})
    assert dict(graph.attributes) == {"km": KM, "more": (7, 8, 9)}


def test_values_are_read_as_times_are():
    given = {
        "day": ["2024-03-01", date(2024, 3, 2), "2024-03-04"],
        "moment": pd.to_datetime(["2024-03-01 10:00"] * 3),
        "money": [Decimal("0.1"), Decimal("0.2"), 3],
        "flag": [True, False, True],
        "narrow": np.array([0.1, 0.2, 0.3], "float32"),
    }
    assert dict(bs.Graph(EDGES, attributes=given).attributes) == {
        "day": (date(2024, 3, 1), date(2024, 3, 2), date(2024, 3, 4)),
        "moment": (datetime(2024, 3, 1, 10),) * 3,
        "money": (0.1, 0.2, 3),
        "flag": (1, 0, 1),
        "narrow": (0.1, 0.2, 0.3),
    }


def test_they_are_read_only_and_stay_in_copies():
    graph = bs.Graph(TRIPLES, attributes=["km"])
    with pytest.raises(TypeError):
        graph.attributes["x"] = KM
    with pytest.raises(TypeError):
        graph.attributes["km"][0] = 1
    assert dict(bs.Graph(EDGES).attributes) == {}
    assert dict(pickle.loads(pickle.dumps(graph)).attributes) == {"km": KM}
    assert dict(bs.Graph(graph, attributes={"toll": TOLL}).attributes) == {"km": KM, "toll": TOLL}
    assert bs.Graph(graph, weight="km").weights == KM
    assert next(bs.cycles(graph, weight="km").with_weights())[1] == 6
    assert bs.Graph(graph, directed=True).attributes["km"] == (3, 3, 1, 1, 2, 2)


def test_edges_whose_attributes_differ_are_not_repeats():
    rows = [("a", "b", 1), ("b", "a", 1), ("a", "b", 2)]
    assert bs.Graph(rows, attributes=["km"]).attributes["km"] == (1, 2)
    assert bs.Graph(rows, attributes=["km"], multigraph=True).attributes["km"] == (1, 1, 2)


@pytest.mark.parametrize(
    ("value", "words"),
    [(None, "has no 'km'"), (float("nan"), "has no 'km'"), ("far", "'far'"), (float("inf"), "inf")],
)
def test_a_bad_value_names_its_edge(value, words):
    rows = [("a", "b", {"km": 1}), ("b", "c", {"km": value})]
    with pytest.raises(ValueError, match=rf"\('b', 'c'\).*{words}"):
        bs.Graph(rows, attributes=["km"])


@pytest.mark.parametrize("cell", ["", "far"])
def test_a_bad_value_names_its_line(cell, tmp_path):
    (path := tmp_path / "g.csv").write_text(CSV.replace("b,c,1", f"b,c,{cell}"))
    with pytest.raises(bs.GraphFileError, match=r"line 3.*km"):
        bs.read_graph(path, attributes=["km"])


def test_rows_that_lack_a_value_can_be_skipped(tmp_path):
    (path := tmp_path / "g.csv").write_text(CSV.replace("b,c,1", "b,c,"))
    rows = [TRIPLES[0], ("b", "c", {"toll": 0}), TRIPLES[2]]
    for build, data in ((bs.read_graph, path), (bs.Graph, pd.read_csv(path)), (bs.Graph, rows)):
        with pytest.raises(ValueError, match="skip_missing"):
            build(data, attributes=["km", "toll"])
        with pytest.warns(UserWarning, match="1 "):
            graph = build(data, attributes=["km", "toll"], skip_missing=True)
        assert dict(graph.attributes) == {"km": (3, 2), "toll": (0.5, 1.5)}


@pytest.mark.parametrize(
    ("attributes", "error", "words"),
    [
        ("km", TypeError, r"such as \['km'\]"),
        ([3], TypeError, "must have names"),
        ({"km": None}, ValueError, "a column, values or a function"),
        ({"km": [1, 2]}, ValueError, "2 .* 3 edges"),
        ({"km": 2.5}, TypeError, "attributes"),
    ],
)
def test_a_bad_argument_is_refused(attributes, error, words):
    with pytest.raises(error, match=words):
        bs.Graph(TRIPLES, attributes=attributes)
