"""Heavy work leaves the web worker, memory stays within its budget, and health tells the truth."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from llna import Topology
from llna.web.jobs import heavy_requests as dispatch
from llna.web.jobs import runner_pool as crew
from llna.web.jobs.claims import about_to_take
from llna.web.jobs.queue import NO_RUNNERS, Board
from llna.web.storage import memory
from llna.web.ui.form import first_network
from tests.harness.servers import wait_until


def taking(seconds):
    try:
        about_to_take(seconds)
    except Exception:
        return "swallowed"
    return "here"


@pytest.fixture
def helper(monkeypatch):
    """A helper whose calls end when the test says so."""
    monkeypatch.setattr(dispatch, "_helper", stand_in := dispatch._Helper())
    stand_in.may_end = threading.Event()
    monkeypatch.setattr(stand_in, "_exchange", lambda *_: (stand_in.may_end.wait(30) and "in the helper", None))
    return stand_in


def test_only_heavy_work_starts_the_helper(helper):
    helper.may_end.set()
    assert [dispatch.run(taking, seconds) for seconds in (0.01, 0.3, 5)] == ["here", "here", "in the helper"]


def test_few_threads_wait_for_the_helper_and_light_work_passes_them(helper):
    with ThreadPoolExecutor(dispatch.SEATS) as pool:
        seated = [pool.submit(dispatch.run, taking, 5, patience=30) for _ in range(dispatch.SEATS)]
        wait_until(lambda: helper._seats._value == 0)
        with pytest.raises(dispatch.BusyError):
            dispatch.run(taking, 5, patience=30)
        assert dispatch.run(taking, 0.01) == "here"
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
    monkeypatch.setattr(crew, "RUNNER_MODULE", "llna_has_no_such_module")
    team = crew.Crew(board := Board(configure()), 1)
    assert (board.fault(), team.fault()) == ("", "")
    team.start()
    assert wait_until(team.fault) == NO_RUNNERS
    team._dismissed.set()
    post = board.slot(0)
    assert post.claim()
    assert team.fault() == ""
