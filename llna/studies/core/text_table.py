"""Columns as aligned text."""

from __future__ import annotations

import math
import numbers
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from llna.printing import printable

if TYPE_CHECKING:
    from llna.studies.core.result import Table

MOST_ROWS = 60  # of a table that a person reads

_USUAL_DECIMALS, _MOST_EXACT_DECIMALS = 4, 6


def row_count(table: Table) -> int:
    """Return the number of rows."""
    return len(next(iter(table.values())))


def table_lines(table: Table, most_rows: int | None = None) -> list[str]:
    """Return a header and the first rows, with numbers to the right and text to the left.

    >>> table_lines({"label": ["Ada", "Bo"], "damage": [0.25, math.nan]})
    ['label  damage', 'Ada      0.25', 'Bo          -']
    """
    columns = [_column(name, list(values[:most_rows])) for name, values in table.items()]
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]


def _column(name: str, values: Sequence[Any]) -> list[str]:
    is_numbers = all(isinstance(value, numbers.Real) for value in values)
    cells = [name, *(_number_cells(values) if is_numbers else (printable(str(value)) for value in values))]
    widths = list(map(_width, cells))
    widest = max(widths)
    paddings = (" " * (widest - width) for width in widths)
    return [padding + cell if is_numbers else cell + padding for cell, padding in zip(cells, paddings, strict=True)]


def _number_cells(values: Sequence[Any]) -> list[str]:
    decimals = _decimals([float(value) for value in values if math.isfinite(value)])
    return ["-" if math.isnan(value) else f"{value:.{decimals}f}" for value in values]


def _decimals(values: Sequence[float]) -> int:
    """Return the fewest decimals that show a column exactly, or else enough for three digits of its largest value."""
    for decimals in range(_MOST_EXACT_DECIMALS + 1):
        if all(abs(round(value, decimals) - value) < 1e-12 for value in values):
            return decimals
    return max(_USUAL_DECIMALS, 2 - math.floor(math.log10(max(map(abs, values)))))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)
