"""From bytes to text with plain line ends."""

import codecs
import re

from llna.checks import InputError
from llna.networks.files.options import text_codec
from llna.networks.files.wording import Assumed, broken, line_at

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""", re.IGNORECASE)
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_OPENING_FENCE = re.compile(r"\s*+(```[\w-]*+ *+)\n")
_ASK_FOR_ENCODING = "Save the file as UTF-8, or set the encoding option (such as windows-1252 or shift-jis)."


def decode(data: bytes, encoding: str | None, changes: list[str]) -> str:
    """Return a file's text. Its lines end in a line feed, and keep the numbers they have in an editor."""
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    codec = marked or encoding
    text = _with_line_feeds(_decode_as(data, codec) if codec else _decode_unmarked(data, changes))
    text = text.replace("\n\ufeff", "\n").lstrip("\ufeff").removesuffix("\x1a")  # joined files, and DOS's end mark
    position = text.find("\0")
    if position >= 0:
        raise broken(line_at(text, position), "there is a NUL character, so the file is binary or damaged.")
    text = _without_code_fence(text, changes)
    if not text or text.isspace():
        raise InputError("The file is empty.", "file")
    return text


def _decode_unmarked(data: bytes, changes: list[str]) -> str:
    start = data[:2000]
    for codec, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 20:
            changes.append(Assumed("Assumed the encoding UTF-16."))
            return _decode_as(data, codec)
    declaration = _XML_ENCODING.match(start)
    declared = declaration and text_codec(declaration[1].decode())
    if declared and not declared.startswith(("utf", "ascii")):  # editors save anew and leave "UTF-8" standing
        return _decode_as(data, declared)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        if b"\0" in start:
            raise InputError("The file is binary, and networks are read from text formats only.", "file") from None
        # Windows-1252 would garble the letters that are UTF-8, and split a node that is spelled both ways.
        if _UTF8_LETTER.search(data):
            raise _undecodable(data, error, "utf-8") from None
    changes.append(
        Assumed("Assumed the encoding Windows-1252, as the file is not UTF-8. Set the encoding if names look wrong.")
    )
    return _decode_as(data, "windows-1252")


def _decode_as(data: bytes, codec: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        raise _undecodable(error.object, error, codec) from None
    except UnicodeError:
        raise InputError(f"The file is not {codec} text. {_ASK_FOR_ENCODING}", "encoding") from None


def _undecodable(data: bytes, error: UnicodeDecodeError, codec: str) -> InputError:
    before = _with_line_feeds(data[: error.start].decode(codec, "replace"))
    reason = f"the byte 0x{data[error.start]:02X} is not {codec.removesuffix('-sig')} text. {_ASK_FOR_ENCODING}"
    return broken(line_at(before, len(before)), reason, "encoding")


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _without_code_fence(text: str, changes: list[str]) -> str:
    opening = _OPENING_FENCE.match(text, 0, 1000)
    if not opening or not text.rstrip().endswith("\n```"):
        return text
    changes.append("Skipped the code fence (```) around the text.")
    return text[: opening.start(1)] + text[opening.end(1) : text.rindex("```")]
