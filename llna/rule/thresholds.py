"""Thresholds as boundaries between intervals."""

import itertools
import math
from fractions import Fraction
from functools import lru_cache

from llna.rule.cuts import MAX_RESOLUTION, OTHER, OWN, SYMMETRIC, UNIFORM, Cut

_LARGEST_DENOMINATOR = 10**7  # so that the float 0.18 is 9/50, and 1/30 is 1/30


def fewest_alive(share: float, degree: int) -> int:
    """Return how many of so many neighbours make at least this share."""
    return math.ceil(_exact(share) * degree)


def is_always_exact(share: float) -> bool:
    """Return whether some boundary acts as this threshold at every degree."""
    return share < 1 and _exact(share).denominator <= MAX_RESOLUTION


@lru_cache(maxsize=256)
def nearest_boundary(share: float) -> tuple[Cut, int]:
    """Return the cut and the interval whose lower end acts as this threshold, up to the highest possible degree.

    That is the next fraction at or above the share, which counts as reached, or the next below, which does not.
    """
    wanted = _exact(share)
    denominators = range(1, MAX_RESOLUTION + 1)
    above = min(Fraction(math.ceil(wanted * r), r) for r in denominators)
    below = max(Fraction(math.ceil(wanted * r) - 1, r) for r in denominators)
    can_open = below >= Fraction(1, 2)  # only the upper half of the symmetric cut is open below
    if above == 1 or (can_open and above != wanted and _fails_later(wanted, below, above)):
        return Cut(below.denominator), below.numerator
    if above > Fraction(1, 2):
        return Cut(above.denominator, OWN, UNIFORM), above.numerator
    return Cut(above.denominator, OTHER if above.denominator == 2 else OWN, SYMMETRIC), above.numerator


def _fails_later(wanted: Fraction, below: Fraction, above: Fraction) -> bool:
    """Return whether "more than `below`" agrees with the threshold for longer than "at least `above`"."""
    for degree in itertools.count(MAX_RESOLUTION + 1):
        needed = math.ceil(wanted * degree)
        if math.floor(below * degree) + 1 != needed:
            return False
        if math.ceil(above * degree) != needed:
            break
    return True


def _exact(share: float) -> Fraction:
    nearest = Fraction(share).limit_denominator(_LARGEST_DENOMINATOR)
    return nearest if math.isclose(nearest, share, rel_tol=1e-12) else Fraction(share)
