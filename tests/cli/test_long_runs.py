import os
import signal
import subprocess
import sys
from pathlib import Path

import platformdirs
import pytest
from distributed import LocalCluster

import llna
from llna import Topology
from llna.cli.commands import studies
from llna.studies.census import CensusRequest

CENSUS_MODULE = sys.modules[CensusRequest.__module__]
CENSUS = "census 5 --topology random --n 20 --steps 12 --threads 1 --format json"
# The real command, except that its fourth chunk never ends, so the signal cannot come too early or too late.
STALLING = """
import itertools, signal, sys, threading
from llna.cli import main
from llna.studies.census import CensusRequest

CENSUS_MODULE = sys.modules[CensusRequest.__module__]
signal.signal(signal.SIGINT, signal.default_int_handler)  # a test run in the background inherits "ignore"
compute, calls = CENSUS_MODULE._final_values, itertools.count()

def stall(*arguments):
    if next(calls) == 3:
        print("stalled", flush=True)
        while True:
            threading.Event().wait(0.05)
    return compute(*arguments)

CENSUS_MODULE._final_values = stall
sys.exit(main())
"""


@pytest.fixture(scope="module")
def expected():
    return llna.to_json(llna.census(5, Topology("random", n=20), steps=12)) + "\n"


@pytest.fixture
def computed(monkeypatch):
    """A list that grows by one for each chunk computed in this process."""
    calls, compute = [], CENSUS_MODULE._final_values
    monkeypatch.setattr(CENSUS_MODULE, "_final_values", lambda *arguments: calls.append(1) or compute(*arguments))
    return calls


@pytest.fixture
def failing_output(monkeypatch):
    def fail(*_):
        raise OSError("The disk is full.")

    monkeypatch.setattr(studies, "write_output", fail)


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
def test_an_interrupted_process_resumes(run, checkpoints, expected, computed):
    command = [sys.executable, "-c", STALLING, *CENSUS.split(), "--output", "out.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "stalled\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate() == ("", "Interrupted. Run the same command again to resume.\n")
        finally:
            process.kill()
    assert process.returncode == 130
    assert list(Path().iterdir()) == []

    assert run(f"{CENSUS} --output out.json").err.startswith("Resuming from 3 finished chunks")
    assert Path("out.json").read_text() == expected
    assert list(checkpoints.iterdir()) == []
    resumed = len(computed)
    assert run(CENSUS).err == ""
    assert len(computed) - resumed == resumed + 3


@pytest.mark.usefixtures("failing_output")
def test_chunks_outlive_a_failed_output_in_the_chosen_place(refused, checkpoints, monkeypatch):
    key = CensusRequest(r=5, on=Topology("random", n=20), steps=12).key
    refused(f"{CENSUS} --no-checkpoints")
    assert not checkpoints.exists()
    refused(CENSUS)
    refused(f"{CENSUS} --checkpoints chosen")
    monkeypatch.delenv("LLNA_CACHE_DIR")
    monkeypatch.setattr(platformdirs, "user_cache_dir", lambda name, **_: f"user/{name}")
    refused(CENSUS)
    for place in (checkpoints, "chosen", "user/llna/checkpoints"):
        assert Path(place, key, "0.npz").is_file()


def test_only_the_runs_own_folder_is_removed(run):
    Path("chosen").mkdir()
    Path("chosen/notes.txt").touch()
    run(f"{CENSUS} --checkpoints chosen")
    assert list(Path("chosen").iterdir()) == [Path("chosen/notes.txt")]


@pytest.mark.parametrize("line", [CENSUS, "search 3 --example karate --finalists 1 --format json"])
def test_an_unwritable_checkpoint_folder_does_not_lose_the_run(run, line):
    Path("file").touch()
    _, out, err = run(f"{line} --checkpoints file")
    assert out == run(line).out
    assert (err.startswith("Cannot keep chunks"), err.count("\n")) == (True, 1)


def test_a_cluster_does_the_work_and_gives_the_local_result(run, expected, checkpoints):
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        assert run(f"{CENSUS} --scheduler", cluster.scheduler_address).out == expected
        assert cluster.scheduler.n_tasks > 3
    assert list(checkpoints.iterdir()) == []


def test_a_failing_cluster_gives_one_line(refused, monkeypatch):
    def lose_the_cluster(*_):
        raise RuntimeError("workers\ndied")

    monkeypatch.setattr(CensusRequest, "run", lose_the_cluster)
    assert "(RuntimeError: workers died). Run the same command again" in refused(f"{CENSUS} --scheduler unused")


def test_a_bad_scheduler_address_gives_one_line_up_to_the_exit():
    command = [sys.executable, "-m", "llna", "census", "3", "--scheduler", "no-such-scheme://"]
    finished = subprocess.run(command, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr.count("\n")) == (2, 1)
    assert finished.stderr.startswith("llna: error: --scheduler: No Dask scheduler")
