"""What stays on screen from page to page: the header, and the one background callback."""

import dash
from dash import ClientsideFunction, Input, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from llna.web.jobs.tickets import compute
from llna.web.ui.components import data, menu
from llna.web.ui.links import address
from llna.web.ui.navigation import navigation

POLL_MILLISECONDS = 15  # the pause between polls; the job manager sets their pace by holding its replies


def layout() -> Component:
    """Return the frame around the pages."""
    presenting = [html.Span("Present"), html.Span("Stop presenting")]  # the stylesheet shows one
    header = [
        html.Button("Skip to the results", id="skip"),
        html.Span([html.Img(src=dash.get_asset_url("logo.svg"), alt=""), "llna"], className="brand"),
        navigation(),
        html.Div(id="jobs", role="group", **{"aria-label": "Your jobs"}),  # type: ignore[arg-type]
        html.Button("Settings", id="fold", title="Show or hide the rule, the network and the protocol"),
        _sharing(),
        html.Button(presenting, id="present", title="Large type, controls folded away, full screen"),
    ]
    stores = [dcc.Store(f"job-{role}") for role in ("ticket", "cancel", "progress", "ending")]
    return html.Div(
        [
            html.Header(header, className="top", id="top", **data(root=address("/"))),
            dash.page_container,
            html.A("Open in llna ↗", id="leave-frame", href=address("/"), target="_blank"),
            html.Div(id="toast", role="status"),
            dcc.Location("navigator", refresh="callback-nav"),
            *stores,
        ]
    )


def _sharing() -> Component:
    link = html.Button("Copy link", id="copy-link", title="Copy a link that reproduces what you see")
    frame = html.Button("Copy as an iframe, for a course page", id="copy-iframe")
    challenge = html.A(
        "Set a challenge from this view…", href=address("/teach"), className="button", **data(settings={})
    )
    return html.Div([link, menu("", [frame, challenge], name="More ways to share")], id="sharing")


def register_callbacks() -> None:
    """Connect the job stores to the background callback and to the script."""
    callback(
        Output("job-ending", "data"),
        Input("job-ticket", "data"),
        background=True,
        interval=POLL_MILLISECONDS,
        progress=Output("job-progress", "data"),
        cancel=Input("job-cancel", "data"),
        prevent_initial_call=True,
    )(compute)
    for store, function in (("job-progress", "jobProgressed"), ("job-ending", "jobEnded")):
        clientside_callback(ClientsideFunction("llna", function), Input(store, "data"), prevent_initial_call=True)
