"""Time the first page in Chromium on a slow line, and count what a second visit asks of the server.

Run `python benchmarks/first_page.py`. It exits with 1 if a target is missed. The browser shares the server's cores.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext, sync_playwright

from tests.harness.chromium import launch
from tests.harness.servers import Server
from tests.harness.traffic import Transfer, transfers

BITS_PER_SECOND = 5e6
ROUND_TRIP_MILLISECONDS = 20
VISITORS = 5
TEXT_SECONDS = 0.5
FIGURES_SECONDS = 4.5
SECOND_VISIT_REQUESTS = 10

_NOTE_WHEN_DRAWN = """
const drawing = setInterval(() => {
    const graphs = [...document.querySelectorAll("#results .dash-graph")].filter((graph) => graph.checkVisibility());
    if (!graphs.length || !graphs.every((graph) => graph.querySelector(".trace, .hm"))) return;
    clearInterval(drawing);
    requestAnimationFrame(() => (window.drawnAt = performance.now()));
}, 20);
"""


@dataclass(frozen=True)
class Visit:
    """The seconds until the first text and until all figures, and the requests that reached the server."""

    text_seconds: float
    figures_seconds: float
    transfers: list[Transfer]


def visit(context: BrowserContext, url: str, encoding: str) -> Visit:
    """Open Explore in a new tab, on the slow line."""
    page = context.new_page()
    page.set_extra_http_headers({"Accept-Encoding": encoding})
    page.add_init_script(_NOTE_WHEN_DRAWN)
    session = context.new_cdp_session(page)
    session.send("Network.enable")
    speeds = dict.fromkeys(("downloadThroughput", "uploadThroughput"), BITS_PER_SECOND / 8)
    session.send("Network.emulateNetworkConditions", {"offline": False, "latency": ROUND_TRIP_MILLISECONDS, **speeds})
    page.goto(url, wait_until="commit")
    drawn = page.wait_for_function("window.drawnAt", polling=250, timeout=60_000).json_value()
    painted = page.evaluate("performance.getEntriesByName('first-contentful-paint')[0].startTime")
    seen = Visit(painted / 1000, drawn / 1000, transfers(page))
    page.close()
    return seen


def visits(encoding: str) -> Iterator[tuple[Visit, Visit]]:
    """Return each new visitor's first and second visit, to a server that has had a visitor."""
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright, whole=True)
        for number in range(VISITORS + 1):
            with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
                first = visit(context, server.url, encoding)
                if number:
                    yield first, visit(context, server.url, encoding)


def findings(encoding: str = "gzip") -> Iterator[tuple[bool, str]]:
    """Return whether each target was met, and what was seen. A class that comes over plain HTTP gets gzip."""
    firsts, seconds = zip(*visits(encoding), strict=True)
    text = statistics.median(each.text_seconds for each in firsts)
    yield text <= TEXT_SECONDS, f"first page: something to read after {text:.2f} s (target {TEXT_SECONDS:g} s)"
    megabytes = sum(each.size for each in firsts[0].transfers) / 1e6
    times = [each.figures_seconds for each in firsts]
    yield (
        statistics.median(times) <= FIGURES_SECONDS,
        f"first page at {BITS_PER_SECOND / 1e6:g} Mbit/s: figures after a median of {statistics.median(times):.2f} s, "
        f"from {min(times):.2f} to {max(times):.2f} s (target {FIGURES_SECONDS:g} s); "
        f"{len(firsts[0].transfers)} requests, {megabytes:.2f} MB as {encoding}",
    )
    requests = max(len(each.transfers) for each in seconds)
    yield (
        requests <= SECOND_VISIT_REQUESTS,
        f"second visit: {requests} requests (target {SECOND_VISIT_REQUESTS}), "
        f"figures after {statistics.median(each.figures_seconds for each in seconds):.2f} s",
    )


def print_waterfall(encoding: str) -> None:
    """Print when each request of one visitor began and ended."""
    for seen in next(visits(encoding)):
        for each in seen.transfers:
            print(f"{each.began:5.2f} {each.ended:5.2f} s {each.size:9,} B  {urlsplit(each.url).path}")
        print(f"text after {seen.text_seconds:.2f} s, figures after {seen.figures_seconds:.2f} s\n")


def main() -> int:
    """Print each finding, and return the exit code."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--waterfall", action="store_true", help="list one visitor's requests instead")
    parser.add_argument("--encoding", choices=("gzip", "br"), default="gzip", help="br is what HTTPS visitors get")
    options = parser.parse_args()
    if options.waterfall:
        print_waterfall(options.encoding)
        return 0
    misses = 0
    for is_met, text in findings(options.encoding):
        print("ok  " if is_met else "MISS", text, flush=True)
        misses += not is_met
    return min(misses, 1)


if __name__ == "__main__":
    sys.exit(main())
