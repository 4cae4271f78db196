"""Zip files: which of their members could be a network, and the other things that are zips."""

import re
import zipfile
from dataclasses import replace
from functools import partial

from llna.checks import InputError
from llna.networks.files.containers.parts import Container, Part
from llna.networks.files.containers.unpacking import SAVE_SHEET, unpack
from llna.networks.files.containers.workbook import is_workbook, open_workbook
from llna.networks.files.containers.zip_members import list_members, take_member
from llna.networks.files.limits import ReadLimits

_LITTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.[^/.]|~\$|Thumbs\.db$|desktop\.ini$)|/$", re.I)
_NO_NETWORK = re.compile(
    r"""(?:^|/)(?:read[ _-]?me[^/]*|(?:licen[cs]e|copying|changelog)(?:\.txt)?)$
    | \.(?:png|jpe?g|gif|svg|tiff?|eps|pdf|docx?|pptx?|rtf|md|rst|html?|tex|bib|cff|py|ipynb|r|rmd|m|js|css|sh)$""",
    re.I | re.X,
)
_EXPORT = "Export the network from it as GraphML."
_OTHER_KINDS = (
    (r"xl/workbook\.bin", f"a binary Excel workbook (.xlsb). {SAVE_SHEET}"),
    (r"META-INF/manifest\.xml", f"an OpenDocument file, such as .ods. {SAVE_SHEET}"),
    (r"Index/Document\.iwa", f"an Apple Numbers or Pages file. {SAVE_SHEET}"),
    (r"word/document\.xml|ppt/presentation\.xml", "a Word or PowerPoint document, not a network."),
    (r"CytoscapeSession[^/]*/.*", f"a Cytoscape session. {_EXPORT}"),
    (r"Project_xml|Workspace_\d+_xml", f"a Gephi project. {_EXPORT}"),
    (r"(?:arr_0|indptr|format)\.npy", "a NumPy or SciPy archive (.npz). Save it as CSV or Matrix Market."),
)


def is_zip(data: bytes) -> bool:
    """Return whether a file is a zip, which a workbook is too."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes, limits: ReadLimits) -> Container:
    """Return a workbook's sheets, or a zip's files. A workbook in a zip adds its sheets as `book.xlsx/Sheet1`."""
    archive = list_members(data)
    if is_workbook(archive):
        return open_workbook(archive, limits)
    for signature, description in _OTHER_KINDS:
        if any(re.fullmatch(signature, name) for name in archive.namelist()):
            raise InputError(f"The file is {description}", "file")
    files = [member for member in archive.infolist() if not _LITTER.search(member.filename)]
    members = [member for member in files if not _NO_NETWORK.search(member.filename)]
    container = Container("zip", "file", [], [each.filename for each in files if _NO_NETWORK.search(each.filename)], [])
    size = sum(member.file_size for member in members)
    limits.check_unpacked_bytes(size)
    for member in members:
        size -= member.file_size
        content = unpack(take_member(archive, member), limits, size)
        size += len(content)
        if inner := _workbook_in(content):
            size += sum(each.file_size for each in inner.infolist())
            limits.check_unpacked_bytes(size)
            workbook = open_workbook(inner, limits)
            container.parts.extend(replace(each, name=f"{member.filename}/{each.name}") for each in workbook.parts)
            container.changes.extend(workbook.changes)
        else:
            container.parts.append(Part(member.filename, partial(_unless_zipped, content)))
    return container


def _workbook_in(content: bytes) -> zipfile.ZipFile | None:
    if not is_zip(content):
        return None
    inner = list_members(content)
    return inner if is_workbook(inner) else None


def _unless_zipped(content: bytes) -> bytes:
    if is_zip(content):
        raise InputError("The file is a zip inside a zip. Unpack the outer one first.", "file")
    return content
