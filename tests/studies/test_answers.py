"""Answers in words, for cases whose outcome is known by reasoning or from the literature."""

import re
import subprocess
import sys
import warnings

import numpy as np
import pytest

import llna
from llna import Conditions, InputError, Mixture, Network, Rule, Topology
from llna.networks.files.writing import write_graphml
from llna.studies.core.exports import graphml_name, to_python
from llna.studies.simulate import SimulateRequest, Simulation
from llna.studies.sweep import Sweep, SweepRequest
from tests.harness.servers import ROOT

ALWAYS, NEVER, KEEP, INVERT = Rule(1, 1, 1), Rule(1, 0, 0), Rule(1, 0, 1), Rule(1, 1, 0)
LATTICE = Topology("lattice", n=100)
TENTHS = np.linspace(0, 1, 11)
FEW = {"networks": 2, "starts": 8}
CASES = 40  # of odd settings, for each study
STAR = Network.from_edges(12, [(0, leaf) for leaf in range(1, 12)], labels=["hub", *"abcdefghijk"], name="star")


def percentages(text):
    return [float(each) for each in re.findall(r"([\d.]+)%", text)]


@pytest.mark.parametrize(
    ("rule", "density", "change"),
    [
        (ALWAYS, "settles near 100%.", "should heal"),
        (KEEP, "stays where it starts", "stay about as small"),
        (INVERT, "keeps swinging and does not settle", "stay about as small"),
        ("fredkin", "settles near 50%.", "should grow"),
        ("life", "settles near 0% or 37%, depending on the start", "should grow"),  # Life's known mean field
        ("vote", "settles near 0% or 100%, depending on the start", "should grow"),
    ],
)
def test_predictions(rule, density, change):
    curves = llna.curves(rule, LATTICE)
    assert re.search(f"predicts that .*{density}.*{change}", curves.answer())
    assert curves.notes() == [curves.request.rule.in_words(8), curves.answer()]


def test_a_prediction_follows_noise_and_admits_that_it_ignores_pins():
    answer = llna.curves(NEVER, LATTICE, conditions=Conditions(noise=0.2, pinned={0: True})).answer()
    assert "settles near 20%" in answer
    assert "ignoring pins" in answer


@pytest.mark.parametrize(
    ("rule", "given", "said"),
    [
        ("life", {"density": 0}, "the Game of Life dies out in every run. Flipping one node at the start leaves no"),
        ("life", {"density": 1}, "from 100% alive, the Game of Life dies out in every run"),
        (ALWAYS, {}, "brings every node to life in every run"),
        (KEEP, {"density": 0.3}, "30% of the nodes alive. Flipping one node at the start typically changes 1%"),
        (INVERT, {"density": 0}, "makes all nodes blink together in every run"),
        (INVERT, {"density": 0.2}, "keeps swinging between about 20% and 80% alive"),
        (NEVER, {"conditions": Conditions(pinned={0: True, 1: True})}, "ends with about 2% of the nodes alive"),
        (ALWAYS, {"density": 0, "conditions": Conditions(synchrony=0.01)}, "still rising"),
        (NEVER, {"density": 1, "conditions": Conditions(synchrony=0.01)}, "still falling"),
        ("life", {"steps": 0}, "nothing to tell"),
        (ALWAYS, {"steps": 1}, "100% of the nodes alive after 1 step. That is too soon"),
    ],
)  # fmt: skip
def test_simulations(rule, given, said):
    assert said in llna.simulate(rule, LATTICE, **FEW, **given).answer()


def test_parity_spreads_one_flip_over_half_of_a_random_network():
    answer = llna.simulate("fredkin", Topology("random", directed=True), **FEW).answer()
    assert "ends with about" in answer
    assert percentages(answer) == pytest.approx([50, 50, 50], abs=4)


def test_split_runs_are_not_passed_off_as_their_median():
    network = Topology("random", n=100, degree=5, directed=True)  # from a tie, either side wins as often
    answer = llna.simulate("watts-majority", network, networks=4, starts=100).answer()
    shares = re.search(r"in (\d+)% of the runs and .* in (\d+)% of the runs\. ", answer).groups()
    assert "dies out" in answer
    assert "brings every node to life" in answer
    assert list(map(int, shares)) == pytest.approx([50, 50], abs=8)


@pytest.mark.parametrize(
    ("ends", "said"),
    [
        ([0.1, 0.1, 0.4, 0.4], "no typical outcome: a quarter of the runs end with at most 10%"),
        ([0.4] * 9 + [0], "about 40% of the nodes alive, though it dies out in 10% of the runs"),
        ([0.4] * 9 + [0.9], "though 10% of the runs swing or end far from that"),
    ],
)
def test_runs_that_disagree(ends, said):
    state = np.repeat(np.array(ends)[:, None], 101, axis=1)
    request = SimulateRequest(rule=KEEP, on=LATTICE, networks=1, starts=len(ends))
    assert said in Simulation(request, state, 0 * state).answer()


def test_morleys_transition_is_where_the_paper_has_it():
    answer = llna.sweep("morley", "small-world", over="p", density=0.75, networks=8, starts=8).answer()
    place = re.search(r"Morley's rule survives once (.*) of the links are random", answer)[1]
    assert all(20 <= each <= 30 for each in percentages(place))


@pytest.mark.parametrize(
    ("rule", "given", "said"),
    [
        ("life", {"values": [0, 1]}, "typically dies out at all 2 points"),
        (ALWAYS, {}, "ends with 100% of the nodes alive at all 51 points"),
        (KEEP, {}, "rises from 0%, when 0% of the nodes start alive, to 100%, when 100%"),
        (KEEP, {"values": [0.9, 0.1, 0.5]}, "rises from 10%, when 10%"),
        (KEEP, {"values": [0.3]}, "one point shows no trend"),
        (KEEP, {"steps": 0}, "include the start"),
        (INVERT, {"values": [0, 0.1, 0.9]}, "no typical outcome"),
        (KEEP, {"over": "n", "values": [25, 100], "density": 0.2}, "about 20% of the nodes alive at all 2 points"),
        (Mixture({ALWAYS: 0.5, NEVER: 0.5}), {"over": "share"}, "falls from 100%, when 0% of the nodes follow φ(1, 0"),
        (NEVER, {"over": "noise", "values": [0, 0.5, 1]}, "rises from 0%, when 0% of the nodes flip by accident"),
        (ALWAYS, {"over": "synchrony", "density": 0, "values": TENTHS}, "takes over once between 0% and 10%"),
    ],
)  # fmt: skip
def test_sweeps(rule, given, said):
    assert said in llna.sweep(rule, LATTICE, **FEW, **given).answer()


@pytest.mark.parametrize(
    ("medians", "spread", "said"),
    [
        ([0, 0.4, 0, 0.4, 0, 0.4], 0, "no clear trend"),
        ([0.3, 0.3, 0.3, 0.35, 0.35, 0.35], 0.1, "no clear trend"),
        ([0, 0, 0.4, 0.4, 0, 0], 0, "most nodes alive, up to 40%, when 40% to 60%"),
        ([0.4, 0.4, 0, 0.4, 0.4, 0.4], 0, "fewest nodes alive, down to 0%, when 40% of"),
        ([1, 0.8, 0.6, 0.4, 0.2, 0, 0, 0, 0, 0, 0], 0, "to 0%, when 50% of the nodes start alive, and then levels off"),
        ([1, 0.8, 0.6, 0.4, 0.2, 0], 0, "to 0%, when 100% of the nodes start alive."),
        ([0.4, 0.4, 0.4, 0, 0, 0], 0, "all but dies out once between 40% and 60%"),
    ],
)
def test_shapes(medians, spread, said):
    quartiles = np.add.outer([-spread, 0, spread], medians)
    request = SweepRequest(rule=KEEP, on=LATTICE, values=np.linspace(0, 1, len(medians)))
    assert said in Sweep(request, quartiles, quartiles).answer()


def test_a_phase_diagram_names_only_the_limits_that_matter():
    axes = {"ps": [0.1, 1], "densities": [0, 0.2, 0.8, 1]}
    answer = llna.phase_diagram(KEEP, Topology("ring", n=50), **axes, **FEW).answer()
    assert answer.endswith("more than 50% only when 80% to 100% of the nodes start alive.")


def test_a_census_of_rules_that_ignore_their_neighbours():
    """Never, keep or invert, and always end with none, half and all alive: just their share of live outputs."""
    answer = llna.census(1, LATTICE, rule_set="all", **FEW).answer()
    assert "among 4 rules, those that give life more readily usually end with more nodes alive" in answer
    assert "too short" in llna.census(1, LATTICE, steps=0, **FEW).answer()


@pytest.mark.parametrize(
    ("rule", "given", "said"),
    [
        (KEEP, {}, "is frozen."),
        (INVERT, {}, "is regular"),
        ("fredkin", {}, "is chaotic"),
        (KEEP, {"steps": 21}, "too few"),
    ],
)
def test_complexity(rule, given, said):
    assert (
        said in llna.complexity(rule, Topology("random", n=100, directed=True), networks=1, starts=2, **given).answer()
    )


def test_influence():
    cascade = llna.influence("threshold:0.5", STAR, density=0, starts=1).answer()
    assert "flipping hub mattered most in these runs: it changed 100% of the nodes" in cascade
    assert "Nodes with more neighbours usually matter more" in cascade
    assert "no node stands out: flipping one changes 8%" in llna.influence(KEEP, STAR, starts=1).answer()
    assert "changes nothing" in llna.influence(ALWAYS, STAR, starts=1).answer()
    assert "all nodes are alike" in llna.influence("life", LATTICE, starts=1, steps=3).answer()


def test_tipping():
    assert "seeding 1 of the 12 nodes (hub) brings the whole network" in llna.tipping("threshold:0.5", STAR).answer()
    assert "seeding 3 of the 34 nodes" in llna.tipping("threshold:0.5", "karate", effort=0.1).answer()
    assert "no set of nodes was found" in llna.tipping(NEVER, STAR, effort=0.01).answer()


def test_the_papers_synchroniser_mostly_succeeds_and_beats_life():
    ring, sample = Topology("ring", n=400), {"networks": 12, "starts": 8}
    answer = llna.success_rate("paper-sync", ring, **sample).answer()
    assert int(re.search(r"blink as one in (\d+)% of the runs", answer)[1]) > 80
    race = llna.race(["life", "paper-sync"], ring, **sample).answer()
    assert re.search(r"the paper's synchroniser leads the 2 rules.* The next best manages 0%", race)


def test_rates_that_cannot_be_told_apart():
    assert "no clear win" in llna.race(["vote", "anneal"], LATTICE, task="majority", density=0, **FEW).answer()
    assert "none of the 2 rules ever" in llna.race(["life", "vote"], LATTICE, **FEW).answer()
    with pytest.warns(UserWarning, match="tie"):
        assert "no majority" in llna.success_rate("vote", LATTICE, task="majority", **FEW).answer()


def test_success_along_an_axis():
    """Inverting blinks as one only from a uniform start."""
    given = {"values": np.linspace(0, 1, 6), "networks": 1}
    assert "does worst when 20% to 80% of the nodes" in llna.success_sweep(INVERT, LATTICE, **given).answer()
    assert "within the margin of error" in llna.success_sweep(INVERT, LATTICE, starts=1, **given).answer()
    assert "never gets all nodes" in llna.success_sweep("life", LATTICE, **given).answer()


def test_a_search_says_when_it_finds_nothing():
    assert "no rule that was found ever" in llna.search(1, LATTICE, **FEW).answer()


def test_a_search_compares_its_best_with_the_papers_rule():
    found = llna.search(5, Topology("ring", n=100, p=0.3), networks=4, starts=8)
    stated = re.search(r"in (\d+)% of the runs|in every run", found.answer())
    assert int(stated[1] or 100) == round(100 * (found.outcomes[0] == 1).mean())
    assert f"the {100 * (found.paper_outcomes == 1).mean():.0f}% of the paper's rule" in found.answer()


def assert_readable(result):
    answer = result.answer()
    assert re.fullmatch(r"[A-Z].*\.", answer, re.DOTALL)
    assert not re.search(r"\b(nan|inf|None)\b|np\.", answer)
    assert len(re.findall(r"\. [A-Z]", answer)) <= 1
    assert result.notes()[-1] == answer
    assert result.as_text()


@pytest.mark.parametrize("path", sorted((ROOT / "tests/stored").glob("*.json")), ids=lambda path: path.stem)
def test_stored_results_have_answers(path):
    for result in llna.read_results(path):
        assert_readable(result)


def odd_call(study, rng):
    def pick(*options):
        return options[rng.integers(len(options))]

    on = pick(
        Network.from_edges(1, np.zeros((0, 2), int)),
        Network.from_edges(4, np.zeros((0, 2), int)),
        Network.from_edges(3, [(0, 1), (1, 2)], directed=True),
        STAR,
        Topology("ring", n=12, degree=4),
        Topology("ring", n=12, degree=2, directed=True),
    )
    plain = Rule(3, *rng.integers(8, size=2).tolist())
    rule = pick(plain, plain, "paper-sync", "BS0:0.7:0.7", "watts-majority", "0.5*vote+0.5*seeds", "0=life|*=vote")
    conditions = pick(None, None, Conditions(noise=0.1), Conditions(pinned={0: True}), Conditions(seeding="hubs"))
    given = {"conditions": conditions, "steps": pick(0, 1, 8, 9, 70), "starts": pick(1, 2, 5)}
    if study not in ("influence", "tipping"):
        given["networks"] = pick(1, 2)
    axis = rng.random(pick(1, 2, 3, 9)).round(1)
    if study == "phase_diagram":
        given |= {"ps": axis, "densities": axis[::-1]}
    else:
        given["density"] = pick(0, 0.3, 0.5, 1)
    if study in ("sweep", "success_sweep"):
        given |= {"over": pick("density", "density", "p", "noise", "share"), "values": axis}
    if study in ("success_rate", "success_sweep", "race", "search"):
        given["task"] = pick("sync", "majority")
    given |= {
        "influence": {"perturb": pick("flip", "hold-dead", "dissent")},
        "tipping": {"effort": 0.001, "budget": pick(None, 0, 1), "how": pick("seed", "hold")},
        "complexity": {"transient": 0, "spectrum": False},
    }.get(study, {})
    subject = {"census": pick(1, 2), "search": 2, "race": pick([rule], [rule, "BS0:1"])}.get(study, rule)
    return (subject, on), {"conditions": conditions} if study == "curves" else given


@pytest.mark.parametrize(
    "study",
    ["curves", "simulate", "sweep", "phase_diagram", "census", "complexity", "influence", "tipping",
     "success_rate", "success_sweep", "race", "search"],
)  # fmt: skip
def test_every_valid_result_has_an_answer(study):
    rng, answered = np.random.default_rng(0), 0
    while answered < CASES:
        arguments, options = odd_call(study, rng)
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                result = getattr(llna, study)(*arguments, **options)
        except InputError:
            continue
        assert_readable(result)
        answered += 1


def test_copied_python_prints_the_pages_summary(tmp_path):
    name = "'); raise SystemExit('\x1b[31m"
    network = Network.from_edges(12, STAR.edges, labels=[name, *"abcdefghijk"], name=name)
    (tmp_path / graphml_name(network)).write_bytes(write_graphml(network))
    results = [
        llna.simulate(KEEP, LATTICE, density=0.3, **FEW),
        llna.sweep(KEEP, LATTICE, values=[0.25, 0.75], **FEW),
        llna.curves("highlife", LATTICE),
        llna.tipping("threshold:0.5", network),
    ]
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{to_python([each.request for each in results])}"
    printed = subprocess.check_output([sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path, encoding="utf-8")
    rows = [line.split() for line in printed.splitlines()]
    assert printed.startswith(f"{results[0].answer()}\nFinal state: median 0.3000, quartiles 0.3000 to 0.3000.\n")
    assert ["0.75", "0.75", "0.75", "0.75", "0.01", "0.01", "0.01"] in rows
    assert ["Hamming", "weight", "0.3281"] in rows
    assert ["search", "1", "1"] in rows
    assert "raise SystemExit" in printed
    assert "\x1b" not in printed
    assert "array(" not in printed


def test_a_notebook_leads_with_the_answer():
    shown = llna.simulate(ALWAYS, LATTICE, **FEW)._repr_html_()
    assert shown.index("brings every node to life") < shown.index("<table>")
    assert shown.count("brings every node to life") == 1
