"""Lyapunov exponents, from the Boolean Jacobian: J[i, j] is 1 if flipping node j alone changes node i's next state."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from llna.engine.chance import HELD, LAGGING
from llna.jit import kernel
from llna.measures.series import Floats, States
from llna.networks import Network
from llna.rule import Rule, tables

Bytes = NDArray[np.uint8]

_OWN, _OF_DEAD, _OF_LIVE = 1, 2, 4  # the flips that a node reacts to: its own, a dead neighbour's, a live one's
_VANISHED = 1e-10  # a stretch this small is rounding error


class Jacobians(NamedTuple):
    """A rule's reactions on a network, from which a state gives its Jacobian."""

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    columns: NDArray[np.int64]  # of each node's entry for no live neighbour
    reactions: Bytes  # [mode, own state, column + live neighbours]


def jacobians_of(rule: Rule, network: Network) -> Jacobians:
    """Tabulate, for each degree and for each mode of `engine.chance.modes_of`, which flips change the output."""
    degrees, which = np.unique(network.degrees, return_inverse=True)
    firsts = np.cumsum(degrees + 1) - degrees - 1
    reactions = np.zeros((HELD + 1, 2, (degrees + 1).sum()), np.uint8)
    for degree, first in zip(degrees.tolist(), firsts.tolist(), strict=True):
        outputs, own = tables(rule, degree), reactions[:LAGGING, :, first : first + degree + 1]
        steps_up = (outputs[..., 1:] != outputs[..., :-1]).view(np.uint8)
        own[:] = _OWN * (outputs != outputs[:, ::-1])
        own[..., :-1] += _OF_DEAD * steps_up
        own[..., 1:] += _OF_LIVE * steps_up
    reactions[LAGGING] = _OWN
    return Jacobians(network.offsets, network.neighbours, firsts[which], reactions)


def largest_exponent(jacobians: Jacobians, states: States, modes: Bytes, transient: int) -> float:
    """Return the mean of ln(‖Jv‖ / ‖v‖) after the transient, for a v that starts as all ones; −∞ once it vanishes."""
    growth, room = np.zeros(len(states) - 1), np.empty((2, states.shape[1], 3))
    _follow_ones(jacobians, states.view(np.uint8), modes, room, growth)
    return float(np.log(growth[transient:]).mean()) if growth.all() else -math.inf


@kernel
def _follow_ones(jacobians: Jacobians, states: Bytes, modes: Bytes, room: Floats, growth: Floats) -> None:
    """Write each step's growth. A node's row of `room` holds its part of v under its state, and then that state."""
    offsets, neighbours, n = jacobians.offsets, jacobians.neighbours, states.shape[1]
    for node in range(n):
        room[0, node, 0], room[0, node, 1], room[0, node, 2] = 1 - states[0, node], states[0, node], states[0, node]
    norm = math.sqrt(n)
    for step in range(len(growth)):
        before, after, mode, squares = room[step & 1], room[1 - (step & 1)], modes[step % len(modes)], 0.0
        scale = 1 / norm
        for node in range(n):
            of_dead = of_live = alive = 0.0
            for end in range(offsets[node], offsets[node + 1]):
                other = np.uint32(neighbours[np.uint64(end)])
                of_dead, of_live, alive = (
                    of_dead + before[other, 0],
                    of_live + before[other, 1],
                    alive + before[other, 2],
                )
            reacts = jacobians.reactions[mode[node], states[step, node], jacobians.columns[node] + int(alive)]
            part = (reacts & 1) * (before[node, 0] + before[node, 1]) + (reacts >> 1 & 1) * of_dead
            part = (part + (reacts >> 2) * of_live) * scale
            state = states[step + 1, node]
            after[node, 0], after[node, 1], after[node, 2] = part * (1 - state), part * state, state
            squares += part * part
        norm = growth[step] = math.sqrt(squares)
        if norm == 0:
            return


def jacobian(jacobians: Jacobians, state: NDArray[np.bool_], mode: Bytes) -> "scipy.sparse.csr_array":
    """Return the Jacobian of one state."""
    offsets, neighbours, columns, reactions = jacobians
    rows = np.repeat(np.arange(len(state)), np.diff(offsets))
    alive = np.bincount(rows, state[neighbours], len(state)).astype(np.int64)
    reacts = reactions[mode, state.view(np.uint8), columns + alive]
    links = reacts[rows] & np.where(state[neighbours], _OF_LIVE, _OF_DEAD) != 0
    matrix = scipy.sparse.csr_array((links.astype(np.float64), neighbours, offsets), (len(state),) * 2)
    return matrix + scipy.sparse.diags_array((reacts & _OWN).astype(np.float64))


def spectrum(
    jacobians: Jacobians, states: States, modes: Bytes, transient: int, on_step: Callable[[int], object]
) -> Floats:
    """Return all exponents, largest first, by repeated QR. A direction that a Jacobian annihilates has −∞.

    The first basis is that of the eigenvectors of A + I. For the parity rule, whose Jacobian that is, the exponents
    are then exact from the first step.
    """
    n, steps = states.shape[1], len(states) - 1
    adjacency = scipy.sparse.csr_array(
        (np.ones(len(jacobians.neighbours)), jacobians.neighbours, jacobians.offsets), (n, n)
    )
    values, vectors = np.linalg.eigh(adjacency.toarray() + np.eye(n))
    basis, totals = vectors[:, np.argsort(-np.abs(values), kind="stable")], np.zeros(n)
    for step in range(steps):
        images = jacobian(jacobians, states[step], modes[step % len(modes)]) @ basis
        basis, stretches, kept = _independent_directions(images)
        totals = totals[kept]
        if step >= transient:
            totals += np.log(stretches)
        on_step(step + 1)
        if not len(totals):
            break
    return np.concatenate((np.sort(totals)[::-1] / (steps - transient), np.full(n - len(totals), -math.inf)))


def _independent_directions(images: Floats) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """Return Q, the stretches and the numbers of the columns that do not depend on earlier ones."""
    q, r = scipy.linalg.qr(images, mode="economic", overwrite_a=True, check_finite=False)
    kept = np.arange(images.shape[1])
    while True:
        vanished = np.flatnonzero(np.abs(r.diagonal()) < _VANISHED)
        if not len(vanished):
            break
        first = vanished[0]
        if np.abs(r[first:, first:]).max() < _VANISHED:
            return q[:, :first], np.abs(r.diagonal()[:first]), kept[:first]
        # Such a column gave Q an arbitrary direction, which would distort every later one.
        q, r = scipy.linalg.qr_delete(q, r, first, which="col", check_finite=False)
        kept = np.delete(kept, first)
    return q[:, : len(kept)], np.abs(r.diagonal()), kept
