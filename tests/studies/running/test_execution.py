import inspect
import os
import subprocess
import sys

import numpy as np
import pytest

import llna
from llna import InputError, Rule, Topology
from llna.jit import VECTOR_BYTES
from llna.studies.census import CensusRequest
from llna.studies.running.execution import Execution
from llna.studies.running.threads import available_cores, thread_count

DIGEST = """
import hashlib, llna
on, rule = llna.Topology("scale-free", n=300), llna.Rule.parse("morley")
results = [llna.simulate(rule, on, networks=3), llna.census(5, on, networks=2), llna.search(5, on, networks=3)]
states = llna.evolve(rule, on.build(), [0, 1, 1] * 100, 20)
print(hashlib.sha256(llna.to_json(*results).encode() + states.tobytes()).hexdigest())
"""
AVX2 = "+avx,+avx2,+bmi,+bmi2,+popcnt,+sse4.2"


def digest(**environment):
    return subprocess.check_output([sys.executable, "-c", DIGEST], env=os.environ | environment)


@pytest.fixture(scope="module")
def native_digest():
    return digest(LLNA_THREADS="1")


TARGETS = {
    16: {"NUMBA_CPU_NAME": "generic"},
    32: {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": AVX2},
    64: {"LLNA_VECTOR_BITS": "512"},
}


@pytest.mark.slow
@pytest.mark.xdist_group("processors")
@pytest.mark.parametrize("width", [width for width in TARGETS if width != VECTOR_BYTES])  # all tests run on that one
def test_results_do_not_depend_on_threads_or_processor(native_digest, width):
    environment = TARGETS[width]
    if "NUMBA_CPU_FEATURES" in environment and not np._core._multiarray_umath.__cpu_features__.get("AVX2"):
        pytest.skip("this processor has no AVX2")
    assert digest(LLNA_THREADS="5", **environment) == native_digest


@pytest.mark.parametrize(
    ("files", "expected"),
    [({"cpu.max": "max 100000"}, 8), ({"cpu.max": "150000 100000"}, 2), ({"outer/cpu.max": "300000 100000"}, 3),
     ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
     ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8)],
)  # fmt: skip
def test_affinity_and_quotas_cap_the_threads(tmp_path, monkeypatch, files, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    contents = {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": "0::/outer/inner"}
    for name, text in contents.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert available_cores(tmp_path) == expected


def test_the_thread_count_can_be_set(monkeypatch):
    monkeypatch.setenv("LLNA_THREADS", "3")
    llna.set_threads(7)
    assert thread_count() == 7
    llna.set_threads(None)
    assert thread_count() == 3
    monkeypatch.setenv("LLNA_THREADS", "many")
    with pytest.raises(InputError, match="LLNA_THREADS"):
        llna.simulate(Rule(1, 0, 0), Topology("lattice"))


def test_an_interrupted_run_resumes_and_recomputes_a_damaged_chunk(tmp_path, monkeypatch):
    monkeypatch.setenv("LLNA_THREADS", "1")
    request = CensusRequest(r=5, on=Topology("random", n=20), steps=12)
    census_module = inspect.getmodule(CensusRequest)
    computed, compute = [], census_module._final_values
    monkeypatch.setattr(census_module, "_final_values", lambda *arguments: computed.append(1) or compute(*arguments))
    expected, chunks = request.run(Execution()), len(computed)

    def interrupt(fraction):
        if fraction >= 3 / chunks:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        request.run(Execution(interrupt, checkpoints=tmp_path))
    (tmp_path / "1.npz").write_bytes((tmp_path / "1.npz").read_bytes()[:-40])
    computed.clear()
    resumed = request.run(Execution(checkpoints=tmp_path))
    assert len(computed) == chunks - 2
    np.testing.assert_array_equal(resumed.defect_quartiles, expected.defect_quartiles)
