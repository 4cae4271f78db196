"""The one error that bad input raises, and the checks that every layer shares."""

import math
import numbers
from collections.abc import Collection, Iterator, Set, ValuesView
from typing import TypeAlias

import numpy as np

Seed: TypeAlias = "int | np.random.Generator | None"

_LONGEST_SHOWN, _LARGEST_SHOWN = 60, 10**30  # characters, and a whole number
_LARGEST_EXACT_FLOAT = 2**53


class InputError(ValueError):
    """Bad input. `field` names the argument at fault, so that a page can show the message beside its control."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


def shown(value: object) -> str:
    """Return a value as an error message quotes it: on one line, and short."""
    if isinstance(value, int) and abs(value) > _LARGEST_SHOWN:
        return "a number that large"
    text = str(value) if isinstance(value, numbers.Number) else repr(value).partition("\n")[0]
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - len("...")] + "..."


def whole(value: object, field: str, low: int, high: int, *, name: str = "") -> int:
    """Return `value` as an int from `low` to `high`."""
    if isinstance(value, float) and value.is_integer() and abs(value) <= _LARGEST_EXACT_FLOAT:  # such as 1e6
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise InputError(f"{name or field} must be a whole number from {low:,} to {high:,}, not {shown(value)}.", field)
    return int(value)


def fraction(value: object, field: str, *, name: str = "") -> float:
    """Return `value` as a float from 0 to 1."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value < 0 or not value <= 1:
        raise InputError(f"{name or field} must be a number from 0 to 1, not {shown(value)}.", field)
    return math.fabs(value)  # -0.0 would spell a second request for the same thing


def one_of(value: object, field: str, options: Collection[str]) -> str:
    """Return `value`, which must be among `options`."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{field} must be one of {', '.join(options)}; {shown(value)} is not.", field)
    return value


def as_array(values: object) -> np.ndarray:
    """Return a number or any collection of numbers as an array. Ragged rows give an array of objects."""
    listed = list(values) if isinstance(values, Iterator | Set | ValuesView) else values
    try:
        return np.asarray(listed)
    except ValueError:
        return np.array(None)


def valid_seed(value: object) -> int:
    """Return `value` as a seed. For None or a NumPy Generator, draw one."""
    if value is None or isinstance(value, np.random.Generator):
        return int(np.random.default_rng(value).integers(2**32))
    return whole(value, "seed", 0, 2**63 - 1)
