"""Rules that are kept for comparison, drawn over another rule's figure."""

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from llna.figures import theme
from llna.figures.theme import Figure
from llna.rule import AnyRule

COLOURS = ("#AA4499", "#0077BB", "#997700", "#33BBEE")


def with_kept(
    figure: Figure,
    results: Sequence[Any],
    points: Callable[[Any], tuple[ArrayLike, ArrayLike]],
    *,
    selected: AnyRule | None = None,
    joined: bool = True,
) -> Figure:
    """Add each result's `points` in its rule's colour. A rule's results take the dashes in turn, as the figure's do.

    The figure's own entries name densities, degrees or networks, so the legend's title names their rule, `selected`.
    """
    if not results:
        return figure
    rules, traces = [result.request.rule for result in results], []
    for index, (rule, result) in enumerate(zip(rules, results, strict=True)):
        colour, turn = COLOURS[list(dict.fromkeys(rules)).index(rule)], rules[:index].count(rule)
        dash = theme.DASHES[turn % len(theme.DASHES)]
        trace = theme.line(*points(result), colour, name=theme.rule_name(rule), dash=dash) | {"showlegend": turn == 0}
        traces.append(trace if joined else trace | {"mode": "markers", "marker": {"color": colour, "symbol": "cross"}})
    legend = figure["layout"]["legend"] | {"x": 0, "xanchor": "left", "yanchor": "bottom"}
    owner = "The selected rule" if selected is None else theme.as_text(theme.rule_name(selected))
    legend["title"] = {"text": f"<b>{owner}</b>, unless named otherwise", "side": "top", "font": legend["font"]}
    return {"data": figure["data"] + traces, "layout": figure["layout"] | {"legend": legend}}
