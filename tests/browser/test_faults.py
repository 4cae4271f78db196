"""Whatever happens to the server, the page ends with a result or a message."""

import re
from urllib.parse import urlencode

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from tests.harness.servers import LONG_SIMULATION, Server, wait_until

SILENCE_MS = 5100  # after which the page submits its job again
SUBMISSIONS = 4
BROKEN_REQUESTS = ("net::ERR_", "the server did not respond")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), max_jobs=1) as running:
        yield running


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()


@pytest.fixture
def page(visitor):
    """A page whose timers a test can hold and hurry."""
    visitor.page.clock.install()
    yield visitor.page
    visitor.problems[:] = [each for each in visitor.problems if not any(text in each for text in BROKEN_REQUESTS)]


def running_jobs(page, server):
    page.wait_for_timeout(10)  # lets Playwright deal with the page's requests
    return [job for job in server.jobs() if job["state"] == "running"]


@pytest.mark.slow
def test_an_early_cancel_a_killed_worker_and_a_restart_in_mid_run(server, visitor, page):
    visitor.open(f"simulate?{urlencode(LONG_SIMULATION | {'networks': 1, 'steps': 1, 'starts': 2})}")
    visitor.enter("networks", "300").enter("steps", "3000")
    status, held = page.locator("#status"), []

    def hold_submission(route):
        is_submission = "signature" in route.request.post_data
        held.append(route) if is_submission and not held else route.continue_()

    page.route("**/_dash-update-component*", hold_submission)
    page.click("#run")
    wait_until(lambda: page.wait_for_timeout(10) or held)
    page.click("#cancel")
    with page.expect_response(lambda response: "cancelJob" in response.url):
        held[0].continue_()
    page.unroute_all()
    assert server.jobs() == []
    expect(status).to_have_text("Cancelled.")

    page.click("#run")
    (before,) = wait_until(lambda: running_jobs(page, server))
    server.runners()[0].parent().kill()
    wait_until(lambda: [job for job in running_jobs(page, server) if job["since"] > before["since"]])
    expect(status).to_contain_text("Running")
    page.click("#cancel")
    wait_until(lambda: not running_jobs(page, server))

    visitor.enter("networks", "40")
    page.click("#run")
    wait_until(lambda: running_jobs(page, server))
    server.kill()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 3)  # however long the restart takes
    server.__enter__()
    page.clock.resume()
    page.clock.fast_forward(SILENCE_MS)
    expect(status).to_have_text("Up to date")
    on = llna.Topology("small-world", n=10_000)
    expected = llna.simulate(llna.Rule.parse("morley"), on, networks=40, starts=2, steps=3000).state_quartiles[1, ::3]
    np.testing.assert_allclose(visitor.trace("state", "ρ⁰ = 0.5")["y"], expected, atol=1e-6)

    visitor.enter("networks", "300")
    page.click("#run")
    expect(status).to_contain_text("Running")
    server.kill()
    for _ in range(SUBMISSIONS):
        page.clock.fast_forward(SILENCE_MS)
    expect(status).to_contain_text("The server does not answer")
    expect(page.locator(".page")).to_have_attribute("aria-busy", "false")
    expect(page.locator("#progress")).to_be_hidden()


@pytest.mark.slow
def test_a_job_outlives_dropped_polls_other_pages_and_a_reload(tmp_path, new_visitor):
    with Server(tmp_path, max_jobs=2, workers=1, max_estimate_seconds=3000) as server:
        visitor = new_visitor(server)
        page, status, entry = visitor.page, visitor.page.locator("#status"), visitor.page.locator("#jobs > span")
        page.clock.install()
        visitor.open(f"simulate?{urlencode(LONG_SIMULATION | {'n': 90_000, 'steps': 10_000, 'networks': 100})}")
        page.click("#run")
        (job,) = wait_until(lambda: running_jobs(page, server))

        for _ in range(SUBMISSIONS + 1):
            with page.expect_event("requestfailed"):
                page.route("**/_dash-update-component*cacheKey*", lambda route: route.abort(), times=1)
            with page.expect_response(lambda response: "cacheKey" in response.url):
                page.clock.fast_forward(SILENCE_MS)
            expect(status).to_contain_text("Running")

        visitor.reach("#nav-explore").click()
        expect(entry).to_contain_text(re.compile(r"Simulate: \d+%"))
        page.reload()
        entry.get_by_role("link").click()
        expect(status).to_contain_text("Running")
        assert [each["since"] for each in running_jobs(page, server)] == [job["since"]]

        visitor.reach("#nav-learn").click()
        entry.get_by_role("button", name="Cancel Simulate").click()
        wait_until(lambda: not running_jobs(page, server))
        expect(entry).to_have_count(0)

        visitor.open("atlas?networks=1&starts=1&steps=1").enter("steps", "1000").enter("networks", "30")
        visitor.enter("starts", "8")
        with server.paused_runners():
            page.click("#run")
            expect(status).to_contain_text("Queued")
            visitor.reach("#nav-explore").click()
            expect(entry).to_contain_text("Atlas")
        entry.get_by_role("link", name="Atlas: ready").click()
        expect(status).to_have_text("Up to date")
        expect(entry).to_have_count(0)
        page.goto("about:blank")
    visitor.problems[:] = [each for each in visitor.problems if not any(text in each for text in BROKEN_REQUESTS)]
