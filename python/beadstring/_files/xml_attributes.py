"""The attributes of the nodes and edges of GraphML and GEXF, if times, types or data are asked for.

A parser of its own reads the same text as that of the graph, which so stays fast without them.
"""

from xml.parsers import expat

from beadstring._files.source import Source

Fields = dict[str, str]

# What GEXF gives in the element of a node or an edge itself.
_OWN = ("label", "kind", "weight", "start", "end", "timestamp")


class XmlAttributes:
    def __init__(self, source: Source) -> None:
        self.source, self.parser = source, expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.enter, self.leave
        self.path: list[str] = []
        # For nodes and for edges: the name that each key stands for, and the defaults by name.
        self.names: dict[str, Fields] = {"node": {}, "edge": {}}
        self.defaults: dict[str, Fields] = {"node": {}, "edge": {}}
        # The owners and the name of the key that is being declared.
        self.owners: tuple[str, ...] = ()
        self.declared = ""
        # The open nodes and edges, each with its depth, id, line and attributes.
        self.open: list[tuple[int, str, str, int, Fields]] = []

    def enter(self, name: str, own: Fields) -> None:
        name, parent = name.rpartition(":")[2], "".join(self.path[-1:])
        self.path.append(name)
        self.parser.CharacterDataHandler = None
        if name in ("node", "edge") and parent in ("graph", name + "s") and "data" not in self.path:
            fields = self.defaults[name] | {key: own[key] for key in _OWN if key in own}
            self.open.append(
                (len(self.path), name, own.get("id", ""), self.parser.CurrentLineNumber, fields)
            )
        elif name in ("key", "attributes"):
            owner = own.get("for", own.get("class", "all"))
            self.owners = tuple(kind for kind in self.names if owner in (kind, "all"))
        elif name == "default" and parent in ("key", "attribute"):
            self.read_text([self.defaults[owner] for owner in self.owners], self.declared)
        elif self.open and name in ("data", "attvalue", "spell"):
            self.read_value(name, own)
        if name in ("key", "attribute"):
            self.declared = own.get("attr.name", own.get("title", own.get("id", "")))
            for owner in self.owners:
                self.names[owner][own.get("id", "")] = self.declared

    def read_value(self, name: str, own: Fields) -> None:
        depth, kind, _, line, fields = self.open[-1]
        key = own.get("key", own.get("for", own.get("id", "")))
        if name == "data" and len(self.path) == depth + 1:
            self.read_text([fields], self.names[kind].get(key, key))
        elif name == "attvalue":
            fields[self.names[kind].get(key, key)] = own.get("value", "")
        elif name == "spell" and kind == "edge" and self.source.draft.attributes.time.asked:
            if "spell" in fields:
                raise self.source.error(line, "the edge has several spells; write an edge for each")
            fields |= own | {"spell": ""}

    def read_text(self, targets: list[Fields], name: str) -> None:
        def add(data: str) -> None:
            for fields in targets:
                fields[name] += data

        for fields in targets:
            fields[name] = ""
        self.parser.CharacterDataHandler = add

    def leave(self, _: str) -> None:
        self.parser.CharacterDataHandler = None
        if self.open and self.open[-1][0] == len(self.path):
            _depth, kind, id, line, fields = self.open.pop()
            fields = {name: text.strip() for name, text in fields.items()}
            if kind == "edge":
                self.source.note(line, fields)
            else:
                self.source.draft.attributes.note_nodes([(id, fields)])
        self.path.pop()
