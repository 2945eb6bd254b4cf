"""`Listing` as a Python object: its lists, Ctrl-C, threads and the collector."""

import _thread
import gc
import signal
import sys
import threading
import weakref
from collections import deque
from contextlib import contextmanager, suppress
from importlib.metadata import version
from itertools import islice

import numpy as np
import pytest
from support import clique, grid, hopeless, python

import beadstring as bs

has_timer = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")


def endless():
    return bs.cycles(hopeless())


def fruitless():
    return bs.cycles(hopeless(), min_length=80)


@contextmanager
def signals(handler, first, interval=0):
    # Hypothesis gives the collector a callback, where most signals would arrive, and be lost.
    callbacks, gc.callbacks[:] = gc.callbacks[:], []
    before = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, first, interval)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
        gc.callbacks[:] = callbacks


@pytest.mark.parametrize(
    "change",
    [
        list.clear,
        list.reverse,
        list.pop,
        lambda result: result.append(object()),
        lambda result: result.extend(range(1000)),
        lambda result: result.__setitem__(0, []),
        lambda result: result.append(result),
        lambda result: result.append(result.pop()),
        len,
    ],
)
@pytest.mark.parametrize("every", [1, 3])
def test_results_belong_to_the_caller(change, every):
    graph = bs.Graph(grid(4, 5))
    expected, kept = list(bs.cycles(graph)), {}
    listing = bs.cycles(graph)
    for i in range(len(expected)):
        result = next(listing)
        assert type(result) is list
        assert result == expected[i]
        if i % 7 == 0:
            kept[i] = result
        elif i % every == 0:
            change(result)
        if i % 2:
            del result
    assert kept == {i: expected[i] for i in kept}


def test_lists_leave_the_labels_reference_counts_alone():
    labels = [object() for _ in range(6)]
    before = [sys.getrefcount(label) for label in labels]
    for keep in (0, 2, None):
        deque(bs.cycles((labels[u], labels[v]) for u, v in clique(6)), keep)
    assert [sys.getrefcount(label) for label in labels] == before


def test_a_finalizer_that_calls_the_iterator_gets_an_error():
    listing, seen = bs.cycles(clique(6)), []

    class Intruder:
        def __del__(self):
            try:
                next(listing)
            except RuntimeError as error:
                seen.append(str(error))

    next(listing).append(Intruder())
    assert len(list(listing)) == 196
    assert "already running" in seen[0]


def test_methods_leave_the_iterator_where_it_stands():
    expected = list(bs.cycles(clique(6)))
    listing = bs.cycles(clique(6))
    assert iter(listing) is listing
    assert listing.steps == 0
    first, steps = list(islice(listing, 5)), listing.steps
    assert listing.count() == sum(listing.length_counts().values()) == 197
    assert sum(part.count() for part in listing.split(3)) == 197
    assert len(next(listing.batches()).offsets) == 198
    assert listing.steps == steps > 0
    assert first + list(listing) == expected
    assert list(listing) == []


def test_the_input_is_copied_at_the_call():
    edges = clique(4)
    listing = bs.cycles(edges)
    edges.clear()
    assert len(list(listing)) == 7


def random_graph(nodes, edges):
    return bs.Graph(np.random.default_rng(1).integers(nodes, size=(edges, 2)), multigraph=True)


@pytest.mark.parametrize(
    "call",
    [
        lambda: endless().count(),
        lambda: endless().node_counts(threads=1),
        lambda: endless().sum_of_products(nodes={0: 2}),
        lambda: bs.all_paths(random_graph(8000, 80_000), max_length=6).sum_of_products(by="ends"),
        lambda: bs.cycles(random_graph(20_000, 400_000), max_length=7).node_counts(),
        lambda: bs.cycles(random_graph(2500, 400_000), max_length=7).edge_counts(),
        lambda: endless().sample(1),
        lambda: endless().longest(),
        lambda: next(fruitless().shortest_first()),
        lambda: bs.cycles(grid(20, 20)).length_counts(),
        lambda: bs.cycles(hopeless(), max_length=30).count(),
        lambda: next(fruitless()),
        lambda: next(fruitless().batches()),
        lambda: next(bs.paths(hopeless(), 0, 1, min_length=79, max_length=80)),
    ],
)
@pytest.mark.filterwarnings("ignore:positions of nodes")
def test_long_calls_let_threads_run_and_heed_ctrl_c(call):
    timer = threading.Timer(0.2, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    timer.join()


@has_timer
def test_ctrl_c_reaches_a_loop_that_runs_in_c():
    with signals(signal.default_int_handler, 0.05), pytest.raises(KeyboardInterrupt):
        deque(endless(), 0)


@has_timer
@pytest.mark.parametrize(
    ("query", "in_batches"),
    [
        (lambda: bs.cycles(clique(9)), False),
        (lambda: bs.cycles(clique(10)), True),
        (lambda: bs.cycles(grid(5, 6), min_length=26), False),
        (lambda: bs.cycles(grid(30, 30), max_length=10), False),
        (lambda: bs.cycles(grid(6, 6), min_length=34), False),
        (lambda: bs.cycles(grid(5, 5), weight=range(40)).shortest_first(), False),
        (lambda: bs.cycles(grid(5, 6)).shortest_first(), False),
        (
            lambda: bs.cycles(
                np.column_stack([np.arange(400_000), np.roll(np.arange(400_000), 1)])
            ),
            False,
        ),
    ],
    ids=[
        "steady",
        "batches",
        "filtered",
        "bounded",
        "turning",
        "lightest",
        "shortest",
        "one long stretch",
    ],
)
def test_an_interrupted_iterator_loses_nothing(query, in_batches):
    whole, source = (query().batches(5000) if in_batches else query() for _ in range(2))
    found, interruptions = [], 0

    def pull():
        found.extend(source)

    def interrupt(_, frame):
        if frame.f_code is pull.__code__:
            raise KeyboardInterrupt

    with signals(interrupt, 0.0005, 0.0005):
        while True:
            with suppress(KeyboardInterrupt):
                pull()
                break
            interruptions += 1
    assert interruptions > 0
    plain = (lambda batch: batch.values.tolist()) if in_batches else list
    assert list(map(plain, found)) == list(map(plain, whole))


def test_two_threads_on_one_iterator():
    def query():
        return bs.cycles(grid(6, 6), min_length=34)

    listing, found = query(), []

    def pull():
        while True:
            with suppress(RuntimeError):
                found.extend(listing)
                return

    threads = [threading.Thread(target=pull) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(found) == sorted(query())


class Label:
    pass


@pytest.mark.parametrize("hold", [lambda g: g, bs.cycles, lambda g: bs.cycles(g).split(2)])
def test_labels_that_refer_back_are_collected(hold):
    a, b, c = Label(), Label(), Label()
    a.owner = hold(bs.Graph([(a, b), (b, c), (c, a)]))
    if isinstance(a.owner, bs.Listing):
        next(a.owner).append(a.owner)
    alive = weakref.ref(b)
    del a, b, c
    gc.collect()
    assert alive() is None


def test_importing_loads_no_other_package():
    script = """
import sys
before = set(sys.modules)
import beadstring
assert beadstring.cycles({0: [1, 2], 1: [2]}).count() == 1
loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
print(*loaded - sys.stdlib_module_names)
"""
    assert python("-c", script).split() == ["beadstring"]


def test_the_repr_says_the_query_and_there_is_no_len():
    listing = bs.paths([("a", "b"), ("b", "c")], "a", targets=["b", "c"], max_length=2)
    assert repr(listing) == (
        "<beadstring.Listing of the paths from 'a' to any of 'b', 'c', of at most 2 edges, "
        "in a graph of 3 nodes and 2 edges>"
    )
    assert "a part of the cycles, through 0" in repr(bs.cycles(clique(5), through=0).split(2)[1])
    with pytest.raises(TypeError):
        len(listing)
    assert bs.__version__ == version("beadstring")
