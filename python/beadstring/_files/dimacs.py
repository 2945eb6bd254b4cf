"""DIMACS: a row `p` of sizes, then `e u v` for an edge or `a u v w` for an arc.

The PACE challenges leave the letter out. Rows with other letters say nothing about edges.
"""

from beadstring._base.draft import ARC, EDGE, PAIR
from beadstring._files.numbered import Numbered, whole
from beadstring._files.text import Text


def read(text: Text) -> None:
    source, nodes, found, sizes = text.source, None, 0, (0, 0)
    source.check_unnamed_weights()
    # The cost of an arc in a minimum-cost flow comes after its two capacities.
    weight_at = 2
    for number, line in text.content_lines():
        kind, *words = line.split()
        if kind == "p":
            if nodes or len(words) < 3:
                cause = "the file holds more than one graph" if nodes else "the row p lacks a size"
                raise source.error(number, cause)
            nodes = Numbered(source, number, words[1])
            sizes, weight_at = (
                (number, whole(source, number, words[2])),
                4 if words[0] == "min" else 2,
            )
            source.draft.is_directed = words[0] in ("sp", "max", "min")
        elif kind in ("e", "a") or kind.isdecimal():
            link = EDGE if kind == "e" else ARC if kind == "a" else PAIR
            if link == PAIR:
                words.insert(0, kind)
            if not nodes or len(words) < 2:
                cause = "has one end, and an edge needs two" if nodes else "comes before the row p"
                raise source.error(number, f"the edge {cause}")
            nodes.run(link).extend(
                (nodes.position(number, words[0]), nodes.position(number, words[1]))
            )
            found += 1
            if source.draft.weight:
                source.weigh(number, "".join(words[weight_at:][:1]), *words[:2])
        elif not (kind[0] == "c" or (len(kind) == 1 and kind.isalpha())):
            raise source.error(number, f"{kind[:40]!r} is not how a row of DIMACS starts")
    if not nodes:
        raise source.error(None, "there is no row p with the sizes")
    # Collections differ on whether an edge that is listed from both ends counts twice.
    if sizes[1] not in (found, 2 * found, found / 2):
        source.warn(sizes[0], f"{sizes[1]} edges are declared, but {found} are listed")
    nodes.finish()
