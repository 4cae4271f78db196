"""Challenge: a student's page. This lays it out; assets/modules/challenges/ draws and drives it."""

from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, jsonify

from llna.checks import InputError
from llna.web.files.routes import refuse, sent_object
from llna.web.jobs import heavy_requests
from llna.web.ui.components import data
from llna.web.ui.links import address
from llna.web.ui.text_page import TextPage
from pages.challenge.playing import played, playing_seconds
from pages.learn.challenges import CHALLENGES

routes = Blueprint("challenge", __name__)
routes.register_error_handler(InputError, refuse)


@routes.post("/challenge/play")
def play() -> Response:
    """Replay the `moves` on the challenge that `settings` name. Return its run and verdict, or the `problem`."""
    try:
        return Response(heavy_requests.run(played, sent_object(), cost=playing_seconds), mimetype="application/json")
    except heavy_requests.BusyError:
        raise
    except InputError as error:  # a verdict on the link, not a failed request
        return jsonify(problem=str(error), field=error.field)


def _part(kind: type[Component], name: str, *children: Any, **props: Any) -> Component:
    return kind(*children, id=f"challenge-{name}", **props)


def layout(**_query: Any) -> Component:
    """Return the page, without its challenge. A link that names none gets the first of Learn's."""
    label: dict[str, Any] = {"aria-label": "The network. Arrow keys choose a node, and Enter makes a move on it."}
    group: dict[str, Any] = {"role": "group", "aria-label": "Kind of move"}
    stage = [
        html.Div(_part(html.Canvas, "board", role="img", tabIndex=0, **label), className="board-surface"),
        html.Div([_part(html.Button, "play", "Play"), _part(html.Div, "scrubber"), _part(html.Span, "step")]),
    ]
    taking_back = [_part(html.Button, "undo", "Undo"), _part(html.Button, "reset", "Start over")]
    moving = [
        _part(html.Div, "tools", className="segments", **group),
        _part(html.P, "hint", className="note", role="status"),
        _part(html.Div, "switches"),
        html.Div([_part(html.Strong, "count"), *taking_back], className="toolbar"),
        _part(html.P, "verdict", role="status"),
        _part(html.Button, "hand-in", "Copy your solution's link"),
        _part(html.P, "rule", className="note"),
        html.A("More challenges →", href=address("/learn"), **data(anchor="challenges", settings={})),
    ]
    return html.Main(
        [
            html.Header([_part(html.H1, "title"), _part(html.P, "story"), _part(html.P, "task")]),
            _part(html.P, "problem", className="notice", role="alert"),
            _part(html.Figure, "stage", stage, className="card"),
            _part(html.Div, "side", moving),
        ],
        id="challenge",
        tabIndex=-1,
        className="prose",
        **data(challenge=CHALLENGES[0]),
    )


page = TextPage("challenge", "/challenge", "Challenge", layout, routes=routes)
