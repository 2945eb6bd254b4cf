"""A pytest plugin for running networkx's own tests on the backend: counts the calls it serves."""

from collections import Counter

from beadstring import _networkx

calls = Counter()


def counted(name):
    function = getattr(_networkx, name)

    def call(*args, **kwargs):
        calls[name] += 1
        return function(*args, **kwargs)

    return call


def pytest_collection_finish():
    for name in (
        "simple_cycles",
        "all_simple_paths",
        "all_simple_edge_paths",
        "shortest_simple_paths",
    ):
        setattr(_networkx, name, counted(name))


def pytest_terminal_summary(terminalreporter):
    for name, count in calls.items():
        terminalreporter.write_line(f"beadstring served {name} {count} times")
