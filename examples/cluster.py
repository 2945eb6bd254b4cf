"""Sum a function of one's own over the cycles of the karate club, on a Dask cluster.

    pip install "dask[distributed]" networkx
    python examples/cluster.py [ADDRESS_OF_A_SCHEDULER]

Without an address it starts a cluster of processes on this machine.
"""

import sys
from collections import Counter

import networkx as nx
from distributed import Client

import beadstring as bs


def crossings(part: bs.Listing, club: dict[int, str]) -> Counter[int]:
    """How many cycles of the part cross between the two clubs twice, four times, and so on."""
    # A worker may be given the same object again, so iterate over a fresh copy.
    (cycles,) = part.split(1)
    return Counter(
        sum(club[u] != club[v] for u, v in zip(cycle, cycle[1:] + cycle[:1], strict=True))
        for cycle in cycles
    )


if __name__ == "__main__":
    graph = nx.karate_club_graph()
    parts = bs.cycles(graph).split(32)
    client = Client(sys.argv[1]) if sys.argv[1:] else Client(dashboard_address=None)
    with client:
        futures = client.map(crossings, parts, club=dict(graph.nodes(data="club")))
        total = sum(client.gather(futures), Counter[int]())
    for count, cycles in sorted(total.items()):
        print(f"{cycles:7,} cycles cross {count} times")
    print(f"{total.total():7,} in all")
