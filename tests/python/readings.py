"""Random queries with times, patterns and weights of both signs, and their answers by brute force.

The oracle tries every reading of every path and cycle, and matches patterns with Python's `re`.
"""

import random
import re
from fractions import Fraction
from itertools import pairwise

import beadstring as bs

TYPES = "abc"
# Weights and times are tenths at the finest, so any small tolerance gives the same results.
SLACK = Fraction(1, 10**9)


def pattern(rng, names, depth=0):
    """A pattern as beadstring takes it. Without its spaces, it is one for `re`."""
    items = []
    for _ in range(rng.randint(1, 3 - depth)):
        item = rng.choice([*names, *names, "."])
        if depth < 1 and rng.random() < 0.3:
            item = (
                f"({' | '.join(pattern(rng, names, depth + 1) for _ in range(rng.randint(1, 2)))})"
            )
        items.append(item + rng.choice(["", "", "*", "*", "+", "?", "{2}", "{1,3}", "{2,}"]))
    return " ".join(items)


def question(seed):
    """A small multigraph, and the options for `support.ask`."""
    rng = random.Random(seed)
    n, directed = rng.randint(1, 7), rng.random() < 0.6
    m = rng.randint(1, 20 if directed else 12) if n > 3 else rng.randint(1, 9)
    edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(m)]
    edges = [(u, v if u != v or rng.random() < 0.3 else (v + 1) % n) for u, v in edges]
    if directed and rng.random() < 0.15:
        edges = [(min(edge), max(edge)) for edge in edges]
    wanted = rng.choice(["t", "t", "t", "w", "w", "w", "p", "p", "tw", "tp", "wp", "twp"])
    built, options = {}, {}
    if "t" in wanted:
        span, unit = rng.choice([1, 2, 4, 30]), rng.choice([1, 1, 0.1])
        built["time"] = [round(unit * rng.randrange(-2, span - 2), 1) for _ in edges]
        options["strict"] = rng.random() < 0.5
        for name in ("window", "max_wait"):
            options[name] = rng.choice([None, round(unit * rng.randint(0, span), 1)])
    if "w" in wanted:
        low, high = rng.choice([(-1, 1), (-9, 9), (-2, 9), (0, 9), (-9, -1), (-2, -2), (3, 3)])
        unit = rng.choice([1, 1, 10**12 + 1, 0.25, 0.1])
        # Shifts by a potential make weights negative, and no cycle.
        level = [rng.randint(0, 9) * (low == 0 and seed % 2) for _ in range(n)]
        built["weight"] = [unit * (rng.randint(low, high) + level[u] - level[v]) for u, v in edges]
        bounds = sorted(unit * rng.randint(min(3 * low, 0), max(3 * high, 0)) for _ in range(2))
        for name, bound in zip(("min_weight", "max_weight"), bounds, strict=True):
            options[name] = bound if rng.random() < 0.55 else None
    if "p" in wanted:
        names = TYPES[: rng.randint(1, 3)]
        for item, count in rng.sample([("node", n), ("edge", m)], rng.choice([1, 1, 2])):
            types = built[f"{item}_type"] = rng.choices(names, k=count)
            options[f"{item}_pattern"] = pattern(rng, sorted(set(types)))
    graph = bs.Graph(edges, nodes=range(n), multigraph=True, directed=directed, **built)

    def nodes(most):
        return [rng.randrange(n) for _ in range(rng.randint(1, most))]

    def some_edges():
        return [rng.choice([i, edges[i]]) for i in rng.choices(range(m), k=rng.randint(1, 2))]

    options |= rng.choice(
        [
            *[{}] * 3,
            {"all": True},
            {"source": 0, "target": n - 1},
            {"source": 0, "target": n - 1},
            {"source": 0, "targets": nodes(4)},
            {"sources": nodes(3), "targets": nodes(3)},
        ]
    )
    others = {
        "max_length": (0.45, rng.randint(2, 6)),
        "min_length": (0.15, rng.randint(0, 2 if seed % 3 else 4)),
        "through": (0.15, nodes(2)),
        "through_edges": (0.12, some_edges()),
        "avoid": (0.1, nodes(1)),
        "avoid_edges": (0.1, some_edges()),
        "kind": (0.1, "chordless"),
    }
    options |= {name: value for name, (chance, value) in others.items() if rng.random() < chance}
    if options.get("min_length", 0) > options.get("max_length", 9):
        del options["max_length"]
    return graph, options


def is_paths(options):
    return bool({"all", "source", "sources"} & {*options})


def readings(graph, options):
    """Every reading of every result of the plain query, as (nodes, edges)."""
    onward = {v: [] for v in graph.nodes}
    for edge, (u, v) in enumerate(graph.edges):
        onward[u].append((v, edge))
        onward[v] += [(u, edge)] * (not graph.directed and u != v)
    targets = options.get("targets", [options["target"]] if "target" in options else graph.nodes)
    sources = options.get("sources", [options["source"]] if "source" in options else graph.nodes)
    stack = [([v], []) for v in set(sources)]
    while stack:
        nodes, edges = stack.pop()
        if is_paths(options) and nodes[-1] in targets and (edges or "all" not in options):
            yield nodes, edges
        for v, edge in onward[nodes[-1]]:
            if v not in nodes:
                stack.append(([*nodes, v], [*edges, edge]))
            elif v == nodes[0] and edge not in edges and not is_paths(options):
                yield nodes, [*edges, edge]


def weight(graph, edges):
    return sum(Fraction(graph.weights[edge]) for edge in edges) if graph.weights else len(edges)


def reads_well(graph, options, nodes, edges):
    """The conditions on times, patterns and weights."""
    times = [graph.times[edge] for edge in edges] if graph.times else []
    window, wait = options.get("window"), options.get("max_wait")
    if any(b < a or (b == a and options.get("strict", True)) for a, b in pairwise(times)):
        return False
    if window is not None and times and times[-1] - times[0] > window + SLACK:
        return False
    if wait is not None and any(b - a > wait + SLACK for a, b in pairwise(times)):
        return False
    for name, types, items in (
        ("node", graph.node_types, nodes),
        ("edge", graph.edge_types, edges),
    ):
        regex = options.get(f"{name}_pattern")
        if regex and not re.fullmatch(regex.replace(" ", ""), "".join(types[i] for i in items)):
            return False
    least, most = options.get("min_weight"), options.get("max_weight")
    return (least is None or weight(graph, edges) >= Fraction(least) - SLACK) and (
        most is None or weight(graph, edges) <= Fraction(most) + SLACK
    )


def identity(options, nodes, edges):
    """What all readings of one result have in common."""
    return (None if "all" in options or not is_paths(options) else nodes[0], *sorted(edges))


def answers(graph, options, holds):
    """For each result: its readings that meet the options. `holds` tests the other options."""
    found = {}
    for nodes, edges in readings(graph, options):
        is_short = len(edges) <= options.get("max_length", len(edges))
        if is_short and reads_well(graph, options, nodes, edges) and holds(nodes, edges):
            found.setdefault(identity(options, nodes, edges), []).append((nodes, edges))
    return found
