"""Random tables that hold a known graph: plain edge lists, and edges among other columns."""

import random
from datetime import datetime, timedelta
from typing import NamedTuple

import networkx as nx


class Table(NamedTuple):
    names: list | None
    rows: list
    ends: tuple

    @property
    def edges(self):
        return [tuple(row[c] for c in self.ends) for row in self.rows]

    def text(self, delimiter=","):
        rows = [self.names, *self.rows] if self.names else self.rows
        return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def labeller(rng):
    first, salt = rng.choice([0, 1, 1000, 10**7]), rng.random()
    return rng.choice(
        [
            lambda v: first + v,
            lambda v: first + v,
            lambda v: f"C{first + v}",
            lambda v: f"0x{random.Random(v + salt).getrandbits(80):020x}",
            lambda v: f"user{v}@example.org",
            lambda v: "".join(random.Random(v + salt).choices("abcdefghijklmnopqrstuvwxyz", k=9)),
        ]
    )


def random_pairs(rng, nodes, count):
    return [tuple(rng.sample(range(nodes), 2)) for _ in range(count)]


def moments(rng, count):
    start = datetime(2024, 3, 1)
    return [start + timedelta(minutes=17 * i + rng.randrange(9)) for i in range(count)]


def other_column(rng, kind, count):
    if kind in ("date", "time", "stamp", "day"):
        form = rng.choice(["%Y-%m-%d", "%Y/%m/%dT%H:%M", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%Y"])
        spell = {
            "date": lambda t: t.strftime(form),
            "time": lambda t: t.strftime("%H:%M:%S"),
            "stamp": lambda t: int(t.timestamp()),
            "day": lambda t: int(t.strftime("%Y%m%d")),
        }
        return list(map(spell[kind], moments(rng, count)))
    first, most = rng.choice([0, 1, 900, 10**6]), rng.choice([5, 9, 200, 10**6])
    words = rng.sample(["wire", "cash", "card", "debit", "cheque"], rng.randint(1, 5))
    make = {
        "amount": lambda i: round(rng.uniform(1, 5000), 2),
        "count": lambda i: rng.randint(1, most),
        "id": lambda i: first + i,
        "step": lambda i: first + i // 7,
        "hash": lambda i: f"{rng.getrandbits(128):032x}",
        "kind": lambda i: rng.choice(words),
        "flag": lambda i: rng.randrange(2),
    }
    return list(map(make[kind], range(count)))


KINDS = ["date", "time", "stamp", "day", "amount", "count", "id", "step", "hash", "kind", "flag"]
ATTRIBUTES = ["count", "count", "amount", "stamp", "date", "kind", "flag"]
NAMES_OF_ENDS = [
    ("payer", "payee"),
    ("Sender Account", "Receiver Account"),
    ("orig_acct", "bene_acct"),
    ("callerNumber", "calleeNumber"),
    ("wallet_from_x", "wallet_to_x"),
    ("who", "whom"),
]


def disguised(seed):
    """A dense or sparse graph, anywhere among other columns."""
    rng = random.Random(seed)
    count = rng.choice([40, 300, 1500])
    nodes = rng.choice([20, 60, 3000, 10**5])
    label, pairs = labeller(rng), random_pairs(rng, nodes, count)
    kinds = rng.sample(KINDS, rng.randint(1, 4))
    columns = {f"{kind}_": other_column(rng, kind, count) for kind in kinds}
    if rng.random() < 0.5:
        columns = {f"field {chr(112 + i)}": column for i, column in enumerate(columns.values())}
    names, own = list(columns), rng.choice(NAMES_OF_ENDS)
    a, b = sorted(rng.sample(range(len(names) + 2), 2))
    for side, position in enumerate((a, b)):
        names.insert(position, own[side])
        columns[own[side]] = [label(pair[side]) for pair in pairs]
    rows = list(zip(*map(columns.get, names), strict=True))
    return Table(names if rng.random() < 0.6 else None, rows, (a, b))


def ordinary(seed):
    """Two ends, and then a weight, a stamp, or both."""
    rng = random.Random(seed)
    n, label, other = rng.choice([5, 9, 30, 300, 2000]), labeller(rng), None
    family = rng.choice(["random", "random", "dense", "hubs", "grid", "ring", "bipartite"])
    if family == "bipartite":
        other = rng.choice([lambda v: f"film{v}", lambda v: label(n + v)])
        pairs = {(rng.randrange(n), rng.randrange(n // 2 + 1)): 0 for _ in range(3 * n)}
    else:
        pairs = {
            "random": lambda: nx.gnm_random_graph(n, rng.choice([n, 3 * n]), seed),
            "dense": lambda: nx.gnp_random_graph(min(n, 40), 0.8, seed),
            "hubs": lambda: nx.barabasi_albert_graph(n, 2, seed),
            "grid": lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, n // 2)),
            "ring": lambda: nx.cycle_graph(n),
        }[family]().edges
    pairs = sorted(pairs)
    if rng.random() < 0.5:
        rng.shuffle(pairs)
    kinds = rng.sample(ATTRIBUTES[1:], 2) if rng.random() < 0.3 else [rng.choice(ATTRIBUTES)]
    extras = zip(*(other_column(rng, kind, len(pairs)) for kind in kinds), strict=True)
    rows = [(label(u), (other or label)(v), *e) for (u, v), e in zip(pairs, extras, strict=True)]
    return Table(["who", "whom", *kinds] if rng.random() < 0.3 else None, rows, (0, 1))
