"""What studies ask of the engine: every one of some rules, from every one of some starts, on one network.

On a stack of networks, each has its own starts, and results gain a first axis.
"""

import numpy as np
from numpy.typing import NDArray

from llna.engine.batch import UNTIL_UNIFORM, Jobs, run_jobs
from llna.engine.chance import chance_of
from llna.engine.lanes import Starts, copies_for_each_rule, pack_flags, pack_rules, rules_per_word
from llna.engine.step import LANES
from llna.engine.tables import Runnable, as_tables
from llna.networks import Network
from llna.networks.stack import Stack

NEVER = -1


def lane_counts(rules: Runnable, networks: Network | Stack, starts: Starts, steps: int) -> NDArray[np.int32]:
    """Return [rule, step, lane]: the live nodes of each start, and in the next lane its differences from its twin."""
    return _run(rules, networks, starts, steps, 0)


def twin_counts(
    rules: Runnable, networks: Network | Stack, starts: Starts, steps: int, first_recorded: int = 0
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return the live nodes of each start and its differences from its twin, both as [rule, step, start]."""
    counts = _run(rules, networks, starts, steps, first_recorded)
    return counts[..., 0::2], counts[..., 1::2]


def live_counts(
    rules: Runnable, networks: Network | Stack, starts: Starts, steps: int, first_recorded: int
) -> NDArray[np.int32]:
    """Return the live nodes of starts without twins, as [rule, step, start]."""
    return _run(rules, networks, starts, steps, first_recorded, twins=False)


def first_uniform(
    rules: Runnable, networks: Network | Stack, starts: Starts, steps: int, passing: NDArray[np.bool_] | None = None
) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Return the first step at which all nodes agree, or NEVER, and whether they are alive, both as [rule, start].

    `passing` marks the uniform states that do not count, as [rule, network, all dead or all alive].
    """
    rows = _run(rules, networks, starts, steps, UNTIL_UNIFORM, passing)
    return rows[..., 0, :] - 1, rows[..., 1, :] == 1


def _run(
    rules: Runnable, networks: Network | Stack, starts: Starts, steps: int, first_recorded: int,
    passing: NDArray[np.bool_] | None = None, *, twins: bool = True,
) -> NDArray[np.int32]:  # fmt: skip
    tables, copies = as_tables(rules), copies_for_each_rule(starts.lanes)
    rule_words = pack_rules(tables, starts.lanes)
    start_words = starts.words if copies == 1 else starts.words * np.uint64(copies)
    start_words = start_words.reshape(-1, *starts.words.shape[-2:])
    if passing is None:
        passing_lanes = np.zeros((len(rule_words), len(start_words), 2), np.uint64)
    else:
        passing_lanes = pack_flags(passing, starts.lanes)
    chance = chance_of(starts.surroundings, networks.n_nodes, tables, copies=copies)
    jobs = Jobs(rule_words, start_words, steps, first_recorded, passing_lanes)
    by_job = run_jobs(networks, tables, jobs, chance, twins=twins)
    n_networks, _, n_rows, _ = by_job.shape
    sharing, n_words = rules_per_word(starts.lanes), n_networks * len(rule_words)
    by_word = by_job.reshape(n_words, -1, n_rows, LANES).transpose(0, 2, 1, 3)
    used = by_word.reshape(n_words, n_rows, -1)[:, :, : sharing * starts.lanes]
    by_rule = used.reshape(n_words, n_rows, sharing, starts.lanes).transpose(0, 2, 1, 3)
    found = by_rule.reshape(n_networks, -1, n_rows, starts.lanes)[:, : tables.size]
    return found if isinstance(networks, Stack) else found[0]
