"""Finds what separates the cells of an edge list, from its first lines."""

import re
from itertools import chain

from beadstring._files.rows import SPACE, Lines, cells
from beadstring._files.source import Source
from beadstring._files.text import COMMENT_MARKS, LONGEST_LINE, Text
from beadstring._tables.names import known_pairs, named_pair
from beadstring._tables.sample import FIRST_ROWS, is_number

# By the value of `format` that names them.
DELIMITERS = {"tab": "\t", "tsv": "\t", "semicolon": ";", "comma": ",", "space": SPACE, "pipe": "|"}

# In order of preference.
_NAMES = {delimiter: name for name, delimiter in DELIMITERS.items() if name not in ("tsv", "pipe")}
# These separate cells only after a line such as `sep=#`.
_UNUSUAL = "#~^:!$&*@/\\=\x01\x1f\xa6\xa7"
# What `networkx.write_edgelist` writes.
_WITH_DICT = re.compile(r"[^\s,;]+ [^\s,;]+ \{.*\}")
# The line under the header of a table in Markdown, or from a database's shell.
_RULE = re.compile(r"[\s|+:]*--[-\s|+:]*")


def split(text: Text, delimiter: str | None = None) -> tuple[str, list[str], Lines]:
    """The delimiter, the comments before the first row, and the lines from that row on."""
    lines: Lines = enumerate(text.lines(), 1)
    sample: list[tuple[int, str]] = []
    comments: list[str] = []
    size = 0
    for number, line in lines:
        if sample or (line.strip() and not line.lstrip().startswith(COMMENT_MARKS)):
            sample.append((number, line))
            size += len(line)
            if len(sample) == FIRST_ROWS or size > LONGEST_LINE:
                break
        elif line.strip():
            comments[1:] = [line]
    delimiter = delimiter or DELIMITERS.get(text.source.format or "")
    if sample and (declared := _declared(sample[0][1])):
        delimiter = delimiter or declared
        del sample[0]
    delimiter = delimiter or _detect(text.source, [line for _, line in sample])
    if delimiter == "|":
        sample = [row for row in sample if not _RULE.fullmatch(row[1])]
    return delimiter, comments, chain(sample, lines)


def _declared(line: str) -> str | None:
    """The delimiter of a line such as `sep=;`, which spreadsheets write first."""
    match = re.fullmatch(r'"?sep=([^\w"])"?[\s,;]*', line, re.IGNORECASE)
    return match[1] if match else None


def _detect(source: Source, sample: list[str]) -> str:
    lines = [
        line
        for line in sample
        if line.strip(" \t,;") and not line.lstrip().startswith(COMMENT_MARKS)
    ]
    if not lines or all(_WITH_DICT.fullmatch(line.strip()) for line in lines):
        return SPACE
    if _has_pipes(lines):
        return "|"
    if mark := _unusual_mark(lines):
        cause = f"the cells seem to be separated by {mark!r}"
        raise source.error(None, f"{cause}; if so, start the file with the line sep={mark}")
    return _among_the_usual(source, lines)


def _unusual_mark(lines: list[str]) -> str | None:
    """A mark that every line has equally often, if the first has no usual delimiter."""
    first = lines[0].strip()
    if any(delimiter in first for delimiter in _NAMES):
        return None
    marks = (mark for mark in _UNUSUAL if mark in first.strip(mark))
    return next((m for m in marks if all(line.count(m) == first.count(m) for line in lines)), None)


def _has_pipes(lines: list[str]) -> bool:
    """A pipe is also a part of many labels, so it needs more evidence than other delimiters."""
    lines = [line for line in lines if not _RULE.fullmatch(line)]
    lines = lines[1:] if len(lines) > 2 and "|" not in lines[0] else lines
    if not lines or not all("|" in line for line in lines):
        return False
    table = [cells(line.strip().strip("|"), "|") for line in lines]
    rivals = [[cells(line, delimiter) for line in lines] for delimiter in _NAMES]
    rivals = [rival for rival in rivals if all(len(row) > 1 for row in rival)]

    def shares_labels(rows: list[list[str]]) -> bool:
        return not {row[0] for row in rows}.isdisjoint(row[1] for row in rows if len(row) > 1)

    return (
        not rivals
        or bool(known_pairs(table[0]))
        or (all(" | " in line for line in lines) and len(rivals) == 1)
        or (shares_labels(table) and not any(map(shares_labels, rivals)))
        # The other mark stands only after the pipes, as that of a date or a decimal does.
        or all(row[0].count("|") > 1 and "|" not in row[1] for rival in rivals for row in rival)
        or all("|" not in row[0] and row[1].count("|") > 1 for rival in rivals for row in rival)
    )


def _among_the_usual(source: Source, lines: list[str]) -> str:
    tables = {delimiter: [cells(line, delimiter) for line in lines] for delimiter in _NAMES}
    words = tables.pop(SPACE)
    if all(row[0].endswith((",", ";")) for row in tables["\t"] if len(row) > 1):
        # Any tabs only line up cells that something else separates.
        del tables["\t"]
    for delimiter, table in tables.items():
        if any(named_pair(row) for row in table[:10]):
            return delimiter

    # The first line may be a title, so it counts for less.
    split = {
        d: sum(min(i + 0.5, 1) for i, row in enumerate(t) if len(row) > 1 and any(row[1:]))
        for d, t in tables.items()
    }
    most = max(split.values())
    if most < (len(lines) - 0.5) / 2:
        return SPACE
    candidates = [d for d in tables if split[d] == most]
    is_after_the_ends = not any(candidates[0] in word for row in words[-20:] for word in row[:2])
    if is_after_the_ends and all(_has_numbers_apart(row[0]) for row in tables[candidates[0]][-20:]):
        return SPACE
    if candidates[0] == "\t" and _mixes_tabs_and_spaces(tables["\t"]):
        return SPACE
    if candidates == [","] and _could_be_decimals(words):
        candidates.append(SPACE)
    elif candidates == [";", ","]:
        candidates = _semicolon_or_comma(lines, tables)
    if len(candidates) > 1 and candidates[0] != "\t":
        first, second = (_NAMES[delimiter] for delimiter in candidates[:2])
        raise source.error(
            None,
            f"both a {first} and a {second} could separate the cells; "
            f"pass {source.option('format', first)} or {source.option('format', second)}, "
            f"or start the file with a line such as sep={candidates[0]}",
        )
    return candidates[0]


def _mixes_tabs_and_spaces(table: list[list[str]]) -> bool:
    """Whether some rows have spaces where the others have a tab, and no label has a space."""
    has_spaced_label = any(SPACE in cell for row in table if len(row) > 1 for cell in row[:2])
    return not has_spaced_label and any(len(row) == 1 and SPACE in row[0] for row in table[1:])


def _has_numbers_apart(cell: str) -> bool:
    """Such as `1 2` before a tab and a weight, or `1 2 0` before a decimal comma."""
    parts = cell.split()
    return len(parts) > 1 and all(map(is_number, parts))


def _could_be_decimals(words: list[list[str]]) -> bool:
    return all(
        len(row) > 2 and "," not in row[0] + row[1] and all(map(is_number, row[2:]))
        for row in words
    )


def _semicolon_or_comma(lines: list[str], tables: dict[str, list[list[str]]]) -> list[str]:
    """Every row has both. Decimal commas and those of prose are no delimiters."""
    if not any(re.search(r"(?<!\d),(?! )|,(?![\d ])", line) for line in lines):
        is_prose = any(", " in line for line in lines) and not any("; " in line for line in lines)
        if is_prose or all("," not in cell for row in tables[";"] for cell in row[:2]):
            return [";"]
    regular = [d for d in (";", ",") if len({len(row) for row in tables[d]}) == 1]
    return regular if len(regular) == 1 else [";", ","]
