"""Watch: one run, live. This lays out the player; the scripts in assets/watch/ draw and drive it."""

from collections.abc import Sequence
from typing import Any

from dash import ClientsideFunction, Input, clientside_callback, dcc, html
from dash.development.base_component import Component

from llna.networks.drawn import MOST_NODES
from llna.networks.patterns import FAMOUS, MAX_RLE_BYTES
from llna.web.ui.components import data, download_menu, menu, near_slider, set_button
from llna.web.ui.examples import Example
from llna.web.ui.fields import DRAWN, usual_conditions
from llna.web.ui.form import Form
from llna.web.ui.handler import Updates
from llna.web.ui.page import Page
from pages.watch.beside import BESIDE, paired_scene, rival_buttons
from pages.watch.costs import start_seconds
from pages.watch.following import rule_cells
from pages.watch.placing import famous_settings
from pages.watch.routes import player
from pages.watch.run import EMPTY, PASTED, RUN_FIELDS, START_ROWS, VIEW
from pages.watch.shortcuts import shortcut_slider

LIVELY = {
    "rule": "34-life",
    "kind": "lattice",
    "n": 2500,
    "degree": 8,
    "density": 0.5,
    "play": 1,
    **dict.fromkeys(("ties", "mix", "seed", "start", "pattern")),  # back to their defaults
    **usual_conditions(),
}
A_CASCADE = Example(
    "cascade",
    "A cascade",
    {"threshold": 0.18, "kind": "small-world", "p": 0.05, "density": 0.01, "speed": 5, "play": 1},
    hint="A few nodes start it, and all others join at a threshold",
)
TOOLS = {
    "look": "Only inspect nodes, and let a swipe scroll",
    "flip": "Flip nodes at this step",
    "pin": "Pin a node alive or dead, for the whole run",
    "draw": "Add nodes and edges, and move nodes",
    "erase": "Remove nodes and edges",
}
SHORTCUTS = {"Space": "play", "← →": "step", "R": "rewind", "− +": "speed", "Z X": "zoom"}


def preview(form: Form) -> Updates:
    """Describe the run to the player, which fetches its frames."""
    return {
        "watch-scene": paired_scene(form),
        "watch-rule": rule_cells(form.base_rule),
        "watch-rivals": rival_buttons(form),
        "watch-shortcuts": shortcut_slider(form),
    }


def _blank_sheet() -> Component:
    settings = {"kind": DRAWN, "drawing": None, "pinned": None, "pattern": EMPTY, "play": ""}
    hint = "Begin with a single node. Draw and Erase also change the network that is shown."
    return set_button("Draw a network", settings, id="watch-blank", title=hint, **data(most=MOST_NODES))


def _starts() -> Component:
    famous = [
        set_button(
            each.pattern.name,
            famous_settings(key) | {"play": 1},
            title=f"Found by {each.discoverer}. It {each.behaviour}.",
            **data(pattern=key),
        )
        for key, each in FAMOUS.items()
    ]
    entries = [
        set_button("Random", {"pattern": ""}, title="A random start of density ρ⁰", **data(pattern="")),
        set_button("Empty", {"pattern": EMPTY, "play": ""}, title="Draw your own start", **data(pattern=EMPTY)),
        html.Hr(),
        *famous,
        html.Button("Load…", id="watch-open-rle", title="Paste or upload a pattern", **data(pattern=PASTED)),
        html.Hr(),
        set_button("Lively", LIVELY, title="A run that keeps going: 34 Life on a lattice"),
        A_CASCADE.button(RUN_FIELDS),
    ]
    return menu("Patterns", entries, id="watch-starts")


def _header(title: Component, name: str, formats: Sequence[str], *between: Component) -> Component:
    downloads = download_menu(name, {kind: data(download=kind, of=name) for kind in formats})
    return html.Header([title, *between, downloads])


def _canvas(name: str, description: str) -> Component:
    label: dict[str, Any] = {"aria-label": description}
    return html.Div(
        html.Canvas(id=f"watch-{name}", role="img", tabIndex=0 if name == "nodes" else None, **label),
        className="watch-surface",
    )


def _action(action: str, label: str, key: str, text: str = "", **props: Any) -> Component:
    named: dict[str, Any] = {"aria-label": label} | data(action=action)
    return html.Button(text, id=f"watch-{action}", title=f"{label} ({key})", **named, **props)


def _stage() -> Component:
    readings = [html.Span(id=f"watch-{name}") for name in ("legend", "count", "hint")]
    caption = html.Figcaption([*readings, html.Span(id="watch-listening", className="listening")])
    tools = [html.Button(name.title(), title=hint, **data(hand=name)) for name, hint in TOOLS.items()]
    group: dict[str, Any] = {"role": "group", "aria-label": "What a click on the network does"}
    header = _header(
        html.H3(id="watch-caption"),
        "nodes",
        ("svg", "png", "gif", "rle"),
        html.Div(tools, className="segments", **group),
        html.Button("Undo", id="watch-undo", className="quiet", title="Take the last change back (Ctrl+Z)"),
    )
    canvas = _canvas("nodes", "The network's state. Arrow keys choose a node, and Enter uses the tool.")
    return html.Figure([header, canvas, near_slider("watch-shortcuts"), caption], id="watch-stage", className="card")


def _other_stage() -> Component:
    caption = html.Figcaption([html.Strong(id="watch-other-verdict"), html.Span(id="watch-other-count")])
    parts = [
        html.Header(html.H3(id="watch-other-caption")),
        _canvas("other", "The same start under a kept rule"),
        caption,
    ]
    return html.Figure(parts, id="watch-other-stage", className="card")


def _transport() -> Component:
    buttons = [
        _action("rewind", "Back to step 0", "R", className="icon"),
        _action("back", "One step back", "←", className="icon"),
        _action("play", "Play or pause", "Space", className="icon primary"),
        _action("forward", "One step on", "→", className="icon"),
        html.Label([html.Span(id="watch-speed-slot"), html.Span(id="watch-speed-text")], title="Speed (− and +)"),
        _action("new", "New start", "N", "New start"),
    ]
    verdict = html.Div([html.Strong(id="watch-verdict", role="status"), html.Span(id="watch-verdict-detail")])
    keys = [html.Span([*map(html.Kbd, key.split()), effect]) for key, effect in SHORTCUTS.items()]
    return html.Section(
        [
            html.Div([verdict, html.Div([html.Strong(id="watch-step"), html.Span("step")])], className="watch-status"),
            html.Div(id="watch-scrubber-slot"),
            html.Div(buttons, className="watch-buttons"),
            html.P(keys, className="watch-keys"),
        ],
        id="watch-transport",
        className="card",
    )


def _charts() -> Component:
    densities = [html.Span(id=f"watch-{name}-density", className="watch-density") for name in ("state", "defect")]
    curves = [
        _header(html.H3("Curves"), "curves", ("csv", "svg", "png"), html.Span(densities)),
        _canvas("curves", "The share of live nodes, and of nodes in which the twin differs, at each step"),
        html.Figcaption("The twin run differs in one flipped node. Pale is yet to come."),
    ]
    raster = [
        _header(html.H3("Space-time"), "raster", ("svg", "png"), html.Span("a row a step, a column a node")),
        _canvas("raster", "Every node's state over a hundred steps"),
    ]
    return html.Div([html.Figure(parts, className="card watch-chart") for parts in (curves, raster)], id="watch-charts")


def _inspector() -> Component:
    strip = [html.Div(id="watch-rule"), html.Div(id="watch-interval")]
    return html.Section(
        [
            html.Div([html.Span("born"), html.Span("survive")], className="watch-rows"),
            html.Div(strip, className="watch-strip"),
            html.P(id="watch-node", role="status"),
        ],
        id="watch-inspector",
        className="card",
    )


def _rle_dialog() -> Component:
    about = (
        "Paste a pattern, or choose or drop a file: RLE, plaintext (.cells), or Life 1.05 or 1.06 (.lif). "
        "It runs under the rule that it names, or else under Life, on a torus with room to spare."
    )
    buttons = [
        html.Button("Choose a file…", id="watch-choose-rle"),
        html.Button("Cancel", id="watch-close-rle"),
        html.Button("Load", id="watch-load-rle", className="primary"),
    ]
    return html.Dialog(
        [
            html.H3("Load a pattern"),
            html.Label(about, htmlFor="watch-rle", className="note"),
            html.Textarea(
                id="watch-rle", rows=9, spellCheck="false", placeholder="x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!"
            ),
            html.P(id="watch-rle-error", className="error", role="alert"),
            html.Div(buttons),
        ],
        id="watch-dialog",
        **data(bytes=MAX_RLE_BYTES),
    )


page = Page(
    "watch",
    "Watch",
    "One run, live. Play it, flip some nodes, and see what follows.",
    rows_title="Start and twin",
    rows=[*START_ROWS, BESIDE],
    modes=VIEW,
    shortcuts=[_starts(), _blank_sheet(), html.Div(id="watch-rivals", className="buttons")],
    routes=player,
    body=[
        html.Div(
            [_stage(), _other_stage(), html.Div([_transport(), _charts(), _inspector()], id="watch-side")],
            id="watch-player",
        ),
        _rle_dialog(),
        dcc.Store("watch-scene"),
    ],
    outputs={"watch-scene": "data", "watch-shortcuts": "data-slider"}
    | dict.fromkeys(("watch-rule", "watch-rivals"), "children"),
    compares=True,
    preview=preview,
    cost=start_seconds,
    in_background=False,
)
clientside_callback(ClientsideFunction("llna", "sceneArrived"), Input("watch-scene", "data"), prevent_initial_call=True)
