"""Life-like rules: density intervals, notations, presets and symmetries."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from llna.checks import InputError, one_of, shown, whole
from llna.drawing import draw

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MAX_RESOLUTION = 31
MOORE_RESOLUTION = 9

OWN, OTHER, COIN = "own", "other", "coin"
# Whether a dead and a live node take the upper interval at exactly 1/2. A coin picks one of two such pairs.
TIES = {OWN: ((0, 1),), OTHER: ((1, 0),), COIN: ((0, 0), (1, 1))}

Codes = TypeVar("Codes", int, NDArray[np.int64])


def valid_resolution(r: object) -> int:
    """Return `r` as a resolution, from 1 to 31."""
    return whole(r, "r", 1, MAX_RESOLUTION)


def valid_ties(ties: object, r: int) -> str:
    """Return a kind of tie. An odd r has no ties, so all kinds are one."""
    checked = one_of(ties, "ties", TIES)
    return OWN if r % 2 else checked


@lru_cache(maxsize=128)
def intervals(r: int, degree: int) -> NDArray[np.int64]:
    """Return the density interval of 0, 1, ..., `degree` live neighbours.

    Densities land exactly on boundaries, where floats can err, so this uses integers only. For an even r, a density of
    exactly 1/2 gets the upper of its two intervals.

    >>> intervals(9, 4).tolist()
    [0, 2, 4, 6, 8]
    """
    live, k = np.arange(degree + 1, dtype=np.int64), max(degree, 1)
    found = np.where(2 * live <= k, live * r // k, r - 1 - (k - live) * r // k)
    found.flags.writeable = False  # every caller gets this one array
    return found


def segments(r: int, degree: int) -> NDArray[np.int64]:
    """Return the segment of each count. Segments are the intervals, and for an even r the tie between the middle two.

    >>> segments(2, 4).tolist()
    [0, 0, 1, 2, 2]
    """
    return intervals(r, degree) if r % 2 else intervals(r, degree) + (2 * np.arange(degree + 1) > max(degree, 1))


def segment_codes(r: int, beta: Codes, sigma: Codes, ties: str) -> list[tuple[Codes, Codes]]:
    """Return β and σ with a bit for each segment: one such pair, or one for each side of a coin."""
    if r % 2:
        return [(beta, sigma)]
    half = r // 2

    def with_tie(code: Codes, takes_upper: int) -> Codes:
        return code & (1 << half) - 1 | (code >> half - 1 + takes_upper & 1) << half | code >> half << half + 1

    return [(with_tie(beta, dead), with_tie(sigma, alive)) for dead, alive in TIES[ties]]


def mirror(codes: Codes, r: int) -> Codes:
    """Return sets of intervals, as codes, reflected around density 1/2."""
    mirrored = codes & 0
    for interval in range(r):
        mirrored |= (codes >> interval & 1) << (r - 1 - interval)
    return mirrored


def equivalent_codes(r: int, beta: Codes, sigma: Codes) -> tuple[Codes, Codes]:
    """Return (β, σ) of the equivalent rule, for one rule or for arrays of them."""
    everything = 2**r - 1
    return everything - mirror(sigma, r), everything - mirror(beta, r)


def is_representative(r: int, beta: NDArray[np.int64], sigma: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Return which rules have a (β, σ) no larger than their equivalent's."""
    other_beta, other_sigma = equivalent_codes(r, beta, sigma)
    return (beta < other_beta) | ((beta == other_beta) & (sigma <= other_sigma))


def count_non_equivalent(r: int) -> int:
    """Return the number of rules of resolution `r`, counting equivalent rules once."""
    return 2 ** (2 * r - 1) + 2 ** (r - 1)


def all_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of every rule, in order."""
    return np.divmod(np.arange(4**r, dtype=np.int64), 2**r)


def non_equivalent_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of one representative of each pair of equivalent rules, in order."""
    codes = np.arange(2**r, dtype=np.int64)
    beta, sigma = np.nonzero(is_representative(r, codes[:, None], codes[None, :]))
    return beta.astype(np.int64), sigma.astype(np.int64)


def self_equivalent_codes(r: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return β and σ of the rules that are their own equivalent, in order."""
    beta = np.arange(2**r, dtype=np.int64)
    return beta, 2**r - 1 - mirror(beta, r)


@dataclass(frozen=True, order=True, repr=False)
class Rule:
    """A Life-like rule φ(r, β, σ).

    The density of live neighbours falls in one of `r` intervals. A dead node is born if that interval's bit is set
    in `beta`, and a live node survives if it is set in `sigma`. A node without neighbours keeps its state.

    With an even r, a density of exactly 1/2 lies between two intervals. Under `ties="own"` a dead node takes the
    lower and a live node the upper, under "other" the reverse, and under "coin" a fair coin decides.

    >>> Rule.parse("B3/S23")
    Rule(r=9, beta=8, sigma=12)
    """

    r: int
    beta: int
    sigma: int
    _: KW_ONLY
    ties: str = OWN

    def __post_init__(self) -> None:
        object.__setattr__(self, "r", valid_resolution(self.r))
        object.__setattr__(self, "ties", valid_ties(self.ties, self.r))
        for field, symbol in (("beta", "β"), ("sigma", "σ")):
            code = whole(getattr(self, field), field, 0, 2**self.r - 1, name=f"With r = {self.r}, {symbol} ({field})")
            object.__setattr__(self, field, code)

    def __str__(self) -> str:
        code = f"R{self.r}B{self.beta}S{self.sigma}"
        return code if self.ties == OWN else f"{code}-{self.ties}"

    def __repr__(self) -> str:
        return f"Rule({', '.join(f'{name}={value!r}' for name, value in rule_fields(self).items())})"

    @classmethod
    def parse(cls, text: str) -> Rule:
        """Read `9,8,12`, `R9B8S12`, Golly's `B3/S23`, the survive-first `23/3`, or a preset's name.

        The first two may end in a kind of tie: `2,1,1,coin` or `R2B1S1-coin`.
        """
        if isinstance(text, str) and len(text) <= 200:
            compact = "".join(text.lower().split())
            if codes := _TRIPLE.fullmatch(text.strip().lower()) or _LETTERED.fullmatch(compact):
                return cls(*map(int, codes.groups()[:3]), ties=codes["ties"] or OWN)
            if preset := _PRESET_BY_SPELLING.get(_letters_and_digits(text)):
                return preset.rule
            for notation in _DIGIT_LISTS:
                if digits := notation.fullmatch(compact):
                    return cls(MOORE_RESOLUTION, _digits_to_code(digits["born"]), _digits_to_code(digits["survive"]))
        raise InputError(
            f"{shown(text)} is not a rule. Write 9,8,12 or R9B8S12 or B3/S23 or 23/3, or a name such as life.", "rule"
        )

    @property
    def born(self) -> tuple[int, ...]:
        """The intervals in which a dead node comes alive."""
        return tuple(i for i in range(self.r) if self.beta >> i & 1)

    @property
    def survive(self) -> tuple[int, ...]:
        """The intervals in which a live node stays alive."""
        return tuple(i for i in range(self.r) if self.sigma >> i & 1)

    @property
    def golly(self) -> str | None:
        """Golly's notation, which exists for r = 9 only."""
        if self.r != MOORE_RESOLUTION:
            return None
        return f"B{''.join(map(str, self.born))}/S{''.join(map(str, self.survive))}"

    @property
    def name(self) -> str | None:
        """The preset's title, if this rule is one."""
        return next((preset.title for preset in PRESETS.values() if preset.rule == self), None)

    def table(self, degree: int) -> NDArray[Any]:
        """Return the next state, indexed by [own state, number of live neighbours]. Under coin ties, its chance."""
        found = tables(self, whole(degree, "degree", 0, 2**31))
        return found.mean(axis=0) if self.ties == COIN else found[0].copy()

    def plot(self, degree: int = 8) -> Figure:
        """Return the rule's diagram, with the densities that a node of this degree can have."""
        return draw("plot_rule", self, degree=degree)

    def equivalent(self) -> Rule:
        """Return the rule that behaves the same with dead and alive exchanged."""
        return Rule(self.r, *equivalent_codes(self.r, self.beta, self.sigma), ties=self.ties)

    def representative(self) -> Rule:
        """Return whichever of this rule and its equivalent has the smaller (β, σ)."""
        return min(self, self.equivalent())

    def swapped(self) -> Rule:
        """Return the rule with born and survive exchanged. Hamming weight and sensitivity stay."""
        return Rule(self.r, self.sigma, self.beta, ties=_REVERSED_TIES[self.ties])

    def mirrored(self) -> Rule:
        """Return the rule reflected around density 1/2. Hamming weight and sensitivity stay."""
        return Rule(self.r, mirror(self.beta, self.r), mirror(self.sigma, self.r), ties=_REVERSED_TIES[self.ties])

    def complemented(self) -> Rule:
        """Return the rule with every output toggled. Sensitivity stays, and the Hamming weight becomes 1 − HW."""
        everything = 2**self.r - 1
        return replace(self, beta=everything - self.beta, sigma=everything - self.sigma)


@lru_cache(maxsize=64)
def tables(rule: Rule, degree: int) -> NDArray[np.bool_]:
    """Return the next state as [side of the coin, own state, live neighbours]. Without a coin there is one side.

    Callers share the array, so they must not change it.
    """
    if degree == 0:
        return np.array([[[False], [True]]])
    codes = np.array(segment_codes(rule.r, rule.beta, rule.sigma, rule.ties))
    return (codes[:, :, None] >> segments(rule.r, degree) & 1).astype(bool)


def rule_fields(rule: Rule) -> dict[str, Any]:
    """Return r, beta and sigma, and the ties of an even r."""
    return {"r": rule.r, "beta": rule.beta, "sigma": rule.sigma} | ({} if rule.r % 2 else {"ties": rule.ties})


RuleLike: TypeAlias = Rule | str | tuple[int, int, int]


def valid_rule(rule: object) -> Rule:
    """Return a Rule, also for any notation and for (r, β, σ)."""
    if isinstance(rule, str):
        return Rule.parse(rule)
    if isinstance(rule, tuple | list) and len(rule) == 3:
        return Rule(*rule)
    if not isinstance(rule, Rule):
        raise InputError(
            f'rule must be a Rule, a text such as "B3/S23", or (r, beta, sigma), not {shown(rule)}.', "rule"
        )
    return rule


def valid_rules(rules: object, field: str) -> tuple[Rule, ...]:
    """Return one or more rules."""
    found = tuple(map(valid_rule, rules)) if isinstance(rules, Iterable) and not isinstance(rules, str) else ()
    if not found:
        raise InputError(f"{field} must be a sequence of at least one Rule, not {shown(rules)}.", field)
    return found


def _digits_to_code(digits: str) -> int:
    if "9" in digits:
        raise InputError("B/S notation counts 0 to 8 neighbours, so 9 cannot occur. For codes, write R9B8S12.", "rule")
    return sum(1 << int(digit) for digit in set(digits))


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\s_'-]", "", text.lower().replace("&", "and"))


_TIES = rf"(?:[-/,;\s]*(?:ties\s*=\s*)?(?P<ties>{'|'.join(TIES)}))?"
_TRIPLE = re.compile(rf"φ?\s*[(\[]?\s*(-?[0-9]+)\s*[,;\s]\s*(-?[0-9]+)\s*[,;\s]\s*(-?[0-9]+){_TIES}\s*[)\]]?")
_LETTERED = re.compile(rf"r([0-9]+)[/,]?b([0-9]+)[/,]?s([0-9]+){_TIES}")
_REVERSED_TIES = {OWN: OTHER, OTHER: OWN, COIN: COIN}
_DIGIT_LISTS = (
    re.compile(r"b(?P<born>[0-9]*)/?s(?P<survive>[0-9]*)"),
    re.compile(r"s(?P<survive>[0-9]*)/?b(?P<born>[0-9]*)"),
    re.compile(r"(?P<survive>[0-9]*)/(?P<born>[0-9]*)"),
)


class Preset(NamedTuple):
    """A rule with a name."""

    title: str
    rule: Rule


def _life_like(title: str, born: str, survive: str) -> Preset:
    return Preset(title, Rule(MOORE_RESOLUTION, _digits_to_code(born), _digits_to_code(survive)))


PRESETS = {
    "life": _life_like("Game of Life", "3", "23"),
    "highlife": _life_like("HighLife", "36", "23"),
    "morley": _life_like("Morley", "368", "245"),
    "day-and-night": _life_like("Day & Night", "3678", "34678"),
    "seeds": _life_like("Seeds", "2", ""),
    "replicator": _life_like("Replicator", "1357", "1357"),
    "fredkin": _life_like("Fredkin", "1357", "02468"),
    "life-without-death": _life_like("Life without Death", "3", "012345678"),
    "34-life": _life_like("34 Life", "34", "34"),
    "2x2": _life_like("2x2", "36", "125"),
    "diamoeba": _life_like("Diamoeba", "35678", "5678"),
    "anneal": _life_like("Anneal", "4678", "35678"),
    "maze": _life_like("Maze", "3", "12345"),
    "coral": _life_like("Coral", "3", "45678"),
    "vote": _life_like("Majority vote", "5678", "45678"),
    "rule-150": Preset("Wolfram's rule 150", Rule(3, 2, 5)),
    "paper-sync": Preset("Paper's synchroniser", Rule(9, 23, 47)),
    "paper-majority": Preset("Paper's classifier", Rule(9, 23, 47).complemented()),
    "watts-contrarian": Preset("Watts's contrarian", Rule(2, 1, 1, ties=COIN)),
    "watts-majority": Preset("Watts's majority", Rule(2, 2, 2, ties=COIN)),
    "found-sync": Preset("Found synchroniser", Rule(9, 7, 12)),
    "found-sync-fast": Preset("Found synchroniser, faster", Rule(9, 7, 10)),
    "found-sync-13": Preset("Found synchroniser, r = 13", Rule(13, 159, 223)),
    "found-sync-robust": Preset("Found synchroniser, for all rings", Rule(23, 2323359, 4223)),
    "found-majority": Preset("Found classifier", Rule(9, 496, 480)),
    "found-majority-13": Preset("Found classifier, r = 13", Rule(13, 8032, 7968)),
    "found-majority-robust": Preset("Found classifier, for more rings", Rule(23, 8381760, 8301568)),
    "paper-pair": Preset("Paper's equivalence example", Rule(5, 11, 19)),
    "paper-pair-equivalent": Preset("Its equivalent", Rule(5, 6, 5)),
    "paper-self-equivalent": Preset("Paper's self-equivalent example", Rule(5, 6, 19)),
}
_PRESET_BY_SPELLING = {
    _letters_and_digits(spelling): preset for key, preset in PRESETS.items() for spelling in (key, preset.title)
} | {"move": PRESETS["morley"], "conway": PRESETS["life"]}
