"""Gzip, unpacked within bounds, and the containers that are refused by name."""

import re
import zlib
from collections.abc import Iterator

from llna.checks import InputError
from llna.networks.files.limits import ReadLimits

_GZIP = b"\x1f\x8b"
_STEP = 1 << 14  # deflate expands about 1,000 times at most, so one step gives no more than 17 MB
_MOST_MEMBERS = 50_000  # bgzip starts one for every 64 kB

_UNPACK_IT = "Unpack it first: only gzip is read directly."
_CONTAINERS = (
    (rb"PK\x03\x04", "a zip archive or an Excel workbook. Unpack it, or save the sheet as CSV."),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file. Save the sheet as CSV."),
    (rb"BZh[1-9]1AY&SY", f"packed with bzip2. {_UNPACK_IT}"),
    (rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", f"an archive. {_UNPACK_IT}"),
    (rb"(?s).{257}ustar[\x00 ].?\x00?0?0?.{0,40}\x00", "a tar archive. Unpack it and pick the network's file."),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never loaded because it can run code. Save it as GraphML."),
    (rb"\x93NUMPY|MATLAB \d\.\d MAT|\x89HDF|PAR1\x15", "a binary array file. Save it as CSV or Matrix Market."),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf", "a picture or a document, not a network."),
)


def unpack(data: bytes, limits: ReadLimits) -> bytes:
    """Return a file's content, unpacked if it is gzipped."""
    limits.check_file_bytes(len(data))
    for _ in range(2):  # a download is sometimes gzipped a second time on its way
        if data.startswith(_GZIP):
            size = 0
            for piece in _inflate(data):  # measured first and kept only later, so that a bomb takes no memory
                size += len(piece)
                limits.check_unpacked_bytes(size)
            data = b"".join(_inflate(data))
    if data.startswith(_GZIP):
        raise InputError("The file is gzipped three times or more. Unpack it first.", "file")
    for signature, description in _CONTAINERS:
        if re.match(signature, data):
            raise InputError(f"The file is {description}", "file")
    return data


def _inflate(data: bytes) -> Iterator[bytes]:
    position = 0
    for _ in range(_MOST_MEMBERS):
        member = zlib.decompressobj(wbits=31)
        while not member.eof:
            if not (packed := data[position : position + _STEP]):
                raise InputError("The gzip file ends too early. Download or pack it again.", "file")
            try:
                yield member.decompress(packed)
            except zlib.error:
                raise InputError("The gzip file is damaged. Download or pack it again.", "file") from None
            position += len(packed) - len(member.unused_data)
        if not data.startswith(_GZIP, position) and data.count(0, position) == len(data) - position:
            return
    raise InputError(f"The gzip file has more than {_MOST_MEMBERS:,} parts, which is the limit.", "file")
