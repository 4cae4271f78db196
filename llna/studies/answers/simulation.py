"""Where a simulation's runs end. Each run is judged by itself, since a median hides blinking and disagreement."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from llna.networks.files.wording import counted
from llna.studies.answers.phrases import about, of_the_runs, percent, sentence, setting, span, the_rule
from llna.studies.core.final_values import FINAL_STEPS, Floats

if TYPE_CHECKING:
    from llna.studies.simulate import Simulation

_FEWEST_STEPS = 8  # so that the later half of a run has two pairs of steps to compare
_SWING = 0.1  # mean change per step; chance alone moves a network of 100 nodes by about half of that
_FAR_APART = 0.2  # runs that end so far apart have different fates
_MINORITY = 0.05  # of the runs; rarer fates go unmentioned
_DRIFT = 0.005  # over the last eighth of a run; less would not show in whole per cent
_STANDARD_ERRORS = 3  # that a drift must also exceed, so that chance seldom passes for one


def simulation_answer(result: Simulation) -> str:
    """Say where the runs end, and what becomes of one flipped node."""
    request = result.request
    subject = f"{setting(request)}, {the_rule(request.rule)}"
    if request.steps == 0:
        return sentence(f"{subject} was run for no steps, so there is nothing to tell yet")
    if request.steps < _FEWEST_STEPS:
        last = result.state[:, -1]
        alive, steps = span(last.min(), last.max()), counted(request.steps, "step")
        reached = f"{subject} has {alive} of the nodes alive after {steps}"
        return f"{sentence(reached)} That is too soon to tell where it ends."
    final_steps = min(FINAL_STEPS, request.steps // 2)
    fate = _fate(result.state, result.state[:, -final_steps:])
    return f"{sentence(f'{subject} {fate}')} {sentence(_fate_of_a_flip(result.defect[:, -final_steps:]))}"


def _fate(state: Floats, final: Floats) -> str:
    swings = np.abs(np.diff(final)).mean(axis=1)
    is_swinging = swings > _SWING
    extremes = {
        "dies out": final.max(axis=1) == 0,
        "brings every node to life": final.min(axis=1) == 1,
        "makes all nodes blink together": swings == 1,
    }
    shares = {fate: float(runs.mean()) for fate, runs in extremes.items() if runs.any()}
    commonest = sorted(shares, key=shares.__getitem__, reverse=True)
    if sum(shares.values()) > 1 / 2:
        return " and ".join(f"{fate} {of_the_runs(shares[fate])}" for fate in commonest)
    if is_swinging.mean() > 1 / 2:
        low, high = np.median(final[is_swinging].min(axis=1)), np.median(final[is_swinging].max(axis=1))
        swinging = f"keeps swinging between about {percent(low)} and {percent(high)} alive"
        return f"{swinging} {of_the_runs(is_swinging.mean())}"
    ends = np.sort(final.mean(axis=1))
    quarter = math.ceil(len(ends) / 4)
    low, high = ends[quarter - 1], ends[-quarter]
    if high - low > _FAR_APART:
        return (
            f"has no typical outcome: a quarter of the runs end with at most {percent(low)} of the nodes alive, "
            f"and a quarter with at least {percent(high)}"
        )
    level = float(np.median(final))
    drift = _drift(state)
    fate = f"ends with {about(level)} of the nodes alive"
    if drift:
        fate = f"has {about(level)} of the nodes alive after {state.shape[1] - 1:,} steps, and that is still {drift}"
    if commonest and shares[commonest[0]] >= _MINORITY:
        return f"{fate}, though it {commonest[0]} {of_the_runs(shares[commonest[0]])}"
    unlike = (is_swinging | (np.abs(final.mean(axis=1) - level) > _FAR_APART)).mean()
    return f"{fate}, though {percent(unlike)} of the runs swing or end far from that" if unlike >= _MINORITY else fate


def _drift(state: Floats) -> str:
    """Return "rising", "falling" or nothing, from the last two eighths of the runs."""
    length = 2 * max(state.shape[1] // 16, 1)  # even, so that blinking cancels
    earlier, later = state[:, -2 * length : -length], state[:, -length:]
    changes = later.mean(axis=1) - earlier.mean(axis=1)
    scatter = max(changes.std(), later.std(axis=1).mean())  # the second is all that a single run has
    if abs(changes.mean()) < max(_DRIFT, _STANDARD_ERRORS * scatter / math.sqrt(len(changes))):
        return ""
    return "rising" if changes.mean() > 0 else "falling"


def _fate_of_a_flip(final_defect: Floats) -> str:
    flipping = "flipping one node at the start"
    has_healed = final_defect[:, -1] == 0
    if has_healed.all():
        return f"{flipping} leaves no trace"
    changes = f"typically changes {percent(float(np.median(final_defect[~has_healed].mean(axis=1))))} of the nodes"
    if has_healed.mean() < _MINORITY:
        return f"{flipping} {changes} by the end"
    return f"{flipping} leaves no trace {of_the_runs(has_healed.mean())}, and otherwise {changes}"
