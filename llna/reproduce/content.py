"""What a report is made of."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from llna.figures.theme import Figure
from llna.reproduce.criteria import Check, Verdict
from llna.studies.core.result import Result


class Topic(IntEnum):
    """The places where the paper's text and its numbers differ."""

    EQUIVALENT = 1
    INEQUALITIES = 2
    RING = 3
    ODD_DEGREES = 4
    CORRELATIONS = 5
    NEVER_SYNCHRONISE = 6
    WATTS = 7


class Alternative(NamedTuple):
    """The same comparison, under another setting than the text describes."""

    setting: str
    check: Check
    topic: Topic


@dataclass(frozen=True)
class Claim:
    """One statement of the paper. Its verdict is that of `check`, which follows the text as written."""

    key: str
    place: str
    statement: str
    check: Check
    alternative: Alternative | None = None

    def without_sampled_verdicts(self) -> "Claim":
        """Return the claim as a small sample can support it."""
        other = self.alternative and self.alternative._replace(check=_unjudged(self.alternative.check))
        return replace(self, check=_unjudged(self.check), alternative=other)

    @property
    def is_explained(self) -> bool:
        """Whether it disagrees as written, but agrees under the other setting."""
        fails = self.check.verdict is Verdict.DISAGREES
        return fails and self.alternative is not None and self.alternative.check.verdict is Verdict.AGREES


class Plate(NamedTuple):
    """A figure of the report: its titled panels, and the results that they show."""

    name: str
    caption: str
    panels: dict[str, Figure]
    results: Sequence[Result] = ()


class Section(NamedTuple):
    """A part of the paper."""

    title: str
    plates: Sequence[Plate]
    claims: Sequence[Claim]


class Evidence(NamedTuple):
    """A small table."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Difference(NamedTuple):
    """The explanation of one topic."""

    topic: Topic
    title: str
    paragraphs: Sequence[str]
    evidence: Evidence
    setting: str  # the call that comes closest to the published result
    plates: Sequence[Plate] = ()
    is_sampled: bool = False


def summary_of(claims: Sequence[Claim], *, quick: bool) -> str:
    """Return the verdicts in one line."""
    counts = Counter(claim.check.verdict for claim in claims)
    explained = sum(claim.is_explained for claim in claims)
    parts = [f"{counts[Verdict.AGREES]} agree", f"{counts[Verdict.DISAGREES]} disagree as written"]
    if explained:
        parts[-1] += f" ({explained} of them agree under another setting)"
    parts += [f"{counts[each]} {each}" for each in (Verdict.UNDECIDED, Verdict.NOT_JUDGED) if counts[each]]
    opening = "Quick run, too small to judge anything sampled. " if quick else ""
    return f"{opening}Of {len(claims)} claims: {', '.join(parts)}."


def _unjudged(check: Check) -> Check:
    return replace(check, verdict=Verdict.NOT_JUDGED) if check.interval else check
