"""A page shows its result before its slow extras, and those delay nothing."""

import pytest
from playwright.sync_api import expect

import llna
from tests.harness.servers import wait_until

# Watts's rule never settles on a lattice, so its baseline takes ten seconds or more.
SLOW_BASELINE = "synchronise?mode=rule&rule=paper-sync&kind=lattice&n=1600&other_degrees="


@pytest.mark.slow
def test_a_rules_own_curve_comes_first_and_leaving_drops_the_baseline(visitor, server):
    page = visitor.page
    page.goto(f"{visitor.url}{SLOW_BASELINE}&seed=1")
    expect(page.locator("#status")).to_contain_text("Ready, but for Watts's baseline")
    expect(page.locator("#success-by-density .legendtext")).to_have_count(1)
    assert [each.request.rule.name for each in llna.read_results(visitor.export("json").path())] == [
        "Paper's synchroniser"
    ]
    visitor.reach("#nav-simulate").click()
    expect(page.locator("#final-values")).to_be_visible()
    wait_until(lambda: not any(job["is_late"] for job in server.jobs()), 10)


def test_cancelling_an_extra_keeps_the_result(visitor):
    page = visitor.page
    page.goto(f"{visitor.url}{SLOW_BASELINE}&seed=2")
    expect(page.locator("#status")).to_contain_text("Ready, but for")
    expect(page.locator("#success-by-density")).to_be_visible()
    page.click("#cancel")
    expect(page.locator("#status")).to_have_text("Cancelled.")
    expect(page.locator("#results")).not_to_contain_class("stale")


@pytest.mark.slow
def test_the_spectrum_follows_the_rest_of_complexity(visitor):
    page = visitor.page
    page.goto(f"{visitor.url}complexity?rule=fredkin&n=625&runs=2&cloud_networks=1&seed=3")
    expect(page.locator("#complexity-results")).to_contain_text("The spectrum takes longer than the rest")
    expect(page.locator("#entropy-plane")).to_be_visible()
    visitor.settle().traces("spectrum")
    expect(page.locator("#status")).to_have_text("Up to date")
    assert llna.read_results(visitor.export("json").path())[-1].spectrum.shape == (625,)


@pytest.mark.slow
@pytest.mark.parametrize("news", [{"state": "done"}, {"state": "running", "late": True}, {"state": "failed"}], ids=str)
def test_news_of_an_earlier_job_is_not_taken_for_the_pages_own(visitor, server, news):
    """Dash may deliver one more poll of a submission that another has replaced."""
    page = visitor.open("simulate?networks=2").page  # the queue has its file from the first job on
    with server.paused_runners():
        page.goto(f"{visitor.url}simulate?seed={90 + len(str(news))}&networks=3")
        expect(page.locator("#status")).to_contain_text("Queued")
        page.evaluate("news => llna.jobProgressed({job: 'earlier', poll: 'last', message: 'No.', ...news})", news)
        assert page.locator("#status").inner_text().startswith("Queued")
        assert page.evaluate("llna.job.isRunning")
    visitor.settle()
    expect(page.locator("#page-error")).to_be_hidden()
    expect(page.locator("#status")).to_have_text("Up to date")
