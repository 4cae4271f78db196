"""The axes that sweeps run along: the initial density, p, noise and synchrony."""

from dataclasses import replace
from typing import Any

import numpy as np

from llna.checks import InputError, as_array, fraction, one_of, shown
from llna.conditions import USUAL, Conditions
from llna.networks import Network, Topology
from llna.networks.topology import KINDS_WITH_P
from llna.studies.core.ensemble import Ensemble

AXES = ("density", "p", "noise", "synchrony")
CONDITION_AXES = AXES[2:]
MAX_POINTS = 10_001

_LOGARITHMIC = {"p": (0.01, 1), "noise": (0.0001, 0.5)}


def default_values(over: str, count: int) -> tuple[float, ...]:
    """Return an axis evenly from 0 to 1, or logarithmically: p from 0.01, as in the paper, and noise from 0.0001."""
    values = np.geomspace(*_LOGARITHMIC[over], count) if over in _LOGARITHMIC else np.linspace(0, 1, count)
    return tuple(float(f"{value:.6g}") for value in values)


def checked_values(on: Topology | Network, over: str, values: Any, field: str, count: int) -> tuple[float, ...]:
    """Return the points of an axis: `values`, or `count` of the usual ones."""
    if values is None:
        values = default_values(one_of(over, "over", AXES), count)
    given = as_array(values)
    if given.ndim != 1 or not 0 < len(given) <= MAX_POINTS:
        raise InputError(f"{field} must be a sequence of 1 to {MAX_POINTS:,} numbers, not {shown(values)}.", field)
    points = tuple(fraction(value, field, name=f"Each of the {field}") for value in given.tolist())
    if one_of(over, "over", AXES) == "p":
        with_p(on, min(points)), with_p(on, max(points))
    return points


def with_p(on: Topology | Network, p: float) -> Topology:
    """Return the topology with another p."""
    if not isinstance(on, Topology) or on.kind not in KINDS_WITH_P:
        what = f"A {on.kind} network" if isinstance(on, Topology) else "A given network"
        raise InputError(f"{what} has no p to vary. Choose one of {', '.join(KINDS_WITH_P)}.", "kind")
    return replace(on, p=p)


def along(ensemble: Ensemble, over: str, values: Any) -> list[Ensemble]:
    """Return an ensemble for each point of an axis. All densities share one."""
    if over == "density":
        return [ensemble]
    if over == "p":
        return [replace(ensemble, on=with_p(ensemble.on, p)) for p in values]
    return [replace(ensemble, conditions=replace(ensemble.conditions, **{over: value})) for value in values]


def without_swept(conditions: Conditions, over: str) -> Conditions:
    """Return conditions in which the one that an axis varies has its default."""
    return replace(conditions, **{over: getattr(USUAL, over)}) if over in CONDITION_AXES else conditions
