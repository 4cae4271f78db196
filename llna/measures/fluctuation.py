"""Detrended fluctuation analysis (Peng et al., Phys. Rev. E 49, 1685)."""

import math

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel
from llna.measures.series import Counts, Floats

SHORTEST_WINDOW = 4

_MOST_WINDOWS = 16
_ROUNDING = 1e-7  # of a series of whole numbers


def window_lengths(steps: int) -> Counts:
    """Return lengths from 4 to a quarter of the series, evenly on a logarithmic scale."""
    return np.unique(
        np.geomspace(SHORTEST_WINDOW, max(steps // 4, SHORTEST_WINDOW), _MOST_WINDOWS).round().astype(np.int64)
    )


def fluctuations(counts: NDArray[np.integer]) -> Floats:
    """Return for each window length the RMS of the summed, centred series around each window's own line."""
    windows = window_lengths(len(counts))
    out = np.zeros(len(windows))
    _detrend(np.cumsum(counts - counts.mean()), windows, out)
    return np.where(out > _ROUNDING, out, 0)


@kernel
def _detrend(profile: Floats, windows: Counts, out: Floats) -> None:
    for index in range(len(windows)):
        length, squares = windows[index], 0.0
        middle, covered = (length - 1) / 2, len(profile) // length * length
        for first in range(0, covered, length):
            mean = slope = 0.0
            for step in range(length):
                mean += profile[first + step] / length
                slope += profile[first + step] * (step - middle) * 12 / (length * (length * length - 1))
            for step in range(length):
                residual = profile[first + step] - mean - slope * (step - middle)
                squares += residual * residual
        out[index] = math.sqrt(squares / covered) if covered else 0.0


def fitted_line(windows: Counts, rms: Floats) -> tuple[float, float]:
    """Return the slope and intercept of ln RMS against ln length; NaN if the series is constant or too short."""
    if len(windows) < 2 or not rms.all():
        return math.nan, math.nan
    x, y = np.log(windows), np.log(rms)
    slope = float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum())
    return slope, float(y.mean() - slope * x.mean())
