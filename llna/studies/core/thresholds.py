"""Saying where a threshold rule is not exact: no boundary between 31 intervals or fewer suits every degree."""

from collections.abc import Callable, Iterable

import numpy as np

from llna.networks import Network
from llna.rule import AnyRule
from llna.rule.plain import threshold_of
from llna.rule.thresholds import fewest_alive, is_always_exact


def inexact_thresholds(rules: Iterable[AnyRule], network: Callable[[], Network]) -> str:
    """Return a warning if some node would not act as its `Rule.threshold` was asked to, or else nothing.

    The network is only asked for if it matters.
    """
    for part in (part for rule in rules for part in rule.parts):
        share = threshold_of(part)
        if share is None or is_always_exact(share):
            continue
        degrees, counts = np.unique(network().degrees, return_counts=True)
        needed = {degree: int(part.table(degree)[0].argmax()) for degree in degrees.tolist() if degree}
        wrong = [degree for degree, live in needed.items() if live != fewest_alive(share, degree)]
        if wrong:
            n_wrong, degree = counts[np.isin(degrees, wrong)].sum(), wrong[0]
            nodes = "1 node has" if n_wrong == 1 else f"{n_wrong:,} nodes have"
            return (
                f"On this network, {nodes} a degree at which the threshold {share:g} is not exact. At degree "
                f"{degree:,}, a node needs {needed[degree]:,} live neighbours, not {fewest_alive(share, degree):,}. "
                "A fraction below 1 whose denominator is at most 31 is exact at every degree."
            )
    return ""
