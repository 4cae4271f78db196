"""Filling the result cache with what some links show, before a class opens them."""

from urllib.parse import parse_qsl, urlsplit

from llna.checks import InputError, shown
from llna.studies.core.request import Request
from llna.web.server.limits import check_requests
from llna.web.server.page_modules import import_pages
from llna.web.server.settings import settings
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES
from llna.web.ui.text_page import TEXT_PAGES


def requests_of(link: str) -> list[Request]:
    """Return what the jobs of a link's page would compute. Only its path and query count: nothing is fetched."""
    import_pages()
    try:
        parts = urlsplit(link)
    except ValueError:
        raise InputError(f"{shown(link)} is not a link.") from None
    path = parts.path.rstrip("/").removeprefix(settings().url_prefix.rstrip("/")).rpartition("/")[2]
    page = next((each for each in PAGES.values() if each.path == f"/{path}"), None)
    if page is None and not (path in TEXT_PAGES and TEXT_PAGES[path].order):
        raise InputError(f"{shown(link)} is no page of llna. Copy the link from the browser, and put it in quotes.")
    if page is None or not page.in_background or page.requests is None:
        return []
    try:
        requests = list(page.requests(Form(page.fields, dict(parse_qsl(parts.query, keep_blank_values=True)))))
        check_requests(requests)
    except InputError as error:
        raise InputError(f"In {shown(link)}: {error}") from None
    return requests
