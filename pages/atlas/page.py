"""Atlas: every rule of a resolution, by genotype and by phenotype."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from dash import ClientsideFunction, Input, clientside_callback, dcc, html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.engine import Rules
from llna.figures.atlas import PHENOTYPES, SENSITIVITY_COLOURS, colour_range
from llna.figures.theme import rule_label
from llna.networks import Network, Topology
from llna.networks.topology import KINDS
from llna.studies.census import ALL_RULES, NON_EQUIVALENT, Census, CensusRequest, pearson
from llna.studies.core.measuring import MEASURES
from llna.web.ui.components import card, data, panel, readout, set_button
from llna.web.ui.examples import THE_NETWORK, THE_RULE, Example
from llna.web.ui.fields import DENSITY, NETWORKS, STARTS, STEPS, Field, pool_ties
from llna.web.ui.form import Form
from llna.web.ui.handler import LazyUpdate, Updates
from llna.web.ui.page import Page, Settings
from pages.atlas.data import (
    atlas_genotypes,
    atlas_rules,
    genotype_data,
    is_among,
    is_in_some_atlas,
    listed_for,
    marked_data,
    phenotype_data,
    row_of,
)

RESOLUTIONS = {str(r): f"r = {r}" for r in range(2, 10)}
LARGE = ("8", "9")  # too many rules for the paper's 900 starts, so they have sample sizes of their own
RULES_PER_SECOND = 1e6  # whose genotypes are worked out and packed
SMALLER = {"atlas_r": [r for r in RESOLUTIONS if r not in LARGE]}
POOLINGS = {"last-ten": "The last ten steps, as the paper says", "all": "All steps, which fits its figures"}
RULE_SETS = {NON_EQUIVALENT: "One of each equivalent pair", ALL_RULES: "All rules"}
BASES = {"mean": "The mean degree, as in the paper", "weighted": "All degrees, by their share"}
THE_RUNS = (*THE_RULE, *THE_NETWORK, "density", "steps")
EXAMPLES = (
    Example("paper-atlas", "The paper's atlas", {"atlas_r": 5, "kind": "small-world"}, keeps=THE_RULE),
    Example(
        "full-atlas",
        "The full atlas",
        {"atlas_r": 9},
        keeps=THE_RUNS,
        hint="All of r = 9, from 16 starts",
    ),
    Example(
        "order-and-chaos",
        "Order and chaos",
        {"atlas_r": 5, "across": "shannon", "up": "word_entropy", "colour": "lyapunov"},
        keeps=THE_RUNS,
    ),
)
AXES = {name: title.rstrip(" ρδ̄ᵀ") for name, title in PHENOTYPES.items()}
LACKS = {"lyapunov": "−∞", "dfa": "undefined"}
CHOICES = ("across", "up", "colour")
CORRELATIONS = ("HW and final state", "BS and final defect")
TOOLS = {
    "box": "Highlight rules. With Shift, add to the highlighted ones; with Alt, narrow them down.",
    "lasso": "Highlight rules, freehand. Shift and Alt work as for a box.",
    "zoom": "Enlarge part of a plot",
    "pan": "Move an enlarged plot",
}


def requests(form: Form) -> list[CensusRequest]:
    """Return the census."""
    r = form.choice("atlas_r")
    shared: dict[str, Any] = {"r": int(r), "on": form.on, "density": form.fraction("density"), "steps": form.steps()}
    shared |= {"ties": form.choice("pool_ties"), "pooling": form.choice("pooling"), "rule_set": form.choice("rule_set")}
    if any(form.choice(key) in MEASURES for key in CHOICES):
        shared["measured_runs"] = form.whole("measured_runs", 1, 1000)
    if r not in LARGE:
        return [CensusRequest(**shared, **form.sampling())]
    shared |= {"seed": form.seed, "conditions": form.conditions}
    networks = 1 if form.reading else form.number("full_networks")
    try:
        return [CensusRequest(**shared, networks=networks, starts=form.number("full_starts"))]
    except InputError as error:
        raise InputError(
            str(error), f"full_{error.field}" if error.field in ("networks", "starts") else error.field
        ) from None


def preview(form: Form) -> Updates:
    """Show the genotypes, which need no simulation, and mark the selected rule."""
    (request,), (degrees, basis) = requests(form), next(_bases(form))
    rules = atlas_rules(request.r, request.ties, request.rule_set)
    key = f"{rules.r} {rules.ties} {rules.size} {degrees if isinstance(degrees, int) else degrees.fingerprint}"
    title = "All rules" if request.rule_set == ALL_RULES else "Non-equivalent rules"
    count = readout(title, f"{rules.size:,}", f"HW and BS {basis}")
    highest = atlas_genotypes(rules, degrees)[1].max()
    return {
        "atlas-legend": _legend("sensitivity BS", 0, highest) if form.choice("colour") == "sensitivity" else [],
        "atlas-genotypes": LazyUpdate(key, lambda: genotype_data(rules, degrees)),
        "atlas-marked": marked_data(form.base_rule, rules),
        "atlas-facts": [count, _selected_rule(form, request, rules, degrees)],
        "atlas-omission": _omission(request),
    }


def draw(form: Form, results: list[Census]) -> Updates:
    """Show the phenotypes, and how well the genotypes predict them."""
    (census,) = results
    rules, readouts = atlas_rules(census.request.r, census.request.ties, census.request.rule_set), []
    for side, (title, finals) in enumerate(zip(CORRELATIONS, (census.state, census.defect), strict=True)):
        (first, basis), *others = [
            (pearson(atlas_genotypes(rules, degrees)[side], finals), basis) for degrees, basis in _bases(form)
        ]
        if math.isnan(first):
            readouts.append(readout(title, "undefined", "one of the two is the same for every rule"))
        else:
            detail = "; ".join([f"Pearson, {basis}", *(f"{value:.2f} {other}" for value, other in others)])
            readouts.append(readout(title, f"R = {first:.2f}", detail))
    x, y, colour = chosen = [form.choice(key) for key in CHOICES]
    phenotypes = LazyUpdate(f"{census.request.key} {chosen}", lambda: phenotype_data(census, x, y, colour))
    legend = _legend(AXES[colour], *colour_range(census, colour)) if colour in AXES else []
    for name in dict.fromkeys(each for each in chosen if each in MEASURES):
        if count := (~np.isfinite(getattr(census, name))).sum():
            fate = "not drawn in the phenotype" if name in (x, y) else "grey"
            legend.append(html.Span(f"{count:,} rules, whose {AXES[name]} is {LACKS[name]}, are {fate}."))
    return {"atlas-phenotypes": phenotypes, "atlas-correlations": readouts, "atlas-measured-legend": legend}


def cost(form: Form) -> float:
    """Return the time for the genotypes."""
    return 4 ** int(form.choice("atlas_r")) / RULES_PER_SECOND


def own_settings(exported: Sequence[CensusRequest]) -> Settings:
    """Return the settings of an export that go by other names here."""
    first = exported[0]
    settings = {
        "atlas_r": first.r,
        "pool_ties": first.ties,
        "full_networks": first.networks,
        "full_starts": first.starts,
    }
    if first.measured_runs:
        settings |= {"measured_runs": first.measured_runs, "across": "shannon", "up": "word_entropy"}
    return settings


def _legend(title: str, low: float, high: float) -> list[Component]:
    ramp = html.I(style={"background": f"linear-gradient(to right, {', '.join(SENSITIVITY_COLOURS)})"})
    return [html.Span([f"Colour: {title}, from {low:.2g}".replace("from -", "from −"), ramp, f"to {high:.2g}"])]


def _bases(form: Form) -> Iterator[tuple[int | Network, str]]:
    """Yield the degrees that a genotype can be taken at, and their description. The chosen ones come first."""
    on, chosen = form.on, form.choice("atlas_degrees")
    for basis in dict.fromkeys([chosen, *BASES]):
        if basis == "weighted":
            yield form.network, "weighted by degree"
        elif isinstance(on, Topology):
            yield on.degree, f"at k = {on.degree}"


def _omission(request: CensusRequest) -> list[Component]:
    if not request.omission:
        return []
    offer = set_button("Run all rules", {"rule_set": ALL_RULES}, run=True, id="all-rules")
    return [html.P([request.omission, " ", offer], className="notice wide")]


def _selected_rule(form: Form, request: CensusRequest, rules: Rules, degrees: int | Network) -> Component:
    rule = form.base_rule
    if not is_in_some_atlas(rule):
        return readout("Selected rule", rule_label(rule), "is not here: an atlas has plain rules under the paper's cut")
    listed = listed_for(rule, rules)
    detail: Any = f"has r = {rule.r}, so it is not here"
    if is_among(rule, rules) and listed == rule:
        weight, sensitivity = (values[row_of(rule, rules)] for values in atlas_genotypes(rules, degrees))
        detail = f"HW {weight:.3f}, BS {sensitivity:.3f}"
    elif is_among(rule, rules) and request.omission:
        detail = f"is not run: {rule_label(listed)}, which is marked, can behave differently here"
    elif is_among(rule, rules):
        detail = f"shown as its equivalent {rule_label(listed)}"
    elif str(rule.r) in RESOLUTIONS:
        its_own = {"atlas_r": rule.r, "pool_ties": rule.ties}
        detail = ["is in the ", set_button(f"atlas of r = {rule.r}", its_own, run=True, className="link")]
    return readout("Selected rule" if rule == form.rule else "Selected rule, unmixed", rule_label(rule), detail)


def _tools() -> Component:
    tools = [html.Button(name.title(), title=hint, **data(tool=name)) for name, hint in TOOLS.items()]
    group: dict[str, Any] = {"role": "group", "aria-label": "What dragging in a plot does"}
    return html.Div(
        [
            html.Div(tools, className="segments", **group),
            html.Button("Reset view", id="atlas-reset"),
            html.Button("Clear", id="atlas-clear", title="Clear the highlight"),
            html.Span(id="atlas-count", className="note", role="status"),
        ],
        className="toolbar wide",
    )


GENOTYPE = "What the rule alone tells: how often it outputs “alive”, and how far one flip spreads in a step. "
PHENOTYPE = "Where its runs end, as medians, in the same colours. Bars span the middle half of the final values. "
page = Page(
    "atlas",
    "Atlas",
    "Every rule at once: does what a rule says (its genotype) predict what it does (its phenotype)?",
    modes=Field("atlas_r", "", "5", control="tabs", options=RESOLUTIONS),
    rows=[
        pool_ties("atlas_r"),
        Field("across", "Phenotype, across", "state", control="choice", options=AXES),
        Field("up", "Phenotype, upwards", "defect", control="choice", options=AXES),
        (
            Field(
                "colour", "Colour", "sensitivity", control="choice", options={"sensitivity": "sensitivity BS"} | AXES
            ),
            Field(
                "measured_runs", "Runs", "3", when=dict.fromkeys(CHOICES, MEASURES), hint="Measured runs of each rule"
            ),
        ),
        DENSITY,
        (
            replace(NETWORKS, and_when=SMALLER),
            replace(STARTS, when=SMALLER),
            replace(NETWORKS, key="full_networks", default="1", and_when={"atlas_r": LARGE}),
            replace(STARTS, key="full_starts", default="16", when={"atlas_r": LARGE}),
            STEPS,
        ),
        Field("atlas_degrees", "Take the genotype at", "mean", control="choice", options=BASES, when={"kind": KINDS}),
        Field("rule_set", "Rules", NON_EQUIVALENT, control="choice", options=RULE_SETS),
        Field("pooling", "Final values come from", "last-ten", control="choice", options=POOLINGS),
    ],
    examples=EXAMPLES,
    cost=cost,
    own_settings=own_settings,
    body=[
        html.Div(id="atlas-omission", className="cards"),
        _tools(),
        card("genotype", "Genotype", f"{GENOTYPE}Click a point to select its rule.", size="half atlas"),
        html.Div(
            card(
                "phenotype",
                "Phenotype",
                f"{PHENOTYPE}In a crowd, zoom, highlight or hover for them.",
                size="half atlas",
            ),
            className="cards computed",
        ),
        html.Div([html.Div(id="atlas-legend"), html.Div(id="atlas-measured-legend")], className="legend note wide"),
        html.Div(
            [
                html.Dl(id="atlas-facts", className="cards"),
                html.Dl(id="atlas-correlations", className="cards computed", hidden=True),
                html.Dl(
                    [readout(title, "–", "needs a run") for title in CORRELATIONS],
                    id="atlas-no-correlations",
                    className="cards",
                ),
            ],
            className="readout wide",
        ),
        panel(
            "Rules",
            html.Div(id="atlas-table"),
            html.P(
                "Click a heading to sort, and a row to select its rule; or use the arrow keys and Enter. "
                "≡ marks the equivalent of a named rule, in which dead and alive are exchanged.",
                className="note",
            ),
        ),
        *(dcc.Store(f"atlas-{name}") for name in ("genotypes", "phenotypes", "marked")),
    ],
    outputs=dict.fromkeys(("atlas-genotypes", "atlas-phenotypes", "atlas-marked"), "data")
    | dict.fromkeys(("atlas-facts", "atlas-correlations", "atlas-omission"), "children")
    | dict.fromkeys(("atlas-legend", "atlas-measured-legend"), "children"),
    preview=preview,
    requests=requests,
    subject=lambda form: f"All rules of r = {form.choice('atlas_r')}",
    draw=draw,
)
clientside_callback(
    ClientsideFunction("llna", "atlasReceived"),
    *(Input(store, "data") for store, prop in page.outputs.items() if prop == "data"),
    prevent_initial_call=True,
)
