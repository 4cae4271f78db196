"""Touching the network in Watch: Draw and Erase, the glider's shortcuts, and a kept rule beside."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna.networks.drawn import Drawing
from llna.networks.positions import positions
from tests.browser.test_first_screen import PHONE
from tests.browser.test_watch import READ_PIXELS, SMALL_WORLD, assert_canvas, first_start
from tests.harness.servers import wait_until

MIDDLE, LEFT, RIGHT, BELOW = (0.5, 0.5), (0.2, 0.2), (0.8, 0.2), (0.5, 0.8)
IS_DRAWN = """() => {
    const { kind = "small-world", drawing = "" } = llna.query.values;
    const shown = llna.watch.display.shown?.run.scene.settings;
    return shown?.kind === kind && (kind !== "drawn" || shown.drawing === drawing);
}"""


def on_screen(visitor, place):
    visitor.settle().page.wait_for_function(IS_DRAWN)
    box = visitor.page.locator("#watch-nodes").bounding_box()
    return box["x"] + place[0] * box["width"], box["y"] + place[1] * box["height"]


def tap(visitor, place):
    point = on_screen(visitor, place)
    return visitor.changing(lambda: visitor.page.mouse.click(*point))


def drag(visitor, start, end):
    mouse, (start, end) = visitor.page.mouse, (on_screen(visitor, place) for place in (start, end))
    return visitor.changing(lambda: (mouse.move(*start), mouse.down(), mouse.move(*end, steps=3), mouse.up()))


def drawn(visitor):
    graph = Drawing.read(visitor.query.get("drawing", "")).network.to_networkx()
    return "".join(graph), sorted("".join(edge) for edge in graph.edges)


def test_a_network_is_drawn_erased_undone_simulated_and_exported(new_visitor):
    visitor = new_visitor().open("watch?threshold=0.3&kept=life").click("#watch-blank")
    page = visitor.page
    for place in LEFT, RIGHT, BELOW:
        tap(visitor, place)
    for place in LEFT, RIGHT, BELOW:
        drag(visitor, MIDDLE, place)
    assert drawn(visitor) == ("0123", ["01", "02", "03"])
    page.click("[data-hand=pin]")
    assert tap(visitor, BELOW).query["pinned"] == "3=alive"

    page.click("[data-hand=erase]")
    assert drawn(tap(visitor, (0.65, 0.35))) == ("0123", ["01", "03"])
    assert drawn(tap(visitor, LEFT)) == ("023", ["03"])
    assert visitor.query["pinned"] == "3=alive"
    assert drawn(visitor.click("#watch-undo")) == ("0123", ["01", "03"])
    page.click("[data-hand=draw]")
    drag(visitor, RIGHT, (0.9, 0.9))
    assert Drawing.read(visitor.query["drawing"]).places[2].round(1).tolist() == [0.9, 0.9]

    page.reload()
    on_screen(visitor, MIDDLE)
    saved = json.loads(visitor.export("json").path().read_text())
    assert (saved["format_version"], saved["state"][:4]) == (2, [0.25, 0.5, 0.75, 0.75])
    network = llna.read_network(visitor.click("#nav-simulate").export("graphml").path(), format="graphml")
    own, _kept = llna.read_results(visitor.export("json").path())
    assert (
        own.request.on.fingerprint == network.fingerprint == Drawing.read(visitor.query["drawing"]).network.fingerprint
    )


def test_an_upload_is_edited_by_keyboard(visitor):
    page = visitor.open("watch").upload("friends.csv", b"source,target\nA,B\nB,C\n").page
    page.click("[data-hand=draw]")

    def press(*keys):
        on_screen(visitor, MIDDLE)
        page.focus("#watch-nodes")
        return drawn(visitor.changing(lambda: [page.keyboard.press(key) for key in keys]))

    assert press("ArrowRight", "Enter", "ArrowLeft", "Enter") == ("ABC", ["AB", "AC", "BC"])
    assert press("Insert") == ("ABC3", ["AB", "AC", "BC", "C3"])
    page.press("[data-hand=erase]", "Enter")
    assert press("Enter", "ArrowLeft", "Enter") == ("ABC3", ["AB", "AC", "C3"])
    assert press("Delete") == ("AC3", ["AC", "C3"])
    assert press("Control+z") == ("ABC3", ["AB", "AC", "C3"])


def test_a_finger_adds_a_node_and_drags_an_edge(new_visitor):
    visitor = new_visitor(**PHONE).open("watch").click("#watch-blank")
    touches = visitor.page.context.new_cdp_session(visitor.page)

    def swipe(*places):
        points = [dict(zip("xy", on_screen(visitor, place), strict=True)) for place in places]
        for kind, point in zip(("touchStart", "touchMove"), points, strict=False):
            touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        return visitor.changing(
            lambda: touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        )

    swipe(BELOW)
    assert drawn(swipe(MIDDLE, BELOW)) == ("01", ["01"])


def test_a_large_network_says_that_it_cannot_be_edited(visitor):
    page = visitor.open("watch").page
    page.click("[data-hand=erase]")
    page.wait_for_selector("#watch-player[aria-busy=false]")
    page.click("#watch-nodes")
    expect(page.locator("#toast")).to_contain_text("Up to 200 nodes can be edited")


def test_a_gliders_slider_adds_a_few_bold_shortcuts_and_keeps_what_was_drawn(visitor):
    page = visitor.open("watch?kind=lattice&n=400&pattern=glider#flips=0_5").page
    expect(page.locator("#watch-shortcuts output")).to_have_text("0 shortcuts")
    visitor.changing(lambda: page.press("#watch-shortcuts input", "ArrowRight"))
    assert visitor.query.items() >= {"kind": "small-world", "p": "0.0005", "pattern": "glider"}.items()
    assert page.url.endswith("#flips=0_5")
    page.wait_for_function(
        """() => {
            const canvas = document.getElementById("watch-nodes");
            const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            return data.filter((red, place) => place % 4 === 0 && red > 220 && data[place + 2] < 60).length > 100;
        }"""
    )


def test_a_kept_rule_plays_beside_and_outlasts_the_selected_one(visitor):
    page = visitor.open("watch?rule=B/S&kept=morley&t=7").click("text=Beside Morley").page
    assert_canvas(visitor, 7, np.zeros(900, bool))
    expected = llna.evolve("morley", SMALL_WORLD.build(), first_start(SMALL_WORLD)[0], 7)[7]
    expect(page.locator("#watch-other-count")).to_have_text(f"{expected.sum()} of 900 alive")
    places = positions(SMALL_WORLD, SMALL_WORLD.build()).tolist()
    pixels = np.array(page.evaluate(READ_PIXELS.replace("watch-nodes", "watch-other"), places))
    np.testing.assert_array_equal((pixels == [0x00, 0x9E, 0x73]).all(axis=1), expected)
    for button in "#watch-rewind", "#watch-play":
        page.click(button)
    page.wait_for_function("llna.watch.player.step > 3")
    visitor.click("text=Beside Morley")
    expect(page.locator("#watch-other")).to_be_hidden()


@pytest.mark.slow
def test_no_tool_acts_on_positions_that_a_removal_has_outdated(new_visitor):
    visitor = new_visitor().open("watch").click("#watch-blank")
    page, held = tap(tap(visitor, LEFT), RIGHT).page, []
    left, middle = on_screen(visitor, LEFT), on_screen(visitor, MIDDLE)
    page.route("**/watch/network", lambda route: held.append(route))
    page.click("[data-hand=erase]")
    visitor.changing(lambda: page.mouse.click(*middle))
    for tool in "pin", "flip", "erase":
        page.evaluate("document.getElementById('toast').textContent = ''")
        page.click(f"[data-hand={tool}]")
        page.mouse.click(*left)
        expect(page.locator("#toast")).to_contain_text("still changing")
    wait_until(lambda: page.wait_for_timeout(10) or held)[0].continue_()
    page.click("[data-hand=pin]")
    assert tap(visitor, LEFT).query["pinned"] == "1=alive"
    assert (drawn(visitor)[0], "#" in page.url) == ("12", False)
