"""The options that make up a `Conditions`."""

from argparse import Namespace
from functools import partial

from llna.cli.commands.command import Option, given_values
from llna.cli.options.values import number
from llna.conditions import SEEDINGS, Conditions, read_pins

_condition = partial(Option, group="conditions")

NOISE = _condition("--noise", "the chance that a node flips after a step (default: 0)", parse=number, metavar="X")
SYNCHRONY = _condition("--synchrony", "the chance that a node moves in a step (default: 1)", parse=number, metavar="X")
CONDITION_OPTIONS = (
    NOISE,
    SYNCHRONY,
    _condition(
        "--pinned",
        "nodes that never change, such as Ada=alive,7=dead; @0 is the first node",
        parse=read_pins,
        metavar="LIST",
    ),
    _condition("--seeding", "which nodes are alive at first (default: random)", choices=SEEDINGS),
)


def chosen_conditions(given: Namespace) -> Conditions:
    """Return the conditions that the options ask for."""
    return Conditions(**given_values(given, CONDITION_OPTIONS))
