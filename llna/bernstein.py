"""Curves that are averages over binomial distributions, that is, sums of Bernstein polynomials."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from llna.jit import kernel, piece

Floats = NDArray[np.float64]

_NEGLIGIBLE = 1e-20
_TRUNCATION, _ROUNDING = 1e-18, 1e-13  # bounds on the absolute and the relative error of a value
_ROOT_GRID = (1 - np.cos(np.linspace(0, np.pi, 258))) / 2  # dense near 0 and 1, where fixed points crowd
_SIXTEENTHS = np.arange(16.0)
_FEWEST_GRID_POINTS = 100  # fewer are a search's own, and do not come again
_MOST_KEPT_WEIGHTS = 200_000  # for one grid; hubs would take many megabytes


@piece
def binomial(k: int, p: float, out: Floats) -> tuple[int, int]:
    """Write the binomial probabilities that are not negligible, and return their range.

    Working outwards from the mode needs no factorials, so any k is finite and takes O(√k).
    """
    mode = int((k + 1) * p) if p < 1 else k
    low, high, total = mode, mode, 1.0
    out[mode] = 1.0
    while high < k and out[high] > _NEGLIGIBLE:
        out[high + 1] = out[high] * ((k - high) * p / ((high + 1) * (1 - p)))
        high += 1
        total += out[high]
    while low > 0 and out[low] > _NEGLIGIBLE:
        out[low - 1] = out[low] * (low * (1 - p) / ((k - low + 1) * p))
        low -= 1
        total += out[low]
    for q in range(low, high + 1):
        out[q] /= total
    return low, high + 1


@kernel
def _sum_averages(terms: Floats, starts: NDArray[np.int64], points: Floats, scratch: Floats, out: Floats) -> None:
    for term in range(len(starts) - 1):
        for index in range(len(out)):
            low, stop = binomial(starts[term + 1] - starts[term] - 1, points[index], scratch)
            for q in range(low, stop):
                out[index] += scratch[q] * terms[starts[term] + q]


@lru_cache(maxsize=16)  # Explore draws rule after rule on the same grids, for the same degrees
def _weights_on_grid(starts: tuple[int, ...], grid: bytes) -> Floats:
    """Return the binomial probabilities as [value of a term, point]."""
    points = np.frombuffer(grid).copy()
    weights = np.zeros((starts[-1], len(points)))
    _fill_weights(np.array(starts, np.int64), points, np.empty(len(weights)), weights)
    return weights


@kernel
def _fill_weights(starts: NDArray[np.int64], points: Floats, scratch: Floats, weights: Floats) -> None:
    for term in range(len(starts) - 1):
        for index in range(len(points)):
            low, stop = binomial(starts[term + 1] - starts[term] - 1, points[index], scratch)
            for q in range(low, stop):
                weights[starts[term] + q, index] = scratch[q]


@kernel
def _sum_weighted(terms: Floats, weights: Floats, out: Floats) -> None:
    """Add up in the order of `_sum_averages`, so that both give the same bits."""
    for row in range(len(terms)):
        for index in range(len(out)):
            out[index] += weights[row, index] * terms[row]


@dataclass(frozen=True)
class Curve:
    """The sum, over `terms`, of the mean of term[q] when q is binomial with len(term) - 1 trials."""

    terms: Sequence[Floats]

    @cached_property
    def _joined(self) -> tuple[Floats, NDArray[np.int64]]:
        return np.concatenate(self.terms), np.array([0, *accumulate(map(len, self.terms))], np.int64)

    def __call__(self, x: float | Floats) -> Floats:
        """Evaluate at probabilities of any shape."""
        points = np.array(x, np.float64).ravel()
        terms, starts = self._joined
        out = np.zeros(len(points))
        if len(points) >= _FEWEST_GRID_POINTS and len(points) * len(terms) <= _MOST_KEPT_WEIGHTS:
            _sum_weighted(terms, _weights_on_grid(tuple(starts.tolist()), points.tobytes()), out)
        else:
            _sum_averages(terms, starts, points, np.empty(len(terms)), out)
        return out.reshape(np.shape(x))

    def derivative(self) -> "Curve":
        """Return the slope as a curve."""
        return Curve([(len(term) - 1) * (term[1:] - term[:-1]) for term in self.terms])

    def roots(self) -> list[float]:
        """Return where the curve changes sign, and its zeros at 0, 1/2 and 1, where it may only touch."""
        grid = np.append(_ROOT_GRID, 0.5)
        values, sizes = self(grid), Curve([np.abs(term) for term in self.terms])(grid)
        has_sign = np.abs(values) > _ROUNDING * sizes + _TRUNCATION
        roots = [end for end in (0.0, 1.0) if abs(self(end)) < _ROUNDING]
        if not has_sign[-1] and sizes[-1] > _ROUNDING:  # terms cancel there, and do not just fade away
            roots.append(0.5)
        signed = np.flatnonzero(has_sign[:-1])
        turns = np.flatnonzero(np.diff(values[signed] > 0))
        for low, high in zip(grid[signed[turns]], grid[signed[turns + 1]], strict=True):
            roots.append(0.5 if not has_sign[-1] and low < 0.5 < high else self._root_between(low, high))
        return sorted(set(roots))

    def _root_between(self, low: float, high: float) -> float:
        for _ in range(5):
            points = np.append(_SIXTEENTHS * ((high - low) / 16) + low, high)
            values = self(points)
            after = (np.sign(values) != np.sign(values[0])).argmax()
            low, high = points[after - 1], points[after]
        return float(low + (high - low) * values[after - 1] / (values[after - 1] - values[after]))
