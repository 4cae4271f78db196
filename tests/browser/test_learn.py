import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology
from llna.genotype import cobweb
from pages.learn.tour import STEPS

LIFE = Rule.parse("life")


def test_the_front_page_leads_to_a_tour_with_live_figures(visitor):
    page = visitor.open().page
    page.click("text=Take the tour")
    expect(page.locator(".step")).to_have_count(10)
    expect(page.locator(".step .js-plotly-plot")).to_have_count(11)
    page.locator("#tour-k [role=slider]").press("Home")
    expect(page.locator("#tour-degree .ytick").first).to_have_text("k = 1")
    visitor.click("text=Explore other rules' curves →")
    expect(page.locator("#selection")).to_contain_text("Morley φ(9, 328, 52) on lattice")
    page.go_back()
    expect(page.locator(".step#mean-field")).to_be_in_viewport(ratio=0.9)


def test_the_answers_are_true():
    answers = {step.key: step.answer for step in STEPS}
    assert Rule(9, LIFE.beta | 1 << 6, LIFE.sigma).name in answers["rules"]
    assert not LIFE.table(4)[0].any()
    ends = [round(cobweb(LIFE, 8, start, 100)[-1], 2) for start in (0.185, 0.195, 0.56, 0.575)]
    assert ends == [0, 0.37, 0.37, 0]
    small_world, lattice, random = (
        llna.simulate(LIFE, Topology(kind)).final_state[1] for kind in ("small-world", "lattice", "random")
    )
    assert small_world < 0.02 < lattice < 0.15 < random
    for rule, forecast, one_way, both_ways in (("life", 0.370, 0.374, 0.341), ("B34/S34", 0.496, 0.496, 0.469)):
        ons = [Topology("random", n=20_000, directed=directed) for directed in (True, False)]
        settled = [llna.simulate(rule, on, networks=1).state[:, 50:].mean() for on in ons]
        assert round(cobweb(Rule.parse(rule), 8, 0.5, 100)[-1], 3) == forecast
        assert settled == pytest.approx([one_way, both_ways], abs=0.001)
    assert llna.boolean_sensitivity(Rule.parse("fredkin"), 8) == 9
    sparse = llna.sweep(Rule.parse("morley"), Topology("small-world"), over="p", density=0.25, networks=3)
    assert sparse.state == pytest.approx(0, abs=0.02)
    winner = Rule.parse("found-sync")
    assert winner != winner.equivalent()
