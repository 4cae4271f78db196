"""What an unknown address shows."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from llna.web.ui.links import address
from llna.web.ui.text_page import TextPage


def layout(**_query: Any) -> Component:
    """Return the way back."""
    way_back = dcc.Link("Go to Explore", href=address("/"))
    return html.Main([html.H1("There is no such page"), html.P(way_back)], className="prose")


page = TextPage("not_found_404", "/not-found", "Page not found", layout)  # Dash knows it by this name
