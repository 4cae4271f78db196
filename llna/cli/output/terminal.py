"""Writing to stdout and stderr, whatever their encoding, and whoever is or is no longer reading."""

import codecs
import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from llna.printing import escaped, printable

_SPELLINGS = {
    "β": "beta",
    "σ": "sigma",
    "ρ": "rho",
    "δ": "delta",
    "φ": "phi",
    "×": "x",
    "≤": "<=",
    "−": "-",
    "“": '"',
    "”": '"',
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_SPELLINGS.get(each) or escaped(each) for each in error.object[error.start : error.end]), error.end


codecs.register_error("llna-spell-out", _spell_out)


def tell(line: str) -> None:
    """Write a line to stderr. A run goes on if nobody reads it."""
    with suppress(OSError), _writing(sys.stderr) as stream:
        stream.write(_encodable(printable(line), stream) + "\n")


def write_text(text: str) -> None:
    """Write text for people to stdout, in its own encoding."""
    with _writing(sys.stdout) as stream:
        stream.write(_encodable(text, stream))


def write_data(pieces: Iterable[str]) -> None:
    """Write CSV or JSON to stdout: exactly and in UTF-8, unless a terminal shows it."""
    with _writing(sys.stdout) as stream:
        for piece in pieces:
            if stream.isatty() or not hasattr(stream, "buffer"):
                lines = piece.replace("\r\n", "\n").split("\n")
                stream.write(_encodable("\n".join(map(printable, lines)), stream))
            else:
                unwritten = memoryview(piece.encode())
                while unwritten:  # an unbuffered stream may take only a part
                    unwritten = unwritten[stream.buffer.write(unwritten) :]


@contextmanager
def _writing(stream: TextIO | None) -> Iterator[TextIO]:
    if stream is None:  # it was closed before Python started
        raise BrokenPipeError
    try:
        yield stream
        stream.flush()
    except OSError as error:
        with open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())  # or Python's last flush would fail too, and say so
        if error.errno == errno.EINVAL:  # how Windows reports a closed pipe
            raise BrokenPipeError from None
        raise


def _encodable(text: str, stream: TextIO) -> str:
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, "llna-spell-out").decode(encoding)
