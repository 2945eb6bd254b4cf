"""
Laundering in a ledger
======================

Money that is laundered often comes back to where it started within days. Most cycles of a ledger
mean nothing, because their transfers are out of order or months apart. This ledger is made up: a
year of 20,000 random transfers among 2,000 accounts, with three round trips hidden in it.
"""

from datetime import timedelta

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import beadstring as bs

rng = np.random.default_rng(1)
start = pd.Timestamp("2025-01-01")
rows = [
    (*rng.choice(2000, 2, replace=False), start + timedelta(minutes=int(minute)))
    for minute in rng.integers(0, 365 * 24 * 60, 20_000)
]
for hops, day in ((4, 40), (6, 170), (8, 300)):
    accounts = rng.choice(2000, hops, replace=False)
    hours = 24 * day + rng.integers(2, 20, hops).cumsum()
    for payer, payee, hour in zip(accounts, np.roll(accounts, -1), hours, strict=True):
        rows.append((payer, payee, start + timedelta(hours=int(hour))))
ledger = pd.DataFrame(rows, columns=["payer", "payee", "booked"])

timeless = bs.cycles(ledger, directed=True, max_length=7)
print(f"Cycles of up to 7 transfers, if time is ignored: {timeless.count():,}")

# %%
# With ``time``, each transfer of a cycle is later than the one before, and ``window`` bounds the
# whole trip. With ``output="edges"``, a result holds the numbers of its rows.

graph = bs.Graph(ledger, directed=True, time="booked")
trips = bs.cycles(graph, window=timedelta(days=7), min_length=3, output="edges")
suspects = [ledger.iloc[trip] for trip in trips]
print(f"Round trips of 3 or more transfers within a week: {len(suspects)}")
print(suspects[0])

figure, panels = plt.subplots(1, len(suspects), figsize=(10, 3.8), layout="constrained")
for panel, trip in zip(panels, suspects, strict=True):
    hours = (trip.booked - trip.booked.iloc[0]) / timedelta(hours=1)
    for step, hour in enumerate(hours):
        arrow = {"arrowstyle": "->", "color": "crimson", "linewidth": 2}
        panel.annotate("", (hour, (step + 1) % len(trip)), (hour, step), arrowprops=arrow)
    panel.set_yticks(range(len(trip)), trip.payer)
    panel.set(xlim=(-5, hours.max() + 5), ylim=(len(trip) - 0.5, -0.5))
    panel.set(title=f"From {trip.booked.iloc[0]:%d %B}", xlabel="hours")
    panel.grid(axis="y")
panels[0].set_ylabel("account")
plt.show()
