"""What a cell's text, or a value in JSON, means as a weight. An unknown weight is NaN."""

import math
import re
from collections.abc import Sequence

import numpy as np

from llna.networks.files.text.cells import is_number
from llna.networks.losses import Weights

SIGNS = {
    **dict.fromkeys(("+", "positive", "activation", "activates"), 1.0),
    **dict.fromkeys(("-", "−", "negative", "inhibition", "inhibits", "repression", "represses"), -1.0),
}

_WORDS = {"true": 1.0, "false": 0.0}
_GROUPING = re.compile(r"[\xa0\u202f']|[.,](?=.*[.,])")


def weight_of(cell: object) -> float:
    """Return a number as a float. A single comma is a decimal one.

    >>> weight_of("2.5"), weight_of("2,5"), weight_of("1,234.5"), weight_of("NA")
    (2.5, 2.5, 1234.5, nan)
    """
    if not isinstance(cell, str | int | float):
        return math.nan
    try:
        weight = float(cell)
    except (ValueError, OverflowError):
        weight = _spelled_otherwise(cell.strip()) if isinstance(cell, str) else math.nan
    return weight if math.isfinite(weight) else math.nan


def weights_of(cells: Sequence[str]) -> Weights:
    """Return each cell's weight, at once if all are plain numbers."""
    try:
        weights = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        by_cell = {cell: weight_of(cell) for cell in set(cells)}
        return np.fromiter(map(by_cell.__getitem__, cells), np.float64, len(cells))
    return np.where(np.isfinite(weights), weights, np.nan)


def _spelled_otherwise(cell: str) -> float:
    if not is_number(cell):
        return _WORDS.get(cell.lower(), math.nan)
    for mark in ".,":
        if cell.count(mark) > 1:  # so it parts the thousands
            cell = cell.replace(mark, "")
    return float(_GROUPING.sub("", cell).replace(",", ".").lower().replace("d", "e"))
