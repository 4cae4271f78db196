"""From a seed to the finished report."""

from dataclasses import dataclass, field

from llna.checks import valid_seed
from llna.reproduce import correlations, definition, genotypes, morley, rewiring, selection, synchronisation, watts
from llna.reproduce.content import Claim, summary_of
from llna.reproduce.experiments import FULL, QUICK, Experiments, run_experiments
from llna.reproduce.page import render
from llna.studies.running.execution import Progress


@dataclass(frozen=True)
class Report:
    """The verdicts in one line, the whole page, and the claims by their keys."""

    summary: str
    html: str = field(repr=False)
    claims: dict[str, Claim] = field(repr=False)


def reproduce(*, seed: int = 0, quick: bool = False, progress: Progress | None = None) -> Report:
    """Recompute the paper. With `quick` the samples are small, and nothing that depends on them is judged."""
    return report_of(run_experiments(valid_seed(seed), QUICK if quick else FULL, progress), quick=quick)


def report_of(found: Experiments, *, quick: bool) -> Report:
    """Compare finished experiments with the paper."""
    sections = [
        definition.section(found.seed),
        genotypes.section(found.seed, found.sizes),
        morley.section(found),
        correlations.section(found),
        selection.section(found.seed),
        synchronisation.section(found),
        watts.section(found),
    ]
    if quick:
        sections = [each._replace(claims=list(map(Claim.without_sampled_verdicts, each.claims))) for each in sections]
    differences = [
        definition.difference(found.seed),
        selection.difference(),
        rewiring.ring_difference(found),
        rewiring.degree_difference(found),
        correlations.difference(found),
        rewiring.never_difference(found),
        watts.difference(found),
    ]
    claims = [claim for section in sections for claim in section.claims]
    summary = summary_of(claims, quick=quick)
    html = render(summary, sections, differences, found.seed, found.sizes, quick=quick)
    return Report(summary, html, {claim.key: claim for claim in claims})
