"""Influence: the node that matters most, and the few that tip the network."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html

from llna.studies.core.request import Request
from llna.web.ui.examples import THE_RULE, Example
from llna.web.ui.fields import DENSITY, STARTS, Field
from llna.web.ui.form import Form
from llna.web.ui.handler import Updates
from llna.web.ui.page import Page, Settings
from pages.influence import damage, tipping
from pages.influence.network_map import map_seconds

QUESTIONS = {"damage": damage, "tipping": tipping}
TITLES = {"damage": "Which node matters most?", "tipping": "Who tips the network?"}
DAMAGE = {"ask": ["damage"]}
THE_QUESTION = (*THE_RULE, "ask", "perturb", "how")


def requests(form: Form) -> list[Request]:
    """Return the study that answers the question."""
    return QUESTIONS[form.choice("ask")].requests(form)


def preview(form: Form) -> Updates:
    """Show what is known without simulating."""
    return {"influence-preview": tipping.preview(form) if form.choice("ask") == "tipping" else []}


def draw(form: Form, results: list[Any]) -> Updates:
    """Draw the answer."""
    return {"influence-results": QUESTIONS[form.choice("ask")].draw(form, results[0])}


def own_settings(exported: Sequence[Any]) -> Settings:
    """Return the question that an export answers, and the settings that go by other names here."""
    return QUESTIONS["tipping" if exported[0].study == "tipping" else "damage"].own_settings(exported[0])


page = Page(
    "influence",
    "Influence",
    "Flip each node in turn and see how far the difference spreads, or find the few that bring all others to life.",
    modes=Field("ask", "", "damage", control="tabs", options=TITLES),
    rows=[
        Field("perturb", "With each node in turn", "flip", control="choice", options=damage.PERTURBATIONS, when=DAMAGE),
        replace(DENSITY, when=DAMAGE),
        *tipping.ROWS,
        (
            STARTS,
            Field(
                "horizon",
                "Horizon, in steps",
                "5",
                when=DAMAGE,
                hint="Damage is averaged over the last ten steps up to this",
            ),
        ),
    ],
    examples=[
        Example("hubs", "Hubs", {"kind": "scale-free"}, keeps=THE_QUESTION, hint="A scale-free network"),
        Example("karate-club", "The karate club", {"kind": "karate"}, keeps=THE_QUESTION),
        Example(
            "dissenter",
            "Dissent",
            damage.CONSENSUS | {"kind": "karate"},
            hint="How far one stubborn member pulls the karate club from its consensus",
        ),
        Example(
            "convince",
            "Convince",
            tipping.HALF_OF_THE_NEIGHBOURS | {"ask": "tipping", "kind": "les-miserables"},
            hint="In Les Misérables, each joins once half of their acquaintances have",
        ),
    ],
    cost=map_seconds,
    own_settings=own_settings,
    body=[
        html.Div(id="influence-preview", className="cards"),
        html.Div(id="influence-results", className="cards computed"),
    ],
    outputs=dict.fromkeys(("influence-preview", "influence-results"), "children"),
    preview=preview,
    requests=requests,
    draw=draw,
)
