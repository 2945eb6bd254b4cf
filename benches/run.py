"""Run beadstring beside its peers, check that the counts agree, and print ratios as Markdown."""

import argparse
import os
import platform
from importlib.metadata import version

import against
import conditions
import counting
import fitting_in
import hard
import hunting
import iterating
import jobs
import keeping
import picking
import places
import planning
import reading
import rings
import routes
import rules
import scale
import setting_up
import sums
import threads
import walks
import workloads

SUITES = {
    "unbounded": lambda limit: iterating.compare("Without a bound", workloads.unbounded(), limit),
    "bounded": lambda limit: [
        iterating.compare("With max_length", workloads.bounded(), limit),
        iterating.between_two_nodes(),
    ],
    "directed": lambda limit: [
        iterating.compare("Directed, without a bound", workloads.directed(), limit),
        iterating.compare("Directed, with max_length", workloads.directed_bounded(), limit),
    ],
    "kept": lambda limit: keeping.run(workloads.unbounded() + workloads.bounded(), limit),
    "counting": counting.run,
    "picking": picking.run,
    "planning": planning.run,
    "hard": lambda _: hard.run(),
    "hunt": lambda _: hunting.run(),
    "threads": lambda _: threads.run(),
    "places": lambda _: places.run(),
    "times": lambda _: conditions.times(),
    "signs": lambda _: conditions.signs(),
    "patterns": lambda _: conditions.patterns(),
    "rules": lambda _: rules.run(),
    "sums": lambda _: sums.run(),
    "walks": walks.run,
    "routes": routes.run,
    "rings": rings.run,
    "jobs": jobs.run,
    "setup": lambda _: setting_up.run(),
    "scale": lambda _: scale.run(),
    "inputs": lambda _: fitting_in.run(),
    "files": reading.run,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suite", action="append", choices=SUITES, help="by default, all")
    parser.add_argument("--limit", type=float, default=100, help="the most seconds for a peer")
    parser.add_argument("--against", metavar="COMMIT", help="only tell what got slower since then")
    parser.add_argument("--icgca", metavar="FOLDER", help="with --against: time these instances")
    options = parser.parse_args()
    if options.against:
        raise SystemExit(int(against.run(options.against, options.icgca)))
    if options.icgca:
        parser.error("--icgca needs --against")
    packages = ("beadstring", "networkx", "igraph", "rustworkx", "graphillion")
    print(f"Python {platform.python_version()} on {os.cpu_count()} cores;", end=" ")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for suite in options.suite or SUITES:
        SUITES[suite](options.limit)
