"""The scripts of the gallery run, and find what their data holds."""

import math
import runpy
from collections import Counter
from itertools import pairwise, permutations
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp
from support import library

import beadstring as bs

plt.switch_backend("Agg")

GALLERY = Path(__file__).parents[2] / "examples/gallery"


@pytest.fixture
def run(monkeypatch):
    shown = []
    monkeypatch.setattr(plt, "show", lambda: shown.append(plt.gcf()))

    def run(name):
        script = runpy.run_path(str(GALLERY / f"{name}.py"))
        assert len(shown) == 1
        return script

    yield run
    plt.close("all")


def test_molecules(run):
    rings_of = library("rdkit.Chem").GetSymmSSSR
    script = run("molecules")
    for name, molecule in script["molecules"].items():
        expected = {frozenset(ring) for ring in rings_of(molecule)}
        assert set(map(frozenset, script["rings"][name])) == expected


def test_crystal(run):
    script = run("crystal")
    rings_per_cell, nets = script["rings_per_cell"], script["NETS"]
    assert rings_per_cell(nets["diamond"], 12) == {6: 4}
    assert rings_per_cell(nets["sodalite"], 12) == {4: 6, 6: 8, 12: 32}
    # In a simple cubic net, a straight line wraps round. A cube has 3 faces and 4 skew hexagons.
    cubic = [(0, 0, shift) for shift in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
    assert script["repeats_needed"](cubic, 7) == 8
    assert rings_per_cell(cubic, 7) == {4: 3, 6: 4}
    assert rings_per_cell(cubic, 7, repeats=7) == {4: 3, 6: 4, 7: 3 / 7}


def test_power_grid(run):
    script = run("power_grid")
    critical = {frozenset(script["grid"].edges[line]) for line in script["critical"]}
    assert critical == set(map(frozenset, nx.bridges(script["network"])))


def test_laundering(run):
    script = run("laundering")
    hidden = script["ledger"][100_000:]
    assert list(script["evidence"].index) == list(hidden.index)
    assert [len(ring) for ring in script["rings"]] == [4, 6, 8]
    assert [account for ring in script["rings"] for account in ring] == list(hidden.payer[::2])
    # Each step has two transfers.
    assert script["trips"].count() == 2**4 + 2**6 + 2**8


def test_arbitrage(run):
    script = run("arbitrage")
    gain = 1
    for trade in script["trades"]:
        gain *= script["market"].edges[trade]["rate"]
    assert 100 * (gain - 1) == pytest.approx(max(script["gains"]))
    assert min(script["gains"]) >= 0.05


def test_metapaths(run):
    script = run("metapaths")
    everything = nx.all_simple_paths(script["network"], script["drug"], script["disease"], 4)
    expected = [path for path in everything if [script["kinds"][v] for v in path] == script["form"]]
    assert sorted(script["paths"]) == sorted(expected) != []
    network, kinds = script["network"], script["kinds"]

    def degree(u, toward):
        return sum(kinds[v] == kinds[toward] for v in network[u])

    def share(path):
        return math.prod(degree(u, v) * degree(v, u) for u, v in pairwise(path)) ** -0.4

    pair, score = (script["drug"], script["disease"]), sum(map(share, expected))
    assert script["scores"][pair] == pytest.approx(score)
    assert script["counts"][pair] == len(expected)
    carried = sum(share(path) for path in expected if script["pathway"] in path)
    assert script["shares"][script["pathway"]] == pytest.approx(carried / score)


def test_import_cycles(run):
    script = run("import_cycles")
    imports = nx.DiGraph(script["imports"])
    assert imports.has_edge("pandas.core.frame", "pandas.core.generic")
    assert nx.is_directed_acyclic_graph(nx.restricted_view(imports, [], script["cut"]))
    for seed in range(10):
        small = nx.gnm_random_graph(6, 16, seed=seed, directed=True)
        # A least cut is the arcs that go backward in the best order of the nodes.
        backward = (sum(rank[u] > rank[v] for u, v in small.edges) for rank in permutations(small))
        assert len(script["fewest_to_cut"](bs.Graph(small))) == min(backward)


def test_features(run):
    assert library("rdkit.Chem").Mol()
    script = run("features")
    assert list(map(len, script["features"])) == script["sizes"]
    for edges, features in list(zip(script["edge_lists"], script["features"], strict=True))[::10]:
        expected = np.zeros_like(features)
        for cycle in nx.simple_cycles(nx.Graph(edges.tolist()), 8):
            expected[cycle, len(cycle) - 3] += 1
        assert (features == expected).all()
    assert (script["of_edges"].sum(axis=0) == script["of_nodes"].sum(axis=0)).all()


def test_routes(run):
    """Each route is the fastest flow of one unit that keeps the rules, by an integer program."""
    script = run("routes")
    roads, km, minutes = script["roads"], script["km"], script["minutes"]
    arcs = [*roads.edges, *((v, u) for u, v in roads.edges)]
    flow = nx.incidence_matrix(nx.DiGraph(arcs), roads.nodes, arcs, oriented=True)
    arrives = [(v == script["work"]) - (v == script["home"]) for v in roads.nodes]
    budgets = [(km, 14), (script["cents"], 250)]
    assert len(script["different"]) == 4
    for route in script["different"]:
        assert all(values[route].sum() <= most for values, most in budgets)
        rules = [LinearConstraint(np.tile(values, 2), ub=most) for values, most in budgets]
        rules.append(LinearConstraint(flow, arrives, arrives))
        best = milp(np.tile(minutes, 2), integrality=1, bounds=(0, 1), constraints=rules)
        assert minutes[route].sum() == pytest.approx(best.fun, rel=1e-4)
        budgets.append((km * np.isin(range(len(km)), route), 0.3 * km[route].sum()))


def test_feedback(run):
    script = run("feedback")
    network = script["network"]

    def product(path, name):
        return math.prod(network.edges[arc][name] for arc in pairwise(path))

    loops = Counter((len(c), product(c + c[:1], "sign")) for c in nx.simple_cycles(network))
    for sign, kind in ((1, "positive"), (-1, "negative")):
        assert script[kind] == {length: loops[length, sign] for length, _ in loops}
    for target in (1, 2, 3):
        paths = list(nx.all_simple_paths(network, 0, target))
        assert script["effects"][0, target] == pytest.approx(sum(product(p, "gain") for p in paths))
        assert script["is_mixed"][0, target] == (len({product(p, "sign") for p in paths}) == 2)
