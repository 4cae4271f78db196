"""The paper's funnel: filter the rules by their mean field, and race those that pass."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.figures.success import candidates_figure, ranking_figure
from llna.rule import Rule
from llna.studies.candidates import MAX_CANDIDATE_DEGREE, candidates
from llna.studies.race import RaceRequest
from llna.studies.success_rate import SuccessRateRequest
from llna.studies.tasks.judging import TIE_NOTE
from llna.web.ui.components import card, readout
from llna.web.ui.form import Form
from llna.web.ui.handler import Results
from llna.web.ui.page import Settings
from pages.synchronise.shared import INTERVALS, WATTS, ranking, task_arguments

MAX_RESOLUTION = 13


def requests(form: Form) -> list[RaceRequest]:
    """Return the race."""
    return [RaceRequest(rules=_candidates(form), on=form.on, **task_arguments(form))]


def backdrop(form: Form) -> list[SuccessRateRequest]:
    """Return Watts's rule on the same networks and starts."""
    return [SuccessRateRequest(rule=WATTS[form.choice("task")], on=form.on, **task_arguments(form))]


def preview(form: Form) -> list[Component]:
    """Return the funnel's stages, and the candidates."""
    (race,), r = requests(form), form.number("resolution")
    aim, runs = "alternates towards" if race.task == "sync" else "heads for", race.networks * race.starts
    stages = [
        readout("1. All rules", f"{4**r:,}", f"with r = {r} intervals"),
        readout("2. Self-equivalent", f"{2**r:,}", "treat dead and alive alike"),
        readout("3. Candidates", f"{len(race.rules):,}", f"mean field {aim} 0 and 1"),
        readout("4. Runs in the race", f"{len(race.rules) * runs:,}", f"of up to {race.steps:,} steps"),
    ]
    caption = "A steep mean field leaves ρ = ½ quickly; a sensitive rule gets stuck less. Click a rule to select it."
    figure = candidates_figure(race.rules, form.number("funnel_k"), marked=form.rule)
    return [html.Dl(stages, className="readout wide"), card("candidates", "Candidates", caption, figure)]


def draw(form: Form, results: Results) -> list[Component]:
    """Return the race as a figure and as a table."""
    (race,), watts = results, next(iter(results.backdrop), None)
    order = race.ranking
    rules = [race.rules[index] for index in order]
    figure = ranking_figure(rules, race.rates[order], race.intervals[order], marked=form.rule, baseline=watts)
    is_tie = TIE_NOTE in race.remarks()
    caption = TIE_NOTE if is_tie else f"How often each candidate succeeds, best first. Bars are {INTERVALS}."
    return [card("race", "The race", caption, figure), ranking(rules, race.summary(), form.rule)]


def own_settings(exported: Sequence[RaceRequest]) -> Settings:
    """Return the settings of an exported race."""
    rule = exported[0].rules[0]
    return {"resolution": rule.r, "pool_ties": rule.ties}


def _candidates(form: Form) -> tuple[Rule, ...]:
    r, degree = form.whole("resolution", 1, MAX_RESOLUTION), form.whole("funnel_k", 1, MAX_CANDIDATE_DEGREE)
    if found := candidates(r, degree, task=form.choice("task"), ties=form.choice("pool_ties")):
        return found
    raise InputError(
        f"No rule of r = {r} qualifies at degree {degree}. Raise it.", "resolution" if r <= degree else "funnel_k"
    )
