"""How quickly the dashboard starts and answers, in Chromium against gunicorn: `python -m benchmarks.pages`."""

import os
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser.visitor import Visitor
from tests.servers import Server

REPEATS = 15
EXPLORE = """async ([body, queries]) => {
    const times = [];
    for (const query of queries) {
        body.inputs[0].value = {query};
        const start = performance.now();
        const request = {method: "POST", body: JSON.stringify(body), headers: {"Content-Type": "application/json"}};
        const reply = await (await fetch("_dash-update-component", request)).json();
        times.push(performance.now() - start);
        if (!reply.response["mean-field"]) throw new Error(JSON.stringify(reply));
    }
    return times;
}"""
CLICK_TO_SCREEN = """() => new Promise((resolve) => {
    const drawn = () => ["state", "defect"].map((id) => document.querySelector(`#${id} .scatterlayer`)?.innerHTML);
    const before = drawn(), start = performance.now();
    const look = () => drawn().every((now, index) => now && now !== before[index])
        ? resolve(performance.now() - start) : requestAnimationFrame(look);
    document.getElementById("run").click();
    look();
})"""


def time_starts(folder: Path) -> None:
    """Print the time to the first answer, with an empty kernel cache and with a full one."""
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "kernels")
    for name in ("First start", "Later start"):
        start = time.perf_counter()
        with Server(folder):
            print(f"{name}: {time.perf_counter() - start:.1f} s")


def time_explore(visitor: Visitor) -> None:
    """Print the round trip of an update in which the rule, the network and ρ are all new."""
    page: Page = visitor.page
    with page.expect_request(lambda request: "-question" in (request.post_data or "")) as sent:
        visitor.open()
    page.wait_for_timeout(2000)
    for kind in ("lattice", "small-world", "random"):
        queries = [{"kind": kind, "beta": 7 * i + 1, "sigma": 511 - 5 * i, "seed": i, "rho": i / 70} for i in range(60)]
        times = sorted(page.evaluate(EXPLORE, [sent.value.post_data_json, queries])[5:])
        print(f"Explore, {kind}: median {statistics.median(times):.1f} ms, 95th percentile {times[-3]:.1f} ms")


def time_simulate(visitor: Visitor) -> None:
    """Print the time from a click on Run to both figures, for ensembles that are not in the cache."""
    visitor.open("simulate?rule=morley").traces("state")
    times = []
    for seed in range(1, REPEATS + 1):
        visitor.enter("seed", str(seed)).page.wait_for_timeout(300)
        times.append(visitor.page.evaluate(CLICK_TO_SCREEN) / 1000)
        visitor.settle()
    print(f"Morley ensemble, click to screen: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


def main() -> None:
    """Run the three measurements."""
    with tempfile.TemporaryDirectory() as folder:
        time_starts(Path(folder))
        with Server(folder) as server, sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            visitor = Visitor(page, server.url)
            time_explore(visitor)
            time_simulate(visitor)


if __name__ == "__main__":
    main()
