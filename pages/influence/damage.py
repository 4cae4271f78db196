"""Which node matters most? The damage that flipping or holding each one does."""

import math
from functools import partial

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna.figures.influence import damage_figure, network_figure, numbered_nodes, ranking, shared_ranks
from llna.studies.core.final_values import first_final_step
from llna.studies.influence import Influence, InfluenceRequest
from llna.web.ui.components import card, panel, readout, set_button, table
from llna.web.ui.form import MAX_STEPS, Form
from llna.web.ui.page import Settings
from pages.influence.network_map import map_card

LISTED_NODES, NAMED_LEADERS = 10, 4
PINS_NOTICE = (
    "Flipping a pinned node does nothing, because its pin undoes the flip. "
    "Its damage is 0, and counts as such in the mean and the correlations."
)
PERTURBATIONS = {
    "flip": "Flip it once",
    "hold-dead": "Hold it dead",
    "hold-alive": "Hold it alive",
    "dissent": "Let it dissent from the consensus",
}
DEEDS = {
    "flip": "flipping it",
    "hold-dead": "holding it dead",
    "hold-alive": "holding it alive",
    "dissent": "holding it against the consensus",
}
CONSENSUS = {"rule": "9,464,488", "perturb": "dissent", "horizon": 100, "starts": 300}
MEASURES = {
    "degree": ("degree", "Do nodes with more neighbours do more damage?"),
    "pagerank": ("PageRank", "Do the nodes that a random walk visits most do more damage?"),
}
DIRECTED_MEASURES = MEASURES | {
    "degree": ("number of listeners", "Do nodes that more others listen to do more damage?")
}


def requests(form: Form) -> list[InfluenceRequest]:
    """Return the flips of every node of one network."""
    return [
        InfluenceRequest(
            rule=form.rule,
            on=form.on,
            density=form.fraction("density"),
            starts=form.number("starts"),
            steps=form.whole("horizon", 1, MAX_STEPS),
            seed=form.seed,
            perturb=form.choice("perturb"),
            conditions=form.conditions,
        )
    ]


def draw(form: Form, result: Influence) -> list[Component]:
    """Draw the network, the damage against each measure of centrality, and the ranking."""
    if np.isnan(result.damage).all():
        offer = set_button("Take a rule that finds one", CONSENSUS | {"mix": None}, run=True)
        return [html.P(["Dissent needs a consensus. ", offer], className="notice wide", id="no-consensus")]
    against = [
        card(
            f"damage-by-{measure}", f"Damage against {name}", question, damage_figure(result, measure), size="half low"
        )
        for measure, (name, question) in _measures(result).items()
    ]
    ranked = [_ranking(result)] if result.damage.min() < result.damage.max() else []
    flips_pins = result.request.conditions.pinned and result.request.perturb == "flip"
    notices = [html.P(PINS_NOTICE, className="notice wide", id="flipped-pins")] if flips_pins else []
    if result.counted is not None:
        notices.append(html.P(result.remarks()[0], className="note wide", id="consensus"))
    return [*notices, _facts(result), _network(form, result), *against, *ranked]


def own_settings(exported: InfluenceRequest) -> Settings:
    """Return the settings of an export that go by other names here."""
    return {"horizon": exported.steps}


def _measures(result: Influence) -> dict[str, tuple[str, str]]:
    return DIRECTED_MEASURES if result.request.on.directed else MEASURES


def _facts(result: Influence) -> Component:
    damage = result.damage
    facts = [readout("Mean damage", f"{damage.mean():.3g}", f"{damage.mean() * len(damage):,.1f} nodes differ")]
    facts.append(_leaders(result))
    for (name, _), correlation in zip(_measures(result).values(), result.correlations, strict=True):
        if math.isnan(correlation):
            cause = f"all nodes have the same {name if np.ptp(damage) else 'damage'}"
            facts.append(readout(f"Correlation with {name}", "undefined", cause, is_caveat=True))
        else:
            facts.append(readout(f"Correlation with {name}", f"{correlation:.2f}", "Spearman's, of the ranks"))
    return html.Dl(facts, className="readout wide", id="influence-facts")


def _leaders(result: Influence) -> Component:
    request, damage, labels = result.request, result.damage, result.labels
    leaders = np.flatnonzero(damage == damage.max())
    if len(leaders) == len(damage):
        return readout("Most influential node", "none", "all do the same damage")
    title = "Most influential node" if len(leaders) == 1 else f"Most influential: {len(leaders):,} nodes tie"
    names = ", ".join(labels[node] for node in leaders[:NAMED_LEADERS])
    if len(leaders) > NAMED_LEADERS:
        names += ", …"
    if getattr(request.on, "kind", "") == "lattice" and not request.conditions.pinned:
        return readout(title, names, "by chance: all nodes are alike", is_caveat=True)
    return readout(title, names, f"{damage.max() / damage.mean():.1f} × the mean")


def _network(form: Form, result: Influence) -> Component:
    request, title = result.request, "Damage on the network"
    starts = request.starts if result.counted is None else result.counted[0]
    meaning = (
        f"A node's damage is the share of all nodes that differ after {DEEDS[request.perturb]}, averaged over steps "
        f"{first_final_step(request.steps)} to {request.steps} and {starts:,} starts."
    )
    if len(numbered_nodes(result)):
        meaning += " The top ones are numbered, and ties share a number."
    elif np.ptp(result.damage):
        meaning += " Too many nodes tie for the top to number them."
    return map_card(form, "damage-map", title, meaning, partial(network_figure, result))


def _ranking(result: Influence) -> Component:
    labels, damage, ranks = result.labels, result.damage, shared_ranks(result)
    listed, nodes_at_rank = ranking(result)[:LISTED_NODES], np.bincount(ranks)
    rows = [
        (
            f"{ranks[node]} (tied)" if nodes_at_rank[ranks[node]] > 1 else f"{ranks[node]}",
            labels[node],
            f"{damage[node]:#.3g}",
            f"{damage[node] * len(damage):,.1f}",
            f"{result.degree[node]:,}",
            f"{result.pagerank[node]:#.3g}",
        )
        for node in listed
    ]
    note = (
        "Close ranks may swap with another seed; more starts settle them. Under a chaotic rule a long horizon hides "
        "the differences, because every flip ends up spreading everywhere. Export lists all nodes."
    )
    last_rank = ranks[listed[-1]]
    unlisted = np.count_nonzero(ranks <= last_rank) - len(listed)
    if unlisted:
        note = f"Rank {last_rank} is shared with {unlisted:,} more, not listed here. {note}"
    degree = "Listeners" if result.request.on.directed else "Degree"
    header = ("Rank", "Node", "Damage", "Nodes that differ", degree, "PageRank")
    return panel("The most influential nodes", table(header, rows), html.P(note, className="note"), id="influential")
