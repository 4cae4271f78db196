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
from llna.studies.tasks.trials import COIN_STARTS
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES, Page

Settings = dict[str, Any]

_NOT_OFFERED = (
    "No page offers the settings of this result. In Python, llna.read_results opens it, and .plot() draws it."
)


def page_and_settings(requests: Sequence[Any]) -> tuple[str, dict[str, str]]:
    """Return the page and the settings whose result includes that of every request."""
    if not requests:
        raise InputError("This file holds no result.", "file")
    page, own = _own_settings(requests)
    chosen = PAGES[page]
    settings = {key: _text(value) for key, value in (_shared_settings(requests) | own).items() if key in chosen.fields}
    try:
        offered = _offered(chosen, settings)
    except InputError as error:
        raise InputError(f"{_NOT_OFFERED} ({error})", "file") from None
    if any(_meaning(request) not in offered for request in requests):
        raise InputError(_NOT_OFFERED, "file")
    return page, _without_leftovers(chosen, settings, offered)


def _offered(page: Page, settings: dict[str, str]) -> list[Settings]:
    return [_meaning(each) for each in page.requests(Form(page.fields, settings))] if page.requests else []


def _meaning(request: Request) -> Settings:
    """Return a request as plain data, in which it does not matter how the pins name their nodes."""
    return request.to_dict() | {
        "conditions": changed(request.conditions) | {"pinned": request.ensemble().pinned.by_position()}
    }


def _without_leftovers(page: Page, settings: dict[str, str], offered: list[Settings]) -> dict[str, str]:
    """Drop what the result does not depend on, such as a file's p of 0. It would linger, and spoil the next result."""
    for key in [key for key, value in settings.items() if value != page.fields[key].default]:
        others = {other: value for other, value in settings.items() if other != key}
        with suppress(InputError):
            if _offered(page, others) == offered:
                settings = others
    return settings


def _shared_settings(requests: Sequence[Any]) -> Settings:
    first, rules = requests[0], list(dict.fromkeys(each.rule for each in requests if hasattr(each, "rule")))
    pins = first.conditions.pinned or {}
    if len({each.on for each in requests}) == 1:  # on several, each has its own reading of the same text
        pins = pins_by_name(first.ensemble().pinned.by_position(), first.on.labels)
    conditions = changed(first.conditions) | {"pinned": spell_pins(pins)}
    sample = {name: getattr(first, name) for name in ("networks", "starts", "steps", "seed")}
    sample["networks"] = max(each.networks for each in requests)
    return _place(first.on) | sample | conditions | ({"rule": rules[0], "kept": rules[1:]} if rules else {})


def _place(on: Topology | Network) -> Settings:
    check_network(on)
    if isinstance(on, Topology):
        return link_fields(on)
    return {"kind": "file", "network": uploads.save(Reading(on, "From an exported result", ()))}


def _own_settings(requests: Sequence[Any]) -> tuple[str, Settings]:
    first = requests[0]
    given, densities = first.arguments(), [getattr(each, "density", 0.5) for each in requests]
    others = [on for each in requests for on in each.ons if isinstance(on, Topology) and on != first.on]
    names = "density", "over", "perturb", "pooling", "rho", "rule_set", "transient"
    own = {name: given[name] for name in names if name in given}
    own |= {"compare": [on.kind for on in others], "pool_ties": given.get("ties", "own")}
    own["p"] = getattr(first.on, "p", 0) or max((on.p for on in others), default=0)
    match first.study:
        case "curves":
            return "explore", own
        case "simulate":
            return "simulate", own | {"densities": densities}
        case "sweep":
            return "sweeps", own | {"sweep_densities": densities, "points": len(first.values)}
        case "phase_diagram":
            return "sweeps", {"over": "both", "grid": len(first.ps)}
        case "census":
            sizes = {"atlas_r": first.r, "full_networks": first.networks, "full_starts": first.starts}
            measured = {"measured_runs": first.measured_runs, "across": "shannon", "up": "word_entropy"}
            return "atlas", own | sizes | (measured if first.measured_runs else {})
        case "influence":
            return "influence", own | {"horizon": first.steps}
        case "complexity":
            clouds = max(each.networks for each in requests)
            return "complexity", own | {"runs": first.starts, "measured_steps": first.steps, "cloud_networks": clouds}
    return "synchronise", own | _task_settings(requests, others)


def _task_settings(requests: Sequence[Any], others: list[Topology]) -> Settings:
    first, density = requests[0], requests[-1].density
    start = {"coin": 1, "density": 0.5} if density == COIN_STARTS else {"density": density, "minority": density}
    own = {"task": first.task} | start
    if first.study == "race":
        return own | {"mode": "funnel", "resolution": first.rules[0].r, "pool_ties": first.rules[0].ties}
    if first.study == "search":
        kind = getattr(first.on, "kind", "")
        more = {
            "also_ps": [on.p for on in others if on.kind == kind],
            "also_kinds": [on.kind for on in others if on.kind != kind],
        }
        bred = {"generations": first.generations or 0, "founders": first.founders or ()}
        return own | more | bred | {"mode": "search", "resolution": first.r, "pool": first.pool}
    points = len(getattr(first, "values", ()))
    return own | {"mode": "rule", "success_points": points, "other_degrees": [on.degree for on in others]}


def _text(value: Any) -> str:
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return ",".join(map(str, dict.fromkeys(value))) if is_list else str(value)
