"""The stops of the preview's slider for `min_weight`."""

import numpy as np
from numpy.typing import NDArray

MOST_STOPS = 101

_DIGITS = 3  # significant ones


def slider_stops(weights: NDArray[np.float64] | None) -> list[float]:
    """Return rising weights from the lowest to the highest: all of them if they are few, and else rounded quantiles.

    Quantiles make each stop drop about as many edges, however long the tail of the weights is.

    >>> slider_stops(np.array([5.0, 1.0, 2.0, 1.0]))
    [1.0, 2.0, 5.0]
    """
    finite = np.empty(0) if weights is None else weights[np.isfinite(weights)]
    distinct = np.unique(finite)
    if len(distinct) <= MOST_STOPS:
        return distinct.tolist()
    lowest, *between, highest = np.quantile(finite, np.linspace(0, 1, MOST_STOPS), method="lower").tolist()
    rounded = {float(f"{weight:.{_DIGITS}g}") for weight in between}
    inner = {weight for weight in rounded if lowest < weight < highest}
    if len(inner) < len(set(between)) / 2:  # the weights differ only in later digits, as dates do
        inner = set(between)
    return sorted({lowest, *inner, highest})
