import inspect
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

import llna
from llna import InputError, Network, Rule, Topology
from llna.engine import Rules, Starts, reference
from llna.rule import all_codes, self_equivalent_codes
from llna.studies.candidates import is_positive_on_unit_interval
from llna.studies.search.pools import distinct_rules
from llna.studies.tasks.intervals import rate_interval
from llna.studies.tasks.judging import Outcome, judge
from tests.strategies import networks

PAPER = Rule(9, 23, 47)


def outcome_by_definition(task, live, n, steps):
    """Judge a series of live counts that goes on a little past `steps`."""
    for t in range(steps + 1):
        if task == "sync" and list(live[t : t + 3]) in ([0, n, 0], [n, 0, n]):
            return Outcome.RIGHT, t
        if task == "majority" and live[t] in (0, n) and live[t + 1] == live[t]:
            if 2 * live[0] == n:
                return Outcome.TIED, t
            return (Outcome.RIGHT if (live[t] == n) == (2 * live[0] > n) else Outcome.WRONG), t
    return Outcome.NONE, -1


@given(networks(), st.sampled_from(["sync", "majority"]), st.integers(0, 8))
def test_outcomes_follow_the_definitions(network, task, steps):
    n, rules = network.n_nodes, Rules(3, *all_codes(3))
    states = np.random.default_rng(n).random((5, n)) < np.linspace(0, 1, 5)[:, None]
    found = judge(rules, network, Starts.pack(states), states.sum(axis=1), task, steps)
    for index in range(rules.size):
        live = reference.evolve(Rule(3, rules.beta[index], rules.sigma[index]), network, states, steps + 2).sum(axis=2)
        assert list(map(tuple, found[:, index].T)) == [outcome_by_definition(task, run, n, steps) for run in live]


def test_the_papers_candidates():
    found = llna.candidates(9, 8)
    assert len(found) == 27
    assert list(found) == sorted(found)
    assert PAPER in found
    assert Rule(9, 511, 0) not in found
    assert llna.boolean_sensitivity(PAPER, 8) == 6.3984375
    assert llna.mean_field_slope(PAPER, 8, 0.5) == pytest.approx(-1.1484375, abs=1e-12)
    assert set(llna.candidates(9, 8, task="majority")) == {rule.complemented() for rule in found}


@pytest.mark.parametrize(("r", "k"), [(5, 4), (7, 9), (9, 8)])
def test_candidates_equal_a_fine_grid_of_exact_fractions(r, k):
    def qualifies(rule):
        born, survive = rule.table(k).tolist()
        return all(
            sum(
                math.comb(k, q) * x**q * (1 - x) ** (k - q) * ((1 - x) * born[q] + x * survive[q]) for q in range(k + 1)
            )
            > 1 - x
            for x in (Fraction(i, 400) for i in [199, 1, *range(2, 199)])
        )

    everything = [Rule(r, *codes) for codes in zip(*self_equivalent_codes(r), strict=True)]
    assert list(llna.candidates(r, k)) == list(filter(qualifies, everything))


@pytest.mark.parametrize(
    ("polynomial", "positive"),
    [([1, -4, 4], False), ([101, -400, 400], True), ([0, 0, 1, -1], True), ([0], False), ([2, -9, 9], False),
     ([-1, 1], False)],
)  # fmt: skip
def test_positivity_sees_roots_that_only_touch(polynomial, positive):
    assert is_positive_on_unit_interval(polynomial) is positive


@pytest.mark.parametrize(
    ("rule", "kind", "p", "expected"),
    [(PAPER, "ring", p, rate) for p, rate in [(0.04, 0), (0.063, 0.17), (0.1, 0.58), (0.2, 0.82), (0.316, 0.93)]]
    + [(PAPER, "small-world", p, rate) for p, rate in [(0, 0.64), (0.05, 0.99), (0.2, 0.96)]]
    + [(Rule(9, 7, 10), "ring", p, rate) for p, rate in [(0.063, 0.04), (0.1, 0.59), (0.2, 0.999), (0.316, 1)]],
)
def test_known_success_rates(rule, kind, p, expected):
    result = llna.success_rate(rule, Topology(kind, p=p), networks=120)
    spread = (result.outcomes[0] == Outcome.RIGHT).mean(axis=1).std(ddof=1)
    standard_error = spread * math.sqrt(1 / 120 + 1 / 30)  # ours, and that of a value measured on 30 networks
    assert result.rate == pytest.approx(expected, abs=3 * standard_error + 0.005)  # they are given to two decimals


def test_intervals_cover_the_rate_when_networks_differ():
    rng = np.random.default_rng(0)
    draws = [rng.random((30, 30)) < rng.beta(3.2, 0.8, (30, 1)) for _ in range(600)]
    ours = np.mean([low <= 0.8 <= high for low, high in map(rate_interval, draws)])
    assert ours >= 0.95 - 3 * math.sqrt(0.95 * 0.05 / 600)
    binomial = [binomtest(int(draw.sum()), 900).proportion_ci() for draw in draws[:100]]
    assert np.mean([low <= 0.8 <= high for low, high in binomial]) < 0.8


def test_majority_separates_right_wrong_and_none_and_says_so_of_a_tie():
    rule, on = PAPER.complemented(), Topology("small-world", n=100)
    result = llna.success_rate(rule, on, task="majority", density=0.46)
    assert min(result.rate, result.wrong, result.none) > 0
    assert result.rate + result.wrong + result.none == pytest.approx(1)
    with pytest.warns(UserWarning, match="no right answer"):
        tie = llna.success_rate(rule, on, task="majority")
    assert math.isnan(tie.rate)
    assert set(tie.table()["outcome"]) == {"tied", "none"}


def test_races_and_sweeps_are_success_rates():
    on, size = Topology("ring", n=60, p=0.3), {"networks": 3, "starts": 9, "seed": 4}
    expected = llna.success_rate(PAPER, on, density=0.4, **size).times[0]
    assert (expected >= 0).any()
    np.testing.assert_array_equal(llna.race([Rule(9, 7, 10), PAPER], on, density=0.4, **size).times[1], expected)
    np.testing.assert_array_equal(llna.success_sweep(PAPER, on, values=[0.1, 0.4], **size).times[1], expected)
    by_p = llna.success_sweep(PAPER, on, over="p", values=[0.1, 0.3, 1], density=0.4, **size)
    np.testing.assert_array_equal(by_p.times[1], expected)


def test_rules_that_the_degrees_cannot_tell_apart_are_raced_once():
    everything = Rules(5, *all_codes(5))
    for degrees, count in (([2], 4**3), ([1, 3], 4**4), ([4], 4**5)):
        kept = distinct_rules(everything, degrees, symmetric_starts=False)
        tables = {tuple(Rule(5, b, s).table(k).tobytes() for k in degrees) for b, s in zip(*kept[1:], strict=True)}
        assert len(tables) == kept.size == count
    assert distinct_rules(everything, [4], symmetric_starts=True).size == 528


@pytest.mark.parametrize("task", ["sync", "majority"])
def test_a_search_finds_what_trying_every_rule_finds(task):
    on, boards = Topology("ring", n=61, degree=6, p=0.3), []
    found = llna.search(5, on, task=task, density=0.4, leaderboard=boards.append)
    everything = [Rule(5, *codes) for codes in zip(*all_codes(5), strict=True)]
    sides = [0.4, 0.6] if task == "majority" else [0.4]
    rates = np.mean([llna.race(everything, on, task=task, density=density, seed=9).rates for density in sides], axis=0)
    assert rates.max() > 0.5
    assert rates[everything.index(found.rules[0])] >= rates.max() - 3 * math.sqrt(2 * 0.25 / 900)
    assert list(found.rates) == sorted(found.rates, reverse=True)
    assert [board.finished_rounds for board in boards] == list(range(1, boards[0].rounds + 1))
    assert found.summary()["source"][-1] == "paper"


def test_validation_shares_no_network_with_the_race(monkeypatch):
    used, run_block = [], llna.studies.tasks.trials.run_block

    def spy(name):
        return lambda *arguments: used.append((name, arguments[-1][0].seed)) or run_block(*arguments)

    monkeypatch.setattr(inspect.getmodule(llna.search), "run_block", spy("race"))
    monkeypatch.setattr(llna.studies.tasks.trials, "run_block", spy("validation"))
    llna.search(5, Topology("ring", n=30))
    assert {name for name, _ in used} == {"race", "validation"}
    assert len({seed for _, seed in used}) == len(set(used))


@pytest.mark.slow
def test_a_search_of_all_of_r9_beats_the_paper():
    found = llna.search(9, Topology("ring"))
    assert found.rates[0] >= 0.99 > found.paper_rate


@pytest.mark.parametrize(
    ("r", "on", "arguments", "cause"),
    [(13, Topology("ring"), {}, "67,108,864"), (9, Topology("ring"), {"task": "majority", "density": 0.5}, "tie"),
     (9, Network.from_edges(3, [(0, 1)]), {}, "isolated"), (9, Topology("ring"), {"pool": "some"}, "pool")],
)  # fmt: skip
def test_hopeless_searches_are_refused(r, on, arguments, cause):
    with pytest.raises(InputError, match=cause):
        llna.search(r, on, **arguments)


def test_a_majority_searchs_table_gives_each_runs_own_density():
    on = Topology("random", n=40)
    found = llna.search(1, on, task="majority", density=0, networks=2, starts=3)  # only the identity keeps both states
    assert found.table()["density"][:6].tolist() == [0, 1, 0, 1, 0, 1]
