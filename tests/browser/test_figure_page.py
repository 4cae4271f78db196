"""No figure that llna hands out offers to upload itself to Plotly's cloud."""

import plotly.graph_objects as go
import pytest
from playwright.sync_api import expect

import llna
from llna.figures.html_page import html_page

SHARE, DOWNLOAD = ".modebar-btn[data-title^=Share]", ".modebar-btn[data-title^=Download]"
BARE = go.Figure(go.Scatter(y=[1, 2]))


@pytest.mark.parametrize(
    ("content", "share_buttons"),
    [
        pytest.param(lambda: BARE.to_html().encode(), 1, id="Plotly's default, which has the button"),
        pytest.param(lambda: html_page(BARE), 0, id="llna's page"),
        pytest.param(lambda: llna.Rule.parse("life").plot().to_html().encode(), 0, id="a config that is not llna's"),
    ],
)
def test_the_button_that_uploads(browser, tmp_path, content, share_buttons):
    (file := tmp_path / "figure.html").write_bytes(content())
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(file.as_uri())
        expect(page.locator(DOWNLOAD)).to_have_count(1)
        expect(page.locator(SHARE)).to_have_count(share_buttons)
