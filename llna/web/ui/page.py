"""What every page shares: the side panel, the run bar, and the callbacks that connect it to the browser."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import dash
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component
from flask import Blueprint

from llna.checks import InputError
from llna.networks import Topology
from llna.studies.core.request import Request
from llna.web.jobs import heavy_requests
from llna.web.jobs.manager import job_manager
from llna.web.ui import network_panel
from llna.web.ui.components import controls, data, menu, set_button
from llna.web.ui.encoding import encoded
from llna.web.ui.examples import Example
from llna.web.ui.fields import CONDITION_ROWS, FIT, MIX_ROWS, NETWORK_ROWS, RULE_ROWS, usual_conditions
from llna.web.ui.handler import Handler, Updates

Settings = dict[str, Any]

PAGES: dict[str, "Page"] = {}

HOME = "explore"

_BUSY = "The server is busy with large networks and files. This page goes on as soon as it has room."
_MIXED_IN = (
    ("Contrarians", "watts-contrarian", "They do the opposite of most of their neighbours"),
    ("Zealots", "R1B1S1", "They come alive and stay so, whatever their neighbours do"),
    ("Nobody", None, "All nodes follow the selected rule"),
)


@dataclass(frozen=True)
class Page(Handler):
    """A page's title, results area and buttons, around what it answers with. Making one declares it.

    An export is reopened with each plain argument as the setting of its name. `own_settings` gives the others.
    """

    title: str
    intro: str
    _: KW_ONLY
    order: int = 100  # among the pages that the header's menus do not name
    body: Sequence[Component]
    outputs: Mapping[str, str]  # component id: the property that updates set
    rows_title: str = "Protocol"
    examples: Sequence[Example] = ()
    shortcuts: Sequence[Component] = ()
    own_settings: Callable[[Sequence[Any]], Settings] = field(default=lambda _requests: {})
    exports: bool = True
    routes: Blueprint | None = None

    def __post_init__(self) -> None:
        PAGES[self.name] = self

    @property
    def path(self) -> str:
        """Its address, without the URL prefix."""
        return "/" if self.name == HOME else f"/{self.name}"

    def layout(self, **_query: Any) -> Component:
        """Return the page with default settings. The script then fills in those of the URL."""
        side = [
            html.Section(
                [
                    html.H2("Rule"),
                    *controls(RULE_ROWS),
                    self._mixing(),
                    html.Div(id=f"{self.name}-kept", className="kept"),
                ]
            ),
            html.Section(
                [
                    html.H2("Network"),
                    *controls(NETWORK_ROWS),
                    network_panel.upload_button(),
                    html.Div(id=f"{self.name}-network", className="network-facts"),
                ]
            ),
            *([html.Section([html.H2(self.rows_title), *controls(self.rows)])] if self.rows else []),
            self._conditions(),
            html.Section(html.Details([html.Summary(html.H2("Recent")), html.Div(id="recent-list")], id="recent")),
        ]
        heading = html.Div([html.H1(self.title), html.P(id="selection"), html.P(self.intro, className="intro")])
        modes = controls([self.modes] if self.modes else [])
        buttons = [example.button(self.fields) for example in self.examples]
        examples = [menu("Examples", buttons, id="examples")] if len(buttons) > 1 else buttons
        fit, export = controls([FIT] if self.fits else []), [self._export_menu()] if self.exports else []
        words = html.Div(id=f"{self.name}-words", className="words wide")
        form = [html.Section(controls(self.main_rows), className="card half", id="main-form")] if self.main_rows else []
        main = [
            html.Header([heading, html.Div([*fit, *export], className="page-actions")], className="page-header"),
            html.Div([*modes, *examples, *self._run_bar(), *self.shortcuts], className="toolbar"),
            html.P(id="page-error", className="notice", role="alert"),
            html.Div([words, *form, *self.body], id="results", className="cards"),
        ]
        fields = [each.for_browser() for each in self.fields.values()]
        spec = {"page": self.name, "drawing": secrets.token_hex(4), "fields": fields}
        stores = [dcc.Store(f"{self.name}-{role}") for role in ("question", "answer", "mounted")]
        children = [
            html.Aside(side),
            html.Main(main, id="main", tabIndex=-1),
            dcc.Store(f"{self.name}-spec", data=spec),
            *stores,
        ]
        return html.Div(children, className="page", **data(page=self.name))

    def register(self) -> None:
        """Give it to Dash's router, connect the controls to the script, and the script to `answer`."""
        title = f"llna · {self.title}"
        dash.register_page(self.name, self.path, name=self.title, title=title, order=self.order, layout=self.layout)
        shown = [each for each in self.fields.values() if each.control != "none"]
        ids = [each.key for each in shown] + [f"{each.key}-slider" for each in shown if each.control == "slider"]
        clientside_callback(
            ClientsideFunction("llna", "controlsChanged"),
            Output(f"{self.name}-mounted", "data"),
            [Input(control, "value") for control in ids],
            State(f"{self.name}-spec", "data"),
        )
        clientside_callback(
            ClientsideFunction("llna", "answered"), Input(f"{self.name}-answer", "data"), prevent_initial_call=True
        )
        facts = {f"{self.name}-{role}": "children" for role in ("network", "mix", "conditions", "kept", "words")}
        outputs = {f"{self.name}-answer": "data", **facts, **self.outputs}

        @callback(
            [Output(*pair) for pair in outputs.items()],
            Input(f"{self.name}-question", "data"),
            prevent_initial_call=True,
        )
        def respond(question: dict[str, Any]) -> list[Any]:
            try:
                updates = self._updates_for(question)
            except InputError as error:
                is_busy = isinstance(error, heavy_requests.BusyError)
                updates = self.refusal(question, _BUSY if is_busy else str(error), busy=is_busy)
            return [encoded(updates[component]) if component in updates else no_update for component in outputs]

    def _updates_for(self, question: dict[str, Any]) -> Updates:
        """Answer. A live change waits for Run on a busy server, and on an idle one may bring its result along."""
        updates = heavy_requests.run(_answer, self.name, question, cost=_seconds_to_answer)
        answer = updates[f"{self.name}-answer"]
        if not answer.get("live"):
            return updates
        if job_manager().is_busy():
            del answer["ticket"]
        elif question.get("hurry") and job_manager().finishes_at_once(answer["ticket"]):
            return heavy_requests.run(_answer, self.name, question, cost=_seconds_to_answer)
        return updates

    def _mixing(self) -> Component:
        summary = html.Summary(["Mix in another rule ", html.Span(id=f"{self.name}-mix")])
        offers = [
            set_button(label, {"mix": rule}, className="link", title=hint, id=f"mix-{label.lower()}")
            for label, rule, hint in _MIXED_IN
        ]
        return html.Details([summary, *controls(MIX_ROWS), html.Div(offers, className="offers")], id="mixing")

    def _conditions(self) -> Component:
        summary = html.Summary([html.H2("Conditions"), html.Span(id=f"{self.name}-conditions")])
        reset = set_button("Back to the paper's", usual_conditions(), className="link", id="usual-conditions")
        return html.Section(html.Details([summary, *controls(CONDITION_ROWS), reset], id="conditions"))

    def _run_bar(self) -> list[Component]:
        if not self.in_background:
            return []
        return [
            html.Div(
                [
                    html.Button("Run", id="run"),
                    html.Button("Cancel", id="cancel", disabled=True),
                    html.Progress(id="progress", value="0", max="1", hidden=True, title="Progress"),
                    html.Span(id="status", role="status"),
                ],
                className="run-bar",
            )
        ]

    def _export_menu(self) -> Component:
        offered = {
            "csv": "Data as CSV",
            "json": "Data and request as JSON",
            "python": "Copy as Python",
            "graphml": "Network as GraphML",
        }
        buttons = [html.Button(label, **data(export=kind)) for kind, label in offered.items()]
        reopen = html.Button("Open an exported JSON…", id="open-export")
        return menu("Export or open", [*buttons, html.Hr(), reopen], id="export")


def other_topologies(requests: Sequence[Request]) -> list[Topology]:
    """Return the topologies that some requests compare with the selected network, which is the first one's."""
    return [on for each in requests for on in each.ons if isinstance(on, Topology) and on != requests[0].on]


def _seconds_to_answer(page: str, question: Any) -> float:
    return PAGES[page].seconds_to_answer(question)


def _answer(page: str, question: Any) -> Updates:
    return PAGES[page].answer(question)
