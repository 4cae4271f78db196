"""What an unknown address shows."""

import dash
from dash import dcc, html

dash.register_page(__name__, path="/not-found", title="llna · Page not found")

layout = html.Main(
    [html.H1("There is no such page"), html.P(dcc.Link("Go to Explore", href=dash.get_relative_path("/")))],
    className="prose",
)
