"""The options that stand for the arguments which several studies share, and for those that one declares."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from llna.cli.commands.command import Option
from llna.cli.options.values import density, integer, number, points, yes_or_no
from llna.rule import TIES, Rule
from llna.studies.core.axes import AXES
from llna.studies.core.study import Flag
from llna.studies.tasks.judging import TASKS

_NOTATIONS = (
    "9,8,12 or 2,1,1,coin or R9B8S12 or B3/S23 or 23/3, or a name such as life, highlife, morley or paper-sync; "
    "also threshold:0.2, the chances B0:0.3:1/S0:0.8:1, or the mixture '0.9*vote+0.1*seeds'"
)
_POINTS = "0.1,0.2,0.5 or FIRST:LAST:COUNT or FIRST:LAST:COUNT:log"

ARGUMENTS = {
    option.name: option
    for option in (
        Option("rule", _NOTATIONS, parse=Rule.parse, metavar="RULE"),
        Option("rules", f"rules of one resolution: {_NOTATIONS}", parse=Rule.parse, metavar="RULE", nargs="+"),
        Option("r", "the resolution: the number of density intervals", parse=integer, metavar="R"),
        Option("--ties", "with an even r, the interval that a density of exactly 1/2 takes", choices=TIES),
        Option("--task", "alternate between all dead and all alive, or agree on the majority", choices=TASKS),
        Option("--over", "what to vary", choices=AXES),
        Option("--values", f"{_POINTS} (default: the whole axis)", parse=points, metavar="LIST"),
        Option("--ps", f"values of p: {_POINTS} (default: 0.01:1:21:log)", parse=points, metavar="LIST"),
        Option("--densities", "initial densities, written alike (default: 0:1:21)", parse=points, metavar="LIST"),
        Option("--density", "the share of nodes alive at the start, or coin for majority", parse=density, metavar="X"),
        Option("--networks", "networks to draw from a topology", parse=integer, metavar="N"),
        Option("--starts", "random starts on each network", parse=integer, metavar="N"),
        Option("--steps", "steps in a run", parse=integer, metavar="N"),
        Option("--transient", "first steps, which are not measured", parse=integer, metavar="N"),
        Option("--seed", "the same seed gives the same result", parse=integer, metavar="N"),
    )
}
_COMPUTED_DEFAULTS = {"steps": "twice the nodes", "density": "0.5 for sync, 0.45 for majority"}
_READERS: dict[type, tuple[Callable[[str], Any], str | None]] = {  # with what the help calls the value
    int: (integer, "N"),
    float: (number, "X"),
    bool: (yes_or_no, "yes|no"),
    str: (str, None),
    Rule: (Rule.parse, "RULE"),
}

THREADS = Option(
    "--threads", "threads to use (default: LLNA_THREADS, or every core)", parse=integer, metavar="N", group="running"
)


def described(name: str, default: Any, flag: Flag | None = None) -> Option:
    """Return an argument's option, whose help names the library's default. Left out, it has no value."""
    option = ARGUMENTS[name] if flag is None else _declared(name, default, flag)
    default = _COMPUTED_DEFAULTS.get(name) if default is None else default
    if isinstance(default, tuple):
        default = " ".join(map(str, default)) or None
    return option if default is None or option.switch else replace(option, help=f"{option.help} (default: {default})")


def with_default(name: str, default: Any) -> Option:
    """Return an argument's option with a default of its own."""
    return replace(ARGUMENTS[name], default=default)


def _declared(name: str, default: Any, flag: Flag) -> Option:
    spelling = f"--{name.replace('_', '-')}"
    if default is False:
        return Option(spelling, flag.help, switch=True)
    parse, metavar = _READERS[flag.kind or type(default)]
    nargs = "+" if flag.takes_several else None
    return Option(spelling, flag.help, parse=parse, metavar=metavar, choices=flag.choices, nargs=nargs)
