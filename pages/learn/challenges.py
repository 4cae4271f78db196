"""Learn's challenges, from easy to hard, and their cards."""

from functools import cache
from typing import Any

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from llna.networks import Network
from llna.networks.drawn import Drawing
from llna.web.ui.links import address
from pages.challenge.challenge import form_of, link_ending
from pages.watch.board import board, described

_VILLAGES = np.array([(0.24, 0.24), (0.76, 0.3), (0.45, 0.76)])  # their centres
_HOUSES, _RADIUS = 6, 0.175


def _three_villages(*roads: tuple[int, int]) -> dict[str, str]:
    """Return the settings for three rings of six nodes with two chords each, joined by some edges."""
    angles = 2 * np.pi * np.arange(_HOUSES) / _HOUSES
    circle = np.column_stack((np.cos(angles), np.sin(angles)))
    places = np.vstack([centre + _RADIUS * circle for centre in _VILLAGES])
    village = [*((house, (house + 1) % _HOUSES) for house in range(_HOUSES)), (0, 2), (3, 5)]
    edges = [(first + one, first + other) for first in range(0, len(places), _HOUSES) for one, other in village]
    network = Network.from_edges(len(places), [*edges, *roads], directed=False)
    return {"kind": "drawn", "drawing": Drawing.of(network, places).spell(), "pattern": "empty"}


def _challenge(title: str, story: str, **settings: Any) -> dict[str, str]:
    return {key: str(value) for key, value in settings.items()} | {"title": title, "story": story}


CHALLENGES = (
    _challenge(
        "Start a rumour",
        "A family of old Florence believes it once three in ten of its allies do. Whom do you tell?",
        goal="spread", most=1, threshold=0.3, kind="florentine", pattern="empty",
    ),
    _challenge(
        "A shape that lasts",
        "In the Game of Life, lonely cells die and so do crowded ones. Place a few that keep each other alive.",
        goal="still", within=10, most=4, rule="life", kind="lattice", n=64, pattern="empty",
    ),
    _challenge(
        "Stop the glider",
        "This pattern would travel for ever. One flipped cell can make it vanish without a trace.",
        goal="contain", goal_share=0, within=40, most=1, rule="life", kind="lattice", n=144, pattern="glider",
    ),
    _challenge(
        "A rule that lives",
        "Life dies of crowding at once here. Change the rule so that it lives for 100 steps.",
        goal="lives", within=100, allow="rule", most=2, rule="life", n=400, density=0.8,
    ),
    _challenge(
        "Build two bridges",
        "An idea has won one village, but a single road does not carry it further. Add two.",
        goal="spread", allow="link", most=2, threshold=0.3, flips="0_2.3.4", **_three_villages((0, 9), (2, 15)),
    ),
    _challenge(
        "Stop the cascade",
        "A panic is about to leave its village. Cut two edges to keep it there.",
        goal="contain", goal_share=0.34, allow="cut", most=2, threshold=0.3, flips="0_0.1.2",
        **_three_villages((0, 9), (5, 10), (1, 16), (2, 15), (8, 17), (7, 12)),
    ),
    _challenge(
        "Convince the club",
        "Each member of a karate club joins once half of their friends have. Convince everyone with three seeds.",
        goal="spread", most=3, threshold=0.5, kind="karate", pattern="empty",
    ),
    _challenge(
        "Blink as one",
        "No node sees more than its neighbours. Turn Life into a rule under which all of them blink together.",
        goal="blink", within=60, allow="rule", most=3, rule="life", n=144,
    ),
)  # fmt: skip


@cache
def gallery() -> Component:
    """Return a card for each challenge, on which its scene plays without a move."""
    intro = "From easy to hard. Each board shows what happens if you do nothing."
    cards = [_card(number, settings) for number, settings in enumerate(CHALLENGES, 1)]
    return html.Section([html.H2("Challenges"), html.P(intro, className="note"), html.Div(cards)], id="challenges")


def _card(number: int, settings: dict[str, str]) -> Component:
    form = form_of(settings)
    parts = [
        html.H3(f"{number}. {form.text('title')}"),
        board(f"lesson-{number}", described(form)),
        html.P(form.text("story")),
        dcc.Link(f"Take challenge {number} →", href=address("/challenge") + link_ending(form), className="button"),
    ]
    return html.Article(parts, className="card")
