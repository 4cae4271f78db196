"""What people already hold gives the same results as llna's own classes."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given

import llna
from llna import Conditions, InputError, Network, Rule, Topology
from llna.networks.conversion import as_on
from tests.strategies import networks

pytestmark = pytest.mark.filterwarnings("ignore:.*Dropped the weights")

GRAPH = nx.les_miserables_graph()
NOVEL, LIFE, MORLEY = Network.from_networkx(GRAPH, min_weight=1), Rule(9, 8, 12), Rule.parse("morley")
LATTICE = Topology("lattice", n=20)
FORMS = {
    "networkx": GRAPH,
    "directed": GRAPH.to_directed(),
    "igraph": igraph.Graph.from_networkx(GRAPH, vertex_attr_hashable="name"),
    "sparse": nx.to_scipy_sparse_array(GRAPH),
    "upper half": scipy.sparse.coo_matrix(np.triu(nx.to_numpy_array(GRAPH))),
    "dense": nx.to_numpy_array(GRAPH),
    "frame": nx.to_pandas_adjacency(GRAPH),
    "example": "les-miserables",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_network_gives_the_same_numbers(form):
    expected = llna.simulate(MORLEY, NOVEL, steps=5).state
    np.testing.assert_array_equal(llna.simulate("B368/S245", FORMS[form], steps=5).state, expected)
    assert llna.boolean_sensitivity((9, 328, 52), FORMS[form]) == llna.boolean_sensitivity(MORLEY, NOVEL)
    has_labels = form not in ("sparse", "upper half", "dense")
    assert list(as_on(FORMS[form]).labels) == (list(GRAPH) if has_labels else list(range(77)))


@pytest.mark.parametrize(
    "call",
    [
        lambda rule, on: llna.sweep(rule, on, values=[0.3], networks=1, steps=3).state,
        lambda rule, on: llna.phase_diagram(rule, on, ps=[0.1], densities=[0.3], networks=1, steps=3).state,
        lambda rule, on: llna.census(2, on, networks=1, steps=3).state,
        lambda rule, on: llna.race([rule], on, networks=1, steps=3).outcomes,
        lambda rule, on: llna.success_rate(rule, on, networks=1, steps=3).outcomes,
        lambda rule, on: llna.success_sweep(rule, on, values=[0.3], networks=1, steps=3).outcomes,
        lambda rule, on: llna.search(3, [on], pool="evolve", founders=[rule], generations=0, networks=1, steps=3).beta,
        lambda rule, on: llna.influence(rule, on, starts=1, steps=2).damage,
        lambda rule, on: llna.complexity(rule, on, networks=1, starts=2, steps=30).shannon,
        lambda rule, on: llna.descriptors(rule, [on], steps=30).values,
        lambda rule, on: llna.curves(rule, on).derrida,
        lambda rule, on: llna.evolve(rule, on, {1, 2, 3}, 2),
        lambda rule, on: [llna.hamming_weight(rule, on), *llna.sensitivity_parts(rule, on)],
        lambda rule, on: [f(rule, on, 0.3) for f in (llna.mean_field, llna.mean_field_slope, llna.derrida)],
        lambda rule, on: [llna.derrida_coefficient(rule, on), *llna.fixed_points(rule, on)[-1]],
    ],
)
def test_every_function_takes_a_rules_text_and_a_kinds_name(call):
    np.testing.assert_array_equal(call("morley", "ring"), call(MORLEY, Topology("ring")))


@given(networks())
def test_to_scipy_is_the_way_back(network):
    assert Network.from_graph(network.to_scipy(), directed=network.directed).fingerprint == network.fingerprint
    np.testing.assert_array_equal(network.to_scipy().toarray(), nx.to_numpy_array(network.to_networkx()))


def test_a_table_of_edges():
    table = pd.DataFrame({"weight": [1.5, 2], "Source": [7, 8], "Target": [8, 9], "other": ["a", "a"]})
    assert Network.from_pandas(table).labels == (7, 8, 9)
    assert Network.from_pandas(table, "other", "Target").degrees.tolist() == [2, 1, 1]


def test_every_form_of_a_start():
    alive = np.isin(NOVEL.labels, ["Valjean", "Cosette"])
    series = pd.Series(alive, NOVEL.labels).sort_index()
    for start in {"Valjean", "Cosette"}, {"Valjean": 1, "Cosette": True, "Javert": 0}, series:
        np.testing.assert_array_equal(llna.evolve("life", GRAPH, start, 3), llna.evolve(LIFE, NOVEL, alive, 3))
    grid = np.random.default_rng(0).random(LATTICE.shape) < 0.4
    for on in LATTICE, LATTICE.build():
        np.testing.assert_array_equal(llna.evolve(LIFE, on, grid, 3), llna.evolve(LIFE, on, grid.ravel(), 3))
    assert not llna.evolve(LIFE, GRAPH, set(), 1).any()


def test_a_batch_gives_each_run_with_draws_of_its_own():
    batch, noisy = np.random.default_rng(0).random((11, 77)) < 0.4, Conditions(noise=0.05)
    expected = [llna.evolve(MORLEY, NOVEL, each, 6, conditions=noisy, start_number=i) for i, each in enumerate(batch)]
    np.testing.assert_array_equal(llna.evolve(MORLEY, GRAPH, batch, 6, conditions=noisy), expected, strict=False)


def test_a_simulation_from_a_chosen_start(tmp_path):
    start = set(list(GRAPH)[::3])
    result = llna.simulate(MORLEY, GRAPH, start=start, starts=40, steps=8)
    np.testing.assert_allclose(result.state, [llna.evolve(MORLEY, GRAPH, start, 8).mean(axis=1)] * 40)
    assert set(result.defect[:, 0]) == {1 / 77}
    assert len(set(result.defect[:, 2])) > 1
    (tmp_path / "run.json").write_text(llna.to_json(result))
    assert llna.read_results(tmp_path / "run.json")[0].request.start == result.request.start


def test_a_drawn_seed_is_kept_and_gives_the_result_again():
    first, second = (llna.simulate(LIFE, LATTICE, seed=None, networks=1) for _ in range(2))
    assert first.request.seed != second.request.seed
    np.testing.assert_array_equal(eval(first.request.to_python()).state, first.state)
    assert len({llna.curves(LIFE, LATTICE, seed=np.random.default_rng(5)).request.seed for _ in range(2)}) == 1


def test_an_open_file(tmp_path):
    (path := tmp_path / "zoë.csv").write_text(text := "Source,Target\nZoë,Bo\nBo,Cy\n", encoding="utf-8")
    with path.open("rb") as binary:
        read = [llna.read_network(each) for each in (binary, io.StringIO(text), io.BytesIO(text.encode()))]
    assert {each.labels for each in read} == {("Zoë", "Bo", "Cy")}
    assert read[0].name == "zoë.csv"
    with pytest.raises(InputError, match="closed file"):
        llna.read_network(binary)


def test_a_bar_changes_no_result(capsys):
    with_bar = llna.simulate(LIFE, LATTICE, progress=True)
    assert "%" in capsys.readouterr().err
    np.testing.assert_array_equal(with_bar.state, llna.simulate(LIFE, LATTICE, progress=False).state)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: llna.simulate("life", "torus"), "lattice, small-world"),
        (lambda: llna.simulate("life", NOVEL.edges), "from_edges"),
        (lambda: llna.simulate("life", pd.DataFrame({"a": [0, 1], "b": [1, 2]})), "from_pandas"),
        (lambda: llna.simulate("life", np.full((3, 3), np.nan)), "no NaN"),
        (lambda: llna.simulate((9, 8), GRAPH), "beta, sigma"),
        (lambda: llna.race("life", GRAPH), "sequence"),
        (lambda: llna.evolve("life", GRAPH, {"Nobody"}, 1), "no node has that label"),
        (lambda: llna.evolve("life", GRAPH, ["Valjean"], 1), "set of their labels"),
        (lambda: llna.evolve("life", LATTICE, np.zeros((5, 4)), 1), "shape"),
        (lambda: llna.simulate("life", GRAPH, start=np.zeros((2, 77))), "one start"),
        (lambda: Network.from_pandas(pd.DataFrame({"a": [1], "b": [2], "c": [3]})), "Name the source"),
        (lambda: Network.from_pandas(pd.DataFrame({"a": [1, 2], "b": [2, None]})), "Row 1"),
    ],
)
def test_a_wrong_guess_is_told_the_right_one(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
