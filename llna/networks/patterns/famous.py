"""Well-known patterns, with their discoverers."""

from typing import NamedTuple

import numpy as np

from llna.networks.patterns.pattern import Pattern


class Famous(NamedTuple):
    """A pattern, and the side of a torus on which it shows what it does."""

    pattern: Pattern
    side: int
    discoverer: str
    behaviour: str


def _drawn(name: str, picture: str, rule: str = "B3/S23") -> Pattern:
    return Pattern(np.array([list(row) for row in picture.split()]) == "O", name, rule)


_GLIDER = """
    .O.
    ..O
    OOO
"""
_GUN = """
    ........................O...........
    ......................O.O...........
    ............OO......OO............OO
    ...........O...O....OO............OO
    OO........O.....O...OO..............
    OO........O...O.OO....O.O...........
    ..........O.....O.......O...........
    ...........O...O....................
    ............OO......................
"""
_REPLICATOR = """
    ..OOO
    .O..O
    O...O
    O..O.
    OOO..
"""
_SPACESHIP = """
    O..O.
    ....O
    O...O
    .OOOO
"""
_PULSAR = """
    ..OOO...OOO..
    .............
    O....O.O....O
    O....O.O....O
    O....O.O....O
    ..OOO...OOO..
    .............
    ..OOO...OOO..
    O....O.O....O
    O....O.O....O
    O....O.O....O
    .............
    ..OOO...OOO..
"""
_R_PENTOMINO = """
    .OO
    OO.
    .O.
"""

FAMOUS = {
    "glider": Famous(_drawn("Glider", _GLIDER), 20, "Richard Guy", "moves one cell diagonally in 4 steps"),
    "gun": Famous(
        _drawn("Gun", _GUN), 50, "Bill Gosper", "fires a glider every 30 steps, until one circles the torus and hits it"
    ),
    "replicator": Famous(
        _drawn("Replicator", _REPLICATOR, "B36/S23"), 70, "Nathan Thompson", "copies itself in 12 steps of HighLife"
    ),
    "spaceship": Famous(_drawn("Spaceship", _SPACESHIP), 30, "John Conway", "moves two cells sideways in 4 steps"),
    "pulsar": Famous(_drawn("Pulsar", _PULSAR), 21, "John Conway", "returns to itself every 3 steps"),
    "r-pentomino": Famous(
        _drawn("R-pentomino", _R_PENTOMINO), 100, "John Conway", "takes 1,103 steps to settle on an endless plane"
    ),
}
