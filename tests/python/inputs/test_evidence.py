"""A table is read on evidence, or the user is told, and the advice that they get works."""

import ast
import re
import warnings

import ledgers
import pandas as pd
import pytest
from larger import SEEDS
from support import library

import beadstring as bs

pl = library("polars")

pytestmark = pytest.mark.filterwarnings("error")

AS_GIVEN = {"multigraph": True, "directed": True}


def outcome(read):
    """The graph if there is one, and all that was said."""
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        try:
            return read(), [str(warning.message) for warning in told]
        except ValueError as error:
            return None, [str(error)]


def advice(message):
    """The arguments that a message says to pass, in its order."""
    found = re.findall(r"(\w+)=(\([^)]*\)|'[^']*'|True|False)", message.rpartition("pass ")[2])
    return [{name: ast.literal_eval(value)} for name, value in found]


def as_text(edges):
    return [tuple(map(str, edge)) for edge in edges]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_graph_among_other_columns_is_read_right_or_told(tmp_path, seed):
    table, path = ledgers.disguised(seed), tmp_path / "table"
    path.write_text(table.text("\t,;|"[seed % 4]))
    graph, told = outcome(lambda: bs.read_graph(path, **AS_GIVEN))
    assert told or as_text(graph.edges) == as_text(table.edges)
    for options in (option for message in told for option in advice(message)):
        _, again = outcome(lambda options=options: bs.read_graph(path, **AS_GIVEN, **options))
        assert not any(f"{name}=" in message for message in again for name in options)
    graph = bs.read_graph(path, columns=table.ends, header=bool(table.names), **AS_GIVEN)
    assert as_text(graph.edges) == as_text(table.edges)

    frame = pd.DataFrame(table.rows, columns=table.names)
    graph, told = outcome(lambda: bs.Graph(frame, **AS_GIVEN))
    assert told or list(graph.edges) == table.edges
    if told:
        assert "name the ends source and target" in told[0]
        names = {
            frame.columns[c]: name for c, name in zip(table.ends, ("source", "target"), strict=True)
        }
        assert list(bs.Graph(frame.rename(columns=names), **AS_GIVEN).edges) == table.edges


@pytest.mark.parametrize("seed", range(150))
def test_an_ordinary_edge_list_is_read_without_a_word(tmp_path, seed):
    table = ledgers.ordinary(seed)
    (tmp_path / "table").write_text(table.text(" \t,"[seed % 3]))
    assert (
        list(bs.Graph(pd.DataFrame(table.rows, columns=table.names), **AS_GIVEN).edges)
        == table.edges
    )
    assert as_text(bs.read_graph(tmp_path / "table", **AS_GIVEN).edges) == as_text(table.edges)


@pytest.mark.parametrize("accounts", [60, 3000, 10**6])
@pytest.mark.parametrize(
    "layout",
    [
        "booked:date,payer:u,payee:v,amount:amount",
        "hash:hash,block:step,sender_address:u,receiver_address:v",
        "step:step,type:kind,amount:amount,nameOrig:u,nameDest:v",
        "tran_id:id,bene_acct:v,orig_acct:u,tx_type:kind",
        "When:time,Caller Number:u,Callee Number:v,seconds:count",
        "id:id,valid_from:date,valid_to:date,wallet_from_x:u,wallet_to_x:v",
        "Sent:stamp,Recipient e-mail:v,Sender e-mail:u",
        "day:date,who:u,fee:amount,whom:v",
    ],
)
def test_ledgers_are_read_without_a_word(tmp_path, layout, accounts):
    rng = ledgers.random.Random(0)
    edges = ledgers.random_pairs(rng, accounts, 300)
    ends = dict(zip("uv", zip(*edges, strict=True), strict=True))
    columns = (column.split(":") for column in layout.split(","))
    frame = pd.DataFrame({n: ends.get(k) or ledgers.other_column(rng, k, 300) for n, k in columns})
    frame.to_csv(tmp_path / "csv", index=False)
    frame.to_parquet(tmp_path / "parquet")
    frame.to_json(tmp_path / "lines", orient="records", lines=True)
    frame.to_json(tmp_path / "records", orient="records")
    for path in tmp_path.iterdir():
        assert list(bs.read_graph(path, **AS_GIVEN).edges) == edges
    assert list(bs.Graph(pl.from_pandas(frame), **AS_GIVEN).edges) == edges


def test_a_sparse_sorted_table_is_judged_on_enough_rows(tmp_path):
    rng = ledgers.random.Random(0)
    rows = sorted((*pair, rng.randrange(9000)) for pair in ledgers.random_pairs(rng, 9000, 30_000))
    (tmp_path / "table").write_text(ledgers.Table(None, rows, (0, 1)).text(" "))
    assert list(bs.read_graph(tmp_path / "table", **AS_GIVEN).edges) == [row[:2] for row in rows]


def test_a_doubt_shows_the_columns_and_names_the_likeliest(tmp_path):
    pairs = ledgers.random_pairs(ledgers.random.Random(0), 200, 300)
    rows = [
        (f"L{i // 90}", 7 + i // 90, f"P{u}", 100 + u, f"P{v}", 100 + v)
        for i, (u, v) in enumerate(pairs)
    ]
    (tmp_path / "table").write_text(ledgers.Table(None, rows, (2, 4)).text())
    with pytest.warns(
        UserWarning, match=r"0: 'L0', 1: '7', .* columns=\(2, 4\), which is likeliest"
    ):
        bs.read_graph(tmp_path / "table")


TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (
            "Source,Target,Type\na,b,Undirected\nb,c,Directed\nc,a,Directed\n",
            {},
            "column 'Type' says",
        ),
        ("% asym unweighted\n% 3 3 3\na b\nb c\nc a\n", {}, "line 1: a comment says"),
        ("# Votes\n# Directed graph (each pair once)\na\tb\nb\tc\nc\ta\n", {}, "line 2: a comment"),
        ("# a directed network\na: b\nb: c\nc: a\n", {}, "a comment says"),
        ("from,to,id,km\na,b,0,5\nb,c,1,6\nc,a,2,7\n", {"weight": True}, "weight='km' or"),
        (",a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0\n", {}, "other values above"),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 1 2\n3 0 4\n5 6 0\n", {}, "other values above"),
        ("a b\nb c\nc a\nb\n", {}, "lone node"),
        ("# n from to\n1 a b\n2 b c\n3 c a\n", {"columns": ("x", "to")}, "no columns"),
    ],
)
def test_each_piece_of_advice_settles_its_doubt(tmp_path, content, options, message):
    (tmp_path / "table").write_text(content)
    _, (told,) = outcome(lambda: bs.read_graph(tmp_path / "table", **options))
    assert message in told
    for more in advice(told) if "pass" in told else [{"columns": ("from", "to")}]:
        graph = bs.read_graph(tmp_path / "table", **options | more)
        assert set(map(frozenset, graph.edges)) == set(map(frozenset, TRIANGLE))


@pytest.mark.parametrize(
    "comment", ["Undirected graph", "not directed", "directed: false", "Films directed by Varda"]
)
def test_comments_that_say_nothing_of_arcs(tmp_path, comment):
    (tmp_path / "table").write_text(f"# {comment}\na b\nb c\nc a\n")
    assert list(bs.read_graph(tmp_path / "table").edges) == TRIANGLE


def test_counts_before_the_nodes_and_the_edges(tmp_path):
    (tmp_path / "table").write_text("3\na\nb\nc\n3\na b\nb c\nc a\n")
    _, (told,) = outcome(lambda: bs.read_graph(tmp_path / "table"))
    assert told.endswith("put # before it and before any other count")
    (tmp_path / "table").write_text("#3\na\nb\nc\n#3\na b\nb c\nc a\n")
    _, (told,) = outcome(lambda: bs.read_graph(tmp_path / "table"))
    assert bs.read_graph(tmp_path / "table", **advice(told)[0]).nodes == ("a", "b", "c")


def test_the_weights_and_the_directions_of_a_frame():
    frame = pd.DataFrame(TRIANGLE, columns=["Source", "Target"]).assign(
        Id=range(3), Weight=[7.5, 2, 4]
    )
    assert bs.Graph(frame, weight=True).weights == (7.5, 2, 4)
    with pytest.warns(UserWarning, match="read from 'Id'; pass weight='km' or"):
        bs.Graph(frame.rename(columns={"Weight": "km"}), weight=True)
    with pytest.warns(UserWarning, match="'Type' says that edges are directed"):
        assert not bs.Graph(frame.assign(Type="Directed")).directed
    assert bs.Graph(frame.assign(Type="Directed"), directed=True).directed


@pytest.mark.parametrize(
    ("cells", "delimiter", "weights", "message"),
    [
        (["1.200", "950,5", "2.500"], ";", (1200, 950.5, 2500), None),
        (["1,200", "950.5", "2,500,000"], "\t", (1200, 950.5, 2500000), None),
        (["1.200", "950.5", "2.500"], ",", (1.2, 950.5, 2.5), None),
        (["1.200", "3.125", "2.500"], ",", (1.2, 3.125, 2.5), None),
        (["1.200,25", "3", "1 000"], ";", (1200.25, 3, 1000), None),
        (["1.200", "950", "2.500"], ",", (1.2, 950, 2.5), "mark for thousands"),
        (["1,5", "2.5", "3"], ";", (1.5, 2.5, 3), "decimal comma.*decimal point"),
        (["1,5", "2.5", "3.000"], ";", None, "'3.000' is unclear"),
        (["1,200", "2", "3"], "\t", None, "mark for thousands"),
    ],
)
def test_a_column_of_numbers_has_one_convention(tmp_path, cells, delimiter, weights, message):
    rows = [(*edge, cell) for edge, cell in zip(TRIANGLE, cells, strict=True)]
    (tmp_path / "table").write_text(
        ledgers.Table(["from", "to", "w"], rows, (0, 1)).text(delimiter)
    )
    graph, told = outcome(lambda: bs.read_graph(tmp_path / "table", weight=True))
    assert (graph and graph.weights) == weights
    assert [bool(re.search(message, text)) for text in told] == [True] * bool(message)
