"""What all rules share: a node has a table of its chances to be alive next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, whole
from llna.drawing import draw
from llna.rule.cuts import COIN, OWN, UNIFORM, Cut, intervals_taken, segments

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MAX_TABLE_DEGREE = 2**31


class AnyRule(ABC):
    """A Rule, a ChanceRule or a Mixture. `str` gives the text that `parse` reads."""

    @classmethod
    def parse(cls, text: str) -> Any:
        """Read any notation, and return the kind of rule that it spells.

        `9,8,12`, `R9B8S12`, Golly's `B3/S23`, the survive-first `23/3`, or a preset's name. The first two may end in a
        kind of tie or a cut: `2,1,1,coin` or `R9B8S12-uniform`. Also `threshold:0.18`, the chances
        `B0:0.3:0.9/S0.2:1:1`, and the mixtures `0.9*vote+0.1*seeds` and `Ada=seeds|*=vote`.
        """
        from llna.rule.notation import parse_rule  # which knows every kind

        return parse_rule(text)

    @property
    def name(self) -> str | None:
        """The preset's title, if this rule is one."""
        from llna.rule.presets import PRESETS  # which are made of these classes

        return next((preset.title for preset in PRESETS.values() if preset.rule == self), None)

    @property
    def golly(self) -> str | None:
        """Golly's notation, which exists for the plain rules of r = 9 only."""
        return None

    @property
    @abstractmethod
    def parts(self) -> tuple[IntervalRule, ...]:
        """The rules that single nodes follow."""

    @abstractmethod
    def table(self, degree: int) -> NDArray[Any]:
        """Return the chance to be alive next, indexed by [own state, number of live neighbours]."""

    @abstractmethod
    def equivalent(self) -> AnyRule:
        """Return the rule that behaves the same with dead and alive exchanged."""

    @abstractmethod
    def swapped(self) -> AnyRule:
        """Return the rule with born and survive exchanged."""

    @abstractmethod
    def mirrored(self) -> AnyRule:
        """Return the rule reflected around density 1/2."""

    @abstractmethod
    def complemented(self) -> AnyRule:
        """Return the rule with every output toggled."""

    def in_words(self, degree: int | None = None) -> str:
        """Return what the rule does: in counts for a node of this degree, or else in shares of a node's neighbours.

        >>> AnyRule.parse("life").in_words(8)
        'With 8 neighbours, a dead node comes alive if 3 of them are alive, and a live one survives if 2 or 3 are.'
        """
        from llna.rule.words import rule_in_words  # which knows every kind

        return rule_in_words(self, None if degree is None else whole(degree, "degree", 0, MAX_TABLE_DEGREE))

    def plot(self, degree: int = 8) -> Figure:
        """Return the rule's diagram, with the densities that a node of this degree can have."""
        return draw("plot_rule", self, degree=degree)


class IntervalRule(AnyRule):
    """What one node follows: a chance for each own state and each of `r` intervals of the density."""

    if TYPE_CHECKING:  # a dataclass would take these for defaults

        @property
        def r(self) -> int:
            """The number of intervals."""

        @property
        def ties(self) -> str:
            """What decides at a density of exactly 1/2."""

        @property
        def cut(self) -> str:
            """On which side the intervals are closed."""

    @property
    @abstractmethod
    def chances(self) -> NDArray[np.float64]:
        """The chance to be alive next, as [own state, interval]."""

    @property
    def parts(self) -> tuple[IntervalRule, ...]:
        """Itself: all nodes follow it."""
        return (self,)

    def _endings(self) -> str:
        """Return the end of its notation: whatever of the ties and the cut is not the default."""
        if self.cut == UNIFORM:
            return f"-{UNIFORM}"
        return "" if self.ties == OWN else f"-{self.ties}"

    def _require_symmetry(self, image: str) -> None:
        if self.cut == UNIFORM:
            raise InputError(
                f"{self} has no {image}, because the uniform cut does not treat dead and alive alike.", "cut"
            )


def cut_of(rule: IntervalRule) -> Cut:
    """Return how a rule cuts the densities."""
    return Cut(rule.r, rule.ties, rule.cut)


@lru_cache(maxsize=64)  # Explore asks for it at every degree
def by_segment(rule: IntervalRule) -> NDArray[np.float64]:
    """Return the chances as [side of the coin, own state, segment], read-only."""
    chances = rule.chances[np.arange(2)[:, None], intervals_taken(cut_of(rule))]
    chances.flags.writeable = False
    return chances


@lru_cache(maxsize=64)
def tables(rule: IntervalRule, degree: int) -> NDArray[np.float64]:
    """Return the chances as [side of the coin, own state, live neighbours]. Without a coin there is one side.

    Callers share the array, so they must not change it.
    """
    if degree == 0:
        return np.array([[[0.0], [1.0]]])
    return by_segment(rule).take(segments(cut_of(rule), degree), axis=2)


@lru_cache(maxsize=64)  # every estimate of a cost asks
def has_chances(rule: AnyRule) -> bool:
    """Return whether some node has a chance that is neither 0 nor 1."""
    return any((part.chances % 1).any() for part in rule.parts)


def has_coin(rule: AnyRule) -> bool:
    """Return whether some node leaves its ties to a coin."""
    return any(part.ties == COIN for part in rule.parts)
