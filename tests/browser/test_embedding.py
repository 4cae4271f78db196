import pytest
from playwright.sync_api import expect

FRAME = {"width": 700, "height": 500}
SMALL = "n=64&networks=2&starts=4&points=5&atlas_r=3&runs=4&cloud_networks=1"
OUT_OF_VIEW = """[...document.querySelectorAll("button, canvas, input, .js-plotly-plot")]
    .filter((each) => each.checkVisibility())
    .map((each) => [each.id || each.className, each.getBoundingClientRect()])
    .filter(([, box]) => box.left < 0 || box.top < 0 || box.right > 700 || box.bottom > 500).map(([name]) => name)"""


@pytest.mark.parametrize(
    ("address", "figures"),
    [
        ("?", 3),
        ("watch?", 0),
        ("watch?kept=morley&beside=morley&pattern=glider&", 0),
        ("challenge?goal=lives&allow=rule,flip&", 0),
        ("simulate?kind=lattice&compare=small-world,random&", 3),
        *((f"{name}?", 2) for name in ("sweeps", "atlas", "complexity", "synchronise", "influence")),
    ],
)
def test_an_embedded_page_fits_its_frame(visitor, address, figures):
    page = visitor.page
    page.set_viewport_size(FRAME)
    visitor.open(f"{address}{SMALL}&embed=1")
    page.wait_for_selector(".card :is(canvas, .main-svg):visible")
    expect(page.locator(".plot:visible")).to_have_count(figures)
    page.wait_for_function(f"{OUT_OF_VIEW}.length === 0")
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [700, 500]
    assert all(plot.bounding_box()["height"] > 150 for plot in page.locator(".plot:visible").all())
    expect(page.locator("#top")).to_be_hidden()


def test_the_copied_iframe_plays_the_same_run_and_leads_back(new_visitor):
    visitor = new_visitor().open("watch?kind=lattice&n=400&pattern=glider#flips=0_5")
    visitor.reach("#copy-iframe").click()
    page, copied = visitor.page, visitor.clipboard()
    page.goto(f"{visitor.url}health")
    page.evaluate("html => document.body.innerHTML = html", copied)
    assert page.locator("iframe").bounding_box().items() >= FRAME.items()
    frame = page.frame_locator("iframe")
    expect(frame.locator("#watch-count")).to_have_text("6 of 400 alive")
    frame.locator("#watch-play").click()
    expect(frame.locator("#watch-count")).to_have_text("5 of 400 alive")
    with page.expect_popup() as whole:
        frame.locator("#leave-frame").click()
    expect(whole.value.locator("#top")).to_be_visible()
    assert "pattern=glider" in whole.value.url
