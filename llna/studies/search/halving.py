"""Successive halving: many rules on few runs, then ever fewer on ever more."""

import numpy as np

from llna.engine import Rules
from llna.randomness import Purpose, derive
from llna.studies.running.execution import Execution
from llna.studies.search.standings import Leaderboard, Round, Scorer, Scores, best_first

MOST_NETWORKS = 64

_SHRINK = 8  # one in so many survives a round
_RUNS_PER_ROUND = 2**17
_FEWEST_RUNS, _MOST_RUNS = 4, 1024  # for one rule in one round


def rounds_for(size: int, finalists: int) -> list[Round]:
    """Return the rounds that bring so many rules down to the finalists."""
    rounds = []
    while size > finalists:
        runs = int(np.clip(1 << (_RUNS_PER_ROUND // size).bit_length() >> 1, _FEWEST_RUNS, _MOST_RUNS))
        networks = min(runs, MOST_NETWORKS)
        rounds.append(Round(size, networks, runs // networks))
        size = max(size // _SHRINK, finalists)
    return rounds


def round_seed(seed: int, index: int) -> int:
    """Return the seed of a round's networks and starts."""
    return derive(seed, Purpose.SEARCH_ROUND, index)


def halve(rules: Rules, finalists: int, score: Scorer, seed: int, execution: Execution) -> Rules:
    """Return the finalists."""
    rounds, runs = rounds_for(rules.size, finalists), 0
    scores: Scores | int = 0
    for index, this in enumerate(rounds):
        so_far = scores + score(rules, this, round_seed(seed, index), execution.stage(index, len(rounds)))
        survivors = best_first(so_far)[: max(rules.size // _SHRINK, finalists)]
        rules, scores, runs = rules.select(survivors), so_far[..., survivors], runs + this.runs
        if execution.preview:
            leaders, rates = (
                rules.select(slice(finalists)).listed(),
                so_far[0].min(axis=0)[survivors[:finalists]] / runs,
            )
            execution.preview(Leaderboard(index + 1, len(rounds), this.rules, leaders, rates))
    return rules
