"""Serving under a URL prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def restoring_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Return the application, made to work also behind a proxy that strips the URL prefix."""

    def with_prefix(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/" == prefix:  # Flask's own redirect would name the address behind the proxy
            query = environ.get("QUERY_STRING")
            start_response("308 Permanent Redirect", [("Location", f"{prefix}?{query}" if query else prefix)])
            return []
        if not path.startswith(prefix):
            environ["PATH_INFO"] = prefix + path.removeprefix("/")
        return application(environ, start_response)

    return application if prefix == "/" else with_prefix
