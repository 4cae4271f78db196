"""Names as people type them: which spellings are one node, and which only look alike."""

import unicodedata
from decimal import Decimal

import numpy as np

from llna.checks import shown
from llna.networks.files.draft import Pairs
from llna.networks.files.text.cells import is_unknown, is_whole
from llna.networks.files.wording import Assumed, counted

_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})
_MOSTLY_NUMBERS = 0.8  # the share of the names from which the others are odd
_MOST_UNKNOWN = 30  # spellings of a missing value in one file


def with_spellings_merged(names: list[str], edges: Pairs, changes: list[str]) -> tuple[list[str], Pairs]:
    """Return the labels and the edges once the spellings of each node are one."""
    tidy = tidied(names)
    merged = len(names) - len(set(tidy)) if tidy != names else 0
    if merged:
        changes.append(f"Merged {counted(merged, 'name')} with a twin that differs only in invisible ways.")
    labels = _as_whole_numbers(tidy, changes)
    if labels != names:
        numbers: dict[str, int] = {}
        edges = np.array([numbers.setdefault(label, len(numbers)) for label in labels])[edges]
        labels = list(numbers)
    _note_lookalikes(labels, changes)
    _note_words_among_numbers(labels, changes)
    return labels, edges


def tidied(names: list[str]) -> list[str]:
    """Return names with composed accents and plain spaces, so that what looks the same is the same."""
    return [name if name.isascii() else _tidied_name(name) for name in names]


def _tidied_name(name: str) -> str:
    visible = name if name.isprintable() else name.translate(_INVISIBLE).strip() or name
    return unicodedata.normalize("NFC", visible)


def _as_whole_numbers(names: list[str], changes: list[str]) -> list[str]:
    """Return 12.0 and 1.2e+01 as 12, as NumPy and pandas mean them, if every name is a whole number. 01 stays."""
    if all(map(str.isdigit, names)) or not all(is_whole(name) or is_unknown(name) for name in names):
        return names
    whole = {name: f"{Decimal(name):.0f}" for name in names if is_whole(name) and not name.lstrip("+-").isdigit()}
    if whole:
        written, meant = next(iter(whole.items()))
        changes.append(f"Read {counted(len(whole), 'name')} as whole numbers, such as {written[:30]} as {meant[:30]}.")
    return [whole.get(name, name) for name in names]


def _note_words_among_numbers(names: list[str], changes: list[str]) -> None:
    """Record the odd word in a file of numbered nodes: NA or NaN likely stands for a lost number."""
    numbers = sum(map(str.isdigit, names))
    if numbers in (0, len(names)) or numbers < _MOSTLY_NUMBERS * (len(names) - _MOST_UNKNOWN):
        return
    words = [name for name in names if not name.isdigit() and not is_whole(name)]
    unknown = list(filter(is_unknown, words))
    if unknown and numbers >= _MOSTLY_NUMBERS * (len(names) - len(unknown)):
        kept = f"Kept {counted(len(unknown), 'name')} among numbered nodes, such as {shown(unknown[0])}."
        changes.append(Assumed(f"{kept} That is likely a missing value: if so, remove its rows."))
    elif words and numbers >= _MOSTLY_NUMBERS * len(names):
        changes.append(f"Kept {counted(len(words), 'node')} not named by a whole number, such as {shown(words[0])}.")


def _note_lookalikes(names: list[str], changes: list[str]) -> None:
    """Record names that differ only in case, letter width or a final full stop: they may be typing errors."""
    exact = "\0".join(names) + "\0"
    loose = unicodedata.normalize("NFKC", exact).casefold().replace(".\0", "\0")
    if loose == exact:
        return
    keys = loose.split("\0")[:-1]
    alike = len(names) - len(set(keys))
    if alike:
        seen: dict[str, str] = {}
        key, name = next(each for each in zip(keys, names, strict=True) if seen.setdefault(*each) != each[1])
        example = f"such as {shown(seen[key])} and {shown(name)} ({counted(alike, 'case')})"
        changes.append(f"Kept apart names that differ only in letter case or form, {example}.")
