"""Positions of nodes that could be taken for their labels."""

import numpy as np
import pytest

import beadstring as bs

pytestmark = pytest.mark.filterwarnings("error")

EDGE_INDEX = np.array([[0, 2, 1, 2], [2, 1, 0, 3]])
ASKS = [
    lambda listing: listing.node_counts(),
    lambda listing: listing.node_counts(by_length=True),
    lambda listing: listing.matrix(columns="nodes"),
    lambda listing: listing.batches(),
    lambda listing: listing.split(2)[0].node_counts(),
]


@pytest.mark.parametrize("ask", ASKS)
def test_they_are_told(ask):
    pairs = EDGE_INDEX.T.tolist()
    for data in (EDGE_INDEX, pairs, bs.Graph(EDGE_INDEX), bs.Graph(EDGE_INDEX.tolist())):
        with pytest.warns(UserWarning, match=r"position 1 is the node 2.*nodes=range\(n\)"):
            ask(bs.cycles(data))
    for data in (bs.Graph(EDGE_INDEX, nodes=range(4)), bs.Graph(pairs), [(0, 1)], [("b", "a")]):
        ask(bs.cycles(data))


def test_the_order_stays_and_labels_need_no_warning():
    assert bs.Graph(EDGE_INDEX).nodes == (0, 2, 1, 3)
    assert bs.cycles(EDGE_INDEX).used_nodes() == [0, 2, 1]
    bs.cycles(EDGE_INDEX, output="edges").batches()
