import pytest
from playwright.sync_api import expect, sync_playwright

from tests.harness.chromium import launch
from tests.harness.servers import Server
from tests.harness.visitor import Visitor

SCREEN = {"width": 1280, "height": 720}

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), max_jobs=2) as running:
        yield running


@pytest.fixture(scope="package")
def browser():
    """Never skipped."""
    with sync_playwright() as playwright:
        yield launch(playwright)


def _open_browser(browser, server, **options):
    defaults = {"viewport": SCREEN, "permissions": ["clipboard-read", "clipboard-write"]}
    return Visitor(browser.new_context(**defaults | options).new_page(), server.url)


@pytest.fixture
def new_visitor(browser, server):
    """Opens separate browsers. A console error, or a request to another address, fails the test."""
    visitors = []

    def open_browser(on=server, **options):
        visitors.append(_open_browser(browser, on, **options))
        return visitors[-1]

    yield open_browser
    for each in visitors:
        each.page.context.close()
    assert [problem for each in visitors for problem in each.problems] == []


@pytest.fixture(scope="package")
def regular(browser, server):
    return _open_browser(browser, server)


@pytest.fixture
def visitor(regular):
    """One tab for many tests, under the same rules: it loads a page faster than a new one."""
    page = regular.page
    regular.problems.clear()
    yield regular
    problems = list(regular.problems)
    if page.url.startswith(regular.url):
        page.evaluate("sessionStorage.clear()")  # which remembers Present
    page.goto("about:blank")
    page.set_viewport_size(SCREEN)
    page.emulate_media(color_scheme="light")
    page.context.new_cdp_session(page).send("Page.resetNavigationHistory")
    assert problems == []
