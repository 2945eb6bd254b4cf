"""Random graphs in each format, by each writer at hand: read back, and then mangled."""

import json
import warnings
import zipfile
from collections import Counter
from typing import NamedTuple

import networkx as nx
import pytest
import scipy.io
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import library

import beadstring as bs
from beadstring import _files
from beadstring._base.draft import ARC, Draft

igraph = library("igraph")


class Format(NamedTuple):
    name: str
    write: object
    # What the format can hold, as letters: lone nodes, parallel edges, arcs and weights.
    holds: str
    # The label of node 0.
    first: int = 0


def by_igraph(method):
    def write(graph, path):
        copy = igraph.Graph(len(graph), list(graph.edges()), directed=graph.is_directed())
        copy.es["weight"] = [weight for _, _, weight in graph.edges(data="weight")]
        getattr(copy, method)(str(path))

    return write


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def as_rows(row, head=""):
    def write(graph, path):
        sign, kind = ("->", "a") if graph.is_directed() else ("--", "e")
        rows = (
            row.format(u + 1, v + 1, w, sign=sign, kind=kind)
            for u, v, w in graph.edges(data="weight")
        )
        path.write_text(head.format(len(graph), graph.size()) + "\n".join(rows))

    return write


def metis(graph, path):
    rows = (" ".join(f"{v + 1} {d['weight']}" for v, d in graph[u].items()) for u in graph)
    path.write_text(f"{len(graph)} {graph.size()} 1\n" + "\n".join(rows) + "\n")


def zipped(graph, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data/g.graphml", "\n".join(nx.generate_graphml(graph)))
        archive.writestr("__MACOSX/data/._g.graphml", "")


def frame(method):
    return lambda graph, path: getattr(nx.to_pandas_edgelist(graph), method)(path)


FORMATS = {
    "nx.edgelist": Format("edgelist", nx.write_edgelist, "w"),
    "nx.adjlist": Format("adjlist", nx.write_adjlist, "l"),
    "nx.graphml": Format("graphml", nx.write_graphml, "lpaw"),
    "nx.gexf": Format("gexf", nx.write_gexf, "lpaw"),
    "nx.gml": Format("gml", nx.write_gml, "lpaw"),
    "nx.net": Format("pajek", nx.write_pajek, "lpaw"),
    "nx.g6": Format("graph6", nx.write_graph6, "l"),
    "nx.s6": Format("sparse6", nx.write_sparse6, "lp"),
    "nx.dot": Format("dot", nx.nx_agraph.write_dot, "lpaw"),
    "nx.json": Format("json", as_json(lambda g: nx.node_link_data(g, edges="links")), "lpaw"),
    "cytoscape.json": Format("json", as_json(nx.cytoscape_data), "lpaw"),
    "adjacency.json": Format("json", as_json(nx.adjacency_data), "lpaw"),
    "igraph.gml": Format("gml", by_igraph("write_gml"), "lpaw"),
    "igraph.net": Format("pajek", by_igraph("write_pajek"), "lpaw", 1),
    "igraph.dot": Format("dot", by_igraph("write_dot"), "lpaw"),
    "scipy.mtx": Format("mtx", lambda g, p: scipy.io.mmwrite(p, nx.adjacency_matrix(g)), "lw"),
    "pandas.csv": Format("csv", frame("to_csv"), "w"),
    "pandas.xlsx": Format("xlsx", frame("to_excel"), "w"),
    "matrix.csv": Format("matrix", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p), "lw"),
    "own.txt": Format("signs", as_rows("{} {sign} {}: {}"), "aw", 1),
    "own.sif": Format("sif", as_rows("{}\tpp\t{}"), "", 1),
    "own.col": Format("dimacs", as_rows("{kind} {} {} {}", "p edge {} {}\n"), "law", 1),
    "own.graph": Format("metis", metis, "lw", 1),
    "own.zip": Format("zip", zipped, "lpaw"),
}
formats = pytest.mark.parametrize("name", FORMATS)


@st.composite
def graphs(draw, holds, directed=False):
    kinds = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
    n = draw(st.integers(2, 9) | st.sampled_from([16, 70]))
    graph = nx.empty_graph(n, kinds[2 * directed + ("p" in holds)])
    node = st.integers(0, n - 1)
    for u, v, w in draw(st.lists(st.tuples(node, node, st.integers(1, 99)), min_size=1)):
        if u != v or "p" in holds:
            graph.add_edge(u, v, weight=w)
    assume(graph.size())
    return graph


def few(name):
    """Reading DOT starts a process."""
    return 6 if name.endswith("dot") else 20 if name.endswith("xlsx") else 60


@formats
@pytest.mark.filterwarnings("ignore:.*is not processed", "error::UserWarning:test_round_trips")
def test_a_graph_comes_back(tmp_path, name):
    format, path = FORMATS[name], tmp_path / name

    @settings(max_examples=few(name))
    @given(
        graphs(format.holds) | graphs(format.holds, "a" in format.holds),
        st.sampled_from([None, format.name]),
    )
    def check(graph, given_format):
        format.write(graph, path)
        found = bs.read_graph(path, format=given_format)
        form = tuple if graph.is_directed() else frozenset
        edges = Counter(form(v - format.first for v in edge) for edge in found.edges)
        assert (found.directed, edges) == (graph.is_directed(), Counter(map(form, graph.edges())))
        if "l" in format.holds:
            assert sorted(found.nodes) == [v + format.first for v in graph]

    check()


@pytest.mark.parametrize("name", [name for name, format in FORMATS.items() if "w" in format.holds])
@pytest.mark.filterwarnings("ignore:.*is not processed")
def test_readers_hand_over_directions_and_weights(tmp_path, name):
    format, path = FORMATS[name], tmp_path / name

    @settings(max_examples=few(name) // 2)
    @given(graphs(format.holds, "a" in format.holds))
    def check(graph):
        format.write(graph, path)
        draft = Draft(weight="weight")
        _files.fill(_files.Source(str(path), draft, multigraph=True))
        assert {link == ARC for link in draft.links} == {graph.is_directed()}
        assert sorted(draft.weights) == sorted(w for _, _, w in graph.edges(data="weight"))

    check()


PIECES = [b"", b"\n", b" ", b"0", b"-1", b"9" * 30, b'"', b"[", b"]", b"{", b"<", b"\xff", b"\0"]
PIECES += [b",", b"\t", b"%", b"*", b"null", b"1e999", "\u00b2".encode(), b"~", b":", b"\x0b"]


@formats
def test_a_mangled_file_gives_a_graph_or_its_error(tmp_path, name):
    format, path = FORMATS[name], tmp_path / name
    edit = st.tuples(st.floats(0, 1), st.integers(0, 3) | st.just(10**6), st.sampled_from(PIECES))

    @settings(max_examples=2 * few(name))
    @given(graphs(format.holds), st.lists(edit, min_size=1, max_size=4), st.booleans())
    def check(graph, edits, is_named):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            format.write(graph, path)
            content = bytearray(path.read_bytes())
            for place, length, piece in edits:
                start = int(place * len(content))
                content[start : start + length] = piece
            path.write_bytes(content)
            try:
                outcome = bs.read_graph(path, format=format.name if is_named else None)
            except bs.GraphFileError as error:
                outcome = error
        assert isinstance(outcome, bs.Graph) or outcome.file == str(path)

    check()
