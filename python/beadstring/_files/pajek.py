"""Brings a Pajek file into the one form that networkx reads whole.

networkx expects a line for every vertex, merges vertices of the same label, takes an empty `*Arcs`
section for a directed graph, and passes over rows that it does not understand.
"""

import re
from typing import Any

from beadstring._files.text import Text
from beadstring._inputs import DIRECTED, check_size


def read(text: Text, networkx: Any) -> Any:
    """A graph on the vertices' numbers, with their labels as the attribute `label`."""
    section, count = "", None
    labels: dict[str, str] = {}
    edges: list[str] = []
    for number, line in enumerate(text.lines(), 1):
        words = line.split()
        if not words or words[0].startswith("%"):
            continue
        try:
            if words[0].startswith("*"):
                section = words[0].lower()
                if section in ("*partition", "*vector", "*permutation", "*cluster"):
                    break
                if section == "*vertices":
                    if count is not None:
                        raise ValueError("the file holds more than one graph")
                    count = int(words[1] if len(words) > 1 else "")
                    check_size(count, "nodes")
            elif section == "*vertices":
                label = re.match(r'\s*\S+\s+(?:"([^"]*)"|(\S+))', line)
                labels[_vertex(words[0], count)] = (label[1] or label[2]) if label else words[0]
            elif section in ("*edges", "*edgeslist"):
                u, *others = (
                    _vertex(w, count) for w in (words[:2] if section == "*edges" else words)
                )
                if not others and section == "*edges":
                    raise ValueError("the row has one cell, and an edge needs two")
                edges += (f"{u} {v}" for v in others)
            elif section in ("*arcs", "*arcslist", "*matrix"):
                raise ValueError(DIRECTED)
            else:
                raise ValueError("the row is in no section of vertices or edges")
        except ValueError as error:
            raise text.error(number, str(error)) from None
    if count is None:
        raise text.error(None, "there is no line *Vertices")
    vertices = [f"{v} {v}" for v in range(1, count + 1)]
    graph = networkx.parse_pajek([f"*vertices {count}", *vertices, "*edges", *edges])
    networkx.set_node_attributes(graph, {v: labels.get(v, v) for v in graph}, "label")
    return graph


def _vertex(word: str, count: int | None) -> str:
    if not (word.isdecimal() and 1 <= int(word) <= (count or 0)):
        raise ValueError(f"{word!r} is not the number of a vertex")
    return str(int(word))
