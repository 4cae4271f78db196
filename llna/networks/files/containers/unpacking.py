"""Gzip, unpacked within bounds, and the binary files that are refused by name."""

import re
import zlib
from collections.abc import Iterator

from llna.checks import InputError
from llna.networks.files.limits import ReadLimits

_GZIP = b"\x1f\x8b"
_STEP = 1 << 14  # deflate expands about 1,000 times at most, so one step gives no more than 17 MB
_MOST_MEMBERS = 50_000  # bgzip starts one for every 64 kB

_UNPACK_IT = "Unpack it first: only gzip and zip are read directly."
SAVE_SHEET = "Save it as a plain .xlsx, or save the sheet as CSV."
_BINARY_FILES = (
    (rb"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), one with a password, or another Office file. " + SAVE_SHEET),
    (rb"BZh[1-9]1AY&SY", f"packed with bzip2. {_UNPACK_IT}"),
    (rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", f"an archive. {_UNPACK_IT}"),
    (rb"(?s).{257}ustar[\x00 ].?\x00?0?0?.{0,40}\x00", "a tar archive. Unpack it and pick the network's file."),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never loaded because it can run code. Save it as GraphML."),
    (
        rb"\x93NUMPY|MATLAB \d\.\d MAT|\x89HDF|PAR1\x15",
        "a binary array file. Save it as CSV or Matrix Market.",
    ),
    (
        rb"RD[XAB][23]\n|X\n\0\0\0[\x02\x03]|A\n[23]\n\d{6}\n\d{6}\n",
        "an R data file (.rds or .RData). In R, save the network with write.csv or igraph's write_graph.",
    ),
    (rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01\0", "a Stata data file. Export the table as CSV."),
    (rb"\$FL[23]@\(#\)", "an SPSS data file. Export the table as CSV."),
    (rb"HEADER RECORD\*{7}|\0{12}\xc2\xea\x81\x60", "a SAS data file. Export the table as CSV."),
    (rb"ARROW1\0", "an Arrow or Feather file. Export the table as CSV."),
    (rb"SQLite format 3\0", "an SQLite database. Export the table of edges as CSV."),
    (rb"\xe2\x9b\xbe gt", "in graph-tool's own format. Save it as GraphML."),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|\{\\rtf", "a picture or a document, not a network."),
)


def unpack(data: bytes, limits: ReadLimits, unpacked_before: int = 0) -> bytes:
    """Return a file's content, unpacked if it is gzipped. What its archive has `unpacked_before` counts too."""
    for _ in range(2):  # a download is sometimes gzipped a second time on its way
        if data.startswith(_GZIP):
            size = unpacked_before
            for piece in _inflate(data):  # measured first and kept only later, so that a bomb takes no memory
                size += len(piece)
                limits.check_unpacked_bytes(size)
            data = b"".join(_inflate(data))
    if data.startswith(_GZIP):
        raise InputError("The file is gzipped three times or more. Unpack it first.", "file")
    return data


def refuse_binary(data: bytes) -> None:
    """Refuse, by name, a binary file of a known kind."""
    for signature, description in _BINARY_FILES:
        if re.match(signature, data):
            raise InputError(f"The file is {description}", "file")


def _inflate(data: bytes) -> Iterator[bytes]:
    position = 0
    for _ in range(_MOST_MEMBERS):
        member = zlib.decompressobj(wbits=31)
        while not member.eof:
            packed = data[position : position + _STEP]
            if not packed:
                raise InputError("The gzip file ends too early. Download or pack it again.", "file")
            try:
                yield member.decompress(packed)
            except zlib.error:
                raise InputError("The gzip file is damaged. Download or pack it again.", "file") from None
            position += len(packed) - len(member.unused_data)
        if not data.startswith(_GZIP, position) and data.count(0, position) == len(data) - position:
            return
    raise InputError(f"The gzip file has more than {_MOST_MEMBERS:,} parts, which is the limit.", "file")
