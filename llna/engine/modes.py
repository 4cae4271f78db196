"""Once the draws of a step are known, each node follows a plain table: its *mode*. Jacobians are taken in those."""

import numpy as np
from numpy.typing import NDArray

from llna.engine.chance import COIN, LAG, Chance, Surroundings, chance_of, draw_block, stream_for_chances
from llna.engine.chance_loops import WORDS_PER_DRAW
from llna.engine.draws import BLOCK
from llna.engine.layout import Words
from llna.engine.tables import CERTAIN, Tables
from llna.jit import kernel
from llna.randomness import next_word
from llna.rule.followers import Parts

LAGGING, HELD, BY_RULE = range(3)  # from the last on, there is one for each level of the draw and side of the coin


def node_parts(rule: Tables, keys: Words, n_nodes: int) -> Parts:
    """Return each node's part, on the one network that has these keys."""
    parts = rule.parts_on(keys)
    return np.zeros(n_nodes, np.uint16) if parts is None else parts[0]


def levels_of(rule: Tables) -> NDArray[np.int32]:
    """Return each part's different chances above 0 as [part, level], falling from CERTAIN and filled up with 0."""
    falling = [np.unique(np.append(chances[chances > 0], CERTAIN))[::-1] for chances in rule.chances[0]]
    levels = np.zeros((len(falling), max(map(len, falling))), np.int32)
    for row, chances in zip(levels, falling, strict=True):
        row[: len(chances)] = chances
    return levels


def outputs_by_mode(rule: Tables, levels: NDArray[np.int32], part: int, degree: int) -> NDArray[np.bool_]:
    """Return the next state as [mode from BY_RULE on, own state, live neighbours]."""
    outputs = rule.by_count(part, degree) >= levels[part, :, None, None, None]
    return outputs.reshape(-1, 2, degree + 1)


def modes_of(rule: Tables, surroundings: Surroundings, n_nodes: int, steps: int) -> NDArray[np.uint8]:
    """Return each node's mode, as [start, step, node].

    The starts are few, without twins, and on one network. Without draws, one step stands for all.
    """
    calm = surroundings._replace(noise=0.0)  # noise strikes whatever the state
    chance = chance_of(calm, n_nodes, rule)
    modes = np.full((len(calm.numbers), steps if chance.has_draws else 1, n_nodes), BY_RULE, np.uint8)
    if rule.has_chances:
        _add_levels(chance, calm.numbers, levels_of(rule), node_parts(rule, calm.keys, n_nodes), rule.sides, modes)
    if len(chance.masks):
        _add_coins_and_lags(chance, calm.numbers, modes)
    modes[:, :, calm.held_nodes[0]] = HELD
    return modes


@kernel
def _add_levels(
    chance: Chance, numbers: NDArray[np.int64], levels: NDArray[np.int32], parts: Parts, sides: int,
    modes: NDArray[np.uint8],
) -> None:  # fmt: skip
    for start in range(len(numbers)):
        shift = np.uint64(2 * (numbers[start] % BLOCK))
        for time in range(modes.shape[1]):
            stream_for_chances(chance.stream, chance.keys[0], numbers[start] // BLOCK, time)
            for node in range(modes.shape[2]):
                fair, level = 0, -1
                for word in range(WORDS_PER_DRAW):
                    fair |= int(np.int64(next_word(chance.stream) >> shift & np.uint64(3))) << 2 * word
                for each in levels[parts[node]]:
                    level += each + fair >= CERTAIN
                modes[start, time, node] += level * sides


@kernel
def _add_coins_and_lags(chance: Chance, numbers: NDArray[np.int64], modes: NDArray[np.uint8]) -> None:
    for time in range(modes.shape[1]):
        for start in range(len(numbers)):
            draw_block(chance, len(chance.keys) - 1, numbers[start] // BLOCK, time)
            bit, coin, lag = np.uint64(1 << numbers[start] % BLOCK), chance.drawn[COIN], chance.drawn[LAG]
            for node in range(modes.shape[2]):
                mode = modes[start, time, node] + (coin[node] & bit != 0)
                modes[start, time, node] = LAGGING if lag[node] & bit else mode
