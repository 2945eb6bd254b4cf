"""Batches, parts, threads, processes and clusters."""

import multiprocessing
import os
import pickle
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import chain, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from distributed import Client, LocalCluster
from hypothesis import given
from hypothesis import strategies as st
from support import ask, c60, clique, grid, python, questions

import beadstring as bs


@given(questions(), st.integers(1, 5) | st.just(10**30))
def test_batches_equal_the_listing(question, size):
    graph, options = question
    labels = graph.nodes if options["output"] == "nodes" else range(len(graph.edges))
    found = []
    for batch in ask(graph, options).batches(size):
        assert isinstance(batch, bs.Batch)
        assert (batch.values.dtype, batch.offsets.dtype) == (np.int32, np.int64)
        assert len(found) % size == 0 < len(batch.offsets) - 1 <= size
        assert (batch.offsets[0], batch.offsets[-1]) == (0, len(batch.values))
        found += ([labels[i] for i in batch.values[a:b]] for a, b in pairwise(batch.offsets))
    assert found == list(ask(graph, options))


@given(questions(), st.integers(1, 6) | st.just(10**30))
def test_pickled_parts_of_parts_equal_the_listing(question, n):
    parts = ask(*question).split(n)
    assert 1 <= len(parts) <= n
    parts = [smaller for part in pickle.loads(pickle.dumps(parts)) for smaller in part.split(2)]
    counts = [part.count() for part in parts]
    results = [list(part) for part in parts]
    assert counts == list(map(len, results))
    assert sorted(chain(*results), key=repr) == sorted(ask(*question), key=repr)


@pytest.mark.parametrize(
    "query",
    [
        lambda: bs.cycles(c60()),
        lambda: bs.cycles(nx.karate_club_graph()),
        lambda: bs.paths(grid(6, 6), 0, 35),
        lambda: bs.cycles(nx.barabasi_albert_graph(500, 3, seed=1), max_length=6),
    ],
    ids=["C60", "karate", "grid", "short cycles"],
)
def test_parts_are_even_small_and_the_same_every_time(query):
    parts = query().split(64)
    counts = [part.count() for part in parts]
    assert sum(counts) == query().count()
    assert max(counts) <= 3 * sum(counts) / 64
    assert max(len(pickle.dumps(part)) for part in parts) < len(pickle.dumps(query())) + 300
    assert pickle.dumps(parts) == pickle.dumps(query().split(64))


def long_enough_for_threads():
    return bs.cycles(grid(12, 12), max_length=16)


@pytest.mark.filterwarnings("ignore:positions of nodes")
def test_any_number_of_threads_gives_the_same():
    listing = long_enough_for_threads()
    for method in (listing.count, listing.length_counts, listing.node_counts, listing.edge_counts):
        assert method(threads=1) == method(threads=2) == method(threads=10**30)
    assert listing.count() == sum(1 for _ in listing)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_threads_work_again_after_a_fork():
    expected = long_enough_for_threads().count(threads=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count, [long_enough_for_threads()]).get(60) == expected


@pytest.mark.parametrize(
    "query", [long_enough_for_threads, lambda: bs.cycles(clique(4)), lambda: bs.cycles(c60())]
)
def test_progress_ends_full(query, capsys):
    assert query().count(progress=True) == query().count()
    out, err = capsys.readouterr()
    assert out == ""
    assert "100.0%" in err


def count(part):
    return part.count()


def test_processes():
    listing = bs.cycles(nx.karate_club_graph())
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert sum(pool.map(count, listing.split(8))) == 731026


def test_a_cluster_that_loses_a_worker(tmp_path):
    def work(part, folder):
        """The worker that takes the sixth part dies in the middle of it."""
        next(part)
        if len(os.listdir(folder)) >= 5 and not Path(folder, "killed").exists():
            Path(folder, "killed").touch()
            os._exit(1)
        Path(folder, os.urandom(8).hex()).touch()
        return 1 + sum(1 for _ in part)

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        parts = bs.cycles(nx.karate_club_graph()).split(32)
        assert sum(client.gather(client.map(work, parts, folder=str(tmp_path)))) == 731026
    assert (tmp_path / "killed").exists()


def test_the_documented_recipe_is_exact_when_parts_are_used_twice_and_retried(tmp_path):
    page = (Path(__file__).parents[3] / "docs/parallel.md").read_text("utf-8")
    recipe = {}
    exec(re.search(r"def longest.*?\n\n\n", page, re.DOTALL)[0], recipe)
    longest = recipe["longest"]

    def fails_once(part, marker):
        answer = longest(part)
        if not marker.exists():
            marker.touch()
            raise OSError("the disk is full")
        return answer

    parts = bs.cycles(nx.karate_club_graph()).split(8)
    expected = [max(part.length_counts()) for part in parts]
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        scattered = client.scatter(parts)
        assert client.gather(client.map(longest, scattered)) == expected
        markers = [tmp_path / str(i) for i in range(8)]
        assert client.gather(client.map(fails_once, scattered, markers, retries=1)) == expected
        client.replicate(scattered)
        assert client.gather(client.map(longest, scattered, pure=False)) == expected


def unpacked(batches):
    return sorted(b.values[i:j].tolist() for b in batches for i, j in pairwise(b.offsets))


@pytest.mark.parametrize("tuning", [{}, {"forcing": ["Pruned"]}], ids=["usual", "split at once"])
@pytest.mark.parametrize(
    "query",
    [
        lambda: bs.cycles([(0, 1)]),
        lambda: bs.cycles(clique(4)),
        lambda: bs.cycles(clique(9), output="edges"),
        lambda: bs.cycles(grid(30, 30), max_length=8),
        lambda: bs.paths(clique(10), 0, 1).split(2)[1],
        lambda: bs.cycles(grid(9, 9), kind="isometric"),
    ],
)
@pytest.mark.filterwarnings("ignore:positions of nodes")
def test_batches_on_threads(query, tuning, tune):
    tune(**tuning, need_not_apply=True)
    batches = list(query().batches(1000, threads=2))
    assert unpacked(batches) == unpacked(query().batches())
    sizes = [len(batch.offsets) - 1 for batch in batches]
    assert set(sizes[:-1]) <= {1000}
    assert all(0 < size <= 1000 for size in sizes)


@pytest.mark.skipif(sys.platform != "linux", reason="counts the threads in /proc")
def test_the_threads_of_batches_end_with_their_iterator():
    script = """if True:
        import itertools, os, time, numpy, beadstring as bs
        threads = lambda: len(os.listdir("/proc/self/task"))
        before = threads()
        batches = bs.cycles(itertools.combinations(range(30), 2)).batches(threads=2)
        print(len(next(batches).offsets))
        del batches
        while threads() > before:
            time.sleep(0.01)
    """
    assert python("-c", script) == "65537\n"


def test_a_bad_number_of_threads_fails_at_the_call():
    with pytest.raises(ValueError, match="threads must be at least 1"):
        bs.cycles(clique(3)).batches(threads=0)
