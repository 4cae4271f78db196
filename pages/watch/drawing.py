"""The Draw and Erase tools: the settings after one edit of the network. The start and the pins stay as they are."""

from typing import Any

import numpy as np

from llna.checks import InputError, fraction, one_of, shown, whole
from llna.conditions import spell_pins
from llna.networks.drawn import Drawing, check_size
from llna.networks.node_values import pins_by_name
from llna.web.ui.fields import DRAWN
from llna.web.ui.form import Form
from pages.watch.run import EMPTY, Run, form_of

_NODES_NAMED = {"add": 0, "branch": 1, "move": 1, "remove": 1, "link": 2, "cut": 2}
_MARGIN = 0.025
_BRANCH_LENGTH, _BRANCH_DIRECTIONS = 0.14, 12


def edited_settings(sent: dict[str, Any]) -> dict[str, Any]:
    """Apply the `edit` of `nodes`, or at a `place`, to the network that `settings` name. None resets a setting."""
    form, edit = form_of(sent.get("settings")), one_of(sent.get("edit"), "edit", _NODES_NAMED)
    check_size(form.on.n_nodes)  # before a large network is laid out
    before, run = Drawing.of(form.network, form.places), Run.read(form)
    nodes = [whole(node, "nodes", 0, len(before.labels) - 1) for node in _list(sent, "nodes", _NODES_NAMED[edit])]
    drawing = _edited(before, edit, nodes, sent)

    kept = [node for node in range(len(before.labels)) if edit != "remove" or node != nodes[0]]
    start, pins = run.start.copy(), run.ensemble.pinned.by_position()
    start[run.flips.get(0, [])] ^= True
    alive = ".".join(map(str, np.flatnonzero(start[kept]).tolist()))
    still_pinned = {place: pins[node] for place, node in enumerate(kept) if node in pins}
    settings = {
        "kind": DRAWN,
        "drawing": _spelled(drawing, form),
        "pattern": EMPTY,
        "flips": f"0_{alive}" if alive else None,
        "pinned": spell_pins(pins_by_name(still_pinned, drawing.labels)) or None,
    }
    try:
        form.check_mixtures(drawing.labels)
    except InputError:
        raise InputError("A mixture of rules names this node. Take it out of that first.", "drawing") from None
    return settings


def _edited(drawing: Drawing, edit: str, nodes: list[int], sent: dict[str, Any]) -> Drawing:
    if edit == "add":
        return drawing.with_node(_place(sent))
    if edit == "branch":
        return drawing.with_node(_free_place_near(drawing, nodes[0])).with_edge(nodes[0], len(drawing.labels), True)
    if edit == "move":
        return drawing.with_place(nodes[0], _place(sent))
    if edit == "remove":
        return drawing.without_node(nodes[0])
    return drawing.with_edge(nodes[0], nodes[1], edit == "link")


def _spelled(drawing: Drawing, form: Form) -> str:
    text, longest = drawing.spell(), form.fields["drawing"].longest
    if len(text) > longest:
        raise InputError(
            f"A link has room for {longest:,} characters of a drawn network, and this one's edges and labels take "
            f"{len(text):,}.",
            "drawing",
        )
    return text


def _place(sent: dict[str, Any]) -> list[float]:
    return np.clip([fraction(each, "place") for each in _list(sent, "place", 2)], _MARGIN, 1 - _MARGIN).tolist()


def _free_place_near(drawing: Drawing, node: int) -> list[float]:
    angles = np.linspace(0, 2 * np.pi, _BRANCH_DIRECTIONS, endpoint=False)
    around = drawing.places[node] + _BRANCH_LENGTH * np.column_stack((np.cos(angles), np.sin(angles)))
    options = around.clip(_MARGIN, 1 - _MARGIN)
    crowding = (1 / (np.square(options[:, None] - drawing.places).sum(axis=2) + 1e-9)).sum(axis=1)
    return options[crowding.argmin()].tolist()


def _list(sent: dict[str, Any], key: str, length: int) -> list[Any]:
    given = sent.get(key, [])
    if not isinstance(given, list) or len(given) != length:
        raise InputError(f"{key} must be a list of {length} numbers, not {shown(given)}.", key)
    return given
