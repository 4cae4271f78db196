"""Values with their 95% intervals. The sampling unit is a network or a whole experiment, never a single run."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from llna.reproduce import published
from llna.studies.core.final_values import Floats
from llna.studies.tasks.intervals import rate_interval

_TAIL = 0.025
_RESAMPLES = 2000


class Estimate(NamedTuple):
    """A value and its interval."""

    value: float
    low: float
    high: float
    margin: float = math.nan  # how far, 19 times in 20, a result of the paper's sample size lies from `value`


def mean_of(samples: ArrayLike, paper_samples: int = 1) -> Estimate:
    """Return the mean of independent samples, of which the published value averages `paper_samples`."""
    values = np.asarray(samples, np.float64)
    count, mean = len(values), float(values.mean())
    reach = float(stdtrit(count - 1, 1 - _TAIL) * values.std(ddof=1))
    half_width = reach / math.sqrt(count)
    return Estimate(mean, mean - half_width, mean + half_width, reach * math.sqrt(1 / count + 1 / paper_samples))


def rate_of(successes: NDArray[np.bool_]) -> Estimate:
    """Return the rate of successes given as [network, start]."""
    mean = mean_of(successes.mean(axis=1), published.NETWORKS)
    return Estimate(mean.value, *rate_interval(successes), mean.margin)


def difference(first: Estimate, second: Estimate) -> Estimate:
    """Return `first` − `second`. Newcombe's interval keeps the skew of rates near 0 and 1."""
    value = first.value - second.value
    below = math.hypot(first.value - first.low, second.high - second.value)
    above = math.hypot(first.high - first.value, second.value - second.low)
    return Estimate(value, value - below, value + above)


def bootstrap(statistic: Callable[[Floats], float], by_network: Floats, seed: int) -> Estimate:
    """Return a statistic of the means over networks, which are the last axis, with a percentile interval."""
    networks = by_network.shape[-1]
    draws = np.random.default_rng(seed).integers(networks, size=(_RESAMPLES, networks))
    resampled = [statistic(by_network[..., draw].mean(axis=-1)) for draw in draws]
    low, high = np.quantile(resampled, [_TAIL, 1 - _TAIL], method="nearest").tolist()
    return Estimate(float(statistic(by_network.mean(axis=-1))), low, high)
