"""Whose turn it is, and how long the others will wait."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

QUEUED, RUNNING, DONE, FAILED, GONE = "queued", "running", "done", "failed", "gone"
UNDER_WAY = (QUEUED, RUNNING)

QUICK_SECONDS = 1.0

_TELLING_PROGRESS = 0.05  # from which a job's pace says more than its estimate
_ATTEMPTS = 2  # a job whose runner dies is tried once more
_OVERHEAD_SECONDS = 0.03  # of any job, for storing and drawing its result


@dataclass
class Job:
    """One computation, and every browser that waits for it."""

    study: str
    seconds: float  # as estimated
    since: float  # when it was queued or started
    is_quick: bool
    late_seconds: float = 0  # of the extras that follow
    is_late: bool = False  # only those are left
    state: str = QUEUED
    waiters: dict[str, float] = field(default_factory=dict)  # when each last asked
    waited: float = 0
    slot: int = -1
    deaths: int = 0
    progress: dict[str, Any] = field(default_factory=dict)
    message: str = ""

    def start(self, slot: int, now: float) -> None:
        """Give the job to a runner."""
        self.state, self.slot, self.waited, self.since = RUNNING, slot, self.waited + now - self.since, now

    def fail(self, message: str) -> None:
        """End the job with a message for its waiters."""
        self.state, self.message = FAILED, message

    def requeue(self, now: float) -> None:
        """Put the job back in its old place in the queue."""
        self.state, self.progress, self.since = QUEUED, {}, now

    def defer(self, now: float) -> None:
        """Go on to the late part, which waits for every other job."""
        self.is_late, self.is_quick, self.seconds = True, False, self.late_seconds
        self.requeue(now)

    def lose_runner(self, now: float) -> None:
        """Try again, unless the job seems to be what kills its runners."""
        self.deaths += 1
        if self.deaths < _ATTEMPTS:
            self.requeue(now)
        else:
            self.fail("The computation was killed twice, perhaps for lack of memory. Try a smaller request.")

    def seconds_left(self, now: float) -> float:
        """Return how long it still needs: by its pace so far if it has one, and else by its estimate."""
        done = self.progress.get("done", 0)
        if done > _TELLING_PROGRESS:
            return (now - self.since) * (1 - done) / done
        return self.seconds + _OVERHEAD_SECONDS


Jobs = dict[str, Job]  # in order of arrival


def in_turn(jobs: Jobs) -> list[str]:
    """Return the queued jobs in turn: every browser's first, then every browser's second, and last the late parts."""
    held = Counter(
        waiter for job in jobs.values() if job.state == RUNNING and not job.is_late for waiter in job.waiters
    )
    rounds = {}
    for key, job in jobs.items():
        if job.state == QUEUED and job.is_late:
            rounds[key] = len(jobs)
        elif job.state == QUEUED:
            rounds[key] = min((held[waiter] for waiter in job.waiters), default=0)
            for waiter in job.waiters:
                held[waiter] += 1
    return sorted(rounds, key=rounds.__getitem__)


def may_start(job: Job, jobs: Jobs, runners: int) -> bool:
    """Return whether a free runner may take a job. Long jobs leave one runner free, and a browser has one at a time."""
    if job.is_quick:
        return True
    long_jobs = [each for each in jobs.values() if each.state == RUNNING and not each.is_quick]
    occupied = {waiter for each in long_jobs for waiter in each.waiters}
    return len(long_jobs) < max(runners - 1, 1) and not occupied >= job.waiters.keys()


def in_the_way(jobs: Jobs, runners: int) -> Job | None:
    """Return a running late part that keeps another job waiting: that job's browser's own, or else the newest."""
    running = [job for job in jobs.values() if job.state == RUNNING]
    late = [job for job in running if job.is_late]
    if not late:
        return None
    others = {key: job for key, job in jobs.items() if not job.is_late}
    for job in others.values():
        could_start = job.state == QUEUED and may_start(job, others, runners)
        if could_start and (len(running) >= runners or not may_start(job, jobs, runners)):
            return max(late, key=lambda each: (each.waiters.keys() >= job.waiters.keys(), each.since))
    return None


def place(key: str, jobs: Jobs, runners: int, now: float) -> tuple[int, float]:
    """Return how many queued jobs come before one, and about how many seconds it will wait."""
    job, turns = jobs[key], in_turn(jobs)
    ahead = [each for each in map(jobs.__getitem__, turns[: turns.index(key)]) if each.is_quick or not job.is_quick]
    if not job.is_late:  # late parts will make way
        jobs = {name: each for name, each in jobs.items() if not each.is_late}
    running = [each for each in jobs.values() if each.state == RUNNING]
    if len(running) >= runners or not may_start(job, jobs, runners):
        long_jobs = [each for each in running if not (each.is_quick or job.is_quick)]
        own = [each for each in long_jobs if each.waiters.keys() >= job.waiters.keys()]
        blocked = min((each.seconds_left(now) for each in own or long_jobs or running), default=0)
    else:
        blocked = 0
    return len(ahead), blocked + sum(each.seconds_left(now) for each in ahead)
