"""Uses go one way, in the order that `docs/architecture.md` gives."""

import re
from pathlib import Path

import pytest

import beadstring as bs

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/architecture.md").read_text("utf-8")


def listed(heading):
    section = PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    cells = re.findall(r"(?m)^\| (`[^|]*)\|", section)
    return [name for cell in cells for name in re.findall(r"`(\w+)", cell)]


RUST, PYTHON = listed("The rooms of `src/`"), listed("The Python package")


def test_the_page_names_every_room():
    assert sorted(path.stem for path in ROOT.glob("src/*")) == sorted([*RUST, "lib"])
    package = {path.name.partition(".")[0] for path in ROOT.glob("python/beadstring/_[a-z]*")}
    assert package == {*PYTHON, "_core"}


@pytest.mark.parametrize("room", RUST)
def test_a_room_uses_those_that_it_says_and_all_come_before_it(room):
    sources = "".join(path.read_text("utf-8") for path in ROOT.glob(f"src/{room}/**/*.rs"))
    grouped = re.findall(r"\w+", " ".join(re.findall(r"\bcrate::\{(.*)\}", sources)))
    used = {*re.findall(r"\bcrate::(\w+)", sources), *grouped} - {room}
    said = (ROOT / f"src/{room}/mod.rs").read_text("utf-8").partition("//! Uses ")[2]
    assert used == set(re.findall(r"`(\w+)`", said.partition(".")[0]))
    assert used <= set(RUST[: RUST.index(room)])


@pytest.mark.parametrize("part", PYTHON)
def test_a_part_of_the_package_imports_only_those_before_it(part):
    paths = [
        *ROOT.glob(f"python/beadstring/{part}.py"),
        *ROOT.glob(f"python/beadstring/{part}/*.py"),
    ]
    sources = "".join(path.read_text("utf-8") for path in paths)
    used = set(re.findall(r"from beadstring(?:\.| import )(_\w+)", sources))
    assert used <= {*PYTHON[: PYTHON.index(part) + 1], "_core"}


def module_file(folder, name):
    return next(filter(Path.exists, [folder / f"{name}.rs", folder / name / "mod.rs"]), None)


def imports(path, keyword):
    """Each name that a file takes from the crate, with the modules on the way to it."""
    source = path.read_text("utf-8").partition("#[cfg(test)]")[0]
    for way, names in re.findall(rf"(?m)^{keyword} ((?:\w+::)+)([^;]*);", source):
        for name in re.findall(r"\w+", names):
            yield way.split("::")[:-1], name


def defining_file(path, way, name):
    """The file that a name comes from, behind any re-exports."""
    folder = path.parent if path.name == "mod.rs" else path.with_suffix("")
    for step in way:
        folder = {"crate": ROOT / "src", "super": folder.parent}.get(step, folder / step)
    module = module_file(folder.parent, folder.name)
    if module is None:
        return None
    for further, exported in imports(module, "pub use"):
        if exported == name:
            return defining_file(module, further, name)
    return module_file(folder, name) or module


def test_no_files_import_each_other_in_a_circle():
    uses = {
        (path, source)
        for path in ROOT.glob("src/*/**/*.rs")
        for way, name in imports(path, "use")
        if (source := defining_file(path, way, name))
    }
    assert len(uses) > 1000
    circles = bs.cycles(uses, directed=True).shortest_first()
    assert [str(path.relative_to(ROOT)) for path in next(circles, [])] == []
