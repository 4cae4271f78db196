"""Candidates for a task, and their success rates."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from llna import genotype
from llna.figures import theme
from llna.figures.generations import history_figure
from llna.figures.theme import Figure, Trace
from llna.rule import AnyRule, Rule
from llna.studies.core.study import Plots
from llna.studies.race import Race
from llna.studies.search.result import Search
from llna.studies.success_rate import SuccessRate
from llna.studies.success_sweep import SuccessSweep

_MOST_RANKED = 30


def rate_plots(result: SuccessRate) -> Plots:
    """Return what a success rate's `.plot()` offers."""
    return {"success": partial(ranking_figure, [result.request.rule], result.rates, result.intervals)}


def sweep_plots(result: SuccessSweep) -> Plots:
    """Return what a success sweep's `.plot()` offers."""
    return {"success": partial(success_figure, [result]), "outcomes": partial(outcomes_figure, result)}


def race_plots(race: Race) -> Plots:
    """Return what a race's `.plot()` offers."""
    order = race.ranking
    rules = [race.rules[case] for case in order]
    return {"success": partial(ranking_figure, rules, race.rates[order], race.intervals[order])}


def search_plots(search: Search) -> Plots:
    """Return what a search's `.plot()` offers. Only an evolution has a history."""
    plots: Plots = {"success": partial(ranking_figure, search.rules, search.rates, search.intervals)}
    if search.history is not None:
        plots["history"] = partial(history_figure, search.history, search.request.kinds, len(search.history))
    return plots


def candidates_figure(rules: Sequence[AnyRule], degree: int, *, marked: AnyRule | None = None) -> Figure:
    """Draw each rule's sensitivity against its mean-field slope at 1/2. A click picks the rule."""
    traces = []
    for is_marked in (False, True):
        if chosen := [rule for rule in rules if (rule == marked) == is_marked]:
            slopes = [abs(genotype.mean_field_slope(rule, degree, 0.5)) for rule in chosen]
            sensitivities = [genotype.boolean_sensitivity(rule, degree) for rule in chosen]
            colour = theme.HIGHLIGHT if is_marked else theme.faded(theme.DEFECT, 0.7)
            trace = theme.markers(slopes, sensitivities, colour, size=13 if is_marked else 9) | {
                "text": [theme.rule_label(rule) for rule in chosen],
                "hoverinfo": "all",
                "hovertemplate": "%{text}<br>slope %{x:.3f}, BS %{y:.3f}<extra></extra>",
            }
            label = {"mode": "markers+text", "textposition": "bottom right"} if is_marked else {}
            traces.append(_picking_rules(trace | label, chosen))
    x = theme.axis("steepness of the mean field at ρ = ½")
    return theme.figure(traces, x, theme.axis(f"Boolean sensitivity at k = {degree}", rangemode="tozero"))


def ranking_figure(
    rules: Sequence[AnyRule],
    rates: np.ndarray,
    intervals: np.ndarray,
    *,
    marked: AnyRule | None = None,
    baseline: SuccessRate | None = None,
) -> Figure:
    """Draw success rates with their intervals, in the order given, over a `baseline`. A click picks the rule."""
    rules, rates, intervals = rules[:_MOST_RANKED], rates[:_MOST_RANKED], intervals[:_MOST_RANKED]
    colours = [theme.HIGHLIGHT if rule == marked else theme.STATE for rule in rules]
    errors = {"array": theme.plain(intervals[:, 1] - rates), "arrayminus": theme.plain(rates - intervals[:, 0])}
    trace = theme.markers(np.arange(len(rules)), rates, colours) | {
        "error_y": errors | {"type": "data", "color": theme.NEUTRAL, "thickness": 1.2, "width": 2},
        "text": [theme.rule_label(rule) for rule in rules],
        "hoverinfo": "all",
        "hovertemplate": "%{text}<br>%{y:.1%}<extra></extra>",
    }
    codes = [f"{rule.beta}, {rule.sigma}" for rule in rules if isinstance(rule, Rule)]
    are_plain = len(codes) == len(rules)  # other labels are too long for a tick, and show on pointing
    ticks = {"tickvals": list(range(len(rules))), "ticktext": codes if are_plain else list(range(1, len(rules) + 1))}
    title, angle = ("rule (β, σ)", -90) if are_plain else ("rule, by rank", 0)
    x = theme.axis(title, (-0.7, len(rules) - 0.3), showgrid=False, tickangle=angle, **ticks)
    if len(rules) > 15:
        x["tickfont"] = {"size": 10}
    level = [_baseline(x["range"], [baseline.rate] * 2, baseline.request.rule)] if baseline else []
    return theme.figure([_picking_rules(trace, rules), *level], x, _rate_axis("success rate"))


def success_figure(results: Sequence[SuccessSweep], baseline: SuccessSweep | None = None) -> Figure:
    """Draw the success rate along a sweep with its interval, with a line for each mean degree."""
    bands, lines = [], []
    colours = theme.curve_colours(len(results), theme.colour_of(results[0].request.on))
    for result, colour, dash, symbol in zip(results, colours, cycle(theme.DASHES), cycle(theme.SYMBOLS)):
        on = result.request.on
        name = on.name if result.request.over == "degree" else f"⟨k⟩ = {on.mean_degree:.3g}"
        trace = theme.line(result.values, result.rates, colour, name=name, dash=dash)
        lines.append(trace | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 7}})
        bands.append(theme.band(result.values, result.intervals[:, 0], result.intervals[:, 1], colour))
    if baseline:
        lines.append(_baseline(baseline.values, baseline.rates, baseline.request.rule))
    x = theme.swept_axis(results[0].request.over, results[0].values)
    return theme.figure([*bands, *lines], x, _rate_axis("success rate"))


def outcomes_figure(result: SuccessSweep) -> Figure:
    """Draw the shares of right consensus, wrong consensus and none. At an exact tie only the last exists."""
    outcomes = (
        ("right", result.rates, theme.STATE),
        ("wrong", result.wrong_rates, theme.DEFECT),
        ("none", result.none_rates, theme.NEUTRAL),
    )
    traces = [
        theme.line(result.values, shares, colour, name=name) | {"mode": "lines+markers", "marker": {"symbol": symbol}}
        for (name, shares, colour), symbol in zip(outcomes, theme.SYMBOLS, strict=False)
    ]
    return theme.figure(traces, theme.swept_axis(result.request.over, result.values), _rate_axis("share of runs"))


def _baseline(x: ArrayLike, rates: ArrayLike, rule: AnyRule) -> Trace:
    return theme.line(x, rates, theme.NEUTRAL, name=theme.rule_name(rule), width=1.5, dash="longdash")


def _rate_axis(title: str) -> dict[str, Any]:
    return theme.unit_axis(title, tickformat=".0%")


def _picking_rules(trace: Trace, rules: Sequence[AnyRule]) -> Trace:
    return theme.picking(trace, rule=[str(rule) for rule in rules])
