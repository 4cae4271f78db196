"""The paper's filter on the genotype: self-equivalent rules whose mean field drives the density outwards."""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

import numpy as np

from llna.checks import InputError, one_of, whole
from llna.rule import OWN, Cut, Rule, self_equivalent_codes, valid_resolution, valid_ties
from llna.rule.cuts import intervals_taken, segments
from llna.studies.running.native_threads import native_threads
from llna.studies.tasks.judging import TASKS

MAX_CANDIDATE_RESOLUTION = 17
MAX_CANDIDATE_DEGREE = 40

Polynomial = list[int]  # lowest power first


def candidates(r: int = 9, degree: int = 8, *, task: str = "sync", ties: str = OWN) -> tuple[Rule, ...]:
    """Return the self-equivalent rules with ⟨ρ'⟩ > 1 − ρ on all of 0 < ρ < 1/2 (Rollier et al., section 5.2).

    For `task="majority"` they are complemented, which gives ⟨ρ'⟩ < ρ. The margin can fall below rounding error, so
    the inequality is decided in exact arithmetic.

    >>> len(candidates(9, 8))
    27
    """
    r = valid_resolution(r)
    if r > MAX_CANDIDATE_RESOLUTION:
        limit = MAX_CANDIDATE_RESOLUTION
        raise InputError(f"r = {r} has {2**r:,} self-equivalent rules: too many to test. Take r ≤ {limit}.", "r")
    degree = whole(degree, "degree", 1, MAX_CANDIDATE_DEGREE, name="The candidates' degree")
    found = _synchronisers(r, degree, valid_ties(ties, r))
    return found if one_of(task, "task", TASKS) == "sync" else tuple(sorted(rule.complemented() for rule in found))


@lru_cache(maxsize=32)
def _synchronisers(r: int, degree: int, ties: str) -> tuple[Rule, ...]:
    beta, sigma = self_equivalent_codes(r)
    cut = Cut(r, ties)
    ways = np.array([math.comb(degree, q) for q in range(degree + 1)])
    # With x = ρ / (1 − ρ), the margin ⟨ρ'⟩ − (1 − ρ) is a positive multiple of this polynomial, and 0 < x < 1.
    margins = np.zeros((len(beta), degree + 2), np.int64)
    for of_dead, of_alive in intervals_taken(cut)[..., segments(cut, degree)]:
        margins[:, :-1] += ways * ((beta[:, None] >> of_dead & 1) - 1)
        margins[:, 1:] += ways * (sigma[:, None] >> of_alive & 1)
    powers = np.linspace(0.02, 0.98, 25) ** np.arange(degree + 2)[:, None]
    with native_threads():
        not_clearly_negative = (margins @ powers >= -1e-9 * (np.abs(margins) @ powers)).all(axis=1)
    return tuple(
        Rule(r, int(beta[index]), int(sigma[index]), ties=ties)
        for index in np.flatnonzero(not_clearly_negative)
        if is_positive_on_unit_interval(margins[index].tolist())
    )


def is_positive_on_unit_interval(polynomial: Polynomial) -> bool:
    """Decide whether an integer polynomial is positive on all of 0 < x < 1."""
    # Substituting x = 1 / (1 + y) turns the interval into y > 0.
    shifted = [
        sum(coefficient * math.comb(len(polynomial) - 1 - power, j) for power, coefficient in enumerate(polynomial))
        for j in range(len(polynomial))
    ]
    used = [power for power, coefficient in enumerate(shifted) if coefficient]
    if not used or shifted[used[0]] < 0:
        return False
    shifted = shifted[used[0] : used[-1] + 1]
    return min(shifted) >= 0 or _count_positive_roots(shifted) == 0


def _count_positive_roots(polynomial: Polynomial) -> int:
    """Count distinct roots by Sturm's theorem. Zero must not be a root."""
    chain = [polynomial, [power * coefficient for power, coefficient in enumerate(polynomial)][1:]]
    while remainder := _remainder(chain[-2], chain[-1]):
        chain.append([-coefficient for coefficient in remainder])
    return _sign_changes([each[0] for each in chain]) - _sign_changes([each[-1] for each in chain])


def _remainder(dividend: Polynomial, divisor: Polynomial) -> Polynomial:
    """Return a positive multiple of the remainder, in lowest terms."""
    while len(dividend) >= len(divisor):
        ratio = Fraction(dividend[-1], divisor[-1])
        aligned = [0] * (len(dividend) - len(divisor)) + divisor
        dividend = [ratio.denominator * a - ratio.numerator * b for a, b in zip(dividend, aligned, strict=True)]
        while dividend and dividend[-1] == 0:
            dividend.pop()
    common = math.gcd(*dividend)
    return [coefficient // common for coefficient in dividend]


def _sign_changes(values: list[int]) -> int:
    return sum(first != second for first, second in pairwise(value > 0 for value in values if value))
