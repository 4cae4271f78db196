"""Evolution: a small population, whose many children are raced on fresh networks in every generation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from llna.randomness import Purpose, derive
from llna.rule import IntervalRule
from llna.studies.core.final_values import Floats
from llna.studies.running.execution import Execution
from llna.studies.search.species import Species
from llna.studies.search.standings import Generation, Round, Scorer

Genome = Any  # as the species has them

POPULATION = 16
# Each fills 256 lanes on a network. The population joins in the last, so its rates grow more certain as it lasts.
ROUNDS = (Round(256, 4, 1), Round(64, 4, 4), Round(2 * POPULATION, 8, 8))

_NICHES, _NICHE_WIDTH, _EXPLORING = 8, 0.2, 0.7  # the width is a share of the bits, and narrows to none while exploring
_DOUBT = 1.5  # failures added to every rule's, so that a lucky newcomer does not lead


@dataclass(frozen=True)
class Breeding:
    """What is bred, and on which kinds of network."""

    species: Species
    kinds: list[str]
    score: Scorer
    seed: int

    def evolve(
        self, founders: Sequence[IntervalRule], generations: int, execution: Execution
    ) -> tuple[list[Genome], Floats, int]:
        """Return the population, best first; its leader's rates as [generation, kind]; and how many rules ran."""
        population: list[Genome] = list(dict.fromkeys(map(self.species.genome, founders)))
        records, history = self._blank(len(population)), np.zeros((generations, len(self.kinds)))
        raced = set(population)
        for number in range(generations):
            seed = derive(self.seed, Purpose.GENERATION, number)
            children = self.species.offspring(population, ROUNDS[0].rules, seed)
            raced.update(children)
            width = 2 * self.species.r * _NICHE_WIDTH * min(2 * (1 - number / generations / _EXPLORING), 1)
            population, records = self._compete(
                children, population, records, width, seed, execution.stage(number, generations)
            )
            rates = records[0] / records[3]
            history[number] = rates[:, 0]
            if execution.preview:
                leaders = self.species.listed(population)
                board = Generation(number + 1, generations, len(children), leaders, rates.min(axis=0))
                board.history, board.kinds = history[: number + 1].copy(), self.kinds
                execution.preview(board)
        return population, history, len(raced)

    def _compete(
        self,
        rivals: list[Genome],
        elders: list[Genome],
        of_elders: NDArray[np.int64],
        width: float,
        seed: int,
        execution: Execution,
    ) -> tuple[list[Genome], NDArray[np.int64]]:
        records = self._blank(len(rivals))
        for index, (this, places) in enumerate(zip(ROUNDS, (ROUNDS[1].rules, POPULATION, POPULATION), strict=True)):
            if this is ROUNDS[-1]:
                rivals, records = elders + rivals, np.concatenate((of_elders, records), axis=-1)
            if rivals:  # a small r may have no other rule
                records[:3] += self.score(
                    self.species.runnable(rivals), this, derive(seed, index), execution.stage(index, len(ROUNDS))
                )
                records[3] += this.runs
                kept = self._varied(_fittest_first(records).tolist(), rivals, places, width)
                rivals, records = [rivals[at] for at in kept], records[..., kept]
        return rivals, records

    def _blank(self, count: int) -> NDArray[np.int64]:
        """Return records [successes or their summed times or wrong answers or runs, kind, rule]."""
        return np.zeros((4, len(self.kinds), count), np.int64)

    def _varied(self, order: list[int], genomes: list[Genome], places: int, width: float) -> list[int]:
        """Take rules in order, but few that differ in under `width` bits. Else one early family crowds out the rest."""
        kept: list[int] = []
        for at in order:
            kin = sum(self.species.distance(genomes[at], genomes[other]) < width for other in kept)
            if kin < places // _NICHES:
                kept.append(at)
            if len(kept) == places:
                break
        return kept


def _fittest_first(records: NDArray[np.int64]) -> NDArray[np.intp]:
    """Order by the squared failure rates. The worst kind weighs most, and yet a gain on any other counts.

    A wrong answer counts twice. Otherwise a rule that always fills the network, and so is right half of the time, would
    beat every rule that has begun to find the majority.
    """
    successes, times, wrong, runs = records
    failures = (runs - successes + wrong + _DOUBT) / (runs + _DOUBT)
    return np.lexsort((times.sum(axis=0) / (successes.sum(axis=0) + 1), sum(kind * kind for kind in failures)))
