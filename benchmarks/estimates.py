"""The pages' estimates beside the time that their defaults and examples take: `python -m benchmarks.estimates`.

It exits with 1 if one is off by more than a factor of three.
"""

import sys
import time
from collections.abc import Iterator, Sequence

from benchmarks.visitors import showings
from llna.studies.core.request import Request
from llna.studies.running.execution import Execution
from llna.warmup import warm_up
from llna.web.server.limits import estimated_seconds
from llna.web.ui.form import Form
from llna.web.ui.page import PAGES

FACTOR = 3
TOO_SHORT_TO_MATTER = 0.05  # seconds; no decision tells shorter times apart


def parts() -> Iterator[tuple[str, Sequence[Request]]]:
    """Yield the first and the late part of the job of every default and example."""
    for title, name, query in showings(with_examples=True):
        page = PAGES[name]
        if page.in_background:
            work = page.work(Form(page.fields, query))
            yield title, work.first
            if work.late:
                yield f"{title}, late", work.late


def seconds_of(requests: Sequence[Request]) -> float:
    """Return the time to compute some requests: the shorter of two, unless that takes long."""
    times: list[float] = []
    while len(times) < 2 and sum(times) < 1:
        began = time.perf_counter()
        for request in requests:
            request.run(Execution())
        times.append(time.perf_counter() - began)
    return min(times)


def main() -> int:
    """Print a row for each, and return the exit code."""
    warm_up()
    misses = 0
    for title, requests in parts():
        estimate, seconds = estimated_seconds(requests), seconds_of(requests)
        ratio = max(estimate, TOO_SHORT_TO_MATTER) / max(seconds, TOO_SHORT_TO_MATTER)
        is_met = 1 / FACTOR <= ratio <= FACTOR
        verdict = "ok  " if is_met else "MISS"
        print(f"{verdict} {title:48} estimated {estimate:6.2f} s, took {seconds:6.2f} s: {ratio:4.1f} x", flush=True)
        misses += not is_met
    return min(misses, 1)


if __name__ == "__main__":
    sys.exit(main())
