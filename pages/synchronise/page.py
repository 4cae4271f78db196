"""Synchronise: the paper's funnel, one rule's success, and a search of the whole rule space."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html

from llna.checks import InputError
from llna.figures.theme import rule_title
from llna.studies.core.request import Request
from llna.studies.tasks.trials import COIN_STARTS, components_note
from llna.web.ui.components import set_button
from llna.web.ui.fields import NETWORKS, STARTS, Field, pool_ties
from llna.web.ui.form import Form
from llna.web.ui.handler import Late, Results, Updates
from llna.web.ui.network_panel import about_sources
from llna.web.ui.page import Page, Settings
from pages.synchronise import funnel, one_rule, search

MODES = {"funnel": funnel, "rule": one_rule, "search": search}
TITLES = {"funnel": "The paper's funnel", "rule": "One rule", "search": "Search"}
TASKS = {"sync": "Synchronise: all blink as one", "majority": "Majority: all agree on it"}
OF_A_POOL, MAJORITY = {"mode": ["funnel", "search"]}, {"task": ["majority"]}


def requests(form: Form) -> list[Request]:
    """Return the race, the sweeps or the search."""
    try:
        return MODES[form.choice("mode")].requests(form)
    except InputError as error:
        moved = {"r": "resolution", "kind": "largest"} | (
            {"density": "minority"} if form.text("task") != "sync" else {}
        )
        raise InputError(str(error), moved.get(error.field, error.field)) from None


def baseline(form: Form) -> list[Request]:
    """Return the runs of Watts's rule."""
    return MODES[form.choice("mode")].backdrop(form)


def preview(form: Form) -> Updates:
    """Show what is known without simulating."""
    known = MODES[form.choice("mode")].preview(form)
    obstacle = _obstacle(form)
    if obstacle:
        known.insert(0, html.P(obstacle, className="notice wide"))
    return {"sync-preview": known}


def _obstacle(form: Form) -> list[Any]:
    """Return what keeps every rule from succeeding on this network, with a button if that helps."""
    offer = set_button("Take the largest component", {"largest": 1}, run=True)
    is_sync = form.choice("task") == "sync"
    has_sources = form.is_given and not form.network.degrees.all()
    if has_sources and form.on.directed:
        outcome = "No rule can synchronise this network." if is_sync else "All nodes can then agree only by luck."
        warning = f"{about_sources(form.network)} {outcome}"
        return [warning, " ", offer] if form.network.largest_component().degrees.all() else [warning]
    if has_sources and is_sync:
        return ["An isolated node keeps its state, so no rule can synchronise this network.", " ", offer]
    warning = components_note(form.on)
    return [warning, " ", offer] if warning else []


def draw(form: Form, results: Results) -> Updates:
    """Draw the mode's result."""
    remarks = dict.fromkeys(remark for result in results for remark in result.remarks())
    notes = [remark for remark in remarks if remark != components_note(form.on)]
    drawn = MODES[form.choice("mode")].draw(form, results)
    return {"sync-results": [*drawn, *(html.P(note, className="note wide") for note in notes)]}


def words(form: Form, results: Results) -> list[str]:
    """Return the answers for the selected rule and degree first."""

    def is_only_compared(result: Any) -> bool:
        return result.request.on != form.on or getattr(result.request, "rule", form.rule) != form.rule

    return [each.answer() for each in sorted(results, key=is_only_compared)]


def own_settings(exported: Sequence[Any]) -> Settings:
    """Return the mode that shows an export, and the settings that go by other names here."""
    mode = {"race": "funnel", "search": "search"}.get(exported[0].study, "rule")
    density = exported[-1].density
    start = {"coin": 1, "density": 0.5} if density == COIN_STARTS else {"density": density, "minority": density}
    return {"mode": mode, **start, **MODES[mode].own_settings(exported)}


page = Page(
    "synchronise",
    "Synchronise",
    "Can nodes that only see their neighbours get the whole network to blink as one, or to find its majority?",
    modes=Field("mode", "", "funnel", control="tabs", options=TITLES),
    rows=[
        Field("task", "Task", "sync", control="choice", options=TASKS),
        (
            Field("resolution", "Rules of r =", "9", when=OF_A_POOL, hint="The resolution of the rules that compete"),
            Field("funnel_k", "Degree k of the filter", "8", when={"mode": ["funnel"]}),
            Field("pool", "Pool", "all", control="choice", options=search.POOLS, when={"mode": ["search"]}),
            Field("other_degrees", "Also mean degrees", "7, 9", when={"mode": ["rule"]}),
            Field("success_points", "Points", "21", when={"mode": ["rule"]}),
        ),
        *search.ROWS,
        replace(pool_ties("resolution"), and_when=OF_A_POOL),
        Field("density", "Initial density ρ⁰", "0.5", control="slider", when={"task": ["sync"]}),
        Field("minority", "Initial density ρ⁰", "0.45", control="slider", when=MAJORITY, and_when={"coin": [""]}),
        Field("coin", "", "", control="checks", options={"1": "A fair coin decides each node's start"}, when=MAJORITY),
        (NETWORKS, STARTS),
    ],
    examples=[search.ALL_RINGS],
    own_settings=own_settings,
    body=[
        search.evolving(),
        html.Div(id="leaderboard", className="card wide"),
        html.Div(id="sync-preview", className="cards"),
        html.Div(id="sync-results", className="cards computed"),
    ],
    outputs=dict.fromkeys(("sync-preview", "sync-results"), "children"),
    preview=preview,
    requests=requests,
    compares=True,
    fits=True,
    subject=lambda form: (
        rule_title(form.rule) if form.choice("mode") == "rule" else f"Rules of r = {form.number('resolution')}"
    ),
    backdrop=baseline,
    late=Late("Watts's baseline", baseline),
    draw=draw,
    words=words,
)
