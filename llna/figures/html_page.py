"""A figure as a web page of its own."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_CONFIG = {"displaylogo": False, "showSendToCloud": False}


def html_page(figure: "Figure") -> bytes:
    """Return a page that works offline, without Plotly's logo and its button that uploads the data to its cloud."""
    return figure.to_html(config=dict(_CONFIG)).encode(errors="replace")  # Plotly adds to the config it is given
