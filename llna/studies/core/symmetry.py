"""When a rule and its equivalent behave alike, so that one of the two can stand for both."""

from collections.abc import Iterable

from llna.conditions import Conditions


def asymmetry(conditions: Conditions, density: float | None, sizes: Iterable[int]) -> str:
    """Return what tells dead from alive in these runs, in words, or nothing if a start and its complement are alike.

    `density` is None where starts come from both sides of 1/2 equally, and `sizes` are the numbers of nodes.
    """
    if conditions.pinned:
        return "some nodes are pinned"
    if conditions.seeding != "random":
        return "the first live nodes are placed, not drawn at random"
    if density is not None and any(2 * round(density * n) != n for n in sizes):
        return "a start does not have exactly half of its nodes alive"
    return ""
