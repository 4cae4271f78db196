"""What the Challenge page's script is told after each move."""

import base64
import json
from typing import Any

import numpy as np

from llna.figures.diagram import interval_text
from llna.figures.theme import rule_name
from llna.rule import IntervalRule
from llna.web.jobs.heavy_requests import in_stages
from llna.web.ui.costs import layout_seconds
from pages.challenge.challenge import Challenge, form_of, replay_seconds
from pages.challenge.goals import States
from pages.challenge.moves import KINDS, ON_EDGES, read_moves
from pages.watch.run import Run
from pages.watch.scene import bare_scene, picture


def played(sent: dict[str, Any]) -> str:
    """Return as JSON the challenge that `settings` name, and its run after the `moves`."""
    form = form_of(sent.get("settings"))
    challenge, moves = Challenge.read(form), read_moves(str(sent.get("moves") or ""))
    run, states, verdict = challenge.replay(moves)
    has_edge_moves = any(kind in ON_EDGES for kind in challenge.allowed)
    described = {
        "title": challenge.title,
        "story": challenge.story,
        "task": challenge.task,
        "allowed": {kind: KINDS[kind].label for kind in challenge.allowed},
        "most": challenge.most,
        "moves": list(map(str, moves)),
        "rule": _rule_facts(run),
        "scene": bare_scene(form, challenge.run) | {"pins": np.column_stack(run.ensemble.pins).tolist()},
        "picture": None if sent.get("hasPicture") else picture(form, with_every_edge=has_edge_moves),
        "frames": base64.b64encode(np.packbits(_until_still(states), axis=1, bitorder="little").tobytes()).decode(),
        "isSolved": verdict.is_solved,
        "outcome": verdict.outcome,
    }
    return json.dumps(described)


def playing_seconds(sent: dict[str, Any]) -> float:
    """Return the time for `played`."""
    form = form_of(sent.get("settings"))
    return in_stages(lambda: replay_seconds(form), lambda: 0 if sent.get("hasPicture") else layout_seconds(form.on))


def _until_still(states: States) -> States:
    changes = np.flatnonzero((states[1:] != states[:-1]).any(axis=1))
    return states[: changes[-1] + 2 if len(changes) else 1]


def _rule_facts(run: Run) -> dict[str, Any]:
    rule, degrees = run.rule, np.unique(run.network.degrees)
    common_degree = int(degrees[0]) if len(degrees) == 1 and degrees[0] else None
    facts = {"name": rule_name(rule), "words": rule.in_words(common_degree)}
    if not isinstance(rule, IntervalRule):
        return facts
    intervals = [interval_text(rule.r, interval, rule.cut) for interval in range(rule.r)]
    return facts | {"chances": rule.chances.tolist(), "intervals": intervals}
