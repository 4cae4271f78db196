"""While a long command runs: a progress bar on a terminal, and a Ctrl-C that takes effect at once."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from llna.cli.tables import table_lines
from llna.cli.terminal import INTERRUPTED, tell
from llna.studies.searching import Leaderboard

_BAR_FORMAT = "{desc} {percentage:3.0f}% |{bar}| {elapsed}, {remaining} left"


class Display:
    """A progress bar and leaderboards if stderr is a terminal, and notices in any case."""

    def __init__(self, title: str) -> None:
        self._bar: Any = None
        if sys.stderr is not None and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(desc=title, total=1, bar_format=_BAR_FORMAT, leave=False, miniters=0, dynamic_ncols=True)

    def advance(self, fraction: float) -> None:
        """Move the bar to the finished fraction."""
        if self._bar is not None:
            self._bar.update(min(fraction, 1) - self._bar.n)

    def tell(self, *lines: str) -> None:
        """Write lines above the bar."""
        if self._bar is not None:
            self._bar.clear()
        for line in lines:
            tell(line)
        if self._bar is not None:
            self._bar.refresh()

    def show_leaders(self, board: Leaderboard) -> None:
        """Write a search's standings after a round."""
        if self._bar is not None:
            title = f"Round {board.finished_rounds} of {board.rounds} raced {board.raced:,} rules. Leaders so far:"
            self.tell(title, *table_lines({"rule": list(map(str, board.rules)), "rate": board.rates}), "")

    def close(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()


@contextmanager
def running(title: str, farewell: str = "Interrupted.") -> Iterator[Display]:
    """Show progress, and end the process with `farewell` on Ctrl-C.

    A KeyboardInterrupt would wait for the chunks in hand, and one that lands in the compiler is printed and lost.
    """
    display = Display(title)

    def stop(*_: object) -> None:
        with suppress(OSError):  # not through sys.stderr, which the signal may have caught in mid-write
            os.write(2, ("\n" * os.isatty(2) + farewell + "\n").encode())
        os._exit(INTERRUPTED)

    is_main_thread = threading.current_thread() is threading.main_thread()
    takes_over = is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if takes_over:
        signal.signal(signal.SIGINT, stop)
    try:
        yield display
    finally:
        if takes_over:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        display.close()
