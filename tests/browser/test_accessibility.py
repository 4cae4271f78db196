import pytest
from playwright.sync_api import expect

from tests.browser.test_every_page import PAGES
from tests.harness.servers import ROOT

SERIOUS_FAULTS = """async () => (await axe.run()).violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))"""


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault_on_any_page(visitor, scheme):
    page = visitor.open("?n=64&networks=2&starts=4&points=5&atlas_r=3&kept=morley").page
    page.emulate_media(color_scheme=scheme)
    page.add_script_tag(path=ROOT / "node_modules/axe-core/axe.min.js")
    for name in PAGES:
        visitor.reach(f"#nav-{name}").click()
        expect(page.locator("h1")).to_contain_text("tour" if name == "learn" else name.title())
        expect(visitor.settle().page.locator(".card :is(canvas, .main-svg):visible").first).to_be_visible()
        page.evaluate(
            "document.getElementById('conditions')?.setAttribute('open', ''); new Promise(requestAnimationFrame)"
        )
        assert page.evaluate(SERIOUS_FAULTS) == [], name


def test_the_keyboard_skips_to_the_results_and_toggles_an_interval(visitor):
    page = visitor.open("?r=9&beta=8&sigma=12").page
    for key in "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.locator("main")).to_be_focused()
    page.focus("[data-name=rule-diagram]")
    for key in "ArrowDown", "ArrowRight":
        page.keyboard.press(key)
    assert visitor.changing(lambda: page.keyboard.press("Enter")).query["sigma"] == "14"


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize(
    ("address", "opened"),
    [
        ("challenge?goal=lives&n=64&allow=rule,flip,cut#moves=rule0-1.end", "#challenge-tools button"),
        ("teach?n=64", "#sharing summary"),
        ("mark?goal=spread&n=64", "#mark-check"),
        ("watch?kind=lattice&pattern=glider&kept=morley&beside=morley", "#watch-starts summary"),
        ("watch?kind=drawn", "#watch-stage summary"),
        ("?embed=1", ".board-pause"),
        ("", "nav summary"),
        ("", "[data-name=derrida] summary"),
    ],
)
def test_axe_finds_no_serious_fault_in_lessons_frames_and_open_menus(visitor, scheme, address, opened):
    page = visitor.page
    page.emulate_media(color_scheme=scheme)
    visitor.open(address).page.add_script_tag(path=ROOT / "node_modules/axe-core/axe.min.js")
    if address.startswith("mark"):
        expect(page.locator("#mark-challenge")).not_to_be_empty()
        page.fill("#mark-solutions", f"Ann {page.input_value('#mark-challenge')}#moves=end\nBo")
    page.locator(opened).first.click()
    page.wait_for_selector(".card canvas:visible, #mark-table td")
    page.evaluate("new Promise(requestAnimationFrame)")
    assert page.evaluate(SERIOUS_FAULTS) == []
