"""Excel workbooks (.xlsx), read by openpyxl. Each sheet becomes CSV with a line for each row."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from typing import Any
from xml.parsers import expat

from llna.checks import InputError
from llna.networks.files.containers.parts import Container, Part
from llna.networks.files.containers.sheet_cells import UNCOMPUTED_FORMULA, unescaped
from llna.networks.files.containers.zip_members import take_member
from llna.networks.files.limits import ReadLimits
from llna.networks.files.wording import Assumed

_MOST_ROWS = 1 << 20  # Excel's own limit
_MOST_CELLS = 20_000_000  # with the empty ones among them
_MOST_ELEMENTS = 12_000_000  # a full sheet of four columns
_MOST_ELEMENTS_HELD = 400_000  # openpyxl drops a row or a shared string once it is read, and holds all else
_MOST_EXPANSION = 100  # real workbooks stay under 30
_STREAMED = ("row", "si")
_ALWAYS_ALLOWED_BYTES = 1_000_000  # unpacked, however well they were packed
_LARGEST_WHOLE = 1e18  # has 19 digits, more than a node's number may have


class _CheckedArchive:
    """Stands in for openpyxl's ZipFile, and checks each member before openpyxl builds a tree of it."""

    filename = "the workbook"

    def __init__(self, archive: zipfile.ZipFile, limits: ReadLimits) -> None:
        self.archive, self.limits, self.namelist = archive, limits, archive.namelist
        self.read = cache(self._checked)
        self.elements = self.held = self.cells = self.characters = 0
        self.has_uncomputed_formula = False

    def open(self, name: str, _mode: str = "r") -> io.BytesIO:
        # openpyxl would drop this escape of an underscore, and what follows would then pass for an escape.
        return io.BytesIO(self.read(name).replace(b"_x005F_", b"_x005f_"))

    def _checked(self, name: str) -> bytes:
        content = take_member(self.archive, self.archive.getinfo(name))
        self.has_uncomputed_formula |= b"</f>" in content and bool(UNCOMPUTED_FORMULA.search(content))
        self.elements += content.count(b"<") - content.count(b"</")
        _check(self.elements, _MOST_ELEMENTS, "XML elements")
        held_before: list[int] = []

        def enter(_tag: str, _attributes: object) -> None:
            held_before.append(self.held)
            self.held += 1
            if self.held > _MOST_ELEMENTS_HELD or len(held_before) > self.limits.nesting:
                self.limits.check_nesting(len(held_before))
                _check(self.held, _MOST_ELEMENTS_HELD, "XML elements in one row or outside the rows")

        def leave(tag: str) -> None:
            before = held_before.pop()
            if tag.endswith(streamed) and name != "xl/styles.xml":
                self.held = before

        streamed = tuple(f"/main {tag}" for tag in _STREAMED)
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.StartElementHandler, parser.EndElementHandler = enter, leave
        parser.StartDoctypeDeclHandler = _refuse_doctype
        with suppress(expat.ExpatError):  # a chart's picture is no XML, and openpyxl reports any other fault
            parser.Parse(content, True)
        return content


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Return whether a zip is an Excel workbook."""
    return "xl/workbook.xml" in archive.namelist()


def open_workbook(archive: zipfile.ZipFile, limits: ReadLimits) -> Container:
    """Return a workbook's sheets, which are read only when they are loaded."""
    from openpyxl.reader.excel import ExcelReader  # takes longer to import than most files take to read

    size = sum(member.file_size for member in archive.infolist())
    limits.check_unpacked_bytes(size)
    packed = sum(member.compress_size for member in archive.infolist())
    _check(size, _ALWAYS_ALLOWED_BYTES + _MOST_EXPANSION * packed, "bytes once unpacked")
    checked = _CheckedArchive(archive, limits)
    with _faults_named():
        reader = ExcelReader(archive.fp, read_only=True, data_only=True, keep_links=False)
        reader.archive = checked
        reader.read()
        sheets = reader.wb.worksheets
    changes: list[str] = []
    if checked.has_uncomputed_formula:
        changes.append(Assumed("Read formulas that have no stored result as empty cells. Saving in Excel stores it."))
    return Container("workbook", "sheet", [_as_part(sheet, checked) for sheet in sheets], [], changes)


def _as_part(sheet: Any, workbook: _CheckedArchive) -> Part:
    load_xml = partial(workbook.read, sheet._worksheet_path)
    return Part(str(sheet.title), cache(partial(_as_csv, sheet, workbook)), is_sheet=True, load_xml=load_xml)


def _as_csv(sheet: Any, workbook: _CheckedArchive) -> bytes:
    sheet.reset_dimensions()  # a declared size may be wrong, or vast
    rows: list[dict[int, str]] = []
    with _faults_named():
        for values in sheet.iter_rows(values_only=True):
            row = _filled_cells(values)
            rows.append(row)
            workbook.cells += len(values) + 1
            workbook.characters += sum(map(len, row.values()))  # one shared string can fill any number of cells
            _check(len(rows), _MOST_ROWS, "rows in a sheet")
            _check(workbook.cells, _MOST_CELLS, "cells, counting the empty ones between them")
            workbook.limits.check_unpacked_bytes(workbook.characters)
    filled = [row for row in rows if row]
    columns = range(min(map(min, filled), default=0), max(map(max, filled), default=-1) + 1)
    workbook.cells += sum(columns[-1] - max(row) for row in filled)
    _check(workbook.cells, _MOST_CELLS, "cells, counting the empty ones between them")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(row.get, columns) if row else () for row in rows)
    return text.getvalue().encode(errors="replace")


def _filled_cells(values: tuple[Any, ...]) -> dict[int, str]:
    cells = ((at, _spelled(value)) for at, value in enumerate(values) if value is not None)
    return {at: cell for at, cell in cells if cell}


def _spelled(value: Any) -> str:
    if isinstance(value, str):
        return unescaped(value).replace("\n", " ").replace("\r", " ").strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        return str(int(value))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)


@contextmanager
def _faults_named() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it would not save again
        try:
            yield
        except Exception as error:  # openpyxl lets through whatever a damaged file makes its parsers raise
            for cause in error, error.__cause__:
                if isinstance(cause, InputError | MemoryError):
                    raise cause from None
            raise InputError("The workbook is damaged. Save it again, or save the sheet as CSV.", "file") from None


def _check(count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(f"The workbook has more than the limit of {limit:,} {unit}. Save the sheet as CSV.", "file")


def _refuse_doctype(*_details: object) -> None:
    raise InputError("The workbook has a DOCTYPE, which may declare XML entities. Those are never expanded.", "file")
