"""Keeping rules for comparison: the buttons, and the requests and results that belong to those rules."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from llna.figures.comparison import COLOURS
from llna.figures.theme import rule_name
from llna.rule import AnyRule
from llna.web.ui.components import set_button
from llna.web.ui.form import MOST_KEPT, Form
from llna.web.ui.rule_controls import notation_of, selecting


def buttons(form: Form) -> list[Component]:
    """Return a chip for each kept rule, and the button that keeps the selected one."""

    def keeping(rules: Sequence[AnyRule]) -> dict[str, str | None]:
        return {"kept": ",".join(map(notation_of, rules)) or None}

    colours, chips = dict(zip(form.rivals, COLOURS, strict=False)), list[Component]()
    for rule in form.kept:
        name, others = rule_name(rule), [each for each in form.kept if each != rule]
        named: dict[str, Any] = {"aria-label": f"Stop comparing with {name}"}
        select = set_button(name, selecting(rule), className="link", title="Select this rule")
        drop = set_button("✕", keeping(others), className="quiet", **named)
        chips.append(html.Span([select, drop], style={"borderColor": colours.get(rule)}))
    if form.rule not in form.kept and len(form.kept) < MOST_KEPT:
        chips.append(set_button("Keep for comparison", keeping([*form.kept, form.rule]), className="link", id="keep"))
    return chips


def for_rivals(form: Form, requests: Sequence[Any]) -> list[Any]:
    """Return the requests again for each kept rule but the selected one."""
    return [replace(request, rule=rule) for rule in form.rivals for request in requests]


def own_and_kept(form: Form, results: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Return the selected rule's results, and the others."""
    own = [each for each in results if each.request.rule == form.rule]
    return own, [each for each in results if each.request.rule != form.rule]
