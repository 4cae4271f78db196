"""A page's examples: buttons that set everything which their result depends on."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from dash.development.base_component import Component

from llna.web.ui.components import set_button
from llna.web.ui.fields import MIX_ROWS, NETWORK_ROWS, RULE_ROWS, flatten

THE_RULE = tuple(each.key for each in flatten([*RULE_ROWS, *MIX_ROWS]))
THE_NETWORK = tuple(each.key for each in flatten(NETWORK_ROWS))

_BELONGINGS = ("kept", "network", "drawing")  # a visitor's kept rules, upload and drawing outlast an example


@dataclass(frozen=True)
class Example:
    """Settings with a name. Every other setting of the page goes back to its default, unless the example `keeps` it."""

    name: str  # the button's id
    label: str
    settings: Mapping[str, Any]
    _: KW_ONLY
    keeps: Collection[str] = ()
    hint: str | None = None

    def button(self, page_keys: Iterable[str]) -> Component:
        """Return the button that sets it up and runs it."""
        defaults = {key: None for key in page_keys if key not in self.keeps and key not in _BELONGINGS}
        return set_button(self.label, {**defaults, **self.settings}, run=True, id=self.name, title=self.hint)
