"""Every study × kind of rule × condition × kind of network."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import llna
from llna import InputError, Network, Topology
from llna.networks.files import write_graphml
from llna.studies.core.exports import graphml_name, to_python
from llna.studies.core.study import STUDIES as REGISTERED
from llna.studies.running.execution import Execution
from tests.studies.crossings import CONDITIONS, NETWORKS, RULES, STUDIES, refusal, stored_otherwise

SUMMED_OVER_NEIGHBOURS = ("lyapunov", "pagerank")  # so their last digits follow the order of the terms
IN_EVERY_RUN = ("topology", "gappy numbers")  # the other networks wait for `make test-slow`

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def assert_same(first, second, case):
    assert first.arrays().keys() == second.arrays().keys(), case
    for name, array in first.arrays().items():
        rounding = 1e-9 if name in SUMMED_OVER_NEIGHBOURS else 0
        np.testing.assert_allclose(second.arrays()[name], array, rtol=0, atol=rounding, err_msg=f"{name} of {case}")


def test_every_study_is_listed():
    assert set(STUDIES) == set(REGISTERED)


@pytest.mark.parametrize(
    "network", [name if name in IN_EVERY_RUN else pytest.param(name, marks=pytest.mark.slow) for name in NETWORKS]
)
@pytest.mark.parametrize("study", STUDIES)
def test_features_are_right_together(study, network, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    on, run = NETWORKS[network], STUDIES[study]
    for seed, case in enumerate(product(RULES, CONDITIONS)):
        rule, conditions_for = RULES[case[0]], CONDITIONS[case[1]]
        given = {"conditions": conditions_for(on.labels), "seed": seed}
        if field := refusal(study, on, given["conditions"]):
            with pytest.raises(InputError) as caught:
                run(rule, on, **given)
            assert caught.value.field == field
            continue
        result = run(rule, on, **given)
        assert_same(result, exported_and_run_again(result, tmp_path), case)
        assert_same(result, from_its_python(result, tmp_path), case)
        if isinstance(on, Network):
            shuffled = stored_otherwise(on)
            assert shuffled.fingerprint == on.fingerprint
            assert_same(result, run(rule, shuffled, **given), case)
            renamed = replace(on, labels=tuple((7 * node + 3) % on.n_nodes for node in range(on.n_nodes)))
            assert_same(result, run(rule, renamed, conditions=conditions_for(renamed.labels), seed=seed), case)


def exported_and_run_again(result, folder):
    (folder / "result.json").write_text(llna.to_json(result))
    (read,) = llna.read_results(folder / "result.json")
    assert read.request.key == result.request.key
    assert_same(result, read, "the export")
    return read.request.run(Execution())


def from_its_python(result, folder):
    if isinstance(on := result.request.on, Network):
        (folder / graphml_name(on)).write_bytes(write_graphml(on))
    names = {"print": lambda _: None}
    exec(to_python([result.request]), names)
    return names["results"][0]


@pytest.mark.parametrize("condition", CONDITIONS)
@pytest.mark.parametrize("kind", ["small-world", "ring", "random", "scale-free", "communities"])
def test_a_topology_gives_the_runs_of_the_network_that_it_builds(kind, condition):
    topology = Topology(kind, n=36, degree=4)
    given = {"conditions": CONDITIONS[condition](topology.labels), "networks": 1, "starts": 5, "steps": 6, "seed": 2}
    assert_same(llna.simulate("morley", topology, **given), llna.simulate("morley", topology.build(2), **given), kind)
