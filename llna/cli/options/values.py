"""Reading an option's text. The library checks the ranges."""

import numpy as np

from llna.checks import InputError, shown, whole
from llna.networks.network import MAX_NODES
from llna.studies.core.axes import MAX_POINTS
from llna.studies.tasks.trials import COIN_STARTS


def integer(text: str) -> int:
    """Read a whole number."""
    try:
        return int(text)
    except ValueError:
        raise InputError(f"{shown(text)} is not a whole number.") from None


def number(text: str) -> float:
    """Read a decimal number."""
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{shown(text)} is not a number, such as 0.25.") from None


def density(text: str) -> float | str:
    """Read a decimal number, or the word for fair-coin starts."""
    return text if text == COIN_STARTS else number(text)


def integers(text: str) -> list[int]:
    """Read whole numbers with commas between them."""
    return [integer(part) for part in text.split(",")]


def points(text: str) -> list[float]:
    """Read a list of numbers, or FIRST:LAST:COUNT with an optional :log.

    >>> points("0.1,0.2"), points("0:1:3"), points("0.01:1:3:log")
    ([0.1, 0.2], [0.0, 0.5, 1.0], [0.01, 0.1, 1.0])
    """
    parts = text.split(":")
    if len(parts) == 1:
        return [number(part) for part in text.split(",")]
    if len(parts) < 3 or parts[3:] not in ([], ["log"]):
        raise InputError(f"{shown(text)} is not a range. Write FIRST:LAST:COUNT, such as 0:1:11, or 0.01:1:11:log.")
    first, last = map(number, parts[:2])
    if not (0 <= first <= MAX_NODES and 0 <= last <= MAX_NODES):
        raise InputError(
            f"Each end of a range must be from 0 to 1, or a degree or a number of nodes, unlike {shown(text)}."
        )
    count = whole(integer(parts[2]), "A range's count", 2, MAX_POINTS)
    if parts[3:] and 0 in (first, last):
        raise InputError("A logarithmic range cannot reach 0. Try 0.01:1:11:log.")
    spaced = np.geomspace(first, last, count) if parts[3:] else np.linspace(first, last, count)
    if min(first, last) >= 1 and max(first, last) > 1:  # degrees, or numbers of nodes
        return list(dict.fromkeys(spaced.round().tolist()))
    return [float(f"{value:.6g}") for value in spaced]  # rounded as the default values are


def yes_or_no(text: str) -> bool:
    """Read yes or no."""
    answers = {"yes": True, "true": True, "no": False, "false": False}
    if text.lower() not in answers:
        raise InputError(f"Write yes or no, not {shown(text)}.")
    return answers[text.lower()]
