"""New rules of chance from old ones. Chances are whole per cents, which can be read and typed."""

import random
from collections.abc import Sequence
from typing import TypeVar

from llna.rule import IntervalRule

Item = TypeVar("Item")
Percents = tuple[tuple[int, ...], tuple[int, ...]]  # born and survive

WHOLE = 100

_CROSSOVER, _ANOTHER_NUDGE, _BOTH_STATES, _MIRRORED_TOO = 0.25, 0.4, 0.5, 0.9  # chances
_NUDGES = (3, 8, 20, 50)  # the largest, in per cent


def stretched(rule: IntervalRule, r: int, task: str) -> Percents:
    """Return the rule of resolution `r` that agrees with `rule` at the middle of each interval, fit for the task."""
    sources = [(2 * interval + 1) * rule.r // (2 * r) for interval in range(r)]
    return _fit_for(task, (WHOLE * rule.chances[:, sources]).tolist())


def offspring(
    parents: Sequence[Percents], count: int, r: int, task: str, reachable: Sequence[int], seed: int
) -> list[Percents]:
    """Return up to `count` new rules, changed in the `reachable` intervals. Earlier parents have more children."""
    chance = random.Random(seed).random  # the one method whose numbers Python promises to keep

    def pick(items: Sequence[Item], bias: int = 1) -> Item:
        return items[int(chance() ** bias * len(items))]

    def child() -> Percents:
        rows: list[list[float]] = [list(row) for row in pick(parents, 2)]
        if chance() < _CROSSOVER:  # towards another parent, or away from it
            weight = 1.5 * chance() - 0.75
            for row, other in zip(rows, pick(parents), strict=True):
                row[:] = [own + weight * (theirs - own) for own, theirs in zip(row, other, strict=True)]
        while True:
            sides = (0, 1) if chance() < _BOTH_STATES else (pick((0, 1)),)
            first, nudge, is_mirrored = pick(reachable), pick(_NUDGES) * (2 * chance() - 1), chance() < _MIRRORED_TOO
            for interval in range(first, min(first + 1 + pick(range(r // 3 + 1), 2), r)):
                for side in sides:
                    rows[side][interval] += nudge
                    if is_mirrored:  # which keeps a rule its own equivalent
                        rows[1 - side][r - 1 - interval] -= nudge
            if chance() >= _ANOTHER_NUDGE:
                return _fit_for(task, rows)

    children = dict.fromkeys(child() for _ in range(3 * count))
    return [rows for rows in children if rows not in parents][:count]


def _fit_for(task: str, rows: Sequence[Sequence[float]]) -> Percents:
    """Round, and set the two chances that decide what follows a uniform state."""
    born, survive = ([min(max(round(value), 0), WHOLE) for value in row] for row in rows)
    born[0], survive[-1] = (WHOLE, 0) if task == "sync" else (0, WHOLE)
    return tuple(born), tuple(survive)
