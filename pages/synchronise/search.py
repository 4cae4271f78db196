"""A search of a listed pool, or an evolution."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.figures.diagram import rule_diagram
from llna.figures.generations import history_figure
from llna.figures.success import ranking_figure
from llna.figures.theme import rule_label
from llna.networks import Network, Topology
from llna.networks.topology import KINDS, KINDS_WITH_P
from llna.studies.core.axes import with_p
from llna.studies.search.pools import EVOLVE
from llna.studies.search.result import Search
from llna.studies.search.search import SearchRequest
from llna.studies.success_rate import SuccessRateRequest
from llna.web.ui.components import card
from llna.web.ui.examples import THE_RULE, Example
from llna.web.ui.fields import LONGEST_IN_A_LINK, Field
from llna.web.ui.form import Form
from llna.web.ui.handler import Results
from llna.web.ui.links import address, link_to
from llna.web.ui.page import Settings, other_topologies
from pages.synchronise.shared import INTERVALS, WATTS, ranking, task_arguments

POOLS = {
    "all": "All rules",
    "self-equivalent": "Self-equivalent rules",
    "candidates": "The paper's candidates",
    EVOLVE: "Evolve",
}
SEARCH, EVOLVING = {"mode": ["search"]}, {"pool": [EVOLVE]}
ROWS = (
    Field(
        "also_ps", "Also be good at p =", "", when=SEARCH, and_when={"kind": KINDS_WITH_P}, hint="Such as 0.1, 0.3, 1"
    ),
    Field("also_kinds", "Also be good on", "", control="checks", options={kind: kind for kind in KINDS}, when=SEARCH),
    (
        Field("generations", "Generations", "40", when=SEARCH, and_when=EVOLVING),
        Field(
            "founders",
            "Start from",
            "",
            when=SEARCH,
            and_when=EVOLVING,
            hint="Rules such as R9B7S12, with commas. Empty: known ones",
            longest=LONGEST_IN_A_LINK,
        ),
    ),
    Field("chances", "", "", control="checks", options={"1": "Breed rules of chance"}, when=SEARCH, and_when=EVOLVING),
)
ALL_RINGS = Example(
    "all-rings",
    "Evolve a rule for all rings",
    {"mode": "search", "pool": EVOLVE, "resolution": 23, "kind": "ring", "p": 0.04, "also_ps": "0.1, 0.3, 1"},
    keeps=THE_RULE,
)


def evolving() -> Component:
    """Return the cards that `assets/modules/evolution.js` fills while an evolution runs."""
    keep = html.Button("Stop and keep the leaders", id="stop-and-keep", className="primary")
    cards = [
        html.Div(keep, className="toolbar wide"),
        card("leader-diagram", "The leader", "The rule that is ahead in this generation."),
        card("leader-history", "Its success", "These rates flatter it, because the same runs chose it."),
    ]
    return html.Div(cards, id="evolving", className="cards", hidden=True)


def requests(form: Form) -> list[SearchRequest]:
    """Return the search."""
    pool: dict[str, Any] = {
        "r": form.number("resolution"),
        "pool": form.choice("pool"),
        "ties": form.choice("pool_ties"),
    }
    if pool["pool"] == EVOLVE:
        pool |= {"generations": form.number("generations"), "founders": form.rules("founders") or None}
        pool["chances"] = bool(form.checked("chances"))
    ons: Any = _ons(form)
    sample = task_arguments(form) | ({"networks": form.number("networks")} if len(ons) > 1 else {})
    return [SearchRequest(on=ons, **pool, **sample)]


def backdrop(form: Form) -> list[SuccessRateRequest]:
    """Return Watts's rule on each kind of network."""
    (search,), watts = requests(form), WATTS[form.choice("task")]
    return [
        SuccessRateRequest.of(rule=watts, on=on, **task_arguments(form) | {"networks": search.networks})
        for on in search.ons
    ]


def preview(_form: Form) -> list[Component]:
    """Return nothing: all is yet to be found."""
    return []


def draw(form: Form, results: Results) -> list[Component]:
    """Return the finalists as a figure and as a table, and the best of them."""
    (search,) = results
    watts = min(results.backdrop, key=lambda each: each.rate) if results.is_complete else None
    summary, paper = search.summary(), search.request.paper_rule
    rules = [*search.rules, paper]
    intervals = np.column_stack((summary["low"], summary["high"]))
    figure = ranking_figure(rules, summary["rate"], intervals, marked=paper, baseline=watts)
    scope = "Each is judged on its worst network." if search.request.others else "A winner here may lose at another p."
    caption = f"On fresh runs, beside the paper's rule in pink. Bars are {INTERVALS}. {scope}"
    finalists = card("finalists", "The finalists", caption, figure, size="wide" if search.history is None else "half")
    return [*_winner(form, search), finalists, *_history(search), ranking(rules, summary, paper)]


def own_settings(exported: Sequence[SearchRequest]) -> Settings:
    """Return the settings of an exported search."""
    first, others = exported[0], other_topologies(exported)
    kind = first.on.kind if isinstance(first.on, Topology) else ""
    return {
        "resolution": first.r,
        "pool_ties": first.ties,
        "chances": "1" if first.chances else "",
        "founders": first.founders or (),
        "also_ps": [on.p for on in others if on.kind == kind],
        "also_kinds": [on.kind for on in others if on.kind != kind],
    }


def _winner(form: Form, search: Search) -> list[Component]:
    best, on = search.rules[0], search.request.on
    link = address(link_to("watch", form, rule=str(best), play=1))
    diagram = rule_diagram(best, max(round(on.mean_degree), 1), picks=False)
    return [
        html.Div(dcc.Link(f"Watch {rule_label(best)} →", href=link, className="button"), className="toolbar wide"),
        card(
            "winner",
            "The best rule",
            "A dead node is born, or a live one survives, in the filled intervals. A partly filled one is a chance.",
            diagram,
            size="strip",
        ),
    ]


def _history(search: Search) -> list[Component]:
    if search.history is None:
        return []
    figure = history_figure(search.history, search.request.kinds, len(search.history))
    return [card("history", "By generation", "The leader's rates in the runs that chose it, which flatter it.", figure)]


def _ons(form: Form) -> list[Topology | Network]:
    ons = [form.on]
    try:
        key = "also_ps"
        if form.text(key) and form.choice("kind") in KINDS_WITH_P:
            ons += [with_p(form.on, p) for p in form.fractions(key, most=6)]
        key = "also_kinds"
        ons += map(form.alike, form.checked(key))
    except InputError as error:
        raise InputError(str(error), key) from None
    return list(dict.fromkeys(ons))
