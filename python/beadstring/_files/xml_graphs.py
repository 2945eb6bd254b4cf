"""GraphML and GEXF, streamed through expat.

Namespaces are not looked at, since writers disagree on them, and neither is any attribute but the
weight that was asked for: `xml_attributes` reads the others. Nested graphs are read as part of the
outermost one.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar
from xml.parsers import expat

from beadstring._base.draft import ARC, EDGE
from beadstring._files.source import DEEPEST, TOO_DEEP
from beadstring._files.text import Text
from beadstring._files.xml_attributes import XmlAttributes

Attributes = dict[str, str]
Link = tuple[str | None, str | None, int]


@dataclass
class _Edge:
    """An edge whose element is still open, while its weight is looked for."""

    line: int
    link: Link
    weight: str | None


class _Reader(ABC):
    format: ClassVar[str]
    # For each element that can hold nodes or edges, the elements that it can stand in.
    parents: ClassVar[dict[str, tuple[str, ...]]]

    def __init__(self, text: Text) -> None:
        self.text, self.source, self.draft = text, text.source, text.source.draft
        self.parser = expat.ParserCreate()
        # The open elements. One that is not a part of the graph's structure is "".
        self.path = ["document"]
        self.graphs = 0
        # What an edge is by default, in each open graph.
        self.links: list[int] = []
        self.nodes: list[str] = []
        self.edges: list[Link] = []
        self.open_edges: list[_Edge] = []
        # The ids under which the weight is declared, and its value for edges that lack it.
        self.keys: set[str] = set()
        self.defaults: list[str] = []
        self.is_in_key = self.has_exact_key = False

    def refuse(self, cause: str) -> Exception:
        return self.source.error(self.parser.CurrentLineNumber, cause)

    def read(self) -> None:
        parser = self.parser
        parser.StartElementHandler, parser.EndElementHandler = self.enter, self.leave
        parser.EntityDeclHandler = self.refuse_entities
        self.draft.is_multigraph = True
        asked, parsers = self.draft.attributes, [parser]
        if asked.wants_edges or asked.node_type.asked:
            parsers.append(XmlAttributes(self.source).parser)
        try:
            for i, block in enumerate(self.text.blocks):
                for each in parsers:
                    each.Parse(block if i else block.lstrip(), False)
                self.flush()
            for each in parsers:
                each.Parse("", True)
        except expat.ExpatError as error:
            cause = f"the XML is broken: {expat.ErrorString(error.code)}"
            raise self.source.error(error.lineno, cause) from None
        self.flush()
        if not self.graphs:
            raise self.source.error(None, f"cannot be read as {self.format}: it has no <graph>")

    def refuse_entities(self, *_: object) -> None:
        raise self.refuse("XML entities cannot be declared")

    def flush(self) -> None:
        self.draft.declare(self.nodes)
        self.draft.add_links(self.edges)
        self.nodes.clear()
        self.edges.clear()

    def enter(self, name: str, attributes: Attributes) -> None:
        path = self.path
        if len(path) > DEEPEST:
            raise self.refuse(TOO_DEEP)
        if ":" in name:
            name = name.rpartition(":")[2]
        if path[-1] not in self.parents.get(name, ()):
            is_wrapper = path[-1] == "document"
            return path.append("document" if is_wrapper else "")
        path.append(name)
        if name == "edge":
            ends = attributes.get("source") or None, attributes.get("target") or None
            if not (ends[0] and ends[1]):
                line = self.parser.CurrentLineNumber
                self.source.check_skipping(line, "the edge has an empty end")
            edge = (*ends, self.link(attributes))
            if self.draft.wanted:
                line = self.parser.CurrentLineNumber
                self.open_edges.append(_Edge(line, edge, self.own_weight(attributes)))
            else:
                self.edges.append(edge)
        elif name == "node":
            if "id" not in attributes:
                raise self.refuse("the node has no id")
            self.nodes.append(attributes["id"])
        elif name == "graph":
            self.graphs += not self.links
            if self.graphs > 1:
                raise self.refuse("the file holds more than one graph")
            self.links.append(self.default_link(attributes))
            self.draft.is_directed |= self.links == [ARC]
        elif name == "hyperedge":
            raise self.refuse("a hyperedge cannot be read as an edge; give it a node of its own")
        elif self.draft.weight:
            self.enter_other(name, attributes)

    def leave(self, _: str) -> None:
        name = self.path.pop()
        if name == "graph":
            self.links.pop()
        elif self.draft.wanted:
            self.parser.CharacterDataHandler = None
            if name == "edge":
                edge = self.open_edges.pop()
                if self.draft.weight:
                    weight = self.default(edge) if edge.weight is None else edge.weight
                    self.source.weigh(edge.line, weight, *edge.link[:2])
                self.edges.append(edge.link)

    def declare(self, id: str, name: str | None) -> None:
        """A key with the very name that was asked for puts aside those in another case."""
        is_exact = name == self.draft.weight_name
        if is_exact and not self.has_exact_key:
            self.keys, self.defaults, self.has_exact_key = set(), [], True
        self.is_in_key = is_exact or not self.has_exact_key
        if self.is_in_key:
            self.keys.add(id)

    def read_default(self) -> None:
        def add(data: str) -> None:
            self.defaults[-1] += data

        self.defaults.append("")
        self.parser.CharacterDataHandler = add

    def default(self, edge: _Edge) -> str | None:
        """networkx declares a weight once for each type of number, with a default for each."""
        given = list(dict.fromkeys(text.strip().removesuffix(".0") for text in self.defaults))
        if len(given) > 1:
            cause = f"the edge has no weight, and the defaults {given[:2]} differ; keep one"
            raise self.source.error(edge.line, cause)
        return self.defaults[0] if given else self.format_default()

    def format_default(self) -> str | None:
        return None

    def is_weight(self, name: str | None) -> bool:
        """The usual weight may be named in any case."""
        wanted = self.draft.weight_name
        return name == wanted or (wanted == "weight" and (name or "").lower() == wanted)

    @abstractmethod
    def default_link(self, attributes: Attributes) -> int:
        """What the edges of a graph are, unless they say otherwise."""

    @abstractmethod
    def link(self, attributes: Attributes) -> int:
        """What an edge is."""

    def own_weight(self, attributes: Attributes) -> str | None:
        """The weight, if the edge's own element gives it."""
        return None

    @abstractmethod
    def enter_other(self, name: str, attributes: Attributes) -> None:
        """An element that may declare the weight, or give it."""


class _GraphML(_Reader):
    format = "graphml"
    parents: ClassVar = {
        "graphml": ("document",),
        "key": ("graphml",),
        "default": ("key",),
        "graph": ("graphml", "node", "edge"),
        "node": ("graph",),
        "edge": ("graph",),
        "hyperedge": ("graph",),
        "data": ("edge",),
    }

    def default_link(self, attributes: Attributes) -> int:
        if "edgedefault" not in attributes:
            return self.links[-1] if self.links else EDGE
        return ARC if attributes["edgedefault"].strip().lower() == "directed" else EDGE

    def link(self, attributes: Attributes) -> int:
        if "directed" not in attributes:
            return self.links[-1]
        return ARC if attributes["directed"].strip().lower() in ("true", "1") else EDGE

    def enter_other(self, name: str, attributes: Attributes) -> None:
        if name == "key":
            is_named = self.is_weight(attributes.get("attr.name", attributes.get("id")))
            self.is_in_key = is_named and attributes.get("for", "all") in ("edge", "all")
            if self.is_in_key:
                self.declare(attributes.get("id", ""), attributes.get("attr.name"))
        elif name == "default" and self.is_in_key:
            self.read_default()
        elif name == "data" and attributes.get("key") in (self.keys or [self.draft.weight_name]):
            edge = self.open_edges[-1]
            edge.weight = None

            def add(data: str) -> None:
                edge.weight = (edge.weight or "") + data

            self.parser.CharacterDataHandler = add


class _Gexf(_Reader):
    format = "gexf"
    parents: ClassVar = {
        "gexf": ("document",),
        "graph": ("gexf",),
        "attributes": ("graph",),
        "attribute": ("attributes",),
        "default": ("attribute",),
        "nodes": ("graph", "node"),
        "edges": ("graph", "node"),
        "node": ("nodes",),
        "edge": ("edges",),
        "attvalues": ("edge",),
        "attvalue": ("attvalues",),
    }
    is_about_edges = False

    def default_link(self, attributes: Attributes) -> int:
        return ARC if attributes.get("defaultedgetype", "").lower() == "directed" else EDGE

    def link(self, attributes: Attributes) -> int:
        kind = attributes.get("type", "").lower()
        return (
            ARC
            if kind == "directed"
            else EDGE
            if kind in ("undirected", "mutual")
            else self.links[-1]
        )

    def own_weight(self, attributes: Attributes) -> str | None:
        return attributes.get("weight") if self.draft.weight_name == "weight" else None

    def format_default(self) -> str | None:
        return "1" if self.draft.weight_name == "weight" else None

    def enter_other(self, name: str, attributes: Attributes) -> None:
        if name == "attributes":
            self.is_about_edges = attributes.get("class") == "edge"
        elif name == "attribute":
            id, title = attributes.get("id", ""), attributes.get("title")
            self.is_in_key = self.is_about_edges and (
                self.is_weight(title) or id == self.draft.weight_name
            )
            if self.is_in_key:
                self.declare(id, title)
        elif name == "default" and self.is_in_key:
            self.read_default()
        elif name == "attvalue" and attributes.get("for", attributes.get("id")) in self.keys:
            edge, value = self.open_edges[-1], attributes.get("value")
            if edge.weight not in (None, value) and attributes.keys() & {"start", "timestamp"}:
                guess = "weights change over time, and each edge gets its last; export one moment"
                self.source.warn(edge.line, guess)
            edge.weight = value


def read_graphml(text: Text) -> None:
    _GraphML(text).read()


def read_gexf(text: Text) -> None:
    _Gexf(text).read()
