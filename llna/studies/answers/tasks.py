"""How well rules solve a task. Rates count as different only where their intervals do not overlap."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from llna.networks.files.wording import counted
from llna.studies.answers.phrases import of_the_runs, percent, sentence, setting, span, the_rule
from llna.studies.answers.trends import FLAT, Axis, Shape, trend_of

if TYPE_CHECKING:
    from llna.studies.race import Race
    from llna.studies.search.result import Search
    from llna.studies.success_rate import SuccessRate
    from llna.studies.success_sweep import SuccessSweep
    from llna.studies.tasks.trials import TaskRequest, Trials

_DEEDS = {"sync": "gets all nodes to blink as one", "majority": "gets all nodes to agree on the majority"}


def rate_answer(result: SuccessRate) -> str:
    """Say how often the rule succeeds, how surely, and how soon."""
    request = result.request
    if np.isnan(result.rate):
        return _no_majority(request, the_rule(request.rule))
    subject, (low, high) = f"{_setting(request)}, {the_rule(request.rule)}", result.interval
    if result.rate == 0:
        never = sentence(f"{subject} never {_DEEDS[request.task]} in {counted(result.outcomes.size, 'run')}")
        return f"{never} The true rate is probably below {percent(high)}."
    soon = f"typically after {counted(round(result.median_time), 'step')}"
    found = sentence(f"{subject} {_DEEDS[request.task]} {of_the_runs(result.rate)}, {soon}")
    return f"{found} The true rate is probably between {percent(low)} and {percent(high)}."


def success_sweep_answer(result: SuccessSweep) -> str:
    """Say how success depends on the axis. Exact ties, which have no rate, are left out."""
    request, axis = result.request, Axis(result.request.over, result.request)
    rule, has_rate = the_rule(request.rule, request.varied), ~np.isnan(result.rates)
    if not has_rate.any():
        return _no_majority(request, rule)
    values, rates, (low, high) = result.values[has_rate], result.rates[has_rate], result.intervals[has_rate].T
    trend = trend_of(values, rates, low, high)
    shape, first, second, start, end, _ = trend
    subject, deed, stretch = f"{_setting(request)}, {rule}", _DEEDS[request.task], axis.stretch(start, end)
    if rates.max() == 0:
        return sentence(f"{subject} never {deed} when {stretch}")
    often = of_the_runs(1) if rates.min() == 1 else f"in {span(rates.min(), rates.max())} of the runs"
    if np.ptp(rates) <= FLAT:
        return sentence(f"{subject} {deed} {often} when {stretch}")
    if low.max() <= high.min():
        dependence = f"where {axis.stretch(values.min(), values.max())}, the differences are within the margin of error"
    elif shape == Shape.JUMP:
        dependence = f"success {'jumps' if second > first else 'drops'} once {axis.somewhere(start, end)}"
    elif shape == Shape.SLOPE:
        dependence = f"success {axis.slope(trend)}"
    elif shape in (Shape.PEAK, Shape.DIP):
        dependence = f"it does {'best' if shape == Shape.PEAK else 'worst'} when {stretch}"
    else:
        dependence = f"there is no clear trend when {stretch}"
    return f"{sentence(f'{subject} {deed} {often}')} {sentence(dependence)}"


def race_answer(race: Race) -> str:
    """Say which rule wins, and whether clearly."""
    request, (best, *others) = race.request, race.ranking.tolist()
    if np.isnan(race.rates[best]):
        return _no_majority(request, "a rule")
    winner, deed = the_rule(race.rules[best]), _DEEDS[request.task]
    if race.rates[best] == 0:
        who = f"none of the {len(race.rules):,} rules ever" if others else f"{winner} never"
        return sentence(f"{_setting(request)}, {who} {deed}")
    success = f"{deed} {of_the_runs(race.rates[best])}"
    if not others:
        return sentence(f"{_setting(request)}, {winner} {success}")
    found = sentence(f"{_setting(request)}, {winner} leads the {len(race.rules):,} rules: it {success}")
    close = int(np.count_nonzero(race.intervals[others, 1] >= race.intervals[best, 0]))
    if close:
        return f"{found} That is no clear win, with {counted(close, 'other rule')} within the margin of error."
    return f"{found} The next best manages {percent(race.rates[others[0]])}."


def search_answer(search: Search, with_paper: Trials) -> str:
    """Say how good the best rule is, beside the paper's, which is the last case of `with_paper`."""
    request, rates, deed = search.request, with_paper.rates, _DEEDS[search.request.task]
    place = setting(request, with_degree=True, with_start=False)
    if request.others:
        place = f"on the hardest of {len(request.ons):,} kinds of network"
    if rates[0] == 0:
        paper = f"The paper's rule does so {of_the_runs(rates[-1])}." if rates[-1] else "Nor does the paper's rule."
        return f"{sentence(f'{place}, no rule that was found ever {deed}')} {paper}"
    found = sentence(f"{place}, the best find is {the_rule(search.rules[0])}, which {deed} {of_the_runs(rates[0])}")
    if search.rules[0] == request.paper_rule:
        return f"{found} No rule that was found does better than the paper's own."
    (low, high), (paper_low, paper_high) = with_paper.intervals[[0, -1]]
    verdict = "within the margin of error of"
    if low > paper_high or high < paper_low:
        verdict = "clearly better than" if low > paper_high else "clearly worse than"
    return f"{found} That is {verdict} the {percent(rates[-1])} of the paper's rule."


def _setting(request: TaskRequest) -> str:
    return setting(request, with_degree=True)


def _no_majority(request: TaskRequest, rule: str) -> str:
    cause = "exactly half of the nodes start alive"
    return sentence(f"{_setting(request)}, there is no majority for {rule} to find: {cause}")
