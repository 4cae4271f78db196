"""An argparse parser for a list of commands."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from llna.checks import InputError
from llna.cli.commands.command import Command, Option
from llna.cli.output.terminal import write_text
from llna.version import __version__


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # Abbreviations would stop working as options are added, and --network would be one of --networks.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.rstrip('.')}. See {self.prog} --help.")

    def print_help(self, file: Any = None) -> None:
        write_text(self.format_help())


def build_parser(commands: Sequence[Command]) -> argparse.ArgumentParser:
    """Return a parser that leaves the chosen Command, or None, in `command`."""
    parser = _Parser(
        prog="llna",
        description="Life-like network automata: the Game of Life and its relatives on any graph.",
        epilog="llna COMMAND --help has a command's options and an example.",
    )
    parser.add_argument("--version", action="version", version=f"llna {__version__}")
    parser.set_defaults(command=None)
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in commands:
        subparser = subparsers.add_parser(
            command.name,
            prog=f"llna {command.name}",
            usage=" ".join(["%(prog)s", *map(_usage, _positionals(command)), "[options]"]),
            help=command.help,
            description=f"{command.help[0].upper()}{command.help[1:]}.",
            epilog=f"example:\n  llna {command.name} {command.example}".rstrip(),
        )
        subparser.set_defaults(command=command)
        groups: dict[str, Any] = {"options": subparser}
        for option in command.options:
            if option.group not in groups:
                groups[option.group] = subparser.add_argument_group(option.group)
            _add(groups[option.group], option)
    return parser


def _positionals(command: Command) -> list[Option]:
    return [option for option in command.options if not option.flag.startswith("-")]


def _usage(option: Option) -> str:
    return {None: "{0}", "?": "[{0}]", "*": "[{0} ...]", "+": "{0} [{0} ...]"}[option.nargs].format(option.metavar)


def _add(group: Any, option: Option) -> None:
    text = option.help if option.default is None else f"{option.help} (default: {option.default})"
    settings: dict[str, Any] = {"help": text.replace("%", "%%"), "default": option.default}
    if option.flag.startswith("-"):
        settings["dest"] = option.name
    if option.switch:
        settings |= {"action": "store_const", "const": option.sets}
    else:
        settings |= {"type": _explaining(option.parse), "metavar": option.metavar}
        settings |= {"choices": option.choices, "nargs": option.nargs}
    group.add_argument(option.flag, **settings)


def _explaining(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    """Keep an InputError's message, which argparse would replace with "invalid value"."""

    def parse_or_explain(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse_or_explain
