"""Confidence intervals for success rates."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_TAIL = 0.025
_LOG_STEP = 1 / 8
_FREQUENCIES = np.exp(np.arange(-20, 12, _LOG_STEP))[:, None]


def rate_interval(successes: NDArray[np.bool_], *, networks_vary: bool = True) -> tuple[float, float]:
    """Return a 95% interval for the rate of successes given as [network, start].

    Success varies far more between networks than between starts, so the network is the sampling unit, unless all
    runs are on one fixed network. This is Gaffke's interval for a bounded mean: the units' rates are averaged with
    uniformly random weights, along with one unit that was not drawn. That one always fails for the lower bound, and
    always succeeds for the upper. For rates of only 0 and 1 it is Clopper and Pearson's interval.

    >>> [round(bound, 3) for bound in rate_interval(np.ones((30, 30), bool))]
    [0.884, 1.0]
    """
    rates = successes.mean(axis=1) if networks_vary else successes.ravel().astype(np.float64)
    return _lower_bound(rates), 1 - _lower_bound(1 - rates)


def _lower_bound(rates: Floats) -> float:
    from scipy.special import betaincinv

    units = np.append(rates, 0.0)
    values, counts = np.unique(units, return_counts=True)
    if len(values) == 1:
        return 0.0
    if len(values) == 2:  # the weight of the higher value has a beta distribution
        return float(values[1] * betaincinv(counts[1], counts[0], _TAIL))

    from scipy.optimize import brentq

    mean, deviation = units.mean(), units.std() / math.sqrt(len(units) + 1)  # of the weighted average
    lowest = max(mean - deviation / math.sqrt(_TAIL), 0)  # by Chebyshev's inequality
    return brentq(lambda bound: _chance_of_negative(values - bound, counts) - _TAIL, lowest, mean)


def _chance_of_negative(values: Floats, counts: NDArray[np.intp]) -> float:
    """Return the chance that a uniformly weighted average is negative, if each value occurs `counts` times.

    The weights are exponential variables over their sum. This is Imhof's integral for such a sum's distribution,
    taken over the logarithm of the frequency, where the trapezoid rule converges fast.
    """
    scaled = _FREQUENCIES * values / math.sqrt(counts @ values**2)
    phase, damping = (np.arctan(scaled) * counts).sum(axis=1), (np.log1p(scaled**2) * counts).sum(axis=1) / 2
    return 0.5 - float((np.sin(phase) * np.exp(-damping)).sum()) * _LOG_STEP / math.pi
