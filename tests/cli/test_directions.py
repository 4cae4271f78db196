import json
from pathlib import Path

import pytest

import llna


@pytest.fixture(autouse=True)
def advice(checkpoints):
    Path("advice.csv").write_text("Source,Target,Weight\nAda,Bo,3\nAda,Cy,2\nBo,Cy,1\nCy,Bo,1\n")


def facts_of(run, options):
    return json.loads(run(f"network {options} --format json").out)["facts"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("advice.csv", [False, 3, 0]),
        ("advice.csv --directed", [True, 4, 1]),
        ("--reversed advice.csv", [True, 4, 0]),
        ("advice.csv --reversed --min-weight 2", [True, 2, 2]),
        ("advice.csv --undirected --min-weight 3", [False, 1, 1]),
        ("--topology random --n 20 --degree 3 --directed", [True, 60, 0]),
    ],
)
def test_network_follows_directions_and_weights(run, options, expected):
    facts = facts_of(run, options)
    assert [facts[name] for name in ("directed", "edges", "listen_to_nobody")] == expected


def test_directions_are_dropped_with_or_without_a_warning(run):
    assert "Dropped the directions" in run("network advice.csv").out
    assert "Dropped the directions" not in run("network advice.csv --undirected").out
    assert "directed           yes" in run("network advice.csv --directed").out


def test_graphml_keeps_directions(run):
    run("network advice.csv --reversed --graphml turned.graphml")
    turned = llna.read_network("advice.csv", directed=True, min_weight=0).reversed()
    assert llna.read_network("turned.graphml", directed=True).fingerprint == turned.fingerprint


def test_genotype_takes_the_nodes_listened_to(run):
    table = json.loads(run("genotype life --network advice.csv --reversed --format json").out)["table"]
    assert table["degree"] == [pytest.approx(4 / 3)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("network --topology lattice --directed", "--directed: A lattice network cannot be directed"),
        ("network --example karate --directed", "--directed: The examples"),
        ("network --topology random --reversed", "--reversed: This applies to a file"),
        ("network --min-weight 2", "--min-weight: This applies to a file"),
        ("network advice.csv --reversed --undirected", "--reversed: This cannot go with --undirected"),
        ("genotype life --directed", "--directed: This applies to a topology"),
    ],
)
def test_options_that_do_not_fit_are_refused(refused, line, cause):
    assert cause in refused(line)
