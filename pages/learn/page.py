"""Learn: a guided tour, from the Game of Life to synchronisation."""

from functools import cache
from typing import Any

from dash import ClientsideFunction, Input, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

import llna
from llna.figures.atlas import genotype_figure
from llna.figures.curves import derrida_figure, mean_field_figure
from llna.figures.diagram import rule_diagram
from llna.figures.series import series_figure
from llna.figures.success import candidates_figure
from llna.figures.sweeps import sweep_figure
from llna.figures.theme import Figure, colour_of
from llna.genotype import cobweb
from llna.studies.core.axes import default_values
from llna.web.ui.components import card
from llna.web.ui.links import address
from llna.web.ui.text_page import TextPage
from pages.learn.challenges import gallery
from pages.learn.tour import STEPS, Step

LIFE, MORLEY, SYNCHRONISER = map(llna.Rule.parse, ("life", "morley", "paper-sync"))
LATTICE = llna.Topology("lattice")
ONE_WAY = llna.Topology("random", n=20_000, directed=True)
DEGREES = range(1, 25)


@cache
def _cards() -> dict[str, list[Component]]:
    """Compute the figures, once. The samples are smaller than the paper's, so that this takes a moment."""
    series = []
    for on in (LATTICE, llna.Topology("random")):
        forecast = cobweb(LIFE, on.build(), 0.5, 100)
        result = llna.simulate(LIFE, on, networks=8)
        figure = series_figure([result], "state", colour=colour_of(on), predictions=[forecast])
        caption = "The median of 240 runs, with the middle half shaded. The grey line is the forecast."
        series.append(card(f"life-{on.kind}", f"Life: {on.kind}", caption, figure))
    sweep = llna.sweep(
        MORLEY, llna.Topology("small-world"), over="p", values=default_values("p", 21), density=0.75, networks=6
    )
    lagging = llna.sweep(
        LIFE, LATTICE, over="synchrony", values=default_values("synchrony", 21)[2:], networks=1, steps=1000
    )
    one_way = llna.simulate(LIFE, ONE_WAY, networks=1)
    figures = {
        "directions": (
            "Life: directed random",
            f"The median of 30 runs on {ONE_WAY.n:,} nodes. The grey line is the forecast.",
            series_figure(
                [one_way], "state", colour=colour_of(ONE_WAY), predictions=[cobweb(LIFE, ONE_WAY.degree, 0.5, 100)]
            ),
        ),
        "chance": (
            "Life against synchrony",
            "The median of 30 runs after 1,000 steps.",
            sweep_figure([lagging], "state"),
        ),
        "rules": ("The Game of Life", "Left to right: from no live neighbour to all eight.", rule_diagram(LIFE, 8)),
        "degree": ("Life, seen by one node", "The stems are the shares that a node of degree k can have.", None),
        "mean-field": ("Life's mean field", "Filled dots attract the path, and the hollow one repels it.", None),
        "chaos": (
            "Morley's Derrida curve",
            "The pink tangent is far steeper than the diagonal.",
            derrida_figure(llna.curves(MORLEY, LATTICE)),
        ),
        "transitions": (
            "Morley against p",
            "The median of 180 runs at each p, with the middle half shaded.",
            sweep_figure([sweep], "state"),
        ),
        "atlas": ("Genotypes at degree 8", "Many rules share a dot.", genotype_figure(5, 8)),
        "synchronisation": (
            "The 27 candidates",
            "The winner, in pink, is among the most sensitive and far from the steepest.",
            candidates_figure(llna.candidates(), 8, marked=SYNCHRONISER),
        ),
    }
    cards = {key: [card(f"tour-{key}", *parts)] for key, parts in figures.items()}
    cards["degree"].append(_slider("tour-k", "Degree k", DEGREES[0], DEGREES[-1], 1, 8))
    cards["mean-field"].append(_slider("tour-start", "Initial density ρ⁰", 0, 1, 0.01, 0.22))
    return cards | {"structure": series}


def _slider(name: str, label: str, low: float, high: float, step: float, value: float) -> Component:
    slider = dcc.Slider(low, high, step, marks=None, value=value, id=name, updatemode="drag")
    return html.Label([label, slider], className="tour-slider")


def _section(number: int, step: Step) -> Component:
    links = [dcc.Link(f"{label} →", href=address(to), className="button") for label, to in step.links.items()]
    neighbours = [
        html.A(text.format(STEPS[other].title), href=f"#{STEPS[other].key}")
        for other, text in ((number - 2, "← {}"), (number, "Next: {} →"))
        if 0 <= other < len(STEPS)
    ]
    words = [
        html.H2([html.Span(number), step.title]),
        html.P(step.text),
        html.Div(links, className="toolbar"),
        html.Div(
            [html.P([html.Strong("Try it. "), step.question]), html.Details([html.Summary("Answer"), step.answer])],
            className="question",
        ),
        html.Div(neighbours, className="onwards"),
    ]
    return html.Section(
        [html.Div(words), html.Div(_cards()[step.key], className="exhibit")], className="step", id=step.key
    )


def layout(**_query: Any) -> Component:
    """Return the tour."""
    source = (
        "If you use llna, please cite the paper that it and this tour follow: M. Rollier, L. C. de Oliveira, "
        "O. M. Bruno and J. M. Baetens, “Essential metrics for Life on graphs”, Physica D 483 (2025), "
        "doi:10.1016/j.physd.2025.134950."
    )
    intro = "Ten short steps, with no mathematics needed. Each button sets up another page; Back returns here."
    sections = [_section(number, step) for number, step in enumerate(STEPS, 1)]
    return html.Main(
        [
            html.H1("Life on networks: a tour"),
            html.P([intro, " Or go straight to the ", html.A("challenges", href="#challenges"), "."], className="note"),
            *sections,
            gallery(),
            html.P([html.Strong("Cite. "), source], className="note", id="cite"),
        ],
        id="tour",
        tabIndex=-1,
        className="prose",
    )


clientside_callback(ClientsideFunction("llna", "tourAppeared"), Output("tour", "title"), Input("tour", "id"))


@callback(Output("tour-degree", "figure"), Input("tour-k", "value"))
def show_degree(degree: Any) -> Figure:
    """Redraw the diagram."""
    return rule_diagram(LIFE, int(degree) if degree in DEGREES else 8)


@callback(Output("tour-mean-field", "figure"), Input("tour-start", "value"))
def show_start(start: Any) -> Figure:
    """Redraw the cobweb."""
    is_density = isinstance(start, int | float) and not isinstance(start, bool) and 0 <= start <= 1
    return mean_field_figure(llna.curves(LIFE, LATTICE), start=start if is_density else None)


page = TextPage("learn", "/learn", "Learn", layout)
