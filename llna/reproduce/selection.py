"""Section 5.2 of the paper: choosing candidates for synchronisation by their genotype."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from llna import genotype
from llna.figures.curves import derrida_figure, mean_field_figure
from llna.figures.success import candidates_figure
from llna.figures.theme import rule_label
from llna.reproduce import published
from llna.reproduce.content import Alternative, Claim, Difference, Evidence, Plate, Section, Topic
from llna.reproduce.criteria import exact, identical, in_words, rounded
from llna.reproduce.published import DEGREE, SYNCHRONISER
from llna.rule import Rule, self_equivalent_codes
from llna.studies.candidates import candidates
from llna.studies.census import pearson
from llna.studies.curves import GRID, curves

_RESOLUTION = SYNCHRONISER.r
_PARTS = 100  # of the unit interval: 100⁹ still fits an int64
_SMALLEST_FLOAT_DENSITY = 1e-6


class _Readings(NamedTuple):
    """The rules that each reading of the two inequalities selects."""

    literal: set[Rule]
    first_line: set[Rule]
    strict: set[Rule]
    in_floats: set[Rule]


def section(seed: int) -> Section:
    """Return the section's figure and claims."""
    rules = candidates(_RESOLUTION, DEGREE)
    best = curves(SYNCHRONISER, published.LATTICE, seed=seed)
    plate = Plate(
        "Figure 5.1",
        f"The candidates at degree {DEGREE}, and the two curves of the paper's choice among them.",
        {
            f"{len(rules)} candidates": candidates_figure(rules, DEGREE, marked=SYNCHRONISER),
            f"Mean field of {rule_label(SYNCHRONISER)}": mean_field_figure(best),
            f"Derrida curve of {rule_label(SYNCHRONISER)}": derrida_figure(best),
        },
        [best],
    )
    for panel in plate.panels.values():  # one curve needs no legend
        panel["layout"]["showlegend"] = False
    return Section("Candidates for synchronisation", [plate], [*_counts(rules), *_genotypes(rules)])


def difference() -> Difference:
    """Explain how the inequalities have to be read."""
    readings = _readings()

    def row(reading: str, rules: set[Rule]) -> tuple[str, str, str]:
        changes = [
            f"{'with' if rule in rules else 'without'} {rule_label(rule)}" for rule in sorted(rules ^ readings.strict)
        ]
        return reading, str(len(rules)), (", ".join(changes) or "the same") if rules else "none left"

    return Difference(
        Topic.INEQUALITIES,
        "The inequalities that select the candidates",
        [
            "The paper asks for ⟨ρ′⟩ ≥ 1 − ρ up to ρ = ½, and ⟨ρ′⟩ < 1 − ρ beyond. For a self-equivalent rule the two "
            "halves mirror each other, so they should be equally strict. The first alone also admits the rule that "
            "just inverts every node, whose curve is the anti-diagonal. The second excludes it, but taken to the "
            "letter asks for a negative density at ρ = 1. The published count is that of the natural reading: strict "
            "inequalities, away from 0, ½ and 1.",
            "Near ρ = 0 the margin can be smaller than the rounding error of a float, so llna decides the sign in "
            "exact arithmetic.",
        ],
        Evidence(
            f"Self-equivalent rules of r = {_RESOLUTION} that pass at degree {DEGREE}. The second and third rows are "
            "decided with integers, at every hundredth.",
            ("Reading", "Rules", "Against the strict reading"),
            [
                row("Strict on 0 < ρ < ½, exactly", readings.strict),
                row("The first inequality alone, with ≥", readings.first_line),
                row("Both as printed, up to and including ρ = 1", readings.literal),
                row(f"Strict, in floats, down to ρ = {_SMALLEST_FLOAT_DENSITY:f}", readings.in_floats),
            ],
        ),
        f"llna.candidates(r={_RESOLUTION}, degree={DEGREE})",
    )


def _counts(rules: Sequence[Rule]) -> Iterator[Claim]:
    check = exact(published.CANDIDATES, len(rules))
    yield Claim("candidates", "§5.2", "The number of self-equivalent rules whose mean field drives ρ outwards.", check)
    yield Claim(
        "inequalities",
        "§5.2",
        "The number of rules that the two inequalities select, taken to the letter on all of 0 ≤ ρ ≤ 1.",
        exact(published.CANDIDATES, len(_readings().literal)),
        Alternative("strictly, on 0 < ρ < ½", check, Topic.INEQUALITIES),
    )
    share = rounded(published.CANDIDATE_SHARE, len(rules) / 4**_RESOLUTION)
    yield Claim("candidate-share", "§5.2", f"The candidates' share of all rules of r = {_RESOLUTION}.", share)


def _genotypes(rules: Sequence[Rule]) -> Iterator[Claim]:
    steepness = np.abs([genotype.mean_field_slope(rule, DEGREE, 0.5) for rule in rules])
    sensitivity = np.array([genotype.boolean_sensitivity(rule, DEGREE) for rule in rules])
    yield Claim(
        "unstable",
        "§5.2",
        "Every candidate has an unstable equilibrium at ρ = ½.",
        in_words("unstable", "the least steepness there", float(steepness.min()), above=1),
    )
    yield Claim(
        "trade-off",
        "§5.2, Fig. 5.1",
        "Among the candidates, BS trades off against the steepness of the mean field.",
        in_words("a trade-off", "Pearson's R of the two", pearson(steepness, sensitivity), below=0),
    )
    chosen = rules.index(SYNCHRONISER)
    lead = float(np.mean(sensitivity < sensitivity[chosen]) - np.mean(steepness < steepness[chosen]))
    yield Claim(
        "favours-bs",
        "§5.3",
        f"{rule_label(SYNCHRONISER)} makes that trade strongly in favour of BS.",
        in_words("strongly", "its percentile in BS less that in steepness", lead, above=0.5, style=".0%"),
    )
    toggled = [rule.complemented() for rule in rules]
    yield Claim(
        "complemented",
        "§5.3",
        "Toggling a candidate's outputs keeps its Derrida curve and flips its mean-field curve.",
        identical(
            [(genotype.derrida(rule, DEGREE, GRID), genotype.mean_field(rule, DEGREE, GRID)) for rule in toggled],
            [(genotype.derrida(rule, DEGREE, GRID), 1 - genotype.mean_field(rule, DEGREE, GRID)) for rule in rules],
        ),
    )


def _readings() -> _Readings:
    rules = np.array([Rule(_RESOLUTION, *codes) for codes in np.transpose(self_equivalent_codes(_RESOLUTION)).tolist()])
    live = np.arange(_PARTS + 1, dtype=np.int64)
    dead = _PARTS - live
    neighbourhoods = np.array([math.comb(DEGREE, q) * live**q * dead ** (DEGREE - q) for q in range(DEGREE + 1)])
    born, survives = np.array([rule.table(DEGREE) for rule in rules], np.int64).swapaxes(0, 1) @ neighbourhoods
    margins = dead * born + live * survives - dead * _PARTS**DEGREE  # ⟨ρ′⟩ − (1 − ρ), times a power of _PARTS
    first_line = (margins[:, live <= dead] >= 0).all(axis=1)
    second_line = (margins[:, live > dead] < 0).all(axis=1)
    strict, rho = candidates(_RESOLUTION, DEGREE), np.geomspace(_SMALLEST_FLOAT_DENSITY, 0.49, 200)
    in_floats = {rule for rule in strict if (genotype.mean_field(rule, DEGREE, rho) > 1 - rho).all()}
    return _Readings(set(rules[first_line & second_line]), set(rules[first_line]), set(strict), in_floats)
