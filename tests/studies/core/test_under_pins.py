"""What else changes under pins and placed seeds: twins, and the symmetry of dead and alive."""

import numpy as np
import pytest
from scipy import stats

import llna
from llna import Conditions, Rule, Topology
from llna.studies.core.ensemble import Ensemble

ON = Topology("small-world", n=100)
MOSTLY_PINNED = Conditions(pinned=dict.fromkeys(range(60), "alive"))


@pytest.mark.parametrize("seeding", ["random", "hubs", "patch"])
@pytest.mark.parametrize("start", [None, {70}])
def test_every_twin_differs_in_one_node(seeding, start):
    conditions = Conditions(pinned=MOSTLY_PINNED.pinned, seeding="random" if start else seeding)
    result = llna.simulate("fredkin", ON, start=start, starts=70, networks=3, conditions=conditions)
    assert set(result.defect[:, 0]) == {0.01}
    assert result.final_defect[1] > 0.1


def test_the_flip_is_equally_likely_in_every_free_node_and_stays_where_it_was_free():
    def flipped(conditions):
        states = Ensemble(ON, 0, conditions).starts(0, range(8000), 50, twins=True).unpack()
        return np.argmax(states[0::2] != states[1::2], axis=1)

    usual, moved = flipped(Conditions()), flipped(MOSTLY_PINNED)
    assert moved.min() == 60
    assert stats.chisquare(np.bincount(moved)[60:]).pvalue > 1e-3
    np.testing.assert_array_equal(moved[usual >= 60], usual[usual >= 60])


def test_with_every_node_pinned_nothing_can_differ():
    conditions = Conditions(pinned=dict.fromkeys(range(100), "dead"))
    assert not llna.simulate("fredkin", ON, networks=1, steps=3, conditions=conditions).defect.any()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"conditions": Conditions(pinned={0: 1})}, "pinned"),
        ({"conditions": Conditions(seeding="hubs")}, "placed"),
        ({"density": 0.3}, "half of its nodes"),
        ({"conditions": Conditions(noise=0.1, synchrony=0.5)}, None),
    ],
)
def test_a_census_says_when_a_rule_cannot_stand_for_its_equivalent(given, cause):
    _, *said, _answer = llna.census(3, "karate", starts=2, **given).notes()
    assert [cause in note and "36 of 64" in note for note in said] == ([True] if cause else [])
    assert len(llna.census(3, "karate", starts=2, rule_set="all", **given).remarks()) == 1


def test_a_census_of_all_rules_runs_each_as_itself():
    given = {"conditions": Conditions(pinned={0: 1, 33: 1}), "starts": 6, "steps": 20}
    census = llna.census(3, "karate", rule_set="all", **given)
    rules = [Rule(3, beta, sigma) for beta, sigma in zip(census.beta, census.sigma, strict=True)]
    assert rules == [Rule(3, beta, sigma) for beta in range(8) for sigma in range(8)]
    np.testing.assert_allclose(census.state, [llna.simulate(rule, "karate", **given).final_state[1] for rule in rules])
    assert len(census.plot("genotype").data[0].x) == 64


def test_a_search_of_several_networks_takes_the_candidates_of_each_degree():
    sparse, dense = Topology("random", n=30, degree=6), Topology("random", n=30, degree=8)
    either = {*llna.candidates(9, 6), *llna.candidates(9, 8)}
    assert len(either) > max(len(llna.candidates(9, degree)) for degree in (6, 8))
    for ons in [sparse, dense], [dense, sparse]:
        assert llna.search(9, ons, pool="candidates", networks=1, starts=2).counts[0] == len(either)
