"""Explore's live board, and what stands around it."""

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna.networks.positions import positions
from tests.browser.test_watch import READ_PIXELS, first_start

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}
LATTICE = llna.Topology("lattice", n=400)


def assert_board(page, expected):
    script = READ_PIXELS.replace('getElementById("watch-nodes")', 'querySelector(".board canvas")')
    pixels = np.array(page.evaluate(script, positions(LATTICE, LATTICE.build()).tolist()))
    np.testing.assert_array_equal((pixels == [0x00, 0x9E, 0x73]).all(axis=1), expected)


@pytest.mark.slow
def test_with_reduced_motion_the_board_stands_still_and_follows_each_change(new_visitor):
    visitor = new_visitor(reduced_motion="reduce").open("?kind=lattice&n=400")
    page, start = visitor.page, first_start(LATTICE)[0]
    for name in "life", "morley":
        if name == "morley":
            visitor.choose("preset", "Morley")
        expected = llna.evolve(name, LATTICE.build(), start, 10)[10]
        expect(page.locator(".board-status")).to_have_text(f"Step 10: {int(100 * expected.mean() + 0.5)}% alive.")
        page.wait_for_timeout(500)
        assert_board(page, expected)
    expect(page.locator("#rule-words")).to_have_text(llna.Rule.parse("morley").in_words(8))
    expect(page.locator(".words")).to_have_text(llna.curves("morley", LATTICE).answer())
    page.get_by_role("button", name="Play", exact=True).last.press("Enter")
    page.wait_for_function("document.querySelector('.board').dataset.step > 11")


@pytest.mark.slow
def test_a_run_that_ends_is_followed_by_another_start_and_then_asks_no_more(visitor):
    page, requests = visitor.open("?density=1").page, []
    expect(page.locator(".board-status")).to_have_text("Dies at step 1.")
    for start in "1", "2", "3":
        expect(page.locator(".board")).to_have_attribute("data-start", start)
    page.on("request", note := lambda request: requests.append(request.url))
    expect(page.locator(".board")).to_have_attribute("data-start", "0")
    visitor.enter("k", "5").page.wait_for_timeout(300)
    page.remove_listener("request", note)
    assert not [url for url in requests if "/watch/" in url]
    assert visitor.click("#board-to-watch").query["density"] == "1"
    expect(page.locator("h1")).to_have_text("Watch")


@pytest.mark.parametrize("screen", ["phone", "projector", "presenting"])
def test_the_board_its_slider_and_the_diagram_are_in_view(new_visitor, screen):
    visitor = new_visitor(**PHONE if screen == "phone" else {}).open()
    page = visitor.click("#present").page if screen == "presenting" else visitor.page
    curves = () if screen == "phone" else ("#mean-field", "#derrida")
    page.wait_for_function("document.querySelector('.board').dataset.step > 1")
    for part in (".board canvas", "#start-slider input", "#rule-diagram", "#rule-words", *curves):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert page.locator(".board canvas").bounding_box()["width"] > 130
    assert visitor.changing(lambda: page.press("#start-slider input", "ArrowLeft")).query["density"] == "0.45"


def test_on_a_phone_a_setting_and_its_effect_are_seen_together(new_visitor):
    page = new_visitor(**PHONE).open().page
    page.tap("#fold")
    page.locator("#p-slider").scroll_into_view_if_needed()
    sheet, diagram = (page.locator(part).bounding_box() for part in ("aside", "#rule-diagram"))
    assert diagram["y"] + diagram["height"] <= sheet["y"]
    for part in (".board canvas", "#p-slider"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    page.tap("#fold")
    expect(page.locator("aside")).to_be_hidden()
