import math
from dataclasses import replace
from functools import reduce

import numpy as np
import pytest
import threadpoolctl
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import llna
from llna import Conditions, InputError, Rule, Topology
from llna.measures import fluctuation, lyapunov, series
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.measuring import MEASURES, defined_median
from tests import plain_measures as plain
from tests.strategies import networks, rules

FROZEN, BLINKING = Rule(1, 0, 1), Rule(1, 1, 0)
MORLEY, PARITY, CHAOTIC = map(Rule.parse, ("morley", "fredkin", "B135678/S03456"))
SMALL = Topology("small-world", n=25)


@given(arrays(bool, st.tuples(st.integers(1, 80), st.integers(1, 4))))
def test_node_measures_equal_their_definitions(states):
    expected = [plain.node_measures(column.tolist()) for column in states.T]
    np.testing.assert_allclose(series.node_measures(states).T, expected, atol=1e-12)


def test_the_known_series_has_nine_phrases():
    assert plain.count_phrases("11100010101010111") == 9


@given(arrays(np.int64, st.integers(4, 120), elements=st.integers(0, 900)))
def test_fluctuations_equal_their_definition(counts):
    expected = [plain.fluctuation(counts, length) for length in fluctuation.window_lengths(len(counts))]
    np.testing.assert_allclose(fluctuation.fluctuations(counts), expected, atol=1e-6)


@given(networks(), st.integers(0, 2**32))
def test_neighbourhoods_are_counted_by_state_and_share(network, seed):
    states, expected = np.random.default_rng(seed).random((3, network.n_nodes)) < 0.6, np.zeros((2, 40), int)
    for state in states:
        for node, around in enumerate(np.split(state[network.neighbours], network.offsets[1:-1])):
            expected[int(state[node]), min(40 * around.sum() // max(len(around), 1), 39)] += 1
    np.testing.assert_array_equal(series.neighbourhood_counts(states, network, 40), expected)


def flipped_jacobians(rule, network, steps, conditions):
    start = Ensemble(network, 0).starts(0, [0], round(network.n_nodes / 2), twins=False).unpack()[0]
    states = llna.evolve(rule, network, start, steps, conditions=conditions)
    return [plain.jacobian(rule, network, states[t], conditions=conditions, first_step=t) for t in range(steps)]


@settings(max_examples=20)
@given(rules(), networks(), st.sampled_from([None, Conditions(noise=0.1, synchrony=0.7)]))
def test_the_exponent_is_that_of_flipping_each_node(rule, network, conditions):
    ours = llna.complexity(rule, network, starts=1, steps=4, transient=1, spectrum=False, conditions=conditions)
    assert ours.lyapunov[0] == pytest.approx(plain.largest_exponent(flipped_jacobians(rule, network, 4, conditions), 1))


def test_the_spectrum_of_parity_on_a_directed_network_is_that_of_its_matrix():
    network = Topology("random", n=12, degree=3, directed=True).build()
    stretches = np.sort(np.abs(np.linalg.eigvals(network.to_scipy().toarray() + np.eye(12))))[::-1]
    ours = llna.complexity(Rule(7, 0b1000100, 0b0010001), network, starts=1, steps=2000, transient=100).spectrum
    assert np.exp(ours) == pytest.approx(stretches, abs=0.01)


def test_a_coin_falls_alike_for_a_flip_and_a_pinned_node_passes_nothing_on():
    rule, network = Rule(4, 6, 9, ties="coin"), SMALL.build()
    ours = llna.complexity(rule, network, starts=1, steps=6, transient=1).lyapunov[0]
    assert ours == pytest.approx(plain.largest_exponent(flipped_jacobians(rule, network, 6, None), 1))
    pinned = llna.complexity(
        PARITY, Topology("lattice", n=9), starts=1, networks=1, conditions=Conditions(pinned={0: 1})
    )
    assert pinned.lyapunov[0] == pytest.approx(math.log(8))


@pytest.mark.parametrize("rule", [MORLEY, CHAOTIC, Rule.parse("life")], ids=str)
@pytest.mark.parametrize("directed", [False, True])
def test_the_spectrum_has_the_rank_and_the_volume_of_the_jacobians_product(rule, directed):
    network = replace(SMALL, directed=directed).build()
    product = reduce(lambda so_far, matrix: matrix @ so_far, flipped_jacobians(rule, network, 3, None))
    ours = llna.complexity(rule, network, starts=1, steps=3, transient=0).spectrum
    assert np.isfinite(ours).sum() == np.linalg.matrix_rank(product)
    singular_values = np.linalg.svd(product, compute_uv=False)[: np.isfinite(ours).sum()]
    assert 3 * ours[np.isfinite(ours)].sum() <= np.log(singular_values).sum() + 1e-9


def test_a_column_that_vanishes_leaves_the_later_ones_as_they_are():
    _, stretches, kept = lyapunov._independent_directions(np.array([[2.0, 4, 1], [0, 0, 3], [0, 0, 0]]))
    assert (stretches.tolist(), kept.tolist()) == ([2, 3], [0, 2])


@pytest.mark.parametrize("on", [Topology("lattice", n=64), Topology("lattice", n=81)], ids=str)
def test_the_parity_rules_spectrum_is_that_of_a_plus_i(on):
    matrix = np.eye(on.n)
    matrix[tuple(on.build().edges.T)] = matrix[tuple(on.build().edges.T[::-1])] = 1
    expected = np.sort(np.abs(np.linalg.eigvalsh(matrix)))[::-1]
    np.testing.assert_allclose(np.exp(llna.complexity(PARITY, on, networks=1, starts=1).spectrum), expected, atol=1e-9)


def test_the_spectrum_opens_with_the_largest_exponent():
    result = llna.complexity(CHAOTIC, Topology("random", n=100), networks=1, starts=1, transient=100)
    assert result.spectrum[0] == pytest.approx(result.lyapunov[0])


@pytest.mark.parametrize(
    ("rule", "expected"), [("B235/S", 1.379), ("B1358/S1", 1.764), ("B24678/S013", 1.958), ("B458/S", -math.inf)]
)
def test_exponents_on_a_torus(rule, expected):
    ours = llna.complexity(Rule.parse(rule), Topology("lattice", n=149**2), networks=1, starts=8, steps=70).lyapunov
    one_run = ours.std(ddof=1) if math.isfinite(expected) else 0
    assert ours.mean() == pytest.approx(expected, abs=3 * one_run * math.sqrt(1 + 1 / 8) + 0.0005)


def test_frozen_blinking_and_a_fair_coin():
    frozen, blinking = (llna.complexity(rule, SMALL, networks=1) for rule in (FROZEN, BLINKING))
    assert (set(frozen.shannon), set(frozen.word_entropy), set(frozen.lyapunov)) == ({0}, {0}, {0})
    assert np.isnan(frozen.dfa).all()
    assert "no fluctuation exponent" in frozen.notes()[0]
    assert (set(blinking.shannon), set(blinking.word_entropy)) == ({1}, {0})
    coin = llna.complexity(FROZEN, SMALL, steps=20_000, networks=2, conditions=Conditions(noise=0.5))
    assert (coin.shannon.mean(), coin.word_entropy.mean()) == pytest.approx((1, 2), abs=0.005)
    assert coin.dfa.mean() == pytest.approx(0.5, abs=0.02)  # the shortest windows raise it by 0.01


def test_a_sample_is_the_same_run_as_in_a_simulation_and_nodes_are_averaged_over_starts():
    network = SMALL.build(3)
    result = llna.complexity(CHAOTIC, network, starts=11, steps=40, transient=7, seed=3)
    starts = Ensemble(network, 3).starts(0, range(11), 12, twins=False).unpack()
    runs = [llna.evolve(CHAOTIC, network, start, 40)[8:] for start in starts]
    expected = np.array([[plain.node_measures(column.tolist()) for column in run.T] for run in runs])
    for index, name in enumerate(series.NODE_MEASURES):
        np.testing.assert_allclose(getattr(result, name), expected[..., index].mean(axis=1))
        np.testing.assert_allclose(getattr(result, f"node_{name}"), expected[..., index].mean(axis=0))
    rms = [plain.fluctuation(runs[10].mean(axis=1), length) for length in result.windows]
    assert result.dfa[10] == pytest.approx(np.polyfit(np.log(result.windows), np.log(rms), 1)[0])
    assert llna.complexity(CHAOTIC, SMALL).node_shannon is result.spectrum is None


def test_undefined_values_survive_an_export(tmp_path):
    result = llna.complexity(Rule(1, 0, 0), SMALL, networks=1, starts=1)
    (tmp_path / "dead.json").write_text(llna.to_json(result))
    (read,) = llna.read_results(tmp_path / "dead.json")
    assert (read.lyapunov.tolist(), set(read.spectrum)) == ([-math.inf], {-math.inf})
    assert np.isnan(read.dfa).all()
    assert llna.to_csv(read).endswith(",-inf,\r\n")


def test_a_median_counts_minus_infinity_and_skips_a_few_nans():
    columns = np.array([[1, -math.inf, 2, 4], [1, math.nan, 3, math.nan], [math.nan, math.nan, 1, math.nan]]).T
    np.testing.assert_array_equal(defined_median(columns), [1.5, 2, math.nan])


def test_a_census_measures_each_rule_as_complexity_does():
    census = llna.census(2, SMALL, networks=2, starts=2, measured_runs=3)
    for row, codes in enumerate(zip(census.beta, census.sigma, strict=True)):
        expected = llna.complexity(Rule(2, *codes), SMALL, networks=1, starts=3).summary()["median"]
        np.testing.assert_array_equal([getattr(census, name)[row] for name in MEASURES], expected)


def test_descriptors_are_five_histograms_of_each_network_alone():
    many = [Topology(kind, n=49).build() for kind in ("ring", "random", "scale-free")]
    found = llna.descriptors(CHAOTIC, iter(many), steps=60)
    np.testing.assert_allclose(np.add.reduceat(found.values, [0, 20, 40, 60, 100], axis=1), 1)
    np.testing.assert_array_equal(found.values[2], llna.descriptors(CHAOTIC, many[2:], steps=60).values[0])
    shannon = llna.complexity(CHAOTIC, many[0], starts=1, steps=60, spectrum=False).node_shannon
    np.testing.assert_allclose(found.values[0, :20], np.histogram(shannon, 20, (0, 1))[0] / 49)
    dead, alive = (llna.descriptors(Rule(1, code, code), many[:1]).table() for code in (0, 1))
    assert dead["density_0"] == dead["signed_density_19"] == alive["density_39"] == alive["signed_density_39"] == 1


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: llna.complexity(MORLEY, SMALL, steps=20), "transient"),
        (lambda: llna.complexity(MORLEY, SMALL, spectrum="no"), "spectrum"),
        (lambda: llna.descriptors(MORLEY, SMALL.build()), "networks"),
        (lambda: llna.descriptors(MORLEY, [5]), "networks"),
    ],
)
def test_bad_arguments_are_named(call, field):
    with pytest.raises(InputError) as refusal:
        call()
    assert refusal.value.field == field


@pytest.mark.parametrize("threads", [1, 2])
def test_the_spectrum_holds_native_pools_to_the_thread_count(threads, monkeypatch):
    seen, factorise = set(), lyapunov._independent_directions

    def noting(images):
        pools = threadpoolctl.ThreadpoolController().select(user_api="blas").info()  # other tests load other pools
        seen.update(pool["num_threads"] for pool in pools)
        return factorise(images)

    monkeypatch.setattr(lyapunov, "_independent_directions", noting)
    monkeypatch.setenv("LLNA_THREADS", str(threads))
    llna.complexity("fredkin", llna.Topology("lattice", n=25), networks=1, starts=1, steps=25)
    assert seen == {threads}
