from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from pages.learn.tour import STEPS
from tests.harness.dash_client import Client

PAGES = ("watch", "simulate", "sweeps", "atlas", "complexity", "synchronise", "influence", "learn", "explore")
SUBJECTS = {"atlas": "All rules of r = 3", "synchronise": "Rules of r = 9"}

# Plotly draws a kind of trace that was trimmed away as a scatter plot, without a word.
MISDRAWN_TRACES = """[...document.querySelectorAll(".js-plotly-plot")].flatMap((plot) => plot._fullData ?? [])
    .filter((trace) => trace.type !== (trace._input.type ?? "scatter")).map((trace) => trace._input.type)"""


@pytest.mark.slow
def test_every_page_fits_a_dark_phone_and_works_on_a_real_network(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(color_scheme="dark")
    visitor.open("?rule=morley&kind=karate&networks=2&starts=4&points=5&atlas_r=3")
    for name in PAGES:
        visitor.reach(f"#nav-{name}").click()
        expect(page.locator("h1")).to_have_text("Life on networks: a tour" if name == "learn" else name.title())
        expect(visitor.settle().page.locator(".card :is(canvas, .main-svg):visible").first).to_be_visible()
        assert page.evaluate(MISDRAWN_TRACES) == [], name
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, name
        if name != "learn":
            expect(page.locator("#selection")).to_contain_text(
                f"{SUBJECTS.get(name, 'Morley φ(9, 328, 52)')} on Zachary"
            )
            expect(page.locator("#page-error")).to_be_hidden()
    expect(page.locator("#beta")).to_be_hidden()
    page.click("#fold")
    expect(page.locator("#beta")).to_be_visible()


def test_the_pages_of_a_lesson_fit_a_phone(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 390, "height": 800})
    for name in "challenge", "teach", "mark":
        visitor.open(f"{name}?goal=lives&n=64&allow=flip,hold,block,cut,link,rule&title={'W' * 120}")
        page.wait_for_selector("#challenge-tools button, #copy-challenge, #mark-check")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, name


def test_the_tours_links_are_valid_settings(server):
    client = Client(server.url)
    for link in (urlsplit(address) for step in STEPS for address in step.links.values()):
        name = link.path.strip("/") or "explore"
        reply = client.call(f"{name}-question", {"query": dict(parse_qsl(link.query))})
        assert reply["response"][f"{name}-answer"]["data"]["errors"] == {}, link


def test_kept_scripts_are_never_mixed_up(server):
    client = Client(server.url)
    scripts = ["_dash-component-suites/dash/dcc/async-slider.js", "_dash-component-suites/dash/dcc/async-dropdown.js"]
    for path in [*scripts, *scripts, "_dash-dependencies", f"elsewhere/{scripts[0]}", scripts[0]]:
        plain = client.send("GET", path, headers={"Accept-Encoding": "identity"})[1]
        assert client.get(path)[:200] == plain[:200]
        assert len(client.get(path)) == len(plain)


def test_an_unknown_address_leads_back(visitor):
    visitor.open("nowhere").click("text=Go to Explore")
    expect(visitor.page.locator("h1")).to_have_text("Explore")
