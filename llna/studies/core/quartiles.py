"""Quartiles, as NumPy defines them, but sooner."""

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel

Floats = NDArray[np.float64]


def quartiles(values: np.ndarray) -> Floats:
    """Return the lower quartile, median and upper quartile along the last axis, as a new first axis.

    This is `numpy.quantile`, but several times faster because NumPy sorts with vector instructions.
    """
    below, above, weights = _quartile_ranks(values.shape[-1])
    ordered = np.sort(values)
    return _between(ordered[..., below], ordered[..., above], weights)


def quartiles_of_counts(counts: NDArray[np.int32], most: int) -> Floats:
    """Return the same of whole numbers from 0 to `most`. Where they are many, tallying is quicker than sorting."""
    return quartiles(counts) if counts.shape[-1] < most else _between(*_around_quartiles(counts, most))


def as_counts(shares: np.ndarray, n: int) -> NDArray[np.int32] | None:
    """Return the numbers of nodes that some shares of `n` stand for, or None unless those give them back exactly."""
    if shares.dtype != np.float64:
        return None
    counts = np.empty(shares.shape, np.int32)
    return counts if _count_exactly(shares.flatten(), n, counts.reshape(-1)) else None


def quartiles_of_shares(shares: Floats, n: int) -> Floats:
    """Return `quartiles(shares)`, by tallying where they are shares of `n` nodes."""
    counts = as_counts(shares, n) if shares.shape[-1] >= n else None
    if counts is None:
        return quartiles(np.ascontiguousarray(shares))
    low, high, weights = _around_quartiles(counts, n)
    return _between(low / n, high / n, weights)


def _around_quartiles(counts: NDArray[np.int32], most: int) -> tuple[NDArray[np.int64], NDArray[np.int64], Floats]:
    below, above, weights = _quartile_ranks(counts.shape[-1])
    ranks, places = np.unique([below, above], return_inverse=True)
    rows = counts.reshape(-1, counts.shape[-1])
    found = np.empty((len(rows), len(ranks)), np.int64)
    _pick_ranks(rows, ranks, np.empty(most + 1, np.int64), found)
    low, high = (found[:, each].reshape(*counts.shape[:-1], -1) for each in places.reshape(2, -1))
    return low, high, weights


def _between(low: np.ndarray, high: np.ndarray, weights: Floats) -> Floats:
    return np.moveaxis(low + (high - low) * weights, -1, 0)


def _quartile_ranks(size: int) -> tuple[NDArray[np.int64], NDArray[np.int64], Floats]:
    """Return the two ranks that each quartile lies between, and the weight of the upper."""
    position = np.array([0.25, 0.5, 0.75]) * (size - 1)
    return np.floor(position).astype(np.int64), np.ceil(position).astype(np.int64), position % 1


@kernel
def _count_exactly(shares: Floats, n: int, counts: NDArray[np.int32]) -> bool:
    inexact = 0
    for place in range(len(shares)):
        share = shares[place]
        count = np.int32(share * n + 0.5 if 0 <= share <= 1 else 0.0)
        counts[place] = count
        inexact += count / n != share
    return inexact == 0


@kernel
def _pick_ranks(
    rows: NDArray[np.int32], ranks: NDArray[np.int64], tally: NDArray[np.int64], out: NDArray[np.int64]
) -> None:
    for row in range(len(rows)):
        for value in range(len(tally)):
            tally[value] = 0
        for place in range(rows.shape[1]):
            tally[np.uint32(rows[row, place])] += 1
        value, reached = 0, tally[0]
        for number in range(len(ranks)):
            while reached <= ranks[number]:
                value += 1
                reached += tally[value]
            out[row, number] = value
