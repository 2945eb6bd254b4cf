"""Clocks, memory gauges, and tables of what they show."""

import ctypes
import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from statistics import geometric_mean


class Longer(float):
    """A time, or a ratio, that is only known to be above this."""


def best(job, seconds=1.0, most=25):
    """The least time of as many runs as fit in `seconds`, and the job's answer."""
    times = []
    while len(times) < most and sum(times) < seconds:
        start = time.perf_counter()
        answer = job()
        times.append(time.perf_counter() - start)
    return min(times), answer


def in_turn(*jobs, seconds=2.0, most=25):
    """The least time of each job. They take turns, so that a slow spell of the machine hits all."""
    rounds = []
    while len(rounds) < 3 or (len(rounds) < most and sum(map(sum, rounds)) < seconds):
        rounds.append([best(job, most=1)[0] for job in jobs])
    return [min(times) for times in zip(*rounds, strict=True)]


def apart(job, limit):
    """The answer of `job` from a process of its own, or None if it takes over `limit` seconds."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=lambda: theirs.send(job()))
    process.start()
    theirs.close()
    answer = ours.recv() if ours.poll(limit) else None
    process.kill()
    process.join()
    return answer


def best_apart(job, limit):
    """`best` for a peer, which may not finish, or may leave gigabytes behind."""
    return apart(lambda: best(job), limit) or (Longer(limit), None)


def agree(name, ours, theirs):
    """Ends the run if a peer that finished has another answer."""
    if theirs is not None and theirs != ours:
        raise SystemExit(f"{name}: a peer found {theirs}, beadstring {ours}")


def drain(results):
    for _ in results:
        pass


def take(results, count):
    drain(islice(results, count))


def afresh(*jobs):
    """For each job in turn: its seconds, and the MB by which the peak has risen. Linux only."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as interpreter:
        return interpreter.submit(_measure, jobs).result()


def _measure(jobs):
    def megabytes(field):
        status = Path("/proc/self/status").read_text()
        return int(re.search(rf"{field}:\s*(\d+)", status)[1]) * 1024 / 1e6

    # Give back what is free, and reset the peak.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    start = megabytes("VmRSS")
    return [(best(job, most=1)[0], megabytes("VmHWM") - start) for job in jobs]


def ratio(theirs, ours):
    return None if theirs is None else type(theirs)(theirs / ours)


def mean(ratios):
    known = [value for value in ratios if value is not None]
    kind = Longer if any(isinstance(value, Longer) for value in known) else float
    return kind(geometric_mean(known)) if known else None


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row("---", *["--:"] * (len(columns) - 1))


def row(*cells):
    print("|", " | ".join(map(_cell, cells)), "|", flush=True)


def _cell(value):
    if isinstance(value, float):
        digits = f"{value:,.0f}" if value >= 10 else f"{value:.2g}" if value < 1 else f"{value:.2f}"
        return "> " * isinstance(value, Longer) + digits
    return f"{value:,}" if isinstance(value, int) else value or ""
