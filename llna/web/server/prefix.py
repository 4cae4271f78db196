"""Serving under a URL prefix. Links keep its percent-encoding, which a proxy may insist on; routes see it decoded."""

import re
from collections.abc import Iterable
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from llna.checks import InputError, shown

_SAFE_IN_HTML = re.compile(r"([\w.~@+-]|%[0-9A-Fa-f]{2})+", re.ASCII)
_SAFE_IN_ROUTES = re.compile(r"(?!\.)[\w.~@+ ',:=|-]+")  # what user names hold


def checked_prefix(text: str) -> str:
    """Return a prefix with a slash at each end, or refuse it."""
    path = text.strip("/")
    if not path:
        return "/"
    for part in path.split("/"):
        if not (_SAFE_IN_HTML.fullmatch(part) and _SAFE_IN_ROUTES.fullmatch(unquote(part))):
            raise InputError(f"LLNA_URL_PREFIX must be a path such as /llna/, not {shown(path)}.")
    return f"/{path}/"


def restoring_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Return the application, made to work also behind a proxy that strips the URL prefix."""
    decoded = unquote(prefix, "latin-1")  # as WSGI gives a path

    def with_prefix(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/" == decoded:  # Flask's own redirect would name the address behind the proxy
            query = environ.get("QUERY_STRING")
            start_response("308 Permanent Redirect", [("Location", f"{prefix}?{query}" if query else prefix)])
            return []
        if not path.startswith(decoded):
            environ["PATH_INFO"] = decoded + path.removeprefix("/")
        return application(environ, start_response)

    return application if prefix == "/" else with_prefix
