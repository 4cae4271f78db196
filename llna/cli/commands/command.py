"""Commands and their options, as data."""

from argparse import Namespace
from collections.abc import Callable, Collection, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from llna.checks import InputError


@dataclass(frozen=True)
class Option:
    """A flag, or a positional argument. `field` is the library's name for its value, if the flag spells another."""

    flag: str
    help: str
    _: KW_ONLY
    parse: Callable[[str], Any] = str
    metavar: str | None = None
    choices: Collection[str] | None = None
    default: Any = None
    nargs: str | None = None
    switch: bool = False
    sets: bool = True  # the value that a switch gives
    field: str = ""
    group: str = "options"

    @property
    def name(self) -> str:
        """The attribute that holds the parsed value."""
        return self.field or self.flag.removeprefix("--").replace("-", "_")


@dataclass(frozen=True)
class Command:
    """A subcommand. `example` is what follows its name in a call that works."""

    name: str
    help: str
    example: str
    options: tuple[Option, ...]
    run: Callable[[Namespace], None]

    def flag_for(self, field: str) -> str | None:
        """Return the flag that sets the library's argument `field`."""
        return next((each.flag for each in self.options if each.name == field and each.flag.startswith("-")), None)


def given_values(given: Namespace, options: Iterable[Option]) -> dict[str, Any]:
    """Return the options that have a value, by name."""
    values = {option.name: getattr(given, option.name, None) for option in options}
    return {name: value for name, value in values.items() if value is not None}


def refuse(given: Namespace, options: Iterable[Option], reason: str) -> None:
    """Refuse options that would be ignored."""
    for name in given_values(given, options):
        raise InputError(reason, name)
