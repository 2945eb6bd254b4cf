"""Whatever bytes a reader is given, it gives a graph or a `GraphFileError`."""

import io
import random
import warnings

import pytest
from larger import SEEDS

import beadstring as bs
from beadstring import _files
from beadstring._base.draft import Draft

STARTS = {
    "csv": [
        "id,from,to,weight\n0,a,b,1.200\n1,b,c,950\n2,c,a,2\n",
        "Source;Target;Type\n1;2;Directed\n2;3;Directed\n",
        "% asym\n4 4 1 3\n1 2 5\n2 3 5\n3 4 5\n4 1 5\n",
        "2024-01-01\tann\tbob\n2024-01-02\tbob\tcy\n2024-01-03\tcy\tann\n2024-01-04\tcy\tdi\n",
        "| a | b |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n",
        "a b {'weight': 2}\nb c {}\n",
    ],
    "matrix": [",a,b,c\na,0,1,2\nb,1,0,1\nc,2,1,0\n", "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"],
    "signs": ["a -> b: 1,5\nb -- c -- d: 2\ne\n"],
    "sif": ["a pp b c\nb pd c\nd\n"],
    "adjlist": ["a: b, c\nb: [c]\nc:\n", "1 2 3\n2 3\n3\n"],
    "metis": ["3 3 1\n2 7 3 7\n1 7 3 7\n1 7 2 7\n", "3 3 0\n2\n3\n1\n"],
    "dimacs": ["c x\np sp 3 2\na 1 2 7\ne 2 3 1\n"],
    "graphml": [
        '<graphml><key id="w" for="edge" attr.name="weight"><default>1</default></key><graph>'
        '<node id="a"><graph edgedefault="directed"/></node><edge source="a" target="b">'
        '<data key="w">2</data></edge></graph></graphml>'
    ],
    "gexf": [
        '<gexf><graph><attributes class="edge"><attribute id="weight"/></attributes><edges><edge '
        'source="a" target="b"><attvalues><attvalue for="weight" value="2"/></attvalues></edge>'
        "</edges></graph></gexf>"
    ],
    "gml": [
        'graph [ node [ id 1 label "&#98;" ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]'
    ],
    "pajek": ['*Vertices 3\n1 "a"\n*Arcs\n1 2 3\n*Edgeslist\n1 2 3\n*Matrix\n0 1 2 3 0 4 5 6 0\n'],
    "json": [
        '{"nodes": [{"id": 1}, {"key": "b"}], "links": [{"source": 1, "target": "b", "value": 2}]}',
        '{"nodes": [{"id": 1}], "adjacency": [[{"id": 1, "weight": 2}]]}',
        '{"a": ["b", 1], "b": {"a": 2}}',
        '{"from": [1, 2], "to": [2, 3]}',
        '[{"payer": "a", "payee": "b", "weight": 1}, {"payer": "b", "payee": null}]',
        "[[1, 2, 3], [2, 3, 4], [3, 1, 5]]",
    ],
    "jsonl": ['{"x": "a", "y": "b", "z": 1}\n{"x": "b", "y": "c", "z": 2}\n', "[1, 2]\n[2, 3]\n"],
    "graph6": [">>graph6<<IheA@GUAo\n"],
    "sparse6": [":Fa@x^\n"],
    "mtx": ["%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 1.5\n3 2 -2\n"],
    "tntp": ["<NUMBER OF LINKS> 1\n<END OF METADATA>\n~\ti\tj\tc\tlength\t;\n1 2 900 6 ;\n"],
}
PIECES = [*(bytes([c]) for c in b'\n\n \t,,;|"#%01.-[]{}<>:*~\0\xff'), b"", b"", b"9" * 30]
PIECES += [b"1e999", b"null", b"nan", b"[]", b"{}", b"true", b"1.000", "\u00b2\u0667".encode()]


def read(content, format=None, weight=None, **options):
    draft = Draft(options.pop("directed", None), weight)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        try:
            return _files.read(_files.Source("file", draft, format, **options), io.BytesIO(content))
        except bs.GraphFileError as error:
            return error


def mangled(rng, start):
    content = bytearray(start.encode())
    for _ in range(rng.choice([0, 1, 1, 2, 4, 12])):
        i, j = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        piece = rng.choice([rng.choice(PIECES), content[j : j + 20], rng.randbytes(2)])
        content[i : i + rng.choice([0, 1, 1, 5])] = piece
    return bytes(content)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", STARTS)
def test_any_bytes(format):
    graphs = 0
    for seed in SEEDS:
        rng = random.Random(seed)
        for start in STARTS[format] * 3:
            options = {
                "format": rng.choice([None, format, format, rng.choice(list(STARTS))]),
                "weight": rng.choice([None, None, True, "z"]),
                "header": rng.choice([None] * 6 + [True, False]),
                "columns": rng.choice([None] * 8 + [(2, 0), ("from", "to")]),
                "directed": rng.choice([None, True, False]),
                "multigraph": rng.choice([None, True]),
            }
            outcome = read(mangled(rng, start), **options)
            graphs += isinstance(outcome, bs.Graph)
            assert isinstance(outcome, bs.Graph) or outcome.file == "file"
    assert graphs
