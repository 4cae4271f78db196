import json

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology
from llna.studies.curves import GRID


def assert_shows(visitor, rule, topology=Topology("small-world")):  # noqa: B008
    expected = llna.mean_field(rule, topology.build(0), GRID)
    np.testing.assert_allclose(visitor.trace("mean-field", "network")["y"], expected, atol=1e-6)
    for key in ("r", "beta", "sigma"):
        expect(visitor.page.locator(f"#{key}")).to_have_value(str(getattr(rule, key)))


def test_every_way_to_pick_a_rule(visitor):
    assert_shows(visitor.open(), Rule.parse("life"))
    assert_shows(visitor.choose("preset", "Morley"), Rule(9, 328, 52))
    expect(visitor.page.locator("#rule")).to_have_value("B368/S245")
    assert_shows(visitor.enter("rule", "23/36"), Rule(9, 72, 12))
    expect(visitor.page.locator("#preset")).to_have_text("HighLife")
    assert_shows(visitor.changing(lambda: visitor.page.fill("#sigma", "13")), Rule(9, 72, 13))  # without Enter
    for beta in (72 + 16, 72):
        assert_shows(visitor.click_point("rule-diagram", 0.48, 2.55), Rule(9, beta, 13))
        visitor.page.mouse.move(0, 0)
    rule = Rule(9, 72, 13)
    for label, operation in (
        ("Equivalent", "equivalent"),
        ("Swap", "swapped"),
        ("Mirror", "mirrored"),
        ("Toggle", "complemented"),
    ):
        rule = getattr(rule, operation)()
        assert_shows(visitor.click(f"button:has-text('{label}')"), rule)
    visitor.click("[data-random]")
    assert_shows(visitor, Rule(*(int(visitor.query[key]) for key in ("r", "beta", "sigma"))))


@pytest.mark.slow
def test_back_and_links_restore_the_selection(visitor):
    visitor.open().choose("preset", "Morley").choose("kind", "Scale-free").enter("n", "400")
    assert_shows(visitor.changing(visitor.page.go_back), Rule(9, 328, 52), Topology("scale-free"))
    assert_shows(visitor.changing(visitor.page.go_back), Rule(9, 328, 52))
    assert_shows(visitor.changing(visitor.page.go_back), Rule(9, 8, 12))
    assert_shows(visitor.changing(visitor.page.go_forward), Rule(9, 328, 52))
    visitor.reach("#nav-explore").click()
    assert_shows(visitor.settle(), Rule(9, 328, 52))
    visitor.click("#nav-simulate")
    expect(visitor.page.locator("#selection")).to_contain_text("Morley")
    assert_shows(visitor.changing(visitor.page.go_back), Rule(9, 328, 52))
    visitor.enter("seed", "0 ").enter("p", "0.5").page.click("#copy-link")
    assert_shows(visitor.open(visitor.clipboard()), Rule(9, 328, 52), Topology("small-world", p=0.5))


def test_bad_input_gets_a_message_at_its_control_and_the_figures_stay(visitor):
    good = visitor.open("?rule=morley").traces("mean-field")
    for key, text, cause in [
        ("r", "32", "from 1 to 31"),
        ("beta", "512", "0 to 511"),
        ("sigma", "", "empty"),
        ("p", "2", "0 to 1"),
        ("n", "5000000", "at most 200,000"),
        ("n", "907", "910"),
        ("rule", "B9/S", "0 to 8"),
        ("degrees", "x", "not a number"),
    ]:
        before = visitor.page.input_value(f"#{key}")
        expect(visitor.enter(key, text).page.locator(f"#{key}-error")).to_contain_text(cause)
        assert visitor.traces("mean-field") == good
        expect(visitor.enter(key, before).page.locator(f"#{key}-error")).to_be_empty()


def test_a_mangled_link_opens_with_messages_and_figures(visitor):
    visitor.open("?r=9&beta=%3Cb%3E&kind=torus&p=%ZZ&rho=1e999&utm=1")
    for key, cause in (("beta", "'<b>' is not a number"), ("kind", "torus"), ("p", "not a number"), ("rho", "0 to 1")):
        expect(visitor.page.locator(f"#{key}-error")).to_contain_text(cause)
    assert visitor.trace("mean-field", "network")["y"][100] == pytest.approx(0.27, abs=0.01)


@pytest.mark.slow
def test_the_curve_repaints_during_a_drag(visitor):
    page = visitor.open().page
    visitor.traces("derrida")
    page.evaluate("""() => {
        const plot = document.querySelector("#derrida .js-plotly-plot");
        window.painted = new Set();
        plot.on("plotly_afterplot", () => painted.add(plot.data[2].y.join()));
    }""")
    history = page.evaluate("history.length")
    page.locator("#rho-slider [role=slider]").hover()
    box = page.locator("#rho-slider [role=slider]").bounding_box()
    page.mouse.down()
    for shift in range(0, 80, 4):
        page.mouse.move(box["x"] + 8 - shift, box["y"] + 8)
        page.wait_for_timeout(20)
    assert page.evaluate("painted.size") >= 3
    page.mouse.up()
    page.wait_for_timeout(400)
    rho = float(visitor.settle().query["rho"])
    expected = llna.derrida(Rule(9, 8, 12), Topology("small-world").build(0), GRID, rho)
    np.testing.assert_allclose(visitor.trace("derrida", "network")["y"], expected, atol=1e-6)
    assert rho < 0.2
    assert page.evaluate("history.length") - history <= 3


def test_presentation_mode(visitor):
    visitor.open().click("#present")
    expect(visitor.page.locator("aside")).to_be_hidden()
    expect(visitor.page.locator("#mean-field .xtitle")).to_have_css("font-size", "17px")
    assert visitor.page.evaluate("document.fullscreenElement !== null")
    visitor.page.click("#fold")
    expect(visitor.page.locator("aside")).to_be_visible()


TYPE_BETWEEN_TIMERS = """async () => {
    const type = (key) => document.execCommand("insertText", false, key);
    await type("1");
    const last = new Promise((resolve) => setTimeout(() => resolve(type("3"))));
    await type("2");
    await last;
}"""


def test_digits_stay_in_order_however_fast_they_come(visitor):
    box = visitor.open().page.locator("#beta")
    box.select_text()
    visitor.changing(lambda: visitor.page.evaluate(TYPE_BETWEEN_TIMERS))
    assert (box.input_value(), visitor.query["beta"]) == ("123", "123")


def test_a_new_rule_does_not_restyle_the_whole_page(visitor, browser):
    """One careless :has() in any style sheet makes each mark that Plotly adds do that."""
    page = visitor.open().page
    visitor.traces("derrida")
    browser.start_tracing(page=page, categories=["devtools.timeline"])
    try:
        visitor.enter("beta", "72").traces("derrida")
    finally:
        events = json.loads(browser.stop_tracing())["traceEvents"]
    restyled = [each["args"].get("elementCount", 0) for each in events if each["name"] == "UpdateLayoutTree"]
    assert 0 < max(restyled) < page.locator("main *").count() / 2
