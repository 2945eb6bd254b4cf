"""GML: nested lists of keys and values. Only ids, labels, ends and what is asked for are read."""

import re
from collections.abc import Iterator
from html.entities import name2codepoint

from beadstring._base.draft import ARC, EDGE
from beadstring._files.source import DEEPEST, TOO_DEEP
from beadstring._files.text import Text

# One step: a comment, the end of a list, a key with its value or its list, or anything else.
_STEP = re.compile(
    r'\s*+(?:(#[^\n]*)|(\])|([A-Za-z_][\w.-]*+)(?:\s|#[^\n]*+)*+("[^"]*+"|\[|[^\s\[\]"]++)|(\S))'
)

Fields = dict[str, str]


def read(text: Text) -> None:
    source, draft, content = text.source, text.source.draft, text.whole()
    draft.is_multigraph = True

    def refuse(place: int, cause: str) -> Exception:
        return source.error(content.count("\n", 0, place) + 1, f"cannot be read as gml: {cause}")

    labels: dict[str, str | None] = {}
    edges: list[tuple[str, str]] = []
    places: list[int] = []
    graphs, line = 0, 1
    for kind, fields, place in _lists(text, content):
        if kind == "graph":
            if not graphs:
                draft.is_directed = fields.get("directed", "0").strip('"') not in ("0", "false")
            graphs += 1
        elif graphs:
            if kind == "edge":
                raise refuse(place, "the file holds more than one graph")
        elif kind == "node":
            if "id" not in fields or (id := _id(fields["id"])) in labels:
                raise refuse(place, "the node has no id, or has the id of another node")
            label = fields.get("label")
            labels[id] = label and _text(label)
            if draft.attributes.node_type.asked:
                draft.attributes.note_nodes([(id, _texts(fields))])
        elif "source" in fields and "target" in fields:
            edges.append((_id(fields["source"]), _id(fields["target"])))
            if draft.attributes.wants_edges:
                line += content.count("\n", places[-1] if places else 0, place)
                quoted = {key: value for key, value in fields.items() if value[0] == '"'}
                source.note(line, _texts(fields), _texts(quoted))
            places.append(place)
            if draft.weight:
                weight = fields.get(
                    draft.weight_name, fields.get("value") if draft.weight is True else None
                )
                try:
                    source.weigh(None, weight and weight.strip('"'), *edges[-1])
                except ValueError as error:
                    raise source.error(content.count("\n", 0, place) + 1, error.args[2]) from None
        else:
            raise refuse(place, "the edge lacks its source or its target")
    if not graphs:
        raise source.error(None, "cannot be read as gml: it has no graph")
    draft.declare(labels)
    draft.add_edges(edges, ARC if draft.is_directed else EDGE)
    if len(draft.builder.index) > len(labels):
        for (u, v), place in zip(edges, places, strict=True):
            if u not in labels or v not in labels:
                end = f"source {u}" if u not in labels else f"target {v}"
                raise refuse(place, f"the edge has the undefined {end}")
    names = tuple(labels.values())
    if None not in names and len(set(names)) == len(names):
        draft.labels = names


def _lists(text: Text, content: str) -> Iterator[tuple[str, Fields, int]]:
    """Each node, edge and graph as it ends: its key, its plain values, and where it began."""
    stack: list[tuple[str, Fields, int]] = []
    fields: Fields = {}
    for step in _STEP.finditer(content.rstrip().removesuffix("\x1a")):
        _, end, key, value, stray = step.groups()
        if value == "[" and len(stack) < DEEPEST:
            fields = {}
            stack.append((key, fields, step.end()))
        elif key and value != "[":
            fields.setdefault(key, value)
        elif end and stack:
            ended = stack.pop()
            fields = stack[-1][1] if stack else {}
            is_member = len(stack) == 1 and stack[0][0].lower() == "graph"
            if ended[0].lower() in (("node", "edge") if is_member else () if stack else ("graph",)):
                yield ended[0].lower(), ended[1], ended[2]
        elif key or end or stray:
            cause = TOO_DEEP if key else f"cannot be read as gml: {end or stray!r} is out of place"
            raise text.source.error(content.count("\n", 0, step.end()) + 1, cause)
    if stack:
        line = content.count("\n", 0, stack[-1][2]) + 1
        raise text.source.error(line, "cannot be read as gml: the list is never closed")


def _texts(fields: Fields) -> Fields:
    return {key: _text(value) for key, value in fields.items()}


def _id(value: str) -> str:
    if value[0] in "+0" and value[1:].isdecimal():
        return value.lstrip("+0") or "0"
    return _text(value) if value[0] == '"' else value


def _text(value: str) -> str:
    value = value.removeprefix('"').removesuffix('"')
    return (
        re.sub(r"&(?:#([0-9]{1,7})|#x([0-9a-fA-F]{1,6})|(\w+));", _character, value)
        if "&" in value
        else value
    )


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        code = 39 if entity[3] == "apos" else name2codepoint.get(entity[3])
    else:
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return entity[0] if code is None or code > 0x10FFFF else chr(code)
