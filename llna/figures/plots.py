"""The pages' figures for a script or a notebook: what `.plot()` returns, and how a result shows itself."""

import pkgutil
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from llna.checks import InputError, one_of, whole
from llna.figures import theme
from llna.figures.diagram import rule_diagram
from llna.figures.headings import subject_of
from llna.figures.network import coloured_figure
from llna.figures.theme import Figure
from llna.networks import Network
from llna.networks.centrality import scores_of
from llna.networks.node_values import measure_of
from llna.networks.positions import positions
from llna.networks.states import as_states
from llna.rankings import Scores, name_of, valid_ranking
from llna.rule import AnyRule
from llna.studies.core.result import Result
from llna.studies.core.study import Plots, study_named

_MOST_ROWS = 12
_MODEBAR = {"remove": ["sendChartToCloud"]}  # in the layout, because a notebook chooses its own config


def plots_of(result: Result) -> Plots:
    """Return the figures that a result's study declares."""
    figures = study_named(result.study).figures
    if figures is None:
        raise InputError(f"The study {result.study} declares no figure.")
    return (pkgutil.resolve_name(figures) if isinstance(figures, str) else figures)(result)


def plot_result(result: Result, what: str | None) -> go.Figure:
    """Return one of a result's figures."""
    offered = plots_of(result)
    what = next(iter(offered)) if what is None else one_of(what, "what", offered)
    return _titled(offered[what](), f"{what.capitalize()}: {subject_of(result.request)}")


def plot_rule(rule: AnyRule, degree: int) -> go.Figure:
    """Return a rule's diagram."""
    return _titled(rule_diagram(rule, whole(degree, "degree", 1, 500), picks=False), theme.rule_title(rule), height=260)


def plot_network(network: Network, colour: Any) -> go.Figure:
    """Return a network, coloured by a ranking, by a state, or by a number for each node."""
    values: np.ndarray
    if isinstance(colour, str | Scores):
        ranking = valid_ranking(colour, "colour")
        values, title = scores_of(ranking, network, "colour"), name_of(ranking)
    else:
        try:
            values, title = as_states(colour, network, "colour").reshape(network.n_nodes), ""
        except (InputError, ValueError):
            values, title = measure_of(colour, network.labels, "colour"), "value"
    return _titled(coloured_figure(network, positions(network, network), values, title), network.name, height=520)


def _titled(figure: Figure, title: str, height: int = 420) -> go.Figure:
    heading = {
        "text": theme.as_text(title),
        "x": 0.01,
        "y": 1,
        "yanchor": "top",
        "pad": {"t": 10},
        "font": {"size": 15},
    }
    layout = figure["layout"] | {"title": heading, "height": height, "template": "none", "paper_bgcolor": "white"}
    layout |= {"margin": layout.get("margin", {}) | {"t": 64}, "modebar": _MODEBAR}
    return go.Figure({"data": figure["data"], "layout": layout})


def result_html(result: Result) -> str:
    """Return the answer, a heading, the first rows of the summary, and the remarks."""
    summary = result.summary()
    total = len(next(iter(summary.values())))
    rows = zip(*(column[:_MOST_ROWS] for column in summary.values()), strict=True)
    head = "".join(f"<th>{escape(name)}</th>" for name in summary)
    body = "".join(f"<tr>{''.join(f'<td>{_cell(value)}</td>' for value in row)}</tr>" for row in rows)
    answer, notes = result.answer(), result.remarks()
    lead = f"<p><strong>{escape(answer)}</strong></p>" if answer else ""
    if total > _MOST_ROWS:
        notes = [f"The first {_MOST_ROWS} of {total:,} rows.", *notes]
    return (  # the classes keep a label such as $x$ from being set as mathematics
        f'<div class="tex2jax_ignore mathjax_ignore">{lead}<p><b>{type(result).__name__}</b> of '
        f"{escape(subject_of(result.request))}</p><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        f"<p>{escape(' '.join(notes))}</p></div>"
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "–" if np.isnan(value) else f"{value:.4g}"
    return escape(str(value))
