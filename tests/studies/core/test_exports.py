import copy
import csv
import io
import json
import runpy
from pathlib import Path

import numpy as np
import pytest

import llna
from llna import InputError, Network, Rule, Topology
from llna.networks.files import write_graphml
from llna.studies.core.exports import graphml_name, to_python
from llna.studies.core.study import STUDIES
from llna.studies.curves import curves

STORED = Path(__file__).parents[2] / "stored"
MORLEY, SYNC = Rule.parse("morley"), Rule.parse("paper-sync")
RING = Topology("ring", n=16, degree=4, p=0.3)
FORMULAS = ["=1+1", "+cmd|' /C calc'!A0", "-2+3", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", "'quoted"]
PLAIN = ['say "hi", Ada', "two\nlines", "NA", "1", "01", "", "Zoë 東京", "\x1b[31m", "x'); 1 / 0 #"]
UNWRITABLE = ["half \ud800", "nul \0"]
LABELS = FORMULAS + PLAIN + UNWRITABLE
AWKWARD = Network.from_edges(
    len(LABELS), Topology("random", n=len(LABELS), degree=5).build().edges, labels=LABELS, name='=HYPERLINK("x")\n.csv'
)

SIZES = {"networks": 2, "starts": 3, "steps": 12, "seed": 7}
CALLS = {
    "simulate": lambda on: llna.simulate(MORLEY, on, density=0.3, **SIZES),
    "sweep": lambda on: llna.sweep(MORLEY, on, values=[0.1, 1 / 3], **SIZES),
    "phase_diagram": lambda on: llna.phase_diagram(MORLEY, on, ps=[0, 0.5], densities=[0.2, 0.4, 0.6], **SIZES),
    "census": lambda on: llna.census(3, on, **SIZES),
    "success_rate": lambda on: llna.success_rate(SYNC, on, density=0.3, **SIZES),
    "success_sweep": lambda on: llna.success_sweep(Rule.parse("vote"), on, task="majority", values=[0.2, 0.5], **SIZES),
    "race": lambda on: llna.race([SYNC, Rule(9, 7, 10)], on, **SIZES),
    "search": lambda on: llna.search(3, on, finalists=2, **SIZES),
    "influence": lambda on: llna.influence(MORLEY, on, starts=3, steps=12, seed=7),
    "tipping": lambda on: llna.tipping("threshold:0.5", on, effort=0.01, seed=7),
    "complexity": lambda on: llna.complexity(MORLEY, on, transient=2, **SIZES | {"steps": 30}),
    "curves": lambda on: curves(MORLEY, on, rho=0.3, seed=7),
}
CASES = [(study, on) for study in CALLS for on in (RING, AWKWARD) if on is RING or study != "phase_diagram"]


@pytest.fixture(scope="module", params=CASES, ids=lambda case: f"{case[0]}-{type(case[1]).__name__}")
def result(request):
    study, on = request.param
    return CALLS[study](on)


@pytest.fixture
def read(tmp_path):
    def read(content):
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        (tmp_path / "export.json").write_bytes(text.encode() if isinstance(text, str) else text)
        return llna.read_results(tmp_path / "export.json")

    return read


def rows_of(*results):
    text = llna.to_csv(*results).encode().decode()
    return list(csv.DictReader(io.StringIO(text, newline=""), restkey="surplus", restval="missing"))


def stored(name):
    return json.loads((STORED / f"{name}.json").read_bytes())


def assert_same_arrays(first, second):
    assert type(first) is type(second)
    for name, array in first.arrays().items():
        np.testing.assert_array_equal(second.arrays()[name], array, strict=True)


def test_every_study_is_covered_here_and_stored():
    assert set(CALLS) == set(STUDIES)
    assert set(STUDIES) <= {path.stem for path in STORED.glob("*.json")}


def test_json_reads_back(result, read):
    (back,) = read(llna.to_json(result))
    assert back.request.to_dict() == result.request.to_dict()
    assert_same_arrays(result, back)
    assert llna.to_csv(back) == llna.to_csv(result)


def test_json_holds_several_results_and_each_network_once(read):
    results = [CALLS["influence"](AWKWARD), CALLS["sweep"](RING), CALLS["race"](AWKWARD)]
    document = json.loads(llna.to_json(*results))
    assert (document["llna_version"], document["format_version"], len(document["networks"])) == (llna.__version__, 1, 1)
    first, second, _ = read(document)
    assert (first.labels, first.request.on.name) == (LABELS, AWKWARD.name)
    assert second.request == results[1].request


def test_a_search_with_fewer_rules_than_finalists_reads_back(read):
    result = llna.search(1, RING, **SIZES)
    assert len(result.rules) < result.request.finalists
    assert_same_arrays(result, *read(llna.to_json(result)))


def test_csv_has_the_whole_table_exactly(result):
    rows = rows_of(result)
    assert not any("surplus" in row or "missing" in row.values() for row in rows)
    assert {row["seed"] for row in rows} == {"7"}
    for name, column in result.table().items():
        if name not in ("label", "nodes"):
            cells = np.array([row[name] or "nan" for row in rows])
            np.testing.assert_array_equal(cells.astype(np.asarray(column).dtype), column)


def test_csv_numbers_each_samples_network_and_start():
    simulation, race = CALLS["simulate"](RING), CALLS["race"](RING)
    states = {(int(row["network"]), int(row["start"]), int(row["t"])): row["state"] for row in rows_of(simulation)}
    assert states == {(i // 3, i % 3, t): str(state) for (i, t), state in np.ndenumerate(simulation.state)}
    times = {(row["rule"], int(row["network"]), int(row["start"])): float(row["time"] or -1) for row in rows_of(race)}
    assert times == {(str(race.rules[case]), *sample): time for (case, *sample), time in np.ndenumerate(race.times)}


def test_csv_of_different_studies_has_one_header_and_the_swept_value():
    rows = rows_of(llna.sweep(MORLEY, RING, over="p", values=[0.1, 0.9], **SIZES), CALLS["success_rate"](RING))
    assert [row["p"] for row in rows] == ["0.1", "0.9"] + ["0.3"] * 6
    assert [bool(row["state_median"]) for row in rows] == [not row["outcome"] for row in rows]


def test_labels_and_file_names_stay_text_in_csv():
    rows = rows_of(CALLS["influence"](AWKWARD))
    assert [row["label"] for row in rows] == [*(f"'{each}" for each in FORMULAS), *PLAIN, r"half \ud800", r"nul \x00"]
    assert {row["topology"] for row in rows} == {f"'{AWKWARD.name}"}


@pytest.mark.parametrize("export", [llna.to_csv, llna.to_json])
def test_only_results_are_exported(export):
    with pytest.raises(InputError, match=r"\*results"):
        export([CALLS["sweep"](RING)])


def run_script(results, folder):
    for network in (each.request.on for each in results if isinstance(each.request.on, Network)):
        (folder / graphml_name(network)).write_bytes(write_graphml(network))
    (folder / "script.py").write_text(to_python([each.request for each in results]), encoding="ascii")
    return runpy.run_path(str(folder / "script.py"))["results"]


def test_the_script_reproduces_the_numbers(result, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_same_arrays(result, *run_script([result], tmp_path))


def test_the_script_runs_each_request_on_its_own_network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = [CALLS["influence"](on) for on in (AWKWARD, RING, RING.build(3), AWKWARD)]
    for expected, found in zip(results, run_script(results, tmp_path), strict=True):
        assert_same_arrays(expected, found)


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_stored_exports_open_whole(path):
    """These files are what users have on disk. Add to them, and never write them anew."""
    document = json.loads(path.read_bytes())
    for entry, result in zip(document["results"], llna.read_results(path), strict=True):
        assert entry["request"].items() <= result.request.to_dict().items()
        for name, array in entry["arrays"].items():
            np.testing.assert_array_equal(getattr(result, name), np.array(array["values"], array["dtype"]), strict=True)
        for table in (result.table(), result.summary()):
            assert len({len(column) for column in table.values()}) == 1
        assert all(note.endswith(".") for note in result.notes())
        if isinstance(on := result.request.on, Network):
            network = {"name": on.name, "labels": list(on.labels), "edges": on.edges.tolist()}
            assert network | {"directed": on.directed} == {"directed": False} | document["networks"][on.fingerprint]


@pytest.mark.parametrize(
    "content",
    ["", "null", "3", "[]", "{}", '"text"', '{"nodes": [], "links": []}', "a,b\n1,2", b"\xff\xfe\x00", b"\x89PNG",
     "[" * 100_000, "1" * 5000, '{"format": "llna-results"}', '{"format": "llna-results", "format_ver'],
    ids=lambda content: repr(content[:20]),
)  # fmt: skip
def test_foreign_files_are_refused(read, content):
    with pytest.raises(InputError, match=r"not a JSON export|Cannot read results"):
        read(content)


@pytest.mark.parametrize("path", ["absent.json", ".", "nul\0", None])
def test_a_bad_path_is_refused(path):
    with pytest.raises(InputError):
        llna.read_results(path)


def test_a_newer_format_asks_for_an_upgrade(read):
    with pytest.raises(InputError, match=r"9\.0.*upgrade"):
        read(stored("sweep") | {"format_version": 3, "llna_version": "9.0"})


def with_first(values, first):
    return [with_first(values[0], first), *values[1:]] if isinstance(values, list) else first


@pytest.mark.parametrize("study", CALLS)
def test_a_damaged_array_is_refused(read, study):
    document = stored(study)
    entry = document["results"][0]
    intact = entry["arrays"]
    for name, array in intact.items():
        values = array["values"]
        firsts = [
            None,
            "1",
            -2000 if name in ("lyapunov", "dfa") else -2,
            10**9,
            10**30,
            float("nan"),
            [0, 0],
            *([0.5] if "int" in array["dtype"] else []),
        ]
        damages = [values[:-1], values * 2, [values], 0, *(with_first(values, first) for first in firsts)]
        variants = [intact | {name: array | {"values": damaged}} for damaged in damages]
        variants += [intact | {name: array | {"dtype": "object"}}, intact | {"surplus": array}]
        variants += [{other: each for other, each in intact.items() if other != name}]
        for entry["arrays"] in variants:
            with pytest.raises(InputError):
                read(document)


def places(value, path=()):
    """Yield the path of every value, with the first item standing for a whole list."""
    for key in value if isinstance(value, dict) else range(min(len(value), 1)) if isinstance(value, list) else ():
        yield (*path, key)
        yield from places(value[key], (*path, key))


@pytest.mark.parametrize("name", ["search", "race", "phase_diagram", "on_a_network"])
def test_any_value_lost_or_replaced_is_refused(read, name):
    intact, lost = stored(name), object()
    for *parents, key in places(intact):
        for damage in (lost, None, {"a": []}, [[]], -(10**400)):
            document = holder = copy.deepcopy(intact)
            for parent in parents:
                holder = holder[parent]
            if key == "llna_version" or (damage is lost and parents == ["results"]):
                continue  # what is left is a sound export
            if damage is lost:
                del holder[key]
            else:
                holder[key] = damage
            with pytest.raises(InputError):
                read(document)


def test_a_changed_network_is_refused(read):
    document = stored("on_a_network")
    next(iter(document["networks"].values()))["edges"].pop()
    with pytest.raises(InputError, match="have been changed"):
        read(document)
