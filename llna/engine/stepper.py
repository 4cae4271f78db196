"""One rule, a step at a time: for whole trajectories, and for a network so large that threads share it."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from llna.engine.batch import snapshot_interval
from llna.engine.lanes import Starts, pack_rules
from llna.engine.layout import aligned_words, layout_of, split, state_words
from llna.engine.step import LANES, advance, count_columns, load_rule, new_workspace, read_counts
from llna.networks import Network
from llna.rule import Rule


class Stepper:
    """Up to 64 runs. Eight or fewer take a byte a node, which keeps a million nodes in the processor's cache."""

    def __init__(self, rule: Rule, network: Network, start: NDArray[np.integer], lanes: int, threads: int = 1) -> None:
        self._layout = layout_of(network, 1 if lanes <= 8 else 8)
        self._shares = [(share, new_workspace(rule.r)) for share in split(self._layout, threads)]
        rule_word = pack_rules(rule.r, np.array([rule.beta]), np.array([rule.sigma]), LANES)[0]
        for share, work in self._shares:
            load_rule(share, work, rule_word, 0, 1)
        self.words, self._spare = aligned_words(2, state_words(self._layout.n_vectors))
        self._node_type = f"u{self._layout.node_bytes}"
        self.words.view(self._node_type)[self._layout.places] = start

    def step(self, pool: Executor | None = None) -> None:
        """Advance one time step. Several threads need a pool for all but the calling one."""
        own, *others = self._shares
        waiting = [pool.submit(advance, *share, self.words, self._spare) for share in others] if pool else []
        advance(*own, self.words, self._spare)
        for future in waiting:
            future.result()
        self.words, self._spare = self._spare, self.words

    def lanes_by_node(self) -> NDArray[np.integer]:
        """Return each node's lanes, in the network's own order."""
        return self.words.view(self._node_type).take(self._layout.places)

    def counts(self) -> NDArray[np.int32]:
        """Return the live nodes of each even lane, and the defects of the odd lane above it."""
        totals, work = np.zeros(LANES, np.int32), self._shares[0][1]
        count_columns(self._layout, work, self.words)
        read_counts(self._layout, work, 0, 1, totals)
        return totals.reshape(-1, 8 * self._layout.node_bytes).sum(axis=0, dtype=np.int32)


def trajectory(rule: Rule, network: Network, starts: NDArray[np.bool_], steps: int) -> NDArray[np.bool_]:
    """Return the states [run, step, node] of up to eight starts [run, node]."""
    stepper = Stepper(rule, network, np.packbits(starts, axis=0, bitorder="little")[0], len(starts))
    states = np.empty((len(starts), steps + 1, network.n_nodes), np.bool_)
    lane_bits = (1 << np.arange(len(starts), dtype=np.uint8))[:, None]
    states[:, 0] = starts
    for time in range(1, steps + 1):
        stepper.step()
        states[:, time] = stepper.lanes_by_node() & lane_bits
    return states


def threaded_counts(
    rule: Rule, network: Network, starts: Starts, steps: int, threads: int, on_step: Callable[[int], None]
) -> NDArray[np.int32]:
    """Return the counts [step, lane] of one word of twins, with the nodes shared among threads."""
    stepper = Stepper(rule, network, starts.words[0], starts.lanes, threads)
    counts = np.empty((steps + 1, starts.lanes), np.int32)
    counts[0] = stepper.counts()[: starts.lanes]
    snapshot, snapshot_time = stepper.words.copy(), 0
    with ThreadPoolExecutor(threads) as pool:
        for time in range(1, steps + 1):
            stepper.step(pool)
            counts[time] = stepper.counts()[: starts.lanes]
            on_step(time)
            if (counts[time] == counts[snapshot_time]).all() and np.array_equal(stepper.words, snapshot):
                counts[time:] = counts[snapshot_time + np.arange(steps + 1 - time) % (time - snapshot_time)]
                break
            if time - snapshot_time >= snapshot_interval(snapshot_time):
                snapshot[:], snapshot_time = stepper.words, time
    return counts
