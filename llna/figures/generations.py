"""How an evolution's leader improved."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from llna.figures import theme
from llna.figures.theme import Figure

_COLOURS = tuple(theme.TOPOLOGY_COLOURS.values())
_MOST_POINTS = 100


def history_figure(history: np.ndarray, kinds: Sequence[str], generations: int) -> Figure:
    """Draw the leader's rates, given as [generation, kind of network]."""
    shown = np.unique(np.linspace(0, len(history) - 1, _MOST_POINTS).astype(int))
    traces = [
        theme.line(shown + 1, rates[shown].round(3), colour, name=name, dash=dash)
        for name, rates, colour, dash in zip(kinds, history.T, cycle(_COLOURS), cycle(theme.DASHES))
    ]
    x = theme.axis("generation", (1, max(generations, 2)))
    return theme.figure(traces, x, theme.unit_axis("the leader's success rate", tickformat=".0%"))
