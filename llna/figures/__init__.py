"""A result in, a Plotly figure out. Figures are plain dicts: `go.Figure` costs too much to follow a slider."""
