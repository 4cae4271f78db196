"""Simulate: state and defect averages over time, for an ensemble of networks and starts."""

from itertools import groupby

import dash
import numpy as np
from dash import html

from llna import genotype
from llna.figures.series import series_figure
from llna.figures.theme import colour_of
from llna.studies.simulation import SimulateRequest, Simulation
from llna.web.answers import Updates
from llna.web.components import card, panel, set_button, table
from llna.web.fields import COMPARE, NETWORKS, STARTS, STEPS, Field
from llna.web.form import Form, first_network
from llna.web.limits import check_predictions
from llna.web.page import Page

dash.register_page(__name__, path="/simulate", name="Simulate", title="llna · Simulate", order=3)

PAPER_COMPARISON = {
    "rule": "morley", "kind": "lattice", "compare": "small-world,random", "n": 900, "degree": 8, "p": 0.2,
    "densities": "0.25, 0.5, 0.75", "networks": 30, "starts": 30, "steps": 100,
}  # fmt: skip
HOW_TO_READ = {
    "state": "The share of live nodes: median of all runs, with the middle half shaded.",
    "defect": "How far a run differs from its twin, which began with one node flipped.",
}


def requests(form: Form) -> list[SimulateRequest]:
    """Return a simulation for each topology and initial density."""
    found = [
        SimulateRequest(rule=form.rule, on=on, density=density, steps=form.steps(), **form.sampling())
        for on in form.compared()
        for density in form.fractions("densities", most=6)
    ]
    if form.checked("overlay"):
        steps = form.steps() * len(form.fractions("densities", most=6))
        check_predictions((first_network(on, form.seed) for on in form.compared()), steps)
    return found


def draw(form: Form, results: list[Simulation]) -> Updates:
    """Draw the topologies side by side, and list the final values."""
    by_topology = [(on, list(group)) for on, group in groupby(results, lambda result: result.request.on)]
    several = len(by_topology) > 1
    cards = []
    for quantity, how_to_read in HOW_TO_READ.items():
        for index, (on, group) in enumerate(by_topology):
            predictions = [_mean_field(each) for each in group if quantity == "state" and form.checked("overlay")]
            figure = series_figure(group, quantity, colour=colour_of(on) if several else "", predictions=predictions)
            size = "third" if len(by_topology) % 3 == 0 else "half" if several else "half tall"
            name = f"{quantity}-{getattr(on, 'kind', 'file')}" if index else quantity
            cards.append(card(name, f"{quantity.title()}: {on.name}", how_to_read, figure, size=size))
    rows = [
        (each.request.on.name, f"{each.request.density:g}", *_spread(each.final_state), *_spread(each.final_defect))
        for each in results
    ]
    header = ("Network", "ρ⁰", "Final state", "quartiles", "Final defect", "quartiles")
    note = html.P(f"Medians over the last ten steps of {len(results[0].state):,} runs.", className="note")
    return {"simulate-results": [*cards, panel("Final values", table(header, rows), note, id="final-values")]}


def _mean_field(result: Simulation) -> np.ndarray:
    request = result.request
    return genotype.cobweb(request.rule, first_network(request.on, request.seed), request.density, request.steps)


def _spread(quartiles: np.ndarray) -> tuple[str, str]:
    low, median, high = quartiles
    return f"{median:.4f}", f"{low:.4f} to {high:.4f}"


page = Page(
    "simulate",
    "Simulate",
    "Run the rule from many random starts on many networks, and compare what happens with the prediction.",
    rows=[
        Field("densities", "Initial densities ρ⁰", "0.5", answers_for=["density"], hint="Up to six: 0.25, 0.5, 0.75"),
        (NETWORKS, STARTS, STEPS),
        COMPARE,
        Field("overlay", "", "1", control="checks", options={"1": "Show the mean-field prediction"}),
    ],
    shortcuts=[set_button("The paper's Morley comparison", PAPER_COMPARISON, run=True, id="paper-comparison")],
    body=[html.Div(id="simulate-results", className="cards computed")],
    outputs={"simulate-results": "children"},
    requests=requests,
    draw=draw,
)
layout = page.layout
page.register_callbacks()
