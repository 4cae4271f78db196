"""Which nodes of a network follow which of a mixture's rules."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel
from llna.randomness import Stream, below, branch
from llna.rule.base import IntervalRule

Parts = NDArray[np.uint16]  # for each node, the number of its rule

_BRANCH = 2**62  # of a network's key for draws, far beyond those of its starts
_REMAINDER_DECIMALS = 9  # remainders that agree so far are equal


class Followers(NamedTuple):
    """The rules that some node follows, and how many do. Unless the nodes are `named`, each network draws its own."""

    rules: tuple[IntervalRule, ...]
    counts: NDArray[np.int64]
    named: Parts | None = None

    def parts(self, keys: NDArray[np.uint64]) -> Parts:
        """Return [network, node] for the networks that have these keys for draws.

        The nodes are put in a random order and dealt out in turn, so a rule whose share grows keeps its followers.
        """
        if self.named is not None:
            return np.tile(self.named, (len(keys), 1))
        parts = np.tile(np.repeat(np.arange(len(self.rules), dtype=np.uint16), self.counts), (len(keys), 1))
        if len(self.rules) > 1:
            _shuffle(keys, np.empty(1, np.uint64), parts)
        return parts


def by_largest_remainder(shares: Sequence[float], total: int) -> NDArray[np.int64]:
    """Return whole numbers that add up to `total`. Of equal remainders, the earlier is rounded up.

    >>> by_largest_remainder([0.5, 0.25, 0.25], 6).tolist()
    [3, 2, 1]
    """
    exact = np.round(np.array(shares) / sum(shares) * total, _REMAINDER_DECIMALS)
    counts = exact.astype(np.int64)
    remainders = np.round(exact - counts, _REMAINDER_DECIMALS)
    counts[np.argsort(-remainders, kind="stable")[: total - counts.sum()]] += 1
    return counts


@kernel
def _shuffle(keys: NDArray[np.uint64], stream: Stream, parts: Parts) -> None:
    for network in range(len(keys)):
        branch(stream, keys[network], _BRANCH)
        row = parts[network]
        for last in range(len(row) - 1, 0, -1):
            other = below(stream, last + 1)
            row[last], row[other] = row[other], row[last]
