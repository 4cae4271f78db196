"""Building the Dash app."""

from functools import cache
from urllib.parse import unquote

from flask import Response, abort, request

from llna.warmup import warm_up
from llna.web.files.routes import files
from llna.web.jobs.manager import job_manager
from llna.web.server.page_modules import import_pages, top_folder
from llna.web.server.prefix import restoring_prefix
from llna.web.server.processes import start_log
from llna.web.server.settings import MEGABYTE, settings
from llna.web.server.static.compression import compress_responses
from llna.web.server.static.index import Dashboard
from llna.web.server.static.media_types import correct_media_type
from llna.web.ui import shell
from llna.web.ui.page import PAGES
from llna.web.ui.text_page import TEXT_PAGES

_LARGEST_CALLBACK = 2 * MEGABYTE


@cache  # Dash keeps pages and callbacks in globals, so a process has one app
def create_app() -> Dashboard:
    """Return the dashboard, with its kernels ready."""
    start_log("web")
    warm_up()
    prefix, manager = settings().url_prefix, job_manager()
    app = Dashboard(
        "llna",
        title="llna",
        update_title=None,
        use_pages=True,
        pages_folder="",
        assets_folder=str(top_folder("assets")),
        url_base_pathname=prefix,
        background_callback_manager=manager,
        suppress_callback_exceptions=True,
        include_pages_meta=False,
        enable_mcp=False,
        shared_storage=None,
    )
    import_pages()
    for page in PAGES.values():
        page.register()
    for text_page in TEXT_PAGES.values():
        text_page.register()
    app.layout = shell.layout()
    shell.register_callbacks()
    app.server.config["MAX_CONTENT_LENGTH"] = _LARGEST_CALLBACK
    compress_responses(app.server)
    of_pages = [page.routes for page in PAGES.values()] + [page.routes for page in TEXT_PAGES.values()]
    for routes in (files, manager.routes, *filter(None, of_pages)):
        app.server.register_blueprint(routes, url_prefix=unquote(prefix).rstrip("/"))
    app.server.before_request(_refuse_packed_bodies)
    app.server.before_request(manager.start_runners)
    app.server.after_request(correct_media_type)
    app.server.after_request(_add_safety_headers)
    app.server.wsgi_app = restoring_prefix(app.server.wsgi_app, prefix)
    return app


def _refuse_packed_bodies() -> None:
    if request.headers.get("Content-Encoding"):  # Dash would unpack it without a limit
        abort(415)


def _add_safety_headers(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"  # a link's token is the key to an upload
    return response
