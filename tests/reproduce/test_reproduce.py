import csv
import json
import math
import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest

import llna
from llna.reproduce import criteria, definition, estimates, morley, published, reproduce, synchronisation
from llna.reproduce.content import Alternative, Claim, Topic, summary_of
from llna.reproduce.criteria import Verdict
from llna.reproduce.estimates import Estimate
from llna.reproduce.experiments import QUICK, RING, run_experiments
from llna.reproduce.report import report_of
from llna.studies.tasks.judging import Outcome

AGREES, DISAGREES, UNDECIDED, NOT_JUDGED = Verdict
PANELS = {"2-1": 1, "3-1": 2, "3-2": 3, "4-1": 3, "4-2": 2, "4-3": 3, "4-4": 2, "4-5": 2, "5-1": 3, "5-2": 2}
EXACT = """moore mirror life rule-150 highlife morley equivalence equivalent-example self-equivalent-example all-rules
    self-equivalent non-equivalent skipped-4 skipped-12 central-intervals hw-4 hw-12 bs-4 bs-12 mean-field-at-half
    derrida-slope hw-limits-bs large-degree symmetry-swapped symmetry-mirrored symmetry-complemented symmetry-equivalent
    network-size census-size candidates inequalities candidate-share unstable trade-off favours-bs complemented"""
SAMPLED = """hw-random bs-random dense-start-faster sudden-convergence random-survives extremes-die cut-off
    phase-transition defect-jump-density defect-jump-p extinct-no-defect homogeneous-no-defect state-limits-defect
    correlation-state correlation-defect lattice-correlates-less correlated most-fail never best success maximum
    peak-place peak headline falls needs-rewiring easy-ends symmetric sudden seven-lower curve-7 curve-8 curve-9
    watts-rarely watts-behind"""


@pytest.fixture(scope="module")
def progress():
    return []


@pytest.fixture(scope="module")
def found(progress):
    return run_experiments(3, QUICK, progress.append)


@pytest.fixture(scope="module")
def report(found):
    return report_of(found, quick=True)


def by_key(section):
    return {claim.key: claim for claim in section.claims}


def having(report, verdict):
    return {key for key, claim in report.claims.items() if claim.check.verdict is verdict}


def element(report, tag, name):
    return re.search(rf'<{tag} id="{name}">(.*?)</{tag}>', report.html, re.DOTALL)[1]


def test_every_figure_of_the_paper_is_there_with_data(report):
    for number, count in PANELS.items():
        panels = re.findall(r'application/json">(.*?)</script>', element(report, "figure", f"figure-{number}"))
        assert len(panels) == count
        assert all(max(len(trace["x"]) for trace in json.loads(panel)["data"]) > 5 for panel in panels)


def test_every_claim_is_on_the_page_with_both_values_and_its_verdict(report):
    assert set(report.claims) == {*EXACT.split(), *SAMPLED.split()}
    for key, claim in report.claims.items():
        row, check = unescape(element(report, "tbody", f"claim-{key}")), claim.check
        assert all(
            text in row for text in (check.published, check.ours, check.interval, check.criterion, check.verdict)
        )


def test_every_link_has_one_target_and_every_difference_a_link(report):
    page = report.html.partition("</main>")[0]
    links, targets = set(re.findall(r'href="#(.*?)"', page)), re.findall(r' id="(.*?)"', page)
    assert len(targets) == len(set(targets))
    assert {f"difference-{topic}" for topic in Topic} <= links <= set(targets)


def test_a_quick_run_says_so_and_judges_only_what_is_exact(report):
    assert report.summary.startswith("Quick run")
    assert "\n" not in report.summary
    assert "Quick run." in report.html.partition("</header>")[0]
    assert having(report, NOT_JUDGED) == set(SAMPLED.split())
    assert having(report, DISAGREES) == {"equivalent-example", "inequalities"}
    assert not any("agrees" in element(report, "tbody", f"claim-{key}") for key in SAMPLED.split())


def test_the_readings_of_the_inequalities(report):
    counts = re.findall(r"</th><td>(\d+)</td><td>(.*?)</td>", element(report, "article", "difference-2"))
    assert counts[:3] == [("27", "the same"), ("28", "with φ(9, 511, 0)"), ("0", "none left")]
    assert int(counts[3][0]) < 27


def test_progress_rises_to_one(found, progress):
    assert np.diff(progress).min() > -1e-12
    assert (progress[0], progress[-1]) == (0, pytest.approx(1))


def test_the_call_beside_a_figure_gives_its_data(found):
    shown = found.by_p[0.5][1]  # cut out of a phase diagram, and on a derived seed
    again = eval(shown.request.to_python(), {"llna": llna})
    assert shown.request.seed != found.seed
    assert np.array_equal(again.state_quartiles, shown.state_quartiles)
    assert np.array_equal(again.defect_quartiles, shown.defect_quartiles)


def test_a_bad_seed_is_refused():
    with pytest.raises(llna.InputError, match="seed"):
        reproduce(seed=-1)


def test_a_wrong_published_value_disagrees_on_the_page(found, monkeypatch):
    monkeypatch.setattr(published, "CANDIDATES", 26)
    monkeypatch.setitem(published.HIGHLIFE_BY_DEGREE, 12, ("0.36", "4.10"))
    monkeypatch.setattr(published, "HIGHLIFE_ON_RANDOM", ("0.30", "4.82"))
    report = report_of(found, quick=False)
    for key, verdict in (("candidates", DISAGREES), ("hw-12", DISAGREES), ("bs-12", AGREES), ("bs-random", DISAGREES)):
        assert f'class="verdict {verdict}"' in element(report, "tbody", f"claim-{key}")
        assert (f"#claim-{key}" in element(report, "section", "overview")) == (verdict is DISAGREES)
    assert f"{len(having(report, DISAGREES))} disagree" in report.summary
    assert "Quick run" not in report.html


def test_a_wrong_model_disagrees(monkeypatch):
    monkeypatch.setattr(llna.Rule, "equivalent", llna.Rule.mirrored)
    assert by_key(definition.section(0))["equivalence"].check.verdict is DISAGREES


@pytest.mark.parametrize(("wins", "verdict"), [(21, AGREES), (20, DISAGREES)])
def test_the_success_rate_is_read_from_the_runs(found, wins, verdict):
    race = found.races[RING, 0.5]
    outcomes = np.zeros((len(race.rules), 4, 25), np.int32)
    outcomes[race.rules.index(published.SYNCHRONISER), :, :wins] = Outcome.RIGHT
    races = found.races | {(RING, 0.5): replace(race, outcomes=outcomes, times=outcomes)}
    check = by_key(synchronisation.section(replace(found, races=races)))["success"].alternative.check
    assert (check.ours, check.verdict) == (f"{wins / 25:.1%}", verdict)


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [("4.10", 4.1049, AGREES), ("4.10", 4.106, DISAGREES), ("0.01%", 1.4e-4, AGREES), ("0.01%", 1.6e-4, DISAGREES)],
)
def test_rounding_allows_half_of_the_last_digit(printed, ours, verdict):
    assert criteria.rounded(printed, ours).verdict is verdict


@pytest.mark.parametrize(("ours", "verdict"), [(0.874, AGREES), (0.876, DISAGREES), (0.804, DISAGREES)])
def test_a_sampled_value_may_differ_by_rounding_plus_the_margin(ours, verdict):
    assert criteria.sampled("84%", Estimate(ours, 0, 1, margin=0.03)).verdict is verdict


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [(0.21, 0.29, AGREES), (0.25, 0.31, UNDECIDED), (0.1, 0.4, UNDECIDED), (0.3, 0.4, DISAGREES), (0, 0.2, DISAGREES)],
)
def test_words_agree_only_if_the_whole_interval_does(low, high, verdict):
    assert criteria.in_words("", "", Estimate(low, low, high), above=0.2, below=0.3).verdict is verdict


def test_what_cannot_be_computed_never_agrees():
    flat = morley.transition(np.array([0.1, 0.2, 0.3]), [np.zeros(3)] * 2)
    assert criteria.in_words("", "", flat, above=0.2, below=0.3).verdict is UNDECIDED
    assert criteria.sampled("0.5", flat).verdict is UNDECIDED
    assert criteria.identical([0, math.nan], 0).verdict is DISAGREES


@pytest.mark.parametrize(("count", "paper_samples"), [(4, 1), (120, 30)])
def test_the_margin_holds_an_independent_result_19_times_in_20(count, paper_samples):
    draws = np.random.default_rng(0).normal(size=(2000, count + paper_samples))
    pairs = [(estimates.mean_of(row[:count], paper_samples), row[count:].mean()) for row in draws]
    three_errors = 3 * math.sqrt(0.95 * 0.05 / len(draws))
    held = np.mean([abs(ours.value - theirs) <= ours.margin for ours, theirs in pairs])
    assert held == pytest.approx(0.95, abs=three_errors)
    assert np.mean([ours.low < 0 < ours.high for ours, _ in pairs]) == pytest.approx(0.95, abs=three_errors)


def test_the_network_is_the_sampling_unit():
    all_or_nothing = np.repeat(np.arange(30)[:, None] % 2 == 0, 30, axis=1)
    error = 0.5 / math.sqrt(30)
    for each in (estimates.rate_of(all_or_nothing), estimates.bootstrap(float, all_or_nothing.mean(axis=1), 0)):
        assert each.high - each.low == pytest.approx(2 * 1.96 * error, rel=0.15)


def test_the_summary_counts_the_text_as_written():
    right, wrong = criteria.exact(1, 1), criteria.exact(1, 2)
    pairs = [(right, wrong), (wrong, right), (wrong, wrong)]
    claims = [Claim("", "", "", check, Alternative("", other, Topic.RING)) for check, other in pairs]
    expected = "Of 3 claims: 1 agree, 2 disagree as written (1 of them agree under another setting)."
    assert summary_of(claims, quick=False) == expected


def test_the_quoted_values_are_the_authors(reference_dir):
    def rows(name):
        return list(csv.DictReader((reference_dir / "reference" / f"{name}.csv").read_text().splitlines()))

    by_p = {round(float(row["p"]), 3): row for row in rows("sync_by_rewiring")}
    for label, rates in published.AUTHORS_SUCCESS.items():
        assert rates == tuple(round(float(by_p[p][f"labelled_k{label}"]), 3) for p in published.AUTHORS_PS)
    for on in (published.LATTICE, published.SMALL_WORLD):
        finals = [row for row in rows("r5_phenotype") if row["topology"] == on.kind]
        coefficients = [
            np.corrcoef([float(row[x]) for row in rows("r5_genotype_k8")], [float(row[y]) for row in finals])[0, 1]
            for x, y in (("hamming_weight", "state_median"), ("boolean_sensitivity", "defect_median"))
        ]
        assert coefficients == pytest.approx(published.AUTHORS_CORRELATIONS[on], abs=0.005)
