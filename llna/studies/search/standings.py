"""What both ways share: how rules are scored, and how the leaders are shown."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import Rules, Tables
from llna.studies.core.final_values import Floats
from llna.studies.running.execution import Execution

Scores = NDArray[np.int64]  # [successes or their summed times or wrong answers, kind of network, rule]


class Round(NamedTuple):
    """How many rules a round runs, and on what. One fixed network takes all of the starts."""

    rules: int
    networks: int
    starts: int

    @property
    def runs(self) -> int:
        """The runs of each rule on each kind of network."""
        return self.networks * self.starts


Scorer = Callable[[Rules | Tables, Round, int, Execution], Scores]  # the number is the seed of the round


class Leaderboard(NamedTuple):
    """The leaders after a round. Their rates flatter them, because they were chosen by these very runs."""

    finished_rounds: int
    rounds: int
    raced: int
    rules: tuple[Any, ...]  # each a Rule, or each a ChanceRule
    rates: Floats


class Generation(Leaderboard):
    """An evolution's leaderboard, which also has the leader's rates so far, as [generation, kind of network]."""

    history: Floats
    kinds: list[str]


def best_first(scores: Scores) -> NDArray[np.intp]:
    """Order the rules by their successes on their worst kind of network, then on all, and then by speed."""
    return np.lexsort((scores[1].sum(axis=0), -scores[0].sum(axis=0), -scores[0].min(axis=0)))
