"""How the final state depends on what a sweep or a phase diagram varies."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from llna.networks.files.wording import counted
from llna.studies.answers.phrases import about, percent, sentence, setting, span, the_rule
from llna.studies.answers.trends import FLAT, Axis, Shape, Trend, trend_of
from llna.studies.core.final_values import FINAL_STEPS

if TYPE_CHECKING:
    from llna.studies.phase_diagram import PhaseDiagram
    from llna.studies.sweep import Sweep

_WIDE = 0.5  # quartiles so far apart come from blinking or from split runs, and their median stands for neither
_FEW_WIDE_POINTS = 0.1  # of all points; so many are usual at a transition, and go unmentioned
_NEARLY_DEAD = 0.02  # a few frozen remnants


def sweep_answer(result: Sweep) -> str:
    """Say how the final state depends on the axis."""
    request, axis = result.request, Axis(result.request.over, result.request)
    subject = f"{setting(request)}, {the_rule(request.rule, request.varied)}"
    if _wide_points(result).mean() > 1 / 2:
        return _no_typical_outcome(subject)
    return _with_caveat(f"{subject} {_finding(_trend(result), axis, len(set(request.values)))}", result)


def jump_height(result: Sweep) -> float:
    """Return the height of the transition that the answer tells of, or 0 without one."""
    trend = _trend(result)
    is_told = trend.shape == Shape.JUMP and _wide_points(result).mean() <= 1 / 2
    return abs(trend.second - trend.first) if is_told else 0.0


def phase_answer(result: PhaseDiagram) -> str:
    """Say where in the plane the most nodes stay alive."""
    request, state = result.request, result.state
    subject = f"{setting(request)}, {the_rule(request.rule)}"
    if _wide_points(result).mean() > 1 / 2:
        return _no_typical_outcome(subject)
    finding = f"{subject} ends with {span(state.min(), state.max())} of the nodes alive"
    if np.ptp(state) <= FLAT:
        return _with_caveat(f"{finding}, for all the starts and links that were tried", result)
    halfway = (state.min() + state.max()) / 2
    limits = []
    for over, values, other_axis in ("p", result.ps, 1), ("density", result.densities, 0):
        lively = values[(state > halfway).any(axis=other_axis)]
        if np.ptp(lively) < np.ptp(values):
            limits.append(Axis(over, request).stretch(lively.min(), lively.max()))
    if not limits:
        return _with_caveat(f"{finding}, and no simple limit on the start or the links says where", result)
    return _with_caveat(f"{finding}, and with more than {percent(halfway)} only when {' and '.join(limits)}", result)


def _trend(result: Sweep) -> Trend:
    low, median, high = result.state_quartiles
    return trend_of(result.values, median, low, high)


def _finding(trend: Trend, axis: Axis, points: int) -> str:
    shape, first, second, start, end, _ = trend
    stretch = axis.stretch(start, end)
    if shape == Shape.JUMP:
        change = f"{'jumps' if second > first else 'drops'} from {about(first)} to {about(second)}"
        return f"{_transition(first, second)} once {axis.somewhere(start, end)}: the share of live nodes {change}"
    if shape == Shape.SLOPE:
        return f"ends with a share of live nodes that {axis.slope(trend)}"
    lowest, highest = percent(first), percent(second)
    if shape == Shape.PEAK:
        return f"keeps the most nodes alive, up to {highest}, when {stretch}, and elsewhere as few as {lowest}"
    if shape == Shape.DIP:
        return f"keeps the fewest nodes alive, down to {lowest}, when {stretch}, and elsewhere up to {highest}"
    level = f"typically ends with {span(first, second)} of the nodes alive" if second else "typically dies out"
    if points == 1:
        return f"{level} when {stretch}; one point shows no trend"
    if shape == Shape.LEVEL:
        return f"{level} at all {points:,} points tried, where {stretch}"
    return f"{level} when {stretch}, with no clear trend"


def _transition(before: float, after: float) -> str:
    if after >= 1 - _NEARLY_DEAD:
        return "takes over"
    if before <= _NEARLY_DEAD:
        return "survives"
    return "all but dies out" if after <= _NEARLY_DEAD else "changes abruptly"


def _wide_points(result: Sweep | PhaseDiagram) -> np.ndarray:
    low, _, high = result.state_quartiles
    return high - low > _WIDE


def _no_typical_outcome(subject: str) -> str:
    return sentence(f"{subject} has no typical outcome: at most of the points its runs blink or end far apart")


def _with_caveat(finding: str, result: Sweep | PhaseDiagram) -> str:
    steps, is_wide = result.request.steps, _wide_points(result)
    if steps < FINAL_STEPS:
        return f"{sentence(finding)} With only {counted(steps, 'step')}, these values include the start itself."
    if is_wide.mean() > _FEW_WIDE_POINTS:
        some = f"{is_wide.sum():,} of the {is_wide.size:,} points"
        return f"{sentence(finding)} At {some}, the runs blink or end far apart."
    return sentence(finding)
