"""Each file format at two sizes, beside networkx's reader of it."""

import json
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
from timing import Longer, apart, best, heading, ratio, row

import beadstring as bs


def rows(head, line, tail="", node=""):
    def write(path, n, edges):
        with path.open("w") as file:
            file.write(head.format(n=n, m=len(edges)))
            before, _, between = node.partition("|")
            file.writelines(before.format(v) for v in range(1, n + 1) if before)
            file.write(between)
            file.writelines(line.format(u + 1, v + 1) for u, v in edges)
            file.write(tail)

    return write


def by_networkx(write):
    def with_graph(path, n, edges):
        graph = nx.empty_graph(n)
        graph.add_edges_from(edges)
        write(graph, path)

    return with_graph


def metis(graph, path):
    lines = (" ".join(str(v + 1) for v in graph[u]) + "\n" for u in graph)
    path.write_text(f"{len(graph)} {graph.size()}\n" + "".join(lines))


def zipped(path, n, edges):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.txt", "".join(f"{u} {v}\n" for u, v in edges))


def workbook(path, n, edges):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for edge in edges:
        sheet.append(edge)
    book.save(path)


def sparse(n, edges):
    return scipy.sparse.coo_array((np.ones(len(edges), int), tuple(np.array(edges).T)), (n, n))


def graph6(path, n, edges):
    bits = np.tril(sparse(n, edges).toarray().T, -1)[np.tril_indices(n, -1)]
    sixes = np.pad(bits, (0, -len(bits) % 6)).reshape(-1, 6) @ (32, 16, 8, 4, 2, 1)
    path.write_bytes(bytes([126, *(63 + (n >> s & 63) for s in (12, 6, 0)), *(sixes + 63)]))


# Each format's writer, and networkx's reader if it has one.
FORMATS = {
    "edgelist": (rows("", "{} {}\n"), nx.read_edgelist),
    "signs": (rows("", "{} -- {}\n"), None),
    "sif": (rows("", "{}\tpp\t{}\n"), None),
    "adjlist": (by_networkx(nx.write_adjlist), nx.read_adjlist),
    "metis": (by_networkx(metis), None),
    "dimacs": (rows("p edge {n} {m}\n", "e {} {}\n"), None),
    "graphml": (
        rows(
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>\n',
            '<edge source="{}" target="{}"/>\n',
            "</graph></graphml>",
            '<node id="{}"/>\n',
        ),
        nx.read_graphml,
    ),
    "gexf": (
        rows(
            '<gexf xmlns="http://www.gexf.net/1.2draft"><graph><nodes>\n',
            '<edge source="{}" target="{}"/>\n',
            "</edges></graph></gexf>",
            '<node id="{}"/>\n|</nodes><edges>',
        ),
        nx.read_gexf,
    ),
    "gml": (
        rows("graph [\n", "edge [ source {} target {} ]\n", "]", "node [ id {} ]\n"),
        partial(nx.read_gml, label=None),
    ),
    "pajek": (rows("*Vertices {n}\n", "{} {}\n", "", '{0} "v{0}"\n|*Edges\n'), nx.read_pajek),
    "json": (
        by_networkx(lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph)))),
        lambda path: nx.node_link_graph(json.loads(path.read_text())),
    ),
    "dot": (rows("graph {{\n", "{} -- {};\n", "}"), nx.nx_agraph.read_dot),
    "sparse6": (by_networkx(nx.write_sparse6), nx.read_sparse6),
    "graph6": (graph6, nx.read_graph6),
    "matrix": (lambda path, n, edges: np.savetxt(path, sparse(n, edges).toarray(), "%d"), None),
    "mtx": (lambda path, n, edges: scipy.io.mmwrite(path, sparse(n, edges)), None),
    "xlsx": (workbook, None),
    "zip": (zipped, None),
}


def random_edges(m, is_dense):
    """Distinct pairs, five for each node. The formats that hold all pairs get a dense graph."""
    n = int((8 * m) ** 0.5) if is_dense else m // 5
    pairs = np.sort(np.random.default_rng(0).integers(n, size=(2 * m, 2)))
    pairs = np.unique(pairs[pairs[:, 0] < pairs[:, 1]], axis=0)
    return n, np.random.default_rng(0).permutation(pairs)[:m].tolist()


def run(limit):
    heading(
        "Files", "Format", "s, 10^5 edges", "10^6 over 10^5", "networkx, 10^5", "networkx, 10^6"
    )
    for name, (write, theirs) in FORMATS.items():
        times, ratios = [], []
        for m in (10**5, 10**6):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"graph.{name}")
                write(path, *random_edges(m, name in ("graph6", "matrix")))

                def timed(read, count, path=path, m=m, name=name):
                    seconds, graph = best(lambda: read(path), seconds=0.5)
                    if count(graph) != m:
                        raise SystemExit(f"{name}: {count(graph)} edges were read, not {m}")
                    return seconds

                times.append(apart(partial(timed, bs.read_graph, lambda g: len(g.edges)), 600))
                other = theirs and apart(partial(timed, theirs, nx.number_of_edges), limit)
                ratios.append(ratio(other or Longer(limit), times[-1]) if theirs else None)
        row(name, times[0], times[1] / times[0], *ratios)
