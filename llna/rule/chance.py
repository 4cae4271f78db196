"""Rules of chance: in each interval a node is born, or survives, with some chance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, as_array, fraction, shown, whole
from llna.rule.base import MAX_TABLE_DEGREE, IntervalRule, has_chances, tables
from llna.rule.cuts import MAX_RESOLUTION, OWN, REVERSED_TIES, SYMMETRIC, valid_ties
from llna.rule.plain import nearest_plain

_DECIMALS = 15  # so that the complement of 0.91 is 0.09


@dataclass(frozen=True, init=False, repr=False)
class ChanceRule(IntervalRule):
    """A rule with a chance for each of r = len(born) intervals: that a dead node is born, and that a live one survives.

    `ties` and `cut` are as for a Rule. Simulations round a chance to a multiple of 1/65,536, but never to 0 or 1.

    >>> ChanceRule((0, 0.7, 0.7), (0, 0.7, 0.7)).table(2).tolist()
    [[0.0, 0.7, 0.7], [0.0, 0.7, 0.7]]
    """

    born: tuple[float, ...]
    survive: tuple[float, ...]
    ties: str = OWN
    cut: str = SYMMETRIC

    def __init__(
        self, born: Iterable[float], survive: Iterable[float], *, ties: str = OWN, cut: str = SYMMETRIC
    ) -> None:
        object.__setattr__(self, "born", _valid_chances(born, "born"))
        object.__setattr__(self, "survive", _valid_chances(survive, "survive"))
        if len(self.survive) != self.r:
            raise InputError(
                f"born has {self.r} chances and survive has {len(self.survive)}. Give both one for each interval.",
                "survive",
            )
        object.__setattr__(self, "ties", valid_ties(ties, self.r, cut))
        object.__setattr__(self, "cut", cut)

    def __str__(self) -> str:
        if self.born == self.survive:
            return f"BS{_spelled(self.born)}{self._endings()}"
        return f"B{_spelled(self.born)}/S{_spelled(self.survive)}{self._endings()}"

    def __repr__(self) -> str:
        return f"ChanceRule({', '.join(f'{name}={value!r}' for name, value in chance_fields(self).items())})"

    @property
    def r(self) -> int:
        """The number of intervals."""
        return len(self.born)

    @property
    def chances(self) -> NDArray[np.float64]:
        """The chance to be alive next, as [own state, interval]."""
        return np.array([self.born, self.survive])

    def table(self, degree: int) -> NDArray[np.float64]:
        """Return the chance to be alive next, indexed by [own state, number of live neighbours]."""
        return tables(self, whole(degree, "degree", 0, MAX_TABLE_DEGREE)).mean(axis=0)

    def equivalent(self) -> ChanceRule:
        """Return the rule that behaves the same with dead and alive exchanged."""
        self._require_symmetry("equivalent")
        return replace(self, born=_toggled(self.survive[::-1]), survive=_toggled(self.born[::-1]))

    def swapped(self) -> ChanceRule:
        """Return the rule with born and survive exchanged. Hamming weight and sensitivity stay."""
        ties = REVERSED_TIES[self.ties] if self.cut == SYMMETRIC else OWN
        return replace(self, born=self.survive, survive=self.born, ties=ties)

    def mirrored(self) -> ChanceRule:
        """Return the rule reflected around density 1/2. Hamming weight and sensitivity stay."""
        self._require_symmetry("mirror image")
        return replace(self, born=self.born[::-1], survive=self.survive[::-1], ties=REVERSED_TIES[self.ties])

    def complemented(self) -> ChanceRule:
        """Return the rule with every chance c turned into 1 − c."""
        return replace(self, born=_toggled(self.born), survive=_toggled(self.survive))


def chance_fields(rule: ChanceRule) -> dict[str, Any]:
    """Return born and survive, and the ties and the cut where they are not the default."""
    fields: dict[str, Any] = {"born": rule.born, "survive": rule.survive}
    if rule.ties != OWN:
        fields["ties"] = rule.ties
    if rule.cut != SYMMETRIC:
        fields["cut"] = rule.cut
    return fields


def with_toggled(rule: IntervalRule, own: int, interval: int) -> IntervalRule:
    """Return the rule with one interval turned off, or on if it was off. Without a chance left, it is a Rule."""
    chances = rule.chances.copy()
    chances[own, interval] = chances[own, interval] == 0
    changed = ChanceRule(*chances, ties=rule.ties, cut=rule.cut)
    return changed if has_chances(changed) else replace(nearest_plain(changed), cut=rule.cut)


def _valid_chances(given: object, field: str) -> tuple[float, ...]:
    values = as_array(given)
    if isinstance(given, Mapping | Set) or values.ndim != 1 or not 0 < len(values) <= MAX_RESOLUTION:
        raise InputError(
            f"{field} must be a sequence of 1 to {MAX_RESOLUTION} chances, one for each interval, not {shown(given)}.",
            field,
        )
    numbers = values.astype(np.float64) if values.dtype == np.bool_ else values
    return tuple(fraction(value, field, name=f"Each chance in {field}") for value in numbers.tolist())


def _toggled(chances: Iterable[float]) -> tuple[float, ...]:
    return tuple(round(1 - chance, _DECIMALS) for chance in chances)


def _spelled(chances: tuple[float, ...]) -> str:
    if len(chances) == 1:
        return repr(chances[0])  # without a colon, only the point tells it from Golly's notation
    return ":".join(repr(chance).removesuffix(".0") for chance in chances)
