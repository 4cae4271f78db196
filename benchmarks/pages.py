"""How quickly the dashboard starts and answers, in Chromium against gunicorn: `python -m benchmarks.pages`."""

import os
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.harness.chromium import launch
from tests.harness.dash_client import Client
from tests.harness.servers import Server
from tests.harness.visitor import Visitor

REPEATS = 15
# It resolves in the frame that shows both new figures, with the time since the slider was let go.
NOTE_RELEASE_TO_SCREEN = """() => void (window.releaseToScreen = new Promise((resolve) => {
    const drawn = () => ["state", "defect"].map((id) => document.querySelector(`#${id} .scatterlayer`)?.innerHTML);
    const before = drawn();
    const look = (start) => drawn().every((now, index) => now && now !== before[index])
        ? resolve(performance.now() - start) : requestAnimationFrame(() => look(start));
    addEventListener("pointerup", (event) => look(event.timeStamp), { once: true, capture: true });
}))"""


def time_starts(folder: Path) -> None:
    """Print the time to the first answer, with an empty kernel cache and with a full one."""
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "kernels")
    for name in ("First start", "Later start"):
        start = time.perf_counter()
        with Server(folder):
            print(f"{name}: {time.perf_counter() - start:.1f} s")


def time_explore(url: str) -> None:
    """Print the round trip, on loopback, of an update in which the rule, the network and ρ are all new."""
    client = Client(url)
    for kind in ("lattice", "small-world", "random"):
        times = []
        for i in range(100):
            query = {"kind": kind, "beta": 5 * i + 1, "sigma": 511 - 5 * i, "seed": i, "rho": i / 100}
            start = time.perf_counter()
            reply = client.call("explore-question", {"query": query})
            times.append(1000 * (time.perf_counter() - start))
            if "mean-field" not in reply["response"]:
                raise SystemExit(f"Explore did not answer: {reply}")
        print(f"Explore, {kind}: median {statistics.median(times):.1f} ms, 95th percentile {sorted(times)[94]:.1f} ms")


def time_simulate(visitor: Visitor) -> None:
    """Print the time from a quick click on the slider of p to both figures, which are not in the cache."""
    visitor.open("simulate?rule=morley").traces("state")
    slider, times = visitor.page.locator("#p-field .dash-slider-root").bounding_box(), []
    for number in range(REPEATS):
        visitor.page.wait_for_timeout(500)
        visitor.page.evaluate(NOTE_RELEASE_TO_SCREEN)
        share = (0.55 if number % 2 else 0.05) + 0.02 * (number // 2)
        visitor.page.mouse.click(slider["x"] + share * slider["width"], slider["y"] + slider["height"] / 2)
        times.append(visitor.page.evaluate("releaseToScreen") / 1000)
        visitor.settle()
    print(f"Morley ensemble, slider to screen: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


def main() -> None:
    """Run the three measurements."""
    with tempfile.TemporaryDirectory() as folder:
        time_starts(Path(folder))
        with Server(folder) as server, sync_playwright() as playwright:
            browser = launch(playwright, whole=True)
            time_simulate(Visitor(browser.new_page(), server.url))
            browser.close()
            time_explore(server.url)


if __name__ == "__main__":
    main()
