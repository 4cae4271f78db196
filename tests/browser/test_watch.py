import csv
import json
import struct
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology
from llna.figures import theme
from llna.networks.conversion import as_network
from llna.networks.patterns import FAMOUS
from llna.networks.positions import positions
from llna.studies.core.ensemble import Ensemble
from pages.watch.limits import CHUNK_STEPS

MORLEY, SMALL_WORLD = Rule.parse("morley"), Topology("small-world")

READ_PIXELS = """places => {
    const canvas = document.getElementById("watch-nodes"), side = canvas.width;
    const { data } = canvas.getContext("2d").getImageData(0, 0, side, side);
    const starts = places.map(([x, y]) => 4 * (Math.floor(y * side) * side + Math.floor(x * side)));
    return starts.map((start) => [...data.subarray(start, start + 3)]);
}"""


def first_start(on):
    """Return the default start and its twin."""
    return Ensemble(on, 0).starts(0, [0], on.n // 2, twins=True).unpack()


def wait_for_step(visitor, step):
    expect(visitor.settle().page.locator("#watch-step")).to_have_text(f"{step:,}")
    visitor.page.evaluate("new Promise(requestAnimationFrame)")
    visitor.page.wait_for_selector('#watch-player[aria-busy="false"]')


def assert_canvas(visitor, step, expected, on=SMALL_WORLD, colour=theme.STATE):
    wait_for_step(visitor, step)
    pixels = np.array(visitor.page.evaluate(READ_PIXELS, positions(on, as_network(on, 0)).tolist()))
    np.testing.assert_array_equal((pixels == list(bytes.fromhex(colour[1:]))).all(axis=1), expected)


def place_of(visitor, node, on=SMALL_WORLD):
    box = visitor.page.locator("#watch-nodes").bounding_box()
    return ([box["x"], box["y"]] + positions(on, on.build())[node] * box["width"]).tolist()


def go(visitor, query):
    """Follow a link as Forward does, which saves loading the page."""
    script = "query => { history.pushState(null, '', query); dispatchEvent(new PopStateEvent('popstate')); }"
    return visitor.changing(lambda: visitor.page.evaluate(script, query))


def pause(visitor):
    visitor.page.keyboard.press("Space")
    expect(visitor.page.locator("#watch-play")).to_have_attribute("aria-pressed", "false")
    return int(visitor.query["t"])


def test_the_canvas_follows_evolve_through_edits_links_and_history(visitor, new_visitor):
    network, page = SMALL_WORLD.build(), visitor.open("watch?rule=morley&speed=240").page
    states = llna.evolve(MORLEY, network, first_start(SMALL_WORLD)[0], 5000)
    assert_canvas(visitor, 0, states[0])
    page.keyboard.press("Space")
    page.wait_for_function("step => llna.watch.player.step > step", arg=CHUNK_STEPS + 5)
    step = pause(visitor)
    assert_canvas(visitor, step, states[step])
    page.locator("#watch-scrubber").fill(str(CHUNK_STEPS - 1))
    for step in range(CHUNK_STEPS - 1, CHUNK_STEPS + 3):
        assert_canvas(visitor, step, states[step])
        page.click("#watch-forward")
    page.keyboard.press("ArrowLeft")
    assert_canvas(visitor, step, states[step])

    page.mouse.move(*place_of(visitor, 62))
    page.mouse.down()
    page.mouse.move(*place_of(visitor, 66))
    visitor.changing(page.mouse.up)
    page.mouse.move(0, 0)
    edited = llna.evolve(MORLEY, network, states[step] ^ np.isin(range(900), range(62, 67)), 60)
    assert_canvas(visitor, step, edited[0])
    page.locator("#watch-scrubber").fill(str(step + 60))
    assert_canvas(visitor, step + 60, edited[60])

    page.click("#copy-link")
    assert_canvas(new_visitor().open(visitor.clipboard()), step + 60, edited[60])
    visitor.click("#watch-new")
    assert_canvas(visitor, 0, Ensemble(SMALL_WORLD, 0).starts(0, [1], 450, twins=False).unpack()[0])
    assert_canvas(visitor.changing(page.go_back), step + 60, edited[60])
    visitor.click("#nav-explore")
    assert (set(visitor.query), "#" in page.url) == ({"r", "beta", "sigma"}, False)
    assert_canvas(visitor.changing(page.go_back), step + 60, edited[60])
    assert_canvas(visitor.changing(page.go_back), step, states[step])


@pytest.mark.slow
def test_patterns_move_and_bad_ones_are_refused(visitor):
    torus, page = Topology("lattice", n=400), visitor.open("watch?rule=morley").page
    visitor.click("[data-pattern=glider]")
    page.wait_for_function("llna.watch.player.step > 1")
    page.keyboard.press("r")
    glider = FAMOUS["glider"].pattern.centred(20, 20).reshape(20, 20)
    for cells in range(3):
        assert_canvas(visitor, 4 * cells, np.roll(glider, (cells, cells), (0, 1)).ravel(), torus)
        for _ in range(4):
            page.keyboard.press("ArrowRight")

    visitor.reach("#watch-open-rle").click()
    for text, cause in (("bo$2bn!", "malformed"), ("2AB!", "multi-state"), ("500o499$o!", "does not fit")):
        page.fill("#watch-rle", text)
        page.click("#watch-load-rle")
        expect(page.locator("#watch-rle-error")).to_contain_text(cause)
    with page.expect_file_chooser() as chooser:
        page.click("#watch-choose-rle")
    content = "#N <i>Bar</i>\r\nx = 3, y = 1, rule = 23/36:T20,20\r\n3o!".encode("utf-16")
    visitor.changing(lambda: chooser.value.set_files({"name": "bar.rle", "mimeType": "text/plain", "buffer": content}))
    assert_canvas(visitor.changing(page.reload), 0, np.isin(range(400), (188, 189, 190)), torus)
    expect(page.locator("#watch-caption")).to_contain_text("<i>Bar</i>")
    expect(page.locator("#selection")).to_contain_text("HighLife")


@pytest.mark.slow
def test_hover_views_and_downloads(visitor):
    on, page = Topology("scale-free", n=100), visitor.open("watch?rule=morley&kind=scale-free&n=100&t=2").page
    network = on.build()
    run, twin = (llna.evolve(MORLEY, network, start, 100) for start in first_start(on))
    assert_canvas(visitor, 2, run[2], on)
    for node in range(0, 100, 17):
        page.mouse.move(*place_of(visitor, node, on))
        neighbours = run[2, network.neighbours[network.offsets[node] : network.offsets[node + 1]]]
        fate = [["stays dead", "is born"], ["dies", "survives"]][int(run[2, node])][int(run[3, node])]
        expect(page.locator("#watch-node")).to_contain_text(f"{neighbours.sum()} of {len(neighbours)} neighbours")
        expect(page.locator("#watch-node")).to_contain_text(f"so it {fate}.")
    expect(page.locator("#watch-interval")).to_be_visible()
    page.mouse.move(0, 0)

    rows = list(csv.DictReader(visitor.download("[data-download=csv]").path().read_text().splitlines()))
    assert [int(row["live_nodes"]) for row in rows] == run.sum(axis=1).tolist()
    assert [int(row["defect_nodes"]) for row in rows] == (run != twin).sum(axis=1).tolist()
    drawing = visitor.download("[data-download=svg][data-of=nodes]")
    assert drawing.suggested_filename.startswith("llna-R9B328S52-scale-free-n100-k8-seed0")
    assert len(ElementTree.parse(drawing.path()).findall(f"*[@fill='{theme.STATE}']")) == run[2].sum()
    assert (
        ElementTree.parse(visitor.download("[data-download=svg][data-of=raster]").path()).find("{*}image") is not None
    )
    assert struct.unpack(">II", visitor.download("[data-download=png][data-of=curves]").path().read_bytes()[16:24]) == (
        1440,
        760,
    )

    assert_canvas(visitor.changing(lambda: page.keyboard.press("v")), 2, run[2] & ~run[1], on, theme.BORN)
    visitor.click("#view label:has-text('Defect')")
    expect(page.locator("#watch-verdict-detail")).to_contain_text(f"differs in {(run != twin)[2].sum()} node")
    visitor.changing(lambda: page.mouse.click(*place_of(visitor, 7, on)))
    page.mouse.move(0, 0)
    page.keyboard.press("ArrowRight")
    parted = llna.evolve(MORLEY, network, run[2] ^ (np.arange(100) == 7), 1)[1]
    assert_canvas(visitor, 3, parted != run[3], on, theme.DEFECT)

    page.locator("#rule").press_sequentially("nvr ")
    assert (visitor.query["view"], page.text_content("#watch-step")) == ("defect", "3")


def first_repeated_step(rule, on):
    seen = {}
    for step, state in enumerate(llna.evolve(Rule.parse(rule), on.build(), first_start(on)[0], 500)):
        if (earlier := seen.setdefault(state.tobytes(), step)) < step:
            return earlier
    pytest.fail("the run does not end")


@pytest.mark.slow
def test_verdicts_and_leaving(visitor):
    page = visitor.open("watch").page
    verdict = page.locator("#watch-verdict")
    for rule, ending in (("B/S678", "Dies"), ("B3/S012345678", "Freezes"), ("paper-sync", "Synchronises")):
        step = first_repeated_step(rule, SMALL_WORLD)
        wait_for_step(go(visitor, f"?rule={rule}&t={step - 1}"), step - 1)
        expect(verdict).to_have_text("No verdict yet")
        page.click("#watch-play")
        expect(verdict).to_have_text(f"{ending} at step {step}")
        expect(page.locator("#watch-play")).to_have_attribute("aria-pressed", "false")
    go(visitor, "?kind=lattice&n=2500&pattern=glider&play=1&t=190&speed=60")
    expect(verdict).to_have_text("Cycles with period 200")
    visitor.click("#nav-explore")
    page.wait_for_function("!llna.watch.player.isPlaying")


def test_a_finger_flips_nodes_and_the_player_fits_the_screen(new_visitor):
    visitor = new_visitor(viewport={"width": 390, "height": 844}, has_touch=True).open("watch?pattern=empty")
    page = visitor.page
    wait_for_step(visitor, 0)
    page.touchscreen.tap(*place_of(visitor, 100))
    expect(page.locator("#watch-node")).to_contain_text("Node 100 is dead")
    expect(page.locator("#watch-nodes")).to_have_css("touch-action", "pan-x pan-y")
    page.tap("[data-hand=flip]")
    visitor.changing(lambda: page.touchscreen.tap(*place_of(visitor, 100)))
    expect(page.locator("#watch-count")).to_have_text("1 of 900 alive")
    expect(page.locator("#watch-node")).to_contain_text("Node 100 is alive")
    assert page.url.endswith("#flips=0_100")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(page.locator("#watch-player")).to_be_in_viewport(ratio=1)
    visitor.click("#present")
    expect(page.locator("#watch-player")).to_be_in_viewport(ratio=1)


def test_the_export_menu_gives_the_edited_runs_curves(visitor):
    wait_for_step(visitor.open("watch?rule=morley&n=100&defect=7&since=2&t=5#flips=0_1.2,3_40"), 5)
    exported = json.loads(visitor.export("json").path().read_text())
    visitor.page.click("#export summary")
    visitor.page.click("[data-export=python]")
    computed = {}
    exec(visitor.clipboard(), computed)
    assert (computed["state"], computed["defect"]) == (exported["state"], exported["defect"])
    assert exported["defect"][:3] == [0, 0, 0.01]
    assert exported["settings"]["flips"] == "0_1.2,3_40"


PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.mark.slow
def test_other_formats_are_pasted_and_dropped_and_an_inverted_pattern_is_kept(visitor):
    torus, page = Topology("lattice", n=2500), visitor.open("watch").page
    for text, size in ((".O\n..O\nOOO", "3 × 3"), ("#Life 1.06\n0 0\n3 0", "4 × 1"), ("2o$2o", "2 × 2")):
        visitor.changing(partial(page.evaluate, PASTE, text))
        expect(page.locator("#watch-caption")).to_have_text(f"Your pattern, {size} cells")
    expect(page.locator("#toast")).to_contain_text("does not end with !")
    for file, size in ((["a.cells", "OOOOO"], "5 × 1"), (["A.LIF", "#Life 1.05\n#P 0 0\n*\n*"], "1 × 2")):
        visitor.changing(partial(page.evaluate, DROP, file))
        expect(page.locator("#watch-caption")).to_have_text(f"Your pattern, {size} cells")

    visitor.changing(lambda: page.evaluate(PASTE, "x = 3, y = 3, rule = B0123478/S01234678\nbo$2bo$3o!"))
    expect(page.locator("#toast")).to_contain_text("Golly inverts the cells")
    assert_canvas(visitor.changing(page.reload), 0, ~FAMOUS["glider"].pattern.centred(50, 50), torus)
    expect(page.locator("#watch-caption")).to_contain_text("inverted")
    expect(page.locator("#watch-open-rle")).to_have_attribute("aria-pressed", "true")
    exported = json.loads(visitor.export("json").path().read_text())
    page.click("#export summary")
    page.click("[data-export=python]")
    computed = {}
    exec(visitor.clipboard(), computed)
    assert set(computed["state"]) == set(exported["state"]) == {2495 / 2500}
    assert exported["settings"]["pattern"] == "rle-inverted"

    with page.expect_request(lambda request: "name=ties.csv" in request.url):
        page.evaluate(DROP, ["ties.csv", "source,target\na,b\nb,c\nc,a\n"])
    expect(page.locator("#watch-dialog")).to_be_hidden()


@pytest.mark.slow
def test_the_drawing_is_there_on_return_and_downloads_as_a_film(visitor):
    page = visitor.open("watch?kind=lattice&n=100&pattern=empty#flips=0_44.45.46").page
    visitor.click("#nav-explore")
    assert "flips" not in page.url
    visitor.click("#nav-watch")
    expect(page.locator("#watch-count")).to_have_text("3 of 100 alive")
    film = visitor.download("[data-download=gif]").path().read_bytes()
    assert film == llna.animate("life", Topology("lattice", n=100), {44, 45, 46}, 100).gif
    visitor.click("#nav-explore").enter("n", "36").click("#nav-watch")
    assert "flips" not in page.url


def test_nodes_are_flipped_by_keyboard_or_in_a_zoomed_view_and_undone(visitor):
    on = Topology("lattice", n=100)
    page = visitor.open("watch?kind=lattice&n=100&pattern=empty").page
    wait_for_step(visitor, 0)
    page.focus("#watch-nodes")
    for key in "ArrowRight", "ArrowRight", "ArrowDown":
        page.keyboard.press(key)
    visitor.changing(lambda: page.keyboard.press("Enter"))
    assert page.url.endswith("#flips=0_11")
    width = page.locator("#watch-nodes").bounding_box()["width"]
    page.mouse.move(*(spot := place_of(visitor, 55, on)))
    page.mouse.wheel(0, -100)
    page.wait_for_selector("#watch-nodes.zoomed")
    assert place_of(visitor, 55, on) == pytest.approx(spot, abs=2)
    page.keyboard.press("z")
    assert page.locator("#watch-nodes").bounding_box()["width"] > 2 * width
    visitor.changing(lambda: page.mouse.click(*place_of(visitor, 54, on)))
    assert_canvas(visitor, 0, np.isin(range(100), [11, 54]), on)
    assert (
        visitor.download("[data-download=rle]").path().read_text()
        == "x = 10, y = 10, rule = B3/S23:T10,10\n$bo4$4bo!\n"
    )
    visitor.click("#watch-undo")
    assert page.url.endswith("#flips=0_11")


def test_the_lively_run_stays_alive(visitor):
    page = visitor.open("watch").click("text=Lively").page
    expect(page.locator("#watch-play")).to_have_attribute("aria-pressed", "true")
    rule = tuple(int(visitor.query[key]) for key in ("r", "beta", "sigma"))
    on = Topology(visitor.query["kind"], n=int(visitor.query["n"]))
    assert llna.simulate(rule, on, networks=1, steps=3000).state.min() > 0.1


@pytest.mark.slow
def test_a_wide_torus_of_more_nodes_than_16_bits_count_is_drawn_and_edited(visitor):
    on, rule = Topology("lattice", n=80_000, width=400), Rule.parse("life")
    page = visitor.open("watch?kind=lattice&n=400x200&t=70").page
    expected = llna.evolve(rule, on, first_start(on)[0], 70)[70]
    wait_for_step(visitor, 70)
    for _ in range(2):  # so that every cell has a pixel of its own
        page.keyboard.press("z")
    assert_canvas(visitor, 70, expected, on)
    page.mouse.move(*place_of(visitor, node := 100 * 400 + 200, on))
    expect(page.locator("#watch-node")).to_contain_text(f"Node {node}")
    visitor.changing(lambda: page.mouse.click(*place_of(visitor, node, on)))
    assert page.url.endswith(f"#flips=70_{node}")
    assert page.evaluate("[...llna.watch.player.network.neighboursOf(79999)].sort((a, b) => b - a)[0]") == 79_998


def test_on_a_phone_a_swipe_draws_nothing_and_a_pinch_zooms(new_visitor):
    visitor = new_visitor(viewport={"width": 390, "height": 700}, has_touch=True, is_mobile=True)
    page = visitor.open("watch?kind=lattice&pattern=empty").page
    wait_for_step(visitor, 0)
    page.locator("#watch-nodes").scroll_into_view_if_needed()
    touch = partial(page.context.new_cdp_session(page).send, "Input.dispatchTouchEvent")

    def gesture(fingers):
        box = page.locator("#watch-nodes").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for stage in range(9):
            points = [{"x": x + across, "y": y + down} for across, down in fingers(10 * stage)]
            touch({"type": "touchMove" if stage else "touchStart", "touchPoints": points})
        touch({"type": "touchEnd", "touchPoints": []})

    before = page.evaluate("scrollY")
    gesture(lambda way: [(0, -way)])
    page.wait_for_function("before => scrollY > before", arg=before)
    page.locator("#watch-nodes").scroll_into_view_if_needed()
    gesture(lambda way: [(-20 - way, 0), (20 + way, 0)])
    expect(page.locator("#watch-nodes")).to_have_class("zoomed")
    assert "flips" not in page.url
    assert page.evaluate("visualViewport.scale") == 1
