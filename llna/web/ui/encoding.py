"""Updates as JSON, ready for Dash to put into its reply."""

import json
from typing import Any

import orjson
from plotly.utils import PlotlyJSONEncoder


def encoded(update: Any) -> orjson.Fragment:
    """Return an update as JSON. Dash's own way falls back to a walk in Python at the first component."""
    try:
        return orjson.Fragment(orjson.dumps(update, default=PlotlyJSONEncoder().default))
    except TypeError:  # orjson takes no half of a surrogate pair, no number beyond 64 bits, and only text as a key
        return orjson.Fragment(json.dumps(update, cls=PlotlyJSONEncoder))
