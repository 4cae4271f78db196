"""Section 5.3 of the paper: how well the candidates synchronise.

Each claim is checked on the network that the text names, and again on the one that explains the published rates.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from llna.figures import theme
from llna.figures.success import success_figure
from llna.figures.theme import Figure, rule_label
from llna.reproduce import published
from llna.reproduce.content import Alternative, Claim, Plate, Section, Topic
from llna.reproduce.criteria import Check, in_words, sampled
from llna.reproduce.estimates import Estimate, bootstrap, difference, mean_of, rate_of
from llna.reproduce.experiments import RING, TORUS, Experiments
from llna.reproduce.published import AUTHORS_PS, AUTHORS_SUCCESS, DEGREE, SYNC_DEGREES, SYNCHRONISER
from llna.studies.success_sweep import SuccessSweep
from llna.studies.tasks.judging import Outcome
from llna.studies.tasks.trials import Trials

KINDS = tuple(on.kind for on in published.TOPOLOGIES)

_RULE = rule_label(SYNCHRONISER)
_PERCENT = ".1%"


def section(found: Experiments) -> Section:
    """Return the section's figure and claims."""
    as_written = [found.success_by_density[TORUS, degree] for degree in SYNC_DEGREES]
    as_written += [found.success_by_p[TORUS, degree] for degree in SYNC_DEGREES]
    on_rings = [group[RING, degree] for group in (found.success_by_density, found.success_by_p) for degree in (6, 8)]
    plates = [
        Plate(
            "Figure 5.2",
            f"Success of {_RULE} with 95% intervals, as the text describes it: on the rewired torus. "
            "Open markers are five points of each published curve, from the authors' data.",
            {
                "Against the initial density, p = 0.2": success_figure(as_written[:3]),
                "Against p, ρ⁰ = ½": with_authors_rates(success_figure(as_written[3:]), *SYNC_DEGREES),
            },
            as_written,
        ),
        Plate(
            "Figure 5.2 on rings",
            "The same on rewired rings, with odd degrees rounded down, so that 7 becomes 6 and 9 becomes 8.",
            {
                "Against the initial density, p = 0.2": success_figure(on_rings[:2]),
                "Against p, ρ⁰ = ½": with_authors_rates(success_figure(on_rings[2:]), *SYNC_DEGREES),
            },
            on_rings,
        ),
    ]
    return Section("Synchronisation", plates, list(_claims(found)))


def with_authors_rates(figure: Figure, *labels: int) -> Figure:
    """Add the quoted points of the published curves with these labels to a figure of success against p."""
    points = []
    for label in labels:
        symbol = f"{theme.SYMBOLS[SYNC_DEGREES.index(label)]}-open"
        style: dict[str, Any] = {"name": f"authors' {label}", "symbol": symbol, "size": 11, "line": {"width": 2}}
        points.append(theme.markers(AUTHORS_PS, AUTHORS_SUCCESS[label], theme.NEUTRAL, **style))
    return figure | {"data": [*figure["data"], *points]}


def successes(trials: Trials) -> NDArray[np.bool_]:
    """Return [case, network, start]."""
    return trials.outcomes == Outcome.RIGHT


def successes_at(sweep: SuccessSweep, value: float) -> NDArray[np.bool_]:
    """Return [network, start] at the sweep's nearest point."""
    return successes(sweep)[np.abs(sweep.values - value).argmin()]


def rates_by_repeat(found: Experiments, kind: str, density: float = 0.5) -> NDArray[np.float64]:
    """Return [rule, repeat]: a race, cut into experiments of the paper's size."""
    won = successes(found.races[kind, density])
    return won.reshape(len(won), found.sizes.repeats, -1).mean(axis=2)


def never_synchronise(found: Experiments, kinds: Sequence[str], densities: Sequence[float]) -> Estimate:
    """Return the share of the candidates without one success on any of these networks, from any of these densities."""
    rates = np.array([rates_by_repeat(found, kind, density) for kind in kinds for density in densities])
    return mean_of((rates == 0).all(axis=0).mean(axis=0))


class _Setting(NamedTuple):
    """The comparisons, on one kind of network. On rings an odd degree is rounded down."""

    found: Experiments
    kind: str

    def by_p(self, label: int = DEGREE) -> SuccessSweep:
        return self.found.success_by_p[self.kind, label // 2 * 2 if self.kind == RING else label]

    def most_fail(self) -> Check:
        shares = mean_of((rates_by_repeat(*self) < 0.5).mean(axis=0))
        return in_words("the majority", "the share that fail more often than not", shares, above=0.5, style=_PERCENT)

    def best(self) -> Check:
        race = self.found.races[self.kind, 0.5]
        chosen = race.rules.index(SYNCHRONISER)
        rival = next(index for index in race.ranking if index != chosen)
        lead = difference(rate_of(successes(race)[chosen]), rate_of(successes(race)[rival]))
        measure = f"its lead over the best other, {rule_label(race.rules[rival])}"
        return in_words("the best", measure, lead, above=0, style=_PERCENT)

    def success(self) -> Check:
        race = self.found.races[self.kind, 0.5]
        return sampled(published.SUCCESS, rate_of(successes(race)[race.rules.index(SYNCHRONISER)]))

    def maximum(self) -> Check:
        sweep = self.by_p()
        return sampled(published.PEAK_SUCCESS, rate_of(successes(sweep)[sweep.rates.argmax()]))

    def peak(self) -> Check:
        return sampled(published.PEAK_SUCCESS, rate_of(successes(self.found.peaks[self.kind])[0]))

    def peak_place(self) -> Check:
        sweep = self.by_p()
        place = bootstrap(lambda rates: sweep.values[rates.argmax()], successes(sweep).mean(axis=2), self.found.seed)
        measure = "the best p, at most one point of the sweep away"
        return in_words(f"p ≈ {published.PEAK_P}", measure, place, above=0.25, below=0.4)

    def headline(self) -> Check:
        rate, bar = rate_of(successes(self.found.peaks[self.kind])[0]), published.HEADLINE_SUCCESS
        return in_words(f"over {bar:.0%}", f"the rate at p = {published.PEAK_P}", rate, above=bar, style=_PERCENT)

    def falls(self) -> Check:
        drop = difference(*(rate_of(successes_at(self.by_p(), p)) for p in (published.PEAK_P, 1)))
        return in_words("decreasing", f"the drop from p = {published.PEAK_P} to 1", drop, above=0, style=_PERCENT)

    def needs_rewiring(self) -> Check:
        rate = rate_of(successes_at(self.by_p(), 0.01))
        return in_words("no synchrony", "the rate at p = 0.01", rate, below=0.1, style=_PERCENT)

    def easy_ends(self) -> Check:
        sweep = self.found.success_by_density[self.kind, DEGREE]
        ends = np.hstack([successes_at(sweep, density) for density in (0.05, 0.95)])
        gain = difference(rate_of(ends), rate_of(successes_at(sweep, 0.5)))
        return in_words("higher", "the gain from ρ⁰ = ½ to 0.05 and 0.95", gain, above=0, style=_PERCENT)

    def symmetric(self) -> Check:
        sweep = self.found.success_by_density[self.kind, DEGREE]
        below, above = (successes(sweep)[half].mean(axis=(0, 2)) for half in (sweep.values < 0.5, sweep.values > 0.5))
        measure = "the mean rate of sparse starts less that of dense ones"
        return in_words("symmetric", measure, mean_of(below - above), above=-0.05, below=0.05, style=_PERCENT)

    def sudden(self) -> Check:
        gain = difference(*(rate_of(successes_at(self.by_p(label), 0.2)) for label in (8, 7)))
        return in_words("sudden", "the gain at p = 0.2", gain, above=0.5, style=_PERCENT)

    def seven_lower(self) -> Check:
        rates = np.array([successes(self.by_p(label)).mean(axis=2) for label in SYNC_DEGREES])
        rewired = rates[:, self.by_p().values >= 0.1]  # the published curves all start at 0
        lead = bootstrap(lambda means: (means[1:] - means[0]).min(), rewired, self.found.seed)
        return in_words("always lower", "the least lead of 8 and 9 at any p ≥ 0.1", lead, above=0, style=_PERCENT)

    def curve(self, label: int) -> Check:
        ours = rate_of(np.hstack([successes_at(self.by_p(label), p) for p in AUTHORS_PS]))
        return sampled(f"{np.mean(AUTHORS_SUCCESS[label]):.0%}", ours)


def _never(found: Experiments) -> Claim:
    as_written, pooled = (
        in_words("almost half", "the share without one success", share, above=0.4, below=0.5, style=_PERCENT)
        for share in (never_synchronise(found, [TORUS], [0.5]), never_synchronise(found, KINDS, published.DENSITIES))
    )
    other = Alternative("over all three networks and all three densities", pooled, Topic.NEVER_SYNCHRONISE)
    return Claim("never", "§5.3", "Almost half of the candidates never synchronise.", as_written, other)


def _claims(found: Experiments) -> Iterator[Claim]:
    def claim(
        key: str, place: str, statement: str, compare: Callable[[_Setting], Check], topic: Topic = Topic.RING
    ) -> Claim:
        setting = "on rings, odd degrees rounded down" if topic is Topic.ODD_DEGREES else "on rings"
        other = Alternative(setting, compare(_Setting(found, RING)), topic)
        return Claim(key, place, statement, compare(_Setting(found, TORUS)), other)

    text, figure, odd = "§5.3", "§5.3, Fig. 5.2", Topic.ODD_DEGREES
    yield claim("most-fail", text, "Most candidates do not show the desired behaviour.", _Setting.most_fail)
    yield _never(found)
    yield claim("best", text, f"{_RULE} is the best candidate.", _Setting.best)
    yield claim("success", text, f"The success rate of {_RULE} at p = 0.2.", _Setting.success)
    yield claim("maximum", figure, f"The highest success rate of {_RULE} over all p.", _Setting.maximum)
    yield claim("peak-place", figure, "The p at which success is highest.", _Setting.peak_place)
    yield claim("peak", figure, f"The success rate at p = {published.PEAK_P}.", _Setting.peak)
    yield claim("headline", "Abstract, §6", "The rule found reaches a high success rate.", _Setting.headline)
    yield claim("falls", figure, "At degree 8, success decreases as p approaches 1.", _Setting.falls)
    yield claim("needs-rewiring", "Fig. 5.2", "Only an intermediate p supports synchrony.", _Setting.needs_rewiring)
    yield claim("easy-ends", figure, "Success is higher from an initial density near 0 or 1.", _Setting.easy_ends)
    yield claim("symmetric", "Fig. 5.2", "Success is symmetric around ρ⁰ = ½.", _Setting.symmetric)
    yield claim("sudden", figure, "Success rises suddenly from mean degree 7 to 8.", _Setting.sudden, odd)
    yield claim("seven-lower", "Fig. 5.2", "Mean degree 7 does worse than 8 and 9.", _Setting.seven_lower, odd)
    for label in SYNC_DEGREES:
        statement = f"The curve labelled ⟨k⟩ = {label}: its mean at five values of p."
        compare = partial(_Setting.curve, label=label)
        yield claim(f"curve-{label}", "Fig. 5.2, authors' data", statement, compare, odd if label % 2 else Topic.RING)
