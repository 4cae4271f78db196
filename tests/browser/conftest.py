import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import Visitor
from tests.servers import Server

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="package")
def browser():
    """The Chromium on PATH, or else Playwright's own, which `make test` installs. Never skipped."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def new_visitor(browser, server):
    """Opens separate browsers. A console error, or a request to another address, fails the test."""
    visitors = []

    def open_browser(on=server, **options):
        defaults = {"viewport": {"width": 1280, "height": 720}, "permissions": ["clipboard-read", "clipboard-write"]}
        visitors.append(Visitor(browser.new_context(**defaults | options).new_page(), on.url))
        return visitors[-1]

    yield open_browser
    for each in visitors:
        each.page.context.close()
    assert [problem for each in visitors for problem in each.problems] == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
