"""The queue of jobs, which web workers and runners share through one small file.

Changes are made under a file lock, which the system releases when its holder dies, and replace the file whole. So
whichever process is killed, none is left waiting, and reading needs no lock.
"""

import hashlib
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock

from llna.checks import InputError
from llna.studies.request import ENGINE_VERSION
from llna.web.folders import private_folder, write_whole
from llna.web.jobs.posts import Post
from llna.web.jobs.tickets import Status
from llna.web.limits import duration
from llna.web.settings import Settings

QUEUED, RUNNING, DONE, FAILED, GONE = "queued", "running", "done", "failed", "gone"

_ATTEMPTS = 2  # a job whose runner dies is tried once more
_MAX_WAITERS = 1000
_HEARTBEATS_PER_PATIENCE = 10
_NO_RUNNER_SECONDS = 45
_LONGEST_QUICK_SECONDS = 15
_DAMAGE = ValueError, TypeError, AttributeError


@dataclass
class Job:
    """One computation, and everyone who waits for it."""

    is_quick: bool
    since: float  # when it was queued or started
    state: str = QUEUED
    waiters: dict[str, float] = field(default_factory=dict)  # when each last asked
    slot: int = -1
    deaths: int = 0
    progress: Status = field(default_factory=dict)
    message: str = ""

    def fail(self, message: str) -> None:
        """End the job with a message for its waiters."""
        self.state, self.message = FAILED, message

    def requeue(self) -> None:
        """Put the job back in its old place in the queue."""
        self.state, self.progress, self.since = QUEUED, {}, time.time()

    def lose_runner(self) -> None:
        """Try again, unless the job seems to be what kills its runners."""
        self.deaths += 1
        if self.deaths < _ATTEMPTS:
            self.requeue()
        else:
            self.fail("The computation was killed twice, perhaps for lack of memory. Try a smaller request.")


Jobs = dict[str, Job]  # in order of arrival


class Board:
    """A handle on the shared queue."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        # Servers may share a data folder, but a runner must fill the cache that the waiting worker reads.
        name = hashlib.sha256(f"{ENGINE_VERSION}{settings.cache_dir}".encode()).hexdigest()[:12]
        self.folder = settings.data_dir / "jobs" / name
        self._file = self.folder / "board.json"

    def join(self, key: str, waiter: str, text: str, *, is_quick: bool) -> None:
        """Wait for a job, adding it unless an identical one is already under way."""
        with self._editing() as jobs:
            job = jobs.get(key)
            if job is None or job.state in (DONE, FAILED):
                if sum(each.state == QUEUED for each in jobs.values()) >= (most := self._settings.max_queue):
                    raise InputError(f"The server is busy: its queue of {most:,} is full. Try again in a moment.")
                write_whole(self._ticket_file(key), text.encode())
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
        """Return how a job stands, and now and then note that this waiter is still there."""
        jobs = self.glance()
        seen = jobs[key].waiters.get(waiter, 0) if key in jobs else 0
        if time.time() - seen > self._settings.patience_seconds / _HEARTBEATS_PER_PATIENCE:
            with self._editing() as jobs:
                if key not in jobs or waiter not in jobs[key].waiters:
                    return {"state": GONE}
                jobs[key].waiters[waiter] = time.time()
                self._notice_lost_runners(jobs[key])
        job, earlier = jobs[key], list(jobs.values())[: list(jobs).index(key)]
        ahead = sum(each.state == QUEUED and (each.is_quick or not job.is_quick) for each in earlier)
        return {"state": job.state, "message": job.message, "ahead": ahead} | job.progress

    def glance(self) -> Jobs:
        """Return the jobs as last written, without the lock; none if they cannot be read."""
        try:
            return _parse(self._file.read_bytes())
        except (OSError, *_DAMAGE):
            return {}

    def has_work(self) -> bool:
        """Return whether anyone still waits for a job that has not ended."""
        waits = (
            seen for job in self.glance().values() if job.state in (QUEUED, RUNNING) for seen in job.waiters.values()
        )
        return time.time() - max(waits, default=0) < self._settings.patience_seconds

    def take(self, slot: int) -> tuple[str, str] | None:
        """Start the next job, and return its key and its requests."""
        jobs = self.glance()
        if not any(self._may_start(job, jobs) or _runs_in(job, slot) for job in jobs.values()):
            return None
        with self._editing() as jobs:
            for job in jobs.values():
                if _runs_in(job, slot):  # this slot's last runner died
                    job.lose_runner()
            for key, job in jobs.items():
                if self._may_start(job, jobs):
                    job.state, job.slot, job.since = RUNNING, slot, time.time()
                    try:
                        return key, self._ticket_file(key).read_text()
                    except (OSError, ValueError):
                        job.fail("The server lost this job. Run it again.")
        return None

    def report(self, key: str, slot: int, progress: Status) -> bool:
        """Record a running job's progress, and return whether it should go on."""
        with self._editing() as jobs:
            if is_wanted := key in jobs and _runs_in(jobs[key], slot):
                jobs[key].progress = dict(progress)
            return is_wanted

    def finish(self, key: str, slot: int, failure: str = "") -> None:
        """Record that a job has ended."""
        with self._editing() as jobs:
            if key in jobs and _runs_in(jobs[key], slot):
                jobs[key].state, jobs[key].message = FAILED if failure else DONE, failure

    def slot(self, number: int) -> Post:
        """Return the post of one runner. There are `max_jobs` of them, however many workers there are."""
        return Post(self.folder / f"slot-{number}.lock")

    def version(self) -> Any:
        """Return something that changes whenever the board does."""
        try:
            status = self._file.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_ino, status.st_size

    def _may_start(self, job: Job, jobs: Jobs) -> bool:
        return job.state == QUEUED and (job.is_quick or self._has_room_for_long(jobs))

    def _has_room_for_long(self, jobs: Jobs) -> bool:
        """Long jobs leave one runner free, so that a quick one never waits for them."""
        long_jobs = sum(job.state == RUNNING and not job.is_quick for job in jobs.values())
        return long_jobs < max(self._settings.max_jobs - 1, 1)

    def _notice_lost_runners(self, job: Job) -> None:
        has_waited_long = job.state == QUEUED and time.time() - job.since > _NO_RUNNER_SECONDS
        if job.state == RUNNING and not self.slot(job.slot).is_manned():
            job.lose_runner()
        elif has_waited_long and not any(self.slot(each).is_manned() for each in range(self._settings.max_jobs)):
            job.fail("The server cannot start its simulation processes. Its log says why.")

    def _enforce_times(self, jobs: Jobs) -> None:
        now, patience = time.time(), self._settings.patience_seconds
        for job in jobs.values():
            job.waiters = {name: seen for name, seen in job.waiters.items() if now - seen < patience}
            if job.state == RUNNING and now - job.since > self._settings.job_seconds:
                limit = duration(self._settings.job_seconds)
                job.fail(f"The job was stopped at this server's time limit of {limit}. Try a smaller request.")
            elif job.state == RUNNING and job.is_quick and now - job.since > _LONGEST_QUICK_SECONDS:
                if not self._has_room_for_long(jobs):  # its estimate was wrong, and it blocks the last runner
                    job.requeue()
                job.is_quick = False

    def _ticket_file(self, key: str) -> Path:
        return self.folder / f"{key}.ticket"

    def _drop_unwanted(self, jobs: Jobs) -> None:
        for key in [key for key, job in jobs.items() if not job.waiters]:
            del jobs[key]
            self._ticket_file(key).unlink(missing_ok=True)

    @contextmanager
    def _editing(self) -> Iterator[Jobs]:
        with FileLock(private_folder(self.folder) / "board.lock").acquire(timeout=10, poll_interval=0.002):
            try:
                jobs = _parse(before := self._file.read_bytes())
                self._enforce_times(jobs)
            except (FileNotFoundError, *_DAMAGE):  # waiters learn that their jobs are gone, and submit them again
                before, jobs = b"", {}
                for orphan in self.folder.glob("*.ticket"):
                    orphan.unlink()
            self._drop_unwanted(jobs)
            yield jobs
            self._drop_unwanted(jobs)
            if (after := json.dumps({key: vars(job) for key, job in jobs.items()}).encode()) != before:
                write_whole(self._file, after)


def _parse(content: bytes) -> Jobs:
    return {key: Job(**values) for key, values in json.loads(content).items()}


def _runs_in(job: Job, slot: int) -> bool:
    return job.state == RUNNING and job.slot == slot
