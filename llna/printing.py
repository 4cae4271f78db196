"""Making a user's text safe to print."""

import unicodedata

# Controls, format characters (which can reverse a line), surrogates, and line and paragraph separators.
_HIDDEN = {"Cc", "Cf", "Cs", "Zl", "Zp"}


def printable(text: str) -> str:
    r"""Return one line in which nothing can steer a terminal.

    >>> print(printable("red\x1b[31m\nAda"))
    red\x1b[31m\nAda
    """
    if text.isprintable():
        return text
    return "".join(escaped(each) if unicodedata.category(each) in _HIDDEN else each for each in text)


def escaped(character: str) -> str:
    """Return a character as Python spells it in ASCII."""
    return character.encode("unicode-escape").decode()
