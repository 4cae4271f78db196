"""The automaton in plain NumPy, a byte a node. It shares no logic with the kernels, which must equal it bit for bit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from llna.conditions import USUAL, Conditions
from llna.networks import Network
from llna.rule import IntervalRule


def evolve(
    rule: IntervalRule | Sequence[IntervalRule],
    network: Network,
    starts: NDArray[np.bool_],
    steps: int,
    conditions: Conditions = USUAL,
    random: np.random.Generator | None = None,
    *,
    draws: NDArray[np.float64] | None = None,
) -> NDArray[np.bool_]:
    """Return the states [run, step, node] from starts [run, node], under one rule or under one for each node.

    A node is alive next if its chance exceeds its draw, which `draws` may give as [run, step, node]. Pins are node
    numbers, and no runs share draws.
    """
    random, pins = random or np.random.default_rng(0), conditions.pinned or {}
    rules = [rule] * network.n_nodes if isinstance(rule, IntervalRule) else rule
    followers = {each: np.array([own == each for own in rules]) for each in dict.fromkeys(rules)}
    states = [starts.copy()]
    states[0][:, list(pins)] = list(pins.values())
    for step in range(steps):
        state = states[-1]
        running_total = np.pad(np.cumsum(state[:, network.neighbours], axis=1), ((0, 0), (1, 0)))
        live = np.diff(running_total[:, network.offsets], axis=1)
        chance = sum(
            follows * _chance(each, state, live, network.degrees, random) for each, follows in followers.items()
        )
        if draws is not None:
            following = chance > draws[:, step]
        elif np.any(chance % 1):
            following = chance > random.random(state.shape)
        else:
            following = np.equal(chance, 1)
        if conditions.synchrony < 1:
            following = np.where(random.random(state.shape) < conditions.synchrony, following, state)
        if conditions.noise:
            following ^= random.random(state.shape) < conditions.noise
        following[:, list(pins)] = list(pins.values())
        states.append(following)
    return np.stack(states, axis=1)


def _chance(
    rule: IntervalRule, state: NDArray[np.bool_], live: NDArray[np.int64], degree: NDArray[np.int64],
    random: np.random.Generator,
) -> NDArray[np.float64]:  # fmt: skip
    r, divisor = rule.r, np.maximum(degree, 1)
    if rule.cut == "uniform":
        interval = np.minimum(live * r // divisor, r - 1)
    else:
        interval = np.where(2 * live <= degree, live * r // divisor, r - 1 - (degree - live) * r // divisor)
        if r % 2 == 0:
            takes_upper = random.random(state.shape) < 0.5 if rule.ties == "coin" else state == (rule.ties == "own")
            interval = np.where(2 * live == degree, r // 2 - 1 + takes_upper, interval)
    return np.where(degree == 0, state, rule.chances[state.astype(int), interval])
