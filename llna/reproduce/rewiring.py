"""Which networks the published success rates belong to: the evidence for three differences."""

from collections.abc import Sequence

import numpy as np

from llna.figures.success import ranking_figure, success_figure
from llna.figures.theme import Figure, rule_label
from llna.reproduce import published
from llna.reproduce.content import Difference, Evidence, Plate, Topic
from llna.reproduce.criteria import interval_text, rate_cell
from llna.reproduce.estimates import rate_of
from llna.reproduce.experiments import KIND_NAMES, RING, TORUS, Experiments
from llna.reproduce.published import AUTHORS_PS, AUTHORS_SUCCESS, DEGREE, SYNCHRONISER
from llna.reproduce.synchronisation import KINDS, never_synchronise, successes_at, with_authors_rates
from llna.studies.race import Race

_RULE = f"llna.Rule({SYNCHRONISER.r}, {SYNCHRONISER.beta}, {SYNCHRONISER.sigma})"


def ring_difference(found: Experiments) -> Difference:
    """Explain the network behind the two headline rates."""
    panels = {f"{KIND_NAMES[kind]}, p = 0.2": _ranking(found.races[kind, 0.5]) for kind in KIND_NAMES}
    return Difference(
        Topic.RING,
        "The network behind the success rates",
        [
            "For synchronisation the text refers to the networks of section 4.1, where a small world is a rewired "
            f"torus. The published {published.SUCCESS} and {published.PEAK_SUCCESS}, and the shape of the curve "
            "against p, are instead those of the classic Watts-Strogatz network: a ring lattice in which each end of "
            "each edge moves with probability p. The match is loosest near p = 1, where one network differs most "
            "from the next.",
            f"This does not weaken the result. On the torus at p = 0.2, {rule_label(SYNCHRONISER)} does better than "
            "published, and it needs far less rewiring. What changes is where it works best, and how the other "
            "candidates fare.",
        ],
        _evidence(found, {DEGREE: [(RING, DEGREE), (TORUS, DEGREE)]}),
        f'llna.success_rate({_RULE}, llna.Topology("ring", p=0.2))',
        [
            Plate(
                "The race",
                "All candidates, best first, with 95% intervals.",
                panels,
                [found.races[kind, 0.5] for kind in KIND_NAMES],
            )
        ],
        is_sampled=True,
    )


def degree_difference(found: Experiments) -> Difference:
    """Explain the curves of odd mean degree."""
    pairs = {label: [(RING, label - 1), (RING, label)] for label in published.SYNC_DEGREES if label % 2}
    sweeps = {label: [found.success_by_p[key] for key in keys] for label, keys in pairs.items()}
    panels = {
        f"The curve labelled {label}": with_authors_rates(success_figure(two), label) for label, two in sweeps.items()
    }
    caption = "Rings of the labelled degree and of one less, beside the authors' points."
    return Difference(
        Topic.ODD_DEGREES,
        "The curves for mean degree 7 and 9",
        [
            "The published curve labelled 9 follows rings of degree 8. A ring generator usually takes the "
            "number of neighbours on each side, and halving an odd degree in integers would have just this effect. "
            "It would also explain why the published curves for 8 and 9 nearly coincide. The curve labelled 7 is "
            "no evidence either way, since rings of degree 6 and 7 both fail.",
            "This is an inference from the match alone: the script for that figure is not public, and the cause may "
            "be another. In llna an odd degree is real: before rewiring, every node has it.",
        ],
        _evidence(found, pairs),
        f'llna.success_sweep({_RULE}, llna.Topology("ring", degree=6), over="p")  # labelled 7\n'
        f'llna.success_sweep({_RULE}, llna.Topology("ring", degree=8), over="p")  # labelled 9',
        [Plate("Odd degrees", caption, panels, [sweep for two in sweeps.values() for sweep in two])],
        is_sampled=True,
    )


def never_difference(found: Experiments) -> Difference:
    """Explain the number of candidates that never synchronise."""
    settings: dict[str, tuple[Sequence[str], Sequence[float]]] = {
        "Torus, ρ⁰ = ½": ([TORUS], [0.5]),
        "Ring, ρ⁰ = ½": ([RING], [0.5]),
        "Lattice, torus and random, ρ⁰ = ½": (KINDS, [0.5]),
        "Lattice, torus and random, ρ⁰ = ¼, ½ and ¾": (KINDS, published.DENSITIES),
    }
    total, rows = len(found.races[TORUS, 0.5].rules), []
    for name, setting in settings.items():
        share = never_synchronise(found, *setting)
        rows.append([name, f"{total * share.value:.1f}", f"{share.value:.0%}\n{interval_text(share, '.0%')}"])
    return Difference(
        Topic.NEVER_SYNCHRONISE,
        "The candidates that never synchronise",
        [
            "The text says that almost half of the candidates do not synchronise in a single sample. In the setting "
            f"of the {published.SUCCESS} that follows it, a small world from ρ⁰ = ½, we find clearly more than half, "
            "on the torus and on the ring alike.",
            "The sentence may instead cover everything in section 4.1: three networks and three initial densities. "
            "That gives about half. We tried this reading only after the first had failed, so it is a guess. Some "
            "candidates succeed about once in a thousand runs, and the count falls as runs are added.",
        ],
        Evidence(
            f"Candidates without one success, of {total}: the mean of {found.sizes.repeats} experiments, with its 95% "
            "interval.",
            ("Setting", "Candidates", "Share"),
            rows,
        ),
        "sum(\n"
        "    llna.race(llna.candidates(), llna.Topology(kind), density=density).rates\n"
        f"    for kind in {KINDS} for density in {published.DENSITIES}\n"
        ") == 0",
        is_sampled=True,
    )


def _evidence(found: Experiments, compared: dict[int, list[tuple[str, int]]]) -> Evidence:
    rows: list[Sequence[str]] = []
    for label, keys in compared.items():
        theirs = AUTHORS_SUCCESS[label]
        rows.append([f"Authors, labelled {label}", *(f"{rate:.0%}" for rate in theirs), "–"])
        for kind, degree in keys:
            ours = [rate_of(successes_at(found.success_by_p[kind, degree], p)) for p in AUTHORS_PS]
            cells = map(rate_cell, ours)
            gap = np.abs(np.subtract([rate.value for rate in ours], theirs)).mean()
            rows.append([f"{KIND_NAMES[kind]}, degree {degree}", *cells, f"{gap:.1%}"])
    caption = f"Success of {rule_label(SYNCHRONISER)} with 95% intervals, and its mean gap to the authors' repository."
    return Evidence(caption, ("p", *(f"{p:g}" for p in AUTHORS_PS), "Gap"), rows)


def _ranking(race: Race) -> Figure:
    order = race.ranking
    rules = [race.rules[at] for at in order]
    figure = ranking_figure(rules, race.rates[order], race.intervals[order], marked=SYNCHRONISER)
    figure["layout"]["xaxis"]["tickfont"] = {"size": 9}  # so that all labels fit on a phone
    return figure
