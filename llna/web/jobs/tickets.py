"""A job as plain data: the requests that a page wants computed."""

from collections.abc import Callable, Sequence
from typing import Any

from llna.checks import InputError
from llna.studies.execution import Execution
from llna.studies.request import Request
from llna.studies.searching import Leaderboard
from llna.web import uploads
from llna.web.limits import MAX_REQUESTS, check_requests
from llna.web.result_cache import result_cache

Ticket = dict[str, Any]
Status = dict[str, Any]


def write_ticket(requests: Sequence[Request], token: str, largest_component: bool) -> Ticket:
    """Return the ticket. A Network in it is the upload or example that `token` names."""
    source = {"token": token, "largest": largest_component}
    return {"requests": [request.to_dict(lambda _: source) for request in requests]}


def read_ticket(ticket: Any) -> list[Request]:
    """Return the requests of a ticket. It comes from the browser, so everything is checked again."""
    entries = ticket.get("requests") if isinstance(ticket, dict) else None
    if not isinstance(entries, list) or len(entries) > MAX_REQUESTS:
        raise InputError("This is not a job that llna knows.")
    requests = [
        Request.from_dict(each, lambda named: uploads.load(str(named["token"]), bool(named["largest"])).network)
        for each in entries
    ]
    check_requests(requests)
    return requests


def run_ticket(set_progress: Callable[[Status], None], ticket: Ticket) -> None:
    """Compute the results that the cache lacks. This is the background callback, and runs in a runner."""
    requests = read_ticket(ticket)
    status: Status = {}

    def report(**news: Any) -> None:
        status.update(news)
        set_progress(status)

    execution = Execution(lambda done: report(done=done), preview=lambda board: report(leaders=_as_data(board)))
    for index, request in enumerate(requests):
        if result_cache().get(request) is None:
            result = request.run(execution.stage(index, len(requests)))
            if not result_cache().put(result):
                raise InputError("The server could not store the result: its disk is full or read-only.")


def _as_data(board: Leaderboard) -> Status:
    return board._asdict() | {"rules": [str(rule) for rule in board.rules], "rates": board.rates.tolist()}
