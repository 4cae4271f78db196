"""Present, on a projector of 1280 x 720."""

import pytest
from playwright.sync_api import expect

TITLES = ["Simulate", "Synchronise", "Complexity"]
TRACK = "title => llna.job.elsewhere.track(title, { title, link: location.href, status: { state: 'failed' } })"
IS_ON_TOP = """element => {
    const { left, top, width } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(left + width / 2, top + 3));
}"""


def test_every_topology_can_be_seen_and_chosen(visitor):
    page = visitor.open("watch").click("#present").page
    page.click("#fold")
    page.click("#kind")
    expect(page.locator(".dash-dropdown-content")).to_be_in_viewport(ratio=1)
    first = page.get_by_role("option", name="Lattice (torus)")
    assert first.evaluate(IS_ON_TOP)
    assert visitor.changing(first.click).query["kind"] == "lattice"


def test_jobs_leave_the_board_on_the_screen_and_can_be_dismissed(new_visitor):
    visitor = new_visitor().open("watch")
    page = visitor.page
    for title in TITLES:
        page.evaluate(TRACK, title)
    expect(page.locator("#jobs > span")).to_have_count(3)
    expect(page.locator("#watch-player")).to_be_in_viewport(ratio=1)
    visitor.click("#present")
    expect(page.locator("#watch-player")).to_be_in_viewport(ratio=1)
    expect(page.locator("#watch-undo")).to_be_visible()
    for title in reversed(TITLES):
        button = page.get_by_role("button", name=f"Dismiss {title}")
        expect(button).to_be_in_viewport(ratio=1)
        button.click()
    expect(page.locator("#jobs")).to_be_hidden()


@pytest.mark.slow
def test_presenting_survives_a_reload_until_it_is_stopped(new_visitor):
    visitor = new_visitor().open().click("#present")
    for size in 17, 12:
        visitor.page.reload()
        visitor.settle().traces("mean-field")
        assert visitor.page.evaluate("document.querySelector('#mean-field .js-plotly-plot').layout.font.size") == size
        expect(visitor.page.locator("aside")).to_be_visible(visible=size == 12)
        visitor.click("#present")
