"""
Laundering in a ledger
======================

Money that is laundered often comes back to where it started within days, less a fee at each step.
Most cycles of a ledger mean nothing: their transfers are out of order, months apart, or of amounts
that have nothing to do with each other. This ledger is made up: a year of 100,000 random transfers
among 1,000 accounts, with three rings hidden in it. Each ring pays every step in two halves.
"""

from datetime import timedelta

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import beadstring as bs

rng = np.random.default_rng(1)
start = pd.Timestamp("2025-01-01")
payers = rng.integers(0, 1000, 100_000)
ordinary = pd.DataFrame(
    {
        "payer": payers,
        "payee": (payers + rng.integers(1, 1000, len(payers))) % 1000,
        "booked": start + pd.to_timedelta(rng.integers(0, 365 * 24 * 60, len(payers)), "min"),
        "amount": rng.lognormal(6, 1.5, len(payers)).round(2),
    }
)
rows = []
for steps, day in ((4, 40), (6, 170), (8, 300)):
    accounts = rng.choice(1000, steps, replace=False)
    hours = 24 * day + rng.integers(6, 20, steps).cumsum()
    amounts = (9000 * rng.uniform(0.92, 0.98, steps).cumprod()).round(2)
    for payer, payee, hour, amount in zip(
        accounts, np.roll(accounts, -1), hours.tolist(), amounts, strict=True
    ):
        rows += [(payer, payee, start + timedelta(hours=hour + wait), amount) for wait in (0, 3)]
ledger = pd.concat([ordinary, pd.DataFrame(rows, columns=ordinary.columns)], ignore_index=True)

# %%
# With ``time``, each transfer of a cycle is later than the one before, and ``window`` bounds the
# whole trip. Chance alone still makes many such trips.

graph = bs.Graph(ledger, directed=True, time="booked", attributes=["amount"])
week = timedelta(days=7)
print(f"Round trips within a week: {bs.cycles(graph, window=week, min_length=3).count():,}")

# %%
# A ``Step`` asks that each amount is 90% to 100% of the one before. A ring then comes once for each
# choice among its transfers, and ``distinct()`` gives its accounts only once.

shrinking = bs.Step("amount", min_ratio=0.9, max_ratio=1)
trips = bs.cycles(graph, window=week, min_length=3, where=shrinking)
print(f"Those whose amounts shrink slowly: {trips.count():,}")
rings = sorted(trips.distinct(), key=len)
for ring in rings:
    print("A ring of accounts:", *ring)

# %%
# ``used_edges()`` gives the rows of the ledger that are in some such trip.

evidence = ledger.iloc[trips.used_edges()]
print(evidence.head(8))

figure, panels = plt.subplots(1, len(rings), figsize=(10, 4), layout="constrained")
for panel, ring in zip(panels, rings, strict=True):
    transfers = evidence[evidence.payer.isin(ring) & evidence.payee.isin(ring)]
    hours = (transfers.booked - transfers.booked.min()) / timedelta(hours=1)
    for hour, payer, payee in zip(hours, transfers.payer, transfers.payee, strict=True):
        arrow = {"arrowstyle": "->", "color": "crimson", "linewidth": 1.5}
        panel.annotate("", (hour, ring.index(payee)), (hour, ring.index(payer)), arrowprops=arrow)
    panel.set_yticks(range(len(ring)), ring)
    panel.set(xlim=(-5, hours.max() + 5), ylim=(len(ring) - 0.5, -0.5), xlabel="hours")
    first, last = transfers.amount.max(), transfers.amount.min()
    panel.set_title(f"{transfers.booked.min():%d %B}: {first:,.0f} to {last:,.0f}")
    panel.grid(axis="y")
panels[0].set_ylabel("account")
plt.show()
