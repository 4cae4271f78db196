import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

import llna
from llna import InputError, Rule, Topology
from llna.studies.census import CensusRequest
from llna.studies.running import cluster as cluster_module
from llna.studies.running.execution import Execution

pytestmark = pytest.mark.xdist_group("dask")  # one cluster

ON = Topology("ring", n=200)


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        yield cluster


@pytest.mark.parametrize(
    "study",
    [
        lambda **where: llna.census(5, ON.build(), starts=300, **where),
        lambda **where: llna.sweep(Rule.parse("morley"), ON, over="p", networks=3, **where),
        lambda **where: llna.search(5, Topology("ring", n=40), networks=4, **where),
        lambda **where: llna.search(7, [ON, "karate"], pool="evolve", generations=2, networks=2, steps=50, **where),
        lambda **where: llna.complexity("morley", ON, networks=3, conditions=llna.Conditions(noise=0.01), **where),
        lambda **where: llna.tipping("threshold:0.5", ON, effort=0.03, **where),
    ],
    ids=["census", "sweep", "search", "evolution", "complexity", "tipping"],
)
def test_a_cluster_gives_the_local_result(cluster, study):
    assert llna.to_json(study(scheduler=cluster.scheduler_address)) == llna.to_json(study())


def test_killing_a_worker_midway_changes_nothing(cluster):
    with Client(cluster, set_as_default=False) as client:
        victim = psutil.Process(next(iter(cluster.workers.values())).pid)
        killed_at = []

        def kill_once(fraction):
            if fraction > 0.2 and not killed_at:
                victim.kill()
                killed_at.append(fraction)

        remote = llna.census(7, ON, networks=4, steps=30, scheduler=client, progress=kill_once)
    assert killed_at[0] < 0.5
    assert llna.to_json(remote) == llna.to_json(llna.census(7, ON, networks=4, steps=30))


@pytest.fixture
def empty_cluster(monkeypatch):
    monkeypatch.setattr(cluster_module, "_WATCH_SECONDS", 0.05)
    with LocalCluster(n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        yield cluster


@contextmanager
def worker_in(folder, address):
    """Run a worker named "stranger", which looks for llna in `folder` first."""
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--name", "stranger", "--nthreads", "1"]
    command += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.kill()


def test_a_worker_with_other_code_is_refused_by_name(empty_cluster, tmp_path):
    shutil.copytree(Path(llna.__file__).parent, tmp_path / "llna", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "llna/studies/core/final_values.py").open("a") as file:
        file.write("CHANGED = True\n")
    with worker_in(tmp_path, empty_cluster.scheduler_address), Client(empty_cluster, set_as_default=False) as client:
        client.wait_for_workers(1)
        with pytest.raises(InputError, match=r"worker stranger at tcp://127\S+ has llna \S+ with code") as caught:
            llna.census(3, ON, scheduler=client)
    assert caught.value.field == "scheduler"


def test_a_worker_without_llna_that_joins_midway_is_refused_by_name(empty_cluster, tmp_path):
    (tmp_path / "llna.py").write_text("raise ModuleNotFoundError(\"No module named 'llna'\")")
    address = empty_cluster.scheduler_address
    with ExitStack() as workers, pytest.raises(InputError, match=r"worker stranger at \S+ cannot load llna"):
        CensusRequest(r=3, on=ON).run(
            Execution(scheduler=address, notify=lambda _: workers.enter_context(worker_in(tmp_path, address)))
        )


def test_a_scheduler_without_workers_says_so_and_goes_on_when_one_comes(empty_cluster):
    request, told = CensusRequest(r=3, on=ON, networks=2), []

    def start_a_worker(line):
        told.append(line)
        empty_cluster.scale(1)

    remote = request.run(Execution(scheduler=empty_cluster.scheduler_address, notify=start_a_worker))
    assert ["no workers" in line for line in told] == [True]
    assert llna.to_json(remote) == llna.to_json(request.run(Execution()))
