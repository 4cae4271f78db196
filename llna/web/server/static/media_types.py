"""The media types of static files.

Flask and Dash ask the system, and some Windows registries call a script text/plain, which `nosniff` then blocks.
"""

from pathlib import PurePosixPath

from flask import Response, request
from werkzeug.utils import get_content_type

MEDIA_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}


def correct_media_type(response: Response) -> Response:
    """Overrule the system's guess for an asset or one of Dash's bundles."""
    route = request.view_args or {}
    suffix = PurePosixPath(route.get("filename") or route.get("fingerprinted_path") or "").suffix
    if suffix in MEDIA_TYPES and response.status_code < 400:
        response.content_type = get_content_type(MEDIA_TYPES[suffix], "utf-8")
    return response
