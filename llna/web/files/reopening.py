"""From an exported result back to the link of the page that shows it.

Only the requests are used. The numbers are computed again, so that no file can put its own into the shared cache.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from llna.checks import InputError
from llna.conditions import changed, spell_pins
from llna.networks import Network, Topology
from llna.networks.files import Reading
from llna.networks.node_values import pins_by_name
from llna.networks.topology import link_fields
from llna.studies.core.request import Request
from llna.studies.core.study import study_named
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.examples import THE_RULE
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES, Page, Settings, other_topologies

_NOT_OFFERED = (
    "No page offers the settings of this result. In Python, llna.read_results opens it, and .plot() draws it."
)


def page_and_settings(requests: Sequence[Request]) -> tuple[str, dict[str, str]]:
    """Return the page and the settings whose result includes that of every request."""
    if not requests:
        raise InputError("This file holds no result.", "file")
    page = PAGES.get(study_named(requests[0].study).page or "")
    if page is None or any(study_named(each.study).page != page.name for each in requests):
        raise InputError(_NOT_OFFERED, "file")
    wanted = _shared_settings(requests) | page.own_settings(requests)
    settings = {key: _text(value) for key, value in wanted.items() if key in page.fields}
    try:
        offered = _offered(page, settings)
    except InputError as error:
        raise InputError(f"{_NOT_OFFERED} ({error})", "file") from None
    if any(_meaning(request) not in offered for request in requests):
        raise InputError(_NOT_OFFERED, "file")
    return page.name, _without_leftovers(page, settings, offered)


def _shared_settings(requests: Sequence[Request]) -> Settings:
    """Return the selection that all pages share, and each plain argument under its own name."""
    first, others = requests[0], other_topologies(requests)
    arguments = first.arguments()
    plain = [name for name, value in arguments.items() if isinstance(value, int | float | str)]
    settings = {name: arguments[name] for name in plain if name not in THE_RULE}
    settings |= _place(first.on) | changed(first.conditions) | {"pinned": _pins(requests)}
    settings |= {"networks": max(each.networks for each in requests), "compare": [on.kind for on in others]}
    settings["p"] = settings.get("p") or max((on.p for on in others), default=0)
    rules = list(dict.fromkeys(each.arguments()["rule"] for each in requests if "rule" in each.arguments()))
    if rules:
        settings |= {"rule": rules[0], "kept": rules[1:]}
    return settings


def _place(on: Topology | Network) -> Settings:
    check_network(on)
    if isinstance(on, Topology):
        return link_fields(on)
    return {"kind": "file", "network": uploads.save(Reading(on, "From an exported result", ()))}


def _pins(requests: Sequence[Request]) -> str:
    first = requests[0]
    if len({each.on for each in requests}) > 1:  # each has its own reading of the same text
        return spell_pins(first.conditions.pinned or {})
    return spell_pins(pins_by_name(first.ensemble().pinned.by_position(), first.on.labels))


def _offered(page: Page, settings: dict[str, str]) -> list[Settings]:
    return [_meaning(each) for each in page.requests(Form(page.fields, settings))] if page.requests else []


def _meaning(request: Request) -> Settings:
    """Return a request as plain data, in which it does not matter how the pins name their nodes."""
    conditions = changed(request.conditions) | {"pinned": request.ensemble().pinned.by_position()}
    return request.to_dict() | {"conditions": conditions}


def _without_leftovers(page: Page, settings: dict[str, str], offered: list[Settings]) -> dict[str, str]:
    """Drop what the result does not depend on, such as a file's p of 0. It would linger, and spoil the next result."""
    for key in [key for key, value in settings.items() if value != page.fields[key].default]:
        others = {other: value for other, value in settings.items() if other != key}
        with suppress(InputError):
            if _offered(page, others) == offered:
                settings = others
    return settings


def _text(value: Any) -> str:
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return ",".join(map(str, dict.fromkeys(value))) if is_list else str(value)
