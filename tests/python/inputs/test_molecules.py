"""The binary form of a molecule gives the same graph as a call for each bond."""

import random
import warnings
from pathlib import Path

import pytest
from support import library

import beadstring as bs
from beadstring._core import molecule

Chem, RDConfig = library("rdkit.Chem"), library("rdkit.RDConfig")

UNUSUAL = [
    "",
    "F/C=C/C=C\\C1CC1",
    "[13CH3][C@H]1CC[C@@H]([NH3+])[CH]1",
    "[CH3:7]C1CC1",
    "*C1CC1",
    "[Mo]$[Mo].C1CC1",
    "CN->[Cu]",
    "C1" + "C" * 253 + "C1",
    "C1" + "C" * 254 + "C1",
]


def bonds(mol):
    return tuple((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds())


def test_the_sample_of_the_national_cancer_institute():
    lines = Path(RDConfig.RDDataDir, "NCI/first_5K.smi").read_text("utf-8").splitlines()
    mols = [*filter(None, (Chem.MolFromSmiles(line.split()[0]) for line in lines[::5]))]
    with warnings.catch_warnings(action="ignore"):
        assert [bs.Graph(mol).edges for mol in mols] == [*map(bonds, mols)]
    # This fails once RDKit has a new major version of its format, which then needs a look.
    assert sum(molecule(mol.ToBinary(0)) is not None for mol in mols) > 0.95 * len(mols)


@pytest.mark.parametrize("smiles", UNUSUAL, ids=lambda smiles: smiles[:30])
def test_unusual_molecules(smiles):
    plain = Chem.MolFromSmiles(smiles)
    for mol in (plain, Chem.AddHs(plain), Chem.RWMol(plain), Chem.MolFromSmarts(smiles)):
        graph = bs.Graph(mol)
        assert (graph.nodes, graph.edges) == (tuple(range(mol.GetNumAtoms())), bonds(mol))


def test_any_bytes_are_read_or_declined():
    rng, binary = random.Random(0), Chem.MolFromSmiles(UNUSUAL[1]).ToBinary(0)
    outcomes = set()
    for _ in range(3000):
        changed = bytearray(binary[: rng.randint(1, 2 * len(binary))])
        changed[rng.randrange(len(changed))] = rng.randrange(256)
        outcomes.add(molecule(bytes(changed)) is None)
    assert outcomes == {False, True}


def test_conformers_are_not_copied(monkeypatch):
    molecule, sizes = Chem.MolFromSmiles("C1CCCCC1"), []
    for _ in range(500):
        molecule.AddConformer(Chem.Conformer(6), assignId=True)
    read = bs._graph.molecule
    monkeypatch.setattr(bs._graph, "molecule", lambda data: sizes.append(len(data)) or read(data))
    assert bs.cycles(molecule).count() == 1
    assert sizes[0] < 500
