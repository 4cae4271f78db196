"""What the mean field and the Derrida curve predict. It is read off the stored curves, as a slider waits for it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from llna.bernstein import Floats
from llna.rule.words import listed
from llna.studies.answers.phrases import percent, sentence, the_rule

if TYPE_CHECKING:
    from llna.studies.curves import Curves

_ROUNDING = 1e-9  # a curve this near to the diagonal is on it
_DOUBLINGS = 8  # the curve is followed for 2⁸ steps
_SWING = 0.02  # a density that then still moves by this much in a step has not settled
_FEWEST_SWINGING = 0.05  # of the starts; fewer may be no more than the borders between basins
_BORDERLINE = 0.05  # a slope this near to 1 cannot be told from 1 on the stored points
_MOST_DENSITIES_LISTED = 4


def curves_answer(curves: Curves, grid: Floats) -> str:
    """Predict where the density settles, and whether a small change grows."""
    request = curves.request
    conditions = request.conditions
    ignoring = " (ignoring pins and seeding)" if conditions.pinned or conditions.seeding != "random" else ""
    density = f"for {the_rule(request.rule)}, theory{ignoring} predicts that {_fate(curves.mean_field, grid)}"
    change = (
        f"whenever {percent(request.rho)} are alive, a small change should {_fate_of_a_change(curves.derrida, grid)}"
    )
    return f"{sentence(density)} {sentence(change)}"


def _fate(mean_field: Floats, grid: Floats) -> str:
    if np.abs(mean_field - grid).max() < _ROUNDING:
        return "the share of live nodes stays where it starts"
    levels = list(dict.fromkeys(f"{100 * density:.0f}%" for density in _stable_densities(mean_field, grid)))
    if not levels:
        return "the share of live nodes keeps swinging and does not settle"
    where = f"near {listed(levels, 'or')}"
    if len(levels) > _MOST_DENSITIES_LISTED:
        where = f"at one of {len(levels)} levels"
    if _some_starts_swing(mean_field, grid):
        return f"the share of live nodes settles {where} or keeps swinging, depending on the start"
    return f"the share of live nodes settles {where}{', depending on the start' if len(levels) > 1 else ''}"


def _stable_densities(mean_field: Floats, grid: Floats) -> list[float]:
    """Return where the curve falls through the diagonal, unless so steeply that it overshoots ever further."""
    is_off_diagonal = np.abs(mean_field - grid) >= _ROUNDING
    x, gain = grid[is_off_diagonal], (mean_field - grid)[is_off_diagonal]
    densities = [0.0] if gain[0] < 0 else []
    for left in np.flatnonzero((gain[:-1] > 0) & (gain[1:] < 0)):
        fall = (gain[left] - gain[left + 1]) / (x[left + 1] - x[left])  # 1 minus the curve's slope
        if fall < 2 - _ROUNDING:
            densities.append(x[left] + gain[left] / fall)
    return [*densities, 1.0] if gain[-1] > 0 else densities


def _some_starts_swing(mean_field: Floats, grid: Floats) -> bool:
    later = mean_field
    for _ in range(_DOUBLINGS):
        later = np.interp(later, grid, later)
    moves = np.abs(np.interp(later, grid, mean_field) - later)
    return bool(np.count_nonzero(moves > _SWING) > _FEWEST_SWINGING * len(grid))


def _fate_of_a_change(derrida: Floats, grid: Floats) -> str:
    slope = (4 * derrida[1] - derrida[2]) / grid[2]  # at 0, where the curve is 0, to second order
    if abs(slope - 1) < _BORDERLINE:
        return "stay about as small as it is"
    return "grow" if slope > 1 else "heal"
