"""Links from one page to another."""

from urllib.parse import urlencode

from llna.web.server.settings import settings
from llna.web.ui.fields import CONDITION_ROWS, NETWORK_ROWS, flatten
from llna.web.ui.form import Form


def address(path: str) -> str:
    """Return a path on this server, under its URL prefix."""
    return settings().url_prefix + path.removeprefix("/")


def link_to(page: str, form: Form, **settings: object) -> str:
    """Return a page's address, with the form's network and conditions and with other `settings`."""
    shared = flatten([*NETWORK_ROWS, *CONDITION_ROWS])
    chosen = {each.key: form.values[each.key] for each in shared if form.values[each.key] != each.default}
    return f"/{page}?{urlencode(chosen | settings)}"
