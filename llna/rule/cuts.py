"""How the densities from 0 to 1 are cut into intervals, and what happens exactly on a boundary.

*Segments* are the intervals, and where 1/2 lies between two of them, that tie as well.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, one_of, whole

MAX_RESOLUTION = 31
MOORE_RESOLUTION = 9

SYMMETRIC, UNIFORM = CUTS = "symmetric", "uniform"

OWN, OTHER, COIN = "own", "other", "coin"
# Whether a dead and a live node take the upper interval at exactly 1/2. A coin picks one of two such pairs.
TIES = {OWN: ((0, 1),), OTHER: ((1, 0),), COIN: ((0, 0), (1, 1))}
REVERSED_TIES = {OWN: OTHER, OTHER: OWN, COIN: COIN}


class Cut(NamedTuple):
    """All that says which interval a node looks up."""

    r: int
    ties: str = OWN
    kind: str = SYMMETRIC

    @property
    def has_tie(self) -> bool:
        """Whether a density of exactly 1/2 lies between two intervals."""
        return self.r % 2 == 0 and self.kind == SYMMETRIC


def valid_resolution(r: object) -> int:
    """Return `r` as a resolution, from 1 to 31."""
    return whole(r, "r", 1, MAX_RESOLUTION)


def valid_ties(ties: object, r: int, cut: object = SYMMETRIC) -> str:
    """Return a kind of tie. An odd r has no ties, so all kinds are one."""
    checked = one_of(ties, "ties", TIES)
    if one_of(cut, "cut", CUTS) == UNIFORM and checked != OWN:
        raise InputError("The uniform cut has no ties: a density of 1/2 always takes the upper interval.", "ties")
    return OWN if r % 2 else checked


@lru_cache(maxsize=128)
def intervals(r: int, degree: int, cut: str = SYMMETRIC) -> NDArray[np.int64]:
    """Return the density interval of 0, 1, ..., `degree` live neighbours.

    Densities land exactly on boundaries, where floats can err, so this uses integers only. For an even r, a density of
    exactly 1/2 gets the upper of its two intervals.

    >>> intervals(9, 4).tolist()
    [0, 2, 4, 6, 8]
    >>> intervals(3, 3).tolist(), intervals(3, 3, "uniform").tolist()
    ([0, 1, 1, 2], [0, 1, 2, 2])
    """
    live, k = np.arange(degree + 1, dtype=np.int64), max(degree, 1)
    if cut == UNIFORM:
        found = np.minimum(live * r // k, r - 1)
    else:
        found = np.where(2 * live <= k, live * r // k, r - 1 - (k - live) * r // k)
    found.flags.writeable = False  # every caller gets this one array
    return found


def segments(cut: Cut, degree: int) -> NDArray[np.int64]:
    """Return the segment of each count of live neighbours.

    >>> segments(Cut(2), 4).tolist()
    [0, 0, 1, 2, 2]
    """
    found = intervals(cut.r, degree, cut.kind)
    return found + (2 * np.arange(degree + 1) > max(degree, 1)) if cut.has_tie else found


@lru_cache(maxsize=128)
def intervals_taken(cut: Cut) -> NDArray[np.int64]:
    """Return the interval that a node looks up, as [side of the coin, own state, segment].

    Without a coin there is one side. Callers share the array, so they must not change it.

    >>> intervals_taken(Cut(2)).tolist()
    [[[0, 0, 1], [0, 1, 1]]]
    """
    taken = np.tile(np.arange(cut.r, dtype=np.int64), (len(TIES[cut.ties]), 2, 1))
    half = cut.r // 2
    return np.insert(taken, half, half - 1 + np.array(TIES[cut.ties]), axis=2) if cut.has_tie else taken


@lru_cache(maxsize=128)
def lower_bounds(cut: Cut) -> NDArray[np.int64]:
    """Return three numbers a, b, c for each segment: at degree k, it begins at (a k + b) // c live neighbours."""
    r, bounds = cut.r, []
    for segment in range(r + cut.has_tie):
        is_closed_below = cut.kind == UNIFORM or 2 * segment <= r
        bounds.append((segment, r - 1, r) if is_closed_below else (segment - cut.has_tie, r, r))
    return np.array(bounds, np.int64)
