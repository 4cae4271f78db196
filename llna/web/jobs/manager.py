"""Dash's background callback manager, on the shared board instead of a new process for each click."""

import base64
import hashlib
import logging
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager

from llna.checks import InputError
from llna.web.jobs.board import DONE, FAILED, QUEUED, RUNNING, Board
from llna.web.jobs.crew import Crew
from llna.web.jobs.tickets import Status, read_requests, signed_text, signing_secret
from llna.web.limits import estimated_seconds
from llna.web.result_cache import result_cache
from llna.web.settings import Settings

_QUICK_SECONDS = 1.0
_REFUSED = "refused"
_CACHED = "cached"

_log = logging.getLogger(__name__)


class JobManager(BaseBackgroundCallbackManager):
    """Runs the one background callback, `run_ticket`.

    Dash signs two handles and has the browser send them back with each poll. The *cache key* and the *job* are here
    the same text, `<job's key>-<waiter>`, so a Cancel withdraws one waiter and leaves the job to the others. A
    refusal is `refused-<message>` and a result that is there already is `cached`: these take no room on the board.
    """

    def __init__(self, settings: Settings) -> None:
        self._secret = signing_secret()  # before gunicorn forks, so that workers agree even if it cannot be stored
        self._board = Board(settings)
        self._crew = Crew(self._board, settings.max_jobs)
        self._this_poll = threading.local()
        super().__init__(cache_by=None)

    def start_runners(self) -> None:
        """Have runners ready before the first job."""
        self._crew.start()

    def build_cache_key(self, fn: Any, args: Any, *_: Any, **__: Any) -> str:
        """Check the ticket and join its job. Dash drops an exception from here silently, so faults become refusals."""
        try:
            requests = read_requests(text := signed_text(args[0]))
            if result_cache().get_all(requests) is not None:  # an identical job has ended since the page looked
                return _CACHED
            key = hashlib.sha256("".join(request.key for request in requests).encode()).hexdigest()[:32]
            waiter = secrets.token_hex(8)
            self._board.join(key, waiter, text, is_quick=estimated_seconds(requests) < _QUICK_SECONDS)
        except Exception as error:
            return f"{_REFUSED}-{base64.b16encode(_explain(error).encode()[:600]).decode()}"
        return f"{key}-{waiter}"

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: str | None = None) -> Callable[..., Any]:
        """Return the function unchanged: runners import it themselves."""
        return fn

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        """Return the job's handle. It is on the board already."""
        return key

    def get_progress(self, key: str) -> list[Status]:
        """Poll the board. Dash asks for the result next, in the same thread."""
        job, _, rest = key.partition("-")
        try:
            if job == _REFUSED:
                status = {"state": FAILED, "message": base64.b16decode(rest).decode(errors="ignore")}
            else:
                status = {"state": DONE} if job == _CACHED else self._board.poll(job, rest)
        except Exception as error:
            status = {"state": FAILED, "message": _explain(error)}
        self._this_poll.status = status = status | {"poll": secrets.token_hex(4)}  # news every time: a sign of life
        return [status]

    def get_result(self, key: str, job: str | None) -> Any:
        """Return how the job ended. The results themselves are in the result cache."""
        status = self._this_poll.status
        return self.UNDEFINED if status["state"] in (QUEUED, RUNNING) else status

    def job_running(self, job: str) -> bool:
        """Return True: every ending is a result, after which Dash calls `terminate_job`."""
        return True

    def terminate_job(self, job: str | None) -> None:
        """Withdraw one waiter."""
        key, _, waiter = (job or _REFUSED).partition("-")
        if key not in (_REFUSED, _CACHED):
            with suppress(OSError):  # the waiter then runs out of patience
                self._board.leave(key, waiter)

    def get_updated_props(self, key: str) -> dict[str, Any]:
        """Return nothing: jobs set no properties."""
        return {}

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes:
        """Return the secret that Dash signs its handles with."""
        return self._secret


def _explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    _log.error("The job queue failed", exc_info=error)
    if isinstance(error, OSError) and error.strerror:
        return f"The server cannot use its data folder: {error.strerror}."
    return "The server could not queue the job. Its log has the details."
