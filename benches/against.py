"""Builds another commit, times it beside the installed package, and tells what got slower.

Each build has a process of its own, which runs this file. The two take turns on one core, since
cores differ in speed, and so a slow spell of the machine hits both.
"""

import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from timing import Longer, apart, best, heading, row

ROOT = Path(__file__).resolve().parents[1]
BUILDS = ROOT / "target/against"
# A workload got slower if it takes over so many times as long, and so many seconds more.
SLOWER, NOTICEABLE = 1.25, 0.002
# The most seconds for one run.
LIMIT = 10
# A workload that looks slower gets more rounds, to tell that from noise. A long one gets fewer.
ROUNDS, MOST_ROUNDS, SECONDS_EACH = 3, 9, 8


def build(commit):
    """The folder of that commit's package, which is built once."""
    git = ["git", "-C", str(ROOT)]
    parsed = subprocess.run(
        [*git, "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"],
        capture_output=True,
        text=True,
    )
    if parsed.returncode:
        raise SystemExit(f"{commit} is not a commit of this repository")
    package = BUILDS / f"{parsed.stdout.strip()}-{sys.implementation.cache_tag}"
    if package.exists():
        return package
    source = BUILDS / "source"
    shutil.rmtree(source, ignore_errors=True)
    archive = subprocess.check_output([*git, "archive", commit])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(source, filter="data")
    # Cargo goes by dates, and would take the last commit that it built for this one.
    for file in source.rglob("*"):
        file.touch()
    maturin = [sys.executable, "-m", "maturin", "build", "--release", "--quiet", "--out", "wheel"]
    cargo = os.environ | {"CARGO_TARGET_DIR": str(BUILDS / "cargo")}
    subprocess.run([*maturin, "--interpreter", sys.executable], cwd=source, env=cargo, check=True)
    with zipfile.ZipFile(next(source.glob("wheel/*.whl"))) as wheel:
        wheel.extractall(source / "package")
    return (source / "package").rename(package)


def workloads(folder):
    """The guarded ones, or else the instances of ICGCA in a folder."""
    import competition
    import guarded

    if not folder:
        return guarded.WORKLOADS
    return {
        path.name: guarded.Workload(
            path.name, lambda it=path: competition.listing(it), lambda it: it
        )
        for path in sorted(Path(folder).iterdir())
    }


def serve(folder):
    """Answers the name of a workload on standard input with one measurement of it."""
    known, built, graph = workloads(folder), None, None

    def measure(workload):
        if workload.threads == 1 and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
        try:
            seconds, answer = best(lambda: workload.run(graph), seconds=0.05, most=3)
        except Exception as error:
            return {"error": repr(error)}
        return {"seconds": seconds, "answer": hashlib.sha256(repr(answer).encode()).hexdigest()}

    for line in sys.stdin:
        workload = known[line.strip()]
        try:
            if built is not workload:
                graph, built = workload.graph(), workload
            outcome = apart(lambda it=workload: measure(it), LIMIT) or {}
        except Exception as error:
            outcome = {"error": repr(error)}
        print(json.dumps(outcome), flush=True)


@dataclass
class Run:
    # `Longer` if it was stopped.
    seconds: float = Longer(LIMIT)
    answer: str | None = None
    error: str | None = None


def start(package, folder):
    """A process for `measure`. Without a `package`, it has the installed one."""
    path = {"PYTHONPATH": str(package)} if package else {}
    arguments = [sys.executable, __file__, str(folder or "")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen(arguments, env=os.environ | path, **pipes)


def measure(process, name):
    print(name, file=process.stdin, flush=True)
    return Run(**json.loads(process.stdout.readline()))


def is_slower(before, now, ratio):
    return ratio > SLOWER and now - before > NOTICEABLE


def compare(theirs, ours, name):
    """The best run of each, and the median of the ratios of all rounds."""
    rounds = []
    while True:
        rounds.append((measure(theirs, name), measure(ours, name)))
        before, now = (min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True))
        ratio = median(new.seconds / old.seconds for old, new in rounds)
        wanted = MOST_ROUNDS if is_slower(before.seconds, now.seconds, ratio) else ROUNDS
        spent = sum(run.seconds for pair in rounds for run in pair)
        if len(rounds) >= wanted or spent > SECONDS_EACH * wanted / ROUNDS:
            return before, now, ratio


def run(commit, folder=None):
    """Prints a table, and then what got slower or went wrong. Returns whether anything did."""
    package, faults, ratios = build(commit), [], []
    heading(f"Beside {commit}", "Workload", "ms then", "ms now", "Now over then")
    with ExitStack() as stack:
        theirs, ours = (stack.enter_context(start(it, folder)) for it in (package, None))
        for name in workloads(folder):
            before, now, ratio = compare(theirs, ours, name)
            if now.error:
                faults.append(f"{name} fails: {now.error}")
                continue
            times = [type(it.seconds)(it.seconds * 1e3) for it in (before, now)]
            if before.error:
                row(name, "cannot", times[1], None)
                continue
            row(name, *times, ratio if before.answer or now.answer else None)
            if before.answer and now.answer:
                ratios.append(ratio)
                if before.answer != now.answer:
                    faults.append(f"{name} has another answer")
            if is_slower(before.seconds, now.seconds, ratio):
                faults.append(f"{name} got slower: {ratio:.2f} times")
    row("geometric mean", None, None, geometric_mean(ratios or [1.0]))
    print("", *faults or ["Nothing got slower."], sep="\n")
    return bool(faults)


if __name__ == "__main__":
    serve(sys.argv[1])
