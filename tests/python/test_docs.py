"""The examples in docstrings, in the docs and in `examples/` run, and print what they say."""

import doctest
import inspect
import os
import re
from pathlib import Path

import matplotlib
import pytest
from support import library, python

import beadstring as bs

matplotlib.use("Agg")

ROOT = Path(__file__).parents[2]
PUBLIC = {"beadstring": bs} | {name: getattr(bs, name) for name in bs.__all__}
PUBLIC |= {f"Listing.{name}": item for name, item in vars(bs.Listing).items() if name[0] != "_"}
TEXTS = {name: inspect.getdoc(item) for name, item in PUBLIC.items()}
TEXTS |= {
    path.name: re.sub("(?m)^```$", "", path.read_text("utf-8"))
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if ">>> " in text])
def test_examples_in_text(name, tmp_path, monkeypatch):
    if "rdkit" in TEXTS[name]:
        assert library("rdkit.Chem").Mol
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(TEXTS[name], {"bs": bs}, name, name, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert failed == 0 < attempted


def test_the_fullerene():
    output = python(ROOT / "examples/fullerene.py")
    assert "10,000,000 cycles in" in output
    assert "374,237,206" in output


def test_the_cluster():
    assert python(ROOT / "examples/cluster.py").endswith("731,026 in all\n")


@pytest.mark.parametrize("name", ["picture.py", "kinds.py"])
def test_the_pictures(name, tmp_path):
    python(ROOT / "examples" / name, tmp_path / "p.png", env=os.environ | {"MPLBACKEND": "Agg"})
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
