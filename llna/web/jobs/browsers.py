"""Telling browsers apart, by a random value. Addresses would not do: a class sits behind one."""

import hashlib
import secrets

from flask import Response, request

from llna.web.server.settings import settings

_HEADER = "X-Llna-Browser"  # from assets/modules/jobs/identity.js
_COOKIE = "llna-browser"


def this_browser() -> str:
    """Return the name of the request's browser. A client without our script has its cookie, or Dash's page load."""
    sent = request.headers.get(_HEADER) or request.cookies.get(_COOKIE) or request.args.get("endId")
    secret = sent or secrets.token_hex()
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()[:16]


def greet(response: Response) -> Response:
    """Give a browser its cookie with its first page. It lasts until the browser closes."""
    if _COOKIE not in request.cookies and request.method == "GET" and response.mimetype == "text/html":
        response.set_cookie(_COOKIE, secrets.token_hex(16), path=settings().url_prefix, httponly=True, samesite="Lax")
    return response
