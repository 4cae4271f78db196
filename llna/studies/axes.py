"""The axes that sweeps run along: the initial density, and p."""

from dataclasses import replace
from typing import Any

import numpy as np

from llna.checks import InputError, as_array, fraction, one_of, shown
from llna.networks import Network, Topology
from llna.networks.topology import KINDS_WITH_P

AXES = ("density", "p")
MAX_POINTS = 10_001


def default_values(over: str, count: int) -> tuple[float, ...]:
    """Return the paper's spacing: densities evenly from 0 to 1, and p logarithmically from 0.01 to 1."""
    values = np.linspace(0, 1, count) if over == "density" else np.geomspace(0.01, 1, count)
    return tuple(float(f"{value:.6g}") for value in values)


def checked_values(on: Topology | Network, over: str, values: Any, field: str, count: int) -> tuple[float, ...]:
    """Return the points of an axis: `values`, or `count` of the paper's."""
    if values is None:
        values = default_values(one_of(over, "over", AXES), count)
    if (given := as_array(values)).ndim != 1 or not 0 < len(given) <= MAX_POINTS:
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
