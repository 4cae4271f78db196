"""Set a challenge: the selection is its scene, and a few more settings are its goal and its moves."""

from dash import html

from llna.web.ui.components import data, panel
from llna.web.ui.form import Form
from llna.web.ui.handler import Updates
from llna.web.ui.links import address
from llna.web.ui.page import Page
from pages.challenge.challenge import GOAL_ROWS, Challenge, form_of, link_ending, replay_seconds
from pages.watch.board import board, board_update
from pages.watch.run import START_OF_A_RUN

STEPS = (
    "Choose the rule and the network in the settings. To place a start or draw a network, do that in Watch, and "
    "come back here.",
    "Choose the goal and the moves, and try it yourself: llna does not check that it can be solved.",
    "Give the link to your class, and keep it. Each student hands in the link of a solution.",
)


def preview(form: Form) -> Updates:
    """Show the challenge as a student gets it, and what happens without a move."""
    own = form_of(form.values)
    challenge, ending = Challenge.read(own), link_ending(own)
    _, _, verdict = challenge.replay([])
    if verdict.is_solved:
        idle = html.P(f"Doing nothing solves it already. {verdict.outcome}", className="notice", id="idle-outcome")
    else:
        idle = html.P(f"Doing nothing does not solve it. {verdict.outcome}", className="note", id="idle-outcome")
    link, marking = address("/challenge") + ending, address("/mark") + ending
    actions = [
        html.Button("Copy the challenge's link", id="copy-challenge", className="primary", **data(link=link)),
        html.Button("Try it →", id="try-challenge", **data(link=link)),
        html.Button("Check solutions →", id="to-marking", **data(link=marking)),
    ]
    words = [html.H4(challenge.title), html.P(f"{challenge.story} {challenge.task}".strip())]
    return {"teach-summary": [*words, idle, html.Div(actions, className="toolbar")], "teach-board": board_update(own)}


page = Page(
    "teach",
    "Set a challenge",
    "A challenge is a link with a scene, a goal, and the moves that are allowed.",
    rows_title="Start",
    rows=START_OF_A_RUN,
    main_rows=GOAL_ROWS,
    body=[
        panel("What your students get", html.Div(id="teach-summary"), board("teach-board"), size="half"),
        panel("How it goes", html.Ol([html.Li(step) for step in STEPS])),
    ],
    outputs={"teach-summary": "children", "teach-board": "data-board"},
    preview=preview,
    cost=lambda form: replay_seconds(form_of(form.values)),
    in_background=False,
    exports=False,
)
