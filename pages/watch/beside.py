"""A kept rule that plays beside the selected one, from the same start."""

from typing import Any

from dash.development.base_component import Component

from llna.figures.theme import rule_name
from llna.rule import AnyRule
from llna.web.ui.components import set_button
from llna.web.ui.fields import LONGEST_IN_A_LINK, Field
from llna.web.ui.form import Form
from llna.web.ui.rule_controls import notation_of
from pages.watch.run import form_of
from pages.watch.scene import scene

BESIDE = Field("beside", "", "", control="none", longest=LONGEST_IN_A_LINK)


def paired_scene(form: Form) -> dict[str, Any]:
    """Describe the run, with the other rule's `beside` it if one is chosen."""
    own, rule = scene(form), _chosen(form)
    if rule is None:
        return own
    other = scene(form_of(form.values | {"rule": notation_of(rule), "mix": ""}))
    other["caption"] = f"{rule_name(rule)}, from the same start"
    return own | {"caption": f"{rule_name(form.rule)} · {own['caption']}", "beside": other}


def rival_buttons(form: Form) -> list[Component]:
    """Return a switch for each kept rule but the selected one."""
    buttons, chosen = [], _chosen(form)
    for rule in form.rivals:
        pressed: dict[str, Any] = {"aria-pressed": str(rule == chosen).lower()}
        settings = {BESIDE.key: None if rule == chosen else notation_of(rule)}
        buttons.append(set_button(f"Beside {rule_name(rule)}", settings, **pressed))
    return buttons


def _chosen(form: Form) -> AnyRule | None:
    return next((rule for rule in form.rules(BESIDE.key) if rule in form.rivals), None)
