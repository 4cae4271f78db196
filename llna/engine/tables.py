"""Rules as the kernels take them, whatever their kind: for each node a table of chances, in binary digits.

A plain rule has only the digit before the point. A rule of chance is a stack of plain rules, one for each digit.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine.loops import DIGITS
from llna.rule import OWN, AnyRule, Cut, IntervalRule, Rule
from llna.rule.base import by_segment, cut_of
from llna.rule.cuts import intervals_taken, lower_bounds
from llna.rule.followers import Followers, Parts
from llna.rule.mixture import followers_of

CERTAIN = 1 << DIGITS

Which = slice | NDArray[np.integer] | NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Tables:
    """Rules that can run side by side, as they cut the densities alike. A mixture is one rule with several *parts*."""

    bounds: NDArray[np.int64]  # [part, segment], as `lower_bounds` gives them
    chances: NDArray[np.int32]  # [rule, part, side of the coin, own state, segment], out of CERTAIN
    followers: Followers | None = None  # where there are several parts

    @classmethod
    def of(cls, rule: AnyRule, labels: Sequence[Hashable]) -> "Tables":
        """Return the tables of one rule, for networks with these labels."""
        if isinstance(rule, IntervalRule):
            return _tables_of_one(rule)
        followers = followers_of(rule, labels)
        parts = list(map(_tables_of_one, followers.rules))
        if len(parts) == 1:
            return parts[0]
        # A part with fewer sides or segments repeats its last one.
        sides = np.arange(max(part.sides for part in parts))
        segments = np.arange(max(part.bounds.shape[1] for part in parts))
        bounds = [part.bounds.take(segments, axis=1, mode="clip") for part in parts]
        chances = [part.chances.take(sides, axis=2, mode="clip").take(segments, axis=4, mode="clip") for part in parts]
        return cls(np.concatenate(bounds), np.concatenate(chances, axis=1), followers)

    @classmethod
    def side_by_side(cls, rules: Sequence[IntervalRule]) -> "Tables":
        """Return the tables of rules that have one resolution, one kind of tie and one cut."""
        exact = np.array([[by_segment(rule)] for rule in rules])
        rounded = np.rint(exact * CERTAIN).clip(exact > 0, CERTAIN - (exact < 1))  # what can happen still can
        return cls(lower_bounds(cut_of(rules[0]))[None], rounded.astype(np.int32))

    @property
    def size(self) -> int:
        """The number of rules."""
        return len(self.chances)

    @property
    def sides(self) -> int:
        """2 if there is a coin, and else 1."""
        return self.chances.shape[2]

    @cached_property
    def is_by_chance(self) -> NDArray[np.bool_]:
        """Which parts have digits after the point."""
        return np.asarray((self.chances & CERTAIN - 1).any(axis=(0, 2, 3, 4)))

    @cached_property
    def has_chances(self) -> bool:
        """Whether any has."""
        return bool(self.is_by_chance.any())

    def select(self, which: Which) -> "Tables":
        """Return some of the rules."""
        return replace(self, chances=self.chances[which])

    def parts_on(self, keys: NDArray[np.uint64]) -> Parts | None:
        """Return each node's part as [network, node], for networks with these keys for draws; None if all have one."""
        return None if self.followers is None else self.followers.parts(keys)

    def by_count(self, part: int, degree: int) -> NDArray[np.int32]:
        """Return the first rule's chances as [side of the coin, own state, live neighbours]."""
        if degree == 0:
            return np.tile(np.array([[0], [CERTAIN]], np.int32), (self.sides, 1, 1))
        factor, offset, divisor = self.bounds[part].T
        segments = np.searchsorted((factor * degree + offset) // divisor, np.arange(degree + 1), side="right") - 1
        return self.chances[0, part].take(segments, axis=2)


@lru_cache(maxsize=64)  # every chunk of a study asks, and holds the GIL meanwhile
def _tables_of_one(rule: IntervalRule) -> Tables:
    tables = Tables.side_by_side([rule])
    tables.chances.flags.writeable = False
    return tables


class _Codes(NamedTuple):
    r: int
    beta: NDArray[np.int64]
    sigma: NDArray[np.int64]


class Rules(_Codes):
    """Plain rules of one resolution and one kind of tie, as arrays of codes. It unpacks to r, β and σ."""

    ties: str

    def __new__(cls, r: int, beta: NDArray[np.int64], sigma: NDArray[np.int64], ties: str = OWN) -> "Rules":
        """Keep the ties beside the tuple."""
        rules = super().__new__(cls, r, beta, sigma)
        rules.ties = ties
        return rules

    @classmethod
    def of(cls, *rules: Rule) -> "Rules":
        """Collect rules that have the same resolution and ties, and the symmetric cut."""
        beta, sigma = np.array([(rule.beta, rule.sigma) for rule in rules], np.int64).T
        return cls(rules[0].r, beta, sigma, rules[0].ties)

    @property
    def size(self) -> int:
        """The number of rules."""
        return len(self.beta)

    def select(self, which: Which) -> "Rules":
        """Return some of the rules."""
        return Rules(self.r, self.beta[which], self.sigma[which], self.ties)

    def listed(self) -> tuple[Rule, ...]:
        """Return each as a Rule."""
        codes = zip(self.beta.tolist(), self.sigma.tolist(), strict=True)
        return tuple(Rule(self.r, beta, sigma, ties=self.ties) for beta, sigma in codes)


Runnable = Tables | Rules | IntervalRule


def as_tables(rules: Runnable) -> Tables:
    """Return the tables of anything that can run without knowing the nodes' labels."""
    if isinstance(rules, Tables):
        return rules
    if isinstance(rules, IntervalRule):
        return _tables_of_one(rules)
    cut = Cut(rules.r, rules.ties)
    codes = np.stack((rules.beta, rules.sigma), axis=1)[:, None, None, :, None]
    return Tables(lower_bounds(cut)[None], ((codes >> intervals_taken(cut) & 1) * CERTAIN).astype(np.int32))
