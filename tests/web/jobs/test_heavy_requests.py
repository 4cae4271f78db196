"""Heavy work leaves the web worker, memory stays within its budget, and health tells the truth."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from llna import Topology
from llna.web.jobs import heavy_requests, runner_pool
from llna.web.jobs.queue import NO_RUNNERS, JobQueue
from llna.web.server.page_modules import import_pages
from llna.web.storage import memory
from llna.web.ui.form import first_network
from llna.web.ui.page import PAGES
from tests.harness.servers import wait_until


def run_taking(seconds, **options):
    return heavy_requests.run(lambda _: "here", seconds, cost=lambda given: given, **options)


@pytest.fixture
def helper(monkeypatch):
    """A helper whose calls end when the test says so."""
    monkeypatch.setattr(heavy_requests, "_helper", stand_in := heavy_requests._Helper())
    stand_in.may_end = threading.Event()
    monkeypatch.setattr(stand_in, "_exchange", lambda *_: (stand_in.may_end.wait(30) and "in the helper", None))
    return stand_in


def test_only_heavy_work_starts_the_helper(helper):
    helper.may_end.set()
    assert [run_taking(seconds) for seconds in (0.01, 0.3, 5)] == ["here", "in the helper", "in the helper"]


@pytest.mark.parametrize(
    ("page", "query", "is_heavy"),
    [
        *((page, {}, False) for page in ("explore", "watch", "simulate", "sweeps", "atlas", "complexity", "influence")),
        ("simulate", {"kind": "lattice", "compare": "small-world,random", "densities": "0.25,0.5,0.75"}, False),
        ("influence", {"kind": "les-miserables"}, False),
        ("influence", {"kind": "random"}, True),
        ("atlas", {"atlas_r": 9}, True),
        ("simulate", {"steps": 3000}, True),
        ("explore", {"kind": "random", "n": 200_000}, True),
        ("explore", {"kind": "random", "n": 200_000, "beta": "no number"}, True),
    ],
)
def test_a_question_is_weighed_without_doing_its_work(configure, page, query, is_heavy):
    import_pages()
    assert (PAGES[page].seconds_to_answer({"query": query}) > heavy_requests.LIGHT_SECONDS) == is_heavy
    assert memory.kept().currsize < 200_000


def test_the_helper_builds_no_app():
    code = (
        "import llna.web.jobs.helper as helper, dash, sys; helper.import_pages();"
        "print(len(dash.page_registry), 'llna.web.server.factory' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["0", "False"]


def test_few_threads_wait_for_the_helper_and_light_work_passes_them(helper):
    with ThreadPoolExecutor(heavy_requests.MOST_WAITING) as pool:
        seated = [pool.submit(run_taking, 5, patience=30) for _ in range(heavy_requests.MOST_WAITING)]
        wait_until(lambda: helper._places_in_line._value == 0)
        with pytest.raises(heavy_requests.BusyError):
            run_taking(5, patience=30)
        assert run_taking(0.01) == "here"
        helper.may_end.set()
    assert {each.result() for each in seated} == {"in the helper"}


def test_memory_is_bounded_in_bytes_and_drops_the_least_recent(configure):
    configure(memory_mb=1)
    on = Topology("random", n=10_000)  # 0.4 MB
    first, second = (first_network(on, seed) for seed in range(2))
    assert first_network(on, 0) is first
    first_network(on, 2)
    assert first_network(on, 0) is first
    assert first_network(on, 1) is not second
    assert len(memory.remembered("too large", lambda: np.zeros(10**6))) == 10**6
    assert 800_000 < memory.kept().currsize <= 1_000_000


def test_health_fails_while_runners_cannot_start(configure, monkeypatch):
    monkeypatch.setattr(runner_pool, "RUNNER_MODULE", "llna_has_no_such_module")
    pool = runner_pool.RunnerPool(queue := JobQueue(configure()), 1)
    assert (queue.fault(), pool.fault()) == ("", "")
    pool.start()
    assert wait_until(pool.fault) == NO_RUNNERS
    pool._stopping.set()
    lock = queue.slot(0)
    assert lock.claim()
    assert pool.fault() == ""
