"""Short paths and cycles in small multigraphs, where most walks repeat a node."""

import random

import beadstring as bs


def question(seed):
    rng = random.Random(f"crowded {seed}")
    n, directed = rng.randint(5, 8), rng.random() < 0.5
    edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(n * (2 + directed))]
    if rng.random() < 0.4:
        edges = [*{(ends if directed else frozenset(ends)): ends for ends in edges}.values()]
    graph = bs.Graph(
        edges,
        nodes=range(n),
        multigraph=True,
        directed=directed,
        node_type=["a", "b", *rng.choices("aab", k=n - 2)],
        edge_type=["x", "y", *rng.choices("xxy", k=len(edges) - 2)],
    )
    of_paths = [{"all": True}, {"all": True}, {"source": 0, "target": 1}]
    of_paths += [{"source": 0, "targets": range(n)}, {"sources": range(n), "target": 0}]
    of_paths += [{"sources": [0, 2, 3], "targets": [1, 2]}]
    of_cycles = [{}, {}, {}, {"through": 0}, {"through_edge": edges[0]}]
    is_paths = rng.random() < 0.5
    most = rng.choice([rng.randint(1, 6), 6]) + (not is_paths)
    options = rng.choice(of_paths if is_paths else of_cycles) | {"max_length": most}
    if rng.random() < 0.2:
        options["min_length"] = rng.randint(1, most)
    if rng.random() < 0.2:
        options["avoid"] = [4]
    if rng.random() < 0.2:
        options["avoid_edges"] = [ends for ends in edges[1:3] if {*ends} != {*edges[0]}]
    length = rng.randint(1, most)
    if rng.random() < 0.3:
        letters = rng.choices([".", ".", "a", "a", "b", ".?"], k=length + is_paths)
        options["node_pattern"] = " ".join(letters)
    if rng.random() < 0.2:
        options["edge_pattern"] = " ".join(rng.choices([".", ".", "x", "x", "y", "x?"], k=length))
    return graph, options
