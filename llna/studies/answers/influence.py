"""Which node does the most damage, and whether well-connected ones do more."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from llna.networks import Topology
from llna.networks.topology import varies
from llna.rule import Mixture
from llna.rule.words import listed
from llna.studies.answers.phrases import percent, sentence, setting, tendency, the_node, the_rule

if TYPE_CHECKING:
    from llna.studies.influence import Influence, InfluenceRequest

_DEEDS = {
    "flip": "flipping {}",
    "hold-dead": "holding {} dead",
    "hold-alive": "holding {} alive",
    "dissent": "holding {} against the consensus",
}
_STANDS_OUT = 1.25  # times the mean damage; below it, the leader changes readily with the seed
_MOST_NAMED = 3
_FEWEST_NODES_FOR_A_TENDENCY = 10


def influence_answer(result: Influence) -> str:
    """Name the node that did the most damage, if one stands out."""
    request, damage = result.request, result.damage
    under, deed = f"{setting(request)}, under {the_rule(request.rule)}", _DEEDS[request.perturb]
    if np.isnan(damage).all():
        return sentence(f"{under}, no run ends in a consensus, so no node can dissent from one")
    if damage.max() == 0:
        return sentence(f"{under}, {deed.format('any one node')} changes nothing in the end")
    typical = f"{deed.format('one')} changes {percent(damage.mean())} of the nodes on average"
    if _all_nodes_are_alike(request):
        return sentence(f"{under}, all nodes are alike, so none matters most: {typical}")
    if damage.max() < _STANDS_OUT * damage.mean():
        return sentence(f"{under}, no node stands out: {typical}")
    leaders = np.flatnonzero(damage == damage.max())
    who = f"any of {len(leaders):,} tied nodes"
    if len(leaders) <= _MOST_NAMED:
        who = listed([the_node(request.on.labels[node]) for node in leaders.tolist()], "or")
    effect = f"{percent(damage.max())} of the nodes, {damage.max() / damage.mean():,.1f} times the average"
    found = f"{under}, {deed.format(who)} mattered most in these runs: it changed {effect}"
    return " ".join(filter(None, [sentence(found), _by_degree(result)]))


def _all_nodes_are_alike(request: InfluenceRequest) -> bool:
    on, conditions = request.on, request.conditions
    is_regular = isinstance(on, Topology) and not varies(on) and (on.directed or on.degree % 2 == 0)
    singles_out = conditions.pinned or conditions.seeding != "random" or request.start is not None
    return is_regular and not singles_out and not isinstance(request.rule, Mixture)


def _by_degree(result: Influence) -> str:
    if len(result.damage) < _FEWEST_NODES_FOR_A_TENDENCY or np.ptp(result.degree) == 0:
        return ""
    correlation, links = result.correlations[0], "listeners" if result.request.on.directed else "neighbours"
    if not tendency(correlation):
        return f"A node's number of {links} says little about how much it matters."
    return f"Nodes with more {links} {tendency(correlation)} matter {'more' if correlation > 0 else 'less'}."
