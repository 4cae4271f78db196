"""Check solutions: a teacher pastes a class's links, and gets a table. Nothing of it is stored or logged."""

from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, jsonify
from werkzeug.exceptions import RequestEntityTooLarge

from llna.checks import InputError
from llna.web.files.routes import FILE_PATIENCE_SECONDS, refuse, sent_object
from llna.web.jobs import heavy_requests
from llna.web.ui.components import data
from llna.web.ui.text_page import TextPage
from pages.mark.marking import marked, marking_seconds

_INTRO = (
    "The server replays each solution's moves on your challenge, and believes nothing else in its link. It keeps "
    "neither names nor results."
)

routes = Blueprint("mark", __name__)
routes.register_error_handler(InputError, refuse)


@routes.post("/mark/check")
def check() -> Response:
    """Return the table for a `challenge` and its `solutions`, or the `problem` with one of the two."""
    try:
        return jsonify(heavy_requests.run(marked, sent_object(), cost=marking_seconds, patience=FILE_PATIENCE_SECONDS))
    except RequestEntityTooLarge:
        return jsonify(problem="This is too much text at once. Check the class in parts.", field="solutions")
    except InputError as error:  # a verdict on the text, not a failed request
        return jsonify(problem=str(error), field=error.field)


def _box(name: str, label: str, rows: int, example: str) -> list[Component]:
    return [
        html.Label(label, htmlFor=f"mark-{name}"),
        html.Textarea(id=f"mark-{name}", rows=rows, spellCheck="false", placeholder=example),
        html.P(id=f"mark-{name}-error", className="error", role="alert"),
    ]


def layout(**_query: Any) -> Component:
    """Return the two boxes. The script fills in the challenge, if the page's own address names one."""
    boxes = [
        *_box("challenge", "The challenge's link", 2, "The link that you gave to your class"),
        *_box("solutions", "The solutions", 7, "A link on each line with a name beside it, or a chat, or some mails"),
    ]
    buttons = [
        html.Button("Check", id="mark-check", className="primary"),
        html.Button("Download as CSV", id="mark-csv"),
    ]
    return html.Main(
        [
            html.H1("Check solutions"),
            html.P(_INTRO, className="note"),
            html.Div([*boxes, html.Div(buttons, className="toolbar")], className="form"),
            html.Div(id="mark-summary", className="words", role="status"),
            html.Div(id="mark-table"),
        ],
        id="mark",
        tabIndex=-1,
        className="prose",
        **data(marking=""),
    )


page = TextPage("mark", "/mark", "Check solutions", layout, routes=routes)
