"""Rules with a name."""

from typing import Any, NamedTuple

from llna.rule.chance import ChanceRule
from llna.rule.cuts import COIN
from llna.rule.plain import Rule, life_like


class Preset(NamedTuple):
    """A title, and a Rule or a ChanceRule."""

    title: str
    rule: Any


def _life_like(title: str, born: str, survive: str) -> Preset:
    return Preset(title, life_like(born, survive))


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
    "found-sync-chance": Preset(
        "Found synchroniser, with chance",
        ChanceRule((1, 0.9, 0, 0, 0, 0.01, 0, 0, 0.01), (0.96, 1, 0.53, 0.05, 0, 0.13, 0.09, 0.1, 0)),
    ),
    "found-majority": Preset("Found classifier", Rule(9, 496, 480)),
    "found-majority-13": Preset("Found classifier, r = 13", Rule(13, 8032, 7968)),
    "found-majority-robust": Preset("Found classifier, for more rings", Rule(23, 8381760, 8301568)),
    "found-majority-chance": Preset(
        "Found classifier, with chance",
        ChanceRule(
            (0, 0.09, 0.02, 0.02, 0.5, 0.98, 0.98, 0.95, 0.68), (0.32, 0.05, 0.02, 0.02, 0.5, 0.98, 0.98, 0.91, 1)
        ),
    ),
    "paper-pair": Preset("Paper's equivalence example", Rule(5, 11, 19)),
    "paper-pair-equivalent": Preset("Paper's example, dead and alive exchanged", Rule(5, 6, 5)),
    "paper-self-equivalent": Preset("Paper's self-equivalent example", Rule(5, 6, 19)),
}

SPREADING = "Voting and spreading"
PRESET_GROUPS = {
    "Life and its relatives": ("life", "highlife", "morley", "day-and-night", "34-life", "2x2"),
    "Growing shapes": ("seeds", "life-without-death", "maze", "coral", "diamoeba"),
    "Patterns that copy themselves": ("replicator", "fredkin", "rule-150"),
    SPREADING: ("vote", "anneal", "watts-majority"),
    "Blinking together": (
        "paper-sync", "watts-contrarian", "found-sync", "found-sync-fast", "found-sync-13", "found-sync-robust",
        "found-sync-chance",
    ),
    "Finding the majority": (
        "paper-majority", "found-majority", "found-majority-13", "found-majority-robust", "found-majority-chance",
    ),
    "The paper's examples of equivalence": ("paper-pair", "paper-pair-equivalent", "paper-self-equivalent"),
}  # fmt: skip
