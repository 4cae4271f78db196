"""Who tips the network? The fewest nodes that bring it to life, beside the usual rankings."""

from functools import partial
from urllib.parse import urlencode

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.conditions import spell_pins
from llna.figures.tipping import MOST_NAMED, chosen_figure, reach_figure
from llna.networks.network import MAX_NODES
from llna.networks.node_values import pins_by_name
from llna.rankings import RANKINGS, name_of, title_of
from llna.studies.core.ensemble import Ensemble
from llna.studies.tipping.result import CANNOT_SPREAD, SEARCH, Tipping
from llna.studies.tipping.tipping import USUAL_RANKINGS, TippingRequest
from llna.web.ui.components import card, panel, percent, set_button, table
from llna.web.ui.fields import Field, Row
from llna.web.ui.form import Form
from llna.web.ui.links import address, link_to
from llna.web.ui.page import Settings
from llna.web.ui.rule_controls import notation_of
from pages.influence.network_map import map_card
from pages.watch.limits import MAX_FLIPS, check_watchable
from pages.watch.run import EMPTY

TIPPING = {"ask": ["tipping"]}
HALF_OF_THE_NEIGHBOURS = {"rule": "threshold:0.5", "mix": None}
HOWS = {"seed": "Seeded once", "hold": "Held alive"}

_MOST_LISTED = 300

ROWS: tuple[Row, ...] = (
    Field("how", "The chosen nodes are", "seed", control="choice", options=HOWS, when=TIPPING),
    Field("target", "Share to bring to life", "1", control="slider", when=TIPPING),
    Field("background", "Share alive anyway", "0", control="slider", when=TIPPING, hint="Random nodes, at the start"),
    (
        Field(
            "budget", "At most", "", when=TIPPING, hint="Find the best so many nodes. Empty: the fewest that suffice."
        ),
        Field("effort", "Effort", "1", when=TIPPING, hint="How long to search, as a multiple of the usual"),
        Field("tipping_steps", "Steps", "", when=TIPPING, hint="Empty: twice the nodes"),
    ),
    Field(
        "rankings",
        "Compare with the first nodes by",
        ",".join(USUAL_RANKINGS),
        control="checks",
        options=RANKINGS | {"eigenvector": "eigenvector"},
        when=TIPPING,
    ),
)


def requests(form: Form) -> list[TippingRequest]:
    """Return the search on one network."""
    return [
        TippingRequest(
            rule=form.rule,
            on=form.on,
            how=form.choice("how"),
            target=form.fraction("target"),
            budget=form.whole("budget", 0, MAX_NODES) if form.text("budget") else None,
            density=form.fraction("background"),
            rankings=form.checked("rankings"),
            effort=form.number("effort"),
            starts=form.number("starts"),
            steps=form.whole("tipping_steps", 1, 2 * MAX_NODES) if form.text("tipping_steps") else None,
            seed=form.seed,
            conditions=form.conditions,
        )
    ]


def own_settings(exported: TippingRequest) -> Settings:
    """Return the settings of an export that go by other names here."""
    renamed = {"background": exported.density, "tipping_steps": exported.steps}
    return {"ask": "tipping", "rankings": list(map(name_of, exported.rankings))} | renamed


def preview(form: Form) -> list[Component]:
    """Say so at once if the rule cannot spread."""
    return [] if requests(form)[0].can_spread else [_offer(CANNOT_SPREAD, "cannot-spread")]


def draw(form: Form, result: Tipping) -> list[Component]:
    """Draw how certain the answer is, the chosen nodes, and the curves."""
    request = result.request
    _outcome, *others = (remark for remark in result.remarks() if remark != CANNOT_SPREAD)  # which heads the page
    words = [html.P(" ".join(others)), _watch_link(form, result)]
    misses = (
        request.can_spread and not request.only_spreads and request.budget is None and result.needed[SEARCH] is None
    )
    offers = [_offer("This rule falls short of the target.", "out-of-reach")] if misses else []
    meaning = f"The large pink nodes are {'held alive' if request.how == 'hold' else 'seeded'}."
    if len(result.positions) > MOST_NAMED:
        meaning += " Point at one for its name."
    reading = (
        "Reach is the share of nodes alive in the last ten steps, and the dotted line is the target. A ranking takes "
        "its first so many nodes, and the search shows its best set of at most so many."
    )
    return [
        html.Div(words, className="card wide", id="tipping-answer"),
        *offers,
        map_card(form, "chosen-map", "The chosen nodes", meaning, partial(chosen_figure, result)),
        card("reach", "Reach against the number of nodes", reading, reach_figure(result), size="half map"),
        _comparison(result),
    ]


def _offer(reason: str, name: str) -> Component:
    button = set_button(
        "Take one that spreads: join once half of your neighbours have", HALF_OF_THE_NEIGHBOURS, run=True
    )
    return html.P([reason, " ", button], className="notice wide", id=name)


def _comparison(result: Tipping) -> Component:
    titles = {SEARCH: "Search"} | {name_of(each): f"By {title_of(each)}" for each in result.request.rankings}
    needed, labels = result.needed, list(map(str, result.nodes))
    rows = [
        (titles[name], "not reached" if needed[name] is None else f"{needed[name]:,}", percent(max(curve.values())))
        for name, curve in result.curves.items()
    ]
    listed = ", ".join(labels[:_MOST_LISTED]) or "none"
    ending = f", and {len(labels) - _MOST_LISTED:,} more, which Export lists." if len(labels) > _MOST_LISTED else "."
    return panel(
        "The search and the rankings",
        table(("Method", "Nodes needed", "Best reach"), rows),
        html.P(f"Chosen: {listed}{ending}", className="note"),
        id="tipping-table",
    )


def _watch_link(form: Form, result: Tipping) -> Component:
    """Return a link to the first of the runs that the reach was measured on, or why there is none."""
    try:
        check_watchable(form.on, form.conditions)
        settings, flips = _watch_settings(form, result)
    except InputError as error:
        return html.P(f"It cannot be played. {error}", className="note")
    link = link_to("watch", form, rule=notation_of(form.rule), play=1, **settings)
    fragment = urlencode({"flips": f"0_{'.'.join(map(str, flips))}" if flips else "", "rle": ""})
    return dcc.Link("Play it in Watch", href=f"{address(link)}#{fragment}", className="button", id="play-in-watch")


def _watch_settings(form: Form, result: Tipping) -> tuple[Settings, list[int]]:
    request, ensemble = result.request, Ensemble(form.network, form.seed, form.conditions)
    settings: Settings = {"density": request.density} if request.density else {"pattern": EMPTY}
    if request.how == "hold":
        states = ensemble.pinned.by_position() | dict.fromkeys(result.positions, True)
        pins = spell_pins(pins_by_name(states, form.on.labels))
        if len(pins) > form.fields["pinned"].longest:
            raise InputError("A link has no room for so many held nodes.")
        return settings | {"pinned": pins}, []
    if len(result.positions) > MAX_FLIPS:
        raise InputError("A link has no room for so many seeds.")
    (start,) = ensemble.starts(0, [0], ensemble.live_count(request.density), twins=False).unpack()
    return settings, np.flatnonzero((result.chosen == 1) & ~start).tolist()
