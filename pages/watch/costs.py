"""How long the player's requests take. Each function has the arguments of the work that it estimates."""

from typing import Any

from llna.checks import whole
from llna.networks.centrality import seconds_to_rank
from llna.web.jobs.heavy_requests import in_stages
from llna.web.ui.costs import WRITTEN_VALUES_PER_SECOND, layout_seconds, network_seconds, reading_seconds
from llna.web.ui.form import Form
from pages.watch.limits import LAST_STEP
from pages.watch.run import form_of

_SECONDS_PER_FRAME = 0.008


def run_seconds(sent: dict[str, Any]) -> float:
    """Return the time to get the network and the start. Beside that, a chunk of frames takes little."""
    form = form_of(sent.get("settings"))
    return in_stages(lambda: network_seconds(form), lambda: start_seconds(form))


def start_seconds(form: Form) -> float:
    """Return the time to rank the nodes for the start."""
    return seconds_to_rank(form.conditions.seeding, form.on)


def picture_seconds(sent: dict[str, Any]) -> float:
    """Return the time to get the network and lay it out."""
    form = form_of(sent.get("settings"))
    return in_stages(lambda: network_seconds(form), lambda: layout_seconds(form.on) + start_seconds(form))


def gif_seconds(sent: dict[str, Any]) -> float:
    """Return the time for a film."""
    return picture_seconds(sent) + whole(sent.get("steps"), "steps", 1, LAST_STEP) * _SECONDS_PER_FRAME


def carrying_seconds(sent: dict[str, Any]) -> float:
    """Return the time to write the network as JSON."""
    form = form_of(sent.get("settings"))
    return in_stages(lambda: network_seconds(form), lambda: form.on.n_edges / WRITTEN_VALUES_PER_SECOND)


def reopening_seconds(content: bytes, _name: str) -> float:
    """Return the time to read a run's JSON."""
    return reading_seconds(content)
