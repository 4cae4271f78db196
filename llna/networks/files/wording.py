"""The errors and phrases that all readers share."""

from collections.abc import Sequence

from llna.checks import InputError


class Assumed(str):
    """A sentence on what a reader guessed, among those on what it changed. `read_network` warns of these."""


def broken(line: int, reason: str, field: str = "file") -> InputError:
    """Return the error for a fault on a line. `field` names the option that settles it, if there is one."""
    return InputError(f"Line {line:,}: {reason}", field)


def line_at(text: str, position: int) -> int:
    """Return the number of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return a count with its noun.

    >>> counted(1, "edge"), counted(1200, "entry", "entries")
    ('1 edge', '1,200 entries')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def joined(words: Sequence[str]) -> str:
    """Return a list as a sentence has it.

    >>> joined(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
