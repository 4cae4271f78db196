import shlex
from typing import NamedTuple

import pytest

from llna.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def checkpoints(tmp_path, monkeypatch):
    """Work in an empty folder, and return where checkpoints go by default."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("LLNA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache" / "checkpoints"


@pytest.fixture
def run(capsys):
    """Run a command line in this process, and expect it to succeed unless `fails`."""

    def run(line, *more, fails=False):
        outcome = Outcome(main([*shlex.split(line), *map(str, more)]), *capsys.readouterr())
        assert bool(outcome.status) == fails, outcome.err
        return outcome

    return run


@pytest.fixture
def refused(run):
    """Run a command line that must fail with one line, and return that line."""

    def refused(line, *more):
        _, out, err = run(line, *more, fails=True)
        assert (out, err.count("\n")) == ("", 1), err
        assert err.startswith("llna: error: ")
        return err

    return refused
