"""TNTP, for road networks in traffic assignment: tags, and then a one-way link in each row."""

import re
from collections.abc import Iterator

from beadstring._base.draft import ARC
from beadstring._files.source import Source
from beadstring._files.text import Text
from beadstring._tables.names import plain

# The order of the columns, where no comment names them.
_NAMES = [
    "initnode",
    "termnode",
    "capacity",
    "length",
    "freeflowtime",
    "b",
    "power",
    "speed",
    "toll",
]


def read(text: Text) -> None:
    source, draft = text.source, text.source.draft
    draft.is_directed = draft.is_multigraph = True
    wanted = "length" if draft.weight_name == "weight" else plain(draft.weight_name)
    spelled = {named.name: plain(named.name) for named in draft.attributes.named if named.asked}
    declared: list[tuple[int, int]] = []

    def links() -> Iterator[tuple[str, str]]:
        names = _NAMES
        for number, line in text.content_lines():
            line = line.strip()
            if line[0] == "<":
                if count := re.fullmatch(r"<NUMBER OF LINKS>\s*([0-9]{1,18})", line, re.IGNORECASE):
                    declared.append((number, int(count[1])))
                elif first := re.fullmatch(
                    r"<FIRST THRU NODE>\s*([0-9]{1,18})", line, re.IGNORECASE
                ):
                    _tell_of_zones(source, number, int(first[1]))
            elif line[0] == "~":
                named = [plain(re.sub(r"\(.*", "", name)) for name in line[1:].strip().split("\t")]
                names = named if "length" in named[2:] else names
            elif cells := line.removesuffix(";").split():
                if len(cells) < 2 or not (cells[0].isdecimal() and cells[1].isdecimal()):
                    cause = (
                        "is not a link; for a network, give the file whose name ends in _net.tntp"
                    )
                    raise source.error(number, f"the row {line[:40]!r} {cause}")
                fields = dict(zip(names, cells, strict=False))
                if draft.weight:
                    source.weigh(number, fields.get(wanted), *cells[:2])
                fields |= {
                    name: fields[spelling]
                    for name, spelling in spelled.items()
                    if spelling in fields
                }
                source.note(number, fields)
                yield cells[0], cells[1]

    draft.add_edges(links(), ARC)
    for number, count in declared:
        if count != len(draft.links):
            source.warn(number, f"{count} links are declared, but {len(draft.links)} are listed")


def _tell_of_zones(source: Source, line: int, first_passable: int) -> None:
    if first_passable > 1:
        zones = f"set(range(1, {first_passable})) - {{source, target}}"
        remedy = "--avoid for each other zone" if source.has_flags else f"avoid={zones}"
        cause = f"the nodes below {first_passable} are zones, where a route may only start or end"
        source.warn(line, f"{cause}, but a query passes through them; give it {remedy}")
