"""Chances, thresholds and mixtures, from their controls to the figures and the player."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import ChanceRule, Mixture, Rule, Topology
from llna.figures import theme
from llna.studies.curves import GRID
from tests.browser.test_watch import SMALL_WORLD, assert_canvas, first_start, place_of

BORN_ROW = (2.07, 2.99)


def assert_curve(visitor, rule):
    expected = llna.mean_field(rule, SMALL_WORLD.build(0), GRID)
    np.testing.assert_allclose(visitor.trace("mean-field", "network")["y"], expected, atol=1e-6)


def life_with(interval, chance):
    born, survive = Rule.parse("life").chances
    born[interval] = chance
    return ChanceRule(born, survive)


def drag_born(visitor, interval, chance):
    bottom, top = BORN_ROW
    start, end = (
        visitor.place_of("rule-diagram", (interval + 0.5) / 9, bottom + at * (top - bottom)) for at in (0.1, chance)
    )
    visitor.page.mouse.move(*start)
    visitor.page.mouse.down()
    visitor.changing(lambda: visitor.page.mouse.move(*end, steps=4))
    visitor.page.mouse.up()
    return visitor.settle()


def test_a_dragged_chance_changes_the_curve_the_simulation_and_the_watched_run(visitor):
    page, rule = visitor.open("?networks=3").page, life_with(2, 0.6)
    drag_born(visitor, 2, 0.6)
    expect(page.locator("#rule")).to_have_value(str(rule))
    assert_curve(visitor, rule)
    expect(page.locator("#sigma-error")).to_contain_text("round the chances")

    visitor.click("#nav-simulate")
    expected = llna.simulate(rule, SMALL_WORLD, networks=3).state_quartiles[1]
    np.testing.assert_allclose(visitor.trace("state", "ρ⁰ = 0.5")["y"], expected, atol=1e-6)
    assert abs(expected[-1] - llna.simulate("life", SMALL_WORLD, networks=3).final_state[1]) > 0.02

    visitor.click("#nav-watch")
    states = llna.evolve(rule, SMALL_WORLD.build(), first_start(SMALL_WORLD)[0], 40)
    assert_canvas(visitor, 0, states[0])
    page.locator("#watch-scrubber").fill("40")
    assert_canvas(visitor, 40, states[40])
    expect(page.locator("#watch-verdict")).to_have_text("Chance is at play")
    counts = SMALL_WORLD.build().to_scipy() @ states[40].astype(int)
    node = np.flatnonzero(~states[40] & (counts == 2) & (SMALL_WORLD.build().degrees == 8))[0]
    page.mouse.move(*place_of(visitor, node))
    expect(page.locator("#watch-node")).to_contain_text("is born with chance 0.6")


def test_a_link_that_is_followed_right_after_a_drag_carries_its_last_value(visitor):
    page = visitor.open("?networks=3").page
    page.evaluate(
        """() => {
            for (const beta of [1, 2, 3]) llna.page.change({ beta }, { gesture: true });
            document.querySelector("#nav-simulate").click();
        }"""
    )
    page.wait_for_url("**/simulate?*")
    assert visitor.query["beta"] == "3"
    page.go_back()
    assert visitor.query["beta"] == "3"


@pytest.mark.slow
def test_one_back_undoes_a_whole_drag_and_a_click_ends_the_chance(visitor):
    drag_born(visitor.open(), 5, 0.8)
    assert_curve(visitor, life_with(5, 0.8))
    assert_curve(visitor.changing(visitor.page.go_back), "life")
    visitor.changing(visitor.page.go_forward).click_point("rule-diagram", 0.6, 2.5)
    expect(visitor.page.locator("#preset")).to_have_text("Game of Life")
    assert "rule" not in visitor.query


@pytest.mark.slow
def test_the_keyboard_sets_a_chance_and_a_new_r_carries_it_over(visitor):
    page = visitor.open().page
    page.locator("[data-name=rule-diagram]").focus()
    for key in ("ArrowRight", "3", "+", "Shift+ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator("#toast")).to_contain_text("Born, interval 1: chance 0.34")
    assert_curve(visitor.settle(), rule := life_with(1, 0.34))
    assert_curve(visitor.enter("r", "27"), ChanceRule(*np.repeat(rule.chances, 3, axis=1)))
    assert_curve(visitor.enter("beta", "1"), Rule(27, 1, 0b111111000000))


@pytest.mark.slow
def test_a_threshold_has_one_slider_until_another_rule_is_chosen(visitor):
    page = visitor.open().page
    expect(page.locator("#threshold")).to_be_hidden()
    assert_curve(visitor.choose("preset", "A threshold…"), Rule.threshold(0.25))
    assert_curve(visitor.enter("threshold", "0.18"), Rule.threshold(0.18))
    expect(page.locator("#beta")).to_have_value("2044")
    expect(page.locator("#selection")).to_contain_text("Threshold 0.18")
    visitor.changing(lambda: page.locator("#threshold-slider [role=slider]").press("End"))
    assert_curve(visitor, Rule.threshold(1))
    assert_curve(visitor.choose("preset", "Morley"), "morley")
    expect(page.locator("#threshold")).to_be_hidden()


def test_a_rule_is_mixed_in_kept_and_taken_out(visitor):
    page = visitor.open("?rule=vote").page
    page.click("#mixing summary")
    visitor.enter("mix", "seeds").enter("share", "0.25")
    assert_curve(visitor, mixture := Mixture({"vote": 0.75, "seeds": 0.25}))
    expect(page.locator("#mixing summary")).to_contain_text("25% Seeds")
    page.mouse.click(*visitor.place_of("rule-diagram", 0.5, 2.5))
    expect(page.locator("#toast")).to_contain_text("shows a mixture")
    assert_curve(visitor.click("#keep").click("#mix-nobody"), "vote")
    assert_curve(visitor.click(".kept .link"), mixture)
    expect(page.locator("#preset")).to_have_text("Majority vote")
    expect(page.locator("#mix")).to_have_value("seeds")


def test_watch_shows_who_follows_the_other_rule_and_exports_it(visitor):
    mixture, network = Mixture({"morley": 0.8, "seeds": 0.2}), SMALL_WORLD.build()
    follows = np.array([rule == Rule.parse("seeds") for rule in mixture.rules_on(network)])
    states = llna.evolve(mixture, network, first_start(SMALL_WORLD)[0], 7)
    visitor.open("watch?rule=morley&mix=seeds&share=0.2&t=7")
    assert_canvas(visitor, 7, states[7] & ~follows)
    assert_canvas(visitor, 7, states[7] & follows, colour=theme.MIXED_IN)
    visitor.page.mouse.move(*place_of(visitor, np.flatnonzero(follows)[40]))
    expect(visitor.page.locator("#watch-node")).to_contain_text("by Seeds")
    exported = json.loads(visitor.export("json").path().read_text())
    assert (exported["format_version"], exported["networks"], exported["settings"]["mix"]) == (2, {}, "seeds")


@pytest.mark.slow
def test_a_cascade_is_one_click(visitor):
    visitor.open("watch?mix=seeds&noise=0.1").click("#cascade")
    expect(visitor.page.locator("#watch-verdict")).to_contain_text("Freezes")
    expect(visitor.page.locator("#watch-count")).to_have_text("900 of 900 alive")


@pytest.mark.slow
def test_contrarians_end_the_majority_at_a_sixth_in_one_click(visitor):
    visitor.open("sweeps?points=2&networks=1").click("#contrarians")
    (line,) = [trace for trace in visitor.traces("final-state-by-share") if trace.get("mode") == "lines+markers"]
    final = dict(zip(line["x"], line["y"], strict=True))
    assert [final[share] for share in (0, 0.1, 0.25)] == pytest.approx([1, 0.854, 0.5], abs=0.04)
    expect(visitor.page.locator("#selection")).not_to_contain_text("%")
    visitor.click_point("final-state-by-share", 0.05, final[0.05])
    expect(visitor.page.locator("#selection")).to_contain_text("95% Watts's majority + 5% Watts's contrarian")


def test_the_domany_kinzel_transition_is_one_click(visitor):
    visitor.open("simulate?networks=1").click("#domany-kinzel")
    cells = visitor.page.locator("#final-values tbody td:nth-child(3)")
    expect(cells).to_have_count(3)
    critical, below, above = map(float, cells.all_text_contents())
    assert below < 0.01 < critical < 0.4
    assert above == pytest.approx(0.588, abs=0.02)


def test_sweeps_run_over_the_degree_and_the_nodes(visitor):
    visitor.open("sweeps?over=degree&sweep_degrees=4,8&networks=2&compare=")
    expected = llna.sweep("life", Topology("small-world"), over="degree", values=[4, 8], networks=2)
    np.testing.assert_allclose(visitor.traces("final-state-by-degree")[-1]["y"], expected.state, atol=1e-6)
    visitor.click("#over label:has-text('Nodes')")
    assert visitor.traces("final-state-by-n")[-1]["x"] == [100, 225, 400, 900, 1600, 3600]
    visitor.click("#over label:has-text('Share')")
    expect(visitor.page.locator("#mix-error")).to_be_visible()
