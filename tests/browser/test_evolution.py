import pytest
from playwright.sync_api import expect

import llna
from llna import Topology


def test_an_evolution_is_watched_stopped_kept_and_opened_in_watch(visitor):
    query = "mode=search&pool=evolve&resolution=15&kind=ring&n=100&p=0.05&also_ps=1&networks=3&starts=8"
    page = visitor.open(f"synchronise?{query}&generations=3000").page
    page.click("#run")
    expect(page.locator("#leaderboard")).to_contain_text("Leaders after generation")
    expect(page.locator("#leader-history .legendtext")).to_have_text(["ring, p = 0.05", "ring, p = 1"])
    expect(page.locator("#leader-diagram .point").first).to_be_visible()
    visitor.click("#stop-and-keep")
    expect(page.locator("#evolving")).to_be_hidden()
    rings, founders = [Topology("ring", n=100, p=p) for p in (0.05, 1)], visitor.query["founders"].split(",")
    kept = llna.search(15, rings, pool="evolve", generations=0, founders=founders, networks=3, starts=8)
    assert visitor.traces("finalists")[0]["y"][:-1] == pytest.approx(kept.rates, abs=1e-6)
    expect(page.locator("#ranking")).to_contain_text("on ring, p = 1")
    visitor.click("#sync-results a.button")
    expect(page.locator("h1")).to_have_text("Watch")
    expect(page.locator("#selection")).to_contain_text(f"{kept.beta[0]}, {kept.sigma[0]}) on ring, p = 0.05")


@pytest.mark.slow
def test_a_network_of_two_components_offers_the_largest(visitor):
    page = visitor.open("synchronise?mode=search&resolution=3").page
    visitor.upload("two.txt", b"a b\nb c\nc a\nc d\nx y\ny z\nz x\n")
    expect(page.locator("#sync-preview")).to_contain_text("Each decides alone")
    visitor.click("#sync-preview button")
    expect(page.locator("#selection")).to_contain_text("4 nodes")
