"""The two global tasks, and how a run is judged.

`sync`: the network alternates for good between all dead and all alive.
`majority`: it stays for good in the state that most nodes had at the start.

What follows a uniform state is fixed by two corners of the nodes' tables, so the engine only has to find the first
uniform state that is certain to stay, or certain to turn into the other.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from llna.engine import NEVER, Rules, Runnable, Starts, Tables, as_tables, first_uniform
from llna.engine.tables import CERTAIN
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


def can_succeed(rules: Runnable, task: str) -> NDArray[np.bool_]:
    """Return which rules are certain to exchange the two uniform states (sync), or to keep both (majority)."""
    return (_chances_to_stay(rules) == (0 if task == "sync" else CERTAIN)).all(axis=(1, 2))


def is_hopeless(rules: Runnable, task: str) -> bool:
    """Return whether every run's outcome is known to be none, without running it."""
    return task == "sync" and not can_succeed(rules, task).any()


def why_none_synchronises(ons: Sequence[Topology | Network]) -> str:
    """Return the sentence for networks in which some node has no neighbour."""
    if any(on.directed for on in ons):
        return "A node that listens to nobody keeps its state, so no rule synchronises this network."
    return "An isolated node keeps its state, so no rule synchronises this network. Take its largest component."


def judge(
    rules: Runnable, network: Network | Stack, starts: Starts, n_live: ArrayLike, task: str, steps: int
) -> NDArray[np.int32]:
    """Return [outcome or the step it was reached at, rule, start], with the network second for a stack.

    `n_live` counts each start's live nodes.
    """
    tables = as_tables(rules)
    is_isolated = Stack.of(network).degrees == 0  # such a node keeps its state, so a uniform one cannot turn
    chances = _chances_to_stay(tables)[:, None]
    is_absent = _absent_parts(tables, starts, is_isolated)[None, :, :, None]
    stay, turn = (((chances == wanted) | is_absent).all(axis=2) for wanted in (CERTAIN, 0))
    time, alive = first_uniform(tables, network, starts, 0 if is_hopeless(tables, task) else steps, ~stay & ~turn)
    turn &= ~is_isolated.any(axis=1)[:, None]
    (dead_stays, alive_stays), (dead_turns, alive_turns) = (_like_runs(each, time.ndim) for each in (stay, turn))
    if task == "sync":
        reached = (time != NEVER) & dead_turns & alive_turns
        outcome: ArrayLike = Outcome.RIGHT
    else:
        stays = np.where(alive, alive_stays, dead_stays)
        turns_and_stays = np.where(alive, alive_turns & dead_stays, dead_turns & alive_stays) & (time < steps)
        reached = (time != NEVER) & (stays | turns_and_stays)
        time, alive = time + turns_and_stays, alive ^ turns_and_stays
        surplus = 2 * np.atleast_1d(n_live)[..., None, :] - network.n_nodes
        outcome = np.where(surplus == 0, Outcome.TIED, np.where(alive == (surplus > 0), Outcome.RIGHT, Outcome.WRONG))
    return np.array([np.where(reached, outcome, Outcome.NONE), np.where(reached, time, NEVER)], np.int32)


def _chances_to_stay(rules: Runnable) -> NDArray[np.int64]:
    """Return a node's chance to stay as it is in a uniform state, as [rule, part, all dead or all alive]."""
    if isinstance(rules, Rules):  # a pool of millions would make large tables
        return CERTAIN * np.column_stack((1 - (rules.beta & 1), rules.sigma >> (rules.r - 1)))[:, None]
    chances = as_tables(rules).chances[:, :, 0].astype(np.int64)
    return np.stack((CERTAIN - chances[:, :, 0, 0], chances[:, :, 1, -1]), axis=-1)


def _absent_parts(tables: Tables, starts: Starts, is_isolated: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Return which parts have only isolated followers, as [network, part]."""
    parts = tables.parts_on(starts.surroundings.keys)
    if parts is None:
        return np.asarray(is_isolated.all(axis=1, keepdims=True))
    is_absent = np.ones((len(parts), len(tables.bounds)), np.bool_)
    is_absent[np.nonzero(~is_isolated)[0], parts[~is_isolated]] = False
    return is_absent


def _like_runs(flags: NDArray[np.bool_], dimensions: int) -> NDArray[np.bool_]:
    """Turn [rule, network, state] into [state, network, rule, 1], without the network where runs have none."""
    by_state = flags.T[..., None]
    return by_state if dimensions == 3 else by_state[:, 0]
