"""A small live board, which other pages show: its card, and what its script asks the server for."""

import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.networks import Topology
from llna.web.jobs.heavy_requests import in_stages
from llna.web.ui.components import data
from llna.web.ui.costs import network_seconds
from llna.web.ui.form import Form
from pages.watch import costs
from pages.watch.run import RUN_FIELDS, form_of
from pages.watch.scene import network_key, picture, scene

MOST_NODES, MOST_EDGES = 10_000, 50_000

_MOST_GENERATED_NODES, _STAND_IN_NODES = 2500, 900  # more cannot be told apart on so small a board


def board(name: str, settings: str = "") -> Component:
    """Return a board that plays the run of its `data-board`, which a page may update."""
    label: dict[str, Any] = {"aria-label": "The network, with its live nodes in green"}
    return html.Div(
        [
            html.Div(html.Canvas(role="img", **label), className="board-surface"),
            html.Div([html.Button(className="board-pause"), html.P(className="board-status")], className="board-bar"),
        ],
        id=name,
        className="board",
        **data(board=settings),
    )


def board_settings(form: Form) -> str:
    """Return a board's `data-board`. It changes only if the run may, so that other controls cost no request."""
    chosen = {key: value for key, value in form.values.items() if key in RUN_FIELDS and key != "kept"}
    return json.dumps({key: value for key, value in chosen.items() if value != RUN_FIELDS[key].default})


def described(sent: dict[str, Any]) -> str:
    """Return the scene as JSON, with the network's picture unless the browser `has` it."""
    form, remark = _small_enough(sent)
    is_held = sent.get("has") == network_key(form)
    return json.dumps({"scene": scene(form), "picture": None if is_held else picture(form), "remark": remark})


def describing_seconds(sent: dict[str, Any]) -> float:
    """Return the time for `described`."""
    asked = form_of(sent.get("settings"))

    def showing() -> float:
        form, _ = _small_enough(sent)
        estimate = costs.run_seconds if sent.get("has") == network_key(form) else costs.picture_seconds
        return estimate({"settings": form.values})

    return in_stages(lambda: network_seconds(asked) if asked.is_given else 0, showing)


def _small_enough(sent: dict[str, Any]) -> tuple[Form, str]:
    """Return the settings, with a smaller network of the same kind in place of a large one, and a remark on that."""
    form, remark = form_of(sent.get("settings")), ""
    is_placed_by_hand = any(form.text(key) for key in ("pattern", "pinned")) or form.values["flips"]
    if isinstance(form.on, Topology) and form.on.n > _MOST_GENERATED_NODES and not is_placed_by_hand:
        form, remark = form_of(form.values | {"n": _STAND_IN_NODES}), f"Scaled to {_STAND_IN_NODES} nodes."
    if form.on.n_nodes > MOST_NODES or form.on.n_edges > MOST_EDGES:
        raise InputError(f"This board shows up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges. Watch takes more.")
    return form, remark
