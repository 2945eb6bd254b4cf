"""DOT, by Graphviz's own parser, through pygraphviz.

That parser tells its errors only on standard error, and after some of them hands over a part of
the graph as if it were whole. So it runs in a process of its own, where both can be seen.
"""

import json
import os
import re
import subprocess
import sys

from beadstring._base.draft import ARC, EDGE
from beadstring._base.errors import import_extra
from beadstring._files.text import Text

_SCRIPT = """
import json, sys, pygraphviz
name, wants_all, content = json.load(sys.stdin)
graph = pygraphviz.AGraph().from_string(content)
edges = [(*e, name and e.attr.get(name)) for e in graph.edges_iter()]
def data(items, defaults):
    names = list(defaults) if wants_all else None
    return [{n: item.attr.get(n) for n in names if item.attr.get(n)} for item in items if wants_all]
more = [data(graph.nodes(), graph.node_attr), data(graph.edges(), graph.edge_attr)]
sys.stdout.write(json.dumps([graph.is_directed(), graph.nodes(), edges, more]))
"""
_QUOTED = r'"(?:[^"\\]|\\.)*+"|//[^\n]*|/\*.*?(?:\*/|\Z)|^#[^\n]*'
# Groups on both sides of a sign stand for the product of their sizes.
_MOST_IMPLIED_EDGES = 10**6


def read(text: Text) -> None:
    source, draft, content = text.source, text.source.draft, text.whole()
    import_extra("pygraphviz", "formats", "reading dot")
    bare = re.sub(_QUOTED, _as_word, content, flags=re.S | re.M)
    if re.search(r"\}\s*+(?:strict\s++)?(?:di)?graph\b\s*+[\w.]*+\s*+\{", bare, re.IGNORECASE):
        raise source.error(None, "the file holds more than one graph")
    if _implied_edges(bare) > _MOST_IMPLIED_EDGES:
        raise source.error(
            None, f"its groups expand to more than the limit of {_MOST_IMPLIED_EDGES:,} edges"
        )
    wants_all = draft.attributes.wants_edges or bool(draft.attributes.node_type.asked)
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _SCRIPT],
            input=json.dumps([draft.weight and draft.weight_name, wants_all, content]).encode(),
            capture_output=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except OSError as error:
        raise source.error(None, f"Graphviz cannot be started: {error}") from error
    told = done.stderr.decode(errors="replace").strip()
    problem = re.search(r"(?m)^Error: (.*)", told)
    if problem or done.returncode:
        cause = problem[1] if problem else told.rpartition("\n")[2]
        line = re.search(r"in line (\d+)", cause)
        raise source.error(int(line[1]) if line else None, f"cannot be read as dot: {cause[:200]}")
    if warning := re.search(r"(?m)^Warning: (.*)", told):
        source.warn(None, f"Graphviz says: {warning[1]}")
    draft.is_directed, nodes, edges, (of_nodes, of_edges) = json.loads(done.stdout)
    draft.is_multigraph = True
    draft.declare(nodes)
    draft.add_edges(edges, ARC if draft.is_directed else EDGE)
    draft.attributes.note_nodes(zip(nodes, of_nodes, strict=False))
    for fields in of_edges:
        source.note(None, fields)
    if draft.weight:
        for u, v, weight in edges:
            source.weigh(None, weight, u, v)


def _as_word(match: re.Match[str]) -> str:
    """A quoted name as a plain one, and a comment as a space."""
    return f" {re.sub(r'[^A-Za-z0-9]', '_', match[0][1:-1]) or '_'} " if match[0][0] == '"' else " "


def _implied_edges(bare: str) -> int:
    """About how many edges the groups stand for. A named subgraph keeps all that it ever had."""
    if not re.search(r"\}\s*+-[->]|-[->]\s*+(?:\{|subgraph\b)", bare, re.IGNORECASE):
        return 0
    tokens = r"\[[^\[\]]*+\]|(?:\bsubgraph\b\s*+([\w.]*+)\s*+)?(\{)|(\})|(-[->])|([\w.]++)"
    named: dict[str, set[str]] = {}
    # For each open group: its nodes, and the size of what stands before the sign that leads to it.
    stack: list[tuple[set[str], int]] = [(set(), 0)]
    total = last = before = 0
    for token in re.finditer(tokens, bare, re.IGNORECASE):
        name, opens, closes, sign, word = token.groups()
        if opens:
            stack.append((named.setdefault(name, set()) if name else set(), before))
            before = 0
        elif closes and len(stack) > 1:
            nodes, before = stack.pop()
            stack[-1][0].update(nodes if len(stack) > 1 else ())
            total, last, before = total + before * len(nodes), len(nodes), 0
        elif sign:
            before = last
        elif word:
            stack[-1][0].add(word)
            total, last, before = total + (before if before > 1 else 0), 1, 0
        if total > _MOST_IMPLIED_EDGES:
            break
    return total
