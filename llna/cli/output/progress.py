"""While a long command runs: a progress bar on a terminal, and a Ctrl-C that takes effect at once."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from llna.cli.interrupts import ending_on_interrupt
from llna.cli.output.terminal import tell
from llna.studies.core.text_table import table_lines
from llna.studies.search.search import Leaderboard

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
    """Show progress, and end the process with `farewell` on Ctrl-C."""
    with ending_on_interrupt(farewell), closing(Display(title)) as display:
        yield display
