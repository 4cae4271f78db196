"""Many visitors of one server on loopback, for the load benchmarks."""

import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import psutil

from llna.web.server.page_modules import import_pages
from llna.web.ui.page import PAGES
from tests.harness.dash_client import Client, state_medians
from tests.harness.servers import Server
from tests.harness.smoke import default_medians

Finding = tuple[bool, str]  # whether the target was met, and what was seen


@contextmanager
def serving(visitors: int, **settings: Any) -> Iterator[tuple[Server, list[Client]]]:
    """Start a server, and open its page for each visitor. If a job fails or hangs, show the server's log."""
    with tempfile.TemporaryDirectory() as folder, Server(folder, **settings) as server:
        try:
            yield server, [Client(server.url) for _ in range(visitors)]
        except Exception:
            print(server.log.read_text()[-3000:], file=sys.stderr)
            raise


def showings(*, with_examples: bool = False) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Yield a title, a page's name and a query: for each tab of each page, and perhaps for each example."""
    import_pages()
    for page in PAGES.values():
        if page.modes and page.in_background and page.name != "atlas":  # whose tabs are sizes of one thing
            for mode in page.modes.options:
                needed = {"mix": "watts-contrarian"} if mode == "share" else {}  # which that tab asks for
                yield f"{page.title}, {page.modes.options[mode]}", page.name, {page.modes.key: mode} | needed
        else:
            yield page.title, page.name, {}
        for example in page.examples if with_examples else ():
            query = {key: value for key, value in example.settings.items() if value is not None}
            yield f"{page.title}, {example.label}", page.name, query


def is_right(answer: dict[str, Any], seed: int) -> bool:
    """Return whether the figure shows what the library gives for the default simulation with this seed."""
    return np.allclose(state_medians(answer), default_medians(seed), rtol=0, atol=1e-6)


def at_once(visitors: Sequence[Client], act: Callable[[int, Client], Any]) -> tuple[list[Any], float]:
    """Let all visitors act at one moment. Return their outcomes, and how long the last one took."""
    gate = threading.Barrier(len(visitors) + 1)

    def visit(number: int) -> Any:
        gate.wait()
        return act(number, visitors[number])

    with ThreadPoolExecutor(len(visitors)) as pool:
        outcomes = pool.map(visit, range(len(visitors)))
        gate.wait()
        began = time.perf_counter()
        return list(outcomes), time.perf_counter() - began


def cpu_seconds(server: Server) -> float:
    """Return the processor time of the workers and runners so far."""
    return sum(sum(process.cpu_times()[:2]) for process in server.descendants())


def burst(visitors: Sequence[Client], first_seed: int) -> tuple[int, float]:
    """Run a different default simulation for each visitor. Return how many were right, and the time."""
    answers, seconds = at_once(visitors, lambda number, each: each.run("simulate", {"seed": first_seed + number}))
    return sum(is_right(answer, first_seed + number) for number, answer in enumerate(answers)), seconds


def megabytes(server: Server) -> float:
    """Return the resident memory of the workers, runners and helpers, with shared pages counted in each."""
    total = 0
    for process in server.descendants():
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 1e6
