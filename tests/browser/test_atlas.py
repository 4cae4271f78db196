import itertools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology

SMALL = "n=100&networks=2&starts=8&steps=20"
ON, SIZE = Topology("small-world", n=100), {"networks": 2, "starts": 8, "steps": 20}


@pytest.fixture(scope="module")
def census():
    return llna.census(5, ON, **SIZE)


def drawn(visitor):
    expect(visitor.settle().page.locator('.card.atlas[aria-busy="false"]')).to_have_count(2)
    return visitor.page


def pixel(visitor, plot, x, y):
    """Return where Plotly's axes put a value, so that points painted elsewhere would be missed."""
    graph = drawn(visitor).locator(f"#{plot} .js-plotly-plot")
    graph.scroll_into_view_if_needed()
    return graph.evaluate(
        """(plot, [x, y]) => {
            const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
        }""",
        [float(x), float(y)],
    )


def drag(visitor, tool, plot, *corners):
    button = drawn(visitor).locator(f"[data-tool={tool}]")
    if button.get_attribute("aria-pressed") == "false":
        button.click()
    first, *others = [pixel(visitor, plot, *corner) for corner in corners]
    mouse = visitor.page.mouse
    mouse.move(*first)
    mouse.down()
    for each in others:
        mouse.move(*each)
    mouse.up()


def paint_at(visitor, plot, x, y):
    """Return the red, green, blue and opacity of the points' canvas."""
    return visitor.page.locator(f"#{plot} canvas").evaluate(
        """(canvas, [x, y]) => {
            const box = canvas.getBoundingClientRect();
            return [...canvas.getContext("2d").getImageData(x - box.left, y - box.top, 1, 1).data];
        }""",
        pixel(visitor, plot, x, y),
    )


def plotted(visitor, plot, what):
    return drawn(visitor).locator(f"#{plot} .js-plotly-plot").evaluate(f"plot => plot.{what}")


def listed(page):
    """Return the numbers in each row of the table, from r, β and σ on."""
    rows = page.locator("#atlas-table tbody tr").evaluate_all(
        "rows => rows.map((row) => [...row.cells].filter((_, index) => index !== 1).map((cell) => cell.innerText))"
    )
    return np.array([[float(number) for number in re.findall(r"[0-9.]+", " ".join(row))] for row in rows])


def expect_rows(page, census, rows):
    finals = [each[[1, 0, 2]] for each in (census.state_quartiles, census.defect_quartiles)]
    columns = np.vstack((census.beta, census.sigma, census.hamming_weight, census.boolean_sensitivity, *finals))
    np.testing.assert_allclose(listed(page)[:, 1:], columns.T[rows[:12]], atol=5.1e-4)
    expect(page.locator("#atlas-table .note")).to_contain_text(f"of {len(rows):,}")


def test_the_plots_and_the_table_are_linked(visitor, census):
    page = drawn(visitor.open(f"atlas?{SMALL}"))
    expect_rows(page, census, np.arange(528))
    expect(page.locator("#atlas-correlations dd:not(.detail)")).to_have_text(
        [f"R = {r:.2f}" for r in census.correlations]
    )
    weight, sensitivity = census.hamming_weight, census.boolean_sensitivity

    drag(visitor, "box", "genotype", (0.24, 0.1), (0.75, 6.5))
    inside = (weight > 0.24) & (weight < 0.75)
    expect_rows(page, census, np.flatnonzero(inside))
    busiest, calmest = np.where(inside, census.defect, 0).argmax(), sensitivity.argmin()
    bright = paint_at(visitor, "phenotype", census.state[busiest], census.defect[busiest])
    faded = paint_at(visitor, "genotype", weight[calmest], sensitivity[calmest])
    assert bright[3] > 200 > faded[3] > 0

    page.keyboard.down("Alt")
    drag(visitor, "lasso", "phenotype", (-0.015, -0.015), (1.015, -0.015), (1.015, 0.255), (-0.015, 0.255))
    page.keyboard.up("Alt")
    narrowed = np.flatnonzero(inside & (census.defect < 0.255))
    expect(page.locator("#atlas-count")).to_have_text(f"{len(narrowed)} of 528 rules highlighted")
    for sign, order in ((-1, "descending"), (1, "ascending")):
        page.locator("#atlas-table").get_by_role("button", name="Final state").click()
        expect(page.locator("th[aria-sort]")).to_have_attribute("aria-sort", order)
        expect_rows(page, census, narrowed[np.argsort(sign * census.state[narrowed], kind="stable")])

    picture = visitor.download("[data-name=phenotype] [data-save=svg]").path().read_text(encoding="utf-8")
    assert picture.count('class="point"') == 528
    page.click("#atlas-clear")
    expect(page.locator("#atlas-table .note")).to_contain_text("of 528")

    visitor.click("#nav-explore").click("#nav-atlas")  # a new page holds nothing, and must be sent all again
    expect_rows(drawn(visitor), census, np.arange(528))


def test_a_click_selects_a_rule_and_keeps_the_view(visitor, census):
    page = visitor.open(f"atlas?{SMALL}&rule=5,11,19").page
    expect(page.locator("#atlas-table tr.marked")).to_contain_text("φ(5, 6, 5)")
    assert plotted(visitor, "genotype", "data[1].x") == pytest.approx([llna.hamming_weight(Rule(5, 6, 5), 8)])

    drag(visitor, "box", "genotype", (0.4, 5.2), (0.6, 6.5))
    drag(visitor, "zoom", "genotype", (0.3, 4), (0.7, 6.5))
    zoomed, highlighted = plotted(visitor, "genotype", "layout.xaxis.range"), page.inner_text("#atlas-count")
    assert zoomed == pytest.approx([0.3, 0.7], abs=0.005)
    top = census.boolean_sensitivity.argmax()
    point = pixel(visitor, "genotype", census.hamming_weight[top], census.boolean_sensitivity[top])
    with page.expect_response(lambda response: "-question" in (response.request.post_data or "")) as reply:
        page.mouse.click(*point)
    assert len(reply.value.body()) < 5000, "the columns were sent again"
    expect(page.locator("#beta")).to_have_value(str(census.beta[top]))
    expect(page.locator("#atlas-table tr.marked")).to_contain_text(f"φ(5, {census.beta[top]}, {census.sigma[top]})")
    assert plotted(visitor, "phenotype", "data[1].y") == pytest.approx([census.defect[top]])
    assert plotted(visitor, "genotype", "layout.xaxis.range") == zoomed
    expect(page.locator("#atlas-count")).to_have_text(highlighted)

    drag(visitor, "pan", "genotype", (0.6, 5), (0.5, 5))
    assert plotted(visitor, "genotype", "layout.xaxis.range") == pytest.approx([0.4, 0.8], abs=0.005)

    page.click("#atlas-clear")
    page.locator("#atlas-table tbody button").first.focus()
    for key in ("PageDown", "ArrowDown"):
        page.keyboard.press(key)
    visitor.changing(lambda: page.keyboard.press("Enter"))
    assert (visitor.query["beta"], visitor.query["sigma"]) == (str(census.beta[13]), str(census.sigma[13]))
    expect(page.locator("#atlas-table tr.marked button")).to_be_focused()

    page.click("#atlas-reset")
    visitor.choose("atlas_degrees", "All degrees, by their share")
    weighted = llna.boolean_sensitivity(Rule(5, census.beta[13], census.sigma[13]), ON.build())
    assert plotted(visitor, "genotype", "data[1].y") == pytest.approx([weighted])


@pytest.mark.slow
def test_the_full_atlas_shows_its_genotypes_even_when_the_census_is_refused(visitor):
    tiny = "kind=ring&n=16&steps=2"
    page = visitor.open(f"atlas?{tiny}&networks=1&full_networks=100000").page
    visitor.click("text=atlas of r = 9")
    expect(page.locator("#page-error")).to_contain_text("this server's limit")
    expect(page.locator("#atlas-table .note")).to_contain_text("of 131,328")
    expect(page.locator("#atlas-table tr.marked")).to_contain_text("Game of Life")

    # The census of r = 5 is still in the browser, and must not lend its rows to these rules.
    expect(page.locator("#phenotype .message")).to_contain_text("once every rule has been run")
    expect(page.locator("#atlas-correlations")).to_be_hidden()
    assert listed(page).shape == (12, 5)

    labels = [label for label in drawn(visitor).locator("#genotype .textpoint text").all() if label.text_content()]
    assert {"Game of Life", "HighLife", "Seeds"} <= {label.text_content() for label in labels}
    for a, b in itertools.combinations([label.bounding_box() for label in labels], 2):
        shared = [
            min(a[at] + a[size], b[at] + b[size]) - max(a[at], b[at]) for at, size in (("x", "width"), ("y", "height"))
        ]
        assert min(shared) < 4, "two labels cover each other"

    visitor.click("#full-atlas")
    full = llna.census(9, Topology("ring", n=16), networks=1, starts=16, steps=2)
    page.locator("#atlas-table").get_by_role("button", name="BS").click()
    expect_rows(page, full, np.argsort(-full.boolean_sensitivity, kind="stable"))
    picture = visitor.download("[data-name=phenotype] [data-save=svg]").path().read_text(encoding="utf-8")
    assert "data:image/png" in picture
