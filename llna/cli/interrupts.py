"""A Ctrl-C that takes effect at once. This is loaded before anything guards against one, so it imports little."""

import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

INTERRUPTED = 130
_STDERR = 2


@contextmanager
def ending_on_interrupt(farewell: str = "Interrupted.") -> Iterator[None]:
    """End the process with `farewell` on Ctrl-C, unless the host has its own way with that signal.

    A KeyboardInterrupt would wait for the chunks in hand. One that lands in the compiler is printed and lost, and one
    in an extension module's import becomes another error.
    """

    def stop(*_: object) -> None:
        with suppress(OSError):  # not through sys.stderr, which the signal may have caught in mid-write
            new_line = "\n" if os.isatty(_STDERR) else ""  # a terminal has echoed ^C
            os.write(_STDERR, f"{new_line}{farewell}\n".encode())
        os._exit(INTERRUPTED)

    with ExitStack() as afterwards:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            with suppress(ValueError):  # only the main thread handles signals
                afterwards.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, stop))
        yield
