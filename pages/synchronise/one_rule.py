"""The selected rule's success, against the initial density and against p."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from dash import html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.engine import Tables
from llna.figures.comparison import with_kept
from llna.figures.headings import heading_of
from llna.figures.success import outcomes_figure, success_figure
from llna.figures.theme import rule_label
from llna.networks import Network, Topology
from llna.networks.topology import KINDS_WITH_P
from llna.rule import AnyRule
from llna.studies.core.axes import default_values
from llna.studies.core.request import Request
from llna.studies.success_sweep import SuccessSweepRequest
from llna.studies.tasks.judging import can_succeed
from llna.web.ui.comparing import for_rivals, own_and_kept
from llna.web.ui.components import card, set_button
from llna.web.ui.form import Form
from llna.web.ui.handler import Results
from llna.web.ui.page import Settings, other_topologies
from pages.synchronise.shared import INTERVALS, WATTS, task_arguments


def requests(form: Form) -> list[SuccessSweepRequest]:
    """Return a sweep for each axis and mean degree."""
    return _sweeps(form, form.rule, _by_degree(form)) + for_rivals(form, _sweeps(form, form.rule, [form.on]))


def backdrop(form: Form) -> list[SuccessSweepRequest]:
    """Return the sweeps of Watts's rule, at the selected degree."""
    watts = WATTS[form.choice("task")]
    return [] if watts in (form.rule, *form.kept) else _sweeps(form, watts, [form.on])


def preview(form: Form) -> list[Component]:
    """Warn of a rule that cannot succeed."""
    task = form.choice("task")
    if can_succeed(Tables.of(form.rule, form.on.labels), task)[0]:
        return []
    need = "turn all dead into all alive and back" if task == "sync" else "keep both all dead and all alive"
    offer = set_button("Take the paper's rule", {"rule": f"paper-{task}", "mix": None}, run=True)
    warning = f"To succeed, a rule must {need}. {rule_label(form.rule)} does not. "
    return [html.P([warning, offer], className="notice wide")]


def draw(form: Form, results: Results) -> list[Component]:
    """Return the success along each axis, and for a majority the ways to fail."""
    cards, watts = [], {each.request.over: each for each in results.backdrop}
    own, kept = own_and_kept(form, results)
    caption = f"How often the rule succeeds within 2n steps. Shaded: {INTERVALS}."
    for over, symbol in (("density", "ρ⁰"), ("p", "p")):
        if group := [result for result in own if result.request.over == over]:
            rivals = [each for each in kept if each.request.over == over]
            figure = success_figure(group, watts.get(over))
            figure = with_kept(figure, rivals, attrgetter("values", "rates"), selected=form.rule)
            title, subject = f"Success against {symbol}", heading_of(group[0].request)
            cards.append(card(f"success-by-{over}", title, caption, figure, size="half tall", subject=subject))
    for result in own:
        if result.request.task == "majority":
            on, over = result.request.on, result.request.over
            degree = on.mean_degree
            caption = "Consensus on the majority, on the minority, or none."
            name = f"outcomes-by-{over}-k{degree:.0f}"
            title, subject = f"Outcomes at ⟨k⟩ = {degree:.3g}", heading_of(result.request)
            cards.append(card(name, title, caption, outcomes_figure(result), size="third", subject=subject))
    return cards


def own_settings(exported: Sequence[Request]) -> Settings:
    """Return the settings of exported sweeps."""
    points = len(exported[0].arguments().get("values", ()))
    return {"success_points": points, "other_degrees": [on.degree for on in other_topologies(exported)]}


def _sweeps(form: Form, rule: AnyRule, ons: list[Topology | Network]) -> list[SuccessSweepRequest]:
    axes = ["density", "p"] if getattr(form.on, "kind", "") in KINDS_WITH_P else ["density"]
    points, shared = form.whole("success_points", 2, 101), task_arguments(form)
    return [
        SuccessSweepRequest(rule=rule, on=on, over=over, values=default_values(over, points), **shared)
        for over in axes
        for on in ons
    ]


def _by_degree(form: Form) -> list[Topology | Network]:
    on = form.on
    if not isinstance(on, Topology):
        return [on]
    lowest = 1 if on.directed else 2
    try:
        others = [replace(on, degree=degree) for degree in form.wholes("other_degrees", lowest, 100, fewest=0, most=4)]
    except InputError as error:
        raise InputError(str(error), "other_degrees") from None
    return sorted({on, *others}, key=lambda each: each.n_edges)
