"""Numbers as people type them: with a decimal point or comma, as a fraction, or in per cent."""

import re

from llna.checks import InputError, shown

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,3})?|[0-9]+/0*[1-9][0-9]*", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"0,[0-9]+|[0-9]+,[0-9]{1,2}")  # 1,000 could be a thousand
_SHARE_WITH_COMMA = re.compile(r"(?<![0-9.,])0,(?![01](?![0-9]))([0-9]+)(?![0-9./%])")  # as two shares, it is invalid


def read_number(text: str, key: str) -> int | float:
    """Return an int or a float.

    >>> [read_number(text, "p") for text in ("0,1", "25%", "1/4", "1e3")]
    [0.1, 0.25, 0.25, 1000]
    """
    digits = text.removesuffix("%").rstrip()
    digits = digits.replace(",", ".") if _DECIMAL_COMMA.fullmatch(digits) else digits
    if not _NUMBER.fullmatch(digits):
        advice = " Use a point for decimals, and no thousands separator." if "," in text else ""
        raise InputError(f"{shown(text)} is not a number.{advice}", key)
    if text.lstrip("+-").isdigit():
        return int(text)
    numerator, _, denominator = digits.partition("/")
    number = float(numerator) / float(denominator or 1) / (100 if text.endswith("%") else 1)
    return int(number) if number.is_integer() else number


def split_list(text: str, *, of_shares: bool) -> list[str]:
    """Return the items. A comma between shares from 0 to 1 is a decimal one only where it can be nothing else.

    >>> split_list("0,25; 0,5 75 %", of_shares=True), split_list("0,1,0.5", of_shares=True)
    (['0.25', '0.5', '75%'], ['0', '1', '0.5'])
    """
    text = _SHARE_WITH_COMMA.sub(r"0.\1", text) if of_shares else text
    return re.findall(r"[^,;\s]+", re.sub(r"\s+%", "%", text))


def doubt_about(text: str) -> str:
    """Return how a list of shares was read, if that may be a surprise."""
    is_doubtful = re.search(r"(?<![0-9.])0,1(?![0-9.])", text)
    return "0,1 is read as two values, 0 and 1. For one tenth, write 0.1." if is_doubtful else ""
