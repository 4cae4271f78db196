"""The rules that a search starts from, and the provable ways to shorten that list."""

from collections.abc import Iterable, Sequence

import numpy as np

from llna.checks import InputError
from llna.engine import Rules
from llna.rule import OWN, Rule, all_codes, equivalent_codes, intervals, mirror, self_equivalent_codes
from llna.studies.candidates import candidates
from llna.studies.tasks.judging import can_succeed

EVOLVE = "evolve"  # a pool that is not listed
POOLS = ("candidates", "self-equivalent", "all", EVOLVE)
MAX_POOL = 2**22


def pool_size(pool: str, r: int, degrees: Sequence[int], task: str, ties: str = OWN) -> int:
    """Return the number of rules in a pool, and refuse one that is empty or too large to list."""
    listed = {"all": 4**r, "self-equivalent": 2**r}
    size = listed[pool] if pool in listed else len(_candidates(r, degrees, task, ties))
    if size > MAX_POOL:
        raise InputError(
            f'The pool "{pool}" of r = {r} has {size:,} rules, and at most {MAX_POOL:,} can be listed. '
            f'Lower r, take a smaller pool, or "{EVOLVE}".',
            "pool",
        )
    if size == 0:
        degree = " or ".join(map(str, degrees))
        raise InputError(f"No rule of r = {r} is a candidate at degree {degree}. Take a larger pool.", "pool")
    return size


def pool_rules(pool: str, r: int, degrees: Sequence[int], task: str, ties: str = OWN) -> Rules:
    """Return the rules of a pool that treat the uniform states as the task demands."""
    if pool == "candidates":
        return Rules.of(*_candidates(r, degrees, task, ties))
    rules = Rules(r, *(all_codes(r) if pool == "all" else self_equivalent_codes(r)), ties)
    return rules.select(can_succeed(rules, task))


def _candidates(r: int, degrees: Sequence[int], task: str, ties: str) -> list[Rule]:
    """Return the candidates of any of the degrees. The filter is only a guess, and the race decides."""
    return sorted({rule for degree in degrees for rule in candidates(r, degree, task=task, ties=ties)})


def distinct_rules(rules: Rules, degrees: Iterable[int], *, symmetric_starts: bool) -> Rules:
    """Keep the first of the rules that must score the same.

    Rules are identical if they differ only in intervals that none of the degrees can reach. Where a start and its
    complement are equally likely, a rule also scores as its equivalent does.
    """
    r = rules.r
    reachable = sum({1 << interval for degree in degrees for interval in intervals(r, degree).tolist()})
    reachable |= mirror(reachable, r)  # a tie reaches the lower of the middle two as well
    behaviour = (rules.beta & reachable) << r | rules.sigma & reachable
    if symmetric_starts:
        beta, sigma = equivalent_codes(r, rules.beta, rules.sigma)
        behaviour = np.minimum(behaviour, (beta & reachable) << r | sigma & reachable)
    return rules.select(np.sort(np.unique(behaviour, return_index=True)[1]))
