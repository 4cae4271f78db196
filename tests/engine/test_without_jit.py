"""NUMBA_DISABLE_JIT=1, which is read when numba loads, so each case is a process."""

import os
import socket
import subprocess
import sys

import pytest

from tests.harness.servers import ROOT


@pytest.fixture
def python(tmp_path):
    def run(*arguments, disable_jit="1"):
        folders = {"LLNA_CACHE_DIR": str(tmp_path / "cache"), "LLNA_DATA_DIR": str(tmp_path / "data")}
        environment = os.environ | folders | {"NUMBA_DISABLE_JIT": disable_jit, "PYTHONPATH": str(ROOT)}
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=120)

    return run


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.mark.parametrize(
    "command",
    [
        "simulate life --n 64 --networks 2",
        "search 5 --example karate",
        "complexity life --n 64",
        "descriptors edges.txt",
        "reproduce --quick",
        "warm-up",
        "serve --port {port}",
    ],
)
def test_a_command_that_simulates_fails_in_one_line(python, tmp_path, command):
    (tmp_path / "edges.txt").write_text("1 2\n2 3\n3 1\n3 4\n")
    done = python("-m", "llna", *command.format(port=free_port()).split())
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1), done.stderr
    assert done.stderr.startswith("llna: error: NUMBA_DISABLE_JIT")
    assert "Unset it" in done.stderr


def test_the_library_raises_an_error_that_names_the_cause(python):
    done = python("-c", "import llna; llna.simulate('life', llna.Topology('ring', n=20))")
    assert done.stderr.splitlines()[-1].startswith("llna.jit.JitDisabledError: NUMBA_DISABLE_JIT")


@pytest.mark.parametrize("command", ["genotype life", "network --topology small-world --n 64"])
def test_what_needs_no_simulation_gives_the_same_answer(python, command):
    plain, compiled = (python("-m", "llna", *command.split(), disable_jit=switch) for switch in "10")
    assert (plain.returncode, plain.stdout, plain.stderr) == (0, compiled.stdout, "")
