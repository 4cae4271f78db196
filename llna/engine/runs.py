"""What studies ask of the engine: every one of some rules, from every one of some starts, on one network.

On a stack of networks, each has its own starts, and results gain a first axis.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine.batch import UNTIL_UNIFORM, Jobs, run_jobs
from llna.engine.chance import chance_of
from llna.engine.lanes import Starts, copies_for_each_rule, pack_rules, rules_per_word
from llna.engine.step import LANES
from llna.networks import Network
from llna.networks.stack import Stack
from llna.rule import OWN, Rule

NEVER = -1


class _Codes(NamedTuple):
    r: int
    beta: NDArray[np.int64]
    sigma: NDArray[np.int64]


class Rules(_Codes):
    """Rules of one resolution and one kind of tie, as arrays of codes. It unpacks to r, β and σ."""

    ties: str

    def __new__(cls, r: int, beta: NDArray[np.int64], sigma: NDArray[np.int64], ties: str = OWN) -> "Rules":
        """Keep the ties beside the tuple."""
        rules = super().__new__(cls, r, beta, sigma)
        rules.ties = ties
        return rules

    @classmethod
    def of(cls, *rules: Rule) -> "Rules":
        """Collect rules that have the same resolution and ties."""
        beta, sigma = np.array([(rule.beta, rule.sigma) for rule in rules], np.int64).T
        return cls(rules[0].r, beta, sigma, rules[0].ties)

    @property
    def size(self) -> int:
        """The number of rules."""
        return len(self.beta)

    def select(self, which: slice | NDArray[np.integer] | NDArray[np.bool_]) -> "Rules":
        """Return some of the rules."""
        return Rules(self.r, self.beta[which], self.sigma[which], self.ties)

    def listed(self) -> tuple[Rule, ...]:
        """Return each as a Rule."""
        codes = zip(self.beta.tolist(), self.sigma.tolist(), strict=True)
        return tuple(Rule(self.r, beta, sigma, ties=self.ties) for beta, sigma in codes)


def lane_counts(rules: Rules, networks: Network | Stack, starts: Starts, steps: int) -> NDArray[np.int32]:
    """Return [rule, step, lane]: the live nodes of each start, and in the next lane its differences from its twin."""
    return _run(rules, networks, starts, steps, 0)


def twin_counts(
    rules: Rules, networks: Network | Stack, starts: Starts, steps: int, first_recorded: int = 0
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return the live nodes of each start and its differences from its twin, both as [rule, step, start]."""
    counts = _run(rules, networks, starts, steps, first_recorded)
    return counts[..., 0::2], counts[..., 1::2]


def first_uniform(
    rules: Rules, networks: Network | Stack, starts: Starts, steps: int
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Return the first step at which all nodes agree, or NEVER, and whether they are alive, both as [rule, start]."""
    rows = _run(rules, networks, starts, steps, UNTIL_UNIFORM)
    return rows[..., 0, :] - 1, rows[..., 1, :] == 1


def _run(rules: Rules, networks: Network | Stack, starts: Starts, steps: int, first_recorded: int) -> NDArray[np.int32]:
    rule_words = pack_rules(*rules, rules.ties, starts.lanes)
    copies = copies_for_each_rule(starts.lanes)
    start_words = (starts.words if copies == 1 else starts.words * np.uint64(copies)).reshape(
        -1, *starts.words.shape[-2:]
    )
    chance = chance_of(starts.surroundings, networks.n_nodes, has_coin=rule_words.shape[1] > 1, copies=copies)
    by_job = run_jobs(networks, Jobs(rules.r, rule_words, start_words, steps, first_recorded), chance)
    n_networks, _, n_rows, _ = by_job.shape
    sharing, n_words = rules_per_word(starts.lanes), n_networks * len(rule_words)
    by_word = by_job.reshape(n_words, -1, n_rows, LANES).transpose(0, 2, 1, 3)
    used = by_word.reshape(n_words, n_rows, -1)[:, :, : sharing * starts.lanes]
    by_rule = used.reshape(n_words, n_rows, sharing, starts.lanes).transpose(0, 2, 1, 3)
    found = by_rule.reshape(n_networks, -1, n_rows, starts.lanes)[:, : rules.size]
    return found if isinstance(networks, Stack) else found[0]
