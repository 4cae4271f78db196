"""Synchronise: the paper's funnel, one rule's success, and a search of the whole rule space."""

import math
from dataclasses import replace
from typing import Any

import dash
import numpy as np
from dash import html

from llna.checks import InputError
from llna.engine import Rules
from llna.figures.success import candidates_figure, outcomes_figure, ranking_figure, success_figure
from llna.figures.theme import rule_label
from llna.networks import Network, Topology
from llna.networks.topology import KINDS_WITH_P
from llna.rule import Rule
from llna.studies.axes import default_values
from llna.studies.funnel import MAX_CANDIDATE_DEGREE, candidates
from llna.studies.request import Request
from llna.studies.searching import Search, SearchRequest
from llna.studies.success import Race, RaceRequest, SuccessSweep, SuccessSweepRequest
from llna.studies.tasks import TIE_NOTE, can_succeed
from llna.web.answers import Updates
from llna.web.components import card, panel, percent, readout, rule_button, set_button, table
from llna.web.fields import NETWORKS, STARTS, Field
from llna.web.form import Form
from llna.web.page import Page

dash.register_page(__name__, path="/synchronise", name="Synchronise", title="llna · Synchronise", order=6)

MODES = {"funnel": "The paper's funnel", "rule": "One rule", "search": "Search"}
TASKS = {"sync": "Synchronise: all blink as one", "majority": "Majority: all agree on it"}
POOLS = {"all": "All rules", "self-equivalent": "Self-equivalent rules", "candidates": "The paper's candidates"}
MAX_FUNNEL_RESOLUTION = 13
INTERVALS = "95% intervals, with the network as the sampling unit"


def requests(form: Form) -> list[Request]:
    """Return the race, the sweeps or the search."""
    task, mode = form.choice("task"), form.choice("mode")
    density = form.fraction("density" if task == "sync" else "minority")
    shared: dict[str, Any] = {"task": task, "density": density, **form.sampling()}
    try:
        if mode == "search":
            return [SearchRequest(r=form.number("resolution"), on=form.on, pool=form.choice("pool"), **shared)]
        if mode == "funnel":
            return [RaceRequest(rules=_candidates(form), on=form.on, **shared)]
    except InputError as error:
        moved = {"r": "resolution", "density": "minority", "kind": "largest"}
        raise InputError(str(error), moved.get(error.field, error.field)) from None
    axes = ["density", "p"] if getattr(form.on, "kind", "") in KINDS_WITH_P else ["density"]
    points = form.whole("success_points", 2, 101)
    return [
        SuccessSweepRequest(rule=form.rule, on=on, over=over, values=default_values(over, points), **shared)
        for over in axes
        for on in _by_degree(form)
    ]


def _candidates(form: Form) -> tuple[Rule, ...]:
    r, degree = form.whole("resolution", 1, MAX_FUNNEL_RESOLUTION), form.whole("funnel_k", 1, MAX_CANDIDATE_DEGREE)
    if found := candidates(r, degree, task=form.choice("task")):
        return found
    raise InputError(
        f"No rule of r = {r} qualifies at degree {degree}. Raise it.", "resolution" if r <= degree else "funnel_k"
    )


def _by_degree(form: Form) -> list[Topology | Network]:
    on = form.on
    if not isinstance(on, Topology):
        return [on]
    try:
        others = [replace(on, degree=degree) for degree in form.wholes("other_degrees", 2, 100, fewest=0, most=4)]
    except InputError as error:
        raise InputError(str(error), "other_degrees") from None
    return sorted({on, *others}, key=lambda each: each.n_edges)


def preview(form: Form) -> Updates:
    """Show what is known without simulating."""
    if form.choice("task") == "sync" and form.reading and not form.network.degrees.all():
        offer = set_button("Take the largest component", {"largest": 1}, run=True)
        warning = "An isolated node keeps its state, so no rule can synchronise this network. "
        return {"sync-preview": [html.P([warning, offer], className="notice wide"), *_foresight(form)]}
    return {"sync-preview": _foresight(form)}


def _foresight(form: Form) -> list:
    """Return the funnel, or a warning of a rule that cannot succeed."""
    task, mode = form.choice("task"), form.choice("mode")
    if mode == "funnel":
        found, r = _candidates(form), form.number("resolution")
        race = requests(form)[0]
        aim = "alternates towards" if task == "sync" else "heads for"
        stages = [
            readout("1. All rules", f"{4**r:,}", f"with r = {r} intervals"),
            readout("2. Self-equivalent", f"{2**r:,}", "treat dead and alive alike"),
            readout("3. Candidates", f"{len(found):,}", f"mean field {aim} 0 and 1"),
            readout(
                "4. Runs in the race", f"{len(found) * race.networks * race.starts:,}", f"of up to {race.steps:,} steps"
            ),
        ]
        caption = (
            "A steep mean field leaves ρ = ½ quickly; a sensitive rule gets stuck less. Click a rule to select it."
        )
        figure = candidates_figure(found, form.number("funnel_k"), marked=form.rule)
        return [html.Dl(stages, className="readout wide"), card("candidates", "Candidates", caption, figure)]
    if mode == "rule" and not can_succeed(Rules.of(form.rule), task)[0]:
        need = "turn all dead into all alive and back" if task == "sync" else "keep both all dead and all alive"
        offer = set_button("Take the paper's rule", {"rule": f"paper-{task}"}, run=True)
        return [
            html.P(
                [f"To succeed, a rule must {need}. {rule_label(form.rule)} does not. ", offer], className="notice wide"
            )
        ]
    return []


def draw(form: Form, results: list[Any]) -> Updates:
    """Draw the mode's result."""
    mode = form.choice("mode")
    drawn = _sweeps(results) if mode == "rule" else _race(form, results[0]) if mode == "funnel" else _search(results[0])
    notes = dict.fromkeys(note for result in results for note in result.notes())
    return {"sync-results": [*drawn, *(html.P(note, className="note wide") for note in notes)]}


def _race(form: Form, race: Race) -> list:
    order = race.ranking
    rules = [race.rules[index] for index in order]
    figure = ranking_figure(rules, race.rates[order], race.intervals[order], marked=form.rule)
    caption = TIE_NOTE if race.notes() else f"How often each candidate succeeds, best first. Bars are {INTERVALS}."
    return [card("race", "The race", caption, figure), _ranking(rules, race.summary(), form.rule)]


def _search(search: Search) -> list:
    summary, paper = search.summary(), search.request.paper_rule
    rules = [*search.rules, paper]
    intervals = np.column_stack((summary["low"], summary["high"]))
    figure = ranking_figure(rules, summary["rate"], intervals, marked=paper)
    caption = (
        f"On fresh runs, beside the paper's rule in pink. Bars are {INTERVALS}. A winner here may lose at another p."
    )
    return [card("finalists", "The finalists", caption, figure, size="wide"), _ranking(rules, summary, paper)]


def _ranking(rules: list[Rule], summary: dict[str, Any], marked: Rule) -> Any:
    failures = [name for name in ("wrong", "none") if name in summary]
    titles = {"wrong": "Wrong consensus", "none": "No consensus" if "wrong" in summary else "Never"}
    header = ["Rule", "", "Right consensus" if "wrong" in summary else "Synchronised", "95% interval"]
    rows = [
        [
            rule_button(rule),
            rule.name or "",
            percent(summary["rate"][row]),
            "–"
            if math.isnan(summary["low"][row])
            else f"{percent(summary['low'][row])} to {percent(summary['high'][row])}",
            *(percent(summary[name][row]) for name in failures),
            "–" if math.isnan(time := summary["median_time"][row]) else f"{time:g}",
        ]
        for row, rule in enumerate(rules)
    ]
    header += [*(titles[name] for name in failures), "Median steps to succeed"]
    return panel("Ranking", table(header, rows, marked=rules.index(marked) if marked in rules else None), id="ranking")


def _sweeps(results: list[SuccessSweep]) -> list:
    cards = []
    for over, symbol in (("density", "ρ⁰"), ("p", "p")):
        if group := [result for result in results if result.request.over == over]:
            caption = f"How often the rule succeeds within 2n steps. Shaded: {INTERVALS}."
            cards.append(
                card(
                    f"success-by-{over}", f"Success against {symbol}", caption, success_figure(group), size="half tall"
                )
            )
    for result in results:
        if result.request.task == "majority":
            on, over = result.request.on, result.request.over
            degree = 2 * on.n_edges / on.n_nodes
            caption = "Consensus on the majority, on the minority, or none."
            name = f"outcomes-by-{over}-k{degree:.0f}"
            cards.append(card(name, f"Outcomes at ⟨k⟩ = {degree:.3g}", caption, outcomes_figure(result), size="third"))
    return cards


page = Page(
    "synchronise",
    "Synchronise",
    "Can nodes that only see their neighbours get the whole network to blink as one, or to find its majority?",
    modes=Field("mode", "", "funnel", control="tabs", options=MODES),
    rows=[
        Field("task", "Task", "sync", control="choice", options=TASKS),
        (
            Field("resolution", "Intervals r", "9", when={"mode": ["funnel", "search"]}),
            Field("funnel_k", "Degree k of the filter", "8", when={"mode": ["funnel"]}),
            Field("pool", "Pool", "all", control="choice", options=POOLS, when={"mode": ["search"]}),
            Field("other_degrees", "Also mean degrees", "7, 9", when={"mode": ["rule"]}),
            Field("success_points", "Points", "21", when={"mode": ["rule"]}),
        ),
        Field("density", "Initial density ρ⁰", "0.5", control="slider", when={"task": ["sync"]}),
        Field("minority", "Initial density ρ⁰", "0.45", control="slider", when={"task": ["majority"]}),
        (NETWORKS, STARTS),
    ],
    body=[
        html.Div(id="leaderboard", className="card wide"),
        html.Div(id="sync-preview", className="cards"),
        html.Div(id="sync-results", className="cards computed"),
    ],
    outputs=dict.fromkeys(("sync-preview", "sync-results"), "children"),
    preview=preview,
    requests=requests,
    draw=draw,
)
layout = page.layout
page.register_callbacks()
