"""Sections 4.1 to 4.3 of the paper: Morley's rule over time, against the initial density and against p."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from llna.figures import theme
from llna.figures.series import series_figure
from llna.figures.sweeps import sweep_figure
from llna.reproduce import published
from llna.reproduce.content import Claim, Plate, Section
from llna.reproduce.criteria import exact, in_words
from llna.reproduce.estimates import Estimate, mean_of
from llna.reproduce.experiments import Experiments
from llna.reproduce.published import DENSITIES, LATTICE, RANDOM, SMALL_WORLD, TOPOLOGIES
from llna.studies.core.final_values import Floats
from llna.studies.simulate import Simulation
from llna.studies.sweep import Sweep

DIED_OUT = 0.05  # still lifes outlast the activity, so a dead network is not quite empty
NO_DEFECT = 0.01

_ABRUPT = 0.5  # of a curve's height, between two neighbouring points


def section(found: Experiments) -> Section:
    """Return the section's figures and claims."""
    plates = [
        _series_plate(found, "Figure 4.1", "state"),
        _sweeps_plate(found, "Figure 4.2", "state"),
        _series_plate(found, "Figure 4.3", "defect"),
        _sweeps_plate(found, "Figure 4.4", "defect"),
    ]
    return Section("Phenotype of Morley's rule", plates, [*_series(found), *_states(found), *_defects(found)])


def transition(ps: Floats, repeats: Sequence[Floats]) -> Estimate:
    """Return the p at which rising curves first reach half of their height. It is NaN if one does not rise.

    A jump can lie anywhere between two points, so the interval spans both, besides the error between repeats.

    >>> transition(np.array([0.1, 0.2, 0.3]), [np.array([0, 0, 0.4])] * 2)[:3]
    (0.25, 0.2, 0.3)
    """
    after = np.array([np.argmax(states >= states.max() / 2) for states in repeats])
    if not after.all():
        return Estimate(math.nan, math.nan, math.nan)
    lower, upper = mean_of(ps[after - 1]), mean_of(ps[after])
    return Estimate((lower.value + upper.value) / 2, lower.low, upper.high)


def _series_plate(found: Experiments, name: str, quantity: str) -> Plate:
    results = {on: [found.series[on, density][0] for density in DENSITIES] for on in TOPOLOGIES}
    panels = {on.name: series_figure(three, quantity, colour=theme.colour_of(on)) for on, three in results.items()}
    caption = f"The {quantity} average over time: median and quartiles, from three initial densities."
    return Plate(name, caption, panels, [result for three in results.values() for result in three])


def _sweeps_plate(found: Experiments, name: str, quantity: str) -> Plate:
    by_density, by_p = ([repeats[0] for repeats in group.values()] for group in (found.by_density, found.by_p))
    panels = {
        "Against the initial density": sweep_figure(by_density, quantity),
        "Against p, on small worlds": sweep_figure(by_p, quantity),
    }
    for panel in panels.values():  # nothing reaches the upper half, and the lattice's curve is low
        panel["layout"]["yaxis"] |= {"range": None, "tickvals": None, "rangemode": "tozero"}
    caption = f"The final {quantity} average: median and quartiles over the last ten steps."
    return Plate(name, caption, panels, [*by_density, *by_p])


def _series(found: Experiments) -> Iterator[Claim]:
    sizes = {f"{network.n_nodes}, {network.n_edges}" for network in (on.build(found.seed) for on in TOPOLOGIES)}
    check = exact(f"{published.NODES}, {published.EDGES}", "; ".join(sorted(sizes)))
    yield Claim("network-size", "§4.1", "The nodes and edges of all three networks.", check)

    def steps_to(level: float, repeats: Sequence[Simulation]) -> Floats:
        """Return when the median first falls to a level; one step past the end if it never does."""
        return np.array([np.argmax([*(each.state_quartiles[1] <= level), True]) for each in repeats], np.float64)

    leads = [
        steps_to(DIED_OUT, found.series[on, 0.5]) - steps_to(DIED_OUT, found.series[on, 0.75])
        for on in (LATTICE, SMALL_WORLD)
    ]
    measure = f"steps by which ρ⁰ = ¾ reaches {DIED_OUT} before ρ⁰ = ½ does or the run ends (the lesser of lattice "
    yield Claim(
        "dense-start-faster",
        "§4.2, Fig. 4.1",
        "A high initial density converges sooner than an intermediate one.",
        in_words("faster", measure + "and small world)", mean_of(np.min(leads, axis=0)), above=0, style=".1f"),
    )
    on_lattice, on_small_world = (
        steps_to(DIED_OUT, found.series[on, 0.75]) - steps_to(0.25, found.series[on, 0.75])
        for on in (LATTICE, SMALL_WORLD)
    )
    measure = f"the lattice's extra steps to fall from 0.25 to {DIED_OUT}, at ρ⁰ = ¾"
    yield Claim(
        "sudden-convergence",
        "§4.2, Fig. 4.1",
        "Convergence is gradual on the lattice, and more sudden on a small world.",
        in_words("more sudden", measure, mean_of(on_lattice - on_small_world), above=0, style=".1f"),
    )
    finals = mean_of([each.final_state[1] for each in found.series[RANDOM, 0.5]])
    yield Claim(
        "random-survives",
        "§4.2, Fig. 4.1",
        "On a random network the state sometimes does not become homogeneous at all.",
        in_words("no convergence", "the final state from ρ⁰ = ½", finals, above=DIED_OUT),
    )


def _states(found: Experiments) -> Iterator[Claim]:
    at_ends = [
        max(sweep.state[(sweep.values <= 0.1) | (sweep.values >= 0.9)].max() for sweep in three)
        for three in zip(*found.by_density.values(), strict=True)
    ]
    yield Claim(
        "extremes-die",
        "Fig. 4.2",
        "Only intermediate initial densities escape extinction.",
        in_words("extinct", "the highest final state from ρ⁰ ≤ 0.1 or ≥ 0.9", mean_of(at_ends), below=DIED_OUT),
    )
    jumps = mean_of([_largest_jump([sweep.state]) for sweep in found.by_density[RANDOM]])
    yield Claim(
        "cut-off",
        "Fig. 4.2",
        "On random networks, survival has a sharp cut-off in the initial density.",
        in_words("strong cut-off", "the largest jump, of the curve's height", jumps, above=_ABRUPT, style=".0%"),
    )
    low, high = published.TRANSITION
    places = transition(found.by_p[0.75][0].values, [sweep.state for sweep in found.by_p[0.75]])
    yield Claim(
        "phase-transition",
        "§4.2, Fig. 4.2",
        "From ρ⁰ = ¾ there is a phase transition in p.",
        in_words(f"{low} to {high}", "the p at half of the curve's height", places, above=low, below=high),
    )


def _defects(found: Experiments) -> Iterator[Claim]:
    for key, axis, group in (("density", "the initial density", found.by_density), ("p", "p", found.by_p)):
        jumps = mean_of([_largest_jump([each.defect for each in three]) for three in zip(*group.values(), strict=True)])
        yield Claim(
            f"defect-jump-{key}",
            "§4.3, Fig. 4.4",
            f"The final defect has discontinuities in {axis}.",
            in_words("discontinuous", "the largest jump, of the curves' height", jumps, above=_ABRUPT, style=".0%"),
        )
    repeats: Iterator[tuple[Sweep, ...]] = zip(*found.by_density.values(), *found.by_p.values(), strict=True)
    largest = [max(sweep.defect[sweep.state == 0].max(initial=0) for sweep in six) for six in repeats]
    yield Claim(
        "extinct-no-defect",
        "Fig. 4.4",
        "Only a system that does not go extinct spreads a defect.",
        in_words("no defect", "the highest final defect where the final state is 0", mean_of(largest), below=NO_DEFECT),
    )


def _largest_jump(curves: Sequence[Floats]) -> float:
    height = float(np.max(curves))
    return float(np.abs(np.diff(curves)).max()) / height if height else 0.0
