"""What rules of chance and mixtures are known to do, and how the studies treat them."""

import itertools
import math

import numpy as np
import pytest

import llna
from llna import ChanceRule, Conditions, Mixture, Network, Rule, Topology
from llna.measures.lyapunov import jacobian
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.measuring import Protocol
from llna.studies.tasks.judging import Outcome

SOFT = (1, 0.91, 0.79, 0.65, 0.5, 0.35, 0.21, 0.09, 0)
MAJORITY = Rule(2, 2, 2)


def agrees(samples, value, digits):
    """Whether a figure, itself from one such run and rounded, lies within the sampling error of ours."""
    error = np.std(samples, ddof=1) * math.sqrt(1 + 1 / len(samples))
    return abs(np.mean(samples) - value) <= 4 * error + 0.5 * 10**-digits


@pytest.mark.parametrize(
    ("p", "density", "digits"), [(0.68, 0.001, 3), (0.705485, 0.25, 2), (0.75, 0.588, 3), (0.8, 0.728, 3)]
)
def test_domany_kinzel(p, density, digits):
    cycle = Topology("ring", n=10_000, degree=2, p=0)
    result = llna.simulate(ChanceRule((0, p, p), (0, p, p)), cycle, density=1, networks=1, steps=1000)
    assert agrees(result.state[:, -1], density, digits)


@pytest.mark.parametrize("share", [0.05, 0.1, 0.25])
def test_contrarians_among_majority_voters(share):
    rule, on = (
        Mixture({MAJORITY: 1 - share, MAJORITY.complemented(): share}),
        Topology("random", n=20_000, degree=3, directed=True),
    )
    galam = (1 + math.sqrt(max(1 - 6 * share, 0) / (1 - 2 * share))) / 2
    finals = llna.simulate(rule, on, density=1, networks=12, starts=1).state[:, -1]
    assert abs(finals.mean() - galam) < 4.5 * finals.std(ddof=1) / math.sqrt(12)
    assert max(point.rho for point in llna.fixed_points(rule, 3)) == pytest.approx(galam)


@pytest.mark.parametrize(("cells", "period"), [("0101", 15), ("11010101", 255)])
def test_hybrids_of_rules_90_and_150_have_the_longest_period(cells, period):
    n = len(cells) + 2
    rule = Mixture.by_node(
        {node: Rule(3, 2, 5 if cell == "1" else 2) for node, cell in enumerate(cells, 1)}, rest="life"
    )
    path = Network.from_edges(n, [(node, node + 1) for node in range(n - 1)])
    states = llna.evolve(rule, path, {1}, 300, conditions=Conditions(pinned={0: False, n - 1: False}))
    assert np.flatnonzero((states == states[0]).all(axis=1))[1] == period


@pytest.mark.parametrize(("second", "joined"), [(1, 31), (2, 1)])
def test_granovetters_riot(second, joined):
    thresholds = {person: Rule.threshold(person / 30) for person in range(31)} | {1: Rule.threshold(second / 30)}
    assert (
        llna.evolve(
            Mixture.by_node(thresholds), Network.from_edges(31, list(itertools.combinations(range(31), 2))), set(), 40
        )[-1].sum()
        == joined
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("p", "rate"), [(0, 0.05), (0.005, 0.5), (0.01, 0.95), (0.02, 1), (0.04, 1), (0.1, 1), (0.3, 1), (1, 1)]
)
def test_nine_chances_synchronise_rings(p, rate):
    ours = llna.success_rate(ChanceRule(SOFT, SOFT), Topology("ring", p=p), networks=60)
    by_network = (ours.outcomes[0] == Outcome.RIGHT).mean(axis=1)
    if rate == 1:  # 400 of 400 leave room for 1 failure in 100
        assert ours.rate > 0.99
    else:  # the figure is of 400 runs, taken to be on 20 networks
        error = math.sqrt(by_network.var(ddof=1) * (1 / 60 + 1 / 20))
        assert abs(ours.rate - rate) < 3 * error


def judged_plainly(states, tables, task):
    """The first step from which the task is certain to be done, by the chances [node, own state, live neighbours]."""
    keeps = all(table[0, 0] == 0 for table in tables), all(table[1, -1] == 1 for table in tables)
    turns = all(table[0, 0] == 1 for table in tables), all(table[1, -1] == 0 for table in tables)
    for time, state in enumerate(states):
        if state.all() == state.any() and (all(turns) if task == "sync" else keeps[int(state[0])]):
            return time
    return -1


@pytest.mark.parametrize(
    ("task", "rule"),
    [
        ("sync", ChanceRule(SOFT, SOFT)),
        ("sync", ChanceRule((0.99, 0.5, 0), (1, 0.5, 0))),
        ("sync", Mixture({ChanceRule(SOFT, SOFT): 0.5, "watts-contrarian": 0.5})),
        ("sync", Mixture({ChanceRule(SOFT, SOFT): 0.99, "vote": 0.01})),  # no node follows the second
        ("majority", ChanceRule(SOFT, SOFT).complemented()),
        ("majority", ChanceRule((0.2, 0.4, 1), (0, 0.6, 1))),  # all dead does not last, and all alive does
        ("majority", Mixture({"vote": 0.9, Rule(1, 1, 1): 0.1})),
        ("majority", Mixture({"vote": 0.9, "watts-contrarian": 0.1})),
    ],
)
@pytest.mark.parametrize("density", [0, 0.3])
def test_tasks_are_judged_by_the_tables(task, rule, density):
    network, starts = Topology("random", n=13, degree=4).build(), 20
    result = llna.success_rate(rule, network, task=task, density=density, starts=starts, steps=60)
    begun = Ensemble(network, 0).starts(0, range(starts), round(13 * density), twins=False).unpack()
    rules = rule.rules_on(network) if isinstance(rule, Mixture) else [rule] * 13
    tables = [own.table(degree) for own, degree in zip(rules, network.degrees.tolist(), strict=True)]
    assert result.times.ravel().tolist() == [
        judged_plainly(run, tables, task) for run in llna.evolve(rule, network, begun, 60)
    ]


def test_the_jacobian_is_what_a_flip_does_under_the_same_draws():
    network, conditions = Topology("scale-free", n=40, degree=6).build(), Conditions(synchrony=0.8, pinned={3: True})
    rule = Mixture({"B.1:.5:.3:1/S0:.8:.8:.2-coin": 0.5, "morley": 0.25, "BS0:.7:1": 0.25})
    protocol = Protocol(Ensemble(network, 2, conditions), 0.5, steps=4)
    ((states, modes),) = protocol.runs(rule, network, 0, range(37, 38))
    for step in range(4):
        found = jacobian(protocol.jacobians(rule, network, 0), states[step], modes[step]).toarray()
        for node in set(range(40)) - {3}:
            flipped = states[step] ^ (np.arange(40) == node)
            after = llna.evolve(
                rule, network, flipped, 1, conditions=conditions, seed=2, start_number=37, first_step=step
            )
            assert (found[:, node] == (after[1] != states[step + 1])).all()


@pytest.mark.parametrize(
    ("over", "values", "point"),
    [
        (
            "share",
            [0, 0.3, 1],
            lambda share: (Mixture({"vote": 1 - share, "BS0:.4:1": share}), Topology("small-world", n=100)),
        ),
        ("degree", [4, 9], lambda degree: ("0.8*vote+0.2*BS0:.4:1", Topology("small-world", n=100, degree=degree))),
        ("n", [36, 225], lambda n: ("0.8*vote+0.2*BS0:.4:1", Topology("small-world", n=n))),
    ],
)
def test_each_point_of_a_sweep_is_the_study_with_those_settings(over, values, point, tmp_path):
    rule, on, few = (
        "0.8*vote+0.2*BS0:.4:1",
        Topology("small-world", n=100),
        {"networks": 3, "starts": 4, "steps": 12, "density": 0.4},
    )
    swept = llna.sweep(rule, on, over=over, values=values, **few)
    rates = llna.success_sweep(rule, on, over=over, values=values, task="majority", **few)
    for at, value in enumerate(values):
        assert swept.state_quartiles[:, at].tolist() == llna.simulate(*point(value), **few).final_state.tolist()
        assert (rates.times[at] == llna.success_rate(*point(value), task="majority", **few).times[0]).all()
    (tmp_path / "both.json").write_text(llna.to_json(swept, rates))
    assert [each.request for each in llna.read_results(tmp_path / "both.json")] == [swept.request, rates.request]
    assert llna.to_csv(swept).splitlines()[0].split(",").count(over) == 1
    leftover = {"share": "20%", "degree": "⟨k⟩ = 8", "n": "100 nodes"}[over]
    assert all(leftover not in result.plot().to_json() for result in (swept, rates))


def test_a_race_takes_rules_of_every_kind():
    rules = [
        "paper-sync",
        ChanceRule(SOFT, SOFT),
        "BS1:.5:0",
        "0.5*paper-sync+0.5*found-sync",
        "9,23,47,uniform",
        "BS1:.4:0",
    ]
    few = {"on": Topology("random", n=60), "networks": 3, "starts": 5}
    raced = llna.race(rules, **few)
    assert [times.tolist() for times in raced.times] == [
        llna.success_rate(rule, **few).times[0].tolist() for rule in rules
    ]
    assert raced.plot().layout.xaxis.title.text == "rule, by rank"


def test_an_evolution_of_chances_improves_on_its_founder_and_reopens(tmp_path):
    founder, few = ChanceRule((1, 0.5, 0.5, 0.5, 0), (1, 0.5, 0.5, 0.5, 0)), {"networks": 10, "starts": 10, "steps": 60}
    on = Topology("random", n=60)
    found = llna.search(5, on, pool="evolve", chances=True, generations=4, founders=[founder], finalists=3, **few)
    assert llna.success_rate(founder, on, **few).rate < 0.1
    assert llna.success_rate(found.rules[0], on, seed=1, **few).rate > 0.8
    assert any(0 < chance < 1 for chance in found.rules[0].born)
    (tmp_path / "bred.json").write_text(llna.to_json(found))
    assert llna.read_results(tmp_path / "bred.json")[0].rules == found.rules
