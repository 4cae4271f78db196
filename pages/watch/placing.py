"""Choosing the rule and the torus for a pattern."""

import math
import re
from typing import Any

from llna.checks import InputError, shown
from llna.networks import Topology
from llna.networks.patterns import FAMOUS, MAX_RLE_BYTES, Pattern, write_rle
from llna.networks.topology import link_fields
from llna.rule import SYMMETRIC, AnyRule, Rule, parse_rule, rule_fields
from llna.web.ui.fields import usual_conditions
from pages.watch.limits import most_lattice_nodes
from pages.watch.run import INVERTED, PASTED

MOORE_DEGREE = 8

_LEAST_MARGIN = 20
_LONG_LINK = 2000
_TORUS = re.compile(r"T([0-9]{1,6})(?:,([0-9]{1,6}))?", re.IGNORECASE)


def famous_settings(key: str) -> dict[str, Any]:
    """Return the settings that show a famous pattern."""
    famous = FAMOUS[key]
    return _lattice(rule_of(famous.pattern), famous.side, famous.side) | {"pattern": key}


def pasted_settings(pattern: Pattern) -> tuple[dict[str, Any], list[str]]:
    """Return the settings that show a pattern, and what its owner should know about them."""
    rule = rule_of(pattern)
    notes = [] if pattern.rule else ["The pattern names no rule, so it runs under the Game of Life."]
    is_inverted, about_b0 = _as_golly_means_it(pattern, rule)
    notes += [*pattern.notes, *about_b0]
    shape = _own_torus(pattern)
    if not shape:
        shape = _roomy_torus(pattern)
        if pattern.grid:
            notes.append(
                f"Its grid {shown(pattern.grid)} is not to be had here, or is too small for it. It is on a "
                f"{shape[1]} × {shape[0]} torus instead, and may behave differently."
            )
    rle = _with_rule(write_rle(pattern), rule)
    if len(rle) > _LONG_LINK:
        notes.append("A link holds the whole pattern, and some mail and chat programs cut links this long.")
    return _lattice(rule, *shape) | {"pattern": INVERTED if is_inverted else PASTED, "rle": rle}, notes


def _with_rule(rle: str, rule: AnyRule) -> str:
    """Name the pattern's own rule, if there is room, so that the caption can tell when the run has another."""
    named = f"#r {rule.golly or rule}\n{rle}"
    return named if len(named.encode()) <= MAX_RLE_BYTES else rle


def _as_golly_means_it(pattern: Pattern, rule: AnyRule) -> tuple[bool, list[str]]:
    """Return whether the file's cells are the dead ones, and a note on that.

    Golly keeps its endless background dead. Under B0 it therefore stores and shows the inverse of each generation
    whose background is alive: all of them with S8, and the odd ones without.
    """
    if not isinstance(rule, Rule) or not rule.golly or 0 not in rule.born:
        return False, []
    inverted = "so here the pattern is dead cells on a live torus."
    if 8 in rule.survive:
        return True, [f"Under a rule with B0 and S8, Golly inverts the cells, {inverted}"]
    flashing = "Under a rule with B0 and without S8, the background flashes. Golly hides that by inverting odd steps"
    if pattern.at_odd_generation:
        return True, [f"{flashing}. This file was saved at one, {inverted}"]
    return False, [f"{flashing}, so here those are the negative of what it shows."]


def _lattice(rule: AnyRule, rows: int, columns: int) -> dict[str, Any]:
    """Return every setting that a pattern's run depends on. None takes one back to its default."""
    size = link_fields(Topology("lattice", n=rows * columns, width=columns))["n"]
    network = {"kind": "lattice", "n": size, "degree": MOORE_DEGREE}
    has_codes = isinstance(rule, Rule) and rule.cut == SYMMETRIC
    codes = {"ties": None} | rule_fields(rule) if has_codes else {"rule": str(rule)}
    return {"mix": None} | codes | network | usual_conditions()


def rule_of(pattern: Pattern) -> AnyRule:
    """Return the rule that a pattern names, or else Life."""
    try:
        return parse_rule(pattern.rule or "life")
    except InputError:
        raise InputError(
            f"The pattern's rule {shown(pattern.rule)} is not Life-like. Only rules such as B3/S23 run here, which "
            "have two states and count the eight nearest cells.",
            "rle",
        ) from None


def _own_torus(pattern: Pattern) -> tuple[int, int] | None:
    """Return the rows and columns of the torus that the pattern names, if it can be had."""
    torus = _TORUS.fullmatch(pattern.grid)
    if not torus:
        return None
    columns, rows = int(torus[1]), int(torus[2] or torus[1])
    is_possible = min(rows, columns) >= 3 and rows * columns <= most_lattice_nodes()
    return (rows, columns) if is_possible and pattern.fits(rows, columns) else None


def _roomy_torus(pattern: Pattern) -> tuple[int, int]:
    """Return a square with room to spare, or else as much of it as the server takes."""
    (rows, columns), most = pattern.cells.shape, most_lattice_nodes()
    extent = max(rows, columns)
    side = min(-(-(extent + 2 * max(_LEAST_MARGIN, extent // 4)) // 10) * 10, math.isqrt(most))
    if side >= extent:
        return side, side
    for margin in range(2 * _LEAST_MARGIN, 1, -1):
        if (rows + margin) * (columns + margin) <= most:
            return rows + margin, columns + margin
    raise InputError(
        f"The pattern is {pattern.size} cells, and does not fit: this server's largest torus has {most:,}.", "rle"
    )
