"""The scripts of the gallery run, and find what their data holds."""

import math
import runpy
from itertools import pairwise
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import pytest
from support import library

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
    hidden = [range(20_000, 20_004), range(20_004, 20_010), range(20_010, 20_018)]
    assert sorted(list(trip.index) for trip in script["suspects"]) == [*map(list, hidden)]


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
    degrees = script["network"].degree
    shares = [[(degrees[u] * degrees[v]) ** -0.4 for u, v in pairwise(path)] for path in expected]
    score = script["scores"][script["drug"], script["disease"]]
    assert score == pytest.approx(sum(map(math.prod, shares)))
