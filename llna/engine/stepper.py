"""One rule, a step at a time: for whole trajectories, and for a network so large that threads share it."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

from llna.engine import tally
from llna.engine.batch import snapshot_interval
from llna.engine.chance import Chance, chance_of, disturb
from llna.engine.chance_step import ChanceSpace, advance_by_chance, load_counters, new_chance_space
from llna.engine.lanes import Starts, pack_rules
from llna.engine.layout import DEGREE, WORD_BYTES, Layout, Words, aligned_words, layout_of, one_of, split
from llna.engine.step import LANES, Workspace, advance, count_columns, load_rule, new_workspace, read_counts
from llna.engine.tables import Runnable, Tables, as_tables
from llna.jit import kernel
from llna.networks import Network
from llna.networks.stack import Stack

_CELLS_AT_ONCE = 20_000_000  # between which Ctrl-C is heard
_TALLIED_NODES = 500_000  # from which a state may no longer stay in the second-level cache
_TALLIED_STEPS = 30  # which can make up for sorting the edges
_TRIAL = (False, False, True, True) * 2  # whether each of the first steps tallies


class Stepper:
    """Up to 64 runs. Eight or fewer take a byte a node, which keeps a million nodes in the processor's cache."""

    def __init__(self, rule: Tables, network: Network | Stack, starts: Starts, threads: int = 1, time: int = 0) -> None:
        node_bytes = 1 if starts.lanes <= 8 and not rule.has_chances else WORD_BYTES
        self._layout = one_of(layout_of(network, node_bytes, rule.parts_on(starts.surroundings.keys)), 0)
        self._time, self._sides, self._rule = time, rule.sides, pack_rules(rule, LANES)[0]
        self.chance = chance_of(starts.surroundings, network.n_nodes, rule)
        layouts = split(self._layout, threads) if threads > 1 else [self._layout]
        self._shares = [(share, new_workspace(rule), new_chance_space(share, rule, self.chance)) for share in layouts]
        for share, work, space in self._shares:
            load_rule(share, work, self._rule, 0, 1)
            load_counters(share, space)
        self.words, self._spare, self._at_upper_tie = aligned_words(3, self._layout.state_words)
        self.words.view(f"u{self._layout.node_bytes}")[self._layout.places] = starts.words[0]

    def step(self, pool: Executor) -> None:
        """Advance one time step, with the pool's threads beside the calling one."""
        targets = self._spare, self._at_upper_tie
        for side, target in enumerate(targets[: self._sides]):
            waiting = [pool.submit(self._advance, share, side, target) for share in range(1, len(self._shares))]
            self._advance(0, side, target)
            for future in waiting:
                future.result()
        disturb(self._layout, self.chance, 0, 0, 0, self._time, self.words, *targets)
        self.words, self._spare, self._time = self._spare, self.words, self._time + 1

    def _advance(self, share: int, side: int, target: Words) -> None:
        layout, work, space = self._shares[share]
        advance(layout, work, side, self.words, target)
        if len(space.counters):
            advance_by_chance(layout, work, space, self.chance, self._rule, 0, 0, self._time, side, self.words, target)

    def record(self, out: NDArray[np.uint8]) -> None:
        """Take a step for each row of `out`, and write there each node's eight lanes, in the network's own order."""
        _record(*self._shares[0], self.chance, self._rule, self._time, self.words, self._spare, self._at_upper_tie, out)
        self._time += len(out)
        if len(out) % 2:
            self.words, self._spare = self._spare, self.words

    def counts(self) -> NDArray[np.int32]:
        """Return the live nodes of each even lane, and the defects of the odd lane above it."""
        totals, work = np.zeros(LANES, np.int32), self._shares[0][1]
        count_columns(self._layout, work, self.words)
        read_counts(self._layout, work, 0, 1, totals)
        return totals.reshape(-1, 8 * self._layout.node_bytes).sum(axis=0, dtype=np.int32)


class TallyingStepper(Stepper):
    """A start and its twin under one plain rule, on a very large network. High degrees are always gathered.

    Tallying and gathering give the same bits. Which is faster differs even between processors with equal caches,
    so the first steps time both.
    """

    def __init__(self, rule: Tables, network: Network | Stack, starts: Starts, threads: int) -> None:
        super().__init__(rule, network, starts, threads)
        self._blocks = tally.blocks_of(Stack.of(network), self._layout)
        by_group = [rule.by_count(0, degree) > 0 for degree in self._blocks.groups[:, DEGREE].tolist()]
        self._outputs = [tally.outputs_of([each[side] for each in by_group]) for side in range(self._sides)]
        self._addends = np.zeros_like(self.words).view(np.uint8)
        is_left = self._layout.groups[:, DEGREE] > tally.MAX_TALLIED_DEGREE
        left = [(share._replace(groups=share.groups[is_left]), work, space) for share, work, space in self._shares]
        self._gathered = {False: self._shares, True: left}
        self._is_tallying, self._best_seconds = False, {False: np.inf, True: np.inf}
        # Threads get equal numbers of edges, and blocks of higher degrees have more.
        edges_before = self._blocks.bounds[:, 0]
        cuts = np.searchsorted(edges_before, np.arange(threads) * len(self._blocks.edges) // threads)
        self._cuts = [*cuts.tolist(), len(edges_before)]

    def step(self, pool: Executor) -> None:
        """Advance one time step."""
        best, began = self._best_seconds, perf_counter()
        self._is_tallying = _TRIAL[self._time] if self._time < len(_TRIAL) else best[True] < best[False]
        self._shares = self._gathered[self._is_tallying]
        if self._is_tallying:
            tally.spread_lanes(self.words.view(np.uint8), self._addends)
        super().step(pool)
        best[self._is_tallying] = min(best[self._is_tallying], perf_counter() - began)

    def _advance(self, share: int, side: int, target: Words) -> None:
        super()._advance(share, side, target)
        if self._is_tallying:
            (first, stop), outputs = self._cuts[share : share + 2], self._outputs[side]
            source, out = self.words.view(np.uint8), target.view(np.uint8)
            tally.advance_blocks(self._blocks, first, stop, outputs, self._addends, source, out)


def trajectory(
    rule: Runnable, network: Network, starts: NDArray[np.bool_] | Starts, steps: int, first_step: int = 0
) -> NDArray[np.bool_]:
    """Return the states [run, step, node] of up to eight starts [run, node], which are those at `first_step`."""
    starts = starts if isinstance(starts, Starts) else Starts.pack(starts)
    states = np.empty((starts.lanes, steps + 1, network.n_nodes), np.uint8)
    packed, at_once = states[0], max(_CELLS_AT_ONCE // network.n_nodes, 1)
    packed[0], stepper = starts.words[0], Stepper(as_tables(rule), network, starts, time=first_step)
    for first in range(1, steps + 1, at_once):
        stepper.record(packed[first : first + at_once])
    for run in range(1, starts.lanes):
        np.right_shift(packed, run, out=states[run])
    states &= 1
    return states.view(np.bool_)


@kernel
def _record(
    layout: Layout, work: Workspace, space: ChanceSpace, chance: Chance, rule: Words, first_step: int,
    state: Words, spare: Words, at_upper_tie: Words, out: NDArray[np.uint8],
) -> None:  # fmt: skip
    only = len(out) - len(out)  # a literal 0 would have numba compile the callees again
    for row in range(len(out)):
        for side in range(rule.shape[1]):
            target = at_upper_tie if side else spare
            advance(layout, work, side, state, target)
            if len(space.counters):
                advance_by_chance(layout, work, space, chance, rule, only, only, first_step + row, side, state, target)
        disturb(layout, chance, only, only, only, first_step + row, state, spare, at_upper_tie)
        state, spare = spare, state
        lanes = state.view(np.uint8)
        for node in range(out.shape[1]):
            out[row, node] = lanes[np.uint64(layout.places[node] * layout.node_bytes)]


def threaded_counts(
    rule: Runnable, network: Network | Stack, starts: Starts, steps: int, threads: int, on_step: Callable[[int], None]
) -> NDArray[np.int32]:
    """Return the counts [step, lane] of one word of twins, with the nodes shared among threads."""
    tables = as_tables(rule)
    can_tally = starts.lanes <= 2 and tables.followers is None and not tables.has_chances
    is_worth_tallying = can_tally and network.n_nodes >= _TALLIED_NODES and steps >= _TALLIED_STEPS
    stepper = (TallyingStepper if is_worth_tallying else Stepper)(tables, network, starts, threads)
    counts = np.empty((steps + 1, starts.lanes), np.int32)
    counts[0] = stepper.counts()[: starts.lanes]
    snapshot, snapshot_time = stepper.words.copy(), 0
    with ThreadPoolExecutor(threads) as pool:
        for time in range(1, steps + 1):
            stepper.step(pool)
            counts[time] = stepper.counts()[: starts.lanes]
            on_step(time)
            if stepper.chance.has_draws:
                continue
            if (counts[time] == counts[snapshot_time]).all() and np.array_equal(stepper.words, snapshot):
                counts[time:] = counts[snapshot_time + np.arange(steps + 1 - time) % (time - snapshot_time)]
                break
            if time - snapshot_time >= snapshot_interval(snapshot_time):
                snapshot[:], snapshot_time = stepper.words, time
    return counts
