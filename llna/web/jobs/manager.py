"""Dash's background callback manager, on the shared queue instead of a new process for each click."""

import base64
import logging
import secrets
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager
from flask import request

from llna.checks import InputError
from llna.web.jobs import heavy_requests
from llna.web.jobs.browsers import this_browser
from llna.web.jobs.fairness import DONE, FAILED, QUEUED, RUNNING, UNDER_WAY
from llna.web.jobs.queue import JobQueue
from llna.web.jobs.routes import job_routes
from llna.web.jobs.runner_pool import RunnerPool
from llna.web.jobs.tickets import Status, Summary, Ticket, seconds_to_summarise, signing_secret, summarise
from llna.web.server.settings import Settings, settings

MOST_LONG_POLLS = 300  # web threads that may hold back the reply to a poll

_HOLD_SECONDS = {QUEUED: 3, RUNNING: 0.2}  # between two replies about a job in that state
_LOOKS_PER_WAIT = 4  # a wait is an estimate, which may be three times too long
_AT_ONCE_SECONDS = 0.1  # as estimated
_REFUSED = "refused"
_CACHED = "cached"

_log = logging.getLogger(__name__)


class JobManager(BaseBackgroundCallbackManager):
    """Runs the one background callback, `compute`.

    Dash signs two handles and has the browser send them back with each poll. The *cache key* and the *job* are here
    the same text, `<job's key>-<browser>`, so a Cancel withdraws one waiter and leaves the job to the others. A
    refusal is `refused-<message>` and a result that is there already is `cached`: these take no room on the queue.
    """

    def __init__(self, settings: Settings) -> None:
        self._secret = signing_secret()  # before gunicorn forks, so that workers agree even if it cannot be stored
        self._queue = JobQueue(settings)
        self._runners = RunnerPool(self._queue, settings.max_jobs)
        self._this_poll = threading.local()
        self._long_polls = threading.Semaphore(MOST_LONG_POLLS)
        self.routes = job_routes(self._queue, self._runners)
        super().__init__(cache_by=None)

    def start_runners(self) -> None:
        """Have runners ready before the first job."""
        self._runners.start()

    def is_busy(self) -> bool:
        """Return whether pages should wait for Run, and not follow their controls."""
        return self._queue.is_busy()

    def finishes_at_once(self, ticket: Ticket) -> bool:
        """Give a very quick job to a free runner, and return whether its result is in the cache a moment later.

        That spares a live page three round trips. If it is not, the page submits the ticket, and joins the same job.
        """
        with suppress(InputError, OSError):
            job, browser = _summary(ticket), this_browser()
            if job.seconds + job.late_seconds <= _AT_ONCE_SECONDS and self._queue.has_room():
                self._join(job, browser)
                if self._poll(job.key, browser)["state"] == DONE:
                    self._queue.leave(job.key, browser)
                    return True
        return False

    def build_cache_key(self, fn: Any, args: Any, *_: Any, **__: Any) -> str:
        """Check the ticket and join its job. Dash drops an exception from here silently, so faults become refusals."""
        try:
            job, browser = _summary(args[0]), this_browser()
            if job.is_cached:  # an identical job has ended since the page looked
                return _CACHED
            self._join(job, browser)
        except Exception as error:
            message = _explain(error)
            _log.info("outcome=refused (%s)", message)
            return f"{_REFUSED}-{base64.b16encode(message.encode(errors='replace')[:600]).decode()}"
        return f"{job.key}-{browser}"

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: str | None = None) -> Callable[..., Any]:
        """Return the function unchanged: runners import it themselves."""
        return fn

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        """Return the job's handle. It is on the queue already."""
        return key

    def get_progress(self, key: str) -> list[Status]:
        """Poll the queue. Dash asks for the result next, in the same thread."""
        job, _, rest = key.partition("-")
        try:
            if job == _REFUSED:
                status = {"state": FAILED, "message": base64.b16decode(rest).decode(errors="ignore")}
            else:
                status = {"state": DONE} if job == _CACHED else self._poll(job, rest) | {"job": job}
        except Exception as error:
            status = {"state": FAILED, "message": _explain(error)}
        self._this_poll.status = status = status | {"poll": secrets.token_hex(4)}  # news every time: a sign of life
        return [status]

    def get_result(self, key: str, job: str | None) -> Any:
        """Return how the job ended. The results themselves are in the result cache."""
        status = self._this_poll.status
        return self.UNDEFINED if status["state"] in UNDER_WAY else status

    def job_running(self, job: str) -> bool:
        """Return True: every ending is a result, after which Dash calls `terminate_job`."""
        return True

    def terminate_job(self, job: str | None) -> None:
        """Withdraw one waiter, after its job's end or on Cancel.

        Dash also calls this for each earlier submission of the page, whose job may be rejoined or go on elsewhere.
        """
        key, _, waiter = (job or _REFUSED).partition("-")
        newest_to_cancel = request.args.getlist("cancelJob")[-1:]
        is_earlier = "oldJob" in request.args or not all(f"{job}" in handle for handle in newest_to_cancel)
        if key not in (_REFUSED, _CACHED) and not is_earlier:
            with suppress(OSError):  # the waiter then runs out of patience
                self._queue.leave(key, waiter)

    def get_updated_props(self, key: str) -> dict[str, Any]:
        """Return nothing: jobs set no properties."""
        return {}

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        """Return the secret that Dash signs its handles with."""
        return self._secret

    def _join(self, job: Summary, browser: str) -> None:
        times = {"seconds": job.seconds, "late_seconds": job.late_seconds}
        self._queue.join(job.key, browser, job.text, study=job.study, is_late=job.is_late, **times)

    def _poll(self, job: str, browser: str) -> Status:
        """Hold the reply until a part of the job ends, or for a while. Quick polls by a hall starve the runners."""
        status = self._queue.poll(job, browser)
        if not self._long_polls.acquire(blocking=False):
            return status
        was_late = status.get("late")
        try:
            for state, seconds in _HOLD_SECONDS.items():
                deadline = time.monotonic() + seconds
                while status["state"] == state and status["late"] == was_late and time.monotonic() < deadline:
                    left = max(deadline - time.monotonic(), 0)
                    time.sleep(min(max(status["wait"] / _LOOKS_PER_WAIT, self._queue.seconds_between_looks()), left))
                    status = self._queue.poll(job, browser)
        finally:
            self._long_polls.release()
        return status


@cache
def job_manager() -> JobManager:
    """Return this process's manager."""
    return JobManager(settings())


def _summary(ticket: Any) -> Summary:
    return heavy_requests.run(summarise, ticket, cost=seconds_to_summarise)


def _explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    _log.error("The job queue failed", exc_info=error)
    if isinstance(error, OSError) and error.strerror:
        return f"The server cannot use its data folder: {error.strerror}."
    return "The server could not queue the job. Its log has the details."
