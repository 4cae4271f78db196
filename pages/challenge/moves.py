"""A student's moves: how a link spells them, and what they do to a run. All are made before its first step."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from llna.checks import InputError, shown
from llna.networks import Network
from llna.networks.drawn import Drawing
from llna.networks.node_values import pins_by_name
from llna.rule import IntervalRule
from llna.rule.chance import with_toggled
from llna.studies.core.ensemble import Ensemble
from pages.watch.run import Run


class Kind(NamedTuple):
    """A kind of move, and how many numbers name one."""

    label: str
    wording: str
    numbers: int


KINDS = {
    "flip": Kind("Flip", "flip a node at the start", 1),
    "hold": Kind("Hold alive", "hold a node alive", 1),
    "block": Kind("Hold dead", "hold a dead node dead", 1),
    "cut": Kind("Cut", "cut an edge", 2),
    "link": Kind("Link", "add an edge", 2),
    "rule": Kind("Change the rule", "switch one interval of the rule", 2),  # of a dead or a live node, and which one
}
ON_EDGES = ("cut", "link")

_END = "end"  # mail programs cut long links, and half of the moves must not pass for all
_MOVE = re.compile(r"([a-z]+)([0-9]{1,6}(?:-[0-9]{1,6})?)")


class Move(NamedTuple):
    """Nodes go by their positions."""

    kind: str
    numbers: tuple[int, ...]

    def __str__(self) -> str:
        return self.kind + "-".join(map(str, self.numbers))


def read_moves(text: str) -> list[Move]:
    """Read `flip3.cut0-5.end`. No text is no move."""
    *parts, ending = text.split(".") if text else [_END]
    if ending != _END:
        raise InputError(f'The link is cut off: its moves do not finish with "{_END}".', "moves")
    moves = list(map(_read_move, parts))
    if len(set(moves)) < len(moves):
        raise InputError("The link is damaged: it has the same move twice.", "moves")
    return moves


def _read_move(text: str) -> Move:
    found = _MOVE.fullmatch(text)
    if not found or found[1] not in KINDS or found[2].count("-") + 1 != KINDS[found[1]].numbers:
        raise InputError(f"The link is damaged: {shown(text)} is no move.", "moves")
    return Move(found[1], tuple(map(int, found[2].split("-"))))


def after_moves(run: Run, moves: Sequence[Move]) -> Run:
    """Return the run that some moves make of a scene's."""
    rule, start, labels = run.rule, run.start.copy(), run.network.labels
    pins = run.ensemble.pinned.by_position()
    for move in moves:
        if move.kind == "rule":
            own, interval = move.numbers
            if not isinstance(rule, IntervalRule) or own > 1 or interval >= rule.r:
                raise InputError(f"The link is damaged: the rule has no interval for the move {move}.", "moves")
            rule = with_toggled(rule, own, interval)
        elif max(move.numbers) >= len(labels):
            raise InputError(f"The link is damaged: the network has no node for the move {move}.", "moves")
        elif move.kind not in ON_EDGES:
            (node,) = move.numbers
            if node in pins:
                raise InputError(f"Node {shown(labels[node])} is held already, so a move cannot change it.", "moves")
            if move.kind == "block" and run.first_states()[0, node]:
                raise InputError(f"Node {shown(labels[node])} is alive already, so it cannot be held dead.", "moves")
            if move.kind == "flip":
                start[node] ^= True
            else:
                pins[node] = move.kind == "hold"
    network = _rewired(run, [move for move in moves if move.kind in ON_EDGES])
    conditions = replace(run.ensemble.conditions, pinned=pins_by_name(pins, labels))
    return replace(
        run, rule=rule, network=network, start=start, ensemble=Ensemble(network, run.ensemble.seed, conditions)
    )


def _rewired(run: Run, moves: Sequence[Move]) -> Network:
    if not moves:
        return run.network
    drawing = Drawing.of(run.network, np.zeros((run.network.n_nodes, 2)))
    for kind, (source, listener) in moves:
        drawing = drawing.with_edge(source, listener, kind == "link")
    return drawing.network
