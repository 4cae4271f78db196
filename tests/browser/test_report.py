import pytest

from llna.reproduce import reproduce
from tests.harness.visitor import Visitor


@pytest.mark.slow
def test_the_report_draws_by_itself_on_a_phone_in_light_and_dark(browser, tmp_path):
    file = tmp_path / "report.html"
    file.write_text(reproduce(quick=True).html, encoding="utf-8")
    with browser.new_context(viewport={"width": 390, "height": 800}, color_scheme="light") as context:
        page = context.new_page()
        visitor = Visitor(page, file.as_uri())
        page.goto(file.as_uri())
        page.wait_for_selector("body.drawn", timeout=90_000)

        marks = page.locator(".plot").evaluate_all(
            "all => all.map(plot => plot.querySelectorAll('.trace path').length)"
        )
        assert min(marks) > 0
        assert page.locator(".modebar-btn").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert page.locator("header .warning").first.bounding_box()["y"] < 800

        def colours():
            label = page.locator(".xtitle").first.evaluate("text => getComputedStyle(text).fill")
            assert label == page.evaluate("getComputedStyle(document.body).color")
            return label

        light = colours()
        page.emulate_media(color_scheme="dark")
        assert colours() != light
        assert visitor.problems == []
