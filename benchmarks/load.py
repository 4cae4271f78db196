"""Load a gunicorn of its own, on loopback, as a class would.

Run `python -m benchmarks.load`. It exits with 1 if a target is missed. Its visitors share the server's cores.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Iterator, Sequence

import numpy as np

import llna
from benchmarks import first_page, hall
from benchmarks.visitors import Finding, at_once, burst, cpu_seconds, is_right, megabytes, serving
from tests.harness.dash_client import Client, state_medians
from tests.harness.servers import LONG_SIMULATION, Server, wait_until

USERS = 30
BURST_SECONDS = 5.0
EXPLORE_SECONDS = 0.150
MEMORY_SLACK = 1.10  # allocators keep some of what is freed
LONG_CENSUS = {"atlas_r": 7}


def bursts(server: Server, visitors: Sequence[Client], count: int) -> Iterator[Finding]:
    """Check burst after burst, and that the server does not grow."""
    sizes = []
    for number in range(1, count + 1):
        before = cpu_seconds(server)
        right, seconds = burst(visitors, 1000 * number)
        processes = server.descendants()
        sizes.append(({process.pid for process in processes}, megabytes(server)))
        yield (
            right == USERS and seconds <= BURST_SECONDS,
            f"burst {number}: {right} of {USERS} right in {seconds:.2f} s (target {BURST_SECONDS:g} s); "
            f"server CPU {cpu_seconds(server) - before:.2f} s, {len(processes)} processes, {sizes[-1][1]:.0f} MB",
        )
    yield all(pids == sizes[0][0] for pids, _ in sizes), "the same processes served every burst"
    half = max(count // 2, 1)
    early, late = max(size for _, size in sizes[:half]), max(size for _, size in sizes[-half:])
    yield late <= MEMORY_SLACK * early, f"most memory: {early:.0f} MB in the first half, {late:.0f} MB in the second"


def identical_requests(server: Server, visitors: Sequence[Client]) -> Iterator[Finding]:
    """Check that equal requests are computed once, also when one of the visitors cancels."""
    before = len(server.computed())
    answers, seconds = at_once(visitors, lambda _, each: each.run("simulate", {"seed": 1}))
    right, computed = sum(is_right(answer, 1) for answer in answers), len(server.computed()) - before
    yield (right, computed) == (USERS, 1), f"identical: {right} right in {seconds:.2f} s, computed {computed} time(s)"

    query = LONG_SIMULATION | {"networks": 100, "steps": 500}
    first = visitors[0].start("simulate", query)
    others, _ = at_once(visitors[1:], lambda _, each: each.start("simulate", query))
    was_running = first.wait(["queued"])["state"] == "running"
    first.cancel()
    endings, _ = at_once(visitors[1:], lambda number, _: others[number].wait())
    expected = llna.simulate(
        llna.Rule.parse("morley"), llna.Topology("small-world", n=10_000), networks=100, steps=500, starts=4
    ).state_quartiles[1]
    right = sum(
        ending["state"] == "done" and np.allclose(state_medians(each.ask("simulate", query)), expected, 0, 1e-6)
        for each, ending in zip(visitors[1:], endings, strict=True)
    )
    computed = len(server.computed()) - before - 1
    yield (
        was_running and (right, computed) == (USERS - 1, 1),
        f"its first visitor cancels a running job: {right} others right, computed {computed} time(s)",
    )


def beside_a_census(visitors: Sequence[Client]) -> Iterator[Finding]:
    """Check that Explore and a small simulation stay quick while a census takes every core."""
    census, times, right = visitors[0].start("atlas", LONG_CENSUS).until_running(), [], 0
    for beta in range(100):
        began = time.perf_counter()
        answer = visitors[1].ask("explore", {"beta": beta})
        times.append(time.perf_counter() - began)
        drawn = next(trace["y"] for trace in answer["figures"]["mean-field"]["data"] if trace.get("name") == "network")
        right += np.allclose(
            drawn, llna.curves(llna.Rule(9, beta, 12), llna.Topology("small-world")).mean_field, 0, 1e-6
        )
        visitors[0].jobs()  # which keeps the census alive
    slow = statistics.quantiles(times, n=20)[-1]
    yield (
        right == len(times) and slow <= EXPLORE_SECONDS,
        f"Explore beside a census: {right} of {len(times)} right, median {1000 * statistics.median(times):.0f} ms, "
        f"95th percentile {1000 * slow:.0f} ms (target {1000 * EXPLORE_SECONDS:g} ms)",
    )
    began = time.perf_counter()
    answer = visitors[1].run("simulate", {"seed": 2})
    seconds, state = time.perf_counter() - began, census.poll()["state"]
    yield is_right(answer, 2) and state == "running", f"a small simulation took {seconds:.2f} s; the census is {state}"
    census.cancel()


def past_the_limits() -> Iterator[Finding]:
    """Check the cap, the queue, the time limit and abandoned jobs, on a server with low limits."""
    with serving(USERS, max_jobs=3, max_queue=10, job_seconds=8, patience_seconds=4) as (server, visitors):
        visitors[0].run("simulate", {})
        queries = [LONG_SIMULATION | {"n": 32_400, "seed": seed} for seed in range(USERS)]
        # These come first, as they can take longer than the server's patience with a visitor who does not poll.
        tickets, _ = at_once(visitors, lambda number, each: each.ticket("simulate", queries[number]))
        running = [visitors[number].submit(tickets[number]).until_running() for number in range(2)]
        waiting, _ = at_once(visitors[2:], lambda number, each: each.submit(tickets[2 + number]))
        statuses, _ = at_once(visitors, lambda number, _: (running + waiting)[number].poll())
        states = [status["state"] for status in statuses]
        counts = states.count("running"), states.count("queued"), sum("busy" in str(each) for each in statuses)
        yield (
            counts == (2, 10, 18),
            "30 long jobs, room for 2 and a queue of 10: {} run, {} queued, {} busy".format(*counts),
        )
        yield "time limit" in (message := running[0].wait()["message"]), f"the one visitor who stays reads: {message}"

        def is_idle() -> bool:
            before = cpu_seconds(server)
            time.sleep(1)
            return cpu_seconds(server) - before < 0.1

        wait_until(is_idle, 20)
        gone = sum(job.poll()["state"] == "gone" for job in running + waiting)
        yield (gone, len(server.computed())) == (12, 1), f"the others left: {gone} of 12 jobs dropped, the server idle"


def classroom(burst_count: int) -> Iterator[Finding]:
    """Run the scenarios of thirty visitors."""
    with serving(USERS) as (server, visitors):
        burst(visitors, 100)  # a server in use has its runners up
        yield from bursts(server, visitors, burst_count)
        yield from identical_requests(server, visitors)
        yield from beside_a_census(visitors)
        yield "Traceback" not in server.log.read_text(), "no error in the server's log"
    yield from past_the_limits()


def main() -> int:
    """Print each finding, and return the exit code."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bursts", type=int, default=10, choices=range(1, 31), metavar="1..30")
    parser.add_argument("only", nargs="*", help=f"some of: class, {', '.join(hall.CASES)}, first-page (default: all)")
    given = parser.parse_args()
    cases = {"class": lambda: classroom(given.bursts), **hall.CASES, "first-page": first_page.findings}
    misses = 0
    for name in given.only or cases:
        for is_met, text in cases[name]():
            print("ok  " if is_met else "MISS", text, flush=True)
            misses += not is_met
    return min(misses, 1)


if __name__ == "__main__":
    sys.exit(main())
