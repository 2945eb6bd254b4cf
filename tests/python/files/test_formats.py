"""Formats other than tables, as their writers save them."""

import gzip
import itertools
import sys
import zipfile

import networkx as nx
import pandas as pd
import pytest
import scipy.io
from support import library

import beadstring as bs

igraph = library("igraph")

WRITERS = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
}
BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"


def sorted_edges(graph):
    return sorted(map(sorted, graph.edges))


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("labels", [("é", "b c", "7", "lone"), (5, 0, 70, 1)])
@pytest.mark.parametrize("save", [bytes, gzip.compress, lambda raw: raw.decode().encode("utf-16")])
def test_what_networkx_writes(tmp_path, suffix, labels, save):
    a, b, c, lone = labels
    edges = [(a, b), (a, b), (b, c), (c, c)]
    source = nx.MultiGraph(edges)
    source.add_node(lone)
    WRITERS[suffix](source, tmp_path / f"graph.{suffix}")
    (tmp_path / "no suffix").write_bytes(save((tmp_path / f"graph.{suffix}").read_bytes()))
    graph = bs.read_graph(tmp_path / "no suffix")
    assert graph.nodes == labels
    assert sorted_edges(graph) == sorted(map(sorted, edges))
    assert len(bs.read_graph(tmp_path / "no suffix", multigraph=False).edges) == 3


@pytest.mark.parametrize("suffix", ["graphml", "gml", "net"])
def test_what_igraph_writes(tmp_path, suffix):
    igraph.Graph(5, [(0, 1), (0, 1), (1, 2), (2, 0)]).write(str(tmp_path / f"graph.{suffix}"))
    graph = bs.read_graph(tmp_path / f"graph.{suffix}")
    assert (len(graph.nodes), bs.cycles(graph).length_counts()) == (5, {2: 1, 3: 2})


@pytest.mark.parametrize("header", [True, False])
def test_graph6(tmp_path, header):
    nx.write_graph6(nx.petersen_graph(), tmp_path / "graph.g6", header=header)
    assert sorted_edges(bs.read_graph(tmp_path / "graph.g6")) == sorted_edges(nx.petersen_graph())


@pytest.mark.parametrize("convert", [nx.to_scipy_sparse_array, nx.to_numpy_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_matrix_market(tmp_path, convert, symmetry):
    scipy.io.mmwrite(tmp_path / "graph.mtx", convert(nx.petersen_graph()), symmetry=symmetry)
    assert sorted_edges(bs.read_graph(tmp_path / "graph.mtx")) == sorted_edges(nx.petersen_graph())


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ('*Vertices 3\n1 "a"\n2 "b"\n*Arcs\n*Edgeslist\n1 2 3\n', [("a", "b"), ("a", "3")]),
        (BANNER[1:] + "3 3 1\n2 1\n", [(0, 1)]),
        ('*Vertices 3\n1 "C"\n2 "C"\n3 "O"\n*Edges\n1 2\n', [(1, 2)]),
        (
            'graph [ node [ id 4 label "C" ] node [ id 5 label "C" ] edge [ source 4 target 5 ] ]',
            [(4, 5)],
        ),
        (
            '<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/>'
            + '<edge id="e" source="a" target="b"/>' * 2
            + "</graph></graphml>",
            [("a", "b")] * 2,
        ),
    ],
)
def test_nothing_is_merged_or_lost(tmp_path, content, edges):
    (tmp_path / "graph").write_text(content)
    assert list(bs.read_graph(tmp_path / "graph").edges) == edges


@pytest.mark.parametrize("suffix", WRITERS)
def test_directed_files(tmp_path, suffix):
    WRITERS[suffix](nx.DiGraph([(0, 1)]), tmp_path / f"graph.{suffix}")
    graph = bs.read_graph(tmp_path / f"graph.{suffix}")
    assert (graph.directed, graph.edges) == (True, ((0, 1),))
    assert not bs.read_graph(tmp_path / f"graph.{suffix}", directed=False).directed
    WRITERS[suffix](nx.Graph([(0, 1)]), tmp_path / f"graph.{suffix}")
    assert bs.read_graph(tmp_path / f"graph.{suffix}", directed=True).edges == ((0, 1), (1, 0))


@pytest.mark.parametrize(
    ("content", "directed"),
    [
        ("1 -> 2\n3 <- 2\n3 -> 1\n", None),
        ("1,->,2\n2,->,3\n3,->,1\n", None),
        ("p sp 3 3\na 1 2 7\na 2 3 7\na 3 1 7\n", None),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n1 0 0\n", None),
        ("digraph { 1 -> 2 -> 3 -> 1 }", None),
        ("to,from\n2,1\n3,2\n1,3\n", True),
        ("1 pp 2\n2 pp 3\n3 pp 1\n", True),
        (",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0\n", True),
    ],
)
def test_arcs_in_files(tmp_path, content, directed):
    (tmp_path / "graph").write_text(content)
    graph = bs.read_graph(tmp_path / "graph", directed=directed)
    assert (graph.directed, graph.edges) == (True, ((1, 2), (2, 3), (3, 1)))


@pytest.mark.parametrize("content", ["1 -> 2\n2 -- 3\n", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n"])
def test_a_file_that_mixes_arcs_and_edges(tmp_path, content):
    (tmp_path / "graph").write_text(content)
    with pytest.warns(UserWarning, match="both arcs and edges.*directed=False"):
        assert bs.read_graph(tmp_path / "graph").edges == ((1, 2), (2, 3), (3, 2))


@pytest.mark.parametrize(
    ("name", "content", "line", "message"),
    [
        ("g.graphml", "<graphml>\n<graph>\n<node", 3, "XML is broken"),
        ("g.graphml", "<graphml><graph/>\n<graph/></graphml>", 2, "more than one"),
        ("g.graphml", '<graphml><graph><edge source="a"/></graph></graphml>', 1, "empty end"),
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "aa">]><graphml/>', 1, "entities"),
        ("g.graphml", "<graphml>" + '<graph><node id="a">' * 10_000, 1, "nesting"),
        ("g.gexf", "<gexf/>", None, "cannot be read as gexf"),
        ("g.gml", "graph [\n" + "a [ " * 10_000, 2, "nesting"),
        ("g.gml", "graph [\nnode [ id 1 ]\n?", 3, "cannot be read as gml"),
        ("g.gml", "graph [ edge [ source 1 target 2 ] ]", 1, "undefined source"),
        ("g.net", "*Vertices 2\n*Edges\n1\n", 3, "one cell"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", 3, "not the number of a vertex"),
        ("g.net", "*Vertices 9999999999\n", 1, "size limit"),
        ("g.g6", "Bw\nBw\n", 2, "more than one"),
        ("g.g6", "~~~~~~~~~\n", None, "cannot be read as graph6"),
        ("g.mtx", BANNER + "3000000000 3000000000 1\n2 1\n", 2, "size limit"),
        ("g.mtx", BANNER + "3 3 99999999999\n2 1\n", 2, "truncated"),
        ("g.mtx", BANNER + "3 3 1\n7 1\n", 3, "cannot be read as mtx"),
        ("g.mtx", "3 3 1\n2 1\n", 1, "banner"),
        ("g.mtx", BANNER + "3 4 1\n2 1\n", None, "square"),
        ("g.mtx", BANNER.replace("symmetric", "general") + "3 3 2\n1 2\n3 1\n", None, "directed"),
    ],
    ids=itertools.count(),
)
def test_bad_files(tmp_path, name, content, line, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(bs.GraphFileError, match=f"{name}.*{message}") as caught:
        bs.read_graph(tmp_path / name)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("module", "content"), [("pygraphviz", "graph { }"), ("scipy.io", BANNER + "1 1 0\n")]
)
def test_a_missing_extra(tmp_path, monkeypatch, module, content):
    monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / "graph").write_text(content)
    with pytest.raises(ImportError, match=r"pip install 'beadstring\[formats\]'"):
        bs.read_graph(tmp_path / "graph")


TRIANGLE = "".join(f'<edge id="0" source="{u}" target="{v}"/>' for u, v in ("ab", "bc", "ca"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        '<graphml><key id="k" for="node" attr.type="boolean"/><graph><node id="a">'
        f'<data key="k"> maybe <node id="x"/></data><graph>{TRIANGLE}</graph>'
        "</node></graph></graphml>",
        f'<g:graphml xmlns:g="x"><g:graph>{TRIANGLE.replace("<", "<g:")}</g:graph></g:graphml>',
        '<gexf xmlns="http://www.gexf.net/1.3"><graph><attributes class="node">'
        '<attribute id="0" type="listboolean"/></attributes><nodes><node id="a"><nodes>'
        f'<node id="b"/></nodes></node></nodes><edges>{TRIANGLE}</edges></graph></gexf>',
        'graph [ node [ id 1 label "a" x -Inf y [ id 7 ] ] node [ id 2 label "&#98;" z NAN ]\n'
        '# a "comment\nnode [ id 03 label "c" note "two\n# lines ]" ] edge [ source 1 target 2 ]\n'
        "edge [ source 2 target 3 ] edge [ target 1 source 3 ] ] graph [ node [ ] ]",
        '*Vertices 3\n1 "a"\n2 b 0.5 0.5\n3 "c"\n*Matrix\n0 1 1\n1 0 1\n1 1 0\n'
        "*Partition p\n*Vertices 3\n1",
        '/* hello */ strict graph "g" { a:p -- {b c}; '
        'subgraph s { b -- c [label="x -- y"] } c -- b }',
        '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": '
        '[{"source": 0, "target": 1}, {"source": 1, "target": 2}, {"source": 2, "target": 0}]}',
        '[{"from": "a", "to": "b"}, {"from": "b", "to": "c"}, {"from": "c", "to": "a"}]',
    ],
    ids=itertools.count(),
)
def test_what_nobody_asked_for_does_not_stop_a_read(tmp_path, content):
    (tmp_path / "graph").write_text(content)
    graph = bs.read_graph(tmp_path / "graph")
    assert (sorted(graph.nodes), sorted_edges(graph)) == ([*"abc"], [[*"ab"], [*"ac"], [*"bc"]])


def test_a_matrix_of_two_modes_and_a_million_lone_nodes(tmp_path):
    (tmp_path / "g.net").write_text("*Vertices 5 2\n*Matrix\n1 0 1\n0 0 1\n")
    assert bs.read_graph(tmp_path / "g.net").edges == ((1, 3), (1, 5), (2, 5))
    (tmp_path / "g.net").write_text("*Vertices 1000000\n*Edges\n1 2\n")
    assert bs.read_graph(tmp_path / "g.net").nodes == tuple(range(1, 10**6 + 1))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g", b"[(1, 2), (2, 3)]", "Python.*literal_eval"),
        ("g", b"(1, 2)\n(2, 3)\n", "tuple"),
        ("g", b"(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n", "tuple"),
        ("g", b"LEDA.GRAPH\nstring\n", "LEDA.*read_leda"),
        ("g", b"DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("g", b"nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF"),
        ("g.tgf", b"1 a\n2 b\n#\n1 2\n", "Trivial Graph Format"),
        ("g.smi", b"CCO ethanol\n", "SMILES.*RDKit"),
        ("g", b"PAR1\x15\x04", "cannot be read as parquet"),
        (
            "g.csv",
            b"version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n",
            "Git LFS",
        ),
        ("g", b"\x80\x04\x95", "pickle"),
        ("g", b"1 0 0 1 1\n1 1 0 0 0\n0 1 1 0 1\n0 0 1 1 0\n", "incidence"),
        ("g", b"x,a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nTotal,2,2,2\n", "like a matrix"),
        ("g.dot", b"graph {\na -- ;\n}", "line 2.*syntax error"),
        ("g.dot", b"graph { a } graph { b }", "more than one"),
        ("g.dot", b"graph {" + b"--".join(b"%d" % v for v in range(20_000)) + b"}", "as dot"),
        ("g.graph", b"4 7\n2 3 4\n1 3\n1 2 4\n1\n", "7 edges are declared"),
        ("g.json", b"[" * 10**5, "nesting"),
        ("g.graphml", b"<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("g.gz", gzip.compress(gzip.compress(b"a b")), "archive within"),
    ],
    ids=itertools.count(),
)
def test_what_is_not_read_is_refused_by_name(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(bs.GraphFileError, match=message):
        bs.read_graph(tmp_path / name)


def test_a_zip_of_several_files_and_a_workbook_of_several_sheets(tmp_path):
    with zipfile.ZipFile(tmp_path / "g.zip", "w") as archive:
        archive.writestr("a.csv", "1,2")
        archive.writestr("b.csv", "2,3")
    with pytest.raises(bs.GraphFileError, match=r"2 files.*a\.csv"):
        bs.read_graph(tmp_path / "g.zip")
    with pd.ExcelWriter(tmp_path / "g.xlsx") as book:
        pd.DataFrame({"bus": [1, 2], "kV": [110, 380]}).to_excel(book, sheet_name="bus")
        pd.DataFrame({"from_bus": [1.0], "to_bus": [2]}).to_excel(book, sheet_name="line")
    assert bs.read_graph(tmp_path / "g.xlsx").edges == ((1, 2),)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "directed"),
    [
        ('{"a": ["b"], "b": ["c"], "c": ["a"]}', False),
        ('{"a": {"b": {}, "c": {}}, "b": {"a": {}, "c": {}}}', False),
        ('{"from": ["a", "b", "c"], "to": ["b", "c", "a"]}', False),
        ('{"to": "b", "from": "a"}\n{"from": "b", "to": "c"}\n\n{"from": "c", "to": "a"}', False),
        ('["a", "b"]\n["b", "c"]\n["c", "a"]\n', False),
        ("a|b|-1\nb|c|0\nc|a|-1\n", False),
        ("a|b|0,5\nb|c|1,5\nc|a|2,5\n", False),
        ("| from | to |\n| --- | --- |\n| a | b |\n| b | c |\n| c | a |\n", False),
        ("head\trelation\ttail\na\ttreats\tb\nb\tcauses\tc\nc\tbinds\ta\n", False),
        ("digraph /* x */ G // imports\n# 1\n{ a -> b -> c -> a }", True),
        (
            '{"graph": {"directed": false, "edges": ['
            '{"source": "a", "target": "b", "directed": true},'
            '{"source": "b", "target": "c", "directed": true},'
            '{"source": "c", "target": "a", "directed": true}]}}',
            True,
        ),
        (
            '<graphml><graph edgedefault="undirected"><node id="a"><graph edgedefault="directed">'
            f"{TRIANGLE}</graph></node></graph></graphml>",
            True,
        ),
        (
            '{"nodes": [{"key": "a", "attributes": {"id": 7}}], "edges": [{"source": "a", "target":'
            ' "b"}, {"source": "b", "target": "c"}, {"source": "c", "target": "a"}]}',
            False,
        ),
    ],
    ids=itertools.count(),
)
def test_triangles_as_people_have_them(tmp_path, content, directed):
    (tmp_path / "graph").write_text(content)
    graph = bs.read_graph(tmp_path / "graph")
    assert (sorted(graph.nodes), sorted_edges(graph)) == ([*"abc"], [[*"ab"], [*"ac"], [*"bc"]])
    assert graph.directed == directed


def test_pipes_within_labels(tmp_path):
    (tmp_path / "graph").write_text("sp|P1|A\tsp|P2|B\nsp|P2|B\tsp|P3|C\n")
    assert bs.read_graph(tmp_path / "graph").nodes == ("sp|P1|A", "sp|P2|B", "sp|P3|C")


def test_tntp(tmp_path):
    (tmp_path / "net").write_text(
        "<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
        "~ \tInit node\tTerm node\tCapacity\tLength (ft)\t;\n"
        "\t1\t2\t900\t6\t;\n\t2\t1\t800\t4.5\t;\n"
    )
    graph = bs.read_graph(tmp_path / "net", weight=True)
    assert (graph.directed, graph.edges, graph.weights) == (True, ((1, 2), (2, 1)), (6, 4.5))
    assert bs.read_graph(tmp_path / "net", weight="capacity").weights == (900, 800)


def test_parquet(tmp_path):
    pd.DataFrame({"x": [1, 2], "y": [2, 3], "z": ["p", None], "km": [0.5, 2]}).to_parquet(
        tmp_path / "g"
    )
    graph = bs.read_graph(tmp_path / "g", columns=("y", 0), weight="km")
    assert (graph.edges, graph.weights) == (((2, 1), (3, 2)), (0.5, 2))
    with pytest.raises(bs.GraphFileError, match="row 2 has nothing, which is not a label, as 'z'"):
        bs.read_graph(tmp_path / "g", columns=("x", "z"))


@pytest.mark.filterwarnings("error")
def test_the_digraphs_of_pace(tmp_path):
    (tmp_path / "e_001").write_text("4 5 0\n2 3\n3\n4\n1\n")
    for directed in (None, True):
        graph = bs.read_graph(tmp_path / "e_001", directed=directed)
        assert (len(graph.edges), bs.cycles(graph).length_counts()) == (5, {3: 1, 4: 1})
    (tmp_path / "g.metis").write_text("3 3\n2 3\n3\n\n")
    with pytest.warns(UserWarning, match="one end only.*directed=True"):
        assert len(bs.read_graph(tmp_path / "g.metis").edges) == 3
    assert len(bs.read_graph(tmp_path / "g.metis", directed=True).edges) == 3


@pytest.mark.filterwarnings("error")
def test_weights_as_their_writers_give_them(tmp_path):
    def weights(content, **options):
        (tmp_path / "graph").write_text(content)
        return bs.read_graph(tmp_path / "graph", weight=True, **options).weights

    graph = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 2.5}), (2, 3)])
    graph.graph["edge_default"] = {"weight": 1}
    assert weights("\n".join(nx.generate_graphml(graph))) == (2, 2.5, 1)
    assert weights(
        '<gexf><graph><attributes class="edge"><attribute id="weight" title="Weight"/></attributes>'
        '<edges><edge source="a" target="b"><attvalues><attvalue for="weight" value="7.5"/>'
        '</attvalues></edge><edge source="b" target="c"/></edges></graph></gexf>'
    ) == (7.5, 1)
    assert weights("digraph { edge [weight=9]; a -> b; b -> c [weight=2] }") == (9, 2)
    with pytest.raises(bs.GraphFileError, match=r"\('a', 'b'\) has no 'weight'"):
        weights("digraph { a -> b; edge [weight=9]; b -> c }")
    skew = "%%MatrixMarket matrix coordinate integer skew-symmetric\n3 3 2\n2 1 5\n3 2 -2\n"
    with pytest.warns(UserWarning, match="skew-symmetric"):
        assert weights(skew) == (5, -2)
    assert weights(skew, directed=False) == (5, -2)
    assert weights(skew, directed=True) == (-5, 5, 2, -2)


@pytest.mark.parametrize(
    "form",
    [
        "{%s} -> {%s}",
        "subgraph {%s} -> subgraph {{%s}}",
        "subgraph a {%s} subgraph b {%s} subgraph a {} -> subgraph b {}",
    ],
)
def test_groups_that_stand_for_too_many_edges(tmp_path, form):
    sides = tuple(" ".join(f'"{side} {i}"' for i in range(1100)) for side in "ab")
    (tmp_path / "graph").write_text(f"digraph {{ {form % sides} }}")
    with pytest.raises(bs.GraphFileError, match="limit of 1,000,000 edges"):
        bs.read_graph(tmp_path / "graph")
