"""Patterns of types: known cases, the syntax, and the work that they take."""

import random
import re
from itertools import pairwise

import networkx as nx
import pytest
from larger import SEEDS
from support import clique, grid, library

import beadstring as bs

Chem = library("rdkit.Chem")


def matches(pattern, word, types="abc"):
    """Whether the types of a chain's edges match."""
    edges = [(i, i + 1, own) for i, own in enumerate(word)] + [(-1, -2, own) for own in types]
    graph = bs.Graph(edges, nodes=[0], edge_type=True)
    return bs.paths(graph, 0, len(word), edge_pattern=pattern).count() == 1


def test_one_path_among_many():
    graph = bs.Graph(clique(100), node_type=[*"abcdef", *"z" * 94])
    for pattern in ("a b c d e f", [*"abcdef"]):
        listing = bs.paths(graph, 0, 5, node_pattern=pattern)
        assert list(listing) == [[0, 1, 2, 3, 4, 5]]
        assert listing.steps < 2000


@pytest.mark.parametrize("pattern", ["a b a b", "b a b a"])
def test_a_cycle_comes_once_and_starts_as_its_pattern_does(pattern):
    (cycle,) = bs.cycles(nx.cycle_graph(4), node_type=[*"abab"], node_pattern=pattern)
    assert "abab"[cycle[0]] == pattern[0]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("pattern", ["a b .*", "a .* b b", "b (a | b)* a a", "a (. .)* b"])
def test_long_cycles_start_as_their_pattern_does(pattern, directed):
    """They are many, and have many more edges than the automaton has states."""
    rng = random.Random(pattern)
    network = nx.cycle_graph(135, nx.DiGraph if directed else nx.Graph)
    network.add_edges_from((v, v + 2) for v in range(0, 135, 15))
    types = rng.choices("ab", k=135)

    def is_match(cycle):
        return re.fullmatch(pattern.replace(" ", ""), "".join(types[v] for v in cycle))

    def readings(cycle):
        ways = [cycle] if directed else [cycle, cycle[::-1]]
        return (way[start:] + way[:start] for way in ways for start in range(len(way)))

    expected = [c for c in nx.simple_cycles(network) if any(map(is_match, readings(c)))]
    listing = bs.cycles(network, node_type=types, node_pattern=pattern)
    for found in (list(listing), [cycle for part in listing.split(4) for cycle in part]):
        assert all(map(is_match, found))
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected)) != []


def test_molecules():
    aspirin = Chem.MolFromSmiles("CC(=O)Oc1ccccc1C(=O)O")
    graph = bs.Graph(aspirin, node_type="element", edge_type="bond_type")
    found = bs.all_paths(graph, node_pattern="O C O", edge_pattern="DOUBLE SINGLE")
    assert sorted(found.tuples()) == sorted(aspirin.GetSubstructMatches(Chem.MolFromSmarts("O=CO")))
    assert bs.cycles(graph, edge_pattern="AROMATIC+").length_counts() == {6: 1}


def test_work_follows_the_results_and_not_the_hubs():
    """A hub has the right type, and 20,000 neighbors that lead nowhere."""
    edges = [("drug", "hub"), ("hub", "path"), ("path", "gene"), ("gene", "ill")]
    edges += [("hub", i) for i in range(20_000)] + [(i, (i + 1) % 20_000) for i in range(20_000)]
    types = {"drug": "C", "hub": "G", "path": "P", "gene": "G", "ill": "D"} | dict.fromkeys(
        range(20_000), "P"
    )
    listing = bs.paths(edges, "drug", "ill", node_type=types, node_pattern="C G P G D")
    assert list(listing) == [["drug", "hub", "path", "gene", "ill"]]
    assert listing.steps < 1000


@pytest.mark.parametrize(
    ("pattern", "same"),
    [(".*", {}), ("(a | b)+", {}), ("a* (b .*)?", {}), (".{1,8}", {"max_length": 8})],
)
def test_a_pattern_that_tells_no_types_apart_costs_nothing(pattern, same):
    graph = bs.Graph(grid(4, 4), node_type=[*"ab" * 8])
    ours, plain = bs.cycles(graph, node_pattern=pattern), bs.cycles(graph, **same)
    assert (list(ours), ours.steps) == (list(plain), plain.steps)
    large = bs.Graph(grid(8, 8), node_type=[*"ab" * 32])
    assert bs.paths(large, 0, 63, node_pattern="(a | b)*").count() == 789_360_053_252


def test_names_with_marks_and_types_that_are_no_text():
    types = ["+", "a b", -1, 'say "so"']
    assert matches(r"""'+' "a b" -1{2} "say \"so\"" """, [*types[:3], *types[2:]], types)
    assert matches(types, types, types)


@pytest.mark.parametrize(
    ("pattern", "cause", "mark"),
    [
        ("a (b | c", "never closed", "("),
        ("a b) c", "not open", ")"),
        ("a | * b", "nothing to repeat", "*"),
        ("a*+", "nothing to repeat", "+"),
        ("a{3,2}", "least count", "{"),
        ("a{x}", "not a number", "{"),
        ("a 'b", "not closed", "'"),
        ("a [b c]", "goes in quotes", "["),
        ("a.b", "needs a space", "."),
        ("a{1000}", "too large", "{"),
        ("(" * 60 + "a" + ")" * 60, "too large", "("),
    ],
)
def test_a_syntax_error_is_marked(pattern, cause, mark):
    with pytest.raises(ValueError, match=cause) as caught:
        matches(pattern, "a")
    _, shown, marker = str(caught.value).split("\n")
    assert shown[marker.index("^")] == mark


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"edge_pattern": "Gnee"}, ValueError, "no edge has; the nearest are 'Gene'"),
        ({"edge_pattern": ".* Gene .{30}"}, ValueError, "too large"),
        ({"edge_pattern": "((Gene{900}){900}){900}"}, ValueError, "too large"),
        ({"edge_pattern": " "}, ValueError, "empty"),
        ({"edge_pattern": 3}, TypeError, "text or a list"),
        ({"node_pattern": "Gene"}, ValueError, "pass node_type="),
        ({"edge_pattern": ".*", "kind": "relevant"}, ValueError, "with patterns"),
    ],
)
def test_bad_patterns(options, error, message):
    with pytest.raises(error, match=message):
        bs.cycles(clique(3), edge_type=["Gene", "Drug", "Gene"], **options)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_text_is_refused_or_means_what_it_does_to_re(seed):
    rng = random.Random(seed)
    pieces = [*"aabbc..((|))*+?", "{2}", "{1,}", "{,2}", "{0}", "{0,2}"]
    for _ in range(40):
        is_junk = rng.random() < 0.3
        tokens = rng.choices(
            pieces + [*"{},'\"\\[^$ \0\xe9", "9" * 30] * is_junk, k=rng.randint(1, 8)
        )
        words = ["".join(rng.choices("abc", k=rng.randint(0, 4))) for _ in range(6)]
        try:
            found = [matches(" "[: not is_junk].join(tokens), word) for word in words]
        except ValueError:
            continue
        if not is_junk:
            assert found == [bool(re.fullmatch("".join(tokens), word)) for word in words], tokens


def test_a_pattern_whose_walks_nearly_all_repeat_a_node():
    """Of 10^8 matching walks, all but one pass the hub twice."""
    edges = [(end, ("a", i)) for end in ("s", "hub", "t") for i in range(100)]
    edges += [(("a", u), ("a", v)) for u, v in clique(100)]
    edges += pairwise(["s", ("a", -1), "p", ("a", -2), ("a", -3), "q", ("a", -4), "t"])
    graph = bs.Graph(edges)
    types = ["A" if isinstance(v, tuple) else "E" if v in ("s", "t") else "P" for v in graph.nodes]
    listing = bs.paths(graph, "s", "t", node_type=types, node_pattern="E A P A A P A E")
    assert len(list(listing)) == 1
    assert listing.steps < 10**7


@pytest.mark.parametrize("pattern", ["a . b{1,3} a", ". (a b)* .", "(a | b b)+ .?"])
@pytest.mark.parametrize(
    "ends", [{"source": 0, "target": 4}, {"sources": [0, 1], "targets": [1, 2, 4]}]
)
def test_the_join_in_the_product_agrees_with_the_pruned_search(pattern, ends, tune):
    graph = bs.Graph(nx.barabasi_albert_graph(200, 4, seed=1), node_type=[*"ab" * 100])
    options = {"node_pattern": pattern, "max_length": 5, "avoid": 7, "output": "edges", **ends}
    listing = bs.paths(graph, **options)
    assert "half paths" in listing.explain()
    tune(without=["Join"])
    assert sorted(listing) == sorted(bs.paths(graph, **options)) != []


def chain(word):
    edges = [(i, i + 1) for i in range(len(word))]
    return bs.Graph(edges, directed=True, edge_type=list(word))


def test_a_pattern_whose_automaton_is_small_only_in_the_end():
    for gap, count in ((12, 1), (13, 0)):
        graph = chain("CA" + "C" * gap + "B")
        assert bs.paths(graph, 0, gap + 3, edge_pattern=".* A .{0,12} B .*").count() == count


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [(".* A .{13}", "needs over 1000 states"), (".* A .{0,40} B .*", "before equal states")],
)
def test_a_pattern_that_is_too_large_is_told_why(pattern, cause):
    with pytest.raises(ValueError, match=cause):
        bs.cycles(chain("ABC"), edge_pattern=pattern)
