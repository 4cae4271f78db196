"""A lesson from end to end: a teacher sets a challenge, students play it, and the teacher checks their links."""

import csv
import re
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from pages.challenge.challenge import form_of, link_ending
from pages.learn.challenges import CHALLENGES
from tests.browser.test_first_screen import PHONE

TITLE, NAME = "<img src=x> & co", "=Ann <b>Lee</b>"


def played(visitor, address):
    visitor.open(address).page.wait_for_selector("#challenge[aria-busy=false]")
    return visitor.page


def on_screen(page, place):
    box = page.locator("#challenge-board").bounding_box()
    return box["x"] + place[0] * box["width"], box["y"] + place[1] * box["height"]


@pytest.mark.slow
def test_a_lesson_on_an_upload_with_a_pin(new_visitor, server):
    teacher, student = new_visitor(), new_visitor(**PHONE)
    teacher.open("watch?threshold=0.6&kept=life").upload("path.csv", b"source,target\nA,B\nB,C\nC,D\nD,E\n")
    teacher.enter("density", "0").page.click("#conditions summary")
    teacher.enter("pinned", "A").click("text=Set a challenge from this view").enter("title", TITLE).enter("most", "2")
    expect(teacher.page.locator("#idle-outcome")).to_contain_text("does not solve it. At step 20, 1 of 5")
    teacher.page.click("#copy-challenge")
    link = teacher.clipboard()

    page = played(student, link)
    expect(page.locator("h1")).to_have_text(TITLE)
    places = page.evaluate(
        """async () => {
            const request = { method: "POST", headers: { "Content-Type": "application/json" } };
            const body = JSON.stringify({ settings: llna.query.values });
            const reply = await fetch("challenge/play", { ...request, body });
            return [...llna.fromBase64((await reply.json()).picture.places, Float32Array)];
        }"""
    )
    handed_in = []
    for node, verdict in (2, "Not yet. At step 20, 3 of 5"), (4, "Solved in 2 moves!"):
        page.touchscreen.tap(*on_screen(page, places[2 * node :]))
        expect(page.locator("#challenge-verdict")).to_contain_text(verdict)
        page.tap("#challenge-hand-in")
        page.wait_for_function("navigator.clipboard.readText().then((text) => text === location.href)")
        handed_in.append(page.url)
    page.touchscreen.tap(*on_screen(page, places[2:]))
    expect(page.locator("#toast")).to_contain_text("no move left")
    page.reload()
    expect(page.locator("#challenge-verdict")).to_contain_text("Solved in 2 moves!")

    page, (half, whole) = teacher.page, handed_in
    page.click("#to-marking")
    expect(page.locator("#mark-challenge")).to_have_value(link)
    page.fill("#mark-solutions", f"{NAME}\t{whole}\nBo\t{half}\nCy\t{whole[:-5]}")
    rows = list(csv.DictReader(teacher.download("#mark-csv").path().read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["result"], row["moves"]) for row in rows] == [
        (f"'{NAME}", "solved", "2"),
        ("Bo", "not solved", "1"),
        ("Cy", "cannot be checked", ""),
    ]
    expect(page.locator("#mark-table td:nth-child(2)")).to_have_text([NAME, "Bo", "Cy"])
    expect(page.locator("#mark-table tr").last).to_contain_text("cut off")
    for file in server.folder.rglob("*"):
        with suppress(FileNotFoundError, IsADirectoryError):  # the queue's files come and go
            assert not re.search(rb"Ann.{1,20}Lee", file.read_bytes()), file  # however the name is escaped
    assert "Ann" not in page.url + page.evaluate("JSON.stringify([localStorage, sessionStorage])")


@pytest.mark.slow
def test_learns_boards_play_and_lead_to_edges_that_are_cut_by_tap_and_by_keyboard(visitor):
    page = visitor.open().page
    visitor.reach("#nav-challenges").click()
    expect(page.locator("#challenges h2")).to_be_in_viewport()
    expect(page.locator("#challenges .board")).to_have_count(8)
    expect(page.locator("#lesson-6 .board-status")).to_contain_text("Freezes")
    page.click("text=Take challenge 6")
    verdict, places = page.locator("#challenge-verdict"), form_of(CHALLENGES[5]).places
    expect(verdict).to_contain_text("18 of 18")
    page.mouse.click(*on_screen(page, (places[1] + places[16]) / 2))
    expect(verdict).to_contain_text("12 of 18")
    page.focus("#challenge-board")
    for key in *["ArrowRight"] * 6, "Enter", *["ArrowRight"] * 5, "Enter":
        page.keyboard.press(key)
    expect(verdict).to_contain_text("Solved in 2 moves!")
    assert page.url.endswith("moves=cut1-16.cut5-10.end")
    for button, count in ("reset", 0), ("undo", 2), ("undo", 1):
        page.click(f"#challenge-{button}")
        expect(page.locator("#challenge-count")).to_have_text(f"Moves: {count} of 2")
    page.go_back()
    expect(page.locator("#challenges h2")).to_be_in_viewport()


def test_a_rule_is_changed_by_its_switches_and_an_edge_is_dragged(visitor):
    page = played(visitor, "challenge" + link_ending(form_of(CHALLENGES[7])))
    for name in "rule0-0", "rule0-1":
        page.press(f"[name={name}]", "Enter")
    expect(page.locator("#challenge-verdict")).to_contain_text("Solved in 2 moves!")
    expect(page.locator("[name=rule0-1]")).to_have_attribute("aria-pressed", "true")

    page, places = played(visitor, "challenge" + link_ending(form_of(CHALLENGES[4]))), form_of(CHALLENGES[4]).places
    for other in 7, 13:
        page.mouse.move(*on_screen(page, places[other]))
        page.mouse.down()
        page.mouse.move(*on_screen(page, places[0]), steps=3)
        page.mouse.up()
    expect(page.locator("#challenge-verdict")).to_contain_text("Solved in 2 moves!")


def test_a_damaged_link_says_so_and_an_empty_one_opens_the_first_challenge(visitor):
    page = played(visitor, "challenge")
    expect(page.locator("h1")).to_have_text("Start a rumour")
    page.goto(page.url + "#moves=flip1.e")
    expect(page.locator("#challenge-problem")).to_contain_text("cut off")
    expect(page.locator("#challenge-count")).to_have_text("Moves: 0 of 1")
    visitor.open("challenge?goal=spread&kind=drawn&drawing=1eNp")
    expect(page.locator("#challenge-problem")).to_contain_text("drawn network is cut off or damaged")
    expect(page.locator("#challenge-stage")).to_be_hidden()


def test_a_teachers_link_has_what_was_just_typed_or_is_withheld_and_a_paste_is_not_lost(new_visitor):
    teacher = new_visitor().open("teach?n=400")
    page = teacher.click("#allow >> text=Cut").page
    page.click("#copy-challenge")
    expect(page.locator("#toast")).to_contain_text("Mend the setting")
    teacher.click("#allow >> text=Cut").page.fill("#title", "Fresh")
    page.click("#copy-challenge")
    assert "title=Fresh" in teacher.clipboard()
    page.click("#to-marking")
    expect(page.locator("#mark-challenge")).not_to_be_empty()
    page.fill("#mark-solutions", "Ann")
    teacher.changing(page.go_back).page.go_forward()
    expect(page.locator("#mark-solutions")).to_have_value("Ann")
