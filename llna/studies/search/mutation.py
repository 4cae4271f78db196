"""New rules from old ones."""

import random
from collections.abc import Sequence
from typing import TypeVar

from llna.rule import Rule

Item = TypeVar("Item")
Codes = tuple[int, int]  # β and σ

_CROSSOVER, _ANOTHER_FLIP, _MIRRORED_TOO = 0.2, 0.35, 0.5  # chances


def stretched(rule: Rule, r: int, task: str) -> Codes:
    """Return the rule of resolution `r` that agrees with `rule` at the middle of each interval, fit for the task."""
    sources = [(2 * interval + 1) * rule.r // (2 * r) for interval in range(r)]
    beta, sigma = (sum((code >> old & 1) << new for new, old in enumerate(sources)) for code in (rule.beta, rule.sigma))
    return _fit_for(task, r, beta, sigma)


def offspring(
    parents: Sequence[Codes], count: int, r: int, task: str, reachable: Sequence[int], seed: int
) -> list[Codes]:
    """Return up to `count` new rules, changed in the `reachable` intervals. Earlier parents have more children."""
    chance = random.Random(seed).random  # the one method whose numbers Python promises to keep

    def pick(items: Sequence[Item], bias: int = 1) -> Item:
        return items[int(chance() ** bias * len(items))]

    def child() -> Codes:
        codes = list(pick(parents, 2))
        if chance() < _CROSSOVER:
            for side, other in enumerate(pick(parents)):
                below = (1 << pick(range(r + 1))) - 1
                codes[side] = codes[side] & below | other & ~below
        while True:
            side, first, is_mirrored = pick((0, 1)), pick(reachable), chance() < _MIRRORED_TOO
            for interval in range(first, min(first + 1 + pick(range(r // 8 + 2), 3), r)):
                codes[side] ^= 1 << interval
                codes[1 - side] ^= is_mirrored << (r - 1 - interval)  # which keeps a rule its own equivalent
            if chance() >= _ANOTHER_FLIP:
                return _fit_for(task, r, *codes)

    children = dict.fromkeys(child() for _ in range(3 * count))
    return [codes for codes in children if codes not in parents][:count]


def _fit_for(task: str, r: int, beta: int, sigma: int) -> Codes:
    """Set the two bits that decide what follows a uniform state."""
    last = 1 << r - 1
    return (beta | 1, sigma & ~last) if task == "sync" else (beta & ~1, sigma | last)
