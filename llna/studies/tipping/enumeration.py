"""Trying every set of a size. Sets are numbered in the combinatorial number system, so a chunk is a range."""

import math
from functools import partial

import numpy as np

from llna.studies.core.final_values import Floats
from llna.studies.running.execution import spans
from llna.studies.tipping.front import Front
from llna.studies.tipping.reach import Experiment, Nodes, Runner, Sets, sets_at_once

_SETS_PER_CHUNK = 16_384
_LEAST_CHUNKS = 4
_FULL_VECTOR = 512  # sets


def largest_size_within(n_free: int, most: int, n_sets: float) -> int:
    """Return the largest size, at most `most`, up to which there are no more than so many sets."""
    size, total = 0, 1
    while size < most and total + math.comb(n_free, size + 1) <= n_sets:
        size += 1
        total += math.comb(n_free, size)
    return size


def enumerate_sizes(front: Front, runner: Runner, largest: int, updates_per_set: float) -> int:
    """Offer the best set of each size from 0 on, until one meets the goal. Return the last size."""
    experiment = runner.experiment
    most = sets_at_once(_SETS_PER_CHUNK, 1, front.n_nodes)
    for size in range(largest + 1):
        count = math.comb(len(experiment.free), size)
        chunks = spans(count, min(most, max(count // _LEAST_CHUNKS + 1, _FULL_VECTOR)))
        found = runner.map(partial(_best_of, experiment, size), chunks, count * updates_per_set)
        reach, number = max(found, key=lambda best: best[0])
        front.offer(numbered_sets(experiment, size, np.array([int(number)])), np.array([reach]))
        if front.is_met:
            return size
    return largest


def numbered_sets(experiment: Experiment, size: int, numbers: Nodes) -> Sets:
    """Return the sets of this size that have these numbers."""
    free = experiment.free
    sets = np.zeros((len(numbers), experiment.network.n_nodes), np.bool_)
    binomials = [np.ones(len(free), np.int64)]
    for _ in range(size):
        binomials.append(np.cumsum(binomials[-1]) - binomials[-1])
    for column in reversed(binomials[1:]):
        members = np.searchsorted(column, numbers, side="right") - 1
        sets[np.arange(len(numbers)), free[members]] = True
        numbers = numbers - column[members]
    return sets


def _best_of(experiment: Experiment, size: int, chunk: slice) -> Floats:
    reaches = experiment.reaches((numbered_sets(experiment, size, np.arange(chunk.start, chunk.stop)), range(1)))
    return np.array([reaches.max(), chunk.start + reaches.argmax()])
