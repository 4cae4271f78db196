import psutil
import pytest
from distributed import Client, LocalCluster

import llna
from llna import Rule, Topology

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
    ],
    ids=["census", "sweep", "search"],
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
