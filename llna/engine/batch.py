"""Run many words of lanes on one network, each until its outcome is certain.

A *job* is one word: 64 lanes, each with a start and a rule. A vector has one *slot* for each job that it holds. A
slot whose job ends takes the next at once, so a slow job keeps no other waiting.

Stopping early is exact. A slot takes snapshots ever further apart (Brent's method), and a state that equals the
snapshot has entered a cycle, which fixes everything that follows.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import loops
from llna.engine.layout import Layout, Words, aligned_words, layout_of, state_words
from llna.engine.step import LANES, Workspace, advance, count_columns, load_rule, new_workspace, read_counts
from llna.engine.wires import VECTOR_WORDS
from llna.jit import VECTOR_BYTES, kernel, piece
from llna.networks import Network

UNTIL_UNIFORM = -1  # in place of the first recorded step

_MAX_WIDE_NODES = 200_000  # beyond this, wide states cost more in memory than they gain
_JOB, _TIME, _SNAPSHOT_TIME, _PERIOD, _OPEN_LANES = range(5)  # the columns of the slots
_IDLE = -1
_LIVE, _DEAD, _CHANGED = range(3)  # the rows of the findings


class Jobs(NamedTuple):
    """Job j runs the rules `rules[j // len(starts)]` from `starts[j % len(starts)]`."""

    rules: Words  # [rule word, own state, interval]
    starts: Words  # [start word, node]
    steps: int
    first_recorded: int


def run_jobs(network: Network, jobs: Jobs) -> NDArray[np.int32]:
    """Return an array [job, row, lane].

    The rows are the counts from step `first_recorded` on. With UNTIL_UNIFORM they are two: one more than the step at
    which the lane is first all dead or all alive (0 for never), and whether it is alive then.
    """
    n_jobs = len(jobs.rules) * len(jobs.starts)
    is_wide = 2 * n_jobs > VECTOR_WORDS and network.n_nodes <= _MAX_WIDE_NODES
    layout = layout_of(network, VECTOR_BYTES if is_wide else 8)
    rows = 2 if jobs.first_recorded == UNTIL_UNIFORM else jobs.steps + 1 - jobs.first_recorded
    out = np.zeros((n_jobs, rows, LANES), np.int32)
    slots = np.full((layout.node_bytes // 8, 5), _IDLE, np.int64)
    state, spare, snapshot = aligned_words(3, state_words(layout.n_vectors))
    findings = aligned_words(3, VECTOR_WORDS)
    _run(layout, new_workspace(jobs.rules.shape[2]), jobs, slots, state, spare, snapshot, findings, out)
    return out


def snapshot_interval(time: int) -> int:
    """Return how long a snapshot taken at `time` is kept, which is the longest period that it can reveal."""
    return 6 + time // 4


_snapshot_interval = piece(snapshot_interval)


@kernel
def _run(
    layout: Layout,
    work: Workspace,
    jobs: Jobs,
    slots: NDArray[np.int64],
    state: Words,
    spare: Words,
    snapshot: Words,
    findings: Words,
    out: NDArray[np.int32],
) -> None:
    unfinished, tick, n_slots = len(out), 0, len(slots)
    next_job = len(out) - unfinished  # a literal 0 would have numba compile _begin twice
    until_uniform = jobs.first_recorded == UNTIL_UNIFORM
    while unfinished:
        for index in range(n_slots):
            if slots[index, _JOB] == _IDLE and next_job < len(out):
                _begin(layout, work, jobs, next_job, slots, index, state)
                next_job += 1
        surveyed = until_uniform or tick % 2 == 0  # looking half as often only finds an odd period doubled
        if surveyed:
            loops.survey(layout.n_vectors, state, snapshot, layout.real, layout.real_stride, findings)
        counted = False
        for index in range(n_slots):
            slot = slots[index]
            if slot[_JOB] == _IDLE:
                continue
            changed = _fold(findings[_CHANGED], index, n_slots) if surveyed and slot[_SNAPSHOT_TIME] >= 0 else -1
            if until_uniform:
                live, dead = _fold(findings[_LIVE], index, n_slots), _fold(findings[_DEAD], index, n_slots)
                finished = _note_uniform_lanes(slot, live, dead, changed, out[slot[_JOB]])
            else:
                if changed == 0 and slot[_PERIOD] == 0:
                    _skip_whole_periods(slot, jobs.first_recorded)
                row = slot[_TIME] - jobs.first_recorded
                if row >= 0:
                    if not counted:
                        count_columns(layout, work, state)
                        counted = True
                    read_counts(layout, work, index, n_slots, out[slot[_JOB], row])
                finished = _repeat_period(slot[_PERIOD], row, out[slot[_JOB]])
            if finished or slot[_TIME] == jobs.steps:
                slot[_JOB] = _IDLE
                unfinished -= 1
            elif surveyed and slot[_TIME] - slot[_SNAPSHOT_TIME] >= _snapshot_interval(slot[_SNAPSHOT_TIME]):
                slot[_SNAPSHOT_TIME] = slot[_TIME]
                for word in range(layout.n_vectors * VECTOR_WORDS // n_slots):
                    place = np.uint64(word * n_slots + index)
                    snapshot[place] = state[place]
            slot[_TIME] += 1
        if unfinished:
            advance(layout, work, state, spare)
        state, spare, tick = spare, state, tick + 1


@piece
def _begin(
    layout: Layout, work: Workspace, jobs: Jobs, job: int, slots: NDArray[np.int64], index: int, state: Words
) -> None:
    load_rule(layout, work, jobs.rules[job // len(jobs.starts)], index, len(slots))
    start = jobs.starts[job % len(jobs.starts)]
    for node in range(len(start)):
        state[layout.places[node] + np.uint64(index)] = start[node]
    slot = slots[index]
    slot[_JOB], slot[_TIME], slot[_SNAPSHOT_TIME], slot[_PERIOD], slot[_OPEN_LANES] = job, 0, -1, 0, -1


@piece
def _fold(vector: Words, first_word: int, word_stride: int) -> int:
    """Return the OR of the words that belong to one slot."""
    lanes = 0
    for word in range(first_word, VECTOR_WORDS, word_stride):
        lanes |= int(np.int64(vector[word]))
    return lanes


@piece
def _note_uniform_lanes(slot: NDArray[np.int64], live: int, dead: int, changed: int, out: NDArray[np.int32]) -> bool:
    """Record the lanes that have just become uniform, and return whether no lane still can."""
    uniform = slot[_OPEN_LANES] & ~(live & dead)
    if uniform:
        for lane in range(LANES):
            if uniform >> lane & 1:
                out[0, lane], out[1, lane] = slot[_TIME] + 1, live >> lane & 1
    slot[_OPEN_LANES] &= ~uniform & changed
    return slot[_OPEN_LANES] == 0


@piece
def _skip_whole_periods(slot: NDArray[np.int64], first_recorded: int) -> None:
    slot[_PERIOD] = slot[_TIME] - slot[_SNAPSHOT_TIME]
    if slot[_TIME] < first_recorded:
        slot[_TIME] += (first_recorded - slot[_TIME]) // slot[_PERIOD] * slot[_PERIOD]


@piece
def _repeat_period(period: int, row: int, out: NDArray[np.int32]) -> bool:
    """Fill in the remaining rows once a whole period is on record, and return whether it was."""
    if period == 0 or row + 1 < period:
        return False
    for later in range(row + 1, len(out)):
        for lane in range(LANES):
            out[later, lane] = out[later - period, lane]
    return True
