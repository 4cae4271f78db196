"""The bar that `progress=True` shows."""

import sys
from collections.abc import Callable
from typing import Any

_ALL_BUT_ROUNDING = 1 - 1e-9


def notebook_display() -> Callable[..., Any] | None:
    """Return IPython's `display` if this is a notebook's kernel."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return sys.modules["IPython.display"].display if hasattr(shell, "kernel") else None


def new_bar() -> Callable[[float], object]:
    """Return a function of the finished fraction. Its bar goes away at the end."""
    display = notebook_display()
    return _in_notebook(display) if display else _in_terminal()


def _in_notebook(display: Callable[..., Any]) -> Callable[[float], object]:
    handle, drawn = display({"text/plain": ""}, raw=True, display_id=True), -1

    def advance(fraction: float) -> None:  # plain HTML, since tqdm's own bar for notebooks needs widgets
        nonlocal drawn
        percent = 100 if fraction > _ALL_BUT_ROUNDING else int(100 * fraction)
        if percent != drawn:
            drawn = percent
            bar = f'<progress max="100" value="{percent}"></progress> {percent}%' if percent < 100 else ""
            handle.update({"text/html": bar, "text/plain": ""}, raw=True)

    return advance


def _in_terminal() -> Callable[[float], object]:
    from tqdm import tqdm

    bar = tqdm(total=1, bar_format="{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left", leave=False, miniters=0)
    return lambda fraction: bar.close() if fraction > _ALL_BUT_ROUNDING else bar.update(fraction - bar.n)
