"""Readouts and legends say what their numbers are of, and no more than is so."""

import math

import pytest
from playwright.sync_api import expect

import llna

# From all dead, a flipped node wakes its neighbours, so nodes of one degree do exactly the same damage.
BY_DEGREE = "influence?rule=B12345678/S&density=0&n=100&horizon=1"


def stars(**leaves_of_hubs):
    """Return an edge list of stars, whose first leaves are joined in a chain."""
    hubs = list(leaves_of_hubs)
    edges = [f"{hub},{hub} leaf {leaf}" for hub in hubs for leaf in range(leaves_of_hubs[hub])]
    edges += [f"{hubs[at - 1]} leaf 0,{hubs[at]} leaf 0" for at in range(1, len(hubs))]
    return "\n".join(["Source,Target", *edges]).encode()


def test_four_tied_nodes_share_the_lead(visitor):
    page = visitor.open(BY_DEGREE).upload("stars.csv", stars(Ada=6, Bo=6, Cy=6, Di=6, Ed=5)).page
    leaders = page.locator("#influence-facts > div").nth(1)
    expect(leaders.locator("dt")).to_have_text("Most influential: 4 nodes tie")
    expect(leaders.locator("dd").first).to_have_text("Ada, Bo, Cy, Di")
    ranks = ["1 (tied)"] * 4 + ["5"] + ["6 (tied)"] * 3 + ["9 (tied)"] * 2
    expect(page.locator("#influential td:first-child")).to_have_text(ranks)
    expect(page.locator("#damage-map .annotation-text")).to_have_text(["#1 Ada", "#1 Bo", "#1 Cy", "#1 Di", "#5 Ed"])


@pytest.mark.slow
def test_a_tie_too_large_to_show_is_not_cut_in_silence(visitor):
    page = visitor.open(BY_DEGREE).upload("stars.csv", stars(**dict.fromkeys("ABCDEFGHIJKL", 6))).page
    expect(page.locator("#influence-facts")).to_contain_text("12 nodes tieA, B, C, D, …")
    expect(page.locator("#influential")).to_contain_text("Rank 1 is shared with 2 more")
    expect(page.locator(".card.map")).to_contain_text("Too many nodes tie")
    visitor.traces("damage-map")
    expect(page.locator("#damage-map .annotation")).to_have_count(0)


@pytest.mark.slow
def test_flipping_a_pinned_node_is_said_to_do_nothing(visitor):
    address = "influence?rule=fredkin&kind=lattice&n=64&horizon=2"
    page = visitor.open(f"{address}&pinned=3").page
    expect(page.locator("#flipped-pins")).to_contain_text("Flipping a pinned node does nothing")
    assert visitor.trace("damage-map", "nodes")["marker"]["color"].count(0) == 1
    expect(page.locator("#influence-facts")).not_to_contain_text("all nodes are alike")
    for other in (address, f"{address}&pinned=3&perturb=hold-dead"):
        expect(visitor.open(other).page.locator("#influence-facts")).to_be_visible()
        expect(page.locator("#flipped-pins")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "figures"),
    [
        ("", ["mean-field", "derrida"]),
        ("simulate", ["state", "defect"]),
        ("complexity", ["entropy-plane"]),
        ("sweeps", ["final-state-by-density"]),
        ("synchronise", ["success-by-p"]),
    ],
)
def test_a_legend_names_the_selected_rule_beside_a_kept_one(visitor, path, figures):
    page = visitor.open(f"{path}?rule=highlife&kept=morley&n=64&networks=2&mode=rule").page
    for figure in figures:
        expect(page.locator(f"#{figure} .legendtitletext")).to_contain_text("HighLife")
        expect(page.locator(f"#{figure} .legendtext", has_text="Morley")).to_have_count(1)
    visitor.open(f"{path}?rule=highlife&n=64&networks=2&mode=rule").traces(figures[0])
    expect(page.locator(".legendtitletext")).to_have_count(0)


@pytest.mark.slow
def test_both_derrida_coefficients_name_their_base(visitor):
    coefficient, query = llna.derrida_coefficient("life", 8), "?rule=life&kind=lattice&n=100"
    page = visitor.open(query).page
    expect(page.locator("#readout")).to_contain_text(f"Derrida coefficient, base 2{coefficient:.3f}")
    expect(visitor.open(f"complexity{query}").page.locator("#complexity-results")).to_contain_text(
        f"{coefficient * math.log(2):.2f} in base e, which is {coefficient:.3f} in Explore's base 2"
    )


@pytest.mark.slow
def test_a_frozen_pattern_with_a_positive_exponent_has_a_caveat_that_is_presented(new_visitor):
    visitor = new_visitor().open("complexity?rule=maze&n=100&runs=4&cloud_networks=1")
    page = visitor.page
    shannon, _, _, lyapunov, _ = page.locator("#complexity-facts dd:not(.detail)").all_inner_texts()
    assert float(shannon) == 0 < float(lyapunov)
    expect(page.locator("[data-name=lyapunov]")).to_contain_text("as if they never cancelled")
    visitor.click("#present")
    expect(page.locator("#complexity-facts .detail:visible")).to_have_text(
        ["of infinitesimal defects: not whether the pattern moves or a real flip spreads"]
    )
