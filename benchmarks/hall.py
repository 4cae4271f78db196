"""A lecture hall of 100, some of whom ask for too much. `benchmarks/load.py` runs these cases."""

import json
import os
import random
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.visitors import Finding, at_once, burst, megabytes, serving, showings
from llna.web.jobs.work import Work
from llna.web.server.limits import estimated_seconds
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES
from pages.watch.limits import CHUNK_STEPS
from tests.harness.dash_client import Client
from tests.harness.servers import ROOT, Server, wait_until

CLASS, HALL, QUEUE = 12, 100, 300
FIRST_PART_SECONDS, LATE_PART_SECONDS = 10, 30
BURST_SECONDS = ATLAS_SECONDS = 6.0
EXPLORE_SECONDS = 0.3
MOST_MEGABYTES = 1500

_WAITED_FOR = ("complexity",)  # the pages whose late parts have a target
_SLACK = 1.5
_PATIENCE_SECONDS = 600


def simulations() -> Iterator[Finding]:
    """Run a different default simulation for everyone at once."""
    with serving(HALL) as (server, visitors):
        _let_runners_start(server, visitors)
        for number in 1, 2, 3:
            right, seconds = burst(visitors, 1000 * number)
            yield right == HALL and seconds <= BURST_SECONDS, f"{right} of {HALL} simulations right in {seconds:.1f} s"


def full_queue() -> Iterator[Finding]:
    """Run as many simulations at once as may wait: here, and in turn on the checkout that LLNA_OTHER names."""
    other, times = os.environ.get("LLNA_OTHER"), dict[Path, list[float]]()
    for folder in [ROOT, *([Path(other)] if other else [])] * 2:
        with serving(QUEUE, cwd=folder) as (server, visitors):
            _let_runners_start(server, visitors[:HALL])
            right, seconds = burst(visitors, 1000)
            times.setdefault(folder, []).append(seconds)
            yield right == QUEUE, f"{right} of {QUEUE} simulations right in {seconds:.1f} s, in {folder.name}"
    if other:
        ratio = min(times[ROOT]) / min(times[Path(other)])
        yield ratio <= 0.5, f"that is {ratio:.2f} of the other's time"


def every_page() -> Iterator[Finding]:
    """Let a class open each tab of each page that simulates, everyone with a seed of their own."""
    with serving(CLASS) as (server, visitors):
        _let_runners_start(server, visitors)
        for title, page, query in showings():
            if PAGES[page].in_background:
                work = PAGES[page].work(Form(PAGES[page].fields, query))
                yield _opened_by_a_class(title, page, query, work, visitors)
            else:
                answers, seconds = at_once(visitors, partial(_ask, page, query))
                yield all(each["current"] for each in answers), f"{CLASS} open {title}: {seconds:.1f} s"


def _ask(page: str, query: dict[str, Any], number: int, visitor: Client) -> dict[str, Any]:
    return visitor.ask(page, query | {"seed": 500 + number})


def _opened_by_a_class(title: str, page: str, query: dict[str, Any], work: Work, visitors: list[Client]) -> Finding:
    """Time both parts. A page must open by itself, and serve all in about the time of their jobs in a row."""

    def open_page(number: int, visitor: Client) -> tuple[float, float]:
        began, answer = time.perf_counter(), visitor.ask(page, query | {"seed": 500 + number}, run="unasked")
        job = visitor.submit(answer["ticket"])
        job.wait(seconds=_PATIENCE_SECONDS, until_late=True)
        assert visitor.ask(page, answer["query"], finished=answer["query"])["current"]
        first = time.perf_counter() - began
        if work.late and page in _WAITED_FOR:
            assert job.wait(seconds=_PATIENCE_SECONDS)["state"] == "done"
        else:
            job.cancel()
        return first, time.perf_counter() - began

    first, whole = map(max, zip(*at_once(visitors, open_page)[0], strict=True))
    if page in _WAITED_FOR:
        text = f"{CLASS} open {title}: {first:.1f} s, and {whole:.1f} s with its late part"
        return first <= FIRST_PART_SECONDS and whole <= LATE_PART_SECONDS, text
    allowed = max(FIRST_PART_SECONDS, _SLACK * CLASS * estimated_seconds(work.first))
    return first <= allowed, f"{CLASS} open {title}: {first:.1f} s (at most {allowed:.0f} s)"


def exploring() -> Iterator[Finding]:
    """Let everyone choose a new rule once a second, at a moment of their own, for fifteen seconds.

    Each answer has the opening of the board's run. Every third is watched for longer, so its board asks for more.
    """

    def explore(number: int, visitor: Client) -> list[float]:
        draws, began, times = random.Random(number), time.perf_counter() + number / HALL, []
        for second in range(15):
            time.sleep(max(began + second - time.perf_counter(), 0))
            query = {"beta": draws.randrange(512), "sigma": draws.randrange(512)}
            assert {"mean-field", "explore-board"} <= visitor.call("explore-question", {"query": query})[
                "response"
            ].keys()
            times.append(time.perf_counter() - began - second)  # from when it was due, so a backlog counts
            if (number + second) % 3 == 0:
                body = json.dumps({"settings": query, "first": 0, "steps": CHUNK_STEPS}).encode()
                assert visitor.send("POST", "watch/frames", body, {"Content-Type": "application/json"})[0] == 200
        return times

    with serving(HALL) as (server, visitors):
        _let_runners_start(server, visitors)
        times = [each for own in at_once(visitors, explore)[0] for each in own]
        yield _explore_finding(f"{HALL} visitors change Explore once a second", times)


def beside_a_glutton() -> Iterator[Finding]:
    """Open a new Atlas while another visitor has five censuses of r = 9 under way."""
    with serving(2) as (server, (glutton, other)):
        _let_runners_start(server, [other])
        jobs = [glutton.start("atlas", {"atlas_r": 9, "seed": seed}) for seed in range(5)]
        jobs[0].until_running()
        began = time.perf_counter()
        other.run("atlas", {"seed": 7})
        seconds, waits = time.perf_counter() - began, [round(job["wait"]) for job in glutton.jobs().values()]
        yield seconds <= ATLAS_SECONDS, f"a new Atlas beside five censuses: {seconds:.1f} s; their waits: {waits} s"


def beside_large_watches() -> Iterator[Finding]:
    """Explore while twenty visitors open Watch on large networks of their own."""

    def watch(number: int, visitor: Client) -> str:
        settings = {"kind": "random", "n": 40_000, "degree": 20, "seed": number}
        if visitor.ask("watch", settings).get("busy"):
            return "told to wait"
        body, as_json = json.dumps({"settings": settings}).encode(), {"Content-Type": "application/json"}
        return {200: "drawn", 503: "told to wait"}[visitor.send("POST", "watch/network", body, as_json)[0]]

    with serving(21) as (server, (explorer, *watchers)), ThreadPoolExecutor(1) as pool:
        _let_runners_start(server, [explorer])
        watching, times = pool.submit(at_once, watchers, watch), list[float]()
        while not watching.done():
            began = time.perf_counter()
            explorer.ask("explore", {"beta": len(times) % 512})
            times.append(time.perf_counter() - began)
            time.sleep(0.1)
        outcomes = watching.result()[0]
        counts = f"{outcomes.count('drawn')} drawn, {outcomes.count('told to wait')} told to wait"
        yield _explore_finding(f"Explore beside 20 large Watch links ({counts})", times)


def uploads() -> Iterator[Finding]:
    """Upload forty files of 24 MB, and open each."""
    pairs = np.random.default_rng(0).integers(190_000, size=(1_870_000, 2)).tolist()
    content, sizes, has_ended = "".join(f"{a} {b}\n" for a, b in pairs).encode(), [], threading.Event()
    with serving(4, uploads_mb=2000) as (server, visitors), ThreadPoolExecutor(1) as pool:

        def measure() -> None:
            while not has_ended.wait(0.2):
                sizes.append(megabytes(server))

        def upload_and_open(number: int, visitor: Client) -> None:
            for each in range(10):
                reply = wait_until(lambda name=f"{number}-{each}": visitor.upload(content, name).get("token"), 300)
                wait_until(lambda token=reply: visitor.ask("explore", {"kind": "file", "network": token})["figures"])

        pool.submit(measure)
        try:
            at_once(visitors, upload_and_open)
        finally:
            has_ended.set()
        after = megabytes(server)
        text = (
            f"40 uploads of {len(content) / 1e6:.0f} MB, each opened: {after:,.0f} MB after, {max(sizes):,.0f} at most"
        )
        yield after <= MOST_MEGABYTES, text


def _let_runners_start(server: Server, visitors: list[Client]) -> None:
    burst(visitors, 100)
    wait_until(lambda: all(runner.cpu_percent(0.2) < 20 for runner in server.runners()))


def _explore_finding(title: str, times: list[float]) -> Finding:
    median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    text = f"median {1000 * median:.0f} ms, 95th percentile {1000 * slow:.0f} ms, slowest {1000 * max(times):.0f} ms"
    return slow <= EXPLORE_SECONDS, f"{title}: {text}"


CASES: dict[str, Callable[[], Iterator[Finding]]] = {
    "simulations": simulations,
    "full-queue": full_queue,
    "pages": every_page,
    "exploring": exploring,
    "glutton": beside_a_glutton,
    "watches": beside_large_watches,
    "uploads": uploads,
}
