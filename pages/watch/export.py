"""The uploaded network in Watch's JSON, which lets the file open on any server. The browser writes the rest."""

import json
from typing import Any

from llna.checks import InputError, shown
from llna.networks import Network
from llna.networks.files import Reading
from llna.rule import SYMMETRIC, Rule
from llna.rule.plain import threshold_of
from llna.studies.core.exports import SEEDINGS_OF_VERSION_1, network_entry, network_from_entry
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.fields import FILE
from llna.web.ui.form import Form

FORMAT = "llna-watch"
FIRST_VERSION, FORMAT_VERSION = 1, 2
# Only a run that needs one of these has the later version, so that earlier releases open all others.
_LATER_KEYS = ("directed", "threshold", "mix", "share")


def format_version(form: Form) -> int:
    """Return the version of the run's file."""
    is_plain = isinstance(form.rule, Rule) and form.rule.cut == SYMMETRIC and threshold_of(form.rule) is None
    is_newer = form.on.directed or form.conditions.seeding not in SEEDINGS_OF_VERSION_1 or form.is_drawn
    return FIRST_VERSION if is_plain and not is_newer else FORMAT_VERSION


def run_settings(form: Form) -> dict[str, str]:
    """Return the settings that name the run, and that its file holds."""
    left_out = _LATER_KEYS if format_version(form) == FIRST_VERSION else () if form.on.directed else ("directed",)
    unused = ("beside",) if form.is_drawn else ("beside", "drawing")
    return {key: value for key, value in form.values.items() if key not in (*left_out, *unused)}


def carried_networks(form: Form) -> dict[str, Any]:
    """Return the file's `networks`: the upload, if there is one, by its fingerprint.

    It is the whole upload, because the setting `largest` is applied again when the file is opened. Version 2 has
    `networks` even if it is empty: an earlier release looks at the version only of a file that has that key.
    """
    if form.choice("kind") != FILE:
        return {}
    network = uploads.load(form.text("network")).network
    return {network.fingerprint: network_entry(network)}


def reopened_settings(content: bytes, name: str) -> dict[str, str]:
    """Store the network that a file carries, and return the settings that show its run on this server."""
    settings, network = _read(content, name)
    if network is None:
        return settings
    check_network(network)
    if not _is_stored(network, settings.get("network", "")):
        settings["network"] = uploads.save(Reading(network, "From an exported run", ()))
    return settings


def _read(content: bytes, name: str) -> tuple[dict[str, str], Network | None]:
    try:
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise KeyError("format")
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(f"it was written by llna {shown(document['llna_version'])}, in a newer format: upgrade.")
        settings = {key: str(value) for key, value in document["settings"].items()}
        if settings.get("kind") != FILE and document["networks"] == {}:
            return settings, None
        if len(document["networks"]) != 1:
            raise InputError("it must carry exactly one network.")
        ((fingerprint, entry),) = document["networks"].items()
        return settings, network_from_entry(fingerprint, entry)
    except (AttributeError, KeyError, TypeError, OverflowError, RecursionError):
        raise InputError(f"{shown(name)} is not a JSON export of a watched run.", "file") from None
    except ValueError as error:
        raise InputError(f"Cannot open {shown(name)}: {error}", "file") from None


def _is_stored(network: Network, token: str) -> bool:
    try:
        return uploads.load(token).network.fingerprint == network.fingerprint
    except InputError:
        return False
