"""Finding the links and the names in what a teacher pastes: rows of a spreadsheet, a chat, or some mails."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from llna.checks import InputError

# A solution's link ends with its moves, so a comma and another column may follow it directly.
_LINK = re.compile(r"""(?:https?://|/challenge\?)(?:[^\s<>"]*?[?#&;]moves=[\w.-]{0,2000}?\bend\b|[^\s<>"]*)""")
_SEPARATORS = ' ,;:|"–—\ufeff'
_OPENING, _CLOSING = "<(['-", ">)]'-."  # what may stand around a link, and is part of a name anywhere else
_LONGEST_NAME = 200
_MOST_WRAPPINGS = 3  # a mail filter puts a link into the query of its own


class Entry(NamedTuple):
    """What was handed in, and its line in the pasted text. A name may lack a link, and a link a name."""

    line: int
    name: str
    link: str


def entries_in(text: str) -> list[Entry]:
    """Return an entry for each link, and for each line without one unless that names the link on the next."""
    entries: list[Entry] = []
    for number, line in enumerate(text.splitlines(), 1):
        links, texts = _LINK.findall(line), _texts_around_links(line)
        name = ", ".join(filter(None, texts))[:_LONGEST_NAME]
        is_named_above = bool(entries) and entries[-1].line == number - 1 and not entries[-1].link
        if len(links) > 1:
            entries += [Entry(number, before[:_LONGEST_NAME], link) for before, link in zip(texts, links, strict=False)]
        elif links and not name and is_named_above:
            entries[-1] = entries[-1]._replace(link=links[0])
        elif links or name:
            entries.append(Entry(number, name, "".join(links)))
    return entries


def settings_in(link: str) -> dict[str, str]:
    """Return the settings of a link to a challenge, on whichever server."""
    for _ in range(1 + _MOST_WRAPPINGS):
        try:
            parts = urlsplit(link.strip().replace("&amp;", "&"))
        except ValueError:
            raise InputError("This is not a valid link.", "link") from None
        settings = dict(parse_qsl(f"{parts.query}&{parts.fragment}", keep_blank_values=True))
        if parts.path.rstrip("/").endswith("challenge"):
            return settings
        link = next((value for value in settings.values() if "challenge" in value), "")
    raise InputError("This is not the link of a challenge.", "link")


def _texts_around_links(line: str) -> list[str]:
    texts = [" ".join(text.split()) for text in _LINK.split(line)]
    for link in range(len(texts) - 1):
        texts[link] = texts[link].rstrip(_SEPARATORS + _OPENING)
        texts[link + 1] = texts[link + 1].lstrip(_SEPARATORS + _CLOSING)
    return [text.strip(_SEPARATORS) for text in texts]
