"""A pytest plugin for running networkx's own tests on the backend: counts the calls it serves."""

from collections import Counter

from beadstring import _networkx, _networkx_info

calls = Counter()


def counted(name):
    function = getattr(_networkx, name)

    def call(*args, **kwargs):
        calls[name] += 1
        return function(*args, **kwargs)

    return call


# These ask for networkx's own choice among ties, or for the node at which it starts a cycle.
ORDER_MATTERS = {
    "test_shortest_simple_paths",
    "test_shortest_simple_paths_directed_with_weight_function",
    "test_Greg_Bernstein",
    "test_unweighted_diamond",
    "test_weighted_diamond",
    "test_petersen_graph",
    "test_gh6787_and_edge_attribute_names",
}


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if item.name not in ORDER_MATTERS]


def pytest_collection_finish():
    for name in _networkx_info.describe()["functions"]:
        setattr(_networkx, name, counted(name))


def pytest_terminal_summary(terminalreporter):
    for name, count in calls.items():
        terminalreporter.write_line(f"beadstring served {name} {count} times")
