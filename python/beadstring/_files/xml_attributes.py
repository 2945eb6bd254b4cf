"""The attributes of the nodes and edges of GraphML and GEXF, if times, types or data are asked for.

A parser of its own reads the same text as that of the graph, which so stays fast without them.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple
from xml.parsers import expat

from beadstring._files.source import Source

# What GEXF gives in the element of a node or an edge itself, with the types that it fixes.
_BUILT_IN = {"label": "string", "kind": "string"} | dict.fromkeys(
    ("weight", "start", "end", "timestamp"), ""
)
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
# How to read a value of each type that GraphML or GEXF declares.
_READERS: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: _TRUTHS[text.lower()],
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
    **dict.fromkeys(("string", "char", "anyuri"), str),
}


class Key(NamedTuple):
    name: str
    # Empty if none is declared.
    type: str = ""


@dataclass
class Value:
    text: str
    type: str


Fields = dict[str, Value]


class Item(NamedTuple):
    """A node or an edge whose element is still open."""

    depth: int
    kind: str
    id: str
    line: int
    fields: Fields


class XmlAttributes:
    def __init__(self, source: Source) -> None:
        self.source, self.parser = source, expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.enter, self.leave
        self.path: list[str] = []
        # For nodes and for edges: the key that each id stands for, and the defaults by name.
        self.keys: dict[str, dict[str, Key]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, Fields] = {"node": {}, "edge": {}}
        # The key that is being declared, and its owners.
        self.declared = Key("")
        self.owners: tuple[str, ...] = ()
        self.open: list[Item] = []

    def enter(self, name: str, given: dict[str, str]) -> None:
        name, parent = name.rpartition(":")[2], "".join(self.path[-1:])
        self.path.append(name)
        self.parser.CharacterDataHandler = None
        if name in ("node", "edge") and parent in ("graph", name + "s") and "data" not in self.path:
            built_in = {key: Value(given[key], _BUILT_IN[key]) for key in _BUILT_IN if key in given}
            line, fields = self.parser.CurrentLineNumber, self.defaults[name] | built_in
            self.open.append(Item(len(self.path), name, given.get("id", ""), line, fields))
        elif name in ("key", "attributes"):
            owner = given.get("for", given.get("class", "all"))
            self.owners = tuple(kind for kind in self.keys if owner in (kind, "all"))
        elif name == "default" and parent in ("key", "attribute"):
            self.read_text([self.defaults[owner] for owner in self.owners], self.declared)
        elif self.open and name in ("data", "attvalue", "spell"):
            self.read_value(name, given)
        if name in ("key", "attribute"):
            title = given.get("attr.name", given.get("title", given.get("id", "")))
            self.declared = Key(title, given.get("attr.type", given.get("type", "")).lower())
            for owner in self.owners:
                self.keys[owner][given.get("id", "")] = self.declared

    def read_value(self, name: str, given: dict[str, str]) -> None:
        item = self.open[-1]
        id = given.get("key", given.get("for", given.get("id", "")))
        key = self.keys[item.kind].get(id, Key(id))
        if name == "data" and len(self.path) == item.depth + 1:
            self.read_text([item.fields], key)
        elif name == "attvalue":
            item.fields[key.name] = Value(given.get("value", ""), key.type)
        elif name == "spell" and item.kind == "edge" and self.source.draft.attributes.time.asked:
            if "spell" in item.fields:
                cause = "the edge has several spells; write an edge for each"
                raise self.source.error(item.line, cause)
            for name, text in (given | {"spell": ""}).items():
                item.fields[name] = Value(text, "")

    def read_text(self, targets: list[Fields], key: Key) -> None:
        value = Value("", key.type)

        def add(data: str) -> None:
            value.text += data

        for fields in targets:
            fields[key.name] = value
        self.parser.CharacterDataHandler = add

    def leave(self, _: str) -> None:
        self.parser.CharacterDataHandler = None
        if self.open and self.open[-1].depth == len(self.path):
            item, asked = self.open.pop(), self.source.draft.attributes
            texts = {name: value.text.strip() for name, value in item.fields.items()}
            if item.kind == "edge":
                typed = _typed(item.fields) if asked.has_functions else None
                self.source.note(item.line, texts, typed)
            else:
                asked.note_nodes([(item.id, texts)])
        self.path.pop()


def _typed(fields: Fields) -> dict[str, Any]:
    """The values that have a declared type. One that is not of its type is left out."""
    typed = {}
    for name, value in fields.items():
        with suppress(KeyError, ValueError):
            typed[name] = _READERS[value.type](value.text.strip())
    return typed
