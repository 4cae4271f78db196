"""A numba whose private parts have changed costs the cache or some speed, and says so once."""

import os
import subprocess
import sys

import pytest

import llna
from tests.harness.servers import ROOT

# Edits numba's source as it is imported, so that numba still works and the old name is gone, as after a release.
EDIT_NUMBA = """
import re
from importlib.machinery import SourceFileLoader

unedited = SourceFileLoader.get_code

def get_code(loader, name):
    if not name.startswith("numba."):
        return unedited(loader, name)
    original = source = loader.get_source(name)
    for pattern, replacement in EDITS:
        source = re.sub(pattern, replacement, source)
    return unedited(loader, name) if source == original else compile(source, loader.path, "exec")

SourceFileLoader.get_code = get_code
"""
TWO_KERNELS = """
from llna.jit import kernel, piece

@piece
def doubled(x):
    return 2 * x

@kernel
def first(x):
    return doubled(x)

@kernel
def second(x):
    return doubled(x) + 1

print(first(3), second(3))
"""
SIMULATION = "llna.simulate(llna.Rule(9, 72, 12), llna.Network.from_edges(9, EDGES), starts=8, steps=5, seed=1)"
EDGES = [(node, (node + step) % 9) for node in range(9) for step in (1, 2, 4)]
NO_CACHE, SLOWER = "cannot keep the compiled kernels", "the kernels are slower"


def renamed(name):
    return rf"{name}\b", f"{name}_renamed"


@pytest.fixture
def run(tmp_path):
    def run(program, *edits):
        script = tmp_path / "program.py"
        script.write_text(f"EDITS = {edits!r}\n{EDIT_NUMBA}\n{program}")
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}
        done = subprocess.run([sys.executable, script], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip(), done.stderr.splitlines()

    return run


CHANGES = {
    "a class": ([renamed("IndexDataCacheFile")], NO_CACHE),
    "the dispatcher's cache": ([renamed(r"self._cache")], NO_CACHE),
    "an attribute that is replaced": ([renamed("_cache_file")], NO_CACHE),
    "a method that is overridden": ([renamed("_load_data")], NO_CACHE),
    "a method that saving calls": ([renamed("_open_for_write")], NO_CACHE),
    "the stamp of the source": ([renamed("source_stamp")], NO_CACHE),
    "the arguments of loading": (
        [(r"def load\(self, key", "def load(self, key, added"), (r"file.load\(key", "file.load(key, 0")],
        NO_CACHE,
    ),
    "the arguments of saving": (
        [(r"save\(self, key", "save(self, added, key"), (r"save\(key", "save(0, key")],
        NO_CACHE,
    ),
    "an option": ([renamed("no_cfunc_wrapper")], SLOWER),
    "the list of options": ([renamed("targetdescr")], SLOWER),
}


@pytest.mark.slow
@pytest.mark.parametrize(("edits", "message"), CHANGES.values(), ids=CHANGES)
def test_a_changed_private_name_costs_one_line(run, edits, message):
    printed, logged = run(TWO_KERNELS, *edits)
    assert printed == "6 7"
    assert len(logged) == 1
    assert message in logged[0]


def test_the_installed_numba_has_all_that_is_used(run):
    program = f"{TWO_KERNELS}\nprint(len(first.stats.cache_hits))"
    assert [run(program), run(program)] == [("6 7\n0", []), ("6 7\n1", [])]


@pytest.mark.slow  # compiles the whole engine
def test_the_engine_gives_the_same_result_without_the_cache_and_the_options(run):
    names = ("FunctionCache", "no_cfunc_wrapper", "no_cpython_wrapper")
    edits = [*map(renamed, names), (r"\b_nrt\b", "_nrt_renamed")]
    printed, logged = run(f"import llna\nEDGES = {EDGES}\nprint({SIMULATION}.state.tolist())", *edits)
    assert printed == str(eval(SIMULATION, {"llna": llna, "EDGES": EDGES}).state.tolist())
    assert len(logged) == 2
    assert "_nrt, no_cfunc_wrapper, no_cpython_wrapper" in logged[0]
    assert NO_CACHE in logged[1]
