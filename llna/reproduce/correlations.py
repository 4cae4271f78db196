"""Section 4.4 of the paper: genotype against phenotype, for every rule of a resolution."""

from collections.abc import Iterator, Sequence

import numpy as np

from llna.engine import Rules
from llna.figures.atlas import genotype_figure, phenotype_figure
from llna.networks import Topology
from llna.reproduce import published
from llna.reproduce.content import Alternative, Claim, Difference, Evidence, Plate, Section, Topic
from llna.reproduce.criteria import exact, in_words, sampled
from llna.reproduce.estimates import mean_of
from llna.reproduce.experiments import Experiments
from llna.reproduce.morley import NO_DEFECT
from llna.reproduce.published import AUTHORS_RANDOM, LATTICE, SMALL_WORLD, TOPOLOGIES
from llna.studies.census import Census, genotypes, pearson
from llna.studies.core.ensemble import Ensemble
from llna.studies.core.final_values import Floats

_PAIRS = {"state": "HW and the final state", "defect": "BS and the final defect"}


def section(found: Experiments) -> Section:
    """Return the section's figure and claims."""
    census = found.censuses[SMALL_WORLD][0]
    plate = Plate(
        "Figure 4.5",
        f"All non-equivalent rules of r = {census.request.r}. Colour shows BS, and bars join the quartiles.",
        {
            f"Genotype at degree {published.DEGREE}": genotype_figure(census.request.r, published.DEGREE),
            f"Phenotype on {SMALL_WORLD.name}": phenotype_figure(census),
        },
        [census],
    )
    return Section("Genotype and phenotype", [plate], [*_shape(found.censuses[SMALL_WORLD]), *_coefficients(found)])


def difference(found: Experiments) -> Difference:
    """Explain the two correlation coefficients."""

    def row(on: Topology, genotype: str, ours: Floats, authors: Sequence[float]) -> list[str]:
        texts = [f"{each.value:.3f}\n± {each.high - each.value:.4f}" for each in map(mean_of, ours.T)]
        return [f"{on.name}; {genotype}", *texts, ", ".join(f"{value:.2f}" for value in authors) or "–"]

    nominal, theirs = f"k = {published.DEGREE}", published.AUTHORS_CORRELATIONS
    rows = []
    for steps, censuses in ("last ten", found.censuses), ("all", found.pooled_censuses):
        rows += [row(on, f"{nominal}; {steps}", _nominal(each), theirs.get(on, ())) for on, each in censuses.items()]
        weighted = _weighted(censuses[AUTHORS_RANDOM])
        rows.append(row(AUTHORS_RANDOM, f"all degrees; {steps}", weighted, published.AUTHORS_WEIGHTED_CORRELATIONS))
    return Difference(
        Topic.CORRELATIONS,
        "The two correlation coefficients",
        [
            f"The text gives R = {' and '.join(published.CORRELATIONS)} for the small world with p = 0.2, with "
            "genotypes at degree 8. The authors' own data give lower values for that setting. The printed pair is "
            "closest to their fully rewired network, with each genotype averaged over its degree distribution, so it "
            "may come from that run. The conclusion stands: genotype and phenotype are correlated on every topology.",
            "The text takes final values from the last ten steps, and so does llna by default. The authors' data are "
            "matched better by quartiles over all steps, which raises R for BS and defect. Both this and the choice of "
            "network are inferred from the match: the script for the census is not public.",
            "A smaller point shows here too. The network that the text calls random is, in the authors' data, the "
            "small world at p = 1. Every edge there keeps one end, so it has fewer nodes of low degree than G(n, m), "
            "which is what `random` means in llna. The table has both.",
        ],
        Evidence(
            "Pearson's R with its 95% interval. The last column is calculated from the authors' repository.",
            ("Network; genotype; steps", "HW and state", "BS and defect", "Authors' data"),
            rows,
        ),
        'on = llna.Topology("small-world", p=1)\n'
        'census, network = llna.census(5, on, pooling="all"), on.build()\n'
        "rules = [llna.Rule(5, beta, sigma) for beta, sigma in zip(census.beta, census.sigma)]\n"
        "numpy.corrcoef([llna.hamming_weight(rule, network) for rule in rules], census.state)\n"
        "numpy.corrcoef([llna.boolean_sensitivity(rule, network) for rule in rules], census.defect)",
        is_sampled=True,
    )


def _shape(repeats: Sequence[Census]) -> Iterator[Claim]:
    check = exact(published.NON_EQUIVALENT_RULES, len(repeats[0].beta))
    yield Claim("census-size", "§4.4", "The number of non-equivalent rules of r = 5.", check)
    largest = mean_of([each.defect[np.isin(each.state, (0, 1))].max() for each in repeats])
    yield Claim(
        "homogeneous-no-defect",
        "§4.4",
        "A rule whose final state is 0 or 1 has no final defect.",
        in_words("no defect", "the highest final defect of those rules", largest, below=NO_DEFECT),
    )
    obeying = [np.mean(each.defect < 2 * np.minimum(each.state, 1 - each.state) + NO_DEFECT) for each in repeats]
    measure = f"the share of rules with δ < 2 min(ρ, 1 − ρ) + {NO_DEFECT}"
    yield Claim(
        "state-limits-defect",
        "§4.4, Fig. 4.5",
        "The final state limits the final defect, as HW limits BS.",
        in_words("limits", measure, mean_of(obeying), above=0.95, style=".1%"),
    )


def _coefficients(found: Experiments) -> Iterator[Claim]:
    ours, weighted = (
        {on: _nominal(found.censuses[on]) for on in TOPOLOGIES},
        _weighted(found.pooled_censuses[AUTHORS_RANDOM]),
    )
    for index, (quantity, pair) in enumerate(_PAIRS.items()):
        printed = published.CORRELATIONS[index]
        other = sampled(printed, mean_of(weighted[:, index]))
        yield Claim(
            f"correlation-{quantity}",
            "§4.4",
            f"Pearson's R between {pair}, on the small world.",
            sampled(printed, mean_of(ours[SMALL_WORLD][:, index])),
            Alternative("at p = 1, over all steps, with the genotype of all degrees", other, Topic.CORRELATIONS),
        )
    drops = mean_of((ours[SMALL_WORLD] - ours[LATTICE]).min(axis=1))
    yield Claim(
        "lattice-correlates-less",
        "§4.4",
        "The correlations are smaller on highly regular networks.",
        in_words("smaller", "the lesser drop in R from small world to lattice", drops, above=0),
    )
    weakest = mean_of(np.min(list(ours.values()), axis=(0, 2)))
    yield Claim(
        "correlated",
        "Abstract, §4.4",
        "Genotype and phenotype are correlated, whatever the topology.",
        in_words("correlated", "the lowest of both R on the three topologies", weakest, above=0),
    )


def _nominal(repeats: Sequence[Census]) -> Floats:
    """Return [repeat, state or defect]."""
    return np.array([census.correlations for census in repeats])


def _weighted(repeats: Sequence[Census]) -> Floats:
    """Return the same on the authors' random networks, with genotypes over the degrees of all networks of a repeat."""
    coefficients = []
    for census in repeats:
        ensemble = Ensemble(AUTHORS_RANDOM, census.request.seed)
        degrees = np.concatenate([ensemble.network(index).degrees for index in range(census.request.networks)])
        weights, sensitivities = genotypes(Rules(census.request.r, census.beta, census.sigma), degrees)
        coefficients.append((pearson(weights, census.state), pearson(sensitivities, census.defect)))
    return np.array(coefficients)
