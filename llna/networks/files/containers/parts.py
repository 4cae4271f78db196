"""What a zip or a workbook holds."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    """A file in a zip, or a sheet. `load` returns its content, which for a sheet is CSV in UTF-8.

    A sheet also has `load_xml`, for what its values do not show.
    """

    name: str
    load: Callable[[], bytes]
    is_sheet: bool = False
    load_xml: Callable[[], bytes] = bytes


@dataclass(frozen=True)
class Container:
    """Parts, with the words for them, the names of what cannot be a network, and sentences on the whole."""

    noun: str
    part_noun: str
    parts: list[Part]
    ignored: list[str]
    changes: list[str]
