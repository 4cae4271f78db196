"""What a challenge can ask for, and whether a run does it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

States = NDArray[np.bool_]  # [step, node]

_ROUNDING = 1e-9  # so that 0.3 of 10 nodes is 3


class Verdict(NamedTuple):
    """Whether a run reaches the goal, and what it does."""

    is_solved: bool
    outcome: str


class Goal(NamedTuple):
    """A kind of goal. `wording` takes the nodes, the share and the last step; `judge` a run and the share."""

    label: str
    wording: Callable[[int, float, int], str]
    judge: Callable[[States, float], Verdict]


def _fewest(n: int, share: float) -> int:
    return math.ceil(share * n - _ROUNDING)


def _most(n: int, share: float) -> int:
    return math.floor(share * n + _ROUNDING)


def _at_least(n: int, share: float, last: int) -> str:
    if _fewest(n, share) == n:
        return f"Have every node alive at step {last:,}."
    return f"Have at least {_fewest(n, share):,} of the {n:,} nodes alive at step {last:,}."


def _at_most(n: int, share: float, last: int) -> str:
    if _most(n, share) == 0:
        return f"Have no node alive at step {last:,}."
    return f"Have at most {_most(n, share):,} of the {n:,} nodes alive at step {last:,}."


def _count_at_the_end(states: States) -> str:
    alive = int(states[-1].sum())
    return f"At step {len(states) - 1:,}, {alive:,} of {states.shape[1]:,} nodes {'is' if alive == 1 else 'are'} alive."


def _has_enough(states: States, share: float) -> Verdict:
    return Verdict(int(states[-1].sum()) >= _fewest(states.shape[1], share), _count_at_the_end(states))


def _has_few_enough(states: States, share: float) -> Verdict:
    return Verdict(int(states[-1].sum()) <= _most(states.shape[1], share), _count_at_the_end(states))


def _dying(states: States) -> Verdict:
    steps_with_life = np.flatnonzero(states.any(axis=1))
    if not len(steps_with_life):
        return Verdict(False, "Nothing is alive.")
    return Verdict(False, f"It dies out at step {steps_with_life[-1] + 1:,}.")


def _stands_still(states: States, _share: float) -> Verdict:
    if not states[-1].any():
        return _dying(states)
    if (states[-1] != states[-2]).any():
        return Verdict(False, f"It still changes at step {len(states) - 1:,}.")
    return Verdict(True, f"It stands still. {_count_at_the_end(states)}")


def _keeps_going(states: States, _share: float) -> Verdict:
    if not states[-1].any():
        return _dying(states)
    first_seen: dict[bytes, int] = {}
    for step, state in enumerate(np.packbits(states, axis=1)):
        earlier = first_seen.setdefault(state.tobytes(), step)
        if earlier < step:
            return Verdict(False, f"Step {step:,} repeats step {earlier:,}.")
    return Verdict(True, f"No state comes twice. {_count_at_the_end(states)}")


def _blinks(states: States, _share: float) -> Verdict:
    earlier, before, last = states[-3:].sum(axis=1).tolist()
    if earlier == last and {before, last} == {0, states.shape[1]}:
        return Verdict(True, "All nodes are dead and alive in turn.")
    return Verdict(
        False, f"The last steps have {earlier:,}, {before:,} and {last:,} of {states.shape[1]:,} nodes alive."
    )


GOALS = {
    "spread": Goal("At least a share is alive", _at_least, _has_enough),
    "contain": Goal("At most a share is alive", _at_most, _has_few_enough),
    "still": Goal(
        "It stands still, and is alive",
        lambda _n, _share, last: f"Have something alive that no longer changes at step {last:,}.",
        _stands_still,
    ),
    "lives": Goal(
        "It lives, and never repeats",
        lambda _n, _share, last: f"Keep it alive up to step {last:,}, without any state coming twice.",
        _keeps_going,
    ),
    "blink": Goal(
        "All nodes blink together",
        lambda _n, _share, last: f"Have all nodes blink together, dead and alive in turn, by step {last:,}.",
        _blinks,
    ),
}
GOALS_WITH_A_SHARE = ("spread", "contain")
