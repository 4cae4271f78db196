"""Influence: which nodes matter? The damage that flipping each one does."""

import math
from collections.abc import Sequence

import numpy as np
from dash import html
from dash.development.base_component import Component

from llna.figures.influence import damage_figure, network_figure, numbered_nodes, ranking, shared_ranks
from llna.figures.network import MOST_DRAWN_EDGES
from llna.networks.positions import MAX_DRAWN_NODES
from llna.studies.core.final_values import first_final_step
from llna.studies.influence import Influence, InfluenceRequest
from llna.web.ui.components import card, panel, readout, table
from llna.web.ui.costs import layout_seconds
from llna.web.ui.examples import THE_RULE, Example
from llna.web.ui.fields import DENSITY, STARTS, Field
from llna.web.ui.form import MAX_STEPS, Form
from llna.web.ui.handler import Updates
from llna.web.ui.page import Page, Settings

LISTED_NODES, NAMED_LEADERS = 10, 4
PINS_NOTICE = (
    "Flipping a pinned node does nothing, because its pin undoes the flip. "
    "Its damage is 0, and counts as such in the mean and the correlations."
)
PERTURBATIONS = {"flip": "Flip it once", "hold-dead": "Hold it dead", "hold-alive": "Hold it alive"}
DEEDS = {"flip": "flipping it", "hold-dead": "holding it dead", "hold-alive": "holding it alive"}
THE_QUESTION = (*THE_RULE, "perturb")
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


def draw(form: Form, results: list[Influence]) -> Updates:
    """Draw the network, the damage against each measure of centrality, and the ranking."""
    (result,) = results
    against = [
        card(
            f"damage-by-{measure}", f"Damage against {name}", question, damage_figure(result, measure), size="half low"
        )
        for measure, (name, question) in _measures(result).items()
    ]
    ranked = [_ranking(result)] if result.damage.min() < result.damage.max() else []
    flips_pins = result.request.conditions.pinned and result.request.perturb == "flip"
    notices = [html.P(PINS_NOTICE, className="notice wide", id="flipped-pins")] if flips_pins else []
    return {"influence-results": [*notices, _facts(result), _network(form, result), *against, *ranked]}


def cost(form: Form) -> float:
    """Return the time to lay the network out, if it can be drawn."""
    return layout_seconds(form.on) if form.on.n_nodes <= MAX_DRAWN_NODES else 0


def own_settings(exported: Sequence[InfluenceRequest]) -> Settings:
    """Return the settings of an export that go by other names here."""
    return {"horizon": exported[0].steps}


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
    meaning = (
        f"A node's damage is the share of all nodes that differ after {DEEDS[request.perturb]}, averaged over steps "
        f"{first_final_step(request.steps)} to {request.steps} and {request.starts:,} starts."
    )
    n = request.on.n_nodes
    if n > MAX_DRAWN_NODES:
        message = (
            f"This network has {n:,} nodes, and at most {MAX_DRAWN_NODES:,} can be drawn. The rest covers them all."
        )
        return panel(title, html.P(message, className="notice"), html.P(meaning, className="note"), size="half map")
    if len(numbered_nodes(result)):
        meaning += " The top ones are numbered, and ties share a number."
    elif np.ptp(result.damage):
        meaning += " Too many nodes tie for the top to number them."
    if request.on.n_edges > MOST_DRAWN_EDGES:
        meaning += f" Edges are left out above {MOST_DRAWN_EDGES:,}."
    figure = network_figure(result, form.network, form.places)
    return card("damage-map", title, meaning, figure, size="half map")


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


page = Page(
    "influence",
    "Influence",
    "Which nodes matter? Flip each in turn, and see how far the difference spreads.",
    order=8,
    rows=[
        Field("perturb", "With each node in turn", "flip", control="choice", options=PERTURBATIONS),
        DENSITY,
        (
            STARTS,
            Field("horizon", "Horizon, in steps", "5", hint="Damage is averaged over the last ten steps up to this"),
        ),
    ],
    examples=[
        Example("hubs", "Hubs", {"kind": "scale-free"}, keeps=THE_QUESTION, hint="A scale-free network"),
        Example("karate-club", "The karate club", {"kind": "karate"}, keeps=THE_QUESTION),
    ],
    cost=cost,
    own_settings=own_settings,
    body=[html.Div(id="influence-results", className="cards computed")],
    outputs={"influence-results": "children"},
    requests=requests,
    draw=draw,
)
