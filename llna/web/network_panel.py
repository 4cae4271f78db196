"""Uploading a network, and showing what was read."""

from functools import lru_cache
from typing import Any

import numpy as np
from dash import ClientsideFunction, Input, clientside_callback, html
from dash.development.base_component import Component

from llna.networks.files import DELIMITERS, FORMAT_NAMES, Reading
from llna.web.components import controls, data
from llna.web.fields import Field, Row, flatten
from llna.web.settings import settings

DETECT = "detect"

_HISTOGRAM_BARS = 30
_YES_OR_NO = {DETECT: "Detect", "yes": "Yes", "no": "No"}
_READER_ROWS: list[Row] = [
    (
        Field("file-format", "Format", DETECT, control="choice", options={DETECT: "Detect"} | FORMAT_NAMES),
        Field(
            "file-delimiter",
            "Delimiter",
            DETECT,
            control="choice",
            options={name: name.title() for name in (DETECT, *DELIMITERS)},
        ),
    ),
    (
        Field("file-header", "Header", DETECT, control="choice", options=_YES_OR_NO),
        Field("file-comments", "Comments (# or %)", DETECT, control="choice", options=_YES_OR_NO),
    ),
    (
        Field("file-encoding", "Encoding", "", hint="Such as windows-1252"),
        Field("file-columns", "Columns", "", hint="The two columns with an edge's ends, such as 1,2"),
    ),
]


def upload_controls() -> list[Component]:
    """Return the upload button, and the options that settle an ambiguous file."""
    megabytes = settings().max_upload_mb
    hint = (
        f"Edge list, matrix, GraphML, GML, GEXF, Pajek or Matrix Market, up to {megabytes} MB. Or drop it on the page."
    )
    return [
        html.Button("Upload a network…", id="upload", title=hint, **data(megabytes=megabytes)),
        html.P(id="upload-error", className="error", role="alert"),
        html.Details([html.Summary("Reading options"), *controls(_READER_ROWS)], id="upload-options", hidden=True),
    ]


def register_upload_callback() -> None:
    """Read the file again whenever an option changes."""
    inputs = [Input(field.key, "value") for field in flatten(_READER_ROWS)]
    clientside_callback(ClientsideFunction("llna", "readerOptionsChanged"), *inputs, prevent_initial_call=True)


@lru_cache(maxsize=8)
def describe(reading: Reading | None) -> list[Any]:
    """Return what was read from a file: format, counts, degree distribution and every change."""
    if reading is None:
        return []
    network, degrees = reading.network, reading.network.degrees
    totals = {"node": network.n_nodes, "edge": network.n_edges, "component": len(np.unique(network.components()))}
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
        html.P(", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in totals.items())),
        html.Div(bars, className="histogram", role="img", **{"aria-label": "Degree distribution"}),  # type: ignore[arg-type]
        html.P(f"Degrees {low:,} to {high:,}, mean {degrees.mean():.2f}"),
        html.Ul([html.Li(change) for change in reading.changes]),
    ]
