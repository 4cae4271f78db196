"""One module outside the package is all that a new study takes. Only other processes load it."""

import json
import os
import subprocess
import sys
from urllib.parse import urlencode

import numpy as np
import pytest

import llna
from llna.studies.core.ensemble import Ensemble
from tests.harness.dash_client import Client
from tests.harness.servers import ROOT, Server

EXTENSION = "tests.extension.survival"
QUERY = {"rule": "morley", "n": 36, "portion": 0.25, "starts": 20, "steps": 12, "seed": 3}


def expected():
    on = llna.Topology("small-world", n=36)
    starts = Ensemble(on, 3).starts(0, range(20), 9, twins=False).unpack()
    surviving = llna.evolve("morley", on, starts, 12, seed=3).any(axis=2).mean(axis=0)
    assert surviving.min() < surviving.max()
    return surviving


def run_command(*words, extensions=EXTENSION):
    environment = os.environ | {"LLNA_EXTENSIONS": extensions}
    command = [sys.executable, "-m", "llna", *map(str, words)]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


def test_it_runs_as_a_job_and_is_cached_exported_and_reopened(tmp_path):
    with Server(tmp_path, extensions=EXTENSION, workers=1, max_jobs=1) as server:
        client = Client(server.url)
        assert "survival-question" in json.dumps(client.layout("survival"))
        answer = client.run("survival", QUERY)
        np.testing.assert_allclose(answer["figures"]["survival"]["data"][0]["y"], expected())
        assert client.ask("survival", QUERY)["current"]

        assert b"portion,seed,t,surviving" in client.get(f"export/survival.csv?{urlencode(QUERY)}")
        exported = client.get(f"export/survival.json?{urlencode(QUERY)}")
        reopened = json.loads(client.send("POST", "reopen?name=a.json", exported, {"X-Requested-With": "llna"})[1])
        assert (reopened["page"], reopened["settings"]["portion"]) == ("survival", "0.25")
        assert client.ask("survival", reopened["settings"])["figures"] == answer["figures"]
        assert len(server.computed()) == 1


def test_it_is_a_command_with_a_figure_and_a_llna_without_it_says_so(tmp_path):
    flags = [word for name, value in QUERY.items() if name != "rule" for word in (f"--{name}", value)]
    done = run_command("survival", "morley", *flags, "--output", tmp_path / "a.json", "--plot", tmp_path / "a.html")
    assert done.returncode == 0, done.stderr
    (result,) = json.loads((tmp_path / "a.json").read_text())["results"]
    np.testing.assert_allclose(result["arrays"]["surviving"]["values"], expected())
    assert "runs with life" in (tmp_path / "a.html").read_text(encoding="utf-8")
    with pytest.raises(llna.InputError, match=r"has no study 'survival'.*LLNA_EXTENSIONS"):
        llna.read_results(tmp_path / "a.json")


def test_an_extension_that_is_missing_is_named():
    done = run_command("--help", extensions="no_such_study")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "'no_such_study', which cannot be imported" in done.stderr
