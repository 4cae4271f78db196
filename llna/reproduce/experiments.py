"""Every simulation that the report needs: planned first, so that progress can follow their cost."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from llna.networks import Topology
from llna.randomness import derive
from llna.reproduce import published
from llna.studies.candidates import candidates
from llna.studies.census import Census, CensusRequest
from llna.studies.core.axes import default_values
from llna.studies.core.request import Request
from llna.studies.phase_diagram import PhaseDiagram, PhaseDiagramRequest
from llna.studies.race import Race, RaceRequest
from llna.studies.running.execution import Execution, Progress
from llna.studies.simulate import SimulateRequest, Simulation
from llna.studies.success_rate import (
    SuccessRate,
    SuccessRateRequest,
)
from llna.studies.success_sweep import SuccessSweep, SuccessSweepRequest
from llna.studies.sweep import Sweep, SweepRequest

TORUS, RING = "small-world", "ring"
KIND_NAMES = {TORUS: "Torus", RING: "Ring"}
CENSUS_TOPOLOGIES = (*published.TOPOLOGIES, published.AUTHORS_RANDOM)
POOLED_TOPOLOGIES = (published.SMALL_WORLD, published.AUTHORS_RANDOM)
RING_DEGREES = (6, *published.SYNC_DEGREES)


class Sizes(NamedTuple):
    """How much to sample. An experiment is `networks` × `starts` runs at each point."""

    networks: int
    starts: int
    repeats: int  # of an experiment whose result is a median or a count, which has no error of its own
    sweep_points: int
    success_ps: tuple[float, ...]
    success_densities: tuple[float, ...]


FULL = Sizes(published.NETWORKS, published.STARTS, 4, 51, default_values("p", 21), default_values("density", 21))
QUICK = Sizes(2, 4, 2, 11, (0.01, *published.AUTHORS_PS), (0, 0.05, 0.25, 0.5, 0.75, 0.95, 1))


@dataclass(frozen=True)
class Experiments:
    """The results. A list holds repeats on independent seeds, the first of which is the report's own seed."""

    seed: int
    sizes: Sizes
    series: dict[tuple[Topology, float], list[Simulation]]
    by_density: dict[Topology, list[Sweep]]
    by_p: dict[float, list[Sweep]]
    censuses: dict[Topology, list[Census]]
    pooled_censuses: dict[Topology, list[Census]]  # with all steps pooled
    races: dict[tuple[str, float], Race]  # by kind and density, with the networks of all repeats in a row
    peaks: dict[str, SuccessRate]  # by kind, likewise
    success_by_p: dict[tuple[str, int], SuccessSweep]  # by kind and degree
    success_by_density: dict[tuple[str, int], SuccessSweep]
    watts: dict[str, SuccessRate]  # by kind, on the networks of the races
    watts_by_p: dict[str, SuccessSweep]


def run_experiments(seed: int, sizes: Sizes, progress: Progress | None = None) -> Experiments:
    """Run everything, and report the finished share of the estimated cost."""
    plan = list(_plan(seed, sizes))
    costs = [request.known_cost.updates for *_, request in plan]

    def report(index: int, fraction: float) -> None:
        if progress:
            progress((sum(costs[:index]) + fraction * costs[index]) / sum(costs))

    groups: dict[str, dict[Any, Any]] = {}
    for index, (group, key, request) in enumerate(plan):
        result = request.run(Execution(partial(report, index)))
        groups.setdefault(group, {}).setdefault(key, []).append(result)
    for group in ("races", "peaks", "success_by_p", "success_by_density", "watts", "watts_by_p"):
        groups[group] = {key: result for key, (result,) in groups[group].items()}
    (diagrams,) = groups.pop("diagrams").values()
    by_p = {density: [_column(each, density) for each in diagrams] for density in published.DENSITIES}
    return Experiments(seed, sizes, by_p=by_p, **groups)


def _plan(seed: int, sizes: Sizes) -> Iterator[tuple[str, Hashable, Request]]:
    for repeat in range(sizes.repeats):
        yield from _phenotypes(derive(seed, repeat) if repeat else seed, sizes)
    sample: dict[str, Any] = {"networks": sizes.networks, "starts": sizes.starts, "seed": seed}
    larger: dict[str, Any] = sample | {"networks": sizes.repeats * sizes.networks}
    rule, rules = published.SYNCHRONISER, candidates(published.SYNCHRONISER.r, published.DEGREE)
    for on, density in (*product(published.TOPOLOGIES, published.DENSITIES), (Topology(RING, p=0.2), 0.5)):
        yield "races", (on.kind, density), RaceRequest(rules=rules, on=on, density=density, **larger)
    for kind, degrees in ((TORUS, published.SYNC_DEGREES), (RING, RING_DEGREES)):
        on = replace(published.SMALL_WORLD, kind=kind)
        yield "peaks", kind, SuccessRateRequest(rule=rule, on=replace(on, p=published.PEAK_P), **larger)
        yield "watts", kind, SuccessRateRequest(rule=published.WATTS, on=on, **larger)
        by_p = SuccessSweepRequest(rule=published.WATTS, on=on, over="p", values=published.WATTS_PS, **sample)
        yield "watts_by_p", kind, by_p
        for degree in degrees:
            sweep = partial(SuccessSweepRequest, rule=rule, on=replace(on, degree=degree), **sample)
            yield "success_by_p", (kind, degree), sweep(over="p", values=sizes.success_ps)
            yield "success_by_density", (kind, degree), sweep(values=sizes.success_densities)


def _phenotypes(seed: int, sizes: Sizes) -> Iterator[tuple[str, Hashable, Request]]:
    sample: dict[str, Any] = {"networks": sizes.networks, "starts": sizes.starts, "seed": seed}
    morley: dict[str, Any] = sample | {"rule": published.MORLEY}
    for on in published.TOPOLOGIES:
        for density in published.DENSITIES:
            yield "series", (on, density), SimulateRequest(on=on, density=density, **morley)
        yield "by_density", on, SweepRequest(on=on, values=default_values("density", sizes.sweep_points), **morley)
    # Three sweeps over p as one request, which builds each network once.
    ps = default_values("p", sizes.sweep_points)
    yield (
        "diagrams",
        None,
        PhaseDiagramRequest(on=published.SMALL_WORLD, ps=ps, densities=published.DENSITIES, **morley),
    )
    for on in CENSUS_TOPOLOGIES:
        census = CensusRequest(r=published.CENSUS_RESOLUTION, on=on, **sample)
        yield "censuses", on, census
        if on in POOLED_TOPOLOGIES:
            yield "pooled_censuses", on, replace(census, pooling="all")


def _column(diagram: PhaseDiagram, density: float) -> Sweep:
    """Return what `sweep` over p gives at one of a diagram's densities."""
    arguments = diagram.request.arguments()
    index, values = arguments.pop("densities").index(density), arguments.pop("ps")
    request = SweepRequest(over="p", values=values, density=density, **arguments)
    return Sweep(request, diagram.state_quartiles[..., index], diagram.defect_quartiles[..., index])
