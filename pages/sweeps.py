"""Sweeps: final values against one setting, or against p and the initial density at once."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from dash import html

from llna.checks import InputError
from llna.conditions import USUAL
from llna.figures.comparison import with_kept
from llna.figures.headings import fixed_rule
from llna.figures.sweeps import phase_figure, sweep_figure
from llna.networks import Topology
from llna.networks.network import MAX_NODES
from llna.networks.topology import KINDS_WITH_P
from llna.rule import PRESETS
from llna.rule.mixture import has_share_to_vary
from llna.studies.answers.sweeps import jump_height
from llna.studies.core.axes import AXES, CONDITION_AXES, SIZE_AXES, default_values
from llna.studies.core.request import Request
from llna.studies.phase_diagram import PhaseDiagramRequest
from llna.studies.sweep import SweepRequest
from llna.web.ui.comparing import own_and_kept
from llna.web.ui.components import card
from llna.web.ui.examples import Example
from llna.web.ui.fields import COMPARE, DENSITY, NETWORKS, STARTS, STEPS, Field, usual_conditions
from llna.web.ui.form import Form
from llna.web.ui.handler import Updates
from llna.web.ui.page import Page, Settings
from llna.web.ui.rule_controls import selecting

MODES = {
    "density": "Against ρ⁰",
    "p": "Against p",
    "noise": "Noise",
    "synchrony": "Synchrony",
    "share": "Share",
    "degree": "Degree",
    "n": "Nodes",
    "both": "Phase diagram",
}
PAPER_TRANSITION = {"rule": "morley", "kind": "small-world", "compare": "", "over": "p"}
LIFE_FREEZES = {
    "rule": "life", "kind": "lattice", "compare": "", "n": 4096, "over": "synchrony",
    "networks": 1, "starts": 16, "steps": 3000,
}  # fmt: skip
CONTRARIANS = {
    "rule": "watts-majority", "mix": "watts-contrarian", "kind": "random", "directed": 1, "degree": 3, "n": 2000,
    "compare": "", "over": "share", "largest_share": 0.3, "points": 31, "density": 1, "networks": 10, "starts": 1,
}  # fmt: skip
CONTRARIANS_NOTE = (
    "On a large network, a share a of contrarians leaves a majority of (1 + √((1 − 6a) / (1 − 2a))) / 2, and none from "
    "a = 1/6 on."
)
FREEZING_NOTE = (
    "On a large lattice, Life stays active below a synchrony of 0.906 and freezes above it "
    "(Blok and Bergersen, Phys. Rev. E 59, 3876). At 0, nothing moves at all."
)
SIZE_KEYS = {"degree": "sweep_degrees", "n": "sweep_sizes"}
MEANINGS = {
    "state": "The share of nodes alive at the end",
    "defect": "How far one flipped node has spread by the end",
}


def requests(form: Form) -> list[Request]:
    """Return a sweep for each line, or the phase diagram."""
    over = form.choice("over")
    shared: dict[str, Any] = {"rule": form.rule, "steps": form.steps(), **form.sampling()}
    if over == "both":
        side = form.whole("grid", 2, 101)
        axes: dict[str, Any] = {"ps": default_values("p", side), "densities": default_values("density", side)}
        return [PhaseDiagramRequest(on=form.on, **axes, **shared)]
    values = _values(form, over)
    densities = form.fractions("sweep_densities", most=6) if over == "p" else [form.fraction("density")]
    chosen, *others = form.compared()
    ons = [chosen, *(on for on in others if over != "p" or getattr(on, "kind", "") in KINDS_WITH_P)]
    try:
        own = [
            SweepRequest(on=on, over=over, values=values, density=each, **shared) for on in ons for each in densities
        ]
    except InputError as error:
        raise InputError(
            str(error), SIZE_KEYS.get(over, "points") if error.field == "values" else error.field
        ) from None
    rivals = [rule for rule in form.rivals if over != "share" or has_share_to_vary(rule)]
    return [*own, *(replace(each, rule=rule) for rule in rivals for each in own[: len(densities)])]


def _values(form: Form, over: str) -> tuple[float, ...]:
    if over in SIZE_AXES:
        return tuple(sorted(form.wholes(SIZE_KEYS[over], 1, MAX_NODES, fewest=2, most=40)))
    values = default_values(over, form.whole("points", 2, 501))
    if over != "share":
        return values
    if not has_share_to_vary(form.rule):
        raise InputError("To vary a share, mix in another rule, such as contrarians.", "mix")
    return tuple(float(f"{value * form.fraction('largest_share'):.6g}") for value in values)


def draw(form: Form, results: list[Any]) -> Updates:
    """Draw the final state and the final defect. A click opens that point on the Simulate page."""
    over = form.choice("over")
    # The controls may have moved on by the time of the click.
    keys = ("kind", "network", "drawing", "largest", "n", "degree", "p", "seed", "networks", "starts", "steps")
    settings = {key: form.values[key] for key in (*keys, *usual_conditions())} | selecting(form.rule) | {"compare": ""}
    settings["directed"] = "1" if form.on.directed else ""  # a compared topology follows the network, not the switch
    cards = []
    for quantity, meaning in MEANINGS.items():
        if over == "both":
            figure, reading = phase_figure(results[0], quantity), "A sharp edge is a phase transition."
        else:
            own, kept = own_and_kept(form, results)
            figure = with_kept(sweep_figure(own, quantity), kept, attrgetter("values", quantity), selected=form.rule)
            reading = "The middle half of the runs is shaded."
            if kept:
                reading += " Kept rules run on the selected network."
        caption = f"{meaning}, as a median. {reading} Click a point to see its time series."
        name = f"final-{quantity}-by-{'p-and-density' if over == 'both' else over}"
        cards.append(
            card(name, f"Final {quantity}", caption, figure, size="half tall", opens="simulate", also_set=settings)
        )
    is_plain_life = form.rule == PRESETS["life"].rule and results[0].request.conditions == USUAL
    if over == "synchrony" and is_plain_life and form.choice("kind") == "lattice" and form.number("degree") == 8:
        cards.append(html.P(FREEZING_NOTE, className="note wide"))
    if over == "share" and _is_galams_model(form):
        cards.append(html.P(CONTRARIANS_NOTE, className="note wide"))
    return {"sweeps-results": cards}


def words(form: Form, results: list[Any]) -> list[str]:
    """Return the selected rule's answers, with the highest transition on the selected network first, then the rest."""
    own, kept = own_and_kept(form, results)
    if form.choice("over") != "both":
        own.sort(key=lambda each: (each.request.on != form.on, -jump_height(each)))
    return [each.answer() for each in (*own, *kept)]


def _is_galams_model(form: Form) -> bool:
    on, rules = form.on, (PRESETS["watts-majority"].rule, PRESETS["watts-contrarian"].rule)
    is_his_network = isinstance(on, Topology) and (on.kind, on.directed, on.degree) == ("random", True, 3)
    return is_his_network and form.rule.parts == rules and form.conditions == USUAL


def own_settings(exported: Sequence[Any]) -> Settings:
    """Return the settings of an export that go by other names here."""
    first = exported[0]
    if isinstance(first, PhaseDiagramRequest):
        return {"over": "both", "grid": len(first.ps)}
    return {
        "sweep_densities": [getattr(each, "density", first.density) for each in exported],
        "points": len(first.values),
        "largest_share": max(first.values),
        **dict.fromkeys(SIZE_KEYS.values(), first.values),
    }


page = Page(
    "sweeps",
    "Sweeps",
    "Where does the rule end up, as the start gets denser, the network more random, or the nodes less reliable?",
    modes=Field("over", "", "density", control="tabs", options=MODES),
    rows=[
        Field("sweep_densities", "Initial densities ρ⁰", "0.25, 0.5, 0.75", when={"over": ["p"]}),
        replace(DENSITY, when={"over": [*CONDITION_AXES, "share", *SIZE_AXES]}),
        Field("largest_share", "Up to a share of", "1", control="slider", when={"over": ["share"]}),
        Field("sweep_degrees", "Degrees ⟨k⟩", "4, 6, 8, 10, 12, 16, 20", when={"over": ["degree"]}),
        Field("sweep_sizes", "Numbers of nodes", "100, 225, 400, 900, 1600, 3600", when={"over": ["n"]}),
        Field("points", "Points", "51", when={"over": [axis for axis in AXES if axis not in SIZE_AXES]}),
        Field("grid", "Points along each side", "21", when={"over": ["both"]}),
        (NETWORKS, STARTS, STEPS),
        replace(COMPARE, default="random", when={"over": AXES}, hint="Against p, only those with a p count"),
    ],
    examples=[
        Example("paper-transition", "Morley's transition", PAPER_TRANSITION),
        Example("life-freezes", "Life freezes", LIFE_FREEZES),
        Example("contrarians", "Contrarians end a majority", CONTRARIANS),
    ],
    own_settings=own_settings,
    body=[html.Div(id="sweeps-results", className="cards computed")],
    outputs={"sweeps-results": "children"},
    requests=requests,
    subject=lambda form: fixed_rule(form.rule, [form.choice("over")]),
    compares=True,
    fits=True,
    draw=draw,
    words=words,
)
