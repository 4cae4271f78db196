"""The shape of a curve along an axis, and what the axes are called."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from llna.rule.names import rule_name
from llna.studies.answers.phrases import links_that_are_random, percent
from llna.studies.core.axes import SIZE_AXES
from llna.studies.core.final_values import Floats

if TYPE_CHECKING:
    from llna.studies.phase_diagram import PhaseDiagramRequest
    from llna.studies.success_sweep import SuccessSweepRequest
    from llna.studies.sweep import SweepRequest

FLAT = 0.03  # a curve of less height looks level on an axis from 0 to 1

_SETBACK = 0.25  # of its height, by which a noisy curve may fall back and still count as rising
_JUMP_WIDTH = 0.15  # of the points, within which a jump climbs the middle half of the height; a line takes 0.5
_FEWEST_POINTS_FOR_A_JUMP = 5  # fewer cannot tell it from a slope
_PLATEAU_HEIGHT = 0.04  # of the curve's; a plateau stays within it for twice as long as a straight line would
_FEWEST_PLATEAU_POINTS = 4  # a straight line of few points may end with two or three that close together
_NARROW = 0.25  # two values that differ by less than this share of the larger are "about" one


class Shape(Enum):
    """What a curve does."""

    LEVEL = auto()
    JUMP = auto()
    SLOPE = auto()
    PEAK = auto()
    DIP = auto()
    UNCLEAR = auto()


class Trend(NamedTuple):
    """A shape, with two heights and two places on the axis.

    A jump or a slope goes from the `first` height to the `second`, between `start` and `end`. For the other shapes the
    heights are the lowest and the highest. A peak or a dip is beyond half of its height from `start` to `end`.
    """

    shape: Shape
    first: float
    second: float
    start: float
    end: float
    levels_off: bool = False  # whether a slope goes on level after its end


def trend_of(x: Floats, y: Floats, low: Floats, high: Floats) -> Trend:
    """Return the trend of `y`, which is uncertain from `low` to `high`. The points may come in any order."""
    x, order = np.unique(x, return_index=True)
    y, low, high = y[order], low[order], high[order]
    bottom, top = int(y.argmin()), int(y.argmax())
    whole = Trend(Shape.UNCLEAR, y[bottom], y[top], x[0], x[-1])
    height = y[top] - y[bottom]
    if height <= FLAT:
        return whole._replace(shape=Shape.LEVEL)
    if low[top] <= y[bottom] and y[top] <= high[bottom]:  # each extreme is within the other's uncertainty
        return whole
    for sign in 1, -1:
        upright = (sign * y - (sign * y).min()) / height
        if _rises(upright):
            return _climb(x, y, upright)
    for shape, upright in (Shape.PEAK, (y - y[bottom]) / height), (Shape.DIP, (y[top] - y) / height):
        summit = int(upright.argmax())
        if _rises(upright[: summit + 1]) and _rises(upright[summit:][::-1]):
            beyond_half = x[upright >= (1 + max(upright[0], upright[-1])) / 2]
            return whole._replace(shape=shape, start=beyond_half[0], end=beyond_half[-1])
    return whole


def _rises(upright: Floats) -> bool:
    return bool((np.maximum.accumulate(upright) - upright).max() <= _SETBACK)


def _climb(x: Floats, y: Floats, upright: Floats) -> Trend:
    """Return the jump or the slope of a curve that, scaled as `upright`, rises from 0 to 1."""
    after = int(np.argmax(upright >= 3 / 4))
    before = int(np.flatnonzero(upright[:after] <= 1 / 4)[-1])
    if len(x) < _FEWEST_POINTS_FOR_A_JUMP or after - before > max(1, _JUMP_WIDTH * (len(x) - 1)):
        level_from = int(np.flatnonzero(np.abs(upright - upright[-1]) > _PLATEAU_HEIGHT)[-1]) + 1
        levels_off = len(x) - level_from >= max(_FEWEST_PLATEAU_POINTS, 2 * _PLATEAU_HEIGHT * len(x))
        return Trend(Shape.SLOPE, y[0], y[-1], x[0], x[level_from if levels_off else -1], levels_off)
    return Trend(Shape.JUMP, float(np.median(y[: before + 1])), float(np.median(y[after:])), x[before], x[after])


class Axis(NamedTuple):
    """What a study varies, in words."""

    over: str
    request: SweepRequest | SuccessSweepRequest | PhaseDiagramRequest

    def value(self, x: float) -> str:
        """Return a point of the axis."""
        return f"{x:,.0f}" if self.over in SIZE_AXES else percent(x)

    def stretch(self, start: float, end: float) -> str:
        """Return the clause for all points from one to another: "10% to 30% of the links are random"."""
        first, last = self.value(start), self.value(end)
        return self.clause(first if first == last else f"{first} to {last}")

    def somewhere(self, start: float, end: float) -> str:
        """Return the clause for one place between two points: "about 20% of the links are random"."""
        first, last = self.value(start), self.value(end)
        if first == last or (end - start <= _NARROW * end and self.over not in SIZE_AXES):
            return self.clause(f"about {self.value((start + end) / 2)}")
        return self.clause(f"between {first} and {last}")

    def clause(self, amount: str) -> str:
        """Return what an amount on this axis means."""
        if self.over == "p":
            return links_that_are_random(self.request.on, amount)
        if self.over == "share":
            return f"{amount} of the nodes follow {rule_name(self.request.rule.parts[-1])}"
        return {
            "density": f"{amount} of the nodes start alive",
            "noise": f"{amount} of the nodes flip by accident in each step",
            "synchrony": f"{amount} of the nodes update in each step",
            "degree": f"the mean number of neighbours is {amount}",
            "n": f"the network has {amount} nodes",
        }[self.over]

    def slope(self, trend: Trend) -> str:
        """Return whether a slope rises or falls, with the height at both of its ends."""
        first, last = (self.clause(self.value(x)) for x in (trend.start, trend.end))
        way = "rises" if trend.second > trend.first else "falls"
        slope = f"{way} from {percent(trend.first)}, when {first}, to {percent(trend.second)}, when {last}"
        return f"{slope}, and then levels off" if trend.levels_off else slope
