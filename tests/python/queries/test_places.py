"""Where a result goes: the forms of the arguments, their errors, and matrices."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ask, clique, grid, multigraphs, questions

import beadstring as bs

KITE = bs.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "a")])


@given(questions(), st.sampled_from(["simple", "chordless", "isometric", "relevant"]), st.data())
def test_a_place_is_a_filter_and_kinds_measure_in_the_whole_graph(question, kind, data):
    graph, options = question
    is_ring = not graph.directed and not {"source", "all"} & {*options}
    options = options | {"kind": kind if is_ring or kind == "chordless" else "simple"}
    options.pop("through", None)
    nodes = st.lists(st.sampled_from(graph.nodes), max_size=2)
    edges = (
        st.lists(st.sampled_from(range(len(graph.edges))), max_size=2)
        if graph.edges
        else st.just([])
    )
    through, avoid, through_edges, avoid_edges = map(data.draw, (nodes, nodes, edges, edges))
    places = {
        "through": through,
        "through_edges": through_edges,
        "avoid": avoid,
        "avoid_edges": avoid_edges,
    }

    def results(more):
        both = (ask(graph, options | more | {"output": output}) for output in ("nodes", "edges"))
        return [(set(nodes), sorted(edges)) for nodes, edges in zip(*both, strict=True)]

    expected = [
        edges
        for nodes, edges in results({})
        if {*through} <= nodes
        and {*through_edges} <= {*edges}
        and not ({*avoid} & nodes or {*avoid_edges} & {*edges})
    ]
    assert sorted(edges for _, edges in results(places)) == sorted(expected)
    listing = ask(graph, options | places)
    assert listing.count() == len(expected)
    assert listing.used_edges() == sorted({edge for edges in expected for edge in edges})


@given(multigraphs() | multigraphs(5, 16, directed=True), st.data())
def test_sources_give_what_a_loop_over_them_does(graph, data):
    nodes = st.lists(st.sampled_from(graph.nodes), max_size=4)
    sources, targets = data.draw(nodes), data.draw(nodes | st.just(graph.nodes))
    options = {
        "targets": targets,
        "kind": data.draw(st.sampled_from(["simple", "chordless"])),
        "max_length": data.draw(st.none() | st.integers(0, 6)),
    }
    expected = [path for source in {*sources} for path in bs.paths(graph, source, **options)]
    listing = bs.paths(graph, sources=sources, **options)
    assert (
        sorted(listing.shortest_first(), key=repr)
        == sorted(listing, key=repr)
        == sorted(expected, key=repr)
    )
    assert listing.used_nodes() == [v for v in graph.nodes if any(v in path for path in expected)]


@pytest.mark.parametrize("form", [list, set, frozenset, iter, np.array, dict.fromkeys])
def test_the_forms_of_several_nodes(form):
    assert bs.cycles(KITE, through=form(["b", "d"])).length_counts() == {4: 1}
    assert bs.all_paths(KITE, avoid=form(["b", "d"])).count() == 1


def test_a_tuple_or_a_frozen_set_that_is_a_node_is_one_label():
    for label in ((0, 1), frozenset((0, 1))):
        graph = [(label, 0), (0, 1), (1, label), (0, 2), (2, 1)]
        assert bs.cycles(graph, through=label).count() == 2
        assert bs.cycles(graph, avoid=label).count() == 1


def test_a_pair_stands_for_all_its_edges():
    graph = bs.Graph([(0, 1), (1, 0), (1, 2), (2, 0)], multigraph=True)
    assert bs.cycles(graph, through_edges=[(1, 0)]).count() == 3
    assert bs.cycles(graph, through_edges=[np.int64(1)]).count() == 2
    assert bs.cycles(graph, through_edges=[0, 1, (0, 1)]).length_counts() == {2: 1}
    assert bs.cycles(graph, avoid_edges=[(1, 0)]).count() == 0
    assert bs.paths(graph, 0, 2, through_edge=iter((1, 0))).count() == 2


def test_a_cycle_starts_at_its_first_place():
    assert [cycle[0] for cycle in bs.cycles(KITE, through=["d", "b"])] == ["d"]
    assert {(*cycle[:2],) for cycle in bs.cycles(KITE, through_edge=iter("ca"))} == {("c", "a")}


def test_what_excludes_everything_gives_nothing_at_once():
    graph = bs.Graph(clique(40))
    for listing in (
        bs.paths(graph, 0, 1, avoid=0),
        bs.paths(graph, 0, 1, avoid=[1]),
        bs.paths(graph, 0, 0, avoid=0),
        bs.paths(graph, sources=[], target=1),
        bs.paths([], sources=[], targets=[]),
        bs.cycles(graph, through=[1, 2], avoid=2),
        bs.cycles(graph, through_edges=[(1, 2), (1, 3), (1, 4)]),
        bs.all_paths(graph, through_edge=(1, 2), avoid_edges=[(2, 1)]),
    ):
        assert (list(listing), listing.count(), listing.used_nodes()) == ([], 0, [])
        assert listing.steps < 20_000


def test_more_stops_than_a_word_has_bits():
    ladder = bs.Graph(grid(2, 50))
    assert bs.cycles(ladder, through=[*range(100)]).length_counts() == {100: 1}
    rails = [(v, v + 1) for v in (*range(40), *range(50, 90))]
    assert len(list(bs.cycles(ladder, through_edges=rails))) == 10


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"avoid": "x"}, bs.NodeNotFound, "avoid 'x' is not a node"),
        ({"through": ["a", "x"]}, bs.NodeNotFound, "through 'x' is not a node"),
        ({"through": ("a", "b")}, bs.NodeNotFound, "is not a node"),
        ({"avoid_edges": [("b", "d")]}, ValueError, "is not an edge"),
        ({"avoid_edges": [("b", "x")]}, bs.NodeNotFound, "'x' is not a node"),
        ({"avoid_edges": ("a", "b")}, TypeError, "looks like one edge"),
        ({"avoid_edges": 3}, TypeError, "must be a list"),
        ({"through_edges": ["ab"]}, TypeError, "a pair of nodes or a position"),
        ({"through_edges": [1.0]}, TypeError, "a pair of nodes or a position"),
        ({"through_edges": [True]}, TypeError, "must be an integer"),
        ({"through_edges": [-1]}, ValueError, "at least 0"),
        ({"through_edges": [5]}, ValueError, "the graph has 5 edges"),
        ({"through_edges": [("a", "b", "c")]}, ValueError, "must be a pair"),
    ],
)
def test_bad_places_fail_at_the_call(options, error, message):
    for query in (bs.cycles, bs.all_paths, lambda g, **more: bs.paths(g, "a", "c", **more)):
        with pytest.raises(error, match=message):
            query(KITE, **options)


def test_bad_sources_fail_at_the_call():
    for options, message in (
        ({"target": "a"}, "no source was given"),
        ({"source": "a", "sources": ["b"], "target": "c"}, "not both"),
        ({"sources": "ab", "target": "c"}, "must be a collection"),
    ):
        with pytest.raises(TypeError, match=message):
            bs.paths(KITE, **options)


def test_positions_in_merged_data_are_told():
    data = [(0, 1), (1, 0), (1, 2), (2, 0)]
    for ask_for in (
        lambda: bs.cycles(data, avoid_edges=[2]),
        lambda: bs.cycles(data).used_edges(),
        lambda: bs.cycles(data).matrix(),
        lambda: bs.cycle_basis(data, output="matrix"),
    ):
        with pytest.warns(UserWarning, match="merged"):
            ask_for()


def test_the_repr_names_the_places():
    text = repr(bs.paths(KITE, sources=["a", "b"], target="c", through="d", avoid_edges=[0]))
    assert "from any of 'a', 'b' to 'c', through 'd', avoiding 1 edge(s)" in text


@given(multigraphs())
def test_the_loop_matrix_is_orthogonal_to_the_incidence_matrix(graph):
    incidence = np.zeros((len(graph.nodes), len(graph.edges)), int)
    for edge, ends in enumerate(graph.edges):
        for end, sign in zip(ends, (-1, 1), strict=True):
            incidence[graph.nodes.index(end), edge] += sign
    loops = bs.cycle_basis(graph, output="matrix")
    assert not (loops @ incidence.T).any()
    assert [sorted(row.nonzero()[0]) for row in loops.toarray()] == [
        *map(sorted, bs.cycle_basis(graph, output="edges"))
    ]


def test_bad_options_of_a_matrix():
    with pytest.raises(ValueError, match="columns must be"):
        bs.cycles(KITE).matrix(columns="arcs")
    with pytest.raises(ValueError, match="only edges have a sign"):
        bs.cycles(KITE).matrix(columns="nodes", signed=True)


def test_what_is_used_in_a_graph_that_cannot_be_counted():
    graph = nx.connected_watts_strogatz_graph(3000, 4, 0.3, seed=1)
    nx.add_path(graph, [0, "spur", "end"])
    built = bs.Graph(graph)
    assert {*built.nodes} - {*bs.paths(built, 1, 2).used_nodes()} == {"spur", "end"}
    near = [nx.single_source_shortest_path_length(graph, end) for end in (1, 2000)]
    bound = near[0][2000] + 1
    on_short_walk = [v for v in built.nodes if near[0][v] + near[1][v] <= bound]
    assert bs.paths(built, 1, 2000, max_length=bound).used_nodes() == on_short_walk
    assert (
        len(bs.paths(built, 1, 2000, max_length=40, through=7).used_edges()) == len(built.edges) - 2
    )
