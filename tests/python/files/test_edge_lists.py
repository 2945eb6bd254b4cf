"""Edge lists as people save them."""

import bz2
import csv
import gzip
import itertools
import lzma
import random

import networkx as nx
import pytest

import beadstring as bs

pytestmark = pytest.mark.filterwarnings("error")

TOWNS = (("Zürich", "São Paulo"), ("São Paulo", "NA"), ("NA", "Zürich"))
CLEAN = "source,target\nZürich,São Paulo\nSão Paulo,NA\nNA,Zürich\n"
NUMBERS = ((1, 2), (2, -3), (-3, 1))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "graph.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return bs.read_graph(path, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(module.compress(CLEAN.encode("utf-16")) for module in (gzip, bz2, lzma)),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\n,\n", ",,\n")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", " , ", ",\t", ";\xa0")),
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        CLEAN.partition("\n")[2],
        "# a, comment\n% another\n" + CLEAN.replace("NA,", "  # it's \"odd\nNA,"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Flights of 2020\n\n" + CLEAN,
        "Flights of 2020,\n,\n" + CLEAN,
        *(
            CLEAN.replace("source,target", h)
            for h in ("FROM,To", "Node 1,node_2", "src,dst", "from_bus,to_bus")
        ),
        '"Source","Target"\n"Zürich" , "São Paulo"\n"São Paulo","NA"\n"NA","Zürich"\n',
        'Zürich "São Paulo"\n"São Paulo"\t  NA\n NA Zürich \n',
        "km;to;note;from\n1,5;São Paulo;a, b;Zürich\n2,5;NA;;São Paulo\n3;Zürich;c;NA\n",
        "Zürich;São Paulo;1,5\nSão Paulo;NA;2,5\nNA;Zürich;3,5\n",
        "here,there,km\nZürich,São Paulo,1.5\nSão Paulo,NA,2\nNA,Zürich,3\n",
        "# id,source,target\n0,Zürich,São Paulo\n1,São Paulo,NA\n2,NA,Zürich\n",
        ',source,target,note\n0,Zürich,São Paulo,"two\n\n# lines"\n1,São Paulo,NA,\n2,NA,Zürich,\n',
    ],
    ids=itertools.count(),
)
def test_ways_to_save_text_labels(read, content):
    assert read(content).edges == TOWNS


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 -3\n-3 1\n2 1\n",
        "1\t2\n2   -3\n-3 \t1\n",
        "1 2 0.5\n2 -3\n-3 1 7 # heavy, long\n",
        "1 2 0,5\n2 -3 1,5\n-3 1 2,5\n",
        "1 2\t0.5\n2 -3\t1\n-3 1\t2\n",
        "1 2 {'a': 1, 'b': 2}\n2 -3 {'a': 1, 'b': 2}\n-3 1 {'a': 3, 'b': 4}\n",
        "left,right\n1,2\n2,-3\n-3,1\n",
        "The lines of the grid\nleft right\n1 2\n2 -3\n-3 1\n",
        "Lines\n1;2\n2;-3\n-3;1\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 3\n1 2\n2 -3\n-3 1\n",
    ],
)
def test_ways_to_save_integer_labels(read, content):
    assert read(content).edges == NUMBERS


def test_what_networkx_writes(tmp_path):
    graph = nx.les_miserables_graph()
    nx.set_edge_attributes(graph, 'a "b", c', "note")
    nx.write_edgelist(graph, tmp_path / "graph.gz")
    assert bs.read_graph(tmp_path / "graph.gz").edges == tuple(graph.edges)


@pytest.mark.parametrize("other", ["007", "+7", "7.5", "-0", "7_0", "\u0667", "null", "9" * 5000])
def test_labels_stay_text_unless_all_are_plain_integers(read, other):
    assert read(f"7 {other}\n7 8\n").nodes == ("7", other, "8")


def test_rows_that_only_look_like_headers(read):
    assert len(read("node1,node2\nnode2,node3\nnode3,node1\n").edges) == 3
    assert len(read("u v\nv w\nw u\n").edges) == 3
    assert read("t 1\n1 2\n").edges == (("t", "1"), ("1", "2"))
    assert read("Doe, J;Roe, K\nRoe, K;Poe, E\n").nodes == ("Doe, J", "Roe, K", "Poe, E")


def test_labels_that_are_two_numbers(read):
    assert read("1 2,3 4\n3 4,5 6\n").nodes == ("1 2", "3 4", "5 6")


def test_arguments(read):
    table = "a,b,c\n1,2,3\n4,3,2\n"
    assert read(table, columns=("C", "b")).edges == read(table, columns=[2, 1]).edges == ((3, 2),)
    assert len(read(table, columns=("b", "c"), multigraph=True).edges) == 2
    assert read("from,to\n1,2\n", header=False).edges == (("from", "to"), ("1", "2"))
    assert read("1,2\n3,4\n", header=True).edges == ((3, 4),)
    assert read("a,b;c\n", format="semicolon").edges == (("a,b", "c"),)
    assert read("\u0416 b".encode("cp1251"), encoding="cp1251").nodes == ("\u0416", "b")


def test_a_code_page_far_into_the_file(read):
    content = CLEAN.replace("\n", "\n" + "# filler\n" * 20_000, 1).encode("cp1252")
    with pytest.warns(UserWarning, match="line 20002: .*Windows-1252.*encoding=") as caught:
        assert read(content).edges == TOWNS
    assert caught[0].filename == __file__


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
def test_odd_rows_anywhere_in_a_long_file(read, delimiter):
    rng = random.Random(0)
    edges, lines = [], []
    for i in range(6000):
        label = rng.choice(["two\n# lines", "a\tb", 'x "y"', "#"] if rng.random() < 0.01 else ["v"])
        edges.append((f"u{i // 2}", f"{label}{i}"))
        cell = f"v{i}" if label == "v" else '"' + edges[-1][1].replace('"', '""') + '"'
        lines.append(f"u{i // 2}{delimiter}{cell}")
        if rng.random() < 0.002:
            lines.append(rng.choice(["", " ", '% 1, "2', f"# a{delimiter}b"]))
    assert list(read("\n".join(lines)).edges) == edges


def test_a_line_at_the_limit(read):
    limit = csv.field_size_limit()
    assert len(read("a " + "b" * (2**20 - 2) + "\n").nodes[1]) == 2**20 - 2
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize(
    ("content", "message", "count"),
    [
        ("person,friend\nann,bob\nbob,cy\n", "line 1: .* read as an edge.*header=", 3),
        ("Flights,2020\n" + CLEAN, "line 1: .* read as a title", 3),
        ("source,target\nsource,a\na,b\n", "line 1: .* read as a header", 2),
        ("source,target\na,b\n#python,#rust\n", "line 3: read as a comment", 1),
        ("from,to\nbus,bus\n1,2\n2,3\n", "units or totals", 3),
        (CLEAN + "NA,São\xa0Paulo\n", "look alike", 4),
        ("day,from,to\nMon,1,2\nTue,2,3\nTotal,3,5\n", "last row.*totals", 3),
        ("from,to\n1,2.0\n2,3.0\n", r"2 and 2\.0 are two nodes", 2),
        ("from,to\nRome,Paris, TX\nOslo,Rome\n", "line 2: .*wider than the 2 columns.*quotes", 2),
        ("from,to\n" + "1,2\n" * 900 + "2,3,4\n", "line 902: .*wider", 2),
        ("3 3 1 2\n1 2 9\n2 3 9\n3 1 9\n", "line 1: .*read as the graph's sizes", 3),
        ("9 8\n1 2 7\n1 3 7\n3 2 7\n", "line 1: .*may be the graph's sizes", 4),
    ],
)
def test_guesses_are_told(read, content, message, count):
    with pytest.warns(UserWarning, match=message):
        assert len(read(content).edges) == count


@pytest.mark.parametrize(
    ("content", "line", "message"),
    [
        ("", None, "empty"),
        ("\n# nothing\n \n", None, "empty"),
        ("source,target\n", 1, "no edges"),
        ("booked,payer,payee\n", 1, "no edges"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "binary"),
        (bytes(range(1, 32)) * 9, None, "binary"),
        (b"PK\3\4\x14\0\0\0", None, "archive is damaged"),
        ('{"towns": [1, 2],\n"roads": [[1, 2]]}', None, "JSON"),
        ("1 2\n\n3\n", 3, "one cell"),
        ("3\n1 2\n2 3\n", 1, "one cell"),
        ("a b\nc # d\n", 2, "one cell"),
        ("a,b\n" * 500 + "c,\n", 501, "empty end"),
        ("a,b\r\nb,c\r\n,c\r\n", 3, "empty end"),
        ('a,b\nb,"c\nc,d\n', 2, "quote"),
        ("Boston Salem\nNew York Boston\n", 2, "quotes.*columns="),
        ("a,b;c\nd,e;f\n", None, "format='semicolon' or format='comma'"),
        ("a b 0,5\nb c 1,5\n", None, "format='comma' or format='space'"),
        ("u,v\na,b\n", 1, "header="),
        ("a b\nb c\n1 2\n", 1, "header="),
        (CLEAN + CLEAN, 1, "header="),
        ("x y\n" + "1 2\n" * 500 + "x 1\n", 1, "header="),
        ("é b\n".encode() + b"c \xe9\n", 2, "encoding="),
        (b"c \xe9\n" + "é b\n".encode(), 1, "encoding="),
        (gzip.compress(CLEAN.encode())[:-10], None, "truncated"),
        (gzip.compress(CLEAN.encode())[:-8] + bytes(8), None, "damaged"),
        ("1 2\n" + "é" * (2**19 + 1) + "\n", 2, "1 MiB"),
        (gzip.compress(b"a" * 2**20) * 5000, 1, "1 MiB"),
    ],
    ids=itertools.count(),
)
def test_bad_and_ambiguous_files(read, content, line, message):
    with pytest.raises(bs.GraphFileError, match=rf"graph\.txt.*{message}") as caught:
        read(content)
    assert caught.value.line == line


def test_files_that_cannot_be_opened(tmp_path):
    for path in (tmp_path / "missing.csv", tmp_path):
        with pytest.raises(bs.GraphFileError) as caught:
            bs.read_graph(path)
        assert caught.value.file == str(path)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"format": "xls"}, ValueError, "format must be one of"),
        ({"columns": "ab"}, TypeError, "pair"),
        ({"columns": (0, 0)}, ValueError, "different"),
        ({"columns": ("source", 0)}, ValueError, "different"),
        ({"columns": (0, -1)}, ValueError, "at least 0"),
        ({"columns": (0, 5)}, bs.GraphFileError, "no column 5"),
        ({"columns": ("x", "y")}, bs.GraphFileError, "no columns.*source"),
        ({"columns": ("source", "target"), "header": False}, ValueError, "header"),
        ({"header": 0}, TypeError, "header"),
        ({"encoding": "hex"}, ValueError, "encoding"),
        ({"encoding": "ascii"}, bs.GraphFileError, "line 2"),
    ],
)
def test_bad_arguments(read, options, error, message):
    with pytest.raises(error, match=message):
        read(CLEAN, **options)
