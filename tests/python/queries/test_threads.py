"""Python threads that share a graph or a listing. They race in earnest on a free-threaded build."""

import gc
import pickle
import sys
import sysconfig
import threading
import weakref
from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, pairwise

import pytest
from support import clique, grid, python

import beadstring as bs


class Label:
    pass


def together(*jobs):
    """The answers of jobs that start at the same moment, each on a thread."""
    barrier = threading.Barrier(len(jobs))

    def start(job):
        barrier.wait()
        return job()

    with ThreadPoolExecutor(len(jobs)) as threads:
        return list(threads.map(start, jobs))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python has a GIL")
def test_the_gil_stays_off():
    script = "import sys, beadstring; print(sys._is_gil_enabled())"
    assert python("-W", "error", "-c", script).split() == ["False"]


def test_threads_share_a_new_graph():
    """What a graph makes on first use is made by several threads at once."""
    edges = [(str(u), str(v)) for u, v in grid(4, 4)]
    data = {"weight": range(-3, 21), "node_type": ["a", "b"] * 8}
    questions = [
        lambda graph: (graph.edges, graph.weights, graph.node_types),
        lambda graph: sorted(bs.cycles(graph, output="edges", max_weight=60).with_weights()),
        lambda graph: list(bs.paths(graph, "0", "15", through="5").shortest_first()),
        lambda graph: bs.all_paths(graph, node_pattern="a b+ a").edge_counts(),
        lambda graph: list(bs.cycles(pickle.loads(pickle.dumps(graph)), kind="relevant")),
    ] * 2
    expected = [ask(bs.Graph(edges, **data)) for ask in questions]
    for _ in range(30):
        graph = bs.Graph(edges, **data)
        assert together(*(lambda ask=ask, own=graph: ask(own) for ask in questions)) == expected


@pytest.mark.parametrize(
    ("view", "results"),
    [
        (iter, lambda item: [tuple(item)]),
        (bs.Listing.tuples, lambda item: [item]),
        (bs.Listing.shortest_first, lambda item: [tuple(item)]),
        (bs.Listing.with_weights, lambda item: [(*item[0], item[1])]),
        (
            lambda listing: listing.batches(50),
            lambda item: [tuple(item.values[a:b]) for a, b in pairwise(item.offsets)],
        ),
    ],
    ids=["lists", "tuples", "in order", "with weights", "batches"],
)
def test_threads_on_one_iterator_get_each_result_once_or_an_error(view, results):
    graph = bs.Graph([(f"n{u}", f"n{v}") for u, v in clique(9)], weight=range(36))
    shared, errors = view(bs.cycles(graph)), set()

    def pull():
        found = []
        while True:
            try:
                for item in shared:
                    found += results(item)
                return found
            except RuntimeError as error:
                errors.add(str(error))

    found = Counter(result for own in together(pull, pull, pull) for result in own)
    assert found == Counter(result for item in view(bs.cycles(graph)) for result in results(item))
    assert all("already running" in error for error in errors)


def test_a_result_that_another_thread_holds_does_not_change():
    listing, handed, is_done = bs.cycles([(str(u), str(v)) for u, v in clique(9)]), deque(), []

    def give():
        for cycle in listing:
            handed.append((cycle, tuple(cycle)))
        is_done.append(True)

    def check():
        unchanged = 0
        while not is_done or handed:
            if handed:
                cycle, copy = handed.popleft()
                unchanged += tuple(cycle) == copy
                cycle.reverse()
        return unchanged

    assert together(give, check)[1] == 62_814


def test_parts_on_threads_leave_the_reference_counts_alone_while_the_collector_runs():
    labels = [Label() for _ in range(9)]

    def count():
        parts = bs.cycles([(labels[u], labels[v]) for u, v in clique(9)]).split(2)
        jobs = [lambda part=part: sum(map(len, part)) for part in parts]
        return sum(together(*jobs, lambda: [gc.collect() for _ in range(3)])[:2])

    before = [sys.getrefcount(label) for label in labels]
    lengths = bs.cycles(clique(9)).length_counts()
    assert count() == sum(length * cycles for length, cycles in lengths.items())
    gc.collect()
    assert [sys.getrefcount(label) for label in labels] == before


def test_a_listing_that_has_run_for_long_is_collected_with_its_labels():
    labels = [Label() for _ in range(9)]
    listing = bs.cycles([(labels[u], labels[v]) for u, v in clique(9)])
    for label in labels:
        label.owner = listing
    deque(islice(listing, 20_000), 0)
    alive = weakref.ref(label)
    del labels, label, listing
    gc.collect()
    assert alive() is None
