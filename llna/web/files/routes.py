"""Plain HTTP routes for files: uploads in, exports out. Large files are slow through Dash callbacks."""

from itertools import chain
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request

from llna.checks import InputError, one_of
from llna.networks.files import read_bytes, write_graphml
from llna.networks.files.options import valid_options
from llna.networks.files.preview import preview_bytes
from llna.studies.core.exports import csv_pieces, graphml_name, results_in, to_json
from llna.web.files.preview import report
from llna.web.files.reopening import page_and_settings
from llna.web.jobs import heavy_requests as dispatch
from llna.web.jobs.claims import about_to_take
from llna.web.server.limits import check_network
from llna.web.storage import uploads
from llna.web.ui.form import Form
from llna.web.ui.handler import file_stem
from llna.web.ui.page import PAGES

files = Blueprint("files", __name__)

_LONGEST_NAME = 100
_WAIT_SECONDS = 20
_READ_BYTES_PER_SECOND, _WRITTEN_ITEMS_PER_SECOND = 3e6, 5e5
_PACKED = (b"\x1f\x8b", b"PK")


@files.post("/upload")
def upload() -> Response:
    """Read the request's body as a network, store it, and return its token."""
    return jsonify(token=dispatch.run(_keep, *sent_file(), _reader_options(), patience=_WAIT_SECONDS))


@files.post("/preview")
def preview() -> Response:
    """Return what uploading the request's body would give, or why it would be refused. Nothing is stored."""
    return jsonify(dispatch.run(_look_at, *sent_file(), _reader_options(), patience=_WAIT_SECONDS))


@files.post("/reopen")
def reopen() -> Response:
    """Read the request's body as a JSON export, and return the page and the settings that show it."""
    page, settings = dispatch.run(_reopen, *sent_file(), patience=_WAIT_SECONDS)
    return jsonify(page=page, settings=settings)


@files.get("/export/<page>.<kind>")
def export(page: str, kind: str) -> Response:
    """Return a page's result or network for the settings in the query string."""
    content, mimetype, name = dispatch.run(_export, page, kind, request.args.to_dict(), patience=_WAIT_SECONDS)
    return Response(content, mimetype=mimetype, headers={"Content-Disposition": f'attachment; filename="{name}"'})


@files.errorhandler(InputError)
def refuse(error: InputError) -> tuple[Response, int]:
    """Answer bad input with its message and the field at fault."""
    return jsonify(message=str(error), field=error.field), 503 if isinstance(error, dispatch.BusyError) else 400


def _keep(content: bytes, name: str, options: dict[str, Any]) -> str:
    about_to_take(_reading_seconds(content))
    reading = read_bytes(content, name=name, limits=uploads.read_limits(), **options)
    check_network(reading.network)
    return uploads.save(reading)


def _look_at(content: bytes, name: str, options: dict[str, Any]) -> dict[str, Any]:
    about_to_take(0.1 + 2 * _reading_seconds(content))  # with its drawing and its other readings
    return report(preview_bytes(content, name=name, options=valid_options(**options), limits=uploads.read_limits()))


def _reopen(content: bytes, name: str) -> tuple[str, dict[str, str]]:
    about_to_take(1 + _reading_seconds(content))
    return page_and_settings([result.request for result in results_in(lambda: content, name)])


def _reading_seconds(content: bytes) -> float:
    return len(content) * (100 if content.startswith(_PACKED) else 1) / _READ_BYTES_PER_SECOND


def _export(page: str, kind: str, query: dict[str, str]) -> tuple[bytes, str, str]:
    """Return a file's content, type and name."""
    chosen = PAGES[one_of(page, "page", PAGES)]
    form = Form(chosen.fields, query)
    if one_of(kind, "kind", ("csv", "json", "graphml")) == "graphml":
        about_to_take(form.on.n_edges / _WRITTEN_ITEMS_PER_SECOND)
        return write_graphml(form.network), "application/xml", graphml_name(form.network)
    if not (results := chosen.results(form)):
        raise InputError("This result is not in the server's cache. Run it first.")
    about_to_take(
        sum(array.size for result in results for array in result.arrays().values()) / _WRITTEN_ITEMS_PER_SECOND
    )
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
    if (request.content_length or 0) > most or len(content := request.get_data()) > most:
        raise InputError(f"The file is larger than the limit of {most:,} bytes.", "file")
    return content, "".join(filter(str.isprintable, request.args.get("name", "")))[:_LONGEST_NAME] or "upload"


def _reader_options() -> dict[str, Any]:
    names = ("format", "delimiter", "header", "comments", "encoding", "columns")
    given = {name: text for name in names if (text := request.args.get(name, "").strip()) not in ("", "detect")}
    given |= {name: text for name in ("tie", "part") if (text := request.args.get(name, "").strip())}
    switches = {
        name: one_of(given[name], name, ("yes", "no")) == "yes" for name in ("header", "comments") if name in given
    }
    return given | switches
