"""The commands that need no simulation: `genotype` and `candidates`."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from llna import genotype
from llna.checks import fraction, whole
from llna.cli.commands.command import Command, refuse
from llna.cli.commands.studies import rule_title
from llna.cli.options.arguments import ARGUMENTS, with_default
from llna.cli.options.conditions import NOISE, SYNCHRONY, chosen_conditions
from llna.cli.options.sources import (
    DEGREE,
    DIRECTED,
    EXAMPLE,
    FILE,
    READER_OPTIONS,
    REVERSED,
    TOPOLOGY,
    N,
    P,
    chosen_on,
)
from llna.cli.options.values import integers
from llna.cli.output.findings import OUTPUT_OPTIONS, Listing, check_output, write_output
from llna.conditions import Conditions
from llna.networks import Network, Topology
from llna.rule import MOORE_RESOLUTION, OWN, SYMMETRIC, AnyRule, rule_fields
from llna.studies import candidates
from llna.studies.core.result import Table

_MAX_DEGREE = 100_000  # the Derrida coefficient's cost grows faster than the degree
_NO_FIXED_POINT: dict[str, Any] = {"fixed_point": None, "slope": None, "stable": None}


def _run_genotype(given: Namespace) -> None:
    check_output(given)
    rule = given.rule
    density = fraction(given.density, "density")
    conditions = chosen_conditions(given)
    summary, rows, notes = [], [], []
    for degrees in _cases(given):
        row = _metrics(rule, degrees, density, conditions)
        points = genotype.fixed_points(rule, degrees, conditions=conditions)
        summary.append(row)
        cells = [{"fixed_point": each.rho, "slope": each.slope, "stable": bool(each.stable)} for each in points]
        rows += [row | each for each in cells or [_NO_FIXED_POINT]]
        notes.append(f"Fixed points of the mean field at degree {row['degree']:.4g}:")
        notes += list(map(_fixed_point_line, points)) or ["  every density"]
    equivalent = (
        rule.equivalent() if all(part.cut == SYMMETRIC for part in rule.parts) else "none, under the uniform cut"
    )
    heading = [rule_title(rule), f"Equivalent: {equivalent}. Derrida coefficient at density {density:g}."]
    facts = rule_fields(rule) | {"density": density, "seed": given.seed}
    write_output(given, Listing("genotype", heading, facts, _columns(rows), _columns(summary), notes))


def _cases(given: Namespace) -> list[int | Network]:
    """Return a degree or a network for each row."""
    if given.kind is None and given.path is None and given.example is None:
        refuse(given, (N, P, DIRECTED), "This applies to a topology. Name one with --topology.")
        refuse(given, (*READER_OPTIONS, REVERSED), "This applies to a file. Name one with --network.")
        return [whole(degree, "degree", 0, _MAX_DEGREE) for degree in given.degree or [Topology.degree]]
    ons = [chosen_on(Namespace(**vars(given) | {"degree": degree})) for degree in given.degree or [None]]
    return [on.build(given.seed) if isinstance(on, Topology) else on for on in ons]


def _metrics(rule: AnyRule, degrees: int | Network, density: float, conditions: Conditions) -> dict[str, Any]:
    parts = genotype.sensitivity_parts(rule, degrees)
    case: dict[str, Any] = {"degree": degrees}
    if isinstance(degrees, Network):
        case = {"topology": degrees.name, "degree": float(degrees.degrees.mean())}
    return case | {
        "hamming_weight": genotype.hamming_weight(rule, degrees),
        "boolean_sensitivity": sum(parts),
        **parts._asdict(),
        "derrida_coefficient": genotype.derrida_coefficient(rule, degrees, density, conditions=conditions),
    }


def _fixed_point_line(point: genotype.FixedPoint) -> str:
    return f"  {point.rho:.4f}  slope {point.slope:7.4f}  {'stable' if point.stable else 'not stable'}"


def _columns(rows: list[dict[str, Any]]) -> Table:
    return {name: [row[name] for row in rows] for name in rows[0]}


def _run_candidates(given: Namespace) -> None:
    check_output(given)
    degree = given.degree
    rules = candidates(given.r, degree, task=given.task, ties=given.ties)
    table = {
        "rule": list(map(str, rules)),
        "beta": [rule.beta for rule in rules],
        "sigma": [rule.sigma for rule in rules],
        "boolean_sensitivity": [genotype.boolean_sensitivity(rule, degree) for rule in rules],
        "slope": [genotype.mean_field_slope(rule, degree, 0.5) for rule in rules],
    }
    heading = [f"Candidates of r = {given.r} for {given.task} at degree {degree}: {len(rules):,}"]
    facts = {"r": given.r, "degree": degree, "task": given.task} | ({} if given.r % 2 else {"ties": given.ties})
    notes = ["The slope is that of the mean-field curve at density 1/2."]
    write_output(given, Listing("candidates", heading, facts, table, notes=notes))


GENOTYPE = Command(
    "genotype",
    "Hamming weight, sensitivity, Derrida coefficient and fixed points",
    "highlife --degree 4,8,12",
    (
        ARGUMENTS["rule"],
        replace(with_default("density", 0.5), help="the density at which to take the Derrida coefficient"),
        with_default("seed", 0),
        replace(
            DEGREE,
            help=f"a row for each: every node's degree, or a topology's mean degree (default: {Topology.degree})",
            parse=integers,
            metavar="K,K,...",
        ),
        replace(TOPOLOGY, help=f"average over the nodes of one network: {', '.join(TOPOLOGY.choices or ())}"),
        *(N, P, FILE, EXAMPLE, *READER_OPTIONS, REVERSED, NOISE, SYNCHRONY, *OUTPUT_OPTIONS),
    ),
    _run_genotype,
)
CANDIDATES = Command(
    "candidates",
    "the rules whose mean field suits a task",
    "9 --degree 8 --task sync",
    (
        replace(with_default("r", MOORE_RESOLUTION), nargs="?"),
        replace(DEGREE, help="every node's degree", default=Topology.degree, group="options"),
        with_default("task", "sync"),
        with_default("ties", OWN),
        *OUTPUT_OPTIONS,
    ),
    _run_candidates,
)
