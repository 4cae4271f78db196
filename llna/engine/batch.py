"""Run many words of lanes on one network, each until its outcome is certain.

A *job* is one word: 64 lanes, each with a start and a rule. A vector has one *slot* for each job that it holds. A
slot whose job ends takes the next at once, so a slow job keeps no other waiting.

Stopping early is exact. A slot takes snapshots ever further apart (Brent's method), and a state that equals the
snapshot has entered a cycle, which fixes everything that follows. Under chance it does not, and none is taken.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.engine import loops
from llna.engine.chance import Chance, disturb
from llna.engine.chance_step import ChanceSpace, advance_by_chance, load_counters, new_chance_space
from llna.engine.layout import WORD_BYTES, Layout, Words, aligned_words, layout_of, one_of
from llna.engine.step import LANES, Workspace, advance, count_columns, load_rule, new_workspace, read_counts
from llna.engine.tables import Tables
from llna.engine.wires import VECTOR_WORDS
from llna.jit import VECTOR_BYTES, kernel, piece
from llna.networks import Network
from llna.networks.stack import Stack

UNTIL_UNIFORM = -1  # in place of the first recorded step

_MAX_WIDE_NODES = 200_000  # beyond this, wide states cost more in memory than they gain
_SLOT_COLUMNS = 5
_JOB, _TIME, _SNAPSHOT_TIME, _PERIOD, _OPEN_LANES = range(_SLOT_COLUMNS)
_IDLE = -1
_FIRST_LOOK = 16  # vectors
_BEAT = 3  # snapshots wait for it, as one pass over the states serves all slots
_FINDING_ROWS = 4
_LIVE, _DEAD, _CHANGED, _DUE = range(_FINDING_ROWS)


class Jobs(NamedTuple):
    """On each network, job j runs the rules `rules[j // n]` from `starts[network, j % n]`, for n start words."""

    rules: Words  # as `pack_rules` gives them
    starts: Words  # [network, start word, node]
    steps: int
    first_recorded: int
    passing: Words  # [rule word, network, all dead or all alive]: the lanes that go on from there, until uniform


class _Room(NamedTuple):
    """What one call needs besides its jobs, for one network after another."""

    slots: NDArray[np.int64]
    states: Words  # the current one, the next, the snapshot, and the next if the coin falls the other way
    findings: Words
    queue: NDArray[np.int64]  # the jobs, in the order in which they begin
    ticks: NDArray[np.int64]  # how long each took on the last network


def run_jobs(networks: Network | Stack, rules: Tables, jobs: Jobs, chance: Chance, *, twins: bool) -> NDArray[np.int32]:
    """Return an array [network, job, row, lane].

    The rows are the counts from step `first_recorded` on. With UNTIL_UNIFORM they are two: one more than the step at
    which the lane is first all dead or all alive (0 for never), and whether it is alive then.
    """
    n_jobs = len(jobs.rules) * jobs.starts.shape[1]
    is_wide = 2 * n_jobs > VECTOR_WORDS and networks.n_nodes <= _MAX_WIDE_NODES and not rules.has_chances
    layout = layout_of(networks, VECTOR_BYTES if is_wide else WORD_BYTES, rules.parts_on(chance.keys))
    rows = 2 if jobs.first_recorded == UNTIL_UNIFORM else jobs.steps + 1 - jobs.first_recorded
    out = np.zeros((len(jobs.starts), n_jobs, rows, LANES), np.int32)
    slots = np.full((layout.node_bytes // WORD_BYTES, _SLOT_COLUMNS), _IDLE, np.int64)
    states = aligned_words(2 + rules.sides, layout.state_words)
    findings = aligned_words(_FINDING_ROWS, VECTOR_WORDS)
    room = _Room(slots, states, findings, *np.zeros((2, n_jobs), np.int64))
    work = new_workspace(rules, twins=twins)
    _run_each(layout, work, new_chance_space(layout, rules, chance), jobs, chance, room, out)
    return out


def snapshot_interval(time: int) -> int:
    """Return how long a snapshot taken at `time` is kept, which is the longest period that it can reveal."""
    return 4 + time // 4


_snapshot_interval, _one_of = piece(snapshot_interval), piece(one_of)


@kernel
def _run_each(
    layouts: Layout, work: Workspace, space: ChanceSpace, jobs: Jobs, chance: Chance, room: _Room,
    outs: NDArray[np.int32],
) -> None:  # fmt: skip
    slots, snapshot, until_uniform = room.slots, room.states[2], jobs.first_recorded == UNTIL_UNIFORM
    at_upper_tie = room.states[len(room.states) - 1]
    for network in range(len(outs)):
        layout, starts, out = _one_of(layouts, network), jobs.starts[network], outs[network]
        _put_long_jobs_first(room.ticks, jobs.steps, room.queue)
        load_counters(layout, space)
        begun = finished = tick = 0
        while finished < len(out):
            state = room.states[tick & 1]
            for index in range(len(slots)):
                if slots[index, _JOB] == _IDLE and begun < len(out):
                    job, begun = room.queue[begun], begun + 1
                    load_rule(layout, work, jobs.rules[job // len(starts)], index, len(slots))
                    _begin(layout, starts[job % len(starts)], job, slots[index], index, state)
                    room.ticks[job] = 0
            _survey(layout, slots, until_uniform, state, snapshot, room.findings)
            counted = False
            for index in range(len(slots)):
                slot = slots[index]
                if slot[_JOB] == _IDLE:
                    continue
                changed = _fold(room.findings[_CHANGED], index, len(slots)) if slot[_SNAPSHOT_TIME] >= 0 else -1
                if until_uniform:
                    passing = jobs.passing[slot[_JOB] // len(starts), network]  # such lanes look mixed
                    live = _fold(room.findings[_LIVE], index, len(slots)) | int(np.int64(passing[0]))
                    dead = _fold(room.findings[_DEAD], index, len(slots)) | int(np.int64(passing[1]))
                    has_ended = _note_uniform_lanes(slot, live, dead, changed, out[slot[_JOB]])
                else:
                    if changed == 0 and slot[_PERIOD] == 0:
                        _skip_whole_periods(slot, jobs.first_recorded)
                    row = slot[_TIME] - jobs.first_recorded
                    if row >= 0:
                        if not counted:
                            count_columns(layout, work, state)
                            counted = True
                        read_counts(layout, work, index, len(slots), out[slot[_JOB], row])
                    has_ended = _repeat_period(slot[_PERIOD], row, out[slot[_JOB]])
                room.ticks[slot[_JOB]] += 1
                if has_ended or slot[_TIME] == jobs.steps:
                    slot[_JOB], finished = _IDLE, finished + 1
                slot[_TIME] += 1
            if tick % _BEAT == 0 and not chance.has_draws:
                _take_due_snapshots(layout, slots, state, snapshot, room.findings[_DUE])
            tick += 1
            after = room.states[tick & 1]
            for side in range(jobs.rules.shape[2] if finished < len(out) else 0):
                target, job, time = at_upper_tie if side else after, slots[0, _JOB], slots[0, _TIME] - 1
                advance(layout, work, side, state, target)
                if len(space.counters) and job != _IDLE:  # with chances there is one slot
                    rule, start_word = jobs.rules[job // len(starts)], job % len(starts)
                    advance_by_chance(layout, work, space, chance, rule, network, start_word, time, side, state, target)
            for index in range(len(slots) if chance.has_draws or chance.held_nodes.size else 0):
                job, time = slots[index, _JOB], slots[index, _TIME] - 1
                if job != _IDLE:
                    disturb(layout, chance, network, job % len(starts), index, time, state, after, at_upper_tie)


@piece
def _put_long_jobs_first(ticks: NDArray[np.int64], steps: int, queue: NDArray[np.int64]) -> None:
    """Jobs that ran to the end on one network tend to on the next. Side by side, they are counted in one pass."""
    front, back = 0, len(queue)
    for job in range(len(queue)):
        if ticks[job] > steps:
            queue[front], front = job, front + 1
        else:
            queue[back - 1], back = job, back - 1


@piece
def _begin(layout: Layout, start: Words, job: int, slot: NDArray[np.int64], index: int, state: Words) -> None:
    for node in range(len(start)):
        state[layout.places[node] + np.uint64(index)] = start[node]
    slot[_JOB], slot[_TIME], slot[_SNAPSHOT_TIME], slot[_PERIOD], slot[_OPEN_LANES] = job, 0, -1, 0, -1


@piece
def _take_due_snapshots(layout: Layout, slots: NDArray[np.int64], state: Words, snapshot: Words, due: Words) -> None:
    is_any_due = False
    for index in range(len(slots)):
        slot = slots[index]
        time, last = slot[_TIME] - 1, slot[_SNAPSHOT_TIME]
        is_due = slot[_JOB] != _IDLE and time - last >= _snapshot_interval(last)
        slot[_SNAPSHOT_TIME], is_any_due = time if is_due else last, is_any_due or is_due
        for word in range(index, VECTOR_WORDS, len(slots)):
            due[word] = ~np.uint64(0) if is_due else np.uint64(0)
    if is_any_due:
        loops.copy_lanes(layout.n_vectors, due, state, snapshot)


@piece
def _survey(
    layout: Layout, slots: NDArray[np.int64], until_uniform: bool, state: Words, snapshot: Words, findings: Words
) -> None:
    """Fill in the findings. The first few nodes mostly show that no run has ended, and then the rest is skipped."""
    for word in range(VECTOR_WORDS):
        findings[_LIVE, word] = findings[_DEAD, word] = findings[_CHANGED, word] = 0
    first, may_have_ended = 0, True
    while may_have_ended and first < layout.n_vectors:
        stop = min(4 * first + _FIRST_LOOK, layout.n_vectors)
        loops.survey(first, stop, state, snapshot, layout.real, layout.real_stride, findings)
        first, may_have_ended = stop, False
        for index in range(len(slots)):
            changed = _fold(findings[_CHANGED], index, len(slots)) if slots[index, _SNAPSHOT_TIME] >= 0 else -1
            mixed = _fold(findings[_LIVE], index, len(slots)) & _fold(findings[_DEAD], index, len(slots))
            is_in_doubt = slots[index, _OPEN_LANES] & ~(mixed & changed) != 0 if until_uniform else changed == 0
            may_have_ended |= is_in_doubt and slots[index, _JOB] != _IDLE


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
