"""Time the full atlas of r = 9 in Chromium, against a real server with an empty cache.

Run `python -m benchmarks.atlas` in the checkout. It exits with 1 if a figure misses its target.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil
from playwright.sync_api import Page, sync_playwright

from tests.harness.chromium import launch
from tests.harness.servers import Server
from tests.harness.visitor import reach

GENOTYPE_SECONDS, CENSUS_SECONDS, MEGABYTES, FRAME_MILLISECONDS = 2, 20, 1000, 100
GESTURE_FRAMES = 30

SHOWS_ALL_RULES = """(index) => {
    const plot = window.llna?.atlas?.plots[index];
    return plot?.scene.x.length === 131328 && plot.card.ariaBusy === "false";
}"""


def megabytes(server: Server) -> float:
    """Return the memory of all the server's processes, counting shared pages once where the system tells."""
    total = 0
    for process in [psutil.Process(server.process.pid), *server.descendants()]:
        with suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def seconds_to_genotype(page: Page, action: Callable[[], Any]) -> float:
    """Return the time from an action until all genotypes are painted."""
    start = time.perf_counter()
    action()
    page.wait_for_function(SHOWS_ALL_RULES, arg=0)
    return time.perf_counter() - start


def frame_milliseconds(page: Page, tool: str) -> float:
    """Return the median time from one drawn change to the next, while a tool works on the phenotypes."""
    page.click(f"[data-tool={tool}]")
    box = page.locator("#phenotype .surface").bounding_box()
    assert box
    left, bottom = box["x"] + 0.3 * box["width"], box["y"] + 0.99 * box["height"]
    page.mouse.move(left, bottom)
    if tool != "zoom":
        page.mouse.down()
    durations = []
    for frame in range(1, GESTURE_FRAMES + 1):
        share, start = frame / GESTURE_FRAMES, time.perf_counter()
        if tool == "zoom":
            page.mouse.wheel(0, -2)
        else:
            page.mouse.move(left + 0.6 * box["width"] * share**2, bottom - 0.7 * box["height"] * share**0.5)
        page.evaluate("new Promise(requestAnimationFrame)")
        durations.append(1000 * (time.perf_counter() - start))
    page.mouse.up()
    return statistics.median(durations)


def measure(server: Server, page: Page) -> list[tuple[str, float, float | None, str]]:
    """Return each figure's title, value, target and unit."""
    page.goto(f"{server.url}atlas?atlas_r=3")
    page.wait_for_selector("#atlas-correlations", state="visible")
    start, peak = time.perf_counter(), 0.0
    genotype = seconds_to_genotype(page, lambda: reach(page, "#full-atlas").click())
    while not page.evaluate(SHOWS_ALL_RULES, 1):
        if time.perf_counter() - start > 10 * CENSUS_SECONDS:
            raise TimeoutError(f"The census did not arrive: {page.inner_text('#status')}")
        peak = max(peak, megabytes(server))
        time.sleep(0.2)
    census = time.perf_counter() - start
    frames = {tool: frame_milliseconds(page, tool) for tool in ("lasso", "box", "zoom", "pan")}
    return [
        ("genotype, from the click", genotype, GENOTYPE_SECONDS, "s"),
        ("census, from the click", census, CENSUS_SECONDS, "s"),
        ("server's peak memory", max(peak, megabytes(server)), MEGABYTES, "MB"),
        *((f"{tool}, from move to frame", taken, FRAME_MILLISECONDS, "ms") for tool, taken in frames.items()),
        ("both plots, from a reload", seconds_to_genotype(page, page.reload), None, "s"),
    ]


def main() -> int:
    """Print each figure beside its target."""
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright, whole=True)
        figures = measure(server, browser.new_page(viewport={"width": 1280, "height": 720}))
    for title, value, target, unit in figures:
        print(f"{title:28}{value:7.1f} {unit:3}" + (f" target {target} {unit}" if target else ""))
    return int(any(target and value > target for _, value, target, _ in figures))


if __name__ == "__main__":
    sys.exit(main())
