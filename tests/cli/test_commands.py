import csv
import io
import json
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import llna
from llna import Rule, Topology
from llna.cli.entry import commands
from llna.cli.parser import build_parser
from llna.networks.examples import load_example
from llna.studies.core.study import STUDIES
from llna.studies.running.threads import thread_count

COMMANDS = commands()

MORLEY, SYNC, HIGHLIFE = map(Rule.parse, ("morley", "paper-sync", "highlife"))
RING, SMALL = Topology("ring", n=30, degree=4, p=0.3), "--topology ring --n 30 --degree 4 --p 0.3 --starts 3 --seed 5"
SIZES = {"starts": 3, "seed": 5}
CALLS = {
    "simulate B368/S245 --density 0.3 --steps 9": lambda: llna.simulate(MORLEY, RING, density=0.3, steps=9, **SIZES),
    "sweep morley --values 0:1:3 --networks 2": lambda: llna.sweep(
        MORLEY, RING, values=[0, 0.5, 1], networks=2, **SIZES
    ),
    "census 3 --networks 2": lambda: llna.census(3, RING, networks=2, **SIZES),
    "success-rate 9,23,47": lambda: llna.success_rate(SYNC, RING, **SIZES),
    "success-sweep R9B23S47 --task majority": lambda: llna.success_sweep(SYNC, RING, task="majority", **SIZES),
    "race paper-sync 245/368": lambda: llna.race([SYNC, MORLEY], RING, **SIZES),
    "search 3 --pool self-equivalent --finalists 4": lambda: llna.search(
        3, RING, pool="self-equivalent", finalists=4, **SIZES
    ),
    "simulate 2,1,1,coin --noise 0.1 --synchrony 0.7 --pinned 3,4=dead --seeding hubs": lambda: llna.simulate(
        Rule.parse("watts-contrarian"),
        RING,
        conditions=llna.Conditions(noise=0.1, synchrony=0.7, pinned={3: 1, 4: 0}, seeding="hubs"),
        **SIZES,
    ),
    "census 2 --ties other --pooling all": lambda: llna.census(2, RING, ties="other", pooling="all", **SIZES),
    "success-rate vote --task majority --density coin": lambda: llna.success_rate(
        Rule.parse("vote"), RING, task="majority", density="coin", **SIZES
    ),
    "influence morley --perturb hold-dead": lambda: llna.influence(MORLEY, RING, perturb="hold-dead", **SIZES),
    "complexity morley --networks 2 --transient 5": lambda: llna.complexity(
        MORLEY, RING, networks=2, transient=5, **SIZES
    ),
    "influence morley": lambda: llna.influence(MORLEY, RING, **SIZES),
}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_every_public_study_has_a_command():
    studies = set(STUDIES) & set(llna.__all__) - {"curves"}  # which is for drawing; `genotype` has its metrics
    assert studies <= {command.name.replace("-", "_") for command in COMMANDS}


@pytest.mark.parametrize("line", CALLS)
def test_a_study_gives_what_python_gives(run, line):
    result = CALLS[line]()
    assert run(f"{line} {SMALL} --format json")[1:] == (llna.to_json(result) + "\n", "")
    assert run(f"{line} {SMALL} --format csv").out == llna.to_csv(result)
    lines = run(f"{line} {SMALL}").out.splitlines()
    assert lines[0].endswith("on ring, p = 0.3: 30 nodes, 60 edges")
    assert lines[3].split() == list(result.summary())
    assert set(result.notes()) <= set(lines)


def test_a_phase_diagram_on_the_default_topology(run):
    line = "phase-diagram morley --n 36 --ps 0.01:1:3:log --densities 0.2,0.4 --networks 2"
    result = llna.phase_diagram(
        MORLEY, Topology("small-world", n=36), ps=[0.01, 0.1, 1], densities=[0.2, 0.4], networks=2
    )
    assert run(f"{line} --format csv").out == llna.to_csv(result)
    assert "on small-world: 36 nodes" in run(line).out


def test_genotype_has_a_row_for_each_degree_and_fixed_point(run):
    rows = rows_of(run("genotype highlife --degree 4,8 --density 0.3 --format csv").out)
    expected = [(degree, point) for degree in (4, 8) for point in llna.fixed_points(HIGHLIFE, degree)]
    for row, (degree, point) in zip(rows, expected, strict=True):
        assert (float(row["fixed_point"]), float(row["slope"]), row["stable"]) == (*point, str(point.stable))
        assert (float(row["identity"]), float(row["neighbourhood"])) == llna.sensitivity_parts(HIGHLIFE, degree)
        assert float(row["derrida_coefficient"]) == llna.derrida_coefficient(HIGHLIFE, degree, 0.3)
    assert run("genotype highlife").out.splitlines()[4].split()[:3] == ["8", "0.328125", "4.15625"]


def test_genotype_of_a_network(run):
    for source, network in [
        ("--example karate", load_example("karate")),
        ("--topology random --n 50 --degree 6 --seed 2", Topology("random", n=50, degree=6).build(2)),
    ]:
        table = json.loads(run(f"genotype highlife {source} --format json").out)["table"]
        assert table["hamming_weight"][0] == llna.hamming_weight(HIGHLIFE, network)


def test_genotype_without_isolated_fixed_points_or_sensitivity(run):
    assert "every density" in run("genotype 1,0,1").out
    assert json.loads(run("genotype 1,0,0 --format json").out)["table"]["derrida_coefficient"] == [None]


def test_candidates(run):
    rows = rows_of(run("candidates 7 --degree 6 --task majority --format csv").out)
    assert [row["rule"] for row in rows] == list(map(str, llna.candidates(7, 6, task="majority")))
    assert "degree 8: 27" in run("candidates").out
    assert f": {len(llna.candidates(1, 1))}\n" in run("candidates 1 --degree 1").out


def test_network_shows_what_was_read_and_writes_graphml(run):
    Path("net.csv").write_text("Source,Target\nAda,Bo\nBo,Ada\nBo,Cy\nCy,Cy\nDi,Ed\n")
    document = json.loads(run("network net.csv --format json --graphml net.graphml").out)
    facts = document["facts"]
    assert [facts[name] for name in ("format", "nodes", "edges", "components")] == ["Edge list", 5, 3, 2]
    assert document["table"] == {"degree": [1, 2], "count": [4, 1]}
    assert "Dropped 1 self-loop." in facts["changes"]
    text = run("network --network net.csv").out
    assert all(change in text for change in facts["changes"])
    assert llna.read_network("net.graphml").fingerprint == llna.read_network("net.csv").fingerprint


def test_network_builds_a_topology_with_the_seed(run):
    run("network --topology random --n 20 --seed 3 --graphml built.graphml")
    assert llna.read_network("built.graphml").fingerprint == Topology("random", n=20).build(3).fingerprint


def test_the_readers_options_reach_it_and_changes_go_to_stderr(run):
    Path("net.txt").write_bytes("w|a|b\n1|Жук|#Ёж\n1|#Ёж|Як\n1|x|y\n".encode("koi8-r"))
    _, out, err = run(
        "influence life --network net.txt --network-format edge-list --header yes --delimiter pipe --encoding koi8-r"
        " --columns a,b --comments no --largest-component --format csv"
    )
    assert [row["label"] for row in rows_of(out)] == ["Жук", "#Ёж", "Як"]
    assert "net.txt: Took the largest component only" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("smiulate life", "invalid choice"),
        ("simulate", "required: RULE"),
        ("simulate lief", "'lief' is not a rule"),
        ("simulate 32,1,1", "from 1 to 31"),
        ("simulate life --pinned 900", "--pinned"),
        ("sweep life --over noise --noise 0.1", "no single value"),
        ("success-rate paper-sync --synchrony 0.5", "--synchrony"),
        ("simulate life --steps many", "not a whole number"),
        ("simulate life --density nan", "--density: density must be"),
        ("simulate life --scheduler anywhere", "unrecognized"),
        ("simulate life 'a\nb\x1b'", r"a\nb\x1b"),
        ("simulate life --threads 0", "--threads"),
        ("simulate life --n 97", "--n: n = 97"),
        ("simulate life --topology lattice --p 0.1", "--p: A lattice network has no p"),
        ("simulate life --network absent.csv", "--network: Cannot read 'absent.csv'"),
        ("simulate life --network absent.csv --n 100", "--n: This cannot go with"),
        ("simulate life --example karate --topology ring", "--topology: This cannot go with"),
        ("simulate life --example karate --networks 5", "--networks"),
        ("simulate life --header no", "--header: This applies to a file"),
        ("sweep life --values 0:1", "not a range"),
        ("sweep life --values 0:1:5:log", "cannot reach 0"),
        ("sweep life --values 0:1:99999999999", "count"),
        ("sweep life --density 0.3", "--density: This is what sweep varies"),
        ("sweep life --over p --example karate", "no p to vary"),
        ("sweep life --checkpoints here --no-checkpoints", "--checkpoints"),
        ("search 15", "1,073,741,824 rules"),
        ("race life 3,2,5", "one resolution"),
        ("genotype life --degree=-1", "--degree"),
        ("genotype life --n 100", "--n: This applies to a topology"),
        ("network a --network b", "one file"),
        ("network --header maybe", "yes or no"),
    ],
)
def test_bad_input_gives_one_line_with_the_cause(refused, line, cause):
    assert cause in refused(line)


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_help_has_every_option_and_an_example_that_parses(run, command):
    text = run(f"{command.name} --help").out
    assert all(option.flag in text for option in command.options if option.flag.startswith("-"))
    assert build_parser(COMMANDS).parse_args(shlex.split(text.splitlines()[-1])[1:]).command is command


def test_version_and_no_command(run):
    assert run("--version").out == f"llna {llna.__version__}\n"
    assert run("").out == run("--help").out


def test_serve_passes_none_for_what_was_not_given(run, monkeypatch):
    calls = []
    monkeypatch.setitem(
        sys.modules, "llna.web.server.serving", SimpleNamespace(serve=lambda **given: calls.append(given))
    )
    run("serve")
    run("serve --host localhost --port 9000 --debug --server waitress")
    assert calls == [
        {"host": None, "port": None, "debug": None, "server": None},
        {"host": "localhost", "port": 9000, "debug": True, "server": "waitress"},
    ]


def test_warm_up(run, monkeypatch):
    calls = []
    monkeypatch.setitem(sys.modules, "llna.warmup", SimpleNamespace(warm_up=lambda: calls.append("warm")))
    run("warm-up")
    assert calls == ["warm"]


def test_reproduce_writes_the_report(run, refused, monkeypatch):
    def reproduce(*, seed, quick, progress):
        progress(0.5)
        return SimpleNamespace(html=f"<p>β {seed} {quick} {thread_count()}</p>", summary="All agree.")

    monkeypatch.setitem(sys.modules, "llna.reproduce", SimpleNamespace(reproduce=reproduce))
    assert run("reproduce --seed 4 --quick --threads 7").out == "All agree.\nWrote llna-report.html\n"
    assert Path("llna-report.html").read_text(encoding="utf-8") == "<p>β 4 True 7</p>"
    assert "Cannot write" in refused("reproduce --output absent/report.html")


def test_descriptors_name_an_unreadable_file_and_keep_the_others(run):
    for name, text in ("=a.txt", "1 2\n2 3\n3 1\n"), ("b.txt", ""), ("c.txt", "1 2\n2 3\n3 4\n"):
        Path(name).write_text(text)
    _, _, err = run("descriptors =a.txt b.txt c.txt --rule morley --output table.csv", fails=True)
    assert "Skipped b.txt" in err
    assert "1 of 3 files" in err
    rows, expected = rows_of(Path("table.csv").read_text()), llna.descriptors(MORLEY, [llna.read_network("c.txt")])
    assert [row["network"] for row in rows] == ["'=a.txt", "c.txt"]
    assert [float(rows[1][name]) for name in expected.names] == expected.values[0].tolist()


def test_a_search_on_several_networks_evolves_and_draws_itself(run):
    line = (
        f"search 7 --pool evolve --generations 2 --networks 2 {SMALL} --also-on 1 random --plot best.html --format json"
    )
    ons = [RING, Topology("ring", n=30, degree=4, p=1), Topology("random", n=30, degree=4)]
    assert run(line).out.strip() == llna.to_json(llna.search(7, ons, pool="evolve", generations=2, networks=2, **SIZES))
    assert "rules of r = 7 on ring" in Path("best.html").read_text(encoding="utf-8")
    assert "--plot: The figure is a web page" in run("simulate life --plot a.png", fails=True).err
