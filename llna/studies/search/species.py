"""What an evolution can breed: plain rules, or rules of chance. A *genome* is a rule that is quick to change."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from llna.engine import Rules, Tables
from llna.rule import ChanceRule, IntervalRule, Rule
from llna.studies.search import chance_mutation, mutation
from llna.studies.search.chance_mutation import WHOLE, Percents
from llna.studies.search.mutation import Codes

_PLAIN_FOUNDERS = {
    "sync": ("paper-sync", "found-sync", "found-sync-fast", "found-sync-13", "watts-contrarian"),
    "majority": ("paper-majority", "found-majority", "found-majority-13", "watts-majority"),
}
_SOFT_MAJORITY = (0, 0.09, 0.21, 0.35, 0.5, 0.65, 0.79, 0.91, 1)  # a little firmer than copying a neighbour
_PER_CENTS_PER_BIT = 20  # chances that differ by so much count as one flipped bit, in telling families apart


@dataclass(frozen=True)
class _Species:
    r: int
    ties: str
    task: str
    reachable: Sequence[int]  # the intervals that some node's degree can reach


class PlainSpecies(_Species):
    """Plain rules, whose genomes are β and σ."""

    def founders(self) -> list[IntervalRule]:
        """Return the known rules for the task."""
        return list(map(Rule.parse, _PLAIN_FOUNDERS[self.task]))

    def genome(self, founder: Any) -> Codes:
        """Return a rule, carried over to this r."""
        return mutation.stretched(founder, self.r, self.task)

    def offspring(self, parents: Sequence[Codes], count: int, seed: int) -> list[Codes]:
        """Return up to `count` new genomes."""
        return mutation.offspring(parents, count, self.r, self.task, self.reachable, seed)

    def distance(self, one: Codes, other: Codes) -> float:
        """Return the bits in which two differ."""
        return (one[0] ^ other[0]).bit_count() + (one[1] ^ other[1]).bit_count()

    def runnable(self, genomes: Sequence[Codes]) -> Rules:
        """Return genomes as the engine takes them."""
        beta, sigma = np.array(genomes, np.int64).T
        return Rules(self.r, beta, sigma, self.ties)

    def listed(self, genomes: Sequence[Codes]) -> tuple[IntervalRule, ...]:
        """Return genomes as rules."""
        return self.runnable(genomes).listed()


class ChanceSpecies(_Species):
    """Rules of chance, whose genomes are per cents."""

    def founders(self) -> list[IntervalRule]:
        """Return the plain founders, and a soft majority or its opposite."""
        soft = ChanceRule(_SOFT_MAJORITY, _SOFT_MAJORITY)
        return [soft.complemented() if self.task == "sync" else soft, *map(Rule.parse, _PLAIN_FOUNDERS[self.task])]

    def genome(self, founder: IntervalRule) -> Percents:
        """Return a rule, carried over to this r."""
        return chance_mutation.stretched(founder, self.r, self.task)

    def offspring(self, parents: Sequence[Percents], count: int, seed: int) -> list[Percents]:
        """Return up to `count` new genomes."""
        return chance_mutation.offspring(parents, count, self.r, self.task, self.reachable, seed)

    def distance(self, one: Percents, other: Percents) -> float:
        """Return about as many bits as two plain rules would differ in that behave as differently."""
        return float(np.abs(np.subtract(one, other)).sum()) / _PER_CENTS_PER_BIT

    def runnable(self, genomes: Sequence[Percents]) -> Tables:
        """Return genomes as the engine takes them."""
        return Tables.side_by_side(self.listed(genomes))

    def listed(self, genomes: Sequence[Percents]) -> tuple[IntervalRule, ...]:
        """Return genomes as rules."""
        return tuple(ChanceRule(born, survive, ties=self.ties) for born, survive in np.divide(genomes, WHOLE))


Species = PlainSpecies | ChanceSpecies
