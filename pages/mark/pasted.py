"""Finding the links and the names in what a teacher pastes: rows of a spreadsheet, a chat, or some mails."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from llna.checks import InputError

# A solution's link ends with its moves, so a comma and another column may follow it directly.
_LINK = re.compile(r"""(?:https?://|/challenge\?)(?:[^\s<>"]*?[?#&;]moves=[\w.-]{0,2000}?\bend\b|[^\s<>"]*)""")
_SENDER = re.compile(r"\s*From:\s*(\S.*)")
_SEPARATORS = ' ,;:|"–—\ufeff'
_OPENING, _CLOSING = "<(['-", ">)]'-."  # what may stand around a link, and is part of a name anywhere else
_LONGEST_NAME = 200
_MOST_WRAPPINGS = 3  # a mail filter puts a link into the query of its own


class Entry(NamedTuple):
    """What was handed in, and its line in the pasted text. A name may lack a link, and a link a name."""

    line: int
    name: str
    link: str


class Pasted(NamedTuple):
    """The entries, and where names came from if not from beside their links."""

    entries: list[Entry]
    remark: str = ""


def read_pasted(text: str) -> Pasted:
    """Return an entry for each link, and for each line or mail that has none and names none."""
    lines = text.splitlines()
    senders = {number: found[1] for number, line in enumerate(lines, 1) if (found := _SENDER.match(line))}
    entries = [entry for number, line in enumerate(lines, 1) for entry in _entries_on(number, line)]
    if senders:
        return Pasted(list(_by_sender(entries, senders)), "Names are taken from the mails' From lines.")
    if len(entries) > 1 and not entries[0].name and not entries[-1].link:  # signed messages
        return Pasted(_named_from_before(entries[::-1])[::-1], "Names are taken from below their links.")
    named = _named_from_before(entries)
    return Pasted(named, "Names are taken from above their links." if len(named) < len(entries) else "")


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


def _entries_on(number: int, line: str) -> list[Entry]:
    links, texts = _LINK.findall(line), _texts_around_links(line)
    is_one = len(set(links)) == 1 and not any(texts[1:-1])  # mails and Markdown write a link twice
    if len(links) > 1 and not is_one:
        return [Entry(number, before[:_LONGEST_NAME], link) for before, link in zip(texts, links, strict=False)]
    name = ", ".join(filter(None, texts))[:_LONGEST_NAME]
    return [Entry(number, name, links[0] if links else "")] if links or name else []


def _texts_around_links(line: str) -> list[str]:
    texts = [" ".join(text.split()) for text in _LINK.split(line)]
    for link in range(len(texts) - 1):
        texts[link] = texts[link].rstrip(_SEPARATORS + _OPENING)
        texts[link + 1] = texts[link + 1].lstrip(_SEPARATORS + _CLOSING)
    return [text.strip(_SEPARATORS) for text in texts]


def _named_from_before(entries: Iterable[Entry]) -> list[Entry]:
    """Join each link without a name to the entry before it, if that is a name without a link."""
    joined: list[Entry] = []
    for entry in entries:
        if not entry.name and joined and not joined[-1].link:
            joined[-1] = entry._replace(name=joined[-1].name)
        else:
            joined.append(entry)
    return joined


def _by_sender(entries: list[Entry], senders: dict[int, str]) -> Iterator[Entry]:
    """Yield each mail's links under its sender's name. What stands before the first mail stays as it is."""
    starts = sorted(senders)
    for count, group in groupby(entries, lambda entry: bisect_right(starts, entry.line)):
        if count == 0:
            yield from _named_from_before(group)
            continue
        first_line = starts[count - 1]
        name = senders[first_line].strip()[:_LONGEST_NAME]
        by_link = {entry.link: entry._replace(name=name) for entry in group if entry.link}
        yield from by_link.values() or [Entry(first_line, name, "")]
