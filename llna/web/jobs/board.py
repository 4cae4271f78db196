"""The queue of jobs, which web workers and runners share through one small file.

Every lock is a file lock, which the system releases when its holder dies. So whichever process is killed, the others
can tell, and none is left waiting.
"""

import hashlib
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from llna.checks import InputError
from llna.studies.request import ENGINE_VERSION
from llna.web.folders import private_folder, write_whole
from llna.web.jobs.tickets import Status, Ticket
from llna.web.limits import duration
from llna.web.settings import Settings

QUEUED, RUNNING, DONE, FAILED, GONE = "queued", "running", "done", "failed", "gone"

_ATTEMPTS = 2  # a job whose runner dies is tried once more
_MAX_WAITERS = 1000
_HEARTBEAT_SECONDS = 0.5
_NO_RUNNER_SECONDS = 45


@dataclass
class Job:
    """One computation, and everyone who waits for it."""

    is_quick: bool
    submitted: float
    state: str = QUEUED
    waiters: dict[str, float] = field(default_factory=dict)  # when each last asked
    slot: int = -1
    started: float = 0.0
    attempts: int = 0
    progress: Status = field(default_factory=dict)
    message: str = ""

    def fail(self, message: str) -> None:
        """End the job with a message for its waiters."""
        self.state, self.message = FAILED, message


Jobs = dict[str, Job]  # in order of arrival


class Board:
    """A handle on the shared queue."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        # Servers may share a data folder, but a runner must fill the cache that the waiting worker reads.
        name = hashlib.sha256(f"{ENGINE_VERSION}{settings.cache_dir}".encode()).hexdigest()[:12]
        self.folder = settings.data_dir / "jobs" / name
        self._file = self.folder / "board.json"

    def join(self, key: str, waiter: str, ticket: Ticket, *, is_quick: bool) -> None:
        """Wait for a job, adding it unless an identical one is already under way."""
        with self._editing() as jobs:
            job = jobs.get(key)
            if job is None or job.state in (DONE, FAILED):
                if sum(each.state == QUEUED for each in jobs.values()) >= self._settings.max_queue:
                    raise InputError("The server is busy: its queue is full. Try again in a moment.")
                write_whole(self._ticket_file(key), json.dumps(ticket).encode())
                earlier_waiters = jobs.pop(key).waiters if job else {}
                job = jobs[key] = Job(is_quick, time.time(), waiters=earlier_waiters)
            if len(job.waiters) >= _MAX_WAITERS:
                raise InputError("The server is busy. Try again in a moment.")
            job.waiters[waiter] = time.time()

    def leave(self, key: str, waiter: str) -> None:
        """Stop waiting. The job stops only when its last waiter has left."""
        with self._editing() as jobs:
            if key in jobs:
                jobs[key].waiters.pop(waiter, None)

    def poll(self, key: str, waiter: str) -> Status:
        """Return how a job stands, and note that this waiter is still there."""
        with self._editing() as jobs:
            job = jobs.get(key)
            if job is None or waiter not in job.waiters:
                return {"state": GONE}
            if time.time() - job.waiters[waiter] > _HEARTBEAT_SECONDS:
                job.waiters[waiter] = time.time()
                self._notice_lost_runners(job)
            ahead = sum(each.state == QUEUED and each.submitted < job.submitted for each in jobs.values())
            return {"state": job.state, "message": job.message, "ahead": ahead} | job.progress

    def take(self, slot: int) -> tuple[str, Ticket] | None:
        """Start the next job. Long jobs leave one runner free, so that a quick one never waits for them."""
        with self._editing() as jobs:
            for job in jobs.values():
                if job.state == RUNNING and job.slot == slot:  # this slot's last runner died
                    self._retry(job)
            long_jobs = sum(job.state == RUNNING and not job.is_quick for job in jobs.values())
            room_for_long = long_jobs < max(self._settings.max_jobs - 1, 1)
            for key, job in jobs.items():
                if job.state == QUEUED and (job.is_quick or room_for_long):
                    job.state, job.slot, job.started, job.attempts = RUNNING, slot, time.time(), job.attempts + 1
                    try:
                        return key, json.loads(self._ticket_file(key).read_bytes())
                    except (OSError, ValueError):
                        job.fail("The server lost this job. Run it again.")
        return None

    def report(self, key: str, slot: int, progress: Status) -> bool:
        """Record a running job's progress, and return whether it should go on."""
        with self._editing() as jobs:
            job = self._running(jobs, key, slot)
            if job:
                job.progress = dict(progress)
            return job is not None

    def finish(self, key: str, slot: int, failure: str = "") -> None:
        """Record that a job has ended."""
        with self._editing() as jobs:
            if job := self._running(jobs, key, slot):
                job.state, job.message = FAILED if failure else DONE, failure

    def slot_lock(self, slot: int) -> FileLock:
        """Return the lock that a runner holds for as long as it lives."""
        return FileLock(private_folder(self.folder) / f"slot-{slot}.lock")

    def is_manned(self, slot: int) -> bool:
        """Return whether a runner is alive in this slot."""
        try:
            with self.slot_lock(slot).acquire(timeout=0):
                return False
        except Timeout:
            return True

    def version(self) -> Any:
        """Return something that changes whenever the board does."""
        try:
            status = self._file.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_ino, status.st_size

    @staticmethod
    def _running(jobs: Jobs, key: str, slot: int) -> Job | None:
        job = jobs.get(key)
        return job if job and job.state == RUNNING and job.slot == slot else None

    def _notice_lost_runners(self, job: Job) -> None:
        has_waited_long = job.state == QUEUED and time.time() - max(job.submitted, job.started) > _NO_RUNNER_SECONDS
        if job.state == RUNNING and not self.is_manned(job.slot):
            self._retry(job)
        elif has_waited_long and not any(map(self.is_manned, range(self._settings.max_jobs))):
            job.fail("The server cannot start its simulation processes. Its log says why.")

    @staticmethod
    def _retry(job: Job) -> None:
        if job.attempts < _ATTEMPTS:
            job.state, job.progress, job.started = QUEUED, {}, time.time()
        else:
            job.fail("The computation was killed twice, perhaps for lack of memory. Try a smaller request.")

    def _expire(self, jobs: Jobs) -> None:
        now = time.time()
        for key, job in list(jobs.items()):
            job.waiters = {
                name: seen for name, seen in job.waiters.items() if now - seen < self._settings.patience_seconds
            }
            if not job.waiters:
                del jobs[key]
                self._ticket_file(key).unlink(missing_ok=True)
            elif job.state == RUNNING and now - job.started > self._settings.job_seconds:
                limit = duration(self._settings.job_seconds)
                job.fail(f"The job was stopped at this server's time limit of {limit}. Try a smaller request.")

    def _ticket_file(self, key: str) -> Path:
        return self.folder / f"{key}.ticket"

    @contextmanager
    def _editing(self) -> Iterator[Jobs]:
        with FileLock(private_folder(self.folder) / "board.lock").acquire(timeout=10, poll_interval=0.002):
            try:
                before = self._file.read_bytes()
                jobs = {key: Job(**values) for key, values in json.loads(before).items()}
                self._expire(jobs)
            except (FileNotFoundError, ValueError, TypeError, AttributeError):  # waiters learn that their jobs are gone
                before, jobs = b"", {}
            yield jobs
            self._expire(jobs)
            after = json.dumps({key: vars(job) for key, job in jobs.items()}).encode()
            if after != before:
                write_whole(self._file, after)
