"""A small live board, which other pages show.

A run's opening comes with the page's answer, as requests of its own for each change would overload a hall's server.
"""

import base64
import hashlib
import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from llna.checks import InputError
from llna.networks import Topology
from llna.web.ui.components import data
from llna.web.ui.form import Form
from llna.web.ui.handler import LazyUpdate
from pages.watch.costs import start_seconds
from pages.watch.run import RUN_FIELDS, Run, form_of, packed_frames
from pages.watch.scene import bare_scene

MOST_NODES, MOST_EDGES = 10_000, 50_000
OPENING_STEPS = 12  # two seconds of play

_MOST_GENERATED_NODES, _STAND_IN_NODES = 2500, 900  # more cannot be told apart on so small a board


def board(name: str, shown: str = "") -> Component:
    """Return a board. It plays the run that its `data-board` describes, which a page may update."""
    label: dict[str, Any] = {"aria-label": "The network, with its live nodes in green"}
    return html.Div(
        [
            html.Div(html.Canvas(role="img", **label), className="board-surface"),
            html.Div([html.Button(className="board-pause"), html.P(className="board-status")], className="board-bar"),
        ],
        id=name,
        className="board",
        **data(board=shown),
    )


def board_update(form: Form) -> LazyUpdate:
    """Return the update of a board's `data-board`. Controls that the run does not depend on leave it playing."""
    return LazyUpdate(hashlib.sha256(json.dumps(_run_values(form)).encode()).hexdigest(), lambda: described(form))


def described(form: Form) -> str:
    """Return as JSON the run's `scene`, the frames of its `opening` and a `remark`; or else a `problem`."""
    try:
        own, remark = _small_enough(form)
        run = Run.read(own)
    except InputError as error:  # the rest of the page is still of use
        return json.dumps({"problem": str(error)})
    frames = base64.b64encode(packed_frames(run.frames(0, run.first_states(), OPENING_STEPS))).decode()
    return json.dumps(
        {"scene": bare_scene(own, run), "opening": {"steps": OPENING_STEPS, "frames": frames}, "remark": remark}
    )


def board_seconds(form: Form) -> float:
    """Return the time for `described`, beyond getting the network."""
    try:
        return start_seconds(_small_enough(form)[0]) if form.conditions.seeding != "random" else 0
    except InputError:
        return 0


def _run_values(form: Form) -> dict[str, str]:
    return {key: value for key, value in form.values.items() if key in RUN_FIELDS and key != "kept"}


def _small_enough(form: Form) -> tuple[Form, str]:
    """Return the run's settings, with a smaller network of the same kind in place of a large one, and a remark."""
    own, remark = form_of(_run_values(form)), ""
    is_placed_by_hand = any(own.values[key] for key in ("pattern", "flips", "pinned"))
    if isinstance(own.on, Topology) and own.on.n > _MOST_GENERATED_NODES and not is_placed_by_hand:
        own, remark = form_of(own.values | {"n": _STAND_IN_NODES}), f"Scaled to {_STAND_IN_NODES} nodes."
    if own.on.n_nodes > MOST_NODES or own.on.n_edges > MOST_EDGES:
        raise InputError(f"This board shows up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges. Watch takes more.")
    return own, remark
