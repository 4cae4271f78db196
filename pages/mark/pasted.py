"""Finding the links and the names in what a teacher pastes: rows of a spreadsheet, a chat, or some mails."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from llna.checks import InputError

# A solution's link ends with its moves, so a comma and another column may follow it directly.
_LINK = re.compile(r"""(?:https?://|[^\s<>"',;]*/challenge\?)(?:[^\s<>"]*?moves=[\w.-]*?end\b|[^\s<>"]*)""")
_SEPARATORS = " \t,;:|<>\"'()[]–—\ufeff"
_LONGEST_NAME = 200


class Entry(NamedTuple):
    """What was handed in, and its line in the pasted text. A name may lack a link, and a link a name."""

    line: int
    name: str
    link: str


def entries_in(text: str) -> list[Entry]:
    """Return an entry for each link, and for each line without one unless that names the link on the next."""
    entries: list[Entry] = []
    for number, line in enumerate(text.splitlines(), 1):
        links, around = _LINK.findall(line), _LINK.split(line)
        if len(links) > 1:
            entries += [Entry(number, _name(before), link) for before, link in zip(around, links, strict=False)]
        elif links and not _name(*around) and entries and entries[-1].line == number - 1 and not entries[-1].link:
            entries[-1] = entries[-1]._replace(link=links[0])
        elif links or _name(line):
            entries.append(Entry(number, _name(*around), "".join(links)))
    return entries


def settings_in(link: str) -> dict[str, str]:
    """Return the settings of a link to a challenge, on whichever server."""
    try:
        parts = urlsplit(link.strip().replace("&amp;", "&"))
    except ValueError:
        raise InputError("This is not a valid link.", "link") from None
    settings = dict(parse_qsl(f"{parts.query}&{parts.fragment}", keep_blank_values=True))
    if parts.path.rstrip("/").endswith("challenge"):
        return settings
    wrapped = [value for value in settings.values() if "/challenge?" in value]  # as mail filters do
    if not wrapped:
        raise InputError("This is not the link of a challenge.", "link")
    return settings_in(wrapped[0])


def _name(*texts: str) -> str:
    parts = (" ".join(text.split()).strip(_SEPARATORS) for text in texts)
    return ", ".join(part for part in parts if part.strip("."))[:_LONGEST_NAME]
