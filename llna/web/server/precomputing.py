"""Filling the result cache with what some links show, before a class opens them."""

from urllib.parse import parse_qsl, urlsplit

import dash

from llna.checks import InputError, shown
from llna.studies.core.request import Request
from llna.web.server.factory import create_app
from llna.web.server.limits import check_requests
from llna.web.server.settings import settings
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES


def requests_of(link: str) -> list[Request]:
    """Return what the jobs of a link's page would compute. Only its path and query count: nothing is fetched."""
    create_app()
    try:
        parts = urlsplit(link)
    except ValueError:
        raise InputError(f"{shown(link)} is not a link.") from None
    path = parts.path.rstrip("/").removeprefix(settings().url_prefix.rstrip("/")).rpartition("/")[2]
    names = {each["path"].strip("/"): each["name"].lower() for each in dash.page_registry.values() if each.get("order")}
    if path not in names:
        raise InputError(f"{shown(link)} is no page of llna. Copy the link from the browser, and put it in quotes.")
    if (page := PAGES.get(names[path])) is None or not page.in_background or page.requests is None:
        return []
    try:
        requests = list(page.requests(Form(page.fields, dict(parse_qsl(parts.query, keep_blank_values=True)))))
        check_requests(requests)
    except InputError as error:
        raise InputError(f"In {shown(link)}: {error}") from None
    return requests
