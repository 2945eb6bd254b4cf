"""Counts the instances of ICGCA, the competition on counting bounded paths, on one thread.

    python benches/competition.py FOLDER [--answers FILE] [--seconds 10]

A file is DIMACS, with a row `l` for the bound and, but for all pairs, a row `t` for the two ends.
The answers are a table with the columns `file` and `count`.
"""

import argparse
import csv
import re
from pathlib import Path

from timing import apart, best

import beadstring as bs


def listing(path):
    graph, text = bs.read_graph(path, format="dimacs"), path.read_text()
    bound = int(re.search(r"(?m)^l (\d+)", text)[1])
    if ends := re.search(r"(?m)^t (\d+) (\d+)", text):
        return bs.paths(graph, int(ends[1]), int(ends[2]), max_length=bound)
    return bs.all_paths(graph, max_length=bound)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--answers", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    rows = options.answers.read_text().splitlines() if options.answers else []
    answers = {row["file"]: row["count"] for row in csv.DictReader(rows, delimiter="\t")}
    counted = wrong = 0
    for path in sorted(options.folder.iterdir()):
        query = listing(path)
        run = apart(lambda q=query: best(lambda: q.count(threads=1), most=1), options.seconds)
        expected = answers.get(f"{options.folder.name}/{path.name}", "?")
        is_wrong = bool(run) and expected not in ("?", str(run[1]))
        counted, wrong = counted + bool(run), wrong + is_wrong
        outcome = f"{run[0]:.2f} s {run[1]}{' WRONG' * is_wrong}" if run else "not counted"
        print(path.name, outcome, "(no known answer)" * (expected == "?"), flush=True)
    print(f"{counted} counted, {wrong} wrong")
