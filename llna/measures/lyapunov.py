"""Lyapunov exponents, from the Boolean Jacobian: J[i, j] is 1 if flipping node j alone changes node i's next state."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from llna.engine.modes import BY_RULE, LAGGING, levels_of, outputs_by_mode
from llna.engine.tables import Tables
from llna.engine.wires import WORD, Code, Wire, machine_code
from llna.jit import kernel
from llna.measures.series import Floats, States
from llna.networks import Network
from llna.rule.followers import Parts

Bytes = NDArray[np.uint8]

_OWN, _OF_DEAD, _OF_LIVE = 1, 2, 4  # the flips that a node reacts to: its own, a dead neighbour's, a live one's
# A large network outgrows what a processor caches and predicts. So its nodes are visited by degree, some at a time,
# from one stream, and each neighbour's value is asked for well before it is needed.
_NODES_AT_ONCE, _LOOK_AHEAD = 1024, 64
_HEAD = 3  # a visit's numbers before the neighbours
_VANISHED = 1e-10  # a stretch this small is rounding error


class Jacobians(NamedTuple):
    """A rule's reactions on a network, from which a state gives its Jacobian."""

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.int32]
    columns: NDArray[np.int64]  # of each node's entry for no live neighbour
    reactions: Bytes  # [mode, own state, column + live neighbours]
    visits: NDArray[np.uint32]  # each node with its degree, its column and its neighbours, as one stream


def jacobians_of(rule: Tables, network: Network, parts: Parts) -> Jacobians:
    """Tabulate which flips change the output, for each degree and part, and for each mode of `engine.modes`."""
    levels, n_parts = levels_of(rule), len(rule.bounds)
    kinds, which = np.unique(network.degrees * n_parts + parts, return_inverse=True)
    degrees = kinds // n_parts
    firsts = np.cumsum(degrees + 1) - degrees - 1
    reactions = np.zeros((BY_RULE + levels.shape[1] * rule.sides, 2, (degrees + 1).sum()), np.uint8)
    for degree, part, first in zip(degrees.tolist(), (kinds % n_parts).tolist(), firsts.tolist(), strict=True):
        outputs, own = outputs_by_mode(rule, levels, part, degree), reactions[BY_RULE:, :, first : first + degree + 1]
        steps_up = (outputs[..., 1:] != outputs[..., :-1]).view(np.uint8)
        own[:] = _OWN * (outputs != outputs[:, ::-1])
        own[..., :-1] += _OF_DEAD * steps_up
        own[..., 1:] += _OF_LIVE * steps_up
    reactions[LAGGING] = _OWN
    columns = firsts[which]
    visits = np.zeros(_HEAD * network.n_nodes + len(network.neighbours) + _LOOK_AHEAD, np.uint32)
    order = np.lexsort((which, np.arange(network.n_nodes) // _NODES_AT_ONCE))
    _list_visits(network.offsets, network.neighbours, columns, order, visits)
    return Jacobians(network.offsets, network.neighbours, columns, reactions, visits)


@kernel
def _list_visits(
    offsets: NDArray[np.int64], neighbours: NDArray[np.int32], columns: NDArray[np.int64],
    order: NDArray[np.int64], visits: NDArray[np.uint32],
) -> None:  # fmt: skip
    at = 0
    for node in order:
        degree = offsets[node + 1] - offsets[node]
        visits[at], visits[at + 1], visits[at + 2] = node, degree, columns[node]
        for end in range(degree):
            visits[at + _HEAD + end] = neighbours[offsets[node] + end]
        at += _HEAD + degree


@machine_code
def _prefetch(code: Code, values: Wire, item: Wire) -> None:
    """Ask for an item of an array of floats that will soon be read."""
    code.prefetch(WORD, values, item)


def largest_exponent(jacobians: Jacobians, states: States, modes: Bytes, transient: int) -> float:
    """Return the mean of ln(‖Jv‖ / ‖v‖) after the transient, for a v that starts as all ones; −∞ once it vanishes."""
    growth, room = np.zeros(len(states) - 1), np.empty((2, states.shape[1]))
    _follow_ones(jacobians, states.view(np.uint8), modes, room, growth)
    return float(np.log(growth[transient:]).mean()) if growth.all() else -math.inf


@kernel
def _follow_ones(jacobians: Jacobians, states: Bytes, modes: Bytes, room: Floats, growth: Floats) -> None:
    """Write each step's growth. `room` holds v, which is never negative, with each node's state as its sign."""
    visits, n = jacobians.visits, states.shape[1]
    for node in range(n):
        room[0, node] = 1.0 - 2.0 * states[0, node]
    norm = math.sqrt(n)
    for step in range(len(growth)):
        before, after, mode = room[step & 1], room[1 - (step & 1)], modes[step % len(modes)]
        signed_bits, scale = before.view(np.int64), 1 / norm
        at = 0
        for _ in range(n):
            node, degree, column = visits[np.uint64(at)], visits[np.uint64(at + 1)], visits[np.uint64(at + 2)]
            first, at = at + _HEAD, at + _HEAD + degree
            of_dead, of_live, alive = 0.0, 0.0, 0
            for end in range(first, at):
                _prefetch(before, visits[np.uint64(end + _LOOK_AHEAD)])
                other = visits[np.uint64(end)]
                of_dead += before[other] if before[other] > 0.0 else 0.0
                of_live -= before[other] if before[other] < 0.0 else 0.0
                alive -= signed_bits[other] >> 63
            reacts = jacobians.reactions[mode[node], states[step, node], column + alive]
            part = (reacts & 1) * abs(before[node]) + (reacts >> 1 & 1) * of_dead
            part = (part + (reacts >> 2) * of_live) * scale
            after[node] = part * (1.0 - 2.0 * states[step + 1, node])
        squares = 0.0
        for node in range(n):
            squares += after[node] * after[node]
        norm = growth[step] = math.sqrt(squares)
        if norm == 0:
            return


def jacobian(jacobians: Jacobians, state: NDArray[np.bool_], mode: Bytes) -> "scipy.sparse.csr_array":
    """Return the Jacobian of one state."""
    offsets, neighbours, columns, reactions, _ = jacobians
    rows = np.repeat(np.arange(len(state)), np.diff(offsets))
    alive = np.bincount(rows, state[neighbours], len(state)).astype(np.int64)
    reacts = reactions[mode, state.view(np.uint8), columns + alive]
    links = reacts[rows] & np.where(state[neighbours], _OF_LIVE, _OF_DEAD) != 0
    matrix = scipy.sparse.csr_array((links.astype(np.float64), neighbours, offsets), (len(state),) * 2)
    return matrix + scipy.sparse.diags_array((reacts & _OWN).astype(np.float64))


def spectrum(
    jacobians: Jacobians,
    states: States,
    modes: Bytes,
    transient: int,
    on_step: Callable[[int], object],
    threads: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Floats:
    """Return all exponents, largest first, by repeated QR. A direction that a Jacobian annihilates has −∞.

    The first basis is that of the eigenvectors of A + I, with every edge taken both ways. For the parity rule on an
    undirected network, whose Jacobian that is, the exponents are then exact from the first step. Each factorisation
    runs within `threads()`, whose limit may change meanwhile.
    """
    n, steps = states.shape[1], len(states) - 1
    adjacency = scipy.sparse.csr_array(
        (np.ones(len(jacobians.neighbours)), jacobians.neighbours, jacobians.offsets), (n, n)
    )
    with threads():
        values, vectors = np.linalg.eigh(adjacency.maximum(adjacency.T).toarray() + np.eye(n))
    basis, totals = vectors[:, np.argsort(-np.abs(values), kind="stable")], np.zeros(n)
    for step in range(steps):
        images = jacobian(jacobians, states[step], modes[step % len(modes)]) @ basis
        with threads():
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
