"""How central each node is."""

import numpy as np
import scipy
from numpy.typing import NDArray

_DAMPING, _TOLERANCE = 0.85, 1e-13


def pagerank(offsets: NDArray[np.int64], neighbours: NDArray[np.int32]) -> NDArray[np.float64]:
    """Return NetworkX's PageRank, without the time and memory that its graph would take.

    Rank flows against the arrows, from each node to those that it listens to.
    """
    degrees, n = np.diff(offsets), len(offsets) - 1
    shares = np.repeat(1 / np.maximum(degrees, 1), degrees)
    transitions = scipy.sparse.csc_array((shares, neighbours, offsets), (n, n))
    isolated = np.flatnonzero(degrees == 0)
    ranks, change = np.full(n, 1 / n), 1.0
    while change >= n * _TOLERANCE:
        before = ranks
        ranks = _DAMPING * (transitions @ ranks + ranks[isolated].sum() * (1 / n)) + (1 - _DAMPING) * (1 / n)
        change = np.abs(ranks - before).sum()
    return ranks.round(12)  # equal nodes must tie, not differ by rounding
