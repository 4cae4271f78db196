"""What every page shares: the side panel, the run bar, and the one callback that answers the browser.

The URL holds the settings. At each change the script sends them as a *question*, and the page returns its figures and
an *answer*: errors, whether the result is current, and a ticket if a job has to run first.
"""

import logging
import re
import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from llna.checks import InputError
from llna.figures.theme import large_text, rule_label
from llna.networks import Topology
from llna.rule import PRESETS
from llna.studies.execution import Execution
from llna.studies.exports import to_python
from llna.studies.request import Request
from llna.web import network_panel
from llna.web.components import controls, data
from llna.web.fields import NETWORK_ROWS, RULE_ROWS, Field, Row, flatten
from llna.web.form import GENERAL, Form, attempt
from llna.web.jobs.tickets import write_ticket
from llna.web.limits import check_requests, duration, estimated_seconds
from llna.web.result_cache import result_cache

Updates = dict[str, Any]  # component id: the new value of its property in `outputs`

PAGES: dict[str, "Page"] = {}

_UNASKED_SECONDS = 20  # a page starts a job by itself only up to this estimate

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Bulky:
    """An update that is built and sent only if the browser does not already hold the one with this key."""

    key: str
    build: Callable[[], Any]


@dataclass(frozen=True)
class Page:
    """A page's parts.

    `preview` draws what needs no job, at every change. `requests` says what the page's result is, and `draw` shows
    it once it is in the cache. A page that is not `in_background` draws everything in `preview`; its requests, if
    any, are only exported.
    """

    name: str
    title: str
    intro: str
    _: KW_ONLY
    body: Sequence[Component]
    outputs: Mapping[str, str]
    rows: Sequence[Row] = ()
    rows_title: str = "Protocol"
    modes: Field | None = None
    shortcuts: Sequence[Component] = ()
    preview: Callable[[Form], Updates] = field(default=lambda _: {})
    requests: Callable[[Form], Sequence[Request]] | None = None
    draw: Callable[[Form, Any], Updates] = field(default=lambda _form, _results: {})
    in_background: bool = True
    previews_when_refused: bool = False  # whether a job past the server's limits still gets its preview

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every setting of the page, by key."""
        rows = [*RULE_ROWS, *NETWORK_ROWS, *([self.modes] if self.modes else []), *self.rows]
        return {each.key: each for each in flatten(rows)}

    def layout(self, **_query: Any) -> Component:
        """Return the page with default settings. The script then fills in those of the URL."""
        side = [
            html.Section([html.H2("Rule"), *controls(RULE_ROWS)]),
            html.Section(
                [
                    html.H2("Network"),
                    *controls(NETWORK_ROWS),
                    *network_panel.upload_controls(),
                    html.Div(id=f"{self.name}-network", className="network-facts"),
                ]
            ),
            *([html.Section([html.H2(self.rows_title), *controls(self.rows)])] if self.rows else []),
        ]
        heading = html.Div([html.H1(self.title), html.P(id="selection"), html.P(self.intro, className="intro")])
        main = [
            html.Header([heading, self._export_menu()], className="page-header"),
            html.Div(
                [*controls([self.modes] if self.modes else []), *self._run_bar(), *self.shortcuts], className="toolbar"
            ),
            html.P(id="page-error", className="notice", role="alert"),
            html.Div(list(self.body), id="results", className="cards"),
        ]
        fields = [each.for_browser() for each in self.fields.values()]
        spec = {"page": self.name, "drawing": secrets.token_hex(4), "fields": fields}
        stores = [dcc.Store(f"{self.name}-{role}") for role in ("question", "answer", "mounted")]
        toggle = html.Button("Rule, network and settings", id="fold")
        children = [toggle, html.Aside(side), html.Main(main), dcc.Store(f"{self.name}-spec", data=spec), *stores]
        return html.Div(children, className="page", **data(page=self.name))

    def register_callbacks(self) -> None:
        """Connect the controls to the script, and the script to `answer`."""
        PAGES[self.name] = self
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
        outputs = {f"{self.name}-answer": "data", f"{self.name}-network": "children", **self.outputs}

        @callback(
            [Output(*pair) for pair in outputs.items()],
            Input(f"{self.name}-question", "data"),
            prevent_initial_call=True,
        )
        def respond(question: dict[str, Any]) -> list[Any]:
            updates = self.answer(question)
            return [updates.get(component, no_update) for component in outputs]

    def answer(self, question: Any) -> Updates:
        """Return the updates for a question from the browser, whatever it holds."""
        question = question if isinstance(question, dict) else {}
        try:
            with large_text(bool(question.get("large"))):
                updates, answer = self._respond(question)
                updates, answer["held"] = _without_held(updates, question)
        except InputError as error:
            updates, answer = {}, {"errors": {GENERAL: str(error)}}
        except Exception:
            _log.exception("The %s page failed", self.name)
            updates, answer = {}, {"errors": {GENERAL: "The server failed to draw this. Its log has the details."}}
        return updates | {f"{self.name}-answer": answer | {"number": question.get("number")}}

    def results(self, form: Form) -> list[Any] | None:
        """Return the results for an export, or None if they have not been computed."""
        requests = self._checked_requests(form)
        if self.in_background:
            return result_cache().get_all(requests)
        self.preview(form)  # it enforces the limits of a page without jobs
        return [request.run(Execution()) for request in requests]

    def _respond(self, question: dict[str, Any]) -> tuple[Updates, dict[str, Any]]:
        query = _query(question.get("query"))
        form, (requests, updates), errors = attempt(self.fields, query, self._read)
        answer: dict[str, Any] = {"errors": errors, "rule": _rule_facts(Form(self.fields, query))}
        if errors and not question.get("first"):
            return {}, answer  # the last good figures stay
        updates[f"{self.name}-network"] = network_panel.describe(form.reading)
        answer["selection"] = _selection(form)
        if not self.in_background:
            return updates, answer | {"current": not errors, "shown": self._export_facts(form, requests)}

        if self.previews_when_refused:
            try:
                check_requests(requests)
            except InputError as error:
                return updates, answer | {"errors": errors | {GENERAL: str(error)}}
        seconds = estimated_seconds(requests)
        answer["estimate"] = duration(seconds)
        if (results := result_cache().get_all(requests)) is not None:
            answer |= {"current": not errors, "shown": self._export_facts(form, requests)}
            return updates | self.draw(form, results), answer
        if question.get("run") == "asked" or (question.get("run") and seconds <= _UNASKED_SECONDS):
            answer |= {"ticket": write_ticket(requests, *form.source), "query": form.values}
        if question.get("finished"):  # the controls moved on while the job ran: show what it gave, as stale
            earlier = Form(self.fields, _query(question["finished"]))
            earlier_requests = self._checked_requests(earlier)
            if (results := result_cache().get_all(earlier_requests)) is None:
                raise InputError("The result did not fit in the server's cache. Ask for less, or run it again.")
            updates = self.draw(earlier, results) | updates
            answer["shown"] = self._export_facts(earlier, earlier_requests)
        return updates, answer

    def _read(self, form: Form) -> tuple[list[Request], Updates]:
        _ = form.rule, form.on, form.seed
        if self.previews_when_refused and self.requests:
            return list(self.requests(form)), self.preview(form)
        return self._checked_requests(form), self.preview(form)

    def _checked_requests(self, form: Form) -> list[Request]:
        if self.requests is None:
            return []
        requests = list(self.requests(form))
        check_requests(requests)
        return requests

    def _export_facts(self, form: Form, requests: Sequence[Request]) -> dict[str, Any]:
        return {"query": form.values, "python": to_python(requests), "file": file_stem(form, requests)}

    def _run_bar(self) -> list[Component]:
        if not self.in_background:
            return []
        return [
            html.Div(
                [
                    html.Button("Run", id="run", className="primary"),
                    html.Button("Cancel", id="cancel", disabled=True),
                    html.Progress(id="progress", value="0", max="1", hidden=True, title="Progress"),
                    html.Span(id="status", role="status"),
                ],
                className="run-bar",
            )
        ]

    def _export_menu(self) -> Component:
        items = {"csv": "Data as CSV", "json": "Data and request as JSON", "python": "Copy as Python"}
        offered = (items if self.requests else {}) | {"graphml": "Network as GraphML"}
        buttons = [html.Button(label, **data(export=kind)) for kind, label in offered.items()]
        return html.Details([html.Summary("Export"), html.Div(buttons)], className="menu")


def file_stem(form: Form, requests: Sequence[Request]) -> str:
    """Return a telling file name, in safe characters, without its ending."""
    on, arguments = form.on, requests[0].arguments() if requests else {}
    subject = f"r{arguments['r']}" if "r" in arguments else "candidates" if "rules" in arguments else str(form.rule)
    network = f"{on.kind}-n{on.n}-k{on.degree}" + f"-p{on.p:g}" * bool(on.p) if isinstance(on, Topology) else on.name
    return f"llna-{subject}-{re.sub(r'[^A-Za-z0-9.]+', '-', network)[:40].strip('.-')}-seed{form.seed}"


def _query(sent: Any) -> dict[str, Any]:
    return sent if isinstance(sent, dict) else {}


def _without_held(updates: Updates, question: dict[str, Any]) -> tuple[Updates, dict[str, str]]:
    """Return the updates that the browser lacks, and the keys of the bulky ones, which it sends back as `held`."""
    held, size = _query(question.get("held")), "large" if question.get("large") else "normal"
    keys = {component: f"{each.key} {size}" for component, each in updates.items() if isinstance(each, Bulky)}
    built = {component: updates[component].build() for component, key in keys.items() if held.get(component) != key}
    return {component: each for component, each in updates.items() if component not in keys} | built, keys


def _rule_facts(form: Form) -> dict[str, str] | None:
    """Return the rule as each of its controls spells it."""
    try:
        rule = form.rule
    except InputError:
        return None
    preset = next((key for key, each in PRESETS.items() if each.rule == rule), "")
    codes = {"r": str(rule.r), "beta": str(rule.beta), "sigma": str(rule.sigma)}
    return codes | {"notation": rule.golly or str(rule), "preset": preset}


def _selection(form: Form) -> str:
    rule, on = form.rule, form.on
    name = f"{rule.name} {rule_label(rule)}" if rule.name else rule_label(rule)
    return f"{name} on {on.name}, {on.n_nodes:,} nodes"
