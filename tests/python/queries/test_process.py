"""Being a good guest: other threads, short memory, and the end of the program."""

import gzip
import sys
import sysconfig
import threading
from collections import deque
from itertools import takewhile

import pytest
from support import clique, python

import beadstring as bs

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")


def test_other_threads_run_while_a_listing_is_drained_from_c():
    """The loop ends only once the other thread has had ten turns."""
    gate, tick = {}, threading.Event()

    def ticker():
        for _ in range(10):
            tick.wait(0.005)
        gate.clear()

    gate.update(dict.fromkeys(range(71), True))
    lengths = map(len, bs.cycles(clique(70)))
    thread = threading.Thread(target=ticker)
    thread.start()
    deque(takewhile(gate.get, lengths), 0)
    thread.join()
    assert not gate


def with_little_memory(setup, work, spare=150):
    """What `work` prints, with so many MB to spare after `setup`."""
    script = f"""
import resource, numpy as np, beadstring as bs
def grid(side):
    v = np.arange(side * side).reshape(side, side)
    sides = (v[:, :-1], v[:, 1:]), (v[:-1], v[1:])
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in sides])
{setup}
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + ({spare} << 20),) * 2)
try:
    print({work})
except (MemoryError, bs.GraphFileError, KeyboardInterrupt) as error:
    print(type(error).__name__, error)
"""
    return python("-c", script)


@linux_only
@pytest.mark.parametrize(
    ("setup", "work"),
    [
        ("", "bs.Graph(np.broadcast_to([0, 1], (10**8, 2)))"),
        pytest.param(
            "edges = np.zeros((2 * 10**6, 2), int)",
            "bs.Graph(edges, multigraph=True).edges",
            marks=pytest.mark.skipif(
                bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
                reason="this Python reserves the address space of its objects beforehand",
            ),
        ),
        ("graph = bs.Graph(grid(1000))", "next(bs.paths(graph, 0, 1))"),
        ("graph = bs.Graph(grid(1000))", "next(bs.cycles(graph).batches())"),
        ("graph = bs.Graph(grid(1000))", "bs.cycles(graph).edge_counts()"),
        ("graph = bs.Graph(grid(1000))", "bs.cycles(graph).count()"),
        ("graph = bs.Graph(grid(1000))", "bs.cycles(graph).split(4)"),
        (
            "import scipy.sparse; graph = bs.Graph(grid(100), directed=True)",
            "bs.all_paths(graph).sum_of_products(by='ends', threads=1)",
        ),
        (
            "import scipy.sparse; graph = bs.Graph(grid(200))",
            "bs.all_paths(graph, max_length=9).sum_of_products(by='ends', threads=1)",
        ),
    ],
)
def test_large_allocations_raise(setup, work):
    assert with_little_memory(setup, work, spare=60).startswith("MemoryError")


@linux_only
def test_count_tables_shrink():
    setup = "import signal; signal.signal(signal.SIGALRM, signal.default_int_handler)"
    output = with_little_memory(setup, "signal.alarm(4) or bs.cycles(grid(22)).count()", spare=60)
    assert output.startswith("KeyboardInterrupt")
    assert with_little_memory("", "bs.cycles(grid(9)).count()", 40) == "2318527339461265\n"


@linux_only
@pytest.mark.parametrize("spare", [30, 60])
@pytest.mark.parametrize("work", ["edge_counts(by_length=True)", "node_counts(by_length=True)"])
def test_tables_that_cannot_shrink_raise(work, spare):
    setup = "graph = bs.Graph(grid(12))"
    output = with_little_memory(setup, f"bs.cycles(graph).{work}", spare)
    assert output.startswith("MemoryError the tables")


@linux_only
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"*Vertices 400000000\n*Edges\n1 2\n", "unused nodes"),
        (b"p edge 400000000 1\ne 1 2\n", "unused nodes"),
        (b">>sparse6<<:~~?V|^??\n", "unused nodes"),
        (b"%%MatrixMarket matrix coordinate pattern general\n99999999 99999999 1\n2 1\n", "unused"),
        (gzip.compress(b"<graphml>") + gzip.compress(b" " * 2**24) * 256, "expands past"),
        (gzip.compress(b"a b\n") + gzip.compress(b"\n" * 2**24) * 256, "expands past"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_small_files_that_claim_much_are_refused(tmp_path, content, message):
    (tmp_path / "graph").write_bytes(content)
    work = f"bs.read_graph({str(tmp_path / 'graph')!r})"
    output = with_little_memory("import scipy.io", work, spare=400)
    assert output.startswith(f"GraphFileError {tmp_path / 'graph'}")
    assert message in output


@pytest.mark.parametrize("data", ["edges()", "[(Label(), 0)]", "[pair()]"])
def test_the_program_may_end_while_a_daemon_thread_builds_a_graph(data):
    script = f"""
import sys, threading, time, beadstring as bs
inside = threading.Event()
def dawdle():
    inside.set()
    while True:
        time.sleep(0.001)
def edges():
    yield 0, 1
    dawdle()
def pair():
    yield dawdle()
class Label:
    __hash__ = lambda self: dawdle()
class Slow:
    __del__ = lambda self, sleep=time.sleep: sleep(0.1)
sys.modules["slow"] = Slow()
threading.Thread(target=lambda: bs.Graph({data}), daemon=True).start()
inside.wait()
print("done")
"""
    assert python("-c", script) == "done\n"
