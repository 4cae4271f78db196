"""The player's routes. They are POSTs because a run's settings can be longer than a request line."""

import base64
import json
from contextlib import suppress
from typing import Any

import numpy as np
from flask import Blueprint, Response, jsonify, request
from numpy.typing import NDArray
from werkzeug.exceptions import RequestEntityTooLarge

from llna.checks import InputError, whole
from llna.figures.film import as_gif
from llna.networks.node_names import mentions_of
from llna.networks.patterns import MAX_RLE_BYTES, read_pattern
from llna.networks.patterns.writing import write_rle
from llna.version import __version__
from llna.web.files.routes import FILE_PATIENCE_SECONDS, refuse, sent_file, sent_object
from llna.web.jobs import heavy_requests
from pages.watch import costs
from pages.watch.drawing import edited_settings
from pages.watch.export import carried_networks, reopened_settings
from pages.watch.limits import LAST_STEP, check_watchable, chunk_steps, film_steps
from pages.watch.pinning import with_next_pin
from pages.watch.placing import pasted_settings
from pages.watch.run import Run, form_of, packed_frames, torus_shape
from pages.watch.scene import picture
from pages.watch.script import as_python

_FASTEST_FILM = 50  # browsers slow a faster GIF down
_BOARD_PATIENCE_SECONDS = 0.3  # a small board must not hold up those who wait for a figure

player = Blueprint("player", __name__)
player.register_error_handler(InputError, refuse)


@player.post("/watch/network")
def network() -> Response:
    """Return the picture of the network that `settings` name."""
    return Response(
        heavy_requests.run(_picture, sent_object(), cost=costs.picture_seconds), mimetype="application/json"
    )


def _picture(sent: dict[str, Any]) -> str:
    form = form_of(sent.get("settings"))
    check_watchable(form.on)
    return json.dumps(picture(form))


@player.post("/watch/board")
def board() -> Response:
    """Return the same picture for a small board, which gives way to other work: it may be told that it `isBusy`."""
    if not heavy_requests.is_backed_up():
        with suppress(heavy_requests.BusyError):
            text = heavy_requests.run(
                _picture, sent_object(), cost=costs.picture_seconds, patience=_BOARD_PATIENCE_SECONDS
            )
            return Response(text, mimetype="application/json")
    return jsonify(isBusy=True)


@player.post("/watch/frames")
def frames() -> Response:
    """Return the steps `first` to `first + steps` of the run that `settings` name.

    Past step 0, `states` is the frame at `first` in base 64. The reply is as `packed_frames` gives it.
    """
    return Response(
        heavy_requests.run(_frames, sent_object(), cost=costs.run_seconds), mimetype="application/octet-stream"
    )


def _frames(sent: dict[str, Any]) -> bytes:
    first = whole(sent.get("first"), "first", 0, LAST_STEP - 1)
    run = Run.read(form_of(sent.get("settings")))
    steps = whole(sent.get("steps"), "steps", 1, min(chunk_steps(run.network.n_nodes), LAST_STEP - first))
    states = _unpacked(sent.get("states"), run.network.n_nodes) if first else run.first_states()
    return packed_frames(run.frames(first, states, steps))


@player.post("/watch/python")
def python() -> Response:
    """Return a script for the first `steps` of the run that `settings` name, and the program's version."""
    return jsonify(script=heavy_requests.run(_script, sent_object(), cost=costs.run_seconds), version=__version__)


def _script(sent: dict[str, Any]) -> str:
    form, steps = form_of(sent.get("settings")), whole(sent.get("steps"), "steps", 0, LAST_STEP)
    return as_python(Run.read(form), form.on, form.seed, steps)


@player.post("/watch/gif")
def gif() -> Response:
    """Return the first `steps` of the run that `settings` name, as a film at `speed` steps a second."""
    return Response(heavy_requests.run(_gif, sent_object(), cost=costs.gif_seconds), mimetype="image/gif")


def _gif(sent: dict[str, Any]) -> bytes:
    form = form_of(sent.get("settings"))
    run = Run.read(form)
    steps = min(whole(sent.get("steps"), "steps", 1, LAST_STEP), film_steps(run.network.n_nodes))
    states, speed = run.frames(0, run.first_states(), steps)[:, 0], whole(sent.get("speed"), "speed", 1, 1000)
    return as_gif(form.on, run.network, form.places, states, min(speed, _FASTEST_FILM))


@player.post("/watch/rle")
def rle() -> Response:
    """Return the state `alive`, a 0 or 1 for each node of the torus that `settings` name, as RLE."""
    return Response(heavy_requests.run(_rle, sent_object(), cost=costs.run_seconds), mimetype="text/plain")


def _rle(sent: dict[str, Any]) -> str:
    form, alive = form_of(sent.get("settings")), sent.get("alive")
    shape = torus_shape(form.on)
    if not isinstance(alive, str) or len(alive) != form.on.n_nodes or alive.strip("01"):
        raise InputError(f"alive must be a 0 or 1 for each of {form.on.n_nodes:,} nodes.", "alive")
    return write_rle(
        np.frombuffer(alive.encode(), np.uint8).reshape(shape) == ord("1"), form.rule.golly or str(form.rule)
    )


@player.post("/watch/pin")
def pin() -> Response:
    """Return the setting `pinned` after a click on `node` with the pin tool."""
    return jsonify(pinned=heavy_requests.run(_pin, sent_object(), cost=costs.run_seconds))


def _pin(sent: dict[str, Any]) -> str:
    form = form_of(sent.get("settings"))
    return with_next_pin(form, whole(sent.get("node"), "node", 0, form.on.n_nodes - 1))


@player.post("/watch/draw")
def draw() -> Response:
    """Return the `settings` after one edit of the network, or the `problem` with that edit."""
    try:
        return jsonify(settings=heavy_requests.run(edited_settings, sent_object(), cost=costs.picture_seconds))
    except InputError as error:
        if error.field != "drawing":
            raise
        return jsonify(problem=str(error))


@player.post("/watch/mention")
def mention() -> Response:
    """Return the text that names `node` and no other."""
    return jsonify(mention=heavy_requests.run(_mention, sent_object(), cost=costs.run_seconds))


def _mention(sent: dict[str, Any]) -> str:
    on = form_of(sent.get("settings")).on
    return mentions_of([whole(sent.get("node"), "node", 0, on.n_nodes - 1)], on.labels)[0]


@player.post("/watch/carried")
def carried() -> Response:
    """Return the `networks` that the JSON of the run that `settings` name must carry."""
    return Response(
        heavy_requests.run(_carried, sent_object(), cost=costs.carrying_seconds), mimetype="application/json"
    )


def _carried(sent: dict[str, Any]) -> str:
    return json.dumps(carried_networks(form_of(sent.get("settings"))))


@player.post("/watch/reopen")
def reopen() -> Response:
    """Read the request's body as a run's JSON that has `networks`, and return the settings that show it."""
    settings = heavy_requests.run(
        reopened_settings, *sent_file(), cost=costs.reopening_seconds, patience=FILE_PATIENCE_SECONDS
    )
    return jsonify(settings=settings)


@player.post("/watch/pattern")
def pattern() -> Response:
    """Read the request's body as a pattern file. Return the settings that show it, or what is wrong with it."""
    request.max_content_length = MAX_RLE_BYTES + 1
    try:
        settings, notes = pasted_settings(read_pattern(request.get_data(cache=False)))
    except InputError as error:  # a verdict on the pattern, not a failed request
        return jsonify(problem=str(error))
    except RequestEntityTooLarge:
        return jsonify(problem=f"The pattern is longer than the limit of {MAX_RLE_BYTES:,} bytes.")
    return jsonify(settings=settings, notes=notes)


def _unpacked(text: Any, n: int) -> NDArray[np.bool_]:
    try:
        packed = np.frombuffer(base64.b64decode(text, validate=True), np.uint8).reshape(2, -(-n // 8))
    except (TypeError, ValueError):
        raise InputError(f"states must be two packed states of {n:,} nodes, in base 64.", "states") from None
    return np.unpackbits(packed, axis=1, count=n, bitorder="little").astype(np.bool_)
