import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology

SMALL = "n=100&networks=4&starts=8"
ON, SIZE = Topology("small-world", n=100), {"networks": 4, "starts": 8}


def test_a_sweeps_point_opens_its_time_series(visitor):
    visitor.open(f"sweeps?rule=morley&{SMALL}&points=11&compare=random")
    expected = llna.sweep(Rule.parse("morley"), Topology("random", n=100), values=np.arange(11) / 10, **SIZE)
    np.testing.assert_allclose(visitor.trace("final-state-by-density", "random")["y"], expected.state, atol=1e-6)
    visitor.click_point("final-state-by-density", 0.5, expected.state[5])
    expect(visitor.page.locator("#final-values tbody td").nth(2)).to_have_text(f"{expected.state[5]:.4f}")
    assert (visitor.query["kind"], visitor.query["densities"]) == ("random", "0.5")
    visitor.changing(visitor.page.go_back)
    expect(visitor.page.locator("#points")).to_have_value("11")


def test_the_phase_diagram(visitor):
    visitor.open(f"sweeps?rule=morley&{SMALL}&grid=5&points=3").click("text=Phase diagram")
    (heatmap,) = visitor.traces("final-state-by-p-and-density")
    expected = llna.phase_diagram(Rule.parse("morley"), ON, ps=heatmap["x"], densities=heatmap["y"], **SIZE)
    np.testing.assert_allclose(heatmap["z"], expected.state.T, atol=1e-6)
    visitor.click_point("final-state-by-p-and-density", 0.1, 0.75)
    assert (visitor.query["p"], visitor.query["densities"]) == ("0.1", "0.75")


def test_morleys_phase_transition_is_one_click(visitor):
    visitor.open(f"sweeps?{SMALL}&points=3").click("#paper-transition")
    line = visitor.trace("final-state-by-p", "ρ⁰ = 0.75")
    assert 0.2 < line["x"][np.diff(line["y"]).argmax()] < 0.3


def test_the_funnel_leads_to_the_papers_rule(visitor):
    page = visitor.open("synchronise?kind=ring").page
    expect(page.locator(".readout dd:not(.detail)")).to_have_text(["262,144", "512", "27", "24,300"])
    expect(page.locator("#ranking tbody tr")).to_have_count(27)
    rate = llna.success_rate(Rule(9, 23, 47), Topology("ring")).rate
    expect(page.locator("#ranking tbody tr").first).to_contain_text(f"{rate:.1%}")
    visitor.click("#ranking button")
    expect(page.locator("#beta")).to_have_value("23")


def test_one_rule_and_the_tie(visitor):
    visitor.open(f"synchronise?mode=rule&task=majority&{SMALL}&success_points=5").click("text=Take the paper's rule")
    expected = llna.success_sweep(Rule.parse("paper-majority"), ON, task="majority", values=[0.25], **SIZE)
    rates = visitor.trace("success-by-density", "⟨k⟩ = 8")["y"]
    assert (rates[1], rates[2]) == (pytest.approx(expected.rates[0]), None)
    assert [trace["name"] for trace in visitor.traces("outcomes-by-p-k7")] == ["right", "wrong", "none"]
    expect(visitor.page.locator("#results")).to_contain_text("a tie has no right answer")


@pytest.mark.slow
def test_a_search_shows_leaders_and_then_the_finalists_beside_the_paper(visitor):
    page = visitor.page
    page.goto(f"{visitor.url}synchronise?mode=search&kind=ring&n=400&networks=1000")  # so the leaders stay a while
    expect(page.locator("#leaderboard li")).to_have_count(10)
    expect(visitor.settle().page.locator("#ranking tbody tr")).to_have_count(11)
    expect(page.locator("#ranking tr.marked")).to_contain_text("φ(9, 23, 47)")
    expect(page.locator("#leaderboard")).to_be_hidden()
    expect(visitor.enter("resolution", "13").page.locator("#pool-error")).to_contain_text("67,108,864")
