import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import llna
from llna import Rule, Topology

MORLEY = Rule(9, 328, 52)


def test_morley_from_the_preset_to_the_authors_medians(visitor, reference_dir):
    life = visitor.open().trace("mean-field", "network")["y"]
    assert visitor.choose("preset", "Morley").trace("mean-field", "network")["y"] != life
    visitor.click("#nav-simulate").enter("densities", "0.25, 0.5, 0.75")
    theirs, gaps = pd.read_csv(reference_dir / "reference/morley_state_series.csv"), []
    for p, by_p in theirs.groupby("p"):
        visitor.enter("p", f"{p:.2f}").click("#run")
        for density, rows in by_p.groupby("density"):
            gaps.append(visitor.trace("state", f"ρ⁰ = {density}")["y"] - rows["median"])
    assert len(gaps) == 9
    assert np.abs(gaps).mean() < 0.01


def test_the_papers_comparison_is_one_click_and_equals_the_library(visitor):
    visitor.open("simulate").click("#paper-comparison")
    expect(visitor.page.locator("#final-values tbody tr")).to_have_count(9)
    expected = llna.simulate(MORLEY, Topology("random"), density=0.75)
    np.testing.assert_allclose(
        visitor.trace("defect-random", "ρ⁰ = 0.75")["y"], expected.defect_quartiles[1], atol=1e-6
    )
    assert visitor.trace("state", "mean field")["y"][1] == round(llna.mean_field(MORLEY, 8, 0.25), 6)


def test_a_quick_result_follows_its_controls_and_a_slow_one_goes_stale(visitor):
    page = visitor.open("simulate").page
    before = visitor.traces("state")
    assert (followed := visitor.enter("seed", "41").traces("state")) != before
    expect(page.locator("#status")).to_have_text("Up to date")
    visitor.enter("n", "160000")
    expect(page.locator("#status")).to_contain_text("Stale")
    assert visitor.traces("state") == followed
    assert visitor.enter("n", "900").enter("seed", "0").traces("state") == before


def test_a_click_straight_after_typing_uses_what_was_typed(visitor):
    page = visitor.open("simulate?n=100&networks=2").page
    page.fill("#steps", "61")
    page.click("#run")
    expect(page.locator("#state .xtick").last).to_have_text("60")
    expect(page.locator("#status")).to_have_text("Up to date")
    page.fill("#seed", "77")
    page.click("#copy-link")
    assert "seed=77" in visitor.clipboard()


def test_progress_cancel_and_refusal(visitor):
    page = visitor.open("simulate?rule=morley").page
    visitor.enter("n", "40000").enter("steps", "2000")
    page.click("#run")
    expect(page.locator("#status")).to_contain_text("Running")
    expect(page.locator("#progress")).to_be_visible()
    page.click("#cancel")
    expect(page.locator("#status")).to_have_text("Cancelled.")
    visitor.enter("networks", "900")
    expect(page.locator("#page-error")).to_contain_text("This would take about")
    expect(page.locator("#page-error")).to_contain_text("Reduce nodes")
    visitor.enter("networks", "2").enter("n", "100").click("#run")
    expect(page.locator("#status")).to_have_text("Up to date")


@pytest.mark.slow
def test_exports(visitor, tmp_path):
    visitor.open("simulate?rule=morley&n=100&networks=2&starts=3&steps=5&seed=7")
    expected = llna.simulate(MORLEY, Topology("small-world", n=100), networks=2, starts=3, steps=5, seed=7)
    rows = pd.read_csv(visitor.export("csv").path())
    np.testing.assert_allclose(rows.query("network == 1 and start == 2").state, expected.state[5])
    np.testing.assert_array_equal(llna.read_results(visitor.export("json").path())[0].defect, expected.defect)
    assert llna.read_network(visitor.export("graphml").path()).n_edges == 400
    for kind, start in (("svg", b"<svg"), ("png", b"\x89PNG")):
        image = visitor.download(f"[data-name=defect] [data-save={kind}]")
        assert image.suggested_filename == f"llna-R9B328S52-small-world-n100-k8-p0.2-seed7-defect.{kind}"
        assert image.path().read_bytes().startswith(start)
    visitor.page.click("#export summary")
    visitor.page.click("[data-export=python]")
    script = visitor.clipboard() + "print(results[0].state.tolist())"
    assert str(expected.state.tolist()) in subprocess.check_output([sys.executable, "-c", script], text=True)
