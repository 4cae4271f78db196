"""Values that are known for directed networks, and exports that hold one."""

import json

import numpy as np
import pytest

import llna
from llna import Conditions, InputError, Network, Rule, Topology
from llna.figures.network import with_arrows

CHAIN = Network.from_edges(4, [(0, 1), (1, 2), (2, 3)], labels=[*"abcd"], directed=True)
COPY = Rule(3, 4, 4)  # of a node's one neighbour


def test_a_state_travels_along_the_arrows_and_a_source_keeps_its_own():
    assert llna.evolve(COPY, CHAIN, {"b"}, 3).astype(int).tolist() == [
        [0, 1, 0, 0],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
        [0] * 4,
    ]
    assert llna.evolve(COPY, CHAIN, {"a"}, 3)[-1].all()
    assert llna.evolve(COPY, CHAIN.reversed(), {"a"}, 1)[-1].tolist() == [False] * 4


def settled_on_kauffmans_wiring(rule):
    on = Topology("random", n=20_000, degree=8, directed=True)
    return llna.simulate(rule, on, networks=2, starts=4, steps=200).state[:, 20:].mean()


def test_on_kauffmans_wiring_the_mean_field_is_exact_for_a_rule_that_ignores_a_nodes_own_state():
    rule = Rule.parse("B34/S34")
    assert settled_on_kauffmans_wiring(rule) == pytest.approx(llna.fixed_points(rule, 8)[-1].rho, abs=1e-3)


def test_life_settles_just_above_its_mean_field_there_as_in_a_plain_simulator():
    """A node's own state remembers its neighbours, as theirs remember themselves. The mean field leaves that out."""
    random = np.random.default_rng(0)
    heard, state, shares = random.integers(20_000, size=(20_000, 8)), random.random(20_000) < 0.5, []
    for _ in range(300):
        alive = state[heard].sum(axis=1)
        state = (alive == 3) | state & (alive == 2)
        shares.append(state.mean())
    assert llna.fixed_points("life", 8)[-1].rho == pytest.approx(0.370, abs=5e-4)
    assert settled_on_kauffmans_wiring("life") == pytest.approx(np.mean(shares[20:]), abs=1e-3)
    assert np.mean(shares[20:]) == pytest.approx(0.374, abs=1e-3)


@pytest.mark.parametrize(("n", "period"), list(enumerate([3, 1, 15, 6, 7, 1, 63, 30, 341, 12, 819], start=3)))
def test_periods_of_the_parity_rule_on_a_directed_cycle(n, period):
    """OEIS A038553."""
    cycle = Topology("ring", n=n, degree=1, p=0, directed=True)
    run = llna.evolve(Rule(3, 4, 1), cycle, {0}, 900)
    assert np.flatnonzero((run[:-1] == run[-1]).all(axis=1))[-1] == 900 - period


def test_the_genotype_takes_the_nodes_listened_to():
    star = Network.from_edges(6, [(0, leaf) for leaf in range(1, 6)], directed=True)
    for measure in llna.hamming_weight, llna.boolean_sensitivity:
        assert measure("morley", star) == measure("morley", [0, 1, 1, 1, 1, 1])
        assert measure("morley", star.reversed()) == measure("morley", [5, 0, 0, 0, 0, 0])


def test_influence_flows_along_the_arrows():
    result = llna.influence(COPY, CHAIN, starts=4, steps=20)
    assert result.damage.tolist() == [1, 0, 0, 0]
    assert result.degree.tolist() == [1, 1, 1, 0]
    assert result.pagerank.argmax() == 0
    assert "with listeners" in result.notes()[0]


def test_hubs_are_the_most_listened_to():
    star = Network.from_edges(10, [(9, leaf) for leaf in range(9)], directed=True)
    result = llna.simulate(COPY, star, density=0.1, starts=5, steps=1, conditions=Conditions(seeding="hubs"))
    assert (result.state[..., -1] == 1).all()


def test_a_source_rules_out_synchronisation():
    with pytest.raises(InputError, match="listens to nobody"):
        llna.search(3, CHAIN)


@pytest.mark.parametrize(
    ("on", "version"),
    [
        (CHAIN, 2),
        (Topology("ring", n=9, directed=True), 2),
        (Network.from_graph(CHAIN, directed=False), 1),
        ("ring", 1),
    ],
)
def test_only_an_export_with_directions_has_the_later_version(on, version):
    result = llna.simulate("morley", on, networks=1, starts=1, steps=1)
    text = llna.to_json(result)
    assert json.loads(text)["format_version"] == version
    assert ("directed" in text) == ("directed" in llna.to_csv(result)) == (version == 2)


def test_an_arrow_points_at_its_listener():
    line, *barbs = with_arrows(np.array([[[0.0, 0.5], [1.0, 0.5]]]))
    assert line.tolist() == [[0, 0.5], [1, 0.5]]
    assert [bool(0.5 < back[0] < tip[0]) for tip, back in barbs] == [True, True]
    assert barbs[0][1, 1] + barbs[1][1, 1] == pytest.approx(1)
    assert len(CHAIN.plot().data[0].x) == 3 * len(Network.from_graph(CHAIN, directed=False).plot().data[0].x)
