"""Whose turn it is, and how long the others will wait."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

QUEUED, RUNNING, DONE, FAILED, GONE = "queued", "running", "done", "failed", "gone"
UNDER_WAY = (QUEUED, RUNNING)

QUICK_SECONDS = 1.0

_TELLING_PROGRESS = 0.05  # from which a job's pace says more than its estimate
_ATTEMPTS = 2  # a job whose runner dies is tried once more
_OVERHEAD_SECONDS = 0.03  # of any job, for storing and drawing its result


@dataclass(frozen=True)
class Job:
    """One computation, and every browser that waits for it. A change gives a new Job, by which an edit is seen."""

    study: str
    seconds: float  # as estimated
    since: float  # when it was queued or started
    is_quick: bool
    late_seconds: float = 0  # of the extras that follow
    is_late: bool = False  # only those are left
    state: str = QUEUED
    waiters: Mapping[str, float] = field(default_factory=dict)  # when each last asked
    waited: float = 0
    slot: int = -1
    deaths: int = 0
    progress: Mapping[str, Any] = field(default_factory=dict)
    message: str = ""

    def with_waiter(self, waiter: str, seen: float) -> Self:
        """Return the job with a waiter added, or seen again."""
        return replace(self, waiters={**self.waiters, waiter: seen})

    def without_waiter(self, waiter: str) -> Self:
        """Return the job with one waiter fewer."""
        return replace(self, waiters={name: seen for name, seen in self.waiters.items() if name != waiter})

    def started(self, slot: int, now: float) -> Self:
        """Return the job as given to a runner."""
        return replace(self, state=RUNNING, slot=slot, waited=self.waited + now - self.since, since=now)

    def failed(self, message: str) -> Self:
        """Return the job as ended, with a message for its waiters."""
        return replace(self, state=FAILED, message=message)

    def requeued(self, now: float) -> Self:
        """Return the job as back in its old place in the queue."""
        return replace(self, state=QUEUED, progress={}, since=now)

    def deferred(self, now: float) -> Self:
        """Return the job at its late part, which waits for every other job."""
        return replace(self, is_late=True, is_quick=False, seconds=self.late_seconds).requeued(now)

    def after_part(self, failure: str, now: float) -> Self:
        """Return the job as ended, unless its late part is still to come."""
        if failure:
            return self.failed(failure.encode(errors="replace").decode())  # it may quote half a surrogate pair
        if self.late_seconds and not self.is_late:
            return self.deferred(now)
        return replace(self, state=DONE)

    def after_losing_runner(self, now: float) -> Self:
        """Return the job as queued again, unless it seems to be what kills its runners."""
        job = replace(self, deaths=self.deaths + 1)
        if job.deaths < _ATTEMPTS:
            return job.requeued(now)
        return job.failed("The computation was killed twice, perhaps for lack of memory. Try a smaller request.")

    def seconds_left(self, now: float) -> float:
        """Return how long it still needs: by its pace so far if it has one, and else by its estimate."""
        done = self.progress.get("done", 0)
        if done > _TELLING_PROGRESS:
            return (now - self.since) * (1 - done) / done
        return self.seconds + _OVERHEAD_SECONDS


Jobs = dict[str, Job]  # in order of arrival


def in_turn(jobs: Jobs) -> Iterator[str]:
    """Yield the queued jobs in turn: every browser's first, then every browser's second, and last the late parts."""
    held = Counter(
        waiter for job in jobs.values() if job.state == RUNNING and not job.is_late for waiter in job.waiters
    )
    later_rounds = {}
    for key, job in jobs.items():
        if job.state == QUEUED and job.is_late:
            later_rounds[key] = len(jobs)
        elif job.state == QUEUED:
            if earlier_turns := min((held[waiter] for waiter in job.waiters), default=0):
                later_rounds[key] = earlier_turns
            else:
                yield key  # at once, as a runner needs only the first
            for waiter in job.waiters:
                held[waiter] += 1
    yield from sorted(later_rounds, key=later_rounds.__getitem__)


def may_start(job: Job, jobs: Jobs, runners: int) -> bool:
    """Return whether a free runner may take a job. Long jobs leave one runner free, and a browser has one at a time."""
    if job.is_quick:
        return True
    long_jobs = [each for each in jobs.values() if each.state == RUNNING and not each.is_quick]
    occupied = {waiter for each in long_jobs for waiter in each.waiters}
    return len(long_jobs) < max(runners - 1, 1) and not occupied >= job.waiters.keys()


def in_the_way(jobs: Jobs, runners: int) -> str | None:
    """Return a running late part that keeps another job waiting: that job's browser's own, or else the newest."""
    running = {key: job for key, job in jobs.items() if job.state == RUNNING}
    late = {key: job for key, job in running.items() if job.is_late}
    if not late:
        return None
    others = {key: job for key, job in jobs.items() if not job.is_late}
    for job in others.values():
        could_start = job.state == QUEUED and may_start(job, others, runners)
        if could_start and (len(running) >= runners or not may_start(job, jobs, runners)):
            return max(late, key=lambda key: (late[key].waiters.keys() >= job.waiters.keys(), late[key].since))
    return None


def places(jobs: Jobs, runners: int, now: float) -> dict[str, tuple[int, float]]:
    """Return for each queued job how many come before it, and about how many seconds it will wait."""
    running = {key: job for key, job in jobs.items() if job.state == RUNNING}
    staying = {key: job for key, job in running.items() if not job.is_late}  # late parts make way for the others
    found = {}
    count = quick_count = 0
    seconds = quick_seconds = 0.0
    for key in in_turn(jobs):
        job = jobs[key]
        blocked = _seconds_blocked(job, running if job.is_late else staying, runners, now)
        found[key] = (quick_count, blocked + quick_seconds) if job.is_quick else (count, blocked + seconds)
        count, seconds = count + 1, seconds + job.seconds_left(now)
        if job.is_quick:
            quick_count, quick_seconds = quick_count + 1, quick_seconds + job.seconds_left(now)
    return found


def _seconds_blocked(job: Job, running: Jobs, runners: int, now: float) -> float:
    """Return how long it takes until a running job makes room for this one."""
    if len(running) < runners and may_start(job, running, runners):
        return 0
    long_jobs = [each for each in running.values() if not (each.is_quick or job.is_quick)]
    own = [each for each in long_jobs if each.waiters.keys() >= job.waiters.keys()]
    return min((each.seconds_left(now) for each in own or long_jobs or running.values()), default=0)
