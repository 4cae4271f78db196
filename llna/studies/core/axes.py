"""The axes that sweeps run along: the initial density, the network, the conditions, and a mixture's share."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from llna.checks import InputError, as_array, fraction, one_of, shown, whole
from llna.conditions import USUAL, Conditions
from llna.networks import Network, Topology
from llna.networks.network import MAX_NODES
from llna.networks.topology import KINDS_WITH_P
from llna.rule import AnyRule
from llna.rule.mixture import with_share
from llna.studies.core.ensemble import Ensemble

CONDITION_AXES = ("noise", "synchrony")
SIZE_AXES = ("degree", "n")
AXES = ("density", "p", *CONDITION_AXES, "share", *SIZE_AXES)
MAX_POINTS = 10_001

_LOGARITHMIC = {"p": (0.01, 1), "noise": (0.0001, 0.5)}
_SIZES = {"degree": tuple(range(4, 21)), "n": (100, 225, 400, 900, 1600, 3600)}  # squares, which suit a torus


class Point(NamedTuple):
    """What runs at one point of an axis."""

    rule: AnyRule
    ensemble: Ensemble


def default_values(over: str, count: int) -> tuple[float, ...]:
    """Return an axis evenly from 0 to 1, or logarithmically: p from 0.01, as in the paper, and noise from 0.0001.

    Degrees and numbers of nodes are a fixed few.
    """
    if over in SIZE_AXES:
        return _SIZES[over]
    values = np.geomspace(*_LOGARITHMIC[over], count) if over in _LOGARITHMIC else np.linspace(0, 1, count)
    return tuple(float(f"{value:.6g}") for value in values)


def checked_values(point: Point, over: str, values: Any, field: str, count: int) -> tuple[float, ...]:
    """Return the points of an axis: `values`, or `count` of the usual ones."""
    one_of(over, "over", AXES)
    given = as_array(default_values(over, count) if values is None else values)
    if given.ndim != 1 or not 0 < len(given) <= MAX_POINTS:
        raise InputError(f"{field} must be a sequence of 1 to {MAX_POINTS:,} numbers, not {shown(values)}.", field)
    name = f"Each of the {field}"
    points: tuple[float, ...]
    tried: tuple[float, ...]
    if over in SIZE_AXES:
        points = tried = tuple(whole(value, field, 1, MAX_NODES, name=name) for value in given.tolist())
    else:
        points = tuple(fraction(value, field, name=name) for value in given.tolist())
        tried = min(points), max(points)
    for rule, ensemble in along(point, over, tried):
        if over == "n":  # the nodes that are named must be there at every size
            _ = ensemble.pinned, ensemble.tables(rule)
    return points


def along(point: Point, over: str, values: Any) -> list[Point]:
    """Return what runs at each point of an axis. All densities share one."""
    rule, ensemble = point
    if over == "density":
        return [point]
    if over == "share":
        return [Point(with_share(rule, share), ensemble) for share in values]
    if over in CONDITION_AXES:
        varied = (replace(ensemble.conditions, **{over: value}) for value in values)
        return [Point(rule, replace(ensemble, conditions=conditions)) for conditions in varied]
    return [Point(rule, replace(ensemble, on=_topology_at(ensemble.on, over, value))) for value in values]


def networks_along(on: Topology | Network, over: str, values: Sequence[float]) -> Counter[Topology | Network]:
    """Return the sizes of network that an axis needs, each with its number of points."""
    if over in SIZE_AXES:
        return Counter(_topology_at(on, over, value) for value in values)
    return Counter({on: 1 if over == "density" else len(values)})


def with_p(on: Topology | Network, p: float) -> Topology:
    """Return the topology with another p."""
    if not isinstance(on, Topology) or on.kind not in KINDS_WITH_P:
        what = f"A {on.kind} network" if isinstance(on, Topology) else "A given network"
        raise InputError(f"{what} has no p to vary. Choose one of {', '.join(KINDS_WITH_P)}.", "kind")
    return replace(on, p=p)


def without_swept(conditions: Conditions, over: str) -> Conditions:
    """Return conditions in which the one that an axis varies has its default."""
    return replace(conditions, **{over: getattr(USUAL, over)}) if over in CONDITION_AXES else conditions


def _topology_at(on: Topology | Network, over: str, value: Any) -> Topology:
    if over == "p":
        return with_p(on, value)
    if not isinstance(on, Topology):
        what = "degree" if over == "degree" else "number of nodes"
        raise InputError(f"A given network has no {what} to vary. Choose a topology.", "kind")
    try:
        return replace(on, degree=value) if over == "degree" else replace(on, n=value, width=None)
    except InputError as error:
        raise InputError(str(error), "values") from None
