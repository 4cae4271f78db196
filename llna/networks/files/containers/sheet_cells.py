"""What a sheet's values do not show: escaped characters, merged cells, and formulas that failed or never ran."""

import re

# A formula whose result is the empty text has t="str".
UNCOMPUTED_FORMULA = re.compile(
    rb'<c (?![^<>]*t="str")(?P<attributes>[^<>]*+)><f\b(?:[^<>]*/>|[^<>]*+>[^<]*+</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ERROR_CELL = re.compile(rb'<c (?=[^<>]*\bt="e")(?P<attributes>[^<>]*+)>')
_PLACE = re.compile(rb'\br="([A-Z]{1,3})([0-9]{1,7})"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})"')
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def unescaped(text: str) -> str:
    """Return a cell's text with Excel's escapes decoded. One that stands for nothing printable stays.

    >>> unescaped("Ann_x0020_Lee"), unescaped("well_x005F_x0041_")
    ('Ann Lee', 'well_x0041_')
    """

    def decoded(escape: re.Match[str]) -> str:
        character = chr(int(escape[1], 16))
        return character if character.isprintable() or character in "\t\n\r\xa0" else escape[0]

    return _ESCAPE.sub(decoded, text) if "_x" in text else text


def hidden_causes(sheet: bytes, row: int | None) -> list[str]:
    """Say what in a sheet's XML may have made reading fail, at a row if that is known."""
    sentences = []
    errors = [cell for cell, at in _places(_ERROR_CELL, sheet) if at == row]
    if errors:
        sentences.append(f"Cell {errors[0]} holds an error.")
    formulas = _places(UNCOMPUTED_FORMULA, sheet)
    if formulas:
        cell = next((cell for cell, at in formulas if at == row), formulas[0][0])
        sentences.append(
            f"Cell {cell} has a formula without a stored value, so it reads as empty. "
            "Open the workbook in Excel or LibreOffice and save it, which stores the values."
        )
    merged = merged_cells(sheet, row)
    if merged:
        sentences.append(
            f"The cells {merged} are merged, so all but the first read as empty. Unmerge them and fill in each."
        )
    return sentences


def merged_cells(sheet: bytes, row: int | None = None) -> str | None:
    """Return a merged range such as A2:A4: one on the row, else one down a column, which is no title."""
    down_a_column = None
    for found in _MERGED.finditer(sheet):
        left, top, right, bottom = (each.decode() for each in found.groups())
        cells = f"{left}{top}:{right}{bottom}"
        if row is not None and int(top) <= row <= int(bottom):
            return cells
        if left == right and down_a_column is None:
            down_a_column = cells
    return down_a_column


def _places(pattern: re.Pattern[bytes], sheet: bytes) -> list[tuple[str, int]]:
    """Return the name and the row of each cell that matches."""
    places = (_PLACE.search(cell["attributes"]) for cell in pattern.finditer(sheet))
    return [((place[1] + place[2]).decode(), int(place[2])) for place in places if place]
