"""The pieces that pages are built from."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from llna.conditions import Conditions
from llna.figures.theme import Figure, rule_label
from llna.networks.files.wording import counted
from llna.rule import AnyRule
from llna.web.ui.fields import Field, Row, flatten
from llna.web.ui.rule_controls import selecting

GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False, "showTips": False}

_BLANK: Figure = {
    "data": [],
    "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}
    | dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), "rgba(0,0,0,0)"),
}


def data(**values: Any) -> dict[str, Any]:
    """Return data-* attributes, which the scripts in assets/ act on."""
    return {f"data-{name}": value if isinstance(value, str) else json.dumps(value) for name, value in values.items()}


def menu(label: Any, entries: Any, *, name: str = "", kind: str = "", **props: Any) -> Component:
    """Return a button that unfolds some entries. `name` is what a screen reader says, if the label says too little."""
    named: dict[str, Any] = {"aria-label": name, "title": name} if name else {}
    content = html.Div(entries) if isinstance(entries, list) else entries
    return html.Details([html.Summary(label, **named), content], className=f"menu {kind}".strip(), **props)


def download_menu(subject: str, formats: Mapping[str, Mapping[str, Any]]) -> Component:
    """Return a card's downloads: for each format, the attributes of its button. The script adds a title and a size."""
    buttons = [html.Button(kind.upper(), **attributes) for kind, attributes in formats.items()]
    entries = [html.Div(className="figure-options"), html.Div(buttons, className="formats")]
    return menu("Download", entries, name=f"Download: {subject}", kind="downloads")


def card(
    name: str,
    title: str,
    how_to_read: str,
    figure: Figure | None = None,
    *,
    size: str = "half",
    opens: str = "",
    also_set: Mapping[str, str | None] | None = None,
    config: Mapping[str, Any] | None = None,
    takes_keys: bool = False,
    subject: str = "",
    lead: Sequence[Component] = (),
) -> Component:
    """Return a figure with its title, its downloads and a sentence on how to read it.

    `name` is the graph's id and part of the download's name. `size` is "third", "half", "wide" or "strip". A click
    on a point applies what it picks and `also_set`, and goes to the page `opens`, if any. A download is titled with
    the page's heading, unless the figure has a `subject` of its own. A `lead` stands above the figure.
    """
    downloads = download_menu(title, {kind: data(save=kind) for kind in ("svg", "png")})
    graph = dcc.Graph(
        id=name, figure=figure or _BLANK, config=GRAPH_CONFIG | (config or {}), responsive=True, className="plot"
    )
    return html.Figure(
        [html.Header([html.H3(title), downloads]), *lead, graph, html.Figcaption(how_to_read)],
        className=f"card {size}",
        tabIndex=0 if takes_keys else None,
        **data(name=name, opens=opens, also=also_set or {}, subject=subject),
    )


def panel(title: str, *children: Any, size: str = "wide", **props: Any) -> Component:
    """Return a card for anything but a figure."""
    return html.Section([html.Header(html.H3(title)), *children], className=f"card {size}", **props)


def table(header: Sequence[str], rows: Sequence[Sequence[Any]], *, marked: int | None = None) -> Component:
    """Return a table that scrolls sideways on a narrow screen."""
    body = [
        html.Tr([html.Td(cell) for cell in row], className="marked" if index == marked else None)
        for index, row in enumerate(rows)
    ]
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in header]))
    return html.Div(html.Table([head, html.Tbody(body)]), className="table", tabIndex=0)


def readout(label: str, value: str, detail: str = "", *, is_caveat: bool = False) -> Any:
    """Return one figure of a row of figures. Presenting hides its detail, unless that is a caveat."""
    kind = "detail caveat" if is_caveat else "detail"
    return _element("Div", [_element("Dt", label), _element("Dd", value), _element("Dd", detail, className=kind)])


def _element(tag: str, children: Any, **props: Any) -> dict[str, Any]:
    """Return an HTML component as Dash sends it. Its classes are slow to build, which a hall on Explore notices."""
    return {"namespace": "dash_html_components", "type": tag, "props": {"children": children, **props}}


def set_button(label: Any, settings: Mapping[str, Any], *, run: bool = False, **props: Any) -> Component:
    """Return a button that changes settings, and may start the run."""
    return html.Button(label, **data(set=settings, run=run), **props)


def near_slider(name: str) -> Component:
    """Return the place of a slider beside what it changes. A page fills it by setting `data-slider` to `sliding`."""
    return html.Div(id=name, className="near-slider", **data(slider=""))


def sliding(
    key: str,
    label: str,
    stops: Sequence[float],
    value: float,
    reading: str,
    *,
    ends: Sequence[str] = (),
    also_set: Mapping[str, Any] | None = None,
) -> str:
    """Describe a `near_slider` that moves the setting `key` along `stops`."""
    stop = min(range(len(stops)), key=lambda index: abs(stops[index] - value))
    words = {"label": label, "reading": reading, "ends": ends}
    return json.dumps({"key": key, "stops": stops, "stop": stop, "also": also_set or {}} | words)


def rule_button(rule: AnyRule) -> Component:
    """Return a rule's name, which selects it for the whole app."""
    return set_button(rule_label(rule), selecting(rule), className="link", title="Select this rule")


def answers_in_words(answers: Sequence[str]) -> list[Component]:
    """Return the first answer as a result's head. Those of other cases fold away."""
    first, *others = list(dict.fromkeys(filter(None, answers))) or [""]
    if not others:
        return [html.P(first)] if first else []
    summary = html.Summary(counted(len(others), "more case"))
    return [html.P(first), html.Details([summary, html.Ul([html.Li(each) for each in others])])]


def mean_field_caveat(conditions: Conditions) -> list[Component]:
    """Return a notice if some conditions are beyond the mean field."""
    text = "The mean field and the Derrida curve follow noise and synchrony. They know nothing of pins or seeding."
    return [html.P(text, className="notice wide")] if conditions.pinned or conditions.seeding != "random" else []


def percent(share: float) -> str:
    """Return a share as a percentage, or a dash if it is undefined."""
    return "–" if math.isnan(share) else f"{share:.1%}"


def controls(rows: Sequence[Row]) -> list[Component]:
    """Return labelled controls, with a place for their errors beneath each row."""
    built: list[Component] = []
    for row in rows:
        if fields := [each for each in flatten([row]) if each.control != "none"]:
            built.append(html.Div([_labelled(each) for each in fields], className="row"))
            built += [html.P(id=f"{each.key}-error", className="error", role="alert") for each in fields]
    return built


def _labelled(field: Field) -> Component:
    is_group = field.control in ("tabs", "checks")
    label = html.Span(field.label, className="label") if is_group else html.Label(field.label, htmlFor=field.key)
    group: dict[str, Any] = {"role": "group", "aria-label": field.label or None} if is_group else {}
    return html.Div(
        [*([label] if field.label else []), *_inputs(field)],
        id=f"{field.key}-field",
        className=f"field {field.control}",
        title=field.hint or None,
        **group,
    )


def _under_headings(options: list[dict[str, Any]], headings: Mapping[str, str]) -> list[dict[str, Any]]:
    """Dash's lists have no groups, so a heading is an option that cannot be chosen."""
    listed = []
    for option in options:
        if heading := headings.get(option["value"]):
            listed.append({"value": f"heading {heading}", "label": heading, "disabled": True})
        listed.append(option)
    return listed


def _inputs(field: Field) -> list[Component]:
    options: Any = [{"value": value, "label": label} for value, label in field.options.items()]
    if field.control == "choice":
        choice = field.default or None
        options = _under_headings(options, field.headings)
        return [
            dcc.Dropdown(
                options, choice, id=field.key, clearable=False, searchable=False, placeholder="Custom", maxHeight=420
            )
        ]
    if field.control == "tabs":
        return [dcc.RadioItems(options, field.default, id=field.key, inline=True)]
    if field.control == "checks":
        return [
            dcc.Checklist(options, [value for value in field.default.split(",") if value], id=field.key, inline=True)
        ]
    # Text, not number: the browser would swallow a bad number, and the server could not say what is wrong with it.
    box = dcc.Input(field.default, id=field.key, type="text", debounce=True, spellCheck=False)
    if field.control == "text":
        return [box]
    low, high, step = field.span
    slider = dcc.Slider(
        low, high, step, marks=None, value=float(field.default or low), id=f"{field.key}-slider",
        updatemode="drag", allow_direct_input=False,
    )  # fmt: skip
    return [slider, box]
