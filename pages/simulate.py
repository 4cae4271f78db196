"""Simulate: state and defect averages over time, for an ensemble of networks and starts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
from dash import html

from llna import genotype
from llna.conditions import USUAL
from llna.figures.comparison import with_kept
from llna.figures.headings import heading_of
from llna.figures.series import medians_of, series_figure
from llna.figures.theme import colour_of, rule_label
from llna.studies.simulate import SimulateRequest, Simulation
from llna.web.jobs.heavy_requests import in_stages
from llna.web.server.limits import MAX_REQUESTS, prediction_seconds
from llna.web.ui.comparing import for_rivals, own_and_kept
from llna.web.ui.components import card, mean_field_caveat, panel, table
from llna.web.ui.costs import building_seconds
from llna.web.ui.examples import Example
from llna.web.ui.fields import COMPARE, NETWORKS, STARTS, STEPS, Field
from llna.web.ui.form import Form, first_network
from llna.web.ui.handler import Results, Updates
from llna.web.ui.page import Page, Settings

PAPER_COMPARISON = {  # with four kept rules, its nine cases would be more than a job takes
    "rule": "morley", "kept": None, "kind": "lattice", "compare": "small-world,random", "densities": "0.25, 0.5, 0.75",
}  # fmt: skip
PINNED_HUBS = {  # a scale-free network's first nodes become its hubs
    "rule": "watts-majority", "kind": "scale-free", "densities": "0.45", "steps": 30, "overlay": "",
    "pinned": ",".join(map(str, range(20))),
}  # fmt: skip
DOMANY_KINZEL = {  # at, below and above the critical chance; a ring of degree 2 is the model's line
    "rule": "BS0:0.7055:0.7055", "kept": "BS0:0.68:0.68,BS0:0.75:0.75", "kind": "ring", "p": 0, "degree": 2, "n": 2000,
    "densities": "1", "networks": 1, "steps": 1000, "overlay": "",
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
        _prediction_seconds(form)  # which refuses too many
    return found + for_rivals(form, found)


def without_conditions(form: Form) -> list[SimulateRequest]:
    """Return the same simulations under the paper's conditions, if those differ and the job has room."""
    own = [] if form.conditions == USUAL else requests(form)
    return (
        [replace(each, conditions=USUAL) for each in own if each.rule == form.rule]
        if 2 * len(own) <= MAX_REQUESTS
        else []
    )


def draw(form: Form, results: Results) -> Updates:
    """Draw the topologies side by side, and list the final values."""
    own, kept = own_and_kept(form, results)
    by_topology = [(on, list(group)) for on, group in groupby(own, lambda result: result.request.on)]
    several = len(by_topology) > 1
    cards = mean_field_caveat(form.conditions) if form.checked("overlay") else []
    for quantity, how_to_read in HOW_TO_READ.items():
        for index, (on, group) in enumerate(by_topology):
            predictions = [_mean_field(each) for each in group if quantity == "state" and form.checked("overlay")]
            usual = [each for each in results.backdrop if each.request.on == on]
            colour = colour_of(on) if several else ""
            figure = series_figure(group, quantity, colour=colour, predictions=predictions, usual=usual)
            rivals = [each for each in kept if each.request.on == on]
            figure = with_kept(figure, rivals, partial(medians_of, quantity), selected=form.rule)
            size = "third" if len(by_topology) % 3 == 0 else "half" if several else "half tall"
            name = f"{quantity}-{getattr(on, 'kind', 'file')}" if index else quantity
            title, subject = f"{quantity.title()}: {on.name}", heading_of(group[0].request)
            cards.append(card(name, title, how_to_read, figure, size=size, subject=subject))
    rows = [
        (
            f"{rule_label(each.request.rule)} on {each.request.on.name}" if kept else each.request.on.name,
            f"{each.request.density:g}",
            *_spread(each.final_state),
            *_spread(each.final_defect),
        )
        for each in results
    ]
    header = ("Network", "ρ⁰", "Final state", "quartiles", "Final defect", "quartiles")
    note = html.P(f"Medians over the last ten steps of {len(results[0].state):,} runs.", className="note")
    return {"simulate-results": [*cards, panel("Final values", table(header, rows), note, id="final-values")]}


def cost(form: Form) -> float:
    """Return the time for the mean-field predictions, with the networks that they need."""
    if not form.checked("overlay"):
        return 0
    return in_stages(lambda: sum(map(building_seconds, form.compared()[1:])), lambda: _prediction_seconds(form))


def own_settings(exported: Sequence[SimulateRequest]) -> Settings:
    """Return the settings of an export that go by other names here."""
    return {"densities": [each.density for each in exported]}


def _prediction_seconds(form: Form) -> float:
    steps = form.steps() * len(form.fractions("densities", most=6))
    return prediction_seconds((first_network(on, form.seed) for on in form.compared()), steps)


def _mean_field(result: Simulation) -> np.ndarray:
    request, network = result.request, first_network(result.request.on, result.request.seed)
    return genotype.cobweb(request.rule, network, request.density, request.steps, conditions=request.conditions)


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
    examples=[
        Example("paper-comparison", "The paper's Morley comparison", PAPER_COMPARISON),
        Example("pinned-hubs", "Pinned hubs turn a majority", PINNED_HUBS),
        Example(
            "domany-kinzel",
            "An epidemic on the edge",
            DOMANY_KINZEL,
            hint="The Domany-Kinzel transition: infection dies out below a chance of 0.7055, and lasts above it",
        ),
    ],
    cost=cost,
    own_settings=own_settings,
    body=[html.Div(id="simulate-results", className="cards computed")],
    outputs={"simulate-results": "children"},
    requests=requests,
    compares=True,
    fits=True,
    backdrop=without_conditions,
    draw=draw,
)
