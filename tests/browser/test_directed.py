import json
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import llna
from llna import Topology
from llna.networks.positions import positions
from tests.browser.test_upload import FRIENDS, keep_button
from tests.browser.test_watch import assert_canvas, first_start, wait_for_step

ADVICE = "from,to,weight\nAda,Bö,1\nBö,Ada,2\nAda,<b>Cy,3\nBö,<b>Cy,4\nDi,Ada,5\nEd,Di,5\n".encode()
ARROWS = {("Ada", "Bö"), ("Bö", "Ada"), ("Ada", "<b>Cy"), ("Bö", "<b>Cy"), ("Di", "Ada"), ("Ed", "Di")}
REVERSED = {(head, tail) for tail, head in ARROWS}


def answer(dialog, words):
    dialog.get_by_role("radio", name=words).check()
    expect(keep_button(dialog)).to_be_enabled()


def selected_network(visitor):
    return llna.read_network(visitor.export("graphml").path(), directed=True)


def point_at(visitor, place):
    box = visitor.page.locator("#watch-nodes").bounding_box()
    visitor.page.mouse.move(*([box["x"], box["y"]] + place * box["width"]).tolist())


def reopen(visitor, exported):
    with visitor.page.expect_file_chooser() as chooser:
        visitor.page.click("#upload")
    with visitor.page.expect_navigation(wait_until="load"):
        chooser.value.set_files(exported)
    return visitor.settle()


@pytest.mark.parametrize(
    ("words", "size", "arrows"),
    [
        ("Along the arrows: <b>Cy listens to Ada", "6 directed edges", ARROWS),
        ("Against the arrows: Ada listens to <b>Cy", "6 directed edges", REVERSED),
        ("Both ways: Ada and <b>Cy listen to each other", "5 edges", ARROWS | REVERSED),
    ],
    ids=["along", "against", "both"],
)
def test_each_answer_gives_its_network(visitor, words, size, arrows):
    dialog = visitor.open().preview("advice.csv", ADVICE)
    expect(dialog).to_contain_text("This file looks directed: 4 edges go one way only.")
    expect(keep_button(dialog)).to_be_disabled()
    answer(dialog, words)
    expect(dialog.get_by_role("status")).to_contain_text(size)
    expect(dialog.locator(".heads")).to_have_count(int("directed" in size))
    expect(visitor.click("#preview .primary").page.locator(".network-facts")).to_contain_text(size)
    network = selected_network(visitor)
    assert {(network.labels[tail], network.labels[head]) for tail, head in network.edges.tolist()} == arrows


def test_a_file_that_does_not_look_directed_can_be_taken_so(visitor):
    dialog = visitor.open().preview("friends.csv", FRIENDS)
    expect(keep_button(dialog)).to_be_enabled()
    expect(dialog.get_by_role("slider")).to_be_hidden()
    dialog.get_by_text("Directions", exact=True).click()
    expect(dialog.get_by_role("radio", name="Both ways")).to_be_checked()
    answer(dialog, "Along the arrows")
    expect(dialog.get_by_role("status")).to_contain_text("4 directed edges")


def test_the_counts_follow_the_least_weight(visitor):
    dialog = visitor.open().preview("advice.csv", ADVICE)
    counts, slider, box = (
        dialog.get_by_role("status"),
        dialog.get_by_role("slider"),
        dialog.locator("#preview-min_weight"),
    )
    answer(dialog, "Along the arrows")
    for key, least, edges in (("ArrowRight", "2", 5), ("End", "5", 2), ("Home", "", 6)):
        slider.press(key)
        expect(box).to_have_value(least)
        expect(counts).to_contain_text(f"{edges} directed edges")
    box.fill("heavy")
    box.press("Enter")
    expect(dialog.get_by_role("alert")).to_contain_text("not a number")
    assert len(visitor.problems) == 1 and "400" in visitor.problems.pop()  # noqa: PT018
    box.fill("3.5")
    box.press("Enter")
    expect(counts).to_contain_text("3 directed edges")
    expect(slider).to_have_value("2")
    expect(visitor.click("#preview .primary").page.locator(".network-facts")).to_contain_text("3 directed edges")


def test_a_directed_upload_is_watched_and_its_export_reopens(visitor):
    page = visitor.page
    dialog = visitor.open("watch?rule=fredkin").preview("advice.csv", ADVICE)
    answer(dialog, "Against the arrows")
    dialog.locator("circle").first.hover(force=True)
    ties = ["Listens to 2: Bö, <b>Cy", "Is heard by 2: Bö, Di"]
    expect(dialog.locator(".listening span")).to_have_text(["Ada", *ties])
    visitor.click("#preview .primary")
    expect(page.locator(".network-facts")).to_contain_text("1 node listens to nobody")
    network = selected_network(visitor)
    wait_for_step(visitor, 0)
    point_at(visitor, positions(network, network)[0])
    expect(page.locator("#watch-listening span")).to_have_text(ties)
    expect(page.locator("#watch-node")).to_contain_text("of the 2 it listens to")
    point_at(visitor, positions(network, network)[2])
    expect(page.locator("#watch-node")).to_contain_text("It listens to nobody")
    drawn = ElementTree.parse(visitor.download("[data-download=svg][data-of=nodes]").path()).getroot()
    assert sum(each.get("d", "").count("L") == 2 for each in drawn) == network.n_edges  # the arrows' heads

    exported = visitor.export("json").path()
    assert json.loads(exported.read_bytes())["format_version"] == 2
    assert selected_network(reopen(visitor.open(), exported)).fingerprint == network.fingerprint
    expect(page.locator("h1")).to_have_text("Watch")


@pytest.mark.slow
def test_the_switch_directs_the_run_and_its_export(visitor):
    page = visitor.open("watch?rule=morley&n=100&t=3").page
    wait_for_step(visitor, 3)
    undirected = visitor.export("json").path()
    document = json.loads(undirected.read_bytes())
    assert (document["format_version"], "networks" in document, "directed" in document["settings"]) == (1, False, False)

    assert visitor.click("#directed-field >> text=Directed").query["directed"] == "1"
    expect(page.locator("#selection")).to_contain_text("directed small-world")
    wait_for_step(visitor, 0)
    page.click("#watch-forward")
    on = Topology("small-world", n=100, directed=True)
    assert_canvas(visitor, 1, llna.evolve("morley", on, first_start(on)[0], 1)[1], on)
    directed = visitor.export("json").path()
    document = json.loads(directed.read_bytes())
    assert (document["format_version"], document["networks"]) == (
        2,
        {},
    )  # which makes an earlier release ask its server

    visitor.choose("kind", "Scale-free")
    expect(page.locator("#directed")).to_be_hidden()
    expect(page.locator("#watch-listening")).to_be_hidden()
    expect(page.locator("#selection")).to_contain_text("on scale-free")
    expect(reopen(visitor, undirected).page.locator("#directed input")).not_to_be_checked()
    expect(reopen(visitor, directed).page.locator("#directed input")).to_be_checked()


def test_influence_speaks_of_listeners(visitor):
    page = visitor.open("influence?kind=random&n=36&directed=1").page
    expect(page.locator("[data-name=damage-by-degree] h3")).to_have_text("Damage against number of listeners")
    expect(page.locator("#influential")).to_contain_text("Listeners")


@pytest.mark.slow
def test_an_undirected_result_turns_the_switch_off(visitor, tmp_path):
    exported = tmp_path / "result.json"
    exported.write_text(llna.to_json(llna.simulate("life", Topology("ring", n=36), networks=2, starts=2)))
    page = reopen(visitor.open("simulate?n=36&directed=1"), exported).page
    expect(page.locator("#selection")).to_contain_text("on ring")
    expect(page.locator("#directed input")).not_to_be_checked()
