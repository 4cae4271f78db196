"""Plain HTTP routes for files: uploads in, exports out. Large files are slow through Dash callbacks."""

from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request

from llna.checks import InputError, one_of
from llna.networks.files import Reading, read_bytes, write_graphml
from llna.networks.files.options import valid_options
from llna.networks.files.preview import Preview, preview_bytes
from llna.studies.core.exports import csv_pieces, graphml_name, results_in, to_json
from llna.studies.core.result import stored_values
from llna.web.files import sketch
from llna.web.files.directions import DIRECTIONS, directed_option, example_arrow, oriented
from llna.web.files.preview import report
from llna.web.files.reopening import page_and_settings
from llna.web.jobs import heavy_requests
from llna.web.jobs.heavy_requests import in_stages
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.costs import WRITTEN_VALUES_PER_SECOND, force_layout_seconds, network_seconds, reading_seconds
from llna.web.ui.form import Form
from llna.web.ui.handler import file_stem
from llna.web.ui.numerals import read_number
from llna.web.ui.page import PAGES

files = Blueprint("files", __name__)

FILE_PATIENCE_SECONDS = 20

_LONGEST_NAME = 100
_FEWEST_BYTES_PER_NODE = 8  # of a usual file
_MOST_EDGES_READ_TWICE = 100_000  # only to name an arrow's ends
_REOPENING_SECONDS = 1  # a page's requests can be slow to list, as a race's candidates are

_run = partial(heavy_requests.run, patience=FILE_PATIENCE_SECONDS)


@files.post("/upload")
def upload() -> Response:
    """Read the request's body as a network, store it, and return its token."""
    return jsonify(token=_run(_keep, *sent_file(), _reader_options(), _direction(), cost=_seconds_to_keep))


@files.post("/preview")
def preview() -> Response:
    """Return what uploading the request's body would give, or why it would be refused. Nothing is stored."""
    return jsonify(_run(_look_at, *sent_file(), _reader_options(), _direction(), cost=_seconds_to_look))


@files.post("/reopen")
def reopen() -> Response:
    """Read the request's body as a JSON export, and return the page and the settings that show it."""
    page, settings = _run(_reopen, *sent_file(), cost=_seconds_to_reopen)
    return jsonify(page=page, settings=settings)


@files.get("/export/<page>.<kind>")
def export(page: str, kind: str) -> Response:
    """Return a page's result or network for the settings in the query string."""
    content, mimetype, name = _run(_export, page, kind, request.args.to_dict(), cost=_seconds_to_export)
    return Response(content, mimetype=mimetype, headers={"Content-Disposition": f'attachment; filename="{name}"'})


@files.errorhandler(InputError)
def refuse(error: InputError) -> tuple[Response, int]:
    """Answer bad input with its message and the field at fault."""
    return jsonify(message=str(error), field=error.field), 503 if isinstance(error, heavy_requests.BusyError) else 400


def _keep(content: bytes, name: str, options: dict[str, Any], direction: str) -> str:
    directed = directed_option(direction)
    reading = oriented(
        read_bytes(content, name=name, limits=uploads.read_limits(), directed=directed, **options), direction
    )
    check_network(reading.network)
    return uploads.save(reading)


def _look_at(content: bytes, name: str, options: dict[str, Any], direction: str) -> dict[str, Any]:
    def look(**changed: Any) -> Preview:
        chosen = valid_options(**(options | changed))
        return preview_bytes(content, name=name, options=chosen, limits=uploads.read_limits())

    seen = look(directed=directed_option(direction))
    if seen.reading is None:
        return report(seen, None)
    network = seen.reading.network
    with_arrows: Reading | None = seen.reading if network.directed else None
    if not network.directed and seen.glimpse.can_be_directed and network.n_edges <= _MOST_EDGES_READ_TWICE:
        with_arrows = look(directed=True).reading
    arrow = example_arrow(with_arrows.network) if with_arrows else None
    return report(replace(seen, reading=oriented(seen.reading, direction)), arrow)


def _reopen(content: bytes, name: str) -> tuple[str, dict[str, str]]:
    return page_and_settings([result.request for result in results_in(lambda: content, name)])


def _seconds_to_keep(content: bytes, _name: str, _options: dict[str, Any], _direction: str) -> float:
    return reading_seconds(content)


def _seconds_to_look(content: bytes, _name: str, _options: dict[str, Any], _direction: str) -> float:
    """Return the cost of the likeliest reading, of the same with arrows, of the others on offer, and of the drawing."""
    drawn_nodes = min(len(content) // _FEWEST_BYTES_PER_NODE, sketch.MOST_NODES)
    return 3 * reading_seconds(content) + force_layout_seconds(drawn_nodes)


def _seconds_to_reopen(content: bytes, _name: str) -> float:
    return _REOPENING_SECONDS + reading_seconds(content)


def _seconds_to_export(page: str, kind: str, query: dict[str, str]) -> float:
    chosen = PAGES[one_of(page, "page", PAGES)]
    form = Form(chosen.fields, query)

    def writing() -> float:
        requests = chosen.requests(form) if chosen.requests and kind != "graphml" else ()
        return (form.on.n_edges + sum(map(stored_values, requests))) / WRITTEN_VALUES_PER_SECOND

    return in_stages(lambda: network_seconds(form) if kind == "graphml" else chosen.seconds_to_show(form), writing)


def _export(page: str, kind: str, query: dict[str, str]) -> tuple[bytes, str, str]:
    """Return a file's content, type and name."""
    chosen = PAGES[one_of(page, "page", PAGES)]
    form = Form(chosen.fields, query)
    if one_of(kind, "kind", ("csv", "json", "graphml")) == "graphml":
        return write_graphml(form.network), "application/xml", graphml_name(form.network)
    results = chosen.results(form)
    if not results:
        raise InputError("This result is not in the server's cache. Run it first.")
    name = f"{file_stem(form, [result.request for result in results])}-{results[0].study}.{kind}"
    if kind == "csv":  # the byte-order mark makes Excel read labels as UTF-8
        return b"".join(piece.encode() for piece in chain("\ufeff", csv_pieces(results))), "text/csv", name
    return to_json(*results).encode(), "application/json", name


def sent_file() -> tuple[bytes, str]:
    """Return the content and the name of the file that a request carries."""
    if not request.headers.get("X-Requested-With"):  # another site's page cannot send this header
        abort(403)
    most = uploads.read_limits().file_bytes
    request.max_content_length = most + 1  # a body of unstated length is silently cut off here
    if (request.content_length or 0) > most or len(request.get_data()) > most:
        raise InputError(f"The file is larger than the limit of {most:,} bytes.", "file")
    return request.get_data(), "".join(filter(str.isprintable, request.args.get("name", "")))[
        :_LONGEST_NAME
    ] or "upload"


def sent_object() -> dict[str, Any]:
    """Return the JSON object that a request carries."""
    try:
        sent = request.get_json(silent=True)
    except RecursionError:
        sent = None
    if not isinstance(sent, dict):
        raise InputError("The request must be a JSON object.")
    return sent


def _reader_options() -> dict[str, Any]:
    texts = {name: text.strip() for name, text in request.args.items() if text.strip()}
    detected = ("format", "delimiter", "header", "comments", "encoding", "columns")
    given = {name: texts[name] for name in detected if texts.get(name, "detect") != "detect"}
    given |= {name: texts[name] for name in ("tie", "part") if name in texts}
    switches = {
        name: one_of(given[name], name, ("yes", "no")) == "yes" for name in ("header", "comments") if name in given
    }
    weight = {"min_weight": read_number(texts["min_weight"], "min_weight")} if "min_weight" in texts else {}
    return given | switches | weight


def _direction() -> str:
    text = request.args.get("direction", "").strip()
    return one_of(text, "direction", DIRECTIONS) if text else ""
