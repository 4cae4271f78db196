"""Answering the browser.

The URL holds the settings. At each change the script sends them as a *question*, and the page returns its figures and
an *answer*: errors, whether the result is current, and a ticket if a job has to run first.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

from llna.checks import InputError
from llna.conditions import in_words
from llna.figures.headings import heading
from llna.figures.theme import fitted_axes, large_text, rule_title
from llna.networks import Topology
from llna.networks.node_values import find_pins
from llna.networks.topology import link_fields
from llna.studies.core.exports import safe_name, to_python
from llna.studies.core.request import Request
from llna.studies.running.execution import Execution
from llna.web.jobs.heavy_requests import in_stages
from llna.web.jobs.tickets import write_ticket
from llna.web.jobs.work import Work
from llna.web.server.limits import check_requests, duration, estimated_seconds
from llna.web.storage.result_cache import result_cache
from llna.web.ui import comparing, network_panel
from llna.web.ui.components import answers_in_words
from llna.web.ui.costs import drawing_seconds, network_seconds
from llna.web.ui.fields import FIT, SHARED_ROWS, Field, Row, flatten
from llna.web.ui.form import GENERAL, Form, attempt
from llna.web.ui.rule_controls import mix_in_words, rule_facts, rule_remarks

Updates = dict[str, Any]  # component id: its new value
Answer = dict[str, Any]

_UNASKED_SECONDS = 20  # a page that opens starts a job by itself only up to this estimate
_LIVE_SECONDS = 1  # and up to this one, at every change

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LazyUpdate:
    """An update that is built and sent only if the browser does not already hold the one with this key."""

    key: str
    build: Callable[[], Any]


class Results(list[Any]):
    """The results of a page's requests, with those of its backdrop beside them. Late ones may still be missing."""

    def __init__(self, own: Sequence[Any] = (), backdrop: Sequence[Any] = (), *, is_complete: bool = True) -> None:
        super().__init__(own)
        self.backdrop, self.is_complete = list(backdrop), is_complete


@dataclass(frozen=True)
class Late:
    """Those of a page's requests, or of its backdrop, that the rest does not wait for."""

    name: str  # as in "computing the spectrum"
    requests: Callable[[Form], Sequence[Request]]


@dataclass(frozen=True)
class Handler:
    """A page's settings, and the three functions that turn them into figures.

    `preview` draws what needs no job, at every change. `requests` says what the page's result is, and `draw` shows
    it once it is in the cache. A page that is not `in_background` draws everything in `preview`; its requests, if
    any, are only exported. A `backdrop` is computed with the result and drawn behind it, but is not exported.
    `words` are the answers that head the figures, the most telling one first.
    `cost` is the seconds that the page's own work takes, beyond getting the network and reading the results.
    """

    name: str
    _: KW_ONLY
    rows: Sequence[Row] = ()
    main_rows: Sequence[Row] = ()  # these stand in a card among the results, and not in the side panel
    modes: Field | None = None
    preview: Callable[[Form], Updates] = field(default=lambda _: {})
    requests: Callable[[Form], Sequence[Request]] | None = None
    backdrop: Callable[[Form], Sequence[Request]] = field(default=lambda _: ())
    draw: Callable[[Form, Any], Updates] = field(default=lambda _form, _results: {})
    words: Callable[[Form, Any], Sequence[str]] = field(default=lambda _, results: [each.answer() for each in results])
    late: Late | None = None
    cost: Callable[[Form], float] = field(default=lambda _: 0)
    in_background: bool = True
    subject: Callable[[Form], str] = field(default=lambda form: rule_title(form.rule))  # what the heading names
    compares: bool = False  # whether it draws the kept rules
    fits: bool = False  # whether it offers to fit its axes to the data

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every setting of the page, by key."""
        optional = filter(None, [self.modes, FIT if self.fits else None])
        rows = [*SHARED_ROWS, *optional, *self.rows, *self.main_rows]
        return {each.key: each for each in flatten(rows)}

    def answer(self, question: Any) -> Updates:
        """Return the updates for a question from the browser, whatever it holds."""
        question = question if isinstance(question, dict) else {}
        try:
            is_fitted = self.fits and _query(question.get("query")).get(FIT.key) in FIT.options
            with large_text(bool(question.get("large"))), fitted_axes(is_fitted):
                updates, answer = self._respond(question)
                updates, answer["held"] = _without_held(updates, question, is_fitted=is_fitted)
        except InputError as error:
            return self.refusal(question, str(error))
        except Exception:
            _log.exception("The %s page failed", self.name)
            return self.refusal(question, "The server failed to draw this. Its log has the details.")
        return updates | {f"{self.name}-answer": answer | {"number": question.get("number")}}

    def seconds_to_answer(self, question: Any) -> float:
        """Return the cost of `answer`, which may also draw the result of earlier settings."""
        query, finished = (_query(_query(question).get(part)) for part in ("query", "finished"))
        _, seconds, _ = attempt(self.fields, query, self.seconds_to_show)
        if finished and finished != query:
            seconds = max(seconds, attempt(self.fields, finished, self.seconds_to_show)[1])
        return seconds

    def seconds_to_show(self, form: Form) -> float:
        """Return the cost of showing some settings."""
        return in_stages(
            lambda: network_seconds(form),
            lambda: self.cost(form),
            lambda: drawing_seconds([*self._requests(form), *self.backdrop(form)]) if self.in_background else 0,
        )

    def refusal(self, question: Any, message: str, *, busy: bool = False) -> Updates:
        """Return an answer that is only a message. If the server is `busy`, the browser asks again."""
        answer = {"errors": {GENERAL: message}, "busy": busy, "number": _query(question).get("number")}
        return {f"{self.name}-answer": answer}

    def results(self, form: Form) -> list[Any] | None:
        """Return the results for an export, or None if they have not been computed."""
        requests = self._requests(form)
        if self.in_background:
            return self._cached(form, requests)
        self.preview(form)  # it enforces the limits of a page without jobs
        return [request.run(Execution()) for request in requests]

    def work(self, form: Form, requests: Sequence[Request] | None = None) -> Work:
        """Return the page's job. A caller who has its `requests` passes them."""
        own = self._requests(form) if requests is None else requests
        return Work.of([*own, *self.backdrop(form)], self.late.requests(form) if self.late else ())

    def _respond(self, question: dict[str, Any]) -> tuple[Updates, Answer]:
        query = _query(question.get("query"))
        form, (requests, updates), errors = attempt(self.fields, query, self._read)
        answer: Answer = {"errors": errors, "rule": rule_facts(Form(self.fields, query))}
        if errors and not question.get("first"):
            return {}, answer  # the last good figures stay
        updates[f"{self.name}-network"] = network_panel.describe(form.reading)
        updates[f"{self.name}-mix"] = mix_in_words(form)
        updates[f"{self.name}-conditions"] = in_words(form.conditions)
        updates[f"{self.name}-kept"] = comparing.buttons(form) if self.compares else []
        work = self.work(form, requests)
        answer |= {"selection": self._heading(form, requests), "remarks": form.remarks, "job": work.key}

        results = self._cached(form, requests) if self.in_background else Results()
        if results is not None:
            answer |= {"current": not errors, "shown": self._export_facts(form, requests)}
            if self.late and not results.is_complete:
                answer["lacking"] = self.late.name
                if not work.is_cut and not question.get("finished"):
                    answer |= _ticket(form, work, is_live=not question.get("run"))
            return updates | self._drawn(form, results), answer
        if question.get("finished"):  # the controls moved on while the job ran: show what it gave, as stale
            earlier = Form(self.fields, _query(question["finished"]))
            results = self._cached(earlier, self._requests(earlier))
            if results is None:
                raise InputError("The result did not fit in the server's cache. Ask for less, or run it again.")
            updates = self._drawn(earlier, results) | updates
            answer["shown"] = self._export_facts(earlier, [result.request for result in results])
        try:
            return updates, answer | _offer_job(form, work, question.get("run"))
        except InputError as refusal:
            return updates, answer | {"errors": errors | {GENERAL: str(refusal)}}

    def _drawn(self, form: Form, results: Results) -> Updates:
        words = {f"{self.name}-words": answers_in_words(self.words(form, results))} if results else {}
        return self.draw(form, results) | words

    def _heading(self, form: Form, requests: Sequence[Request]) -> str:
        return heading(self.subject(form), form.on, form.conditions, _varied(requests))

    def _export_facts(self, form: Form, requests: Sequence[Request]) -> dict[str, Any]:
        names = {"file": file_stem(form, requests), "selection": self._heading(form, requests)}
        return {"query": form.values, "python": to_python(requests), "networkName": form.on.name} | names

    def _cached(self, form: Form, requests: Sequence[Request]) -> Results | None:
        """Return the results, once all but the late ones are there."""
        late = self.late.requests(form) if self.late else ()
        own, backdrop, is_complete = list[Any](), list[Any](), True
        for found, wanted in (own, requests), (backdrop, self.backdrop(form)):
            for request in wanted:
                result = result_cache().get(request)
                if result is not None:
                    found.append(result)
                elif request in late:
                    is_complete = False
                else:
                    return None
        return Results(own, backdrop, is_complete=is_complete)

    def _read(self, form: Form) -> tuple[list[Request], Updates]:
        _ = form.rule, form.on, form.seed, form.conditions, form.kept  # every page checks all of the shared selection
        form.check_names(form.on.labels)
        form.remarks |= rule_remarks(form)
        form.remarks["pinned"] = find_pins(form.conditions.pinned, form.on.labels).doubt
        return self._requests(form), self.preview(form)

    def _requests(self, form: Form) -> list[Request]:
        return list(self.requests(form)) if self.requests else []


def _offer_job(form: Form, work: Work, run: Any) -> Answer:
    """Return the estimate, and a ticket if the user asked for the job or its first part is quick."""
    check_requests(work.first)
    seconds = estimated_seconds(work.first)
    answer: Answer = {"estimate": duration(seconds)}
    if run == "asked" or seconds <= (_UNASKED_SECONDS if run else _LIVE_SECONDS):
        answer |= _ticket(form, work, is_live=not run)
    return answer


def _ticket(form: Form, work: Work, *, is_live: bool) -> Answer:
    return {"ticket": write_ticket(work, *form.source), "query": form.values, "live": is_live}


def file_stem(form: Form, requests: Sequence[Request]) -> str:
    """Return a telling file name, in safe characters, without its ending."""
    on, arguments = form.on, requests[0].arguments() if requests else {}
    subject = f"r{arguments['r']}" if "r" in arguments else "candidates" if "rules" in arguments else str(form.rule)
    network = on.name
    if isinstance(on, Topology):
        numbers = {"n": f"n{link_fields(on)['n']}", "degree": f"k{on.degree}"} | ({"p": f"p{on.p:g}"} if on.p else {})
        network = "-".join([on.family, *(text for name, text in numbers.items() if name not in _varied(requests))])
    return f"llna-{safe_name(subject)}-{safe_name(network)}-seed{form.seed}"


def _query(sent: Any) -> dict[str, Any]:
    return sent if isinstance(sent, dict) else {}


def _without_held(updates: Updates, question: dict[str, Any], *, is_fitted: bool) -> tuple[Updates, dict[str, str]]:
    """Return the updates that the browser lacks, and the keys of the lazy ones, which it sends back as `held`."""
    held, look = _query(question.get("held")), (bool(question.get("large")), is_fitted)
    keys = {component: f"{each.key} {look}" for component, each in updates.items() if isinstance(each, LazyUpdate)}
    built = {component: updates[component].build() for component, key in keys.items() if held.get(component) != key}
    return {component: each for component, each in updates.items() if component not in keys} | built, keys


def _varied(requests: Sequence[Request]) -> set[str]:
    """Return what all of a page's requests vary."""
    return set.intersection(*(request.varied for request in requests)) if requests else set()
