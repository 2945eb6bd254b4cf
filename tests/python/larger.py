"""Random queries on graphs of 40 to 2,000 nodes, and their answers by plain backtracking.

These sizes cross the thresholds between the methods. A new option joins `options_for` and `meets`.
"""

import os
import random
from itertools import combinations, count

import networkx as nx
import readings

import beadstring as bs

# `make soak` sets this to many more.
SEEDS = range(*map(int, os.environ.get("BEADSTRING_SEEDS", "0:200").split(":")))
_MOST_STEPS = 150_000
_PATHS = {"source", "sources", "all"}


class TooMany(Exception):
    pass


def _edges(rng, n):
    seed, tree = rng.randrange(10**6), [(v, rng.randrange(max(v - 9, 0), v)) for v in range(1, n)]
    width, knot = rng.randint(2, 8), rng.sample(range(n), rng.randint(4, 7))
    families = [
        lambda: tree + [tuple(rng.sample(range(n), 2)) for _ in range(rng.randint(0, 10))],
        lambda: tree + list(combinations(knot, 2)),
        lambda: nx.gnm_random_graph(n, int(n * rng.uniform(1, 3)), seed).edges,
        lambda: nx.barabasi_albert_graph(n, rng.randint(1, 4), seed).edges,
        lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(width, n // width)).edges,
        lambda: nx.watts_strogatz_graph(n, 4, 0.1, seed).edges,
        lambda: nx.wheel_graph(min(n, 70)).edges,
    ]
    edges = list(rng.choice(families)())
    if rng.random() < 0.3:
        edges += rng.sample(edges, 3) + [(v, v) for v in rng.sample(range(n), 2)]
    return edges


def graph_for(rng):
    n = rng.choice([40, 60, 64, 65, 70, 130, 300, 800, 2000])
    edges, form = _edges(rng, n), rng.choice(["edges"] * 4 + ["arcs", "some both", "both"])
    if form != "edges":
        both = {"arcs": 0, "some both": 0.6, "both": 1}[form]
        edges = [edge[:: rng.choice([1, -1])] for edge in edges]
        edges += [(v, u) for u, v in edges if u != v and rng.random() < both]
    weigh = rng.choice(
        [None, None, lambda: 3, lambda: rng.randint(0, 9), lambda: rng.randint(1, 40) / 8]
    )
    weights = weigh and [weigh() for _ in edges]
    return bs.Graph(
        edges, nodes=range(n), multigraph=True, directed=form != "edges", weight=weights
    )


def options_for(rng, graph):
    near = {}
    for u, v in graph.edges:
        near.setdefault(u, []).append(v)
        near.setdefault(v, []).append(u)

    def walk(node):
        for _ in range(rng.randint(0, 9)):
            node = rng.choice(near[node])
        return node

    edge = rng.choice(graph.edges)
    source = edge[0]
    options = rng.choice(
        [
            {},
            {},
            {"through": source},
            {"through_edge": edge},
            {"through_edge": edge, "through": walk(source)},
            {"source": source, "target": walk(source)},
            {"source": source, "target": walk(source)},
            {"source": source, "targets": [walk(source) for _ in range(4)]},
            {"source": source, "targets": graph.nodes},
            {"all": True},
        ]
    )
    if rng.random() < 0.75:
        options["max_length"] = rng.choice([2, 3, 4, 4, 5, 6, 7, 8, 10, 13, 17, 24, 40])
    if rng.random() < 0.3:
        options["min_length"] = rng.randint(0, options.get("max_length", 30))
    if graph.weights and rng.random() < 0.5:
        options["max_weight"] = rng.choice([5, 12, 20, 35, 10**9])
    if rng.random() < 0.5:
        _add_places(rng, graph, options, lambda: walk(source))
    if rng.random() < 0.2:
        has_rings = not graph.directed and not _PATHS & {*options}
        options["kind"] = rng.choice(["chordless", "isometric"] if has_rings else ["chordless"])
    return options


def _add_places(rng, graph, options, near_node):
    def near_edge():
        node = near_node()
        position = rng.choice([i for i, ends in enumerate(graph.edges) if node in ends])
        return rng.choice([position, graph.edges[position]])

    for name in rng.sample(["through", "through_edges", "avoid", "avoid_edges"], rng.randint(1, 2)):
        pick = near_edge if name.endswith("edges") else near_node
        options[name] = [pick() for _ in range(rng.choice([1, 1, 2]))]
    if "source" in options and rng.random() < 0.5:
        options["sources"] = [options.pop("source"), near_node(), near_node()]


def backtrack(graph, options):
    """Each result as (nodes, edges), under the upper bounds alone."""
    onward = [[] for _ in graph.nodes]
    for position, (u, v) in enumerate(graph.edges):
        onward[u].append((v, position))
        if not graph.directed and u != v:
            onward[v].append((u, position))
    weights, steps = graph.weights or [0] * len(graph.edges), count()
    most, budget = options.get("max_length", len(onward)), options.get("max_weight", float("inf"))

    def walks(start, lowest):
        """The simple paths from `start`, and each with an edge back to it."""
        nodes, edges, sums, seen, stack = [start], [], [0], {start}, [iter(onward[start])]
        while stack:
            for v, edge in stack[-1] if len(edges) < most else ():
                if next(steps) > _MOST_STEPS:
                    raise TooMany
                weight = sums[-1] + weights[edge]
                if v < lowest or weight > budget or [edge] == edges[-1:]:
                    continue
                if v == start:
                    yield nodes, [*edges, edge], True
                elif v not in seen:
                    nodes.append(v), edges.append(edge), sums.append(weight), seen.add(v)
                    stack.append(iter(onward[v]))
                    yield nodes, edges, False
                    break
            else:
                stack.pop(), seen.remove(nodes.pop()), sums.pop(), edges and edges.pop()

    is_cycles = not _PATHS & {*options}
    starts = {*options.get("sources", [options["source"]] if "source" in options else [])}
    if is_cycles:
        starts = {*options.get("through_edge", _listed(options.get("through")))[:1]}
    targets = set(options.get("targets", [options.get("target")]))
    found = [([start], []) for start in starts & targets]
    for first in starts or graph.nodes:
        for nodes, edges, is_closed in walks(first, first if is_cycles and not starts else 0):
            if is_cycles:
                is_result = is_closed and (graph.directed or edges[0] <= edges[-1])
            elif "all" in options:
                is_result = not is_closed and (graph.directed or first < nodes[-1])
            else:
                is_result = not is_closed and nodes[-1] in targets
            if is_result:
                found.append((nodes[:], edges[:]))
                if len(found) > 4000:
                    raise TooMany
    return found


def _listed(nodes):
    return nodes if isinstance(nodes, list) else [] if nodes is None else [nodes]


def meets(graph, options):
    """The test of the other options, for a result."""
    whole = nx.MultiGraph()
    whole.add_nodes_from(graph.nodes)
    whole.add_edges_from(graph.edges)
    pair, form = options.get("through_edge"), tuple if graph.directed else frozenset

    needed = [*options.get("through_edges", ()), *[pair] * bool(pair)]

    def uses(edges, item):
        return any(
            item == e if type(item) is int else form(graph.edges[e]) == form(item) for e in edges
        )

    def has_no_short_cut(nodes):
        for i, u in enumerate(nodes):
            near = nx.single_source_shortest_path_length(whole, u, len(nodes) // 2)
            if any(near[v] < min(j, len(nodes) - j) for j, v in enumerate(nodes[i:])):
                return False
        return True

    def has_no_chord(nodes, edges):
        inside = set(nodes)
        ends = sum(len(whole[u][v]) * (1 + (u == v)) for u in nodes for v in inside & {*whole[u]})
        return ends == 2 * len(edges)

    def holds(nodes, edges):
        return (
            len(edges) >= options.get("min_length", 0)
            and {*_listed(options.get("through"))} <= {*nodes}
            and not {*options.get("avoid", ())} & {*nodes}
            and all(uses(edges, item) for item in needed)
            and not any(uses(edges, item) for item in options.get("avoid_edges", ()))
            and (options.get("kind") != "chordless" or has_no_chord(nodes, edges))
            and (options.get("kind") != "isometric" or has_no_short_cut(nodes))
        )

    return holds


def _add_readings(rng, graph, options):
    """The graph with times, types or other weights, and the options that go with them."""
    built, m = {}, len(graph.edges)
    for what in rng.sample(
        ["times", "times", "weights", "weights", "types"], rng.choice([1, 1, 2])
    ):
        if what == "times":
            # Times that rise along the list of edges make long results.
            span, trend = rng.choice([2, 4, 40, 10**6]), rng.choice([0, 0, 1])
            built["time"] = [trend * i + rng.randrange(span) for i in range(m)]
            options["strict"] = span > 4 and rng.random() < 0.7
            for name in ("window", "max_wait"):
                options[name] = rng.choice([None, None, span // 2, span])
        elif what == "weights":
            low, unit = rng.choice([-9, -2, 0]), rng.choice([1, 1, 0.125])
            level = [rng.randint(0, 9) * (low == 0) for _ in graph.nodes]
            built["weight"] = [
                unit * (rng.randint(low, 9) + level[u] - level[v]) for u, v in graph.edges
            ]
            options["max_weight"] = rng.choice([None, -unit, 0, 20 * unit])
            options["min_weight"] = (
                rng.choice([None, None, -5 * unit]) if options["max_weight"] else None
            )
        else:
            item, count = rng.choice([("node", len(graph.nodes)), ("edge", m)])
            built[f"{item}_type"] = [*rng.choices("ab", [4, 1], k=count - 2), *"ab"]
            options[f"{item}_pattern"] = readings.pattern(rng, "ab") + rng.choice(["", " .*"])
    if options.get("kind") == "isometric" and built.keys() - {"weight"}:
        del options["kind"]
    return bs.Graph(graph, multigraph=True, **built)


def _reads_well(graph, options, nodes, edges):
    """Whether some reading of a result does."""
    ways = [(nodes, edges)]
    if not _PATHS & {*options}:
        ways += [([nodes[0], *nodes[:0:-1]], edges[::-1])] * (not graph.directed)
        ways = [(n[i:] + n[:i], e[i:] + e[:i]) for n, e in ways for i in range(len(edges))]
    elif "all" in options and not graph.directed:
        ways.append((nodes[::-1], edges[::-1]))
    return any(readings.reads_well(graph, options, *way) for way in ways)


def case(seed):
    """A graph, options for `support.ask`, and the results: the first such that is small enough."""
    rng = random.Random(seed)
    while True:
        graph = graph_for(rng)
        options = options_for(rng, graph)
        if seed % 2:
            graph = _add_readings(rng, graph, options)
        # A budget prunes nothing if weights can be negative.
        upper = {name: own for name, own in options.items() if name != "max_weight" or not seed % 2}
        try:
            found = backtrack(graph, upper)
        except TooMany:
            continue
        holds = meets(graph, options)
        found = [result for result in found if _reads_well(graph, options, *result)]
        return graph, options, [result for result in found if holds(*result)]
