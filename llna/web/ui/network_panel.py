"""The upload button, and what was read from the chosen file."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna.networks import Network
from llna.networks.files import DELIMITERS, FORMAT_NAMES, Reading
from llna.web.server.settings import settings
from llna.web.storage.memory import remembered
from llna.web.ui.components import data

_HISTOGRAM_BARS = 30


def upload_button() -> Component:
    """Return the button that opens a file's preview, with what the preview's script must know."""
    megabytes = settings().max_upload_mb
    hint = (
        f"{', '.join(FORMAT_NAMES.values())}, an Excel workbook or a zip, up to {megabytes} MB. "
        "Or drop the file on the page."
    )
    choices = {"format": FORMAT_NAMES, "delimiter": {name: name.title() for name in DELIMITERS}}
    return html.Button("Upload a network…", id="upload", title=hint, **data(megabytes=megabytes, choices=choices))


def describe(reading: Reading | None) -> list[Any]:
    """Return what was read from a file: format, counts, degree distribution and every change."""
    if reading is None:
        return []
    network, degrees = reading.network, reading.network.degrees
    components = remembered(("components", network.fingerprint), lambda: len(np.unique(network.components())))
    edge_noun = "directed edge" if network.directed else "edge"
    totals = {"node": network.n_nodes, edge_noun: network.n_edges, "component": components}
    low, high = int(degrees.min()), int(degrees.max())
    counts, edges = np.histogram(degrees, min(high - low + 1, _HISTOGRAM_BARS), (low, high + 1))
    bars = [
        html.Span(
            style={"height": f"{count / counts.max():.0%}", "minHeight": min(count, 2)},
            title=f"{count:,} from degree {np.ceil(edge):.0f}",
        )
        for count, edge in zip(counts.tolist(), edges, strict=False)
    ]
    return [
        html.Strong(network.name),
        html.P(reading.format),
        html.P(", ".join(f"1 {noun}" if count == 1 else f"{count:,} {noun}s" for noun, count in totals.items())),
        html.Div(bars, className="histogram", role="img", **{"aria-label": "Degree distribution"}),  # type: ignore[arg-type]
        html.P(f"Degrees {low:,} to {high:,}, mean {degrees.mean():.2f}"),
        *([html.P(f"A degree counts the nodes listened to. {about_sources(network)}")] if network.directed else []),
        html.Ul([html.Li(change) for change in reading.changes]),
    ]


def about_sources(network: Network) -> str:
    """Say how many nodes listen to nobody."""
    count = np.count_nonzero(network.degrees == 0)
    if count == 0:
        return "Every node listens to another."
    if count == 1:
        return "1 node listens to nobody, so it never changes."
    return f"{count:,} nodes listen to nobody, so they never change."
