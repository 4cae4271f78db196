"""A torus's state as RLE."""

import re

import numpy as np
from numpy.typing import NDArray

_LONGEST_LINE = 70  # as the RLE format asks


def write_rle(cells: NDArray[np.bool_], rule: str) -> str:
    """Return the whole grid, with the torus in its rule.

    >>> print(write_rle(np.array([[0, 1, 1], [0, 0, 0], [1, 0, 0]], bool), "B3/S23"), end="")
    x = 3, y = 3, rule = B3/S23:T3,3
    b2o2$o!
    """
    rows, columns = cells.shape
    lines = [""]
    plain = "$".join("".join(row).rstrip("b") for row in np.where(cells, "o", "b").tolist()).rstrip("$") + "!"
    for run in re.finditer(r"(.)\1*", plain):
        word = f"{len(run[0])}{run[1]}" if len(run[0]) > 1 else run[1]
        if len(lines[-1] + word) <= _LONGEST_LINE:
            lines[-1] += word
        else:
            lines.append(word)
    return "\n".join([f"x = {columns}, y = {rows}, rule = {rule}:T{columns},{rows}", *lines, ""])
