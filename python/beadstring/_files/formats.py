"""Tells the format of a file from how it starts, and from its name where that is not enough."""

import json
import re
from pathlib import PurePath

from beadstring._files import adjacency, graph6, metis, signs
from beadstring._files.source import Source
from beadstring._files.text import Text

_NOTES = r"(?:\s*[#%][^\n]*\n)*+\s*"
# Space and comments, as DOT has them.
_GAP = r"(?:\s|(?:#|//)[^\n]*+\n|/\*.*?\*/)*+"
_STARTS = {
    "graphml": r"\s*(?=<).*?<(?:\w+:)?graphml\b",
    "gexf": r"\s*(?=<).*?<(?:\w+:)?gexf\b",
    "gml": r"(?:\s*(?:#|(?:Creator|Version)\s)[^\n]*\n)*+\s*graph\s*\[",
    "pajek": r"(?:\s*%[^\n]*\n)*+\s*\*(?:network|vertices)\b",
    "graph6": r">>graph6<<",
    "sparse6": r">>sparse6<<",
    # Without a line of sizes it is a plain edge list, whatever its banner says.
    "mtx": r"\s*%+MatrixMarket\s+\w+\s+(?:array|[^\n]*\n(?:\s*%[^\n]*\n)*+\s*(?:\d+[ \t]+){2}\d)",
    "dimacs": r"(?:\s*(?:c\b|[#%])[^\n]*\n)*+\s*p[ \t]+(?!cnf)[a-z]{2,}[ \t]+\d+[ \t]+\d",
    "dot": rf"{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}"
    rf'(?:"(?:[^"\\]|\\.)*+"|<[^>]*+>|-?[\w.]++)?{_GAP}\{{',
    "jsonl": r'\s*+\{\s*+"[^\n]*\}[ \t]*\n\s*+\{\s*+"'
    r"|\s*+\[[^\n]*\][ \t]*\n\s*+\[[^\n\]]*+\]\s*(?:\n|\Z)",
    "json": r'\s*(?:\{\s*["}]|\[\s*[\[{])',
    "tntp": r"(?:\s*+~[^\n]*+\n)*+\s*+<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>",
}
_SUFFIXES = {
    ".graphml": "graphml",
    ".graphmlz": "graphml",
    ".gml": "gml",
    ".gexf": "gexf",
    ".paj": "pajek",
    ".g6": "graph6",
    ".graph6": "graph6",
    ".s6": "sparse6",
    ".sparse6": "sparse6",
    ".metis": "metis",
    ".gv": "dot",
}

_EXPORT = "export it as GraphML or as a CSV of edges"
_LOAD = "load it with {}, and pass that to beadstring.Graph"
# Formats that are not read: how each starts, its name, and what to do.
_OTHER_TEXTS = [
    (r"version https://\S*(git-lfs|hawser)\S*\s+oid ", "a Git LFS pointer", "run git lfs pull"),
    (r"[./]*(\.git)?/annex/objects/\S+\s*\Z", "a git-annex pointer", "run git annex get"),
    (r"\s*(?=<).*?xgmml", "XGMML", _EXPORT),
    (r"\s*(?=<).*?<osm\b", "OpenStreetMap XML", _LOAD.format("OSMnx")),
    (r"\s*(<\?xml|<!DOCTYPE|<html|<svg|<gxl)", "XML or HTML, but not GraphML or GEXF", _EXPORT),
    (_NOTES + r"LEDA\.GRAPH", "LEDA", _LOAD.format("networkx.read_leda")),
    (r"\s*dl\b[\s,]*n[rc]?\b\s*=?\s*\d", "UCINET DL", _LOAD.format("igraph.Graph.Read_DL")),
    (r"\s*\(tlp\b", "Tulip TLP", _EXPORT),
    (r"\s*(node|edge)def>", "GUESS GDF", _EXPORT),
    (r"\s*\*(node|tie) (data|properties)", "Netdraw VNA", _EXPORT),
    (_NOTES + r"@(nodes|arcs|edges)\s", "LEMON LGF", _EXPORT),
    (r"\s*33D32945", "SteinLib STP", _EXPORT),
    (r"\s*NAME\s*:.*?\n\s*DIMENSION\s*:", "TSPLIB", _EXPORT),
    (_NOTES + r"function\s+mpc\b", "a MATPOWER case", "save its branch table as CSV"),
    (r"(?:\s*c\b[^\n]*\n)*+\s*p\s+cnf\b", "DIMACS CNF, a formula", "give a graph"),
    (r"(?:[^\n]*\n){3}[^\n]*V[23]000\s*\n", "a Molfile or SDF", _LOAD.format("RDKit")),
    (_NOTES + r"@<TRIPOS>", "Mol2", _LOAD.format("RDKit")),
    (r"(?:[^\n]*\n){0,999}?(?:ATOM  |HETATM) +\d+ [^\n]{40}", "PDB", _LOAD.format("RDKit")),
    (_NOTES + r"(@prefix\s|<\w+:[^>\s]*>\s+<\w+:[^\n]*\s\.\s)", "RDF", _EXPORT),
    (r"\s*(graph|flowchart)\s+(TD|TB|LR|RL|BT)\b", "Mermaid", "keep only its rows a --> b"),
    (r">>digraph6<<|&[?-~]+\s*\Z", "digraph6", "convert it with nauty's showg -e"),
    (r"\s*(---\s*\n|%YAML|!!python)", "YAML", _LOAD.format("a YAML library")),
    (
        r"#[^\n]*\n# GMT [^\n]*\n#[^\n]*\n(?:\S+ 0\n)*\S+ \d+\n\S+ \{",
        "a multiline adjacency list",
        _LOAD.format("networkx.read_multiline_adjlist"),
    ),
    (r"\s*(\[\s*\(|\(\s*\(|\{\s*(\(|'|\d+\s*:))", "Python", _LOAD.format("ast.literal_eval")),
]
# These can also be told only with the file's suffix.
_OTHER_SUFFIXES = {
    ".lgl": (r"\s*# \S+\n", "LGL", _LOAD.format("igraph.Graph.Read_Lgl")),
    ".tgf": (r".*?\n#\s", "Trivial Graph Format", "keep only the rows after the line #"),
    ".smi": ("", "SMILES", _LOAD.format("RDKit")),
    ".smiles": ("", "SMILES", _LOAD.format("RDKit")),
    ".yaml": ("", "YAML", _LOAD.format("a YAML library")),
    ".yml": ("", "YAML", _LOAD.format("a YAML library")),
    ".rb": (r"[^\n]*\n(\s+\d+){4}", "Rutherford-Boeing", _LOAD.format("scipy.io.hb_read")),
}
_OTHER_BINARIES = [
    (rb"ARROW1\0|FEA1\0", "Feather or Arrow", _LOAD.format("pandas, polars or pyarrow")),
    (rb"\x93NUMPY", "a NumPy array", _LOAD.format("numpy.load")),
    (rb"\x89HDF", "HDF5", _LOAD.format("h5py")),
    (rb"MATLAB \d", "a MATLAB file", _LOAD.format("scipy.io.loadmat")),
    (rb"\x80[\x02-\x05]", "a Python pickle", _LOAD.format("pickle, if you trust it")),
    (rb"\xd0\xcf\x11\xe0", "an old Excel file (xls)", "save it as xlsx or CSV"),
    (rb"SQLite format 3", "an SQLite database", "export its table of edges as CSV"),
    (rb"RD[AX][23]\n|X\n\0\0\0", "R data", _EXPORT),
    (rb"\xe2\x9b\xbe gt", "graph-tool's gt", _EXPORT),
    (rb"%PDF-", "a PDF", "give a graph"),
    (
        rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar",
        "a 7z, rar, zstd or tar archive",
        "unpack it",
    ),
]
_SAYS_DIRECTED = re.compile(
    r"^\W*(?:asym|digraph|directed(?!\W*(?:false|no|0|by)\b))\b"
    r"|(?<!not )(?<!non-)(?<!not a )\bdirected,? (?:\w+ )?(?:(?:multi)?graph|network|edge)"
    r"|(?:\bis |[:=]\s*)directed\b|\bdirected\W*(?:true|yes)\b",
    re.IGNORECASE,
)


def refuse_other_binary(source: Source, start: bytes) -> None:
    for pattern, name, remedy in _OTHER_BINARIES:
        if re.match(pattern, start, re.DOTALL):
            raise source.error(None, f"this is {name}, which is not read; {remedy}")


def of(text: Text, name: str) -> str:
    def starts(pattern: str) -> bool:
        return re.match(pattern, text.start, re.IGNORECASE | re.DOTALL) is not None

    source = text.source
    suffixes = [s for s in PurePath(name.lower()).suffixes if s not in (".gz", ".bz2", ".xz")]
    suffix = suffixes[-1] if suffixes else ""
    if (
        suffix in (".jsonl", ".ndjson")
        and starts(r"\s*[{\[][^\n]*+\s*\Z")
        and not starts(r'.*"(edges|links)"')
    ):
        return "jsonl"
    for format, start in _STARTS.items():
        if starts(start) and (
            format != "jsonl" or _is_json(text.start.lstrip().partition("\n")[0])
        ):
            return format
    if suffix == ".mtx" and starts(r"\s*(\d+)[ \t]+\1[ \t]+\d"):
        remedy = f"for an edge list, pass {source.option('format', 'edgelist')}"
        raise source.error(1, f"the Matrix Market banner is missing; {remedy}")
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    others = _OTHER_TEXTS + ([_OTHER_SUFFIXES[suffix]] if suffix in _OTHER_SUFFIXES else [])
    for start, other, remedy in others:
        if starts(start):
            raise source.error(None, f"this looks like {other}, which is not read; {remedy}")
    if source.columns is not None or source.header is not None:
        return "csv"
    return (
        graph6.recognise(text)
        or metis.recognise(text, suffix)
        or signs.recognise(text)
        or adjacency.recognise(text, suffix)
        or "csv"
    )


def _is_json(line: str) -> bool:
    try:
        json.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def comment_on_directions(text: Text) -> int | None:
    """The line of a comment at the top that calls the graph directed, as SNAP and KONECT do."""
    for number, line in enumerate(text.start[:10_000].split("\n"), 1):
        if line.strip()[:1] not in "#%":
            return None
        if _SAYS_DIRECTED.search(line):
            return number
    return None
