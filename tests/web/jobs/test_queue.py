"""The queue's rules and a runner's reactions, in this process and on a clock that the test moves."""

import json
import shutil
from types import SimpleNamespace

import pytest

from llna import Rule, Topology
from llna.checks import InputError
from llna.studies.simulate import SimulateRequest
from llna.web.jobs import queue as queue_module
from llna.web.jobs import runner
from llna.web.jobs.process_lock import ProcessLock
from llna.web.jobs.queue import JobQueue
from llna.web.jobs.tickets import read_work, signed_text, write_ticket
from llna.web.jobs.work import Work
from llna.web.storage.result_cache import result_cache

REQUEST = SimulateRequest(rule=Rule(9, 8, 12), on=Topology("ring", n=20), networks=1, starts=1, steps=1)


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=1e9, time=lambda: clock.now)
    monkeypatch.setattr(queue_module, "time", clock)
    return clock


@pytest.fixture
def queue(configure, clock):
    queue = JobQueue(configure(max_jobs=3, max_queue=4, job_seconds=100, patience_seconds=20))
    queue.runners = [queue.slot(slot) for slot in range(3)]
    assert all(lock.claim() for lock in queue.runners)
    return queue


def join(queue, *keys, is_quick=False, browser=None):
    """Ada waits for every job, each with a companion of its own. Or else only `browser` does."""
    text = signed_text(write_ticket(Work([REQUEST]), "", False))
    for key in keys:
        for waiter in [browser] if browser else [f"owner of {key}", "ada"]:
            queue.join(key, waiter, text, study="simulate", seconds=0.1 if is_quick else 30)


def take(queue, slot):
    return (queue.take(slot) or [None])[0]


def wait(queue, clock, key, seconds):
    for _ in range(seconds // 5):
        clock.now += 5
        status = queue.poll(key, "ada")
    return status


def test_long_jobs_run_in_order_and_leave_a_runner_for_quick_ones(queue):
    join(queue, "a", "b", "c", "d")
    assert [take(queue, slot) for slot in range(3)] == ["a", "b", None]
    join(queue, "quick", is_quick=True)
    assert [queue.poll(key, "ada")["ahead"] for key in ("c", "d", "quick")] == [0, 1, 0]
    assert take(queue, 2) == "quick"
    queue.finish("a", 0)
    assert take(queue, 0) == "c"


def test_finishing_can_take_the_next_job_even_when_the_first_is_no_longer_wanted(queue):
    join(queue, "a", "b", "c", browser="ada")
    assert take(queue, 0) == "a"
    assert queue.finish("a", 0, "It broke.", take_next=True)[0] == "b"
    assert [queue.poll(key, "ada")["state"] for key in "abc"] == ["failed", "running", "queued"]
    queue.leave("b", "ada")
    assert queue.finish("b", 0, take_next=True)[0] == "c"
    assert queue.finish("c", 0, take_next=True) is None
    assert queue.poll("c", "ada")["state"] == "done"


def join_with_extra(queue, key, browser, **more):
    text = signed_text(write_ticket(Work([REQUEST]), "", False))
    queue.join(key, browser, text, study="simulate", seconds=0.1, late_seconds=9, **more)


def test_a_late_part_follows_every_other_job(queue):
    join_with_extra(queue, "a", "ada")
    join(queue, "b", browser="bo")
    assert take(queue, 0) == "a"
    queue.finish("a", 0)
    assert queue.poll("a", "ada").items() >= {"state": "queued", "late": True, "ahead": 1}.items()
    assert [take(queue, 0), take(queue, 1)] == ["b", "a"]
    queue.finish("a", 1)
    assert queue.poll("a", "ada")["state"] == "done"


@pytest.mark.parametrize(
    ("browser", "is_quick", "yielding"), [("cy", False, "b"), ("ada", False, "a"), ("cy", True, "b")]
)
def test_a_late_part_yields_to_a_job_that_it_keeps_waiting(queue, clock, browser, is_quick, yielding):
    for slot, (key, owner) in enumerate([("a", "ada"), ("b", "bo")]):
        join_with_extra(queue, key, owner, is_late=True)
        assert take(queue, slot) == key
        clock.now += 1
    if is_quick:
        join(queue, "first quick one", is_quick=True)
        assert take(queue, 2) == "first quick one"
        assert queue.report("a", 0, {})
        assert queue.report("b", 1, {})
    join(queue, "next", browser=browser, is_quick=is_quick)
    assert queue.poll("next", browser)["wait"] == 0
    assert [key for slot, key in enumerate("ab") if not queue.report(key, slot, {})] == [yielding]
    assert take(queue, "ab".index(yielding)) == "next"


def test_jobs_share_the_cores_but_not_with_late_parts_that_wait(queue):
    join_with_extra(queue, "late", "ada", is_late=True)
    shares = []
    for key in "abc":
        join(queue, key, is_quick=True)
        shares.append(queue.share_of(8))
    assert shares == [8, 4, 2]


def test_a_browser_runs_one_long_job_at_a_time_so_another_starts_at_once(queue):
    join(queue, "a", "b", "c", browser="ada")
    assert [take(queue, slot) for slot in range(2)] == ["a", None]
    join(queue, "d", browser="bo")
    assert queue.poll("d", "bo")["wait"] == 0
    assert take(queue, 1) == "d"


def test_browsers_take_turns(queue):
    join(queue, "a1", "a2", "a3", is_quick=True, browser="ada")
    join(queue, "b1", is_quick=True, browser="bo")
    assert queue.poll("b1", "bo")["ahead"] == 1
    assert [take(queue, slot) for slot in range(3)] == ["a1", "b1", "a2"]


def test_one_browser_cannot_fill_the_queue(configure, clock):
    queue = JobQueue(configure())
    join(queue, *"0123456789", browser="ada")
    with pytest.raises(InputError, match="You have 10 jobs waiting"):
        join(queue, "more", browser="ada")
    join(queue, "more", browser="bo")


def test_the_wait_follows_the_estimates_and_then_the_pace_of_the_running_job(queue, clock):
    join(queue, "a", "b", "c", browser="ada")
    take(queue, 0)
    assert [queue.poll(key, "ada")["wait"] for key in "bc"] == pytest.approx([30, 60], abs=0.1)
    clock.now += 2
    queue.report("a", 0, {"done": 0.5})
    assert [queue.poll(key, "ada")["wait"] for key in "bc"] == pytest.approx([2, 32], abs=0.1)


def test_every_ending_is_logged_once_with_its_study_and_its_wait(queue, clock, caplog):
    caplog.set_level("INFO")
    join(queue, "a", "b", browser="ada")
    clock.now += 3
    take(queue, 0)
    clock.now += 2
    queue.finish("a", 0)
    for key in "ab":
        queue.leave(key, "ada")
    assert [record.getMessage() for record in caplog.records if record.name.startswith("llna")] == [
        "job=a study=simulate waited=3.00s ran=2.00s outcome=done",
        "job=b study=simulate waited=5.00s ran=0.00s outcome=cancelled or abandoned",
    ]


def test_a_full_queue_refuses_new_jobs_but_not_new_waiters(queue):
    join(queue, "a", "b", "c", "d")
    with pytest.raises(InputError, match="busy: its queue of 4"):
        join(queue, "e")
    join(queue, "d", browser="bo")
    assert queue.poll("d", "bo")["state"] == "queued"


def test_a_job_that_was_wrongly_taken_for_quick_gives_up_the_last_runner(queue, clock):
    join(queue, "a", "b")
    join(queue, "slow", is_quick=True)
    assert [take(queue, slot) for slot in range(3)] == ["a", "b", "slow"]
    for key in ("a", "b", "slow") * 2:
        status = wait(queue, clock, key, 5)
    assert status["state"] == "queued"
    assert not queue.report("slow", 2, {})
    assert take(queue, 2) is None


def test_a_job_whose_runner_dies_is_tried_once_more(queue, clock):
    join(queue, "a")
    assert take(queue, 0) == "a"
    queue.runners[0] = None  # which releases its lock
    assert wait(queue, clock, "a", 5)["state"] == "queued"
    assert take(queue, 1) == "a"
    assert take(queue, 1) is None  # asked by the successor of a runner that died
    assert "killed twice" in queue.poll("a", "ada")["message"]
    join(queue, "a")
    assert take(queue, 1) == "a"


def test_waiters_hear_when_no_runner_starts(queue, clock):
    join(queue, "a")
    assert wait(queue, clock, "a", 60)["state"] == "queued"
    assert queue.has_work()
    queue.runners.clear()
    assert "cannot start" in wait(queue, clock, "a", 5)["message"]


def test_an_abandoned_job_is_no_reason_to_replace_a_runner(queue, clock):
    join(queue, "a")
    clock.now += 21
    assert not queue.has_work()


@pytest.mark.parametrize("damage", [b"", b"\xff\x00", b"[1]", b'{"a": {"x": 1}}', b'{"a": {"is_q'])
@pytest.mark.parametrize("whole", [b"%s", b"0123456789abcdef\n%s\n"], ids=["the file", "a line"])
def test_a_damaged_board_loses_its_jobs_and_says_so(queue, whole, damage):
    join(queue, "a")
    (queue.folder / "board.log").write_bytes(whole % damage)
    assert queue.poll("a", "ada") == {"state": "gone"}
    assert not list(queue.folder.glob("*.ticket"))
    join(queue, "a")
    assert take(queue, 0) == "a"


def test_a_post_has_one_holder_until_its_file_is_removed(tmp_path):
    first, second = ProcessLock(tmp_path / "jobs/lock"), ProcessLock(tmp_path / "jobs/lock")
    assert (first.claim(), second.claim(), second.is_held()) == (True, False, True)
    shutil.rmtree(tmp_path / "jobs")
    assert (second.claim(), first.is_ours(), first.claim()) == (True, False, False)


def run_job(queue, monkeypatch, computation):
    monkeypatch.setattr(runner, "_REPORT_SECONDS", 0.005)
    monkeypatch.setattr(runner, "_GRACE_SECONDS", 1000)  # after which it would end this process
    monkeypatch.setattr(SimulateRequest, "run", lambda _, execution: computation(execution))
    join(queue, "a")
    queue.finish("a", 0, runner._run_job(queue, 0, *queue.take(0)))
    assert result_cache().get(REQUEST) is None
    return queue.poll("a", "ada")


def test_a_job_that_raises_gives_a_message_and_keeps_its_details_for_the_log(queue, monkeypatch, caplog):
    def computation(_):
        raise MemoryError("/a/private/path")

    status = run_job(queue, monkeypatch, computation)
    assert status["state"] == "failed"
    assert "failed (MemoryError)" in status["message"]
    assert "private" not in status["message"]
    assert "private" in caplog.text


def test_an_endless_job_is_stopped_at_the_time_limit(queue, clock, monkeypatch):
    def computation(execution):
        assert wait(queue, clock, "a", 100)["state"] == "running"
        clock.now += 1
        while True:
            execution.report(0.5)

    assert "time limit of 100 s" in run_job(queue, monkeypatch, computation)["message"]


def test_an_endless_job_that_nobody_waits_for_is_stopped(queue, clock, monkeypatch):
    def computation(execution):
        clock.now += 21
        while True:
            execution.report(0.5)

    assert run_job(queue, monkeypatch, computation) == {"state": "gone"}
    assert queue.snapshot() == {}
    assert not list(queue.folder.glob("*.ticket"))


def test_a_ticket_outlives_a_restart_but_not_a_lower_limit(configure):
    ticket = json.loads(json.dumps(write_ticket(Work([REQUEST]), "", False)))
    configure()
    assert read_work(signed_text(ticket)).requests == [REQUEST]
    configure(max_nodes=19)
    with pytest.raises(InputError, match="at most 19 nodes"):
        read_work(signed_text(ticket))


def test_a_backlog_of_quick_jobs_makes_the_board_busy_and_long_ones_do_not(configure):
    queue = JobQueue(configure())
    join(queue, "long", "longer")
    join(queue, *"abc", is_quick=True)
    assert not queue.is_busy()
    join(queue, *"defgh", is_quick=True)
    assert queue.is_busy()


def test_waiters_look_less_often_while_the_queue_is_long(configure, clock):
    queue = JobQueue(configure(max_queue=100))
    keys, pauses = [f"job{number}" for number in range(100)], []
    for key in keys:
        join(queue, key, browser=f"owner of {key}")
        queue.poll(key, f"owner of {key}")
        pauses.append(queue.seconds_between_looks())
    assert pauses[0] == pauses[11] < pauses[-1] < 0.1  # a class of twelve loses nothing

    for key in keys[1:]:
        queue.leave(key, f"owner of {key}")
    queue.poll("job0", "owner of job0")
    assert queue.seconds_between_looks() == pauses[0]


def test_a_job_that_is_run_again_goes_to_the_back_for_every_process(queue, configure):
    other = JobQueue(configure(max_jobs=3, max_queue=4))
    join(queue, "a", "b", is_quick=True)
    assert take(other, 0) == "a"
    other.finish("a", 0, "It broke.")
    join(queue, "a", is_quick=True)
    assert [take(other, 0), take(other, 1)] == ["b", "a"]


def test_an_edit_that_is_refused_changes_nothing(queue):
    join(queue, "a", "b", "c", "d")
    before = dict(queue.snapshot())
    with pytest.raises(InputError, match="busy"):
        join(queue, "e")
    queue.leave("unknown", "ada")
    assert queue.snapshot() == before


def test_a_quick_job_waits_for_the_first_runner_to_end_when_all_are_taken(queue):
    join(queue, "a", "b")
    join(queue, "c", is_quick=True)
    assert [take(queue, slot) for slot in range(3)] == ["a", "b", "c"]
    join(queue, "d", "e", is_quick=True)
    assert [queue.poll(key, "ada")["wait"] for key in "de"] == [0.13, 0.26]


def test_progress_is_written_only_when_there_is_news(queue):
    join(queue, "a")
    take(queue, 0)
    queue.report("a", 0, progress := {"done": 0.5})
    version = queue.version()
    assert queue.report("a", 0, progress)
    assert queue.version() == version
    queue.report("a", 0, {"done": 0.6})
    assert queue.version() != version
