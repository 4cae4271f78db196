"""The queue of jobs, which web workers and runners share through one small file.

Changes are made under a file lock, which the system releases when its holder dies, and count whole or not at all. So
whichever process is killed, none is left waiting, and reading needs no lock.
"""

import hashlib
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from filelock import FileLock

from llna.checks import InputError
from llna.studies.core.request import ENGINE_VERSION
from llna.web.jobs import fairness
from llna.web.jobs.fairness import DONE, FAILED, GONE, QUEUED, RUNNING, UNDER_WAY, Job, Jobs
from llna.web.jobs.process_lock import ProcessLock
from llna.web.jobs.queue_file import DAMAGE, Board, changes_between, read_board, write_board
from llna.web.jobs.tickets import Status
from llna.web.server.limits import duration
from llna.web.server.settings import Settings
from llna.web.storage.disk import private_folder, write_whole

_MAX_WAITERS = 1000
_MOST_PER_BROWSER = 10
_HEARTBEATS_PER_PATIENCE = 5
_NO_RUNNER_SECONDS = 45
_LONGEST_QUICK_SECONDS = 15
_LONG_QUEUE, _PLACES_LAST_SECONDS = 30, 0.2
_LOOK_SECONDS, _LOOK_SECONDS_PER_JOB = 0.008, 0.0005

NO_RUNNERS = "The server cannot start its simulation processes. Its log says why."

_log = logging.getLogger(__name__)


class JobQueue:
    """A handle on the shared queue."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        # Servers may share a data folder, but a runner must fill the cache that the waiting worker reads.
        name = hashlib.sha256(f"{ENGINE_VERSION}{settings.cache_dir}".encode()).hexdigest()[:12]
        self.folder = settings.data_dir / "jobs" / name
        self._file = self.folder / "board.log"
        self._board = Board({})
        self._places: tuple[float, dict[str, tuple[int, float]]] = 0, {}
        self._asked: dict[tuple[str, str], float] = {}  # when each waiter last asked after a job, if not yet noted
        self._turn = threading.Lock()  # waiting for the file lock means polling, so only one thread does

    def join(
        self,
        key: str,
        waiter: str,
        text: str,
        *,
        study: str,
        seconds: float,
        late_seconds: float = 0,
        is_late: bool = False,
    ) -> None:
        """Wait for a job, adding it unless an identical one is already under way."""
        with self._editing() as jobs:
            job = jobs.get(key)
            if job is None or job.state in (DONE, FAILED):
                self._check_room([each for each in jobs.values() if each.state == QUEUED], waiter)
                write_whole(self._ticket_file(key), text.encode())
                earlier_waiters = jobs.pop(key).waiters if job else {}
                is_quick = seconds < fairness.QUICK_SECONDS
                job = Job(study, seconds, time.time(), is_quick, late_seconds, waiters=earlier_waiters)
                if is_late:
                    job = job.deferred(time.time())
            if len(job.waiters) >= _MAX_WAITERS:
                raise InputError("The server is busy. Try again in a moment.")
            jobs[key] = job.with_waiter(waiter, time.time())

    def leave(self, key: str, waiter: str) -> None:
        """Stop waiting. The job stops only when its last waiter has left."""
        with self._editing() as jobs:
            if key in jobs:
                _withdraw(jobs, key, waiter)

    def poll(self, key: str, waiter: str) -> Status:
        """Return how a job stands, and now and then note that this waiter is still there."""
        jobs = self.snapshot()
        seen = jobs[key].waiters.get(waiter, 0) if key in jobs else 0
        unseen_for, heartbeat = time.time() - seen, self._settings.patience_seconds / _HEARTBEATS_PER_PATIENCE
        if seen and unseen_for > heartbeat / 2:
            self._asked[key, waiter] = time.time()
        if unseen_for > heartbeat:
            with self._editing() as edited:
                if key not in edited or waiter not in edited[key].waiters:
                    return {"state": GONE}
                if edited[key].state in UNDER_WAY:
                    edited[key] = self._noticing_lost_runners(edited[key].with_waiter(waiter, time.time()))
            jobs = self.snapshot()
        if key not in jobs:
            return {"state": GONE}
        job = jobs[key]
        ahead, wait = self._place_of(key, jobs) if job.state == QUEUED else (0, 0)
        standing = {"state": job.state, "late": job.is_late, "message": job.message}
        return standing | {"ahead": ahead, "wait": round(wait, 2), **job.progress}

    def snapshot(self) -> Jobs:
        """Return the jobs as last written, without the lock; none if they cannot be read. Do not change them."""
        try:
            board = self._board = read_board(self._file, self._board)
        except (OSError, *DAMAGE):
            return {}
        return board.jobs

    def seconds_between_looks(self) -> float:
        """Return the shortest pause between two polls. The polls of a long queue would slow its runners."""
        return max(_LOOK_SECONDS, _LOOK_SECONDS_PER_JOB * len(self._board.jobs))

    def has_room(self) -> bool:
        """Return whether a quick job would start at once."""
        return self._demand() < self._settings.max_jobs

    def share_of(self, threads: int) -> int:
        """Return one job's part of so many threads, beside the others that run or are about to."""
        return max(threads // min(max(self._demand(), 1), self._settings.max_jobs), 1)

    def is_busy(self) -> bool:
        """Return whether a quick job would be refused, or wait longer than it may take."""
        queued = [job for job in self.snapshot().values() if job.state == QUEUED]
        backlog = sum(job.seconds_left(time.time()) for job in queued if job.is_quick)
        return len(queued) >= self._settings.max_queue or backlog > fairness.QUICK_SECONDS

    def has_work(self) -> bool:
        """Return whether anyone still waits for a job that has not ended."""
        waits = (seen for job in self.snapshot().values() if job.state in UNDER_WAY for seen in job.waiters.values())
        return time.time() - max(waits, default=0) < self._settings.patience_seconds

    def take(self, slot: int) -> tuple[str, str] | None:
        """Start the next job, and return its key and its requests."""
        jobs = self.snapshot()
        if self._next(jobs) is None and not any(_runs_in(job, slot) for job in jobs.values()):
            return None
        with self._editing() as jobs:
            for key, job in jobs.items():
                if _runs_in(job, slot):  # this slot's last runner died
                    jobs[key] = job.after_losing_runner(time.time())
            return self._start_next(jobs, slot)

    def report(self, key: str, slot: int, progress: Status) -> bool:
        """Record a running job's progress, and return whether it should go on. News must come as a new dictionary."""
        with self._editing() as jobs:
            is_wanted = key in jobs and _runs_in(jobs[key], slot)
            if is_wanted and progress is not jobs[key].progress:
                jobs[key] = replace(jobs[key], progress=progress)
            return is_wanted

    def finish(self, key: str, slot: int, failure: str = "", *, take_next: bool = False) -> tuple[str, str] | None:
        """Record that a part of a job has ended. `take_next` returns what `take` would, and saves it an edit."""
        with self._editing() as jobs:
            if key in jobs and _runs_in(jobs[key], slot):
                jobs[key] = jobs[key].after_part(failure, time.time())
            return self._start_next(jobs, slot) if take_next else None

    def slot(self, number: int) -> ProcessLock:
        """Return the lock of one runner. There are `max_jobs` of them, however many workers there are."""
        return ProcessLock(self.folder / f"slot-{number}.lock")

    def count_runners(self) -> int:
        """Return how many runners are alive."""
        return sum(self.slot(each).is_held() for each in range(self._settings.max_jobs))

    def fault(self) -> str:
        """Return why no job could be queued, if that is so."""
        try:
            write_whole(private_folder(self.folder) / "probe", b"probe")
        except OSError as error:
            return f"The server cannot use its data folder: {error.strerror}."
        return ""

    def version(self) -> Any:
        """Return something that changes whenever the queue does."""
        try:
            status = self._file.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_ino, status.st_size

    def _note_heartbeats(self, jobs: Jobs) -> None:
        """Note all who have asked lately. With an edit for each, a hall would hold the lock without pause."""
        asked, self._asked = self._asked, {}
        for (key, waiter), when in list(asked.items()):
            if key in jobs and jobs[key].state in UNDER_WAY and waiter in jobs[key].waiters:
                jobs[key] = jobs[key].with_waiter(waiter, max(when, jobs[key].waiters[waiter]))

    def _place_of(self, key: str, jobs: Jobs) -> tuple[int, float]:
        """Return a queued job's place. Those of a long queue are worked out for all at once, and serve for a moment."""
        when, places = self._places
        if key not in places or len(jobs) < _LONG_QUEUE or time.time() - when > _PLACES_LAST_SECONDS:
            places = fairness.places(jobs, self._settings.max_jobs, time.time())
            self._places = time.time(), places
        return places[key]

    def _demand(self) -> int:
        jobs = self.snapshot().values()
        return sum(job.state == RUNNING or (job.state == QUEUED and not job.is_late) for job in jobs)

    def _next(self, jobs: Jobs) -> str | None:
        runners = self._settings.max_jobs
        return next((key for key in fairness.in_turn(jobs) if fairness.may_start(jobs[key], jobs, runners)), None)

    def _start_next(self, jobs: Jobs, slot: int) -> tuple[str, str] | None:
        while key := self._next(jobs):
            jobs[key] = jobs[key].started(slot, time.time())
            try:
                return key, self._ticket_file(key).read_text()
            except (OSError, ValueError):
                jobs[key] = jobs[key].failed("The server lost this job. Run it again.")
        return None

    def _check_room(self, queued: list[Job], waiter: str) -> None:
        most = self._settings.max_queue
        if len(queued) >= most:
            raise InputError(f"The server is busy: its queue of {most:,} is full. Try again in a moment.")
        if sum(waiter in job.waiters for job in queued) >= _MOST_PER_BROWSER:
            raise InputError(f"You have {_MOST_PER_BROWSER} jobs waiting. Let them finish, or cancel one.")

    def _noticing_lost_runners(self, job: Job) -> Job:
        if job.state == RUNNING and not self.slot(job.slot).is_held():
            return job.after_losing_runner(time.time())
        if job.state == QUEUED and time.time() - job.since > _NO_RUNNER_SECONDS and not self.count_runners():
            return job.failed(NO_RUNNERS)
        return job

    def _drop_absent_waiters(self, jobs: Jobs) -> None:
        earliest = time.time() - self._settings.patience_seconds
        absent = [(key, name) for key, job in jobs.items() for name, seen in job.waiters.items() if seen <= earliest]
        for key, name in absent:
            _withdraw(jobs, key, name)

    def _enforce_times(self, jobs: Jobs) -> None:
        now, runners = time.time(), self._settings.max_jobs
        for key in [key for key, job in jobs.items() if job.state == RUNNING]:
            job = jobs[key]
            if now - job.since > self._settings.job_seconds:
                limit = duration(self._settings.job_seconds)
                jobs[key] = job.failed(
                    f"The job was stopped at this server's time limit of {limit}. Try a smaller request."
                )
            elif job.is_quick and now - job.since > _LONGEST_QUICK_SECONDS:
                job = replace(job, is_quick=False)  # its estimate was wrong
                others = {other: each for other, each in jobs.items() if other != key}
                jobs[key] = job if fairness.may_start(job, others, runners) else job.requeued(now)
        if late := fairness.in_the_way(jobs, runners):
            jobs[late] = jobs[late].requeued(now)

    def _ticket_file(self, key: str) -> Path:
        return self.folder / f"{key}.ticket"

    @contextmanager
    def _editing(self) -> Iterator[Jobs]:
        with self._turn, FileLock(private_folder(self.folder) / "board.lock").acquire(timeout=10, poll_interval=0.002):
            try:
                before = read_board(self._file, self._board)
                jobs = dict(before.jobs)
                self._note_heartbeats(jobs)
                self._drop_absent_waiters(jobs)
                self._enforce_times(jobs)
            except (FileNotFoundError, *DAMAGE):  # waiters learn that their jobs are gone, and submit them again
                before, jobs = Board({}), {}
                for orphan in self.folder.glob("*.ticket"):
                    orphan.unlink()
            yield jobs
            changes = changes_between(before.jobs, jobs)
            for key, job in changes.items():
                if job is None:  # first, as that makes room on a full disk
                    self._ticket_file(key).unlink(missing_ok=True)
            self._board = write_board(self._file, before, jobs, changes)
            for key, job in changes.items():
                was_under_way = key in before.jobs and before.jobs[key].state in UNDER_WAY
                if was_under_way and (job is None or job.state not in UNDER_WAY):
                    _log_ending(key, job or before.jobs[key])


def _withdraw(jobs: Jobs, key: str, waiter: str) -> None:
    jobs[key] = jobs[key].without_waiter(waiter)
    if not jobs[key].waiters:
        del jobs[key]


def _log_ending(key: str, job: Job) -> None:
    elapsed = time.time() - job.since
    waited, ran = (job.waited + elapsed, 0) if job.state == QUEUED or job.slot < 0 else (job.waited, elapsed)
    outcome = {DONE: "done", FAILED: f"failed ({job.message})"}.get(job.state, "cancelled or abandoned")
    _log.info("job=%s study=%s waited=%.2fs ran=%.2fs outcome=%s", key[:8], job.study, waited, ran, outcome)


def _runs_in(job: Job, slot: int) -> bool:
    return job.state == RUNNING and job.slot == slot
