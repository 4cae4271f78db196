"""Watch where features meet: labels, pins, patterns, Undo and uploads."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.test_watch import PASTE, wait_for_step
from tests.harness.servers import Server

# The labels 1 to 21 in this order, on a ring with chords.
PAIRS = [(node + 1, (node + step) % 21 + 1) for step in (1, 2, 5) for node in range(21)]
RING = "".join(f"{one},{other}\n" for one, other in PAIRS)


def click_node(visitor, node):
    box = visitor.page.locator("#watch-nodes").bounding_box()
    x, y = visitor.page.evaluate(
        "([node, side]) => llna.watch.player.network.placeOf(node, side)", [node, box["width"]]
    )
    visitor.changing(lambda: visitor.page.mouse.click(box["x"] + x, box["y"] + y))


def expect_defect(visitor, label):
    script = "label => { const { network, scene } = llna.watch.player; return network.labels[scene.defect] === label; }"
    visitor.page.wait_for_function(script, arg=label)


def test_a_typed_or_clicked_defect_is_a_label_and_that_of_a_released_link_a_position(visitor):
    page = visitor.open("watch?view=defect").upload("ring.csv", f"source,target\n{RING}".encode()).page
    wait_for_step(visitor.open(f"{page.url}&defect=7"), 0)
    expect_defect(visitor, "8")
    expect(page.locator("#defect-error")).to_contain_text("7 is node '8'")
    visitor.enter("since", "1")
    assert "defect_by" not in visitor.query
    visitor.enter("defect", "").enter("defect", "7")
    expect_defect(visitor, "7")
    expect(page.locator("#defect-error")).to_be_hidden()
    click_node(visitor, 11)
    expect(page.locator("#defect")).to_have_value("12")
    wait_for_step(visitor.changing(page.reload), 0)
    expect_defect(visitor, "12")
    assert not {"defect", "defect_by"} & set(visitor.click("#watch-new").query)


@pytest.mark.slow
def test_examples_clear_the_conditions_and_the_caption_follows_later_changes(visitor):
    conditions = {"pinned": "1,2", "noise": "0.1", "synchrony": "0.5", "seeding": "hubs"}
    address = "watch?r=4&beta=6&sigma=7&ties=coin&" + "&".join(map("=".join, conditions.items()))
    page, caption = visitor.page, visitor.page.locator("#watch-caption")
    assert not {*conditions, "ties", "seed"} & set(visitor.open(f"{address}&seed=3").click("text=Lively").query)
    visitor.open(address).changing(lambda: page.evaluate(PASTE, "3o!"))
    assert not {*conditions, "ties"} & set(visitor.query)
    assert not {*conditions, "ties"} & set(visitor.open(address).click("[data-pattern=glider]").query)
    expect(caption).to_have_text("Glider, found by Richard Guy")
    page.click("#conditions summary")
    visitor.enter("pinned", "3")
    expect(caption).to_have_text("Glider's cells under other settings")
    visitor.click("#usual-conditions")
    expect(caption).to_have_text("Glider, found by Richard Guy")


@pytest.mark.slow
@pytest.mark.parametrize("button", ["#watch-new", "[data-pattern=glider]", "[data-pattern=empty]", "text=Lively"])
def test_undo_brings_a_wiped_drawing_back_and_then_takes_its_strokes(visitor, button):
    page = visitor.open("watch?kind=lattice&n=100&pattern=empty&pinned=9&defect=3&t=2#flips=0_44.45.46").page
    wait_for_step(visitor, 2)
    before = page.url
    click_node(visitor, 71)
    drawn = visitor.query
    assert "flips" not in visitor.click(button).page.url
    wait_for_step(visitor.click("#watch-undo"), 2)
    assert (visitor.query, page.url.split("#")[1]) == (drawn, "flips=0_44.45.46,2_71")
    expect(page.locator("#watch-count")).to_have_text("5 of 100 alive")
    visitor.changing(lambda: page.keyboard.press("Control+z"))
    assert page.url.split("#")[1] == before.split("#")[1]
    page.click("#watch-undo")
    expect(page.locator("#toast")).to_have_text("There is nothing to undo.")


def test_undo_does_not_take_back_what_another_page_changed(visitor):
    page = visitor.open("watch?n=100").click("#watch-new").page
    visitor.click("#nav-explore").enter("n", "36").click("#nav-watch")
    expect(page.locator("#watch-count")).to_contain_text("of 36")
    page.click("#watch-undo")
    expect(page.locator("#toast")).to_have_text("There is nothing to undo.")


@pytest.mark.slow
def test_a_run_on_an_upload_reopens_on_another_server(visitor, new_visitor, tmp_path):
    page = visitor.open("watch?rule=fredkin").upload("ring.csv", f"source,target\nÅsa,Bo\n{RING}".encode()).page
    wait_for_step(visitor.open(f"{page.url}&largest=1&pinned=4=dead,9&defect=7&defect_by=label#flips=0_1.2,3_5"), 0)
    file = visitor.export("json").path()
    exported = json.loads(file.read_bytes())
    assert [len(each["labels"]) for each in exported["networks"].values()] == [23]
    with Server(tmp_path, workers=1) as other_server:
        other = new_visitor(other_server).open()
        with other.page.expect_file_chooser() as chooser:
            other.page.click("#upload")
        chooser.value.set_files(file)
        expect(other.page.locator("#watch-count")).to_contain_text("of 21 alive")
        again = json.loads(other.export("json").path().read_bytes())
        other.page.goto("about:blank")
    del exported["settings"]["network"], again["settings"]["network"]
    assert again == exported
