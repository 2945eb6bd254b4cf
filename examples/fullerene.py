"""Stream ten million cycles of buckminsterfullerene, and print their lengths and the rate."""

import time
from collections import Counter
from itertools import islice, permutations

import beadstring as bs


def c60() -> bs.Graph:
    """The truncated icosahedron: an atom for each end of each edge of an icosahedron."""
    faces = []
    for i in range(5):
        upper, next_upper = ("upper", i), ("upper", (i + 1) % 5)
        lower, next_lower = ("lower", i), ("lower", (i + 1) % 5)
        faces += [("north", upper, next_upper), (upper, next_upper, lower)]
        faces += [("south", lower, next_lower), (lower, next_lower, next_upper)]
    corners = [corner for face in faces for corner in permutations(face)]
    in_pentagons = [((u, v), (u, w)) for u, v, w in corners]
    between_pentagons = [((u, v), (v, u)) for u, v, _ in corners]
    return bs.Graph(in_pentagons + between_pentagons)


if __name__ == "__main__":
    cycles = bs.cycles(c60())
    start = time.perf_counter()
    lengths = Counter(map(len, islice(cycles, 10_000_000)))
    seconds = time.perf_counter() - start

    print("length     cycles")
    for length, count in sorted(lengths.items()):
        print(f"{length:6} {count:10,}")
    rate = lengths.total() / seconds / 1e6
    print(f"{lengths.total():,} cycles in {seconds:.1f} s: {rate:.1f} million a second")
    print(f"C60 has {cycles.count():,} cycles in all")
