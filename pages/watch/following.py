"""Which rule each node of a watched run follows, for the drawing and the inspector."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna.figures import theme
from llna.figures.diagram import interval_text
from llna.rule import AnyRule, IntervalRule, Mixture
from llna.rule.base import cut_of
from llna.rule.chance import with_toggled
from llna.rule.cuts import intervals_taken, lower_bounds
from llna.rule.followers import Parts
from llna.rule.mixture import followers_of
from llna.web.ui.components import set_button
from pages.watch.run import Run

_ROWS = (("Born", theme.BORN), ("Survives", theme.SURVIVE))
_OFF_OPACITY, _ON_OPACITY = 0.12, 0.85


def main_rule(rule: AnyRule) -> IntervalRule:
    """Return the rule that the others are mixed into."""
    return rule.rest if isinstance(rule, Mixture) and rule.rest else rule.parts[0]


def rules_and_followers(run: Run) -> tuple[list[IntervalRule], Parts | None]:
    """Return the rules, the main one first, and under a mixture each node's place among them."""
    main = main_rule(run.rule)
    if not isinstance(run.rule, Mixture):
        return [main], None
    followers = followers_of(run.rule, run.network.labels)
    rules = list(dict.fromkeys([main, *followers.rules]))
    places = np.array([rules.index(rule) for rule in followers.rules], np.uint16)
    return rules, places[followers.parts(run.ensemble.keys_for_draws(range(1)))[0]]


def for_inspector(rule: IntervalRule) -> dict[str, Any]:
    """Return what the script needs to look a node's fate up."""
    cut = cut_of(rule)
    return {
        "name": theme.rule_name(rule),
        "intervals": [interval_text(rule.r, interval, rule.cut) for interval in range(rule.r)],
        "chances": rule.chances.tolist(),
        "bounds": lower_bounds(cut).tolist(),
        "taken": intervals_taken(cut).tolist(),
        "hasTie": cut.has_tie,
    }


def rule_cells(base: AnyRule) -> list[Component]:
    """Return the main rule as two rows of buttons, which toggle it unless it is written into a mixture."""
    rule = main_rule(base)
    return [
        html.Div([_cell(rule, own, interval, is_fixed=rule != base) for interval in range(rule.r)]) for own in (0, 1)
    ]


def _cell(rule: IntervalRule, own: int, interval: int, *, is_fixed: bool) -> Component:
    (event, colour), chance = _ROWS[own], float(rule.chances[own, interval])
    how = f" with chance {chance:g}" if chance % 1 else ""
    advice = "" if is_fixed else " Click to toggle."
    pressed: dict[str, Any] = {"aria-pressed": "mixed" if chance % 1 else str(chance == 1).lower()}
    return set_button(
        "",
        {"rule": str(with_toggled(rule, own, interval))},
        title=f"{event}{how} if ρ is in {interval_text(rule.r, interval, rule.cut)}.{advice}",
        style={"background": theme.faded(colour, round(_OFF_OPACITY + (_ON_OPACITY - _OFF_OPACITY) * chance, 3))},
        disabled=is_fixed,
        **pressed,
    )
