"""Running a command, and turning whatever stops it into one line and an exit status."""

from collections.abc import Sequence

from llna.checks import InputError
from llna.cli.commands.command import Command
from llna.cli.commands.descriptors import DESCRIPTORS
from llna.cli.commands.genotype import CANDIDATES, GENOTYPE
from llna.cli.commands.network import NETWORK
from llna.cli.commands.operating import STATUS, UPLOADS, WARM_UP
from llna.cli.commands.serve import REPRODUCE, SERVE
from llna.cli.commands.studies import study_commands
from llna.cli.interrupts import INTERRUPTED
from llna.cli.output.terminal import tell
from llna.cli.parser import build_parser
from llna.jit import JitDisabledError
from llna.studies.running.threads import set_threads

FAILED, BAD_INPUT, CLOSED_PIPE = 1, 2, 141


def commands() -> list[Command]:
    """Return every command, in the order of the help."""
    return [SERVE, GENOTYPE, CANDIDATES, *study_commands(), DESCRIPTORS, NETWORK, REPRODUCE, WARM_UP, STATUS, UPLOADS]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that `argv` spells, by default the process's own, and return the exit status."""
    try:
        _run(argv)
    except SystemExit as stop:  # --help, --version, or a server that has shut down
        if not isinstance(stop.code, int | None):
            raise
        return stop.code or 0
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except BrokenPipeError:
        return CLOSED_PIPE
    except (OSError, JitDisabledError) as error:
        return _fail(str(error), FAILED)
    except MemoryError:
        return _fail("Out of memory. Reduce the nodes, networks, starts or steps.", FAILED)
    except KeyboardInterrupt:
        tell("Interrupted.")
        return INTERRUPTED
    return 0


def _run(argv: Sequence[str] | None) -> None:
    parser = build_parser(commands())
    given = parser.parse_args(argv)
    if given.command is None:
        parser.print_help()
        return
    threads = getattr(given, "threads", None)
    try:
        if threads is not None:
            set_threads(threads)
        given.command.run(given)
    except InputError as error:
        flag = given.command.flag_for(error.field)
        raise InputError(f"{flag}: {error}" if flag else str(error)) from None
    finally:
        if threads is not None:
            set_threads(None)


def _fail(message: str, status: int) -> int:
    tell(f"llna: error: {message}")
    return status
