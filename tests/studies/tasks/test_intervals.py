import numpy as np
import pytest
from scipy.stats import binomtest

import llna
from llna import Rule, Topology
from llna.studies.tasks.intervals import rate_interval
from llna.studies.tasks.judging import Outcome

FOUND = Rule.parse("found-sync")


def assert_covers(population, networks, draws):
    """Resample the networks of a population of runs, whose rate is then the true one."""
    picks = np.random.default_rng(0).integers(len(population), size=(draws, networks))
    low, high = np.array([rate_interval(population[pick]) for pick in picks]).T
    for misses in (low > population.mean(), high < population.mean()):
        assert binomtest(int(misses.sum()), draws, 0.025, alternative="greater").pvalue > 0.001


def with_rates(usual, rare, share):
    return np.random.default_rng(1).random((1000, 30)) < np.where(np.arange(1000) < 1000 * share, rare, usual)[:, None]


@pytest.mark.parametrize(("usual", "rare", "share"), [(1, 0, 0.015), (0, 1, 0.05), (0.99, 0.1, 0.04), (0.6, 0, 0.08)])
@pytest.mark.parametrize("networks", [1, 5, 30])
def test_rare_networks_are_covered(usual, rare, share, networks):
    assert_covers(with_rates(usual, rare, share), networks, draws=150)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "kind", "p"),
    [
        ("found-sync", "random", 0),
        ("found-sync", "ring", 0.063),
        ("paper-sync", "ring", 0.2),
        ("paper-sync", "ring", 1),
    ],
)
def test_real_rates_are_covered(rule, kind, p):
    population = llna.success_rate(Rule.parse(rule), Topology(kind, p=p), networks=1500).outcomes[0] == Outcome.RIGHT
    for networks in (3, 10, 30, 100, 400):
        assert_covers(population, networks, draws=2000)


@pytest.mark.parametrize("networks", [2, 3, 30, 300])
def test_the_bounds_are_quantiles_of_randomly_weighted_averages(networks):
    rng, draws = np.random.default_rng(networks), 20_000
    successes = rng.random((networks, 30)) < rng.beta(2, 0.7, (networks, 1))
    low, high = rate_interval(successes)
    weights = rng.dirichlet(np.ones(networks + 1), draws)
    drawn = weights[:, 1:] @ successes.mean(axis=1)
    for beyond in (drawn < low, drawn + weights[:, 0] > high):
        assert binomtest(int(beyond.sum()), draws, 0.025).pvalue > 0.001


@pytest.mark.parametrize("hits", [0, 7, 30])
def test_units_that_succeed_or_fail_whole_give_the_exact_binomial_interval(hits):
    exact, units = pytest.approx(tuple(binomtest(hits, 30).proportion_ci())), np.arange(30) < hits
    assert rate_interval(units[None], networks_vary=False) == exact
    assert rate_interval(np.repeat(units[:, None], 50, axis=1)) == exact


def test_runs_are_the_units_only_where_every_network_is_the_same():
    def by_runs(result, case=0):
        return pytest.approx(tuple(binomtest(round(result.rates[case] * 60), 60).proportion_ci()))

    on, size = Topology("small-world", n=100), {"networks": 3, "starts": 20}
    sweep = llna.success_sweep(FOUND, on, over="p", values=[0, 0.2], **size)
    assert tuple(sweep.intervals[0]) == by_runs(sweep)
    assert sweep.intervals[1, 0] <= 0.025 ** (1 / 3) + 1e-12
    for fixed in (
        llna.success_rate(FOUND, Topology("lattice", n=100), **size),
        llna.success_rate(FOUND, on.build(), starts=60),
    ):
        assert fixed.interval == by_runs(fixed)
