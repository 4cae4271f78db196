import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from llna import Topology
from llna.networks.topology import KINDS

SMALL = Topology("small-world", n=64)


def test_the_page_draws_what_the_library_measures(visitor):
    page = visitor.open("complexity?rule=B135678/S03456&n=64&runs=5&cloud_networks=2").page
    own = llna.complexity("B135678/S03456", SMALL, networks=1, starts=5)
    assert visitor.trace("lyapunov", "measured")["y"] == pytest.approx(own.lyapunov, abs=1e-6)
    expect(page.locator("#complexity-facts")).to_contain_text(f"{np.median(own.word_entropy):.3f}")
    clouds = {trace.get("name"): trace for trace in visitor.traces("entropy-plane")}
    assert set(KINDS) <= set(clouds)
    random = llna.complexity("B135678/S03456", Topology("random", n=64), networks=2, starts=2)
    assert clouds["random"]["x"] == pytest.approx(random.shannon, abs=1e-6)
    for figure in "space-time", "spectrum", "fluctuation", "measures-by-degree":
        expect(page.locator(f"#{figure} :is(image, .point)").first).to_be_visible()
    assert llna.read_results(visitor.export("json").path())[-1].spectrum.shape == (64,)

    visitor.enter("rule", "B/S")
    visitor.click("#run")
    expect(page.locator("#complexity-facts dd:not(.detail)")).to_have_text(
        ["0.000", "0.000", "0.457", "−∞", "undefined"]
    )
    expect(page.locator("#complexity-results")).to_contain_text("the slope is undefined")


@pytest.mark.slow
def test_the_atlas_takes_measures_as_axes_and_colour(visitor):
    page = visitor.open("atlas?atlas_r=3&n=64&networks=2&starts=4&across=shannon&up=dfa&colour=lyapunov").page
    census = llna.census(3, SMALL, networks=2, starts=4, measured_runs=3)
    expect(page.locator("[data-name=phenotype] .ytitle")).to_have_text("fluctuation exponent")
    assert page.evaluate("[...llna.atlas.plots[1].scene.x]") == pytest.approx(census.shannon, abs=1e-6)
    assert [tone == 255 for tone in page.evaluate("[...llna.atlas.tone]")] == np.isinf(census.lyapunov).tolist()
    expect(page.locator(".legend.wide")).to_contain_text("Colour: Lyapunov exponent")
    expect(page.locator(".legend.wide")).to_contain_text(
        f"{np.isnan(census.dfa).sum()} rules, whose fluctuation exponent"
    )
    expect(page.locator("#atlas-table")).to_contain_text("undefined")
