"""The dashboard in a frame on another site, where the browser keeps no cookie for it."""

import json
import threading
from functools import partial
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.harness.chromium import launch
from tests.harness.servers import LONG_SIMULATION, Server, wait_until
from tests.harness.visitor import reach

pytestmark = pytest.mark.xdist_group("browser-frames")

NEVER_OUT_OF_PATIENCE = 600  # so that only the browser's word drops a job
ALLOW_THIRD_PARTIES, BLOCK_THIRD_PARTIES = 0, 1  # Chromium's setting for cookies, which also governs storage
CAN_STORE = "() => { try { return Boolean(localStorage); } catch { return false; } }"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), max_jobs=1, patience_seconds=NEVER_OUT_OF_PATIENCE) as running:
        yield running


@pytest.fixture(scope="module")
def course_url(server):
    address = escape(f"{server.url}simulate?{urlencode(LONG_SIMULATION)}")

    class CoursePage(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response_only(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(f'<iframe name="llna" src="{address}" width="1250" height="700"></iframe>'.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), CoursePage) as listener:
        threading.Thread(target=listener.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://localhost:{listener.server_port}/"
        listener.shutdown()


def open_profile(browser, folder, cookie_controls):
    """Return a context with settings of its own. The usual ones are incognito, and deny a frame its storage."""
    (folder / "Default").mkdir()
    (folder / "Default/Preferences").write_text(json.dumps({"profile": {"cookie_controls_mode": cookie_controls}}))
    with_profile = partial(browser.browser_type.launch_persistent_context, folder)
    return launch(SimpleNamespace(chromium=SimpleNamespace(launch=with_profile)), whole=True)


def job_keys(server):
    return list(server.jobs_by_key())


@pytest.mark.slow
@pytest.mark.parametrize("has_storage", [True, False], ids=["with storage", "without storage"])
def test_a_framed_page_follows_replaces_and_cancels_its_jobs(browser, server, course_url, tmp_path, has_storage):
    with open_profile(browser, tmp_path, ALLOW_THIRD_PARTIES if has_storage else BLOCK_THIRD_PARTIES) as context:
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(course_url)
        frame = page.frame_locator("iframe")
        frame.locator('.page[aria-busy="false"]').wait_for()
        assert page.frame("llna").evaluate(CAN_STORE) == has_storage
        frame.locator("#run").click()
        expect(frame.locator("#status")).to_contain_text("Running")
        (first,) = job_keys(server)

        frame.locator("#steps").fill("2999")
        frame.locator("#steps").press("Enter")
        frame.locator("#run").click()
        wait_until(lambda: page.wait_for_timeout(10) or first not in job_keys(server), 10)
        expect(frame.locator("#jobs .running")).to_have_count(1)

        reach(frame, "#nav-explore").click()
        expect(frame.locator("#run")).to_have_count(0)
        if has_storage:
            page.frame("llna").goto(server.url)  # a new page load
        with page.expect_response(f"{server.url}jobs") as poll:
            pass
        assert [status["state"] for status in poll.value.json().values()] == ["running"]
        expect(frame.locator("#jobs .running")).to_contain_text("%")

        frame.locator("#jobs").get_by_role("button", name="Cancel").click()
        wait_until(lambda: page.wait_for_timeout(10) or not server.jobs(), 10)
        assert context.cookies() == []
        assert errors == []
