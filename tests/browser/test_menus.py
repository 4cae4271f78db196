"""The header's menus, downloads with a title and a size, and the other ways to have less on screen."""

import struct
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import llna

TITLE = "<b>Ann & Bo</b>"


def test_four_menus_lead_by_keyboard_to_evolving_a_rule(visitor):
    page = visitor.open("?kind=ring&n=64").page
    expect(page.locator("nav summary")).to_have_text(["Play", "Measure", "Find", "Learn"])
    page.focus("nav summary:has-text('Find')")
    for key in "Enter", "Tab", "Escape":
        page.keyboard.press(key)
    expect(page.locator("#nav-atlas")).to_be_hidden()
    for key in "Enter", "Tab", "Tab", "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.locator("#generations")).to_be_visible()
    assert visitor.query.items() >= {"mode": "search", "pool": "evolve", "kind": "ring"}.items()
    expect(page.locator("nav .menu[open]")).to_have_count(0)
    page.wait_for_selector("#cancel:enabled, #run.primary")
    page.evaluate("llna.job.cancel()")


def test_the_keyboard_passes_over_the_headings_of_the_presets(visitor):
    page = visitor.open("?rule=2x2").page
    page.press("#preset", "Enter")
    expect(page.get_by_role("option", name="Growing shapes")).to_be_visible()
    page.wait_for_function("document.activeElement.closest('.dash-dropdown-content')")
    for key, reached in ("Up", "34-life"), ("Down", "2x2"), ("Down", "seeds"), ("Up", "2x2"), ("Down", "seeds"):
        page.keyboard.press(f"Arrow{key}")
        page.wait_for_timeout(200)  # for a second, wrong move to show
        expect(page.locator(":focus")).to_have_value(reached)
    visitor.changing(lambda: page.keyboard.press("Enter"))
    expect(page.locator("#selection")).to_contain_text("Seeds")


@pytest.mark.parametrize(
    ("address", "card", "button", "scale"),
    [("", "[data-name=derrida]", "data-save", 3), ("watch", "#watch-stage", "data-download", 2)],
)
def test_a_download_has_the_chosen_title_and_size(visitor, address, card, button, scale):
    page = visitor.open(address).page
    page.wait_for_selector(f"{card} .main-svg, #watch-player[aria-busy=false]")
    visitor.reach(f"{card} [{button}=svg]")
    for label, text in {"Title": TITLE, "Width": "500", "Height": "300"}.items():
        page.locator(card).get_by_label(label, exact=True).fill(text)
    svg = ElementTree.parse(visitor.download(f"{card} [{button}=svg]").path()).getroot()
    assert (svg.get("width"), svg.get("height")) == ("500", "300")
    assert TITLE in svg.itertext()
    png = visitor.download(f"{card} [{button}=png]").path().read_bytes()
    assert struct.unpack(">II", png[16:24]) == (500 * scale, 300 * scale)
    visitor.reach(f"{card} [{button}=svg]")
    page.locator(card).get_by_label("Width", exact=True).fill("wide")
    page.click(f"{card} [{button}=svg]")
    expect(page.locator("#toast")).to_contain_text('from 200 to 4000, not "wide"')


@pytest.mark.slow
def test_a_result_is_headed_in_words_its_axes_fit_and_run_is_loud_only_when_stale(visitor):
    page = visitor.open("simulate?rule=morley&densities=0.75,0.5&networks=3&overlay=").page
    first, second = (llna.simulate("morley", "small-world", density=each, networks=3) for each in (0.75, 0.5))
    expect(page.locator(".words > p")).to_have_text(first.answer())
    expect(page.locator(".words li")).to_have_text(second.answer())
    expect(page.locator("#run")).not_to_have_class("primary")
    top = "document.querySelector('#defect .js-plotly-plot')?._fullLayout.yaxis.range[1]"
    page.wait_for_function(f"{top} > 1")
    visitor.click("text=Fit axes").page.wait_for_function(f"{top} < 0.7")
    visitor.enter("n", "10000").enter("steps", "10000")
    expect(page.locator("#run")).to_have_class("primary")


@pytest.mark.slow
def test_an_export_has_its_own_way_back_in(visitor):
    page = visitor.open("simulate?rule=vote&networks=2").page
    for file in {"name": "a.txt", "mimeType": "text/plain", "buffer": b"1 2"}, visitor.export("json").path():
        with visitor.open().page.expect_file_chooser() as chooser:
            visitor.reach("#open-export").click()
        chooser.value.set_files(file)
        if isinstance(file, dict):
            expect(page.locator("#toast")).to_contain_text("a.txt is not one of llna's JSON exports")
    expect(page.locator("#final-values")).to_be_visible()
    expect(page.locator("#selection")).to_contain_text("Majority vote")
