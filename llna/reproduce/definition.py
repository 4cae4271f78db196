"""Section 2 of the paper: intervals, notation and equivalence."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from llna.figures.diagram import rule_diagram
from llna.figures.theme import rule_label
from llna.networks import Network, Topology
from llna.reproduce import published
from llna.reproduce.content import Alternative, Claim, Difference, Evidence, Plate, Section, Topic
from llna.reproduce.criteria import exact, identical
from llna.rule import MAX_RESOLUTION, Rule, all_codes, equivalent_codes, intervals, non_equivalent_codes
from llna.studies.evolve import evolve

_COUNTED_RESOLUTIONS = (1, 3, 5, 7, 9)
_STEPS = 20


def section(seed: int) -> Section:
    """Return the section's figure and claims."""
    panels = {rule_label(published.LIFE): rule_diagram(published.LIFE, published.DEGREE)}
    caption = "The Game of Life as a network rule. The stems mark the densities that eight neighbours can have."
    return Section("Definition", [Plate("Figure 2.1", caption, panels)], [*_notation(seed), *_equivalence(seed)])


def difference(seed: int) -> Difference:
    """Explain the printed example of equivalent rules."""
    rule, printed = published.EQUIVALENT_PAIR
    rows = [
        (source, rule_label(other), f"{np.mean(_complemented_run(rule, seed) != _run_of_complement(other, seed)):.1%}")
        for source, other in (("The text", printed), ("Equation 2.4", rule.equivalent()))
    ]
    return Difference(
        Topic.EQUIVALENT,
        "The example of two equivalent rules",
        [
            f"The text pairs {rule_label(rule)} with {rule_label(printed)}. The equation just above it gives "
            f"{rule_label(rule.equivalent())}, so the two subscripts seem to have changed places in print. The "
            "equation is right, and nothing else in the paper depends on the example."
        ],
        Evidence(
            f"Each rule runs for {_STEPS} steps from the complement of a start of {rule_label(rule)}. An equivalent "
            "rule stays the exact complement.",
            ("Source", "Rule", "States that are not the complement"),
            rows,
        ),
        f"llna.Rule({rule.r}, {rule.beta}, {rule.sigma}).equivalent().swapped()",
    )


def _notation(seed: int) -> Iterator[Claim]:
    yield Claim(
        "moore",
        "§2",
        "With r = 9, each number of live Moore neighbours has an interval of its own.",
        exact(9, len(set(intervals(9, 8).tolist()))),
    )
    cases = [(r, intervals(r, degree)) for r in range(1, MAX_RESOLUTION + 1, 2) for degree in range(1, 65)]
    yield Claim(
        "mirror",
        "Eq. 2.2",
        f"Complementing the neighbours mirrors the interval (every odd r to {MAX_RESOLUTION}, every degree to 64).",
        identical(np.concatenate([found + found[::-1] - (r - 1) for r, found in cases]), 0),
    )
    states = _run(published.LIFE, published.LATTICE.build(), seed).reshape(_STEPS + 1, 30, 30)
    block = sum(np.roll(states, (down, right), (1, 2)).astype(int) for down in (-1, 0, 1) for right in (-1, 0, 1))
    yield Claim(
        "life",
        "§2, Fig. 2.1",
        f"{rule_label(published.LIFE)} on the lattice is the Game of Life (against a direct run on a grid).",
        identical(states[1:], ((block == 3) | (states & (block == 4)))[:-1]),
    )
    states = _run(published.RULE_150, Topology("ring", degree=2, p=0).build(), seed)
    pattern = 4 * np.roll(states, 1, 1) + 2 * states + np.roll(states, -1, 1)
    yield Claim(
        "rule-150",
        "§2",
        f"{rule_label(published.RULE_150)} on a cycle is Wolfram's rule 150 (against a direct run).",
        identical(states[1:], (150 >> pattern & 1)[:-1]),
    )
    for key, place, rule, golly in (
        ("highlife", "§3", published.HIGHLIFE, "B36/S23"),
        ("morley", "§4.2", published.MORLEY, "B368/S245"),
    ):
        statement = f"The code of {rule.name}, {golly}."
        yield Claim(key, place, statement, exact(rule_label(rule), rule_label(Rule.parse(golly))))


def _equivalence(seed: int) -> Iterator[Claim]:
    rule, printed = published.EQUIVALENT_PAIR
    yield Claim(
        "equivalence",
        "Eq. 2.4",
        "The equation's equivalent rule, run from the complemented start, gives the complemented run.",
        identical(_complemented_run(rule, seed), _run_of_complement(rule.equivalent(), seed)),
    )
    exchanged = exact(rule_label(printed), rule_label(rule.equivalent().swapped()))
    yield Claim(
        "equivalent-example",
        "§2",
        f"The equivalent of {rule_label(rule)}.",
        exact(rule_label(printed), rule_label(rule.equivalent())),
        Alternative("with β and σ exchanged", exchanged, Topic.EQUIVALENT),
    )
    own = published.SELF_EQUIVALENT
    statement = f"The equivalent of {rule_label(own)} is that rule itself."
    yield Claim("self-equivalent-example", "§2", statement, exact(rule_label(own), rule_label(own.equivalent())))
    counts = zip(*map(_count_rules, _COUNTED_RESOLUTIONS), strict=True)
    formulas = {
        ("all-rules", "There are 2²ʳ rules"): [2 ** (2 * r) for r in _COUNTED_RESOLUTIONS],
        ("self-equivalent", "2ʳ rules are their own equivalent"): [2**r for r in _COUNTED_RESOLUTIONS],
        ("non-equivalent", "2²ʳ⁻¹ + 2ʳ⁻¹ rules are non-equivalent"): [
            2 ** (2 * r - 1) + 2 ** (r - 1) for r in _COUNTED_RESOLUTIONS
        ],
    }
    for ((key, statement), formula), counted in zip(formulas.items(), counts, strict=True):
        check = exact(", ".join(map(str, formula)), ", ".join(map(str, counted)))
        yield Claim(key, "§2", f"{statement} (listed for each odd r to {_COUNTED_RESOLUTIONS[-1]}).", check)


def _count_rules(r: int) -> tuple[int, int, int]:
    beta, sigma = all_codes(r)
    other_beta, other_sigma = equivalent_codes(r, beta, sigma)
    return len(beta), int(((beta == other_beta) & (sigma == other_sigma)).sum()), len(non_equivalent_codes(r)[0])


def _run(rule: Rule, network: Network, seed: int, *, complement: bool = False) -> NDArray[np.bool_]:
    start = np.random.default_rng(seed).random(network.n_nodes) < 0.5
    return evolve(rule, network, start ^ complement, _STEPS)


def _complemented_run(rule: Rule, seed: int) -> NDArray[np.bool_]:
    return ~_run(rule, published.RANDOM.build(seed), seed)


def _run_of_complement(rule: Rule, seed: int) -> NDArray[np.bool_]:
    return _run(rule, published.RANDOM.build(seed), seed, complement=True)
