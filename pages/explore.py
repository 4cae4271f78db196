"""Explore: what a rule and a degree distribution predict, at once."""

import math
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter

from dash import dcc, html
from dash.development.base_component import Component

from llna import genotype
from llna.checks import InputError
from llna.figures.comparison import with_kept
from llna.figures.curves import by_degree_figure, derrida_figure, mean_field_figure
from llna.figures.diagram import rule_diagram
from llna.figures.theme import rule_label
from llna.rule import AnyRule, Rule
from llna.rule.mixture import by_shares
from llna.studies.curves import Curves, CurvesRequest, population_of
from llna.web.server.limits import curve_seconds
from llna.web.ui.comparing import for_rivals
from llna.web.ui.components import (
    answers_in_words,
    card,
    data,
    mean_field_caveat,
    menu,
    near_slider,
    readout,
    set_button,
    sliding,
)
from llna.web.ui.fields import DENSITY, Field
from llna.web.ui.form import Form
from llna.web.ui.handler import LazyUpdate, Updates
from llna.web.ui.links import address
from llna.web.ui.page import Page
from llna.web.ui.rule_controls import notation_of, selecting
from pages.watch.board import board, board_seconds, board_update

MAX_CHOSEN_DEGREE = 500

_DENSITY_STOPS = [step / 20 for step in range(21)]


def requests(form: Form) -> list[CurvesRequest]:
    """Return the curves of the chosen rule and network."""
    own = CurvesRequest(
        rule=form.rule, on=form.on, rho=form.fraction("rho"), seed=form.seed, conditions=form.conditions
    )
    return [own, *for_rivals(form, [own])]


def preview(form: Form) -> Updates:
    """Draw everything."""
    diagram_degree, start = form.whole("k", 1, MAX_CHOSEN_DEGREE), form.fraction("density")
    compared = form.wholes("degrees", 0, MAX_CHOSEN_DEGREE, fewest=0, most=4)
    degrees = form.network.degrees
    curve_seconds(degrees)  # which refuses too many
    request, *rivals = requests(form)
    kept, others = [each.on_degrees(degrees) for each in rivals], f"{compared} {form.rivals}"
    curves, subject = request.on_degrees(degrees), replace(request, rho=0.5).key
    drawn, notation = by_shares(form.rule, form.on.labels), notation_of(form.rule)
    return {  # only a figure that has changed is sent and drawn again, so a slider moves as smoothly as it can
        "explore-board": board_update(form),
        "start-slider": LazyUpdate(str(start), lambda: _start_slider(start)),
        "rule-words": LazyUpdate(f"{notation} {diagram_degree}", lambda: form.rule.in_words(diagram_degree)),
        "explore-words": LazyUpdate(f"{request.key} {notation}", lambda: answers_in_words([curves.answer()])),
        "readout": _readout(curves),
        "curves-caveat": mean_field_caveat(form.conditions),
        "relatives": LazyUpdate(str(form.rule), lambda: _relatives(form.rule)),
        "rule-diagram": LazyUpdate(f"{drawn} {diagram_degree}", lambda: rule_diagram(drawn, diagram_degree)),
        "mean-field": LazyUpdate(
            f"{subject} {others} {start}",
            lambda: with_kept(
                mean_field_figure(curves, compared, start), kept, attrgetter("x", "mean_field"), selected=form.rule
            ),
        ),
        "derrida": LazyUpdate(
            f"{request.key} {others}",
            lambda: with_kept(derrida_figure(curves, compared), kept, attrgetter("x", "derrida"), selected=form.rule),
        ),
        "by-degree": LazyUpdate(subject, lambda: by_degree_figure(curves)),
    }


def cost(form: Form) -> float:
    """Return the time for the curves of the selected rule and the kept ones, and for the board."""
    return (1 + len(form.rivals)) * curve_seconds(form.network.degrees) + board_seconds(form)


def _start_slider(density: float) -> str:
    return sliding("density", "Alive at the start", _DENSITY_STOPS, density, f"{density:.0%} alive at first")


def _board_card() -> Component:
    link = html.A("Open in Watch →", id="board-to-watch", href=address("/watch"), **data(settings={"play": "1"}))
    parts = [html.Header([html.H3("The rule at work"), link]), board("explore-board"), near_slider("start-slider")]
    return html.Figure(parts, id="board-card", className="card")


def _readout(curves: Curves) -> list:
    rule, network, rho = curves.request.rule, population_of(curves), curves.request.rho
    identity, neighbourhood = genotype.sensitivity_parts(rule, network)
    coefficient = genotype.derrida_coefficient(rule, network, rho, conditions=curves.request.conditions)
    fate = "persist" if abs(coefficient) < 1e-9 else "grow" if coefficient > 0 else "heal"
    points = genotype.fixed_points(rule, network, conditions=curves.request.conditions)
    stable, unstable = (", ".join(f"{p.rho:.3g}" for p in points if p.stable == wanted) for wanted in (True, False))
    return [
        readout("Hamming weight HW", f"{genotype.hamming_weight(rule, network):.4f}", "share of inputs that give life"),
        readout(
            "Sensitivity BS",
            f"{identity + neighbourhood:.4f}",
            f"own state {identity:.3f} + neighbours {neighbourhood:.3f}",
        ),
        readout(
            "Derrida coefficient, base 2",
            f"{coefficient:.3f}" if math.isfinite(coefficient) else "−∞",
            f"at ρ = {rho:g}: small defects {fate}",
        ),
        readout(
            "Stable densities", stable or "none", f"unstable: {unstable or 'none'}" if points else "every density stays"
        ),
    ]


def _relatives(rule: AnyRule) -> list:
    relatives = (
        ("Equivalent", rule.equivalent, "The same behaviour with dead and alive exchanged"),
        ("Swap born and survive", rule.swapped, "Keeps HW and BS"),
        ("Mirror", rule.mirrored, "Reflects the intervals around ½. Keeps HW and BS"),
        ("Toggle all", rule.complemented, "Keeps BS, and turns HW into 1 − HW"),
    )
    buttons = []
    for label, make, effect in relatives:
        with suppress(InputError):  # the uniform cut has no equivalent and no mirror image
            image = make()
            name = "itself" if image == rule else rule_label(image) if isinstance(image, Rule) else ""
            text = f"{label}: {name}" if label == "Equivalent" and name else label
            buttons.append(set_button(text, selecting(image), title=f"{effect}: {rule_label(image)}"))
    return buttons


page = Page(
    "explore",
    "Explore",
    "Every node counts its live neighbours and follows one rule. See what the rule alone predicts.",
    rows_title="Curves",
    rows=[
        Field("k", "Degree k in the diagram", "8", control="slider", span=(1, 32, 1)),
        DENSITY,
        Field("rho", "Density ρ of the Derrida curve", "0.5", control="slider"),
        Field("degrees", "Also draw the curves of degrees", "4, 12"),
    ],
    shortcuts=[
        html.Button("Random rule", **data(random="rule")),
        menu("Related rules", html.Div(id="relatives")),
        dcc.Link("Take the tour →", href=address("/learn"), className="tour"),
    ],
    cost=cost,
    body=[
        html.Div(id="curves-caveat", className="cards"),
        _board_card(),
        card(
            "rule-diagram",
            "The rule",
            "Click an interval to toggle it, or drag its height to set a chance (keys: arrows, Enter, + and −). The "
            "stems are the densities that a node of degree k can have. A filled end belongs to its interval, a hollow "
            "one does not, and a grey one is left to a coin.",
            size="strip",
            takes_keys=True,
            lead=[html.P(id="rule-words")],
        ),
        card(
            "mean-field",
            "Mean field",
            "The density one step after a random state. The pink cobweb follows it from ρ⁰. Filled dots are stable "
            "fixed points, hollow dots unstable ones.",
            size="third",
        ),
        card(
            "derrida",
            "Derrida curve",
            "How far two states differ one step later. Where the pink tangent is steeper than the diagonal, a small "
            "defect grows. The Derrida coefficient is log₂ of its slope; Complexity gives it in base e.",
            size="third",
        ),
        card(
            "by-degree",
            "By degree",
            "The network's HW and BS are these bars, weighted by the degree distribution P(k). Pale degrees do not "
            "occur.",
            size="third",
        ),
        html.Dl(id="readout", className="readout wide"),
    ],
    outputs={"explore-board": "data-board", "start-slider": "data-slider"}
    | dict.fromkeys(("curves-caveat", "readout", "relatives", "rule-words"), "children")
    | dict.fromkeys(("rule-diagram", "mean-field", "derrida", "by-degree"), "figure"),
    preview=preview,
    requests=requests,
    compares=True,
    in_background=False,
)
