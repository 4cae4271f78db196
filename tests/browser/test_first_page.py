import pytest
from playwright.sync_api import expect

from tests.harness.traffic import transfers


@pytest.mark.slow
def test_plotly_comes_once_and_a_second_visit_needs_few_requests(new_visitor):
    visitor = new_visitor()
    visitor.open().traces("mean-field")
    assert sum("plotly" in each.url for each in transfers(visitor.page)) == 1
    expect(visitor.page.locator("#welcome")).to_have_count(0)
    visitor.page.goto("about:blank")
    visitor.open().traces("mean-field")
    again = [each.url for each in transfers(visitor.page)]
    assert len(again) <= 10, again
    assert not [url for url in again if url.endswith((".js", ".css"))]


@pytest.mark.parametrize(("scheme", "colour"), [("light", "rgb(34, 43, 56)"), ("dark", "rgb(227, 232, 239)")])
@pytest.mark.parametrize("awaited", ["**/*.js", "**/_dash-update-component*"])
def test_there_is_something_to_read_until_the_page_has_come(new_visitor, server, scheme, colour, awaited):
    page = new_visitor(color_scheme=scheme).page
    page.route(awaited, lambda _: None)
    with page.expect_request(awaited):
        page.goto(server.url, wait_until="commit")
    expect(page.get_by_role("heading", name="llna")).to_have_css("color", colour)
    expect(page.get_by_text("The Game of Life and its relatives")).to_be_in_viewport()
    expect(page.get_by_text("Loading the dashboard")).to_be_visible()


def test_without_javascript_the_page_says_what_it_needs(new_visitor, server):
    page = new_visitor(java_script_enabled=False).page
    page.goto(server.url)
    shown = page.locator("body").inner_text()
    assert "needs JavaScript" in shown
    assert "Loading" not in shown


@pytest.mark.slow
def test_the_page_waits_for_a_module_that_is_late(new_visitor, server):
    visitor, held = new_visitor(), []
    visitor.page.route("**/modules/recent.js", lambda route: held.append(route))
    visitor.page.goto(server.url, wait_until="commit")
    visitor.page.wait_for_function("window.DashRenderer && document.readyState !== 'loading'")
    visitor.page.wait_for_timeout(1000)
    expect(visitor.page.locator(".page")).to_have_count(0)
    held[0].continue_()
    assert visitor.settle().traces("mean-field")
