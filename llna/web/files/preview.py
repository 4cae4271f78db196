"""A preview as JSON of a bounded size. assets/modules/upload/server.js has its types."""

from typing import Any

import numpy as np

from llna.checks import InputError
from llna.networks.files import DELIMITERS, AmbiguousFileError, Offer, Reading
from llna.networks.files.draft import Glimpse
from llna.networks.files.preview import Preview
from llna.web.files.sketch import sketch
from llna.web.files.weights import slider_stops
from llna.web.server.limits import check_network
from llna.web.ui.network_panel import about_sources

MOST_ROWS = 10
MOST_COLUMNS = 40
LONGEST_CELL = 60

_ASKED_BY_CONTROLS = ("Dropped the directions", "Dropped the weights")  # so these are listed, and not warned of twice
_DELIMITER_NAMES = {mark: name for name, mark in DELIMITERS.items()}


def report(preview: Preview, arrow: list[str] | None) -> dict[str, Any]:
    """Return a file's first rows, its network, its likely readings, and what keeps it from being stored.

    `arrow` has the labels of an edge that goes one way in the file.
    """
    directions = {"oneWay": preview.glimpse.one_way, "arrow": list(map(_shortened, arrow)) if arrow else None}
    return {
        "directions": directions if preview.glimpse.can_be_directed else None,
        "weights": slider_stops(preview.glimpse.weights),
        "format": preview.glimpse.format,
        "table": _table(preview.glimpse) if preview.glimpse.rows else None,
        "network": _network(preview.reading) if preview.reading else None,
        "offers": [_offer(offer) for offer in preview.offers],
        "problem": _problem(preview),
    }


def _table(glimpse: Glimpse) -> dict[str, Any]:
    rows = glimpse.rows[:MOST_ROWS]
    width = max(map(len, rows))
    marked = [column for column in (*glimpse.ends[:2], glimpse.tie) if column is not None]
    columns = sorted({*range(min(width, MOST_COLUMNS)), *marked})
    cells = [[_shortened(row[column]) if column < len(row) else "" for column in columns] for row in rows]
    return {
        "width": width,
        "columns": columns,
        "header": cells[0] if glimpse.has_header else None,
        "rows": cells[glimpse.has_header :],
        "ends": glimpse.ends[:2],
        "tie": glimpse.tie,
    }


def _shortened(cell: str) -> str:
    return cell if len(cell) <= LONGEST_CELL else f"{cell[: LONGEST_CELL - 1]}…"


def _network(reading: Reading) -> dict[str, Any]:
    network = reading.network
    assumptions = [each for each in reading.assumptions if not each.startswith(_ASKED_BY_CONTROLS)]
    return {
        "format": reading.format,
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "components": len(np.unique(network.components())),
        "directed": network.directed,
        "sources": about_sources(network) if network.directed else "",
        "assumptions": assumptions,
        "changes": [change for change in reading.changes if change not in assumptions],
        "sketch": sketch(network),
    }


def _offer(offer: Offer) -> dict[str, Any]:
    options = {name: _spelled(name, value) for name, value in offer.options.items()}
    return {"description": offer.description, "options": options, "nodes": offer.n_nodes, "edges": offer.n_edges}


def _spelled(name: str, value: str | bool) -> str:
    """Return an option as the routes take it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return _DELIMITER_NAMES.get(value, value) if name == "delimiter" else value


def _problem(preview: Preview) -> dict[str, Any] | None:
    if isinstance(preview.error, AmbiguousFileError):
        return {"message": preview.error.doubt, "field": preview.error.field, "isQuestion": True}
    if preview.error:
        return {"message": str(preview.error), "field": preview.error.field, "isQuestion": False}
    try:
        if preview.reading:
            check_network(preview.reading.network)
    except InputError as error:
        return {"message": str(error), "field": "file", "isQuestion": False}
    return None
