"""Pages without settings, such as the tour."""

from collections.abc import Callable
from dataclasses import dataclass

import dash
from dash.development.base_component import Component
from flask import Blueprint

TEXT_PAGES: dict[str, "TextPage"] = {}


@dataclass(frozen=True)
class TextPage:
    """A layout at an address. With an `order`, the header links to it even if its menus do not name it."""

    name: str
    path: str
    title: str
    layout: Callable[..., Component]
    order: int | None = None
    routes: Blueprint | None = None

    def __post_init__(self) -> None:
        TEXT_PAGES[self.name] = self

    def register(self) -> None:
        """Give it to Dash's router."""
        title = f"llna · {self.title}"
        dash.register_page(self.name, self.path, name=self.title, title=title, order=self.order, layout=self.layout)
