"""The automaton in plain NumPy, a byte a node. It shares no logic with the kernels, which must equal it bit for bit."""

import numpy as np
from numpy.typing import NDArray

from llna.networks import Network
from llna.rule import Rule


def evolve(rule: Rule, network: Network, starts: NDArray[np.bool_], steps: int) -> NDArray[np.bool_]:
    """Return the states [run, step, node] from starts [run, node]."""
    degree, r = network.degrees, rule.r
    divisor = np.maximum(degree, 1)
    states = [starts]
    for _ in range(steps):
        state = states[-1]
        running_total = np.pad(np.cumsum(state[:, network.neighbours], axis=1), ((0, 0), (1, 0)))
        live = np.diff(running_total[:, network.offsets], axis=1)
        interval = np.where(2 * live <= degree, live * r // divisor, r - 1 - (degree - live) * r // divisor)
        code = np.where(state, rule.sigma, rule.beta)
        states.append(np.where(degree == 0, state, code >> interval & 1 == 1))
    return np.stack(states, axis=1)
