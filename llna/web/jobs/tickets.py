"""A job as plain data: the requests that a page wants computed.

A ticket passes through the browser. It is signed, so only what a page has checked can become a job, and it is text,
because JavaScript would round a large seed.
"""

import hmac
import json
import logging
import secrets
import time
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from filelock import FileLock

from llna.checks import InputError
from llna.figures.diagram import rule_diagram
from llna.figures.generations import history_figure
from llna.studies.core.request import Request
from llna.studies.running.execution import Execution
from llna.studies.search.standings import Generation, Leaderboard
from llna.web.jobs.heavy_requests import in_stages
from llna.web.jobs.work import Work
from llna.web.server.limits import check_requests, estimated_seconds
from llna.web.server.settings import settings
from llna.web.storage import uploads
from llna.web.storage.disk import private_folder, write_whole
from llna.web.storage.result_cache import result_cache
from llna.web.ui.costs import drawing_seconds

Ticket = dict[str, Any]
Status = dict[str, Any]

_SECRET_BYTES = 32
_LEADERS = 10

_log = logging.getLogger(__name__)


class Summary(NamedTuple):
    """What the queue needs to know of a ticket."""

    key: str
    text: str
    study: str
    seconds: float
    late_seconds: float
    is_late: bool  # the first part is in the cache
    is_cached: bool


@cache
def signing_secret() -> bytes:
    """Return the secret that all workers sign with, across restarts too."""
    fresh = secrets.token_bytes(_SECRET_BYTES)
    try:
        path = private_folder(settings().data_dir / "jobs") / "secret"
        with FileLock(path.with_suffix(".lock"), timeout=10):
            if not path.exists() or path.stat().st_size != _SECRET_BYTES:
                write_whole(path, fresh)
            return path.read_bytes()
    except OSError as error:  # pages without jobs still work, and a job will report it
        _log.warning("The data folder cannot be used: %s", error)
        return fresh


def write_ticket(work: Work, token: str, largest_component: bool) -> Ticket:
    """Return the ticket. A Network in it is the upload or example that `token` names."""
    source = {"token": token, "largest_component": largest_component}
    parts = [[request.to_dict(lambda _: source) for request in part] for part in (work.first, work.late)]
    text = json.dumps({"token": token, "parts": parts})
    return {"requests": text, "signature": _signature(text)}


def summarise(ticket: Any) -> Summary:
    """Check a ticket, and describe its job."""
    text = signed_text(ticket)
    work = read_work(text)
    is_late = result_cache().get_all(work.first) is not None
    is_cached = is_late and result_cache().get_all(work.late) is not None
    seconds, late_seconds = estimated_seconds(work.first), estimated_seconds(work.late)
    return Summary(work.key, text, work.first[0].study, seconds, late_seconds, is_late, is_cached)


def seconds_to_summarise(ticket: Any) -> float:
    """Return the cost of `summarise`, which opens the ticket's network and reads its results."""
    text = signed_text(ticket)
    token = json.loads(text)["token"]
    return in_stages(
        lambda: uploads.seconds_to_open(token) if token else 0, lambda: drawing_seconds(read_work(text).requests)
    )


def signed_text(ticket: Any) -> str:
    """Return the requests, as text, of a ticket that this server wrote."""
    match ticket:
        case {"requests": str(text), "signature": str(signature)} if text.isascii() and signature.isascii():
            if hmac.compare_digest(signature, _signature(text)):
                return text
    raise InputError("This job did not come from this server. Run it again.")


def read_work(text: str) -> Work:
    """Return the requests. They are checked again, because a ticket may be older than the limits."""

    def request_of(data: dict[str, Any]) -> Request:
        return Request.from_dict(data, lambda source: uploads.load(**source).network)

    first, late = json.loads(text)["parts"]
    work = Work(list(map(request_of, first)), list(map(request_of, late)))
    check_requests(work.requests)
    return work


def compute(set_progress: Callable[[Status], None], requests: Sequence[Request]) -> None:
    """Compute the results that the cache lacks. To Dash this is the background callback; it runs in a runner."""
    status: Status = {}

    def report(**news: Any) -> None:
        status.update(news)
        set_progress(status)

    execution = Execution(lambda done: report(done=done), preview=lambda board: report(leaders=_as_data(board)))
    for index, request in enumerate(requests):
        if result_cache().get(request) is None:
            began = time.monotonic()
            result_cache().put(request.run(execution.stage(index, len(requests))))
            _log.info("computed %s %s in %.2f s", request.study, request.key, time.monotonic() - began)


def _signature(text: str) -> str:
    return hmac.new(signing_secret(), f"ticket\n{text}".encode(), "sha256").hexdigest()


def _as_data(board: Leaderboard) -> Status:
    data = board._asdict() | {"rules": list(map(str, board.rules[:_LEADERS])), "rates": board.rates[:_LEADERS].tolist()}
    if isinstance(board, Generation):
        history = history_figure(board.history, board.kinds, board.rounds)
        data["figures"] = {"leader-diagram": rule_diagram(board.rules[0], 8, picks=False), "leader-history": history}
    return data
