"""Frames a second on the Watch page, in Chromium at 1280 × 720: `python -m benchmarks.watch`.

The player is asked for more steps than the screen can show, and a frame counts only if it shows a new step. It exits
with 1 if 900 nodes play below the target.
"""

import sys
import tempfile
import time

from playwright.sync_api import sync_playwright

from tests.harness.chromium import launch
from tests.harness.servers import Server
from tests.harness.visitor import Visitor

TARGET_AT_900_NODES = 30
SECONDS = 4
CASES = [(kind, n) for n in (900, 10_000, 40_000) for kind in ("small-world", "scale-free")] + [("lattice", 447**2)]
COUNT_FRAMES = """(seconds) => new Promise((resolve) => {
    const counter = document.getElementById("watch-step"), times = [performance.now()];
    let shown = counter.textContent;
    const look = () => {
        if (counter.textContent !== shown) times.push(performance.now());
        shown = counter.textContent;
        if (performance.now() - times[0] < 1000 * seconds) return requestAnimationFrame(look);
        resolve([times.length - 1, Math.max(...times.slice(1).map((time, index) => time - times[index]))]);
    };
    document.getElementById("watch-play").click();
    look();
})"""


def measure(visitor: Visitor, kind: str, n: int) -> float:
    """Print one network's figures, and return its frames a second. Fredkin's rule keeps half of the nodes alive."""
    start = time.perf_counter()
    visitor.open(f"watch?rule=fredkin&kind={kind}&n={n}&speed=120")
    visitor.page.wait_for_selector('#watch-player[aria-busy="false"]')
    opening = time.perf_counter() - start
    frames, longest = visitor.page.evaluate(COUNT_FRAMES, SECONDS)
    if visitor.page.get_attribute("#watch-play", "aria-pressed") != "true":
        sys.exit(f"The run on {kind} with {n:,} nodes ended early, so its frames say nothing.")
    print(
        f"{kind:>11}, {n:>6,} nodes: {frames / SECONDS:4.0f} frames a second, longest wait {longest:4.0f} ms, "
        f"first picture after {opening:.1f} s"
    )
    return float(frames / SECONDS)


def main() -> int:
    """Measure every case on a server of its own."""
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        browser = launch(playwright, whole=True)
        visitor = Visitor(browser.new_page(viewport={"width": 1280, "height": 720}), server.url)
        rates = {case: measure(visitor, *case) for case in CASES}
    return int(any(rate < TARGET_AT_900_NODES for (_, n), rate in rates.items() if n == 900))


if __name__ == "__main__":
    sys.exit(main())
