"""Declaring a study: its request and its result, and the command, the figures and the page that show it."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from llna.checks import InputError, shown

if TYPE_CHECKING:
    from llna.studies.core.request import Request
    from llna.studies.core.result import Result

Function = TypeVar("Function", bound=Callable[..., Any])
Plots = dict[str, Callable[[], dict[str, Any]]]  # what draws each of a result's figures; the first is the default


@dataclass(frozen=True)
class Flag:
    """The option for an argument that only this study has. Its value has the type of the default, or is a `kind`."""

    help: str
    _: KW_ONLY
    choices: Collection[str] | None = None
    kind: type | None = None
    takes_several: bool = False


@dataclass(frozen=True)
class Usage:
    """A study's command. `example` is what follows its name in a call that works."""

    help: str
    example: str
    flags: Mapping[str, Flag] = field(default_factory=dict)
    takes_several_networks: bool = False


@dataclass(frozen=True)
class Study:
    """All that the cache, the jobs, the exports, the command line and the pages know of a study."""

    function: Callable[..., Any]
    request: type[Request]
    result: type[Result]
    command: Usage | None
    figures: str | Callable[[Any], Plots] | None
    page: str | None


STUDIES: dict[str, Study] = {}


def study(
    request: type[Request],
    result: type[Result],
    *,
    command: Usage | None = None,
    figures: str | Callable[[Any], Plots] | None = None,
    page: str | None = None,
) -> Callable[[Function], Function]:
    """Declare the decorated function a study, under its own name.

    `figures` takes a result and returns its `Plots`. As the text "module:function", it loads at its first use.
    `page` is the name of the page that opens its exports.
    """

    def declare(function: Function) -> Function:
        request.study = result.study = function.__name__
        STUDIES[function.__name__] = Study(function, request, result, command, figures, page)
        return function

    return declare


def all_studies() -> dict[str, Study]:
    """Return llna's studies, and those of the modules that `LLNA_EXTENSIONS` lists."""
    for module in os.environ.get("LLNA_EXTENSIONS", "").replace(",", " ").split():
        try:
            importlib.import_module(module)
        except ImportError as error:
            raise InputError(f"LLNA_EXTENSIONS names {shown(module)}, which cannot be imported: {error}.") from None
    return STUDIES


def study_named(name: object) -> Study:
    """Return a study, whatever a file calls it."""
    if not isinstance(name, str) or (name not in STUDIES and name not in all_studies()):
        raise InputError(
            f"This llna has no study {shown(name)}. Upgrade it, or name that study's module in LLNA_EXTENSIONS."
        )
    return STUDIES[name]
