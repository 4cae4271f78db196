"""Pages say only what is so, also where features meet."""

import json
import random
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import llna
from llna.conditions import SEEDINGS

SMALL = "n=36&networks=2&starts=3&steps=9"
GAPPY = b"1 2\n2 4\n4 5\n5 6\n6 7\n7 1\n2 6\n7 9\n9 12\n12 4\n12 15\n15 16\n"


def test_a_sweep_compares_no_topology_that_lacks_the_pinned_node(visitor):
    page = visitor.open("sweeps?kind=les-miserables&pinned=Valjean&points=3").page
    expect(page.locator("#status")).to_have_text("Up to date")
    expect(page.locator("#selection")).to_contain_text("Les Misérables, 77 nodes · 1 pinned node")
    expect(page.locator("#compare-error")).to_contain_text("only this network has the pinned nodes")


@pytest.mark.slow
def test_pins_that_count_as_positions_name_their_nodes(visitor):
    page = visitor.open().upload("gappy.txt", GAPPY).page
    visitor.open(f"{page.url}&pinned=1,3")
    expect(page.locator("#pinned-error")).to_be_visible()
    expect(page.locator("#pinned-error")).to_contain_text("1 is node '2', 3 is node '5'")
    visitor.enter("pinned", "1, @3")
    expect(page.locator("#pinned-error")).to_be_empty()


@pytest.mark.parametrize(
    ("address", "figure", "leftover"),
    [
        ("sweeps?over=p&p=0.37&points=2", "final-state-by-p", "0.37"),
        ("sweeps?over=noise&noise=0.037&points=2", "final-state-by-noise", "0.037"),
        ("sweeps?over=both&p=0.37&grid=2", "final-state-by-p-and-density", "0.37"),
        ("synchronise?mode=rule&p=0.37&success_points=2", "success-by-p", "0.37"),
        ("simulate?kind=ring&p=0.37&compare=random", "state-random", "ring, p"),
    ],
)
def test_a_figure_is_not_titled_with_what_it_does_not_show(visitor, address, figure, leftover):
    visitor.open(f"{address}&{SMALL}").traces(figure)
    saved = visitor.download(f"[data-name={figure}] [data-save=svg]")
    title = re.search(r'class="gtitle".*?>([^<>]+)</text>', Path(saved.path()).read_text(encoding="utf-8"))[1]
    assert "36 nodes" in title
    assert leftover not in title
    if address.startswith("sweeps"):
        assert leftover not in visitor.page.text_content("#selection") + saved.suggested_filename


def test_a_plot_is_not_titled_with_the_p_that_it_varies():
    swept = llna.sweep("life", llna.Topology("ring", n=20, p=0.37), over="p", values=[0.1], networks=1)
    assert "on ring, 20 nodes" in swept.plot().layout.title.text


def test_the_atlas_offers_all_rules_where_an_equivalent_differs(visitor):
    page = visitor.open("atlas?atlas_r=3&kind=karate&starts=3&pinned=0&rule=3,7,3").page
    expect(page.locator("#atlas-omission")).to_contain_text("because some nodes are pinned")
    expect(page.locator("#atlas-facts")).to_contain_text("is not run")
    visitor.click("#all-rules")
    expect(page.locator("#atlas-omission")).to_be_empty()
    expect(page.locator("#atlas-facts")).to_contain_text(re.compile(r"All rules64.*φ\(3, 7, 3\)HW"))
    expect(page.locator("#atlas-correlations")).to_be_visible()


def test_an_example_sets_everything_that_it_depends_on(visitor):
    visitor.open("influence?kind=les-miserables&pinned=Valjean&noise=0.1&rule=morley&starts=2").click("#karate-club")
    expect(visitor.page.locator("#selection")).to_have_text("Morley φ(9, 328, 52) on Zachary's karate club, 34 nodes")


QUICK_EXAMPLES = "#pinned-hubs, #karate-club, #hubs, #paper-comparison, #watch-starts [data-pattern=glider]"


def next_step(visitor, chance):
    """Do one thing that a visitor might."""
    page = visitor.page
    match chance.choice(["page", "page", "page", "example", "example", "upload", "network", "condition", "condition"]):
        case "page":
            names = {"Explore", "Watch", "Simulate", "Sweeps", "Atlas", "Influence"} - {page.text_content("h1")}
            name = chance.choice(sorted(names))
            visitor.reach(f"#nav-{name.lower()}").click()
            expect(page.locator("h1")).to_have_text(name)
            expect(page.locator("#selection")).not_to_be_empty()
            visitor.settle()
        case "example" if count := page.locator(QUICK_EXAMPLES).count():
            visitor.click(f":nth-match(:is({QUICK_EXAMPLES}), {chance.randrange(count) + 1})")
        case "upload":
            visitor.upload(f"gappy-{chance.randrange(99)}.txt", GAPPY)
        case "network":
            titles = {"Ring (Watts-Strogatz)", "Florentine families", "Random"} - {page.text_content("#kind")}
            visitor.choose("kind", chance.choice(sorted(titles)))
        case "condition":
            page.evaluate("document.getElementById('conditions').open = true")
            key, values = chance.choice([("pinned", {"", "1, 2=dead", "@0"}), ("noise", {"0", "0.01", "0.05"})])
            visitor.enter(key, chance.choice(sorted(values - {page.input_value(f"#{key}")})))


def claims_of(heading):
    rule, name, nodes, conditions = re.fullmatch(r"(.*?) on (.*), ([\d,]+) nodes(?: · (.*))?", heading).groups("")
    return rule, name, int(nodes.replace(",", "")), set(filter(None, conditions.split(", ")))


def facts_of(conditions):
    count = len(conditions.pinned or ())
    facts = {
        f"noise {conditions.noise:g}": conditions.noise,
        f"synchrony {conditions.synchrony:g}": conditions.synchrony < 1,
        "1 pinned node" if count == 1 else f"{count} pinned nodes": count,
        f"seeded {SEEDINGS[conditions.seeding]}": conditions.seeding != "random",
    }
    return {words for words, holds in facts.items() if holds}


def check_heading(visitor):
    """Compare the heading with what the page exports."""
    page = visitor.page
    rule, name, nodes, conditions = claims_of(page.text_content("#selection"))
    if page.text_content("h1") == "Watch":
        expect(page.locator("#watch-player")).to_have_attribute("aria-busy", "false")
        settings = json.loads(Path(visitor.export("json").path()).read_text())["settings"]
        assert any("pinned" in each for each in conditions) == bool(settings["pinned"])
        if page.text_content("#watch-caption").startswith("Glider, found by"):
            assert (rule, name, conditions) == ("Game of Life φ(9, 8, 12)", "lattice", set())
        return
    request = llna.read_results(visitor.export("json").path())[0].request
    assert (name, nodes, conditions) == (request.on.name, request.on.n_nodes, facts_of(request.conditions))
    if request.study == "census":
        assert rule.endswith(f"r = {request.r}")
    else:
        assert llna.Rule.parse(rule[rule.index("φ") :]) == request.rule


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_every_heading_on_a_walk_is_true_of_the_request_shown(visitor, seed):
    chance, checked = random.Random(seed), 0
    page = visitor.open(f"?{SMALL}&points=3&atlas_r=3").page
    for _ in range(14):
        next_step(visitor, chance)
        if page.locator("#status.stale").count() and not page.text_content("#page-error"):
            visitor.click("#run")
        if not page.text_content("#page-error"):
            check_heading(visitor)
            checked += 1
    assert checked >= 10
