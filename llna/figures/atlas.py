"""Every non-equivalent rule of a resolution: its genotype, and its phenotype.

Both figures colour a rule by its Boolean sensitivity, unless the page chooses a phenotype instead.
"""

from functools import partial
from typing import Any

import numpy as np

from llna.engine import Rules
from llna.figures import theme
from llna.figures.complexity import TITLES
from llna.figures.sweeps import FINAL_QUANTITIES
from llna.figures.theme import Figure, Trace
from llna.genotype import Degrees
from llna.rule import OWN, valid_resolution
from llna.studies.census import NON_EQUIVALENT, Census, census_rules, genotypes, nominal_degrees
from llna.studies.core.final_values import Floats
from llna.studies.core.study import Plots

SENSITIVITY_COLOURS = ("#1B9AAA", "#5B7FE0", "#9467BD", theme.DEFECT, theme.BORN)  # from lowest to highest
PHENOTYPES = {name: title for name, (title, _) in FINAL_QUANTITIES.items()} | TITLES
MOST_WITH_BARS = 600
MOST_AS_VECTORS = 10_000


def census_plots(census: Census) -> Plots:
    """Return what `.plot()` offers."""
    request = census.request
    return {
        "phenotype": partial(phenotype_figure, census),
        "genotype": partial(genotype_figure, request.r, nominal_degrees(request.on), request.ties, request.rule_set),
    }


def genotype_figure(r: int, degrees: Degrees, ties: str = OWN, rule_set: str = NON_EQUIVALENT) -> Figure:
    """Draw the Boolean sensitivity of each rule of a census against its Hamming weight."""
    rules = census_rules(valid_resolution(r), ties, rule_set)
    weight, sensitivity = genotypes(rules, degrees)
    points = _points(rules, weight, sensitivity, sensitivity, ("HW", "BS"))
    return genotype_frame(sensitivity, degrees) | {"data": [points]}


def phenotype_figure(census: Census) -> Figure:
    """Draw each rule's final defect against its final state, with bars between the quartiles if rules are few."""
    rules = Rules(census.request.r, census.beta, census.sigma, census.request.ties)
    points = _points(rules, census.state, census.defect, census.boolean_sensitivity, ("state", "defect"))
    bars = [_quartile_bars(census)] if rules.size <= MOST_WITH_BARS else []
    return phenotype_frame(census.defect.max()) | {"data": [*bars, points]}


def genotype_frame(sensitivity: Floats, degrees: Degrees) -> Figure:
    """Return the genotype's axes, without points."""
    at = f"<sub>{degrees}</sub>" if isinstance(degrees, int) else ""
    return theme.figure(
        [], theme.unit_axis(f"Hamming weight HW{at}"), _from_zero(f"sensitivity BS{at}", sensitivity.max())
    )


def phenotype_frame(highest_defect: float = 0) -> Figure:
    """Return the phenotype's axes, without points. Unrelated runs differ in half of their nodes, so ½ always shows."""
    state, defect = (title for title, _ in FINAL_QUANTITIES.values())
    return theme.figure([], theme.unit_axis(state), _from_zero(defect, max(highest_defect, 0.52)))


def plane_frame(census: Census, x: str, y: str) -> Figure:
    """Return the axes for any two of the PHENOTYPES, without points."""

    def axis(name: str) -> dict[str, Any]:
        low, high = colour_range(census, name)
        if name in FINAL_QUANTITIES:
            return phenotype_frame(high)["layout"]["xaxis" if name == "state" else "yaxis"]
        return theme.axis(PHENOTYPES[name], (low - 0.04 * (high - low), high + 0.06 * (high - low)))

    return theme.figure([], axis(x), axis(y))


def colour_range(census: Census, name: str) -> tuple[float, float]:
    """Return a range from 0, or below, that holds every rule's value of a phenotype, if that is a number."""
    values = getattr(census, name)
    finite = values[np.isfinite(values)]
    return float(finite.min(initial=0)), float(finite.max(initial=0)) or 1.0


def _from_zero(title: str, highest: float) -> dict[str, Any]:
    return theme.axis(title, (-0.04 * float(highest), 1.06 * float(highest)))


def _points(rules: Rules, x: Floats, y: Floats, sensitivity: Floats, names: tuple[str, str]) -> Trace:
    stops = np.linspace(0, 1, len(SENSITIVITY_COLOURS)).tolist()
    marker = {
        "size": 6 if rules.size <= MOST_WITH_BARS else 3,
        "opacity": 0.8,
        "color": theme.plain(sensitivity),
        "colorscale": [list(stop) for stop in zip(stops, SENSITIVITY_COLOURS, strict=True)],
    }
    rule = f"φ({rules.r}, %{{customdata[0]}}, %{{customdata[1]}})"
    return {
        "type": "scatter" if rules.size <= MOST_AS_VECTORS else "scattergl",
        "mode": "markers",
        "x": theme.plain(x),
        "y": theme.plain(y),
        "marker": marker,
        "customdata": np.column_stack((rules.beta, rules.sigma)).tolist(),
        "hovertemplate": f"{rule}<br>{names[0]} %{{x:.3f}}, {names[1]} %{{y:.3f}}<extra></extra>",
        "showlegend": False,
    }


def _quartile_bars(census: Census) -> Trace:
    (left, x, right), (bottom, y, top) = census.state_quartiles, census.defect_quartiles
    gap = np.full_like(x, np.nan)
    xs, ys = np.column_stack((left, right, gap, x, x, gap)), np.column_stack((y, y, gap, bottom, top, gap))
    return theme.line(xs.ravel(), ys.ravel(), theme.faded(theme.NEUTRAL, 0.3), width=1)
