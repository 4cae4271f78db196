"""Complexity: the pattern that a rule draws on a network, and the field's measures of it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna import genotype
from llna.checks import InputError
from llna.figures import complexity as figures
from llna.figures.comparison import with_kept
from llna.networks import Network
from llna.networks.topology import KINDS
from llna.rule import PRESETS
from llna.studies.complexity import MAX_SPECTRUM_NODES, Complexity, ComplexityRequest
from llna.studies.core.measuring import MEASURES, defined_median
from llna.web.ui.comparing import for_rivals, own_and_kept
from llna.web.ui.components import card, panel, readout
from llna.web.ui.examples import THE_NETWORK, Example
from llna.web.ui.fields import DENSITY, STARTS, STEPS, Field
from llna.web.ui.form import Form, first_network
from llna.web.ui.handler import Late, LazyUpdate, Results, Updates
from llna.web.ui.page import Page, Settings

LANDMARKS = ("life", "vote", "fredkin", "seeds")
DRAWN_STEPS, SPECTRUM_STEPS, CLOUD_STARTS, CELLS_PER_SECOND = 120, 40, 2, 1e8
MEANINGS = {
    "shannon": "0 frozen, 1 alive half the time",
    "word_entropy": "0 regular, 2 like a coin",
    "lempel_ziv": "higher is harder to compress",
    "lyapunov": "of infinitesimal defects: not whether the pattern moves or a real flip spreads",
    "dfa": "½ no memory, 1 long memory",
}
EXPONENT_CAVEAT = (
    "The exponent follows the run's Jacobians, and counts paths of defects as if they never cancelled. "
    "So it can be positive for a frozen pattern, or where a real flip heals."
)


def selected(form: Form) -> ComplexityRequest:
    """Return the runs on the selected network."""
    return ComplexityRequest(
        rule=form.rule, on=form.on, density=form.fraction("density"), networks=1, starts=form.number("runs"),
        steps=form.whole("measured_steps", 1, 10_000), transient=form.number("transient"), spectrum=False,
        seed=form.seed, conditions=form.conditions,
    )  # fmt: skip


def requests(form: Form) -> list[ComplexityRequest]:
    """Return the selected network's runs, those on each topology of its size, and one short run for the spectrum."""
    own, clouds, networks = selected(form), [], form.whole("cloud_networks", 1, 1000)
    for kind in KINDS:
        with suppress(InputError):  # not every size makes a lattice, nor does every topology have a pin's label
            clouds.append(replace(own, on=form.alike(kind), networks=networks, starts=CLOUD_STARTS))
    return [own, *for_rivals(form, [own]), *clouds, *spectrum(form)]


def spectrum(form: Form) -> list[ComplexityRequest]:
    """Return the short run that gives the spectrum, if the network is small enough."""
    own = selected(form)
    short = replace(own, starts=1, steps=min(own.steps, own.transient + SPECTRUM_STEPS), spectrum=True)
    return [short] if short.has_spectrum else []


def landmarks(form: Form) -> list[ComplexityRequest]:
    """Return well-known rules on the selected network."""
    rules = [PRESETS[key].rule for key in LANDMARKS]
    return [replace(selected(form), rule=rule, starts=3) for rule in rules if rule not in (form.rule, *form.kept)]


def preview(form: Form) -> Updates:
    """Draw the first run."""
    request = replace(selected(form), starts=1, steps=DRAWN_STEPS, transient=0)

    def draw_run() -> dict:
        ((states, _),) = request.protocol().runs(form.rule, form.network, 0, range(1))
        return figures.spacetime_figure(states, form.network.degrees)

    return {"space-time": LazyUpdate(request.key, draw_run)}


def draw(form: Form, results: Results) -> Updates:
    """Draw the measures."""
    (own, *others), kept = own_and_kept(form, results)
    clouds = [each for each in others if each.spectrum is None]
    if isinstance(own.request.on, Network):
        clouds.append(own)
    plane = card(
        "entropy-plane",
        "The entropy plane",
        "Each mark is a run. Frozen patterns lie at the lower left, coin-like ones at (1, 2), and those with long "
        "memories higher. Where the clouds part, this rule tells the networks apart. Open circles are other rules.",
        with_kept(
            figures.plane_figure(clouds, results.backdrop, [each.word_entropy.max() for each in kept]),
            kept,
            attrgetter("shannon", "word_entropy"),
            selected=form.rule,
            joined=False,
        ),
    )
    caption = "A node's entropies and complexity, against its number of neighbours."
    by_degree = card("measures-by-degree", "By degree", caption, figures.by_degree_figure(own))
    cards = [plane, by_degree, _exponents(own), _spectrum(results), _fluctuation(own)]
    return {"complexity-facts": _facts(own), "complexity-results": cards}


def words(_form: Form, results: Results) -> list[str]:
    """Return one answer for each rule and network. The first runs of each count, and not those for a figure."""
    first_runs: dict[object, Complexity] = {}
    for each in results:
        first_runs.setdefault((each.request.rule, each.request.on), each)
    return [each.answer() for each in first_runs.values()]


def cost(form: Form) -> float:
    """Return the time for the run that is drawn."""
    return DRAWN_STEPS * form.on.n_edges / CELLS_PER_SECOND


def own_settings(exported: Sequence[ComplexityRequest]) -> Settings:
    """Return the settings of an export that go by other names here."""
    clouds = max(each.networks for each in exported)
    return {"runs": exported[0].starts, "measured_steps": exported[0].steps, "cloud_networks": clouds}


def _facts(result: Complexity) -> list[Component]:
    facts = []
    for name in MEASURES:
        median, title = float(defined_median(getattr(result, name))), figures.TITLES[name]
        text = "undefined" if math.isnan(median) else _number(median, 3)
        label = title[0].upper() + title[1:]
        if name == "lyapunov":
            facts.append(readout(f"{label}, base e", text, MEANINGS[name], is_caveat=True))
        else:
            facts.append(readout(label, text, MEANINGS[name]))
    return facts


def _exponents(result: Complexity) -> Component:
    request, title = result.request, "Sensitivity"
    network = first_network(request.on, request.seed)
    coefficient = genotype.derrida_coefficient(request.rule, network, request.density, conditions=request.conditions)
    predicted = math.log(2) * coefficient
    prediction = (
        f"For a random state, the Derrida coefficient at ρ⁰ predicts {_number(predicted, 2)} in base e, "
        f"which is {_number(coefficient, 3)} in Explore's base 2."
    )
    if not np.isfinite(result.lyapunov).any():
        reason = "Every infinitesimal defect vanishes, so the Lyapunov exponent is −∞. A real flip may still spread."
        return _without_figure(title, f"{reason} {prediction}")
    caption = f"In each step, an infinitesimal defect grows by the factor e^λ. {EXPONENT_CAVEAT} {prediction}"
    return card("lyapunov", title, caption, figures.exponent_figure(result, predicted), size="third")


def _spectrum(results: Results) -> Component:
    title, result = "Lyapunov spectrum", results[-1]
    if not results.is_complete:
        return _without_figure(title, "The spectrum takes longer than the rest, and will appear here.")
    if result.spectrum is None:
        return _without_figure(title, f"The spectrum is computed for up to {MAX_SPECTRUM_NODES:,} nodes.")
    if not np.isfinite(result.spectrum).any():
        return _without_figure(title, "Every pattern of defects vanishes, so all exponents are −∞.")
    caption = f"How fast each independent pattern of defects grows, in one run of {result.request.steps} steps."
    return card("spectrum", title, caption, figures.spectrum_figure(result.spectrum), size="third")


def _fluctuation(result: Complexity) -> Component:
    title = "Fluctuations"
    if np.isnan(result.dfa).all():
        return _without_figure(
            title, "The share of live nodes is constant, or the run too short: the slope is undefined."
        )
    caption = "How far the share of live nodes strays over longer and longer windows. Pure chance has a slope of ½."
    return card("fluctuation", title, caption, figures.fluctuation_figure(result), size="third")


def _number(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".replace("-", "−").replace("inf", "∞")


def _without_figure(title: str, reason: str) -> Component:
    return panel(title, html.P(reason, className="note"), size="third")


page = Page(
    "complexity",
    "Complexity",
    "Is the pattern frozen, chaotic, or in between? And does it give the network away?",
    rows=[
        DENSITY,
        (
            replace(STARTS, key="runs", default="16", answers_for=["starts"]),
            replace(STEPS, key="measured_steps", default="350", answers_for=["steps"]),
            Field("transient", "Transient", "20", hint="The first steps, which are not measured"),
        ),
        Field("cloud_networks", "Networks of each topology", "6"),
    ],
    examples=[
        Example("telling-rule", "A rule that tells networks apart", {"rule": "B135678/S03456"}, keeps=THE_NETWORK),
        Example("parity", "Parity on a lattice", {"rule": "fredkin", "kind": "lattice", "n": 400}),
    ],
    cost=cost,
    own_settings=own_settings,
    body=[
        html.Div(html.Dl(id="complexity-facts", className="readout wide"), className="cards computed"),
        card(
            "space-time",
            "Space-time",
            "One run from top to bottom, with live nodes in green. Nodes of one degree tend to behave alike.",
            size="wide pattern",
        ),
        html.Div(id="complexity-results", className="cards computed"),
    ],
    outputs={"space-time": "figure"} | dict.fromkeys(("complexity-facts", "complexity-results"), "children"),
    preview=preview,
    requests=requests,
    compares=True,
    fits=True,
    backdrop=landmarks,
    late=Late("the spectrum", spectrum),
    draw=draw,
    words=words,
)
