"""A challenge: Watch's settings for the scene, and a few more for the goal and the moves that are allowed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from llna.checks import InputError
from llna.networks.drawn import MOST_NODES as MOST_REWIRED_NODES
from llna.rule import IntervalRule
from llna.web.jobs.heavy_requests import in_stages
from llna.web.ui.costs import network_seconds
from llna.web.ui.fields import DRAWN, FILE, Field, Row, flatten
from llna.web.ui.form import Form
from pages.challenge.goals import GOALS, GOALS_WITH_A_SHARE, Goal, States, Verdict
from pages.challenge.moves import KINDS, ON_EDGES, Move, after_moves
from pages.watch.costs import start_seconds
from pages.watch.run import RUN_FIELDS, Run

MOST_NODES, MOST_EDGES, MOST_STEPS, MOST_MOVES = 2500, 50_000, 1000, 100

GOAL_ROWS: Sequence[Row] = (
    Field("title", "Title", "", longest=120),
    Field("story", "A few words for your students", "", longest=400),
    Field("goal", "Goal", "spread", control="choice", options={key: goal.label for key, goal in GOALS.items()}),
    Field("goal_share", "That share", "1", control="slider", when={"goal": GOALS_WITH_A_SHARE}),
    (Field("within", "At step", "20"), Field("most", "Most moves", "3")),
    Field("allow", "Allowed moves", "flip", control="checks", options={key: kind.label for key, kind in KINDS.items()}),
)
FIELDS = RUN_FIELDS | {each.key: each for each in flatten(GOAL_ROWS)}

_FEWEST_STEPS = 2  # that show whether nodes blink
_NO_PART_OF_IT = ("preset", "kept", "view", "defect", "defect_by", "since")
_AFTER_THE_HASH = ("rle", "flips")
_SECONDS_PER_REPLAY, _UPDATES_PER_SECOND = 0.003, 5e7  # the latter is mostly unpacking the states


@dataclass(frozen=True, eq=False)
class Challenge:
    """The scene's `run`, and what may be done to it."""

    title: str
    story: str
    run: Run
    goal: Goal
    share: float
    steps: int
    allowed: Sequence[str]
    most: int

    @classmethod
    def read(cls, form: Form) -> "Challenge":
        """Check the settings, and return their challenge."""
        on, allowed = form.on, form.checked("allow")
        if on.n_nodes > MOST_NODES or on.n_edges > MOST_EDGES:
            raise InputError(
                f"A challenge has up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges, not {on.n_nodes:,} and "
                f"{on.n_edges:,}.",
                "kind" if form.is_given else "n",
            )
        if not allowed:
            raise InputError("Allow at least one kind of move.", "allow")
        if on.n_nodes > MOST_REWIRED_NODES and any(kind in ON_EDGES for kind in allowed):
            raise InputError(f"Edges can be cut and linked on up to {MOST_REWIRED_NODES} nodes.", "allow")
        if "rule" in allowed and not isinstance(form.rule, IntervalRule):
            raise InputError("A mixture of rules cannot be changed by moves.", "allow")
        form.check_names(on.labels)
        goal, share = GOALS[form.choice("goal")], form.fraction("goal_share")
        steps, most = form.whole("within", _FEWEST_STEPS, MOST_STEPS), form.whole("most", 1, MOST_MOVES)
        title = form.text("title") or "A challenge"
        return cls(title, form.text("story"), Run.read(form), goal, share, steps, allowed, most)

    @property
    def task(self) -> str:
        """The goal and the allowed moves, in words."""
        moves = "one move" if self.most == 1 else f"up to {self.most} moves"
        kinds = ", or ".join(KINDS[kind].wording for kind in self.allowed)
        task = f"{self.goal.wording(self.run.network.n_nodes, self.share, self.steps)} You have {moves}: {kinds}."
        later = [step for step in self.run.flips if 0 < step <= self.steps]
        return f"{task} The scene itself flips some nodes, first at step {min(later):,}." if later else task

    def replay(self, moves: Sequence[Move]) -> tuple[Run, States, Verdict]:
        """Check some moves, make them, and judge the run."""
        if len(moves) > self.most:
            raise InputError(f"The link has {len(moves):,} moves, and the challenge allows {self.most}.", "moves")
        for move in moves:
            if move.kind not in self.allowed:
                raise InputError(f"The challenge does not allow the move {move}.", "moves")
        run = after_moves(self.run, moves)
        states = run.frames(0, run.first_states(), self.steps)[:, 0]
        return run, states, self.goal.judge(states, self.share)


def form_of(settings: Any) -> Form:
    """Return the challenge's settings that a request holds, whatever it holds."""
    given = settings if isinstance(settings, Mapping) else {}
    return Form(FIELDS, {key: value for key, value in given.items() if value is not None and key not in _NO_PART_OF_IT})


def own_settings(form: Form) -> dict[str, str]:
    """Return the settings that tell a challenge from any other: the goal, and whatever is not a default."""
    kind = form.values["kind"]
    unused = [key for key, user in (("network", FILE), ("drawing", DRAWN)) if kind != user]
    chosen = {key: form.values[key] for key, each in FIELDS.items() if form.values[key] != each.default}
    return {"goal": form.values["goal"]} | {key: value for key, value in chosen.items() if key not in unused}


def link_ending(form: Form) -> str:
    """Return what follows the path in a challenge's link."""
    settings = own_settings(form)
    fragment = {key: settings.pop(key) for key in _AFTER_THE_HASH if key in settings}
    return f"?{urlencode(settings)}#{urlencode(fragment)}".removesuffix("#")


def replay_seconds(form: Form, replays: int = 1) -> float:
    """Return the time to read a challenge and to replay it so many times."""

    def replaying() -> float:
        updates = form.on.n_nodes * form.whole("within", _FEWEST_STEPS, MOST_STEPS)
        return start_seconds(form) + replays * (_SECONDS_PER_REPLAY + updates / _UPDATES_PER_SECOND)

    return in_stages(lambda: network_seconds(form), replaying)
