import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Conditions, Rule, Topology
from tests.browser.test_watch import MORLEY, SMALL_WORLD, assert_canvas, first_start, place_of


def test_the_noise_slider_changes_the_curve_the_simulation_and_the_watched_run(visitor):
    page = visitor.open("?rule=morley&networks=2").page
    expect(page.locator("#noise")).to_be_hidden()
    page.click("#conditions summary")
    visitor.changing(lambda: page.locator("#noise-slider [role=slider]").press("End"))
    noisy = Conditions(noise=0.2)
    expect(page.locator("#selection")).to_contain_text("noise 0.2")
    curve = llna.curves(MORLEY, SMALL_WORLD, conditions=noisy).mean_field
    assert visitor.trace("mean-field", "network")["y"] == pytest.approx(curve, abs=1e-6)
    assert curve[0] == pytest.approx(0.2)

    visitor.click("#nav-simulate")
    expect(page.locator("#conditions summary")).to_contain_text("noise 0.2")
    for name, conditions in ("ρ⁰ = 0.5", noisy), ("no conditions", None):
        expected = llna.simulate(MORLEY, SMALL_WORLD, networks=2, conditions=conditions).state_quartiles[1]
        assert visitor.trace("state", name)["y"] == pytest.approx(expected, abs=1e-6)
    (exported,) = llna.read_results(visitor.export("json").path())
    assert exported.request.conditions == noisy

    visitor.click("#nav-watch")
    states = llna.evolve(MORLEY, SMALL_WORLD.build(), first_start(SMALL_WORLD)[0], 200, conditions=noisy)
    for step in 0, 100, 3:
        expect(page.locator("#watch-verdict")).to_have_text("Chance is at play")
        page.locator("#watch-scrubber").fill(str(step))
        assert_canvas(visitor, step, states[step])


def test_the_pin_tool_holds_a_node_alive_then_dead_then_frees_it(visitor):
    on = Topology("lattice", n=100)
    page = visitor.open("watch?rule=morley&kind=lattice&n=100&synchrony=0.8").page
    page.click("[data-hand=pin]")
    for pinned, text in ({44: True}, "44=alive"), ({44: False}, "44=dead"), (None, None):
        page.wait_for_selector('#watch-player[aria-busy="false"]')
        visitor.changing(lambda: page.mouse.click(*place_of(visitor, 44, on)))
        assert visitor.query.get("pinned") == text
        assert ("pinned" in page.inner_text("#watch-legend")) == bool(pinned)
        page.mouse.move(0, 0)
        conditions = Conditions(synchrony=0.8, pinned=pinned)
        states = llna.evolve(MORLEY, on.build(), first_start(on)[0], 9, conditions=conditions)
        for step in 9, 4:
            page.locator("#watch-scrubber").fill(str(step))
            assert_canvas(visitor, step, states[step], on)


@pytest.mark.slow
def test_an_even_r_has_ties_and_a_senseless_condition_a_message(visitor):
    page = visitor.open("synchronise?kind=ring&n=60&networks=2&starts=4&resolution=5").page
    watts = llna.success_rate(Rule.parse("watts-contrarian"), Topology("ring", n=60), networks=2, starts=4).rate
    np.testing.assert_allclose(visitor.trace("race", "Watts's contrarian")["y"], watts, atol=1e-6)
    expect(page.locator("#ties")).to_be_hidden()
    visitor.choose("preset", "Watts's contrarian")
    expect(page.locator("#ties")).to_contain_text("fair coin")
    assert (visitor.query["r"], visitor.query["ties"]) == ("2", "coin")
    visitor.open("synchronise?kind=ring&n=60&networks=2&starts=4&resolution=5&synchrony=0.5")
    expect(page.locator("#synchrony-error")).to_be_visible()
    expect(page.locator("#synchrony-error")).to_contain_text("every step")
    visitor.open("?kind=karate&pinned=Nobody")
    expect(page.locator("#pinned-error")).to_contain_text("no such node")
