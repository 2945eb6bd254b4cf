"""Pajek: numbered vertices, and then sections of edges, arcs, lists of either, or a matrix."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice, pairwise

from beadstring._base.draft import ARC, EDGE
from beadstring._files.numbered import Numbered
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._objects.matrices import UNEVEN
from beadstring._tables.shapes import as_number

_LABEL = re.compile(r'\s*\S+\s+(?:"((?:[^"\\]|\\.)*)"|"([^"]*)"|(\S+))')
_LINKS = {"*edges": EDGE, "*edgeslist": EDGE, "*arcs": ARC, "*arcslist": ARC}
# A project file goes on with these, which say nothing about edges.
_OTHERS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

Rows = Iterable[tuple[int, str]]


def read(text: Text) -> None:
    source, nodes, first_mode, is_over = text.source, None, 0, False
    source.draft.is_multigraph = True
    names: dict[int, str] = {}
    for number, (section, *words), rows in _sections(text):
        section = section.lower()
        if is_over and (section in _LINKS or section == "*matrix"):
            return _finish(source, nodes, names, number)
        if is_over or section in _OTHERS:
            is_over = True
        elif section == "*vertices":
            if nodes:
                raise source.error(number, "the file holds more than one graph")
            nodes = Numbered(source, number, "".join(words[:1]))
            first_mode = int(words[1]) if words[1:] and re.fullmatch("[0-9]{1,10}", words[1]) else 0
            for number, line in rows:
                word, label = line.split(None, 1)[0], _LABEL.match(line)
                name = label[label.lastindex or 0].replace('\\"', '"') if label else word
                names[nodes.position(number, word)] = name
        elif nodes and section == "*matrix":
            _add_matrix(nodes, number, rows, first_mode)
        elif nodes and section in _LINKS:
            _add_links(nodes, rows, _LINKS[section], section.endswith("list"))
        else:
            for number, _ in rows:
                raise source.error(number, "the row is in no section of vertices or edges")
    _finish(source, nodes, names, None)


def _finish(
    source: Source, nodes: Numbered | None, names: dict[int, str], more: int | None
) -> None:
    if not nodes:
        raise source.error(None, "there is no line *Vertices")
    if more:
        source.warn(more, "the project holds another network, and only the first was read")
    nodes.finish(names)


def _sections(text: Text) -> Iterator[tuple[int, list[str], Rows]]:
    heading = (0, "*")

    def section_of(row: tuple[int, str]) -> tuple[int, str]:
        nonlocal heading
        if row[1].lstrip()[0] == "*":
            heading = row
        return heading

    for (number, line), rows in groupby(text.content_lines(), section_of):
        yield number, line.split(), islice(rows, 1 if number else 0, None)


def _add_links(nodes: Numbered, rows: Rows, link: int, are_lists: bool) -> None:
    source, position, ends = nodes.source, nodes.position, nodes.run(link)
    names = [named.name for named in source.draft.attributes.named if named.asked]
    for number, line in rows:
        words = line.split()
        if len(words) < 2 and not are_lists:
            raise source.error(number, "the row has one cell, and an edge needs two")
        u = position(number, words[0])
        for word in words[1:] if are_lists else words[1:2]:
            ends.extend((u, position(number, word)))
            if source.draft.weight:
                source.weigh(number, _weight(source, words[2:] * (not are_lists)), words[0], word)
            if names:
                source.note(number, _fields(words[2:] * (not are_lists), names))


def _weight(source: Source, words: list[str]) -> str | None:
    """The number after the ends, which is 1 if left out, or the value after a name."""
    name = source.draft.weight_name
    if name == "weight":
        return words[0] if words and not words[0].isalpha() else "1"
    return _fields(words, [name]).get(name)


def _fields(words: list[str], names: list[str]) -> dict[str, str]:
    """The value after each of some names, and after each other word that may be a name."""
    pairs = reversed([*pairwise(words)])
    return {name: value.strip('"') for name, value in pairs if name in names or name.isalpha()}


def _add_matrix(nodes: Numbered, line: int, rows: Rows, first_mode: int) -> None:
    """With two modes, its rows are the vertices of the first and its columns the others."""
    source, cells = nodes.source, 0
    source.check_unnamed_weights()
    height, width = first_mode or nodes.count, nodes.count - first_mode
    entries: dict[tuple[int, int], str] = {}
    for number, row in rows:
        for word in row.split():
            if cells >= height * width or (value := 0 if word == "0" else as_number(word)) is None:
                raise source.error(
                    number, f"{word[:40]!r} is not a cell of a {height} x {width} matrix"
                )
            if value:
                entries[cells // width, first_mode + cells % width] = word
            cells += 1
    if cells < height * width:
        raise source.error(line, f"the matrix is truncated: it has only {cells} cells")
    is_symmetric = all((v, u) in entries for u, v in entries)
    if is_symmetric and any(
        as_number(entries[v, u]) != as_number(w) for (u, v), w in entries.items()
    ):
        is_symmetric = not source.draft.weight
        if is_symmetric and source.draft.directed is None:
            source.warn(line, f"{UNEVEN}; {source.either('directed')}")
    ends = nodes.run(EDGE if first_mode or is_symmetric else ARC)
    for (u, v), word in entries.items():
        if u <= v or not is_symmetric:
            ends.extend((u, v))
            if source.draft.weight:
                source.weigh(line, word, u + 1, v + 1)
