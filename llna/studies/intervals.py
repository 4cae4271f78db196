"""Confidence intervals for success rates."""

import numpy as np
from numpy.typing import NDArray

_TAIL = 0.025


def rate_interval(successes: NDArray[np.bool_]) -> tuple[float, float]:
    """Return a 95% interval for the rate of successes given as [network, start].

    Success varies far more between networks than between starts, so the network is the sampling unit. This is Korn
    and Graubard's interval: Clopper and Pearson's, at the sample size that the variance between networks is worth.
    With one network, or no variation at all, that size is the number of runs.
    """
    from scipy.special import betaincinv, stdtrit

    rate, size, networks = float(successes.mean()), float(successes.size), len(successes)
    variance = successes.mean(axis=1).var(ddof=1) / networks if networks > 1 else 0.0
    if variance > 0:
        few_networks = (stdtrit(size - 1, _TAIL) / stdtrit(networks - 1, _TAIL)) ** 2
        size = min(size, rate * (1 - rate) / variance * few_networks)
    hits, misses = rate * size, (1 - rate) * size
    low = float(betaincinv(hits, misses + 1, _TAIL)) if hits else 0.0
    high = float(betaincinv(hits + 1, misses, 1 - _TAIL)) if misses else 1.0
    return low, high
