"""Places to pass and to avoid, several sources, and what is read off all results."""

import random
from functools import partial

import networkx as nx
import workloads
from timing import agree, best, drain, heading, in_turn, row

import beadstring as bs


def compare(name, ours, theirs):
    times = in_turn(ours, theirs, seconds=0.5)
    row(name, times[0] / times[1])


def costs(world, free):
    heading("What the options cost", "Measure", "Time over the other's")
    large, middle = bs.Graph(workloads.grid_edges(708)), 250_000
    avoided = {"avoid": [middle + 9, 7, 99], "avoid_edges": [(0, 1)]}
    for name, query in [
        (
            "paths <= 10 in a grid of 10^6 edges",
            partial(bs.paths, large, middle, middle + 2, max_length=10),
        ),
        ("its cycles <= 4", partial(bs.cycles, large, max_length=4)),
    ]:
        compare(
            f"{name}: with four things avoided, over none",
            lambda q=query: drain(q(**avoided)),
            lambda q=query: drain(q()),
        )

    sources = random.Random(1).sample(world.nodes, 200)
    for name, options in [
        ("to one node, <= 12", {"target": sources[0], "max_length": 12}),
        ("to 20 nodes, <= 6", {"targets": sources[:20], "max_length": 6}),
        ("to all nodes, <= 2", {"targets": world.nodes, "max_length": 2}),
    ]:
        query = partial(bs.paths, world, **options)
        agree(name, query(sources=sources).count(), sum(query(v).count() for v in sources))
        compare(
            f"paths from 200 nodes of a backbone {name}: `sources`, over a loop",
            lambda q=query: drain(q(sources=sources)),
            lambda q=query: [drain(q(v)) for v in sources],
        )

    for name, listing in [
        ("scale-free cycles <= 6", bs.cycles(free, max_length=6)),
        ("backbone cycles <= 12", bs.cycles(world, max_length=12)),
        ("7 x 7 grid paths, without listing", bs.paths(workloads.grid(7, 7), 0, 48)),
    ]:
        tally = partial(listing.node_counts, threads=1)
        compare(
            f"{name}: `node_counts` by length, over plain", partial(tally, by_length=True), tally
        )

    for name, listing in [
        ("scale-free cycles <= 6", bs.cycles(free, max_length=6, output="edges")),
        ("karate cycles", bs.cycles(nx.karate_club_graph(), output="edges")),
    ]:
        for signed in (False, True):
            compare(
                f"{name}: `matrix(signed={signed})`, over `batches`",
                partial(listing.matrix, signed=signed),
                lambda it=listing: drain(it.batches()),
            )


def shortest(listing):
    return next(listing.shortest_first(), None)


def random_picks(graphs):
    heading("30 random picks of ends and stops", "Graph", "Question", "Median ms", "Most ms")
    for title, graph in graphs.items():
        for name, job in {
            "the shortest path by one stop": lambda g, s, t, x, _: shortest(
                bs.paths(g, s, t, through=x)
            ),
            "the first path by two stops": lambda g, s, t, *stops: next(
                bs.paths(g, s, t, through=[*stops]), None
            ),
            "`used_edges` of the paths <= 12": lambda g, s, t, *_: bs.paths(
                g, s, t, max_length=12
            ).used_edges(),
        }.items():
            rng = random.Random(1)
            picks = (rng.sample(graph.nodes, 4) for _ in range(30))
            times = sorted(best(partial(job, graph, *nodes), most=1)[0] for nodes in picks)
            row(title, name, times[15] * 1e3, times[-1] * 1e3)


def run():
    world, free = workloads.network("backbone/world"), nx.barabasi_albert_graph(3000, 3, seed=1)
    arcs, world, free = map(bs.Graph, (workloads.one_way(free, 0.7), world, free))
    costs(world, free)
    random_picks({"backbone": world, "scale-free, directed": arcs})
