"""How few nodes tip a network."""

from __future__ import annotations

from typing import TYPE_CHECKING

from llna.networks.files.wording import counted
from llna.rule.words import listed
from llna.studies.answers.phrases import percent, sentence, setting, the_node, the_rule
from llna.studies.tipping.reach import is_enough

if TYPE_CHECKING:
    from llna.studies.tipping.result import Tipping

_MOST_NAMED = 5


def tipping_answer(result: Tipping, *, is_reached: bool) -> str:
    """Say what the chosen nodes achieve, and whether that meets the target."""
    request, nodes = result.request, result.nodes
    under = f"{setting(request, with_start=request.density > 0)}, under {the_rule(request.rule)}"
    outcome = f"{_share_of_the_network(result.reach)} ends alive without any chosen node"
    if nodes:
        names = f" ({listed([the_node(label) for label in nodes])})" if len(nodes) <= _MOST_NAMED else ""
        chosen = f"{len(nodes):,} of the {counted(request.on.n_nodes, 'node')}{names}"
        deed = f"holding {chosen} alive" if request.how == "hold" else f"seeding {chosen}"
        outcome = f"{deed} brings {_share_of_the_network(result.reach)} to life"
    if is_reached or request.budget is not None:
        return sentence(f"{under}, {outcome}")
    missed = f"{under}, no set of nodes was found that brings {_share_of_the_network(request.target)} to life"
    return f"{sentence(missed)} {sentence(f'at best, {outcome}')}"


def _share_of_the_network(share: float) -> str:
    return "the whole network" if is_enough(share, 1) else f"{percent(share)} of the network"
