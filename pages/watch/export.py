"""The uploaded network in Watch's JSON, which lets the file open on any server. The browser writes the rest."""

import json
from typing import Any

from llna.checks import InputError, shown
from llna.networks import Network
from llna.networks.files import Reading
from llna.studies.core.exports import network_entry, network_from_entry
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.fields import FILE
from llna.web.ui.form import Form

FORMAT = "llna-watch"
FORMAT_VERSION = 1


def carried_networks(form: Form) -> dict[str, Any]:
    """Return the file's `networks`: the upload, if there is one, by its fingerprint.

    It is the whole upload, because the setting `largest` is applied again when the file is opened.
    """
    if form.choice("kind") != FILE:
        return {}
    network = uploads.load(form.text("network")).network
    return {network.fingerprint: network_entry(network)}


def reopened_settings(content: bytes, name: str) -> dict[str, str]:
    """Store the network that a file carries, and return the settings that show its run on this server."""
    settings, network = _read(content, name)
    check_network(network)
    if not _is_stored(network, settings.get("network", "")):
        settings["network"] = uploads.save(Reading(network, "From an exported run", ()))
    return settings


def _read(content: bytes, name: str) -> tuple[dict[str, str], Network]:
    try:
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise KeyError("format")
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(f"it was written by llna {shown(document['llna_version'])}, in a newer format: upgrade.")
        if len(document["networks"]) != 1:
            raise InputError("it must carry exactly one network.")
        ((fingerprint, entry),) = document["networks"].items()
        settings = {key: str(value) for key, value in document["settings"].items()}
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
