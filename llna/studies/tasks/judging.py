"""The two global tasks, and how a run is judged.

`sync`: the network alternates for good between all dead and all alive.
`majority`: it stays for good in the state that most nodes had at the start.

What follows a uniform state is fixed by the rule's first and last intervals, so the engine only has to find the
first uniform state.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.engine import NEVER, Rules, Starts, first_uniform
from llna.networks import Network, Topology
from llna.networks.stack import Stack

TASKS = ("sync", "majority")
TIE_NOTE = (
    "With exactly half of the nodes alive, a start is a tie, and a tie has no right answer: only consensus or none is "
    "reported for it. A success rate needs a density other than 1/2."
)


class Outcome(IntEnum):
    """How a run ended."""

    NONE = 0
    RIGHT = 1  # synchronised, or agreed on the majority
    WRONG = 2  # agreed on the minority
    TIED = 3  # agreed, but the start was an exact tie


def can_succeed(rules: Rules, task: str) -> NDArray[np.bool_]:
    """Return which rules exchange the two uniform states (sync), or keep both (majority)."""
    dead_stays, alive_stays = _uniform_states_stay(rules)
    return ~dead_stays & ~alive_stays if task == "sync" else dead_stays & alive_stays


def is_hopeless(rules: Rules, task: str) -> bool:
    """Return whether every run's outcome is known to be none, without running it."""
    return task == "sync" and not can_succeed(rules, task).any()


def why_none_synchronises(ons: Sequence[Topology | Network]) -> str:
    """Return the sentence for networks in which some node has no neighbour."""
    if any(on.directed for on in ons):
        return "A node that listens to nobody keeps its state, so no rule synchronises this network."
    return "An isolated node keeps its state, so no rule synchronises this network. Take its largest component."


def judge(
    rules: Rules, network: Network | Stack, starts: Starts, n_live: ArrayLike, task: str, steps: int
) -> NDArray[np.int32]:
    """Return [outcome or the step it was reached at, rule, start], with the network second for a stack.

    `n_live` counts each start's live nodes.
    """
    time, alive = first_uniform(rules, network, starts, 0 if is_hopeless(rules, task) else steps)
    isolated = network.degrees[..., None, None, :] == 0  # such a node keeps its state, so a uniform one cannot turn
    any_isolated, all_isolated = isolated.any(axis=-1), isolated.all(axis=-1)
    if task == "sync":
        reached = (time != NEVER) & can_succeed(rules, task)[:, None] & ~any_isolated
        outcome: ArrayLike = Outcome.RIGHT
    else:
        dead_stays, alive_stays = (stays[:, None] | all_isolated for stays in _uniform_states_stay(rules))
        stays = np.where(alive, alive_stays, dead_stays)
        turns_and_stays = ~stays & np.where(alive, dead_stays, alive_stays) & ~any_isolated & (time < steps)
        reached = (time != NEVER) & (stays | turns_and_stays)
        time, alive = time + turns_and_stays, alive ^ turns_and_stays
        surplus = 2 * np.atleast_1d(n_live)[..., None, :] - network.n_nodes
        outcome = np.where(surplus == 0, Outcome.TIED, np.where(alive == (surplus > 0), Outcome.RIGHT, Outcome.WRONG))
    return np.array([np.where(reached, outcome, Outcome.NONE), np.where(reached, time, NEVER)], np.int32)


def _uniform_states_stay(rules: Rules) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    return rules.beta & 1 == 0, rules.sigma >> (rules.r - 1) == 1
