"""The paper's rules: in each interval a node is born or not, and survives or not."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from llna.checks import fraction, whole
from llna.rule.base import MAX_TABLE_DEGREE, IntervalRule, tables
from llna.rule.codes import equivalent_codes, mirror
from llna.rule.cuts import COIN, MOORE_RESOLUTION, OWN, REVERSED_TIES, SYMMETRIC, valid_resolution, valid_ties
from llna.rule.thresholds import nearest_boundary


@dataclass(frozen=True, order=True, repr=False)
class Rule(IntervalRule):
    """A Life-like rule φ(r, β, σ).

    The density of live neighbours falls in one of `r` intervals. A dead node is born if that interval's bit is set
    in `beta`, and a live node survives if it is set in `sigma`. A node without neighbours keeps its state.

    With an even r, a density of exactly 1/2 lies between two intervals. Under `ties="own"` a dead node takes the
    lower and a live node the upper, under "other" the reverse, and under "coin" a fair coin decides.

    Intervals are closed on the side away from 1/2. Under `cut="uniform"`, all are closed below.

    >>> Rule.parse("B3/S23")
    Rule(r=9, beta=8, sigma=12)
    """

    r: int
    beta: int
    sigma: int
    _: KW_ONLY
    ties: str = OWN
    cut: str = SYMMETRIC

    _share: ClassVar[float | None] = None  # that `threshold` was asked for; no part of the rule's identity

    def __post_init__(self) -> None:
        object.__setattr__(self, "r", valid_resolution(self.r))
        object.__setattr__(self, "ties", valid_ties(self.ties, self.r, self.cut))
        for field, symbol in (("beta", "β"), ("sigma", "σ")):
            code = whole(getattr(self, field), field, 0, 2**self.r - 1, name=f"With r = {self.r}, {symbol} ({field})")
            object.__setattr__(self, field, code)

    def __str__(self) -> str:
        return f"R{self.r}B{self.beta}S{self.sigma}{self._endings()}"

    def __repr__(self) -> str:
        return f"Rule({', '.join(f'{name}={value!r}' for name, value in code_fields(self).items())})"

    @classmethod
    def threshold(cls, share: float) -> Rule:
        """Return the rule under which a node comes alive, for good, once at least this share of its neighbours is.

        It is exact up to degree 31, and at any degree for a fraction below 1 whose denominator is at most 31. A study
        warns of a network on which it is not.

        >>> Rule.threshold(0.18)
        Rule(r=11, beta=2044, sigma=2047)
        """
        share = fraction(share, "share", name="A threshold")
        cut, first_interval = nearest_boundary(share)
        everything = 2**cut.r - 1
        rule = cls(cut.r, everything >> first_interval << first_interval, everything, ties=cut.ties, cut=cut.kind)
        object.__setattr__(rule, "_share", share)
        return rule

    @property
    def born(self) -> tuple[int, ...]:
        """The intervals in which a dead node comes alive."""
        return tuple(i for i in range(self.r) if self.beta >> i & 1)

    @property
    def survive(self) -> tuple[int, ...]:
        """The intervals in which a live node stays alive."""
        return tuple(i for i in range(self.r) if self.sigma >> i & 1)

    @property
    def chances(self) -> NDArray[np.float64]:
        """The chance to be alive next, 0 or 1, as [own state, interval]."""
        return (np.array([[self.beta], [self.sigma]], np.int64) >> np.arange(self.r) & 1).astype(np.float64)

    @property
    def golly(self) -> str | None:
        """Golly's notation, which exists for r = 9 only."""
        if self.r != MOORE_RESOLUTION or self.cut != SYMMETRIC:
            return None
        return f"B{''.join(map(str, self.born))}/S{''.join(map(str, self.survive))}"

    def table(self, degree: int) -> NDArray[Any]:
        """Return the next state, indexed by [own state, number of live neighbours]. Under coin ties, its chance."""
        found = tables(self, whole(degree, "degree", 0, MAX_TABLE_DEGREE))
        return found.mean(axis=0) if self.ties == COIN else found[0].astype(np.bool_)

    def equivalent(self) -> Rule:
        """Return the rule that behaves the same with dead and alive exchanged."""
        self._require_symmetry("equivalent")
        return Rule(self.r, *equivalent_codes(self.r, self.beta, self.sigma), ties=self.ties)

    def representative(self) -> Rule:
        """Return whichever of this rule and its equivalent has the smaller (β, σ)."""
        return min(self, self.equivalent())

    def swapped(self) -> Rule:
        """Return the rule with born and survive exchanged. Hamming weight and sensitivity stay."""
        ties = REVERSED_TIES[self.ties] if self.cut == SYMMETRIC else OWN
        return replace(self, beta=self.sigma, sigma=self.beta, ties=ties)

    def mirrored(self) -> Rule:
        """Return the rule reflected around density 1/2. Hamming weight and sensitivity stay."""
        self._require_symmetry("mirror image")
        return Rule(self.r, mirror(self.beta, self.r), mirror(self.sigma, self.r), ties=REVERSED_TIES[self.ties])

    def complemented(self) -> Rule:
        """Return the rule with every output toggled. Sensitivity stays, and the Hamming weight becomes 1 − HW."""
        everything = 2**self.r - 1
        return replace(self, beta=everything - self.beta, sigma=everything - self.sigma)


def code_fields(rule: Rule) -> dict[str, Any]:
    """Return r, beta and sigma, and the uniform cut or else the ties of an even r."""
    codes = {"r": rule.r, "beta": rule.beta, "sigma": rule.sigma}
    if rule.cut != SYMMETRIC:
        return codes | {"cut": rule.cut}
    return codes if rule.r % 2 else codes | {"ties": rule.ties}


def threshold_of(rule: object) -> float | None:
    """Return the share that `Rule.threshold` made a rule from, if it did."""
    return rule._share if isinstance(rule, Rule) else None


def nearest_plain(rule: IntervalRule) -> Rule:
    """Return the rule, under the paper's cut, that does in each interval what this one more often does."""
    beta, sigma = ((rule.chances >= 0.5) @ (1 << np.arange(rule.r, dtype=np.int64))).tolist()
    return Rule(rule.r, beta, sigma, ties=rule.ties)


def life_like(born: str, survive: str) -> Rule:
    """Return the rule of r = 9 whose intervals are these digits."""
    beta, sigma = (sum(1 << int(digit) for digit in set(digits)) for digits in (born, survive))
    return Rule(MOORE_RESOLUTION, beta, sigma)
