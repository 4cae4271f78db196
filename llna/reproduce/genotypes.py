"""Section 3 of the paper: Hamming weight, Boolean sensitivity and their symmetries."""

from collections.abc import Iterator

import numpy as np

from llna import genotype
from llna.engine import Rules
from llna.figures.curves import by_degree_figure, derrida_figure, mean_field_figure
from llna.figures.diagram import rule_diagram
from llna.networks import Network
from llna.reproduce import published
from llna.reproduce.content import Claim, Plate, Section
from llna.reproduce.criteria import FLOAT_ERROR, exact, identical, in_words, rounded, sampled
from llna.reproduce.estimates import mean_of
from llna.reproduce.experiments import Sizes
from llna.reproduce.published import HIGHLIFE
from llna.rule import Rule, all_codes, intervals
from llna.studies.census import genotypes
from llna.studies.curves import curves

_MEASURES = {"HW": genotype.hamming_weight, "BS": genotype.boolean_sensitivity}
_LARGE_DEGREE = 10_000
_EVERY_RULE = "every rule of r = 5"


def section(seed: int, sizes: Sizes) -> Section:
    """Return the section's figures and claims."""
    degrees = tuple(published.HIGHLIFE_BY_DEGREE)
    on_random = curves(HIGHLIFE, published.RANDOM, seed=seed)
    plates = [
        Plate(
            "Figure 3.1",
            "HighLife at two degrees. The stems show which densities occur, and how often.",
            {f"Degree {degree}": rule_diagram(HIGHLIFE, degree) for degree in degrees},
        ),
        Plate(
            "Figure 3.2",
            "HighLife on one random network. HW is the mean-field curve's height at ½, and BS is the Derrida curve's "
            "slope at 0.",
            {
                "Mean-field curve": mean_field_figure(on_random, degrees),
                "Derrida curve": derrida_figure(on_random, degrees),
                "By degree": by_degree_figure(on_random),
            },
            [on_random],
        ),
    ]
    networks = [published.RANDOM.build(seed, index=index) for index in range(sizes.repeats * sizes.networks)]
    claims = [*_diagram(), *_highlife(networks), *_relations(networks[0]), *_symmetries(networks[0])]
    return Section("Genotype", plates, claims)


def _diagram() -> Iterator[Claim]:
    def skipped(degree: int) -> str:
        return _names(tuple(sorted(set(range(HIGHLIFE.r)) - set(intervals(HIGHLIFE.r, degree).tolist()))))

    for degree, printed in ((4, published.SKIPPED_AT_DEGREE_4), (12, ())):
        statement = f"The intervals that degree {degree} cannot reach."
        yield Claim(f"skipped-{degree}", "Fig. 3.1", statement, exact(_names(printed), skipped(degree)))
    central = published.COMMONEST_AT_DEGREE_12
    share = float(genotype.fair_binomial(12)[np.isin(intervals(HIGHLIFE.r, 12), central)].sum())
    yield Claim(
        "central-intervals",
        "Fig. 3.1",
        f"At degree 12, most neighbourhoods fall in {_names(central)}.",
        in_words("most", "their share", share, above=0.5, style=".1%"),
    )


def _highlife(networks: list[Network]) -> Iterator[Claim]:
    for index, (name, measure) in enumerate(_MEASURES.items()):
        for degree, printed in published.HIGHLIFE_BY_DEGREE.items():
            check = rounded(printed[index], measure(HIGHLIFE, degree))
            yield Claim(f"{name.lower()}-{degree}", "Fig. 3.2", f"{name} of HighLife at degree {degree}.", check)
        yield Claim(
            f"{name.lower()}-random",
            "Fig. 3.2",
            f"{name} of HighLife on a random network (ours is the mean of {len(networks)}).",
            sampled(published.HIGHLIFE_ON_RANDOM[index], mean_of([measure(HIGHLIFE, each) for each in networks])),
        )


def _relations(network: Network) -> Iterator[Claim]:
    yield Claim(
        "mean-field-at-half",
        "§3.1",
        "The mean-field curve at ρ = ½ is HW (HighLife on a random network).",
        identical(genotype.mean_field(HIGHLIFE, network, 0.5), genotype.hamming_weight(HIGHLIFE, network)),
    )
    yield Claim(
        "derrida-slope",
        "§3.2",
        "The Derrida curve's slope at 0 is BS (HighLife on a random network).",
        identical(
            2 ** genotype.derrida_coefficient(HIGHLIFE, network), genotype.boolean_sensitivity(HIGHLIFE, network)
        ),
    )
    rules = Rules(5, *all_codes(5))
    weights, sensitivities = genotypes(rules, published.DEGREE)
    ceiling = 2 * (published.DEGREE + 1) * np.minimum(weights, 1 - weights)
    yield Claim(
        "hw-limits-bs",
        "§3.3, Fig. 4.5",
        f"HW limits BS: the number of rules above 2(k + 1) min(HW, 1 − HW) ({_EVERY_RULE}, k = {published.DEGREE}).",
        exact(0, int((sensitivities > ceiling + FLOAT_ERROR).sum())),
    )
    born, survives = (codes >> rules.r // 2 & 1 for codes in (rules.beta, rules.sigma))
    yield Claim(
        "large-degree",
        "§3.3",
        f"At large degree the middle interval alone sets HW, and BS is its identity sensitivity ({_EVERY_RULE}, "
        f"k = {_LARGE_DEGREE:,}).",
        identical(genotypes(rules, _LARGE_DEGREE), [(born + survives) / 2, born ^ survives]),
    )


def _symmetries(network: Network) -> Iterator[Claim]:
    rules = [Rule(5, beta, sigma) for beta, sigma in np.transpose(all_codes(5)).tolist()]
    weights, sensitivities = genotypes(Rules.of(*rules), network)
    for operation, place, statement, expected in (
        (Rule.swapped, "Table 3.1", "Exchanging B and S keeps HW and BS", weights),
        (Rule.mirrored, "Table 3.1", "Mirroring the intervals keeps HW and BS", weights),
        (Rule.complemented, "Table 3.1", "Toggling the outputs keeps BS and turns HW into 1 − HW", 1 - weights),
        (Rule.equivalent, "§3.3", "Equivalent rules have the same BS and complementary HW", 1 - weights),
    ):
        check = identical(genotypes(Rules.of(*map(operation, rules)), network), [expected, sensitivities])
        yield Claim(f"symmetry-{operation.__name__}", place, f"{statement} ({_EVERY_RULE}, random network).", check)


def _names(indices: tuple[int, ...]) -> str:
    return ", ".join(f"R{'₀₁₂₃₄₅₆₇₈'[index]}" for index in indices) or "none"
