"""Choosing among the networks, sheets or readings that one file holds."""

from collections.abc import Mapping, Sequence

import numpy as np

from llna.checks import InputError, shown
from llna.networks.files.draft import Draft, Source
from llna.networks.files.questions import Offer
from llna.networks.files.text.cells import count_or_none
from llna.networks.files.wording import Assumed, joined

_MOST_LISTED = 4


def index_of_part(wanted: str, names: Sequence[str]) -> int:
    """Return which part a name or a number from 1 means. A name goes first, and needs neither its case nor folder."""
    for spelled in str, str.casefold, lambda name: name.rpartition("/")[2].casefold():
        matches = [at for at, name in enumerate(names) if spelled(name) == spelled(wanted)]
        if len(matches) == 1:
            return matches[0]
    number = count_or_none(wanted) or 0
    if 1 <= number <= len(names):
        return number - 1
    named = f", or a name: {listed(names)}" if any(names) else ""
    raise InputError(f"The file has no part {shown(wanted)}. Give a number from 1 to {len(names):,}{named}.", "part")


def chosen_network(source: Source, names: Sequence[str], plural: str) -> int:
    """Return which of a file's networks to read, the first unless the part option says otherwise, and record it."""
    if len(names) < 2 and source.options.part is None:
        return 0
    at = 0 if source.options.part is None else index_of_part(source.options.part, names)
    which = f"of {len(names):,} {plural}" + (f", {shown(names[at])}" if names[at] else "")
    if source.options.part is None:
        source.changes.append(Assumed(f"Read only the first {which}. The part option chooses another."))
    elif len(names) > 1:
        source.changes.append(f"Read number {at + 1:,} {which}.")
    return at


def offer_of(description: str, options: Mapping[str, str | bool], draft: Draft) -> Offer:
    """Return the offer of a draft, with the counts that its network will have."""
    low, high = np.sort(draft.edges, axis=1).T
    return Offer(description, options, len(draft.labels), len(np.unique((low << 32 | high)[low != high])))


def listed(names: Sequence[str]) -> str:
    """Return the first few names, quoted.

    >>> listed(["a", "b", "c"])
    "'a', 'b' and 'c'"
    """
    words = [shown(name) for name in names[:_MOST_LISTED]]
    if len(names) > _MOST_LISTED:
        words.append(f"{len(names) - _MOST_LISTED:,} more")
    return joined(words)
