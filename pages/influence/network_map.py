"""The card that shows an answer on the network, if that can be drawn."""

from collections.abc import Callable

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna.figures.network import MOST_DRAWN_EDGES
from llna.figures.theme import Figure
from llna.networks import Network
from llna.networks.positions import MAX_DRAWN_NODES
from llna.web.ui.components import card, panel
from llna.web.ui.costs import layout_seconds
from llna.web.ui.form import Form


def map_card(
    form: Form, name: str, title: str, meaning: str, draw: Callable[[Network, np.ndarray], Figure]
) -> Component:
    """Return the card. `draw` takes the network and its nodes' places."""
    n = form.on.n_nodes
    if n > MAX_DRAWN_NODES:
        message = (
            f"This network has {n:,} nodes, and at most {MAX_DRAWN_NODES:,} can be drawn. The rest covers them all."
        )
        return panel(title, html.P(message, className="notice"), html.P(meaning, className="note"), size="half map")
    if form.on.n_edges > MOST_DRAWN_EDGES:
        meaning += f" Edges are left out above {MOST_DRAWN_EDGES:,}."
    return card(name, title, meaning, draw(form.network, form.places), size="half map")


def map_seconds(form: Form) -> float:
    """Return the time to lay the network out, if it can be drawn."""
    return layout_seconds(form.on) if form.on.n_nodes <= MAX_DRAWN_NODES else 0
