"""What a rule and a degree distribution predict, without simulating (Rollier et al., section 3).

`degrees` is one degree, a sequence of node degrees, or a network; a topology stands for its `build()`. Every
quantity is the average over those nodes.
A run and its twin compare one draw with their chances, so they differ by as much as those do.
"""

from llna.genotype.degrees import Degrees, Distribution, Population, at_degree, distribution, population, population_on
from llna.genotype.mean_field_and_derrida import (
    FixedPoint,
    cobweb,
    derrida,
    derrida_coefficient,
    derrida_curve,
    fixed_points,
    mean_field,
    mean_field_slope,
)
from llna.genotype.sensitivity import (
    Sensitivity,
    boolean_sensitivity,
    by_degree,
    fair_binomial,
    hamming_weight,
    sensitivity_parts,
    weights_and_sensitivities,
)

__all__ = [
    "Degrees",
    "Distribution",
    "FixedPoint",
    "Population",
    "Sensitivity",
    "at_degree",
    "boolean_sensitivity",
    "by_degree",
    "cobweb",
    "derrida",
    "derrida_coefficient",
    "derrida_curve",
    "distribution",
    "fair_binomial",
    "fixed_points",
    "hamming_weight",
    "mean_field",
    "mean_field_slope",
    "population",
    "population_on",
    "sensitivity_parts",
    "weights_and_sensitivities",
]
