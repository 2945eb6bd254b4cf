"""Which column, or attribute, gives what; and what its cells mean."""

import pickle
import subprocess
import sys

import networkx as nx
import pytest

import beadstring as bs

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "graph").write_text(text, "utf-8")
        return bs.read_graph(tmp_path / "graph", **options)

    return read


ROUTES = "a b 2 7.5 40 bus\nb c 1 2.5 50 tram\nc a 2 4 60 bus\n"


def test_columns_by_position(read):
    for text in (ROUTES, "u v lanes km year mode\n" + ROUTES):
        graph = read(text, weight=3, time=4, edge_type=2)
        assert (graph.weights, graph.times) == ((7.5, 2.5, 4), (40, 50, 60))
        assert graph.edge_types == ("2", "1", "2")
        assert b"Position" not in pickle.dumps(graph)
    assert read("5,a,b\n6,b,c\n", weight=0).weights == (5, 6)
    assert read('["a", "b", 1, 8]\n["b", "c", 1, 9]\n', format="jsonl", weight=3).weights == (8, 9)


@pytest.mark.parametrize("name", ["weight", "time", "edge_type"])
def test_a_position_that_is_none(read, name):
    with pytest.raises(bs.GraphFileError, match=r"no column '6'.*6 columns"):
        read(ROUTES, **{name: 6})
    with pytest.raises(ValueError, match="position"):
        read(ROUTES, **{name: -1})
    with pytest.raises(bs.GraphFileError, match="for tables"):
        read("<graphml><graph/></graphml>", **{name: 2})


def test_the_command_takes_digits_for_a_name_first_and_skips_rows():
    def weight(column):
        command = ["-m", "beadstring", "cycles", "-", "--with-weights", "--skip-missing"]
        text = "from,to,3,km\na,b,1,10\nb,c,1,10\nc,a,1,10\nc,,1,10\n".replace("3", "4", 1)
        arguments = [sys.executable, *command, "--weight", column]
        done = subprocess.run(arguments, input=text, capture_output=True, text=True, check=True)
        assert "1 of the 4 rows" in done.stderr
        return done.stdout.split()[-1]

    assert (weight("4"), weight("3")) == ("3", "30")


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("from,to,mode,fare\na,b,bus,7\nb,c,bus,2\n", (7, 2)),
        ("km,from,to\n7,a,b\n2,b,c\n", (7, 2)),
        ("from,to,amount,year,tx_id\na,b,7,2020,1\nb,c,2,2021,2\n", (7, 2)),
        ("1 2 7 1709251200\n2 3 2 1709251300\n", (7, 2)),
    ],
)
def test_the_only_column_that_can_be_the_weights(read, text, weights):
    assert read(text, weight=True).weights == weights


@pytest.mark.parametrize(
    ("text", "asked", "advice"),
    [
        ("from,to,tracks,km\na,b,1,7.5\nb,c,2,2.5\n", "weight", "weight='km' or weight='tracks'"),
        ("a b 1 7.5\nb c 2 2.5\n", "weight", "weight=2 or weight=3"),
        ("a\tb\t1\tr1;r2\nb\tc\t2\tr3\nc\ta\t1\tr4\n", "edge_type", "column 2.*position"),
    ],
)
def test_a_guess_among_several_columns_is_told(read, text, asked, advice):
    with pytest.warns(UserWarning, match=advice):
        read(text, **{asked: True})


@pytest.mark.parametrize("header", ["", "from,to,distance,lanes\n"])
def test_faulty_weights_are_not_passed_over_for_another_column(read, header):
    with pytest.raises(bs.GraphFileError, match="7 km"), pytest.warns(UserWarning, match="pass"):
        read(header + "a,b,7 km,2\nb,c,3 km,1\nc,a,3 km,1\n", weight=True)


def test_two_pairs_of_named_ends_are_told(read):
    rows = ["m1,North,s1,South", "m2,South,s2,East", "m1,North,s3,East", "m3,East,s2,North"]
    text = "\n".join(["from_mill,from_area,to_mill,to_area", *rows])
    with pytest.warns(UserWarning, match=r"from_mill.*from_area"):
        read(text)
    with pytest.warns(UserWarning, match="'to_mill'. are read"):
        assert read(text.replace("area", "iso")).nodes[:2] == ("m1", "s1")


def test_the_pair_that_is_read_is_the_one_called_likeliest(read):
    rows = [f"Port{i % 4},Ship {'ABCDEFGHIJKLMNOP'[i]},{20 + i % 7},Port{i % 5}" for i in range(16)]
    with pytest.warns(UserWarning, match=r"columns=\('home', 'visited'\), which is likeliest"):
        graph = read("\n".join(["home,ship,age,visited", *rows]))
    assert all(node.startswith("Port") for node in graph.nodes)


def test_subjects_and_objects_need_no_warning(read):
    graph = read("n,subject,predicate,object,origin\nr1,p,eats,x,k\nr2,p,eats,y,k\nr3,q,sees,x,m\n")
    assert graph.edges == (("p", "x"), ("p", "y"), ("q", "x"))


@pytest.mark.parametrize("tail", ["", "POINT(1,2)", "k=1;POINT(1,2)"])
@pytest.mark.parametrize("mark", "#~")
def test_an_unusual_delimiter_gets_advice_that_works(read, mark, tail):
    text = f"from#to#where\n1#2#{tail}\n2#3#{tail}\n".replace("#", mark)
    with pytest.raises(bs.GraphFileError, match=f"sep={mark}"):
        read(text)
    assert read(f"sep={mark}\n{text}").edges == ((1, 2), (2, 3))


def amounts(*cells):
    return "payer;payee;amount\n" + "".join(f"{i};{i + 1};{c}\n" for i, c in enumerate(cells))


@pytest.mark.parametrize(
    "cells",
    [
        ("$1,200.50", "-$3.00", "0"),
        ("1.200,50 \u20ac", "-3,00 \u20ac", "0,00 \u20ac"),
        ("CHF 1'200.50", "CHF -3", "CHF 0"),
        ("\u20b91200.5", "(\u20b93)", "\u20b90"),
    ],
)
def test_amounts_of_one_currency(read, cells):
    assert read(amounts(*cells), weight=True).weights == (1200.5, -3, 0)


@pytest.mark.parametrize("cells", [("$5", "\xa35"), ("5", "5 EUR"), ("US$5", "R$5")])
def test_amounts_of_two_currencies(read, cells):
    with pytest.raises(bs.GraphFileError, match="one currency"):
        read(amounts(*cells), weight=True)


def test_integers_beyond_64_bits_become_floats(read):
    assert read(amounts(3 * 10**19, 5), weight=True).weights == (3e19, 5.0)
    assert read(amounts(2**62 + 1, 5), weight=True).weights == (2**62 + 1, 5)


def test_dates_without_dashes_are_told_where_it_matters(read):
    graph = read("from,to,day\na,b,20231231\nb,a,20240101\n", time="day", directed=True)
    assert bs.cycles(graph).count() == 1
    with pytest.warns(UserWarning, match="look like dates.*max_wait"):
        bs.cycles(graph, max_wait=3)
    assert bs.cycles([(0, 1, 20231231), (1, 0, 20231232)], time=True, window=1).count() == 1


def test_the_zones_of_a_road_network_are_told(read):
    text = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> {}\n<END OF METADATA>\n1 2 9 1 ;\n2 3 9 1 ;\n"
    assert len(read(text.format(1), format="tntp").edges) == 2
    with pytest.warns(UserWarning, match=r"avoid=set\(range\(1, 3\)\)"):
        read(text.format(3), format="tntp")


@pytest.mark.parametrize("generate", [nx.generate_graphml, nx.generate_gexf, nx.generate_gml])
def test_a_function_gets_values_of_their_declared_types(read, generate):
    data = {"toll": False, "code": "007", "lanes": 2, "km": 3.0}
    seen = []
    text = "\n".join(generate(nx.Graph([("a", "b", data)])))
    read(text, weight=lambda u, v, row: seen.append(row) or 1)
    assert {name: seen[0][name] for name in data} == data
    assert type(seen[0]["km"]) is float
