"""The options that settle what a file leaves open."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass

from llna.checks import InputError, one_of, shown
from llna.networks.losses import valid_directed, valid_min_weight

FORMAT_NAMES = {
    "edge-list": "Edge list",
    "matrix": "Adjacency matrix",
    "graphml": "GraphML",
    "gml": "GML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "matrix-market": "Matrix Market",
    "adjacency-list": "Adjacency list",
    "two-mode": "Two-mode matrix",
    "edge-index": "Two rows of ends",
    "sif": "SIF",
    "metis": "METIS",
    "dl": "UCINET DL",
    "node-link": "Node-link JSON",
}
FORMATS = tuple(FORMAT_NAMES)
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
NO_TIE = "none"  # as the tie option: every row is an edge

Columns = str | Sequence[str | int]

# Python lists these among its encodings, but no file is saved in them, and some take quadratic time.
_NOT_FOR_FILES = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape", "utf-7"}


@dataclass(frozen=True)
class Options:
    """Checked options. None leaves the choice to the file's content."""

    format: str | None
    header: bool | None
    delimiter: str | None
    encoding: str | None
    columns: tuple[str, str] | None
    comments: bool | None
    tie: str | None
    part: str | None
    directed: bool | None = None
    min_weight: float | None = None


def valid_options(
    format: object = None,  # noqa: A002
    header: object = None,
    delimiter: object = None,
    encoding: object = None,
    columns: object = None,
    comments: object = None,
    tie: object = None,
    part: object = None,
    *,
    directed: object = None,
    min_weight: object = None,
) -> Options:
    """Return the options as the readers take them."""
    return Options(
        None if format is None else one_of(format, "format", FORMATS),
        None if header is None else valid_switch(header, "header"),
        None if delimiter is None else _valid_delimiter(delimiter),
        None if encoding is None else _valid_encoding(encoding),
        None if columns is None else _valid_columns(columns),
        None if comments is None else valid_switch(comments, "comments"),
        None if tie is None else _name_or_number(tie, "tie", f"a column's name or number, or {NO_TIE}"),
        None if part is None else _name_or_number(part, "part", "the name or number of a sheet, or of a file in a zip"),
        valid_directed(directed),
        valid_min_weight(min_weight),
    )


def valid_switch(value: object, field: str) -> bool:
    """Return `value`, which must be True or False."""
    if not isinstance(value, bool):
        raise InputError(f"{field} must be True or False, not {shown(value)}.", field)
    return value


def text_codec(name: str) -> str | None:
    """Return Python's name for an encoding of text files, or None if there is no such encoding."""
    try:
        codec = codecs.lookup(name[:50]).name
        "a".encode(codec)  # refuses zlib, base64 and the like
    except (LookupError, ValueError):
        return None
    return None if codec in _NOT_FOR_FILES else codec


def _valid_encoding(encoding: object) -> str:
    codec = text_codec(encoding) if isinstance(encoding, str) else None
    if codec:
        return codec
    raise InputError(f"{shown(encoding)} is not a text encoding. Try utf-8, windows-1252 or shift-jis.", "encoding")


def _valid_delimiter(delimiter: object) -> str:
    if isinstance(delimiter, str):
        mark = "\t" if delimiter == r"\t" else DELIMITERS.get(delimiter.lower(), delimiter)
        if len(mark) == 1 and (mark.isprintable() or mark == "\t") and not mark.isalnum() and mark not in '"\\':
            return mark
    raise InputError(
        f"delimiter must be {', '.join(DELIMITERS)} or one punctuation mark, not {shown(delimiter)}.", "delimiter"
    )


def _name_or_number(value: object, field: str, expected: str) -> str:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, int) and not isinstance(value, bool):
        return shown(value)
    raise InputError(f"{field} must be {expected}, not {shown(value)}.", field)


def _valid_columns(columns: object) -> tuple[str, str]:
    pair = columns.split(",") if isinstance(columns, str) else columns
    if isinstance(pair, Sequence) and len(pair) == 2 and all(isinstance(column, str | int) for column in pair):
        first, second = (column.strip() if isinstance(column, str) else shown(column) for column in pair)
        if first and second:
            return first, second
    raise InputError(f"columns must be two column names or numbers, such as 2,3, not {shown(columns)}.", "columns")
