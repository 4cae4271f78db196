"""What stays on screen from page to page: the header, and the one background callback."""

import dash
from dash import ClientsideFunction, Input, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from llna.web.jobs.tickets import compute
from llna.web.ui.components import data
from llna.web.ui.links import address

POLL_MILLISECONDS = 15  # the pause between polls; the job manager sets their pace by holding its replies


def layout() -> Component:
    """Return the frame around the pages."""
    links = [
        html.A(page["name"], href=page["relative_path"], id=f"nav-{page['name'].lower()}")
        for page in dash.page_registry.values()
        if page.get("order") is not None
    ]
    header = [
        html.Button("Skip to the results", id="skip"),
        html.Span([html.Img(src=dash.get_asset_url("logo.svg"), alt=""), "llna"], className="brand"),
        html.Nav(links),
        html.Div(id="jobs", role="group", **{"aria-label": "Your jobs"}),  # type: ignore[arg-type]
        html.Button("Settings", id="fold", title="Show or hide the rule, the network and the protocol"),
        html.Button("Copy link", id="copy-link", title="Copy a link that reproduces what you see"),
        html.Button("Present", id="present", title="Large type, controls folded away, full screen"),
    ]
    stores = [dcc.Store(f"job-{role}") for role in ("ticket", "cancel", "progress", "ending")]
    return html.Div(
        [
            html.Header(header, className="top", id="top", **data(root=address("/"))),
            dash.page_container,
            html.Div(id="toast", role="status"),
            dcc.Location("navigator", refresh="callback-nav"),
            *stores,
        ]
    )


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
