"""What a cell's text means as a number."""

import re
from decimal import Decimal

_NUMBER = re.compile(r"[+-]?(?:[0-9]++(?:[.,][0-9]*+)?|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?")
_GROUPED_NUMBER = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,.\xa0\u202f'][0-9]{3})+(?:[.,][0-9]++)?")
_ZERO = re.compile(r"[+-]?[0.,]++(?:[eEdD].*)?")
_ONE = re.compile(r"\+?0*+1(?:[.,]0*+)?(?:[eEdD][+-]?0++)?")
_WHOLE = re.compile(r"[+-]?[0-9]++(?:\.0*+)?")
_SCIENTIFIC = re.compile(r"[0-9](?:\.[0-9]{1,30})?[eE]\+0?[01]?[0-9]")
_MISSING = {"", "-", "–", "—", ".", "?", "x", "na", "n/a", "nan", "null", "none", "inf", "#n/a"}
# As Excel writes them in English, German, Dutch, French, Spanish, Portuguese and Italian; then Sheets and LibreOffice.
_SPREADSHEET_ERROR = re.compile(
    r"""\#(?:N/[ABD] | NV | GETTING_DATA | ¿?(?:NAME|NAAM|NOM|NOMBRE|NOME)\? | ¡?(?:DIV|DEEL)/0!
    | ¡?(?:REF|VALUE|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|BEZUG|WERT|ZAHL|VERW|WAARDE|GETAL|LEEG
    |VALEUR|NOMBRE|NUL|VALOR|NULO|NÚM|RIF|VALORE|ERROR)!) | Err:5[0-9]{2}""",
    re.VERBOSE,
)

ZERO, ONE, OTHER_NUMBER = 0, 1, 2


def is_number(cell: str) -> bool:
    """Return whether a cell is a number, with a decimal point or comma."""
    return bool(_NUMBER.fullmatch(cell) or _GROUPED_NUMBER.fullmatch(cell))


def is_whole(cell: str) -> bool:
    """Return whether a cell is a whole number: 12, 12.0 or 1.2e+01."""
    return bool(_WHOLE.fullmatch(cell) or (_SCIENTIFIC.fullmatch(cell) and Decimal(cell) == int(Decimal(cell))))


def is_missing(cell: str) -> bool:
    """Return whether a cell is one of the usual ways to give no value."""
    return cell.lower() in _MISSING


def is_unknown(cell: str) -> bool:
    """Return whether a cell says no more than an empty one. A cross or infinity does say something."""
    return (is_missing(cell) and cell.lower() not in ("x", "inf")) or is_error_cell(cell)


def is_error_cell(cell: str) -> bool:
    """Return whether a cell is what a spreadsheet shows for a formula that failed."""
    return bool(_SPREADSHEET_ERROR.fullmatch(cell))


def entry_kind(cell: str) -> int | None:
    """Return ZERO, ONE or OTHER_NUMBER for a matrix entry, or None if it is no number.

    The digits decide, so neither a decimal comma nor a weight of 1e-999 can lose an edge.
    """
    if is_number(cell):
        return ZERO if _ZERO.fullmatch(cell) else ONE if _ONE.fullmatch(cell) else OTHER_NUMBER
    return {"false": ZERO, "true": ONE}.get(cell.lower())


def count_or_none(cell: str) -> int | None:
    """Return a cell of digits as an int. Counts too long to convert come back as merely huge."""
    if not (cell.isascii() and cell.isdigit()):
        return None
    return int(cell) if len(cell) < 19 else 10**18
