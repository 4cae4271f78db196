"""Which requests count as one browser's."""

from flask import Flask

from llna.web.jobs.browsers import this_browser


def browser_of(header="", cookie="", end_id=""):
    headers = {"X-Llna-Browser": header, "Cookie": f"llna-browser={cookie}"}
    with Flask(__name__).test_request_context(headers=headers, query_string={"endId": end_id}):
        return this_browser()


def test_the_header_goes_before_the_cookie_and_that_before_the_page_load():
    assert browser_of("a", "b", "c") == browser_of("a") != browser_of("d", "b", "c")
    assert browser_of("", "b", "c") == browser_of("", "b") != browser_of("", "d", "c")
    assert browser_of(end_id="c") == browser_of(end_id="c") != browser_of(end_id="d")
    assert browser_of() != browser_of()
