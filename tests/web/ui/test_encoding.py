import json

import numpy as np
import pytest
from dash import html
from plotly.io.json import to_json_plotly

from llna.web.ui.encoding import encoded


@pytest.mark.parametrize(
    "update",
    [
        {"x": np.arange(3), "y": [np.float64(0.5), np.nan, -np.inf, None], "name": "φ </script>"},
        [html.Div([html.B("a"), "b"], id="c")],
        {"half a pair": "\ud800", "seed": 2**70, 3: np.nan},
    ],
)
def test_an_update_reads_as_dashs_own_encoding_of_it(update):
    assert json.loads(to_json_plotly([encoded(update)])) == json.loads(to_json_plotly([update], engine="json"))
