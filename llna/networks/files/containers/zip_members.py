"""Opening a zip and taking out its members, within bounds."""

import io
import struct
import zipfile
import zlib

from llna.checks import InputError, shown

_MOST_MEMBERS = 10_000
_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, OverflowError, RuntimeError, ValueError)
_DAMAGED = "The zip file or workbook is damaged or cut short. Download or save it again."


def list_members(data: bytes) -> zipfile.ZipFile:
    """Return a zip's directory."""
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise InputError(f"The zip holds more than {_MOST_MEMBERS:,} files, which is the limit.", "file")
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except _FAULTS:
        raise InputError(_DAMAGED, "file") from None


def take_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Return a member's content. The caller checks its declared size, beyond which nothing is unpacked."""
    if member.flag_bits & 1:
        raise InputError(f"{shown(member.filename)} in the zip is encrypted. Unpack it with its password.", "file")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # zipfile cannot bound the others
        raise InputError(f"{shown(member.filename)} in the zip is packed in an unusual way. Unpack it first.", "file")
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _FAULTS:
        raise InputError(_DAMAGED, "file") from None
