"""Controls, declared as data. A field's key is its name in the URL, so keys and defaults are kept for good."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from llna.conditions import SEEDINGS
from llna.networks.examples import EXAMPLES
from llna.networks.topology import DIRECTED_KINDS, KINDS, KINDS_WITH_P
from llna.rule import COIN, MAX_RESOLUTION, OTHER, OWN, PRESETS
from llna.rule.presets import PRESET_GROUPS, SPREADING


@dataclass(frozen=True)
class Field:
    """One setting. Its value is always text, as in a URL; `checks` are joined by commas."""

    key: str
    label: str
    default: str
    _: KW_ONLY
    control: Literal["text", "slider", "choice", "tabs", "checks", "none"] = "text"
    options: Mapping[str, str] = field(default_factory=dict)  # value: label
    headings: Mapping[str, str] = field(default_factory=dict)  # by the first value of each group of options
    span: tuple[float, float, float] = (0, 1, 0.01)  # a slider's lowest, highest and step
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # shown if any of these keys has one of its values
    and_when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # a second such condition
    hint: str = ""
    answers_for: Sequence[str] = ()  # library arguments whose errors belong here
    longest: int = 200  # characters

    def for_browser(self) -> dict[str, Any]:
        """Return what the script needs to keep the control and the URL in step."""
        shared = {name: getattr(self, name) for name in ("key", "default", "control", "span")}
        return shared | {"values": list(self.options), "conditions": list(filter(None, (self.when, self.and_when)))}


Row = Field | tuple[Field, ...]  # fields in a tuple stand side by side

TOPOLOGY_TITLES = {
    "lattice": "Lattice (torus)",
    "small-world": "Small world (rewired torus)",
    "ring": "Ring (Watts-Strogatz)",
    "random": "Random",
    "scale-free": "Scale-free",
    "communities": "Four communities",
}
FILE, DRAWN = "file", "drawn"
GIVEN_NETWORKS = (FILE, DRAWN, *EXAMPLES)

A_THRESHOLD = "threshold:0.25"  # the preset that brings up the slider
FILLED = "*"  # among the values of a field's `when`: any but the empty text
LONGEST_IN_A_LINK = 2500  # characters; a link must fit the web server's request line
LONGEST_DRAWING = 5000  # any undirected network of 200 numbered nodes takes less than 4,000

_PRESET_TITLES = {heading: {key: PRESETS[key].title for key in keys} for heading, keys in PRESET_GROUPS.items()}
_PRESET_TITLES[SPREADING] |= {A_THRESHOLD: "A threshold…"}
PRESET = Field(
    "preset",
    "Preset",
    "",
    control="choice",
    options={key: title for group in _PRESET_TITLES.values() for key, title in group.items()},
    headings={next(iter(group)): heading for heading, group in _PRESET_TITLES.items()},
)
NOTATION = Field(
    "rule",
    "Notation, such as B3/S23 or 9,8,12",
    "",
    hint="Also 23/3, R9B8S12, a name, threshold:0.2, or chances as in B0:0.3:1/S0:0.8:1. Press Enter.",
    longest=LONGEST_IN_A_LINK,
)
EVEN = [str(r) for r in range(2, MAX_RESOLUTION + 1, 2)]
TIES = Field(
    "ties",
    "At exactly ρ = ½, take",
    OWN,
    control="choice",
    options={OWN: "The side of the node's own state", OTHER: "The other side", COIN: "Either side, by a fair coin"},
    when={"r": EVEN},
    hint="With an even r, ½ lies between two intervals. The lower is a dead node's own side, the upper a live node's.",
)
RULE_ROWS: Sequence[Row] = (
    PRESET,
    NOTATION,
    Field(
        "threshold",
        "Threshold",
        "",
        control="slider",
        when={"threshold": [FILLED]},
        hint="A node comes alive, for good, once at least this share of its neighbours is alive",
    ),
    (
        Field("r", "Intervals r", "9", hint="The resolution: the number of density intervals"),
        Field("beta", "Born β", "8", hint="The sum of 2^i over the intervals i in which a dead node is born"),
        Field("sigma", "Survive σ", "12", hint="The sum of 2^i over the intervals i in which a live node survives"),
    ),
    TIES,
    Field("kept", "", "", control="none", longest=LONGEST_IN_A_LINK),
)
MIX_ROWS: Sequence[Row] = (
    Field("mix", "The other rule", "", hint="A name such as seeds, or any notation. Press Enter.", longest=600),
    Field("share", "Its share of the nodes", "0.1", control="slider", hint="They are drawn anew for each network"),
)

KIND = Field(
    "kind",
    "Topology",
    "small-world",
    control="choice",
    options=TOPOLOGY_TITLES
    | {key: example.title for key, example in EXAMPLES.items()}
    | {FILE: "Your own file", DRAWN: "Drawn in Watch"},
    headings={"lattice": "Generated", next(iter(EXAMPLES)): "Real networks", FILE: "Your own"},
    answers_for=("on", "network"),
)
NETWORK_ROWS: Sequence[Row] = (
    KIND,
    (
        Field(
            "n",
            "Nodes n",
            "900",
            when={"kind": KINDS},
            hint="Or a torus's width and height, such as 100x20",
            answers_for=("width",),
        ),
        Field("degree", "Degree ⟨k⟩", "8", when={"kind": KINDS}, hint="The mean number of neighbours"),
        Field("seed", "Seed", "0", hint="The same seed gives the same networks and starts"),
    ),
    Field(
        "p",
        "Rewiring p",
        "0.2",
        control="slider",
        when={"kind": KINDS_WITH_P, "compare": KINDS_WITH_P, "also_kinds": KINDS_WITH_P},
        hint="The chance that an edge is rewired; for communities, the share of edges between them",
    ),
    Field(
        "directed",
        "",
        "",
        control="checks",
        options={"1": "Directed: listening goes one way"},
        when={"kind": DIRECTED_KINDS},
        hint="Each node listens to exactly ⟨k⟩ others, which need not listen to it",
    ),
    Field(
        "largest", "", "", control="checks", options={"1": "Largest component only"}, when={"kind": (FILE, *EXAMPLES)}
    ),
    Field("network", "", "", control="none"),
    Field("drawing", "", "", control="none", longest=LONGEST_DRAWING),
)

CONDITION_ROWS: Sequence[Row] = (
    Field(
        "noise", "Noise ε", "0", control="slider", span=(0, 0.2, 0.001), hint="The chance that a node flips by mistake"
    ),
    Field("synchrony", "Synchrony α", "1", control="slider", hint="The chance that a node moves in a step"),
    Field(
        "pinned",
        "Pinned nodes, such as 0, 5, Ada=dead",
        "",
        hint="Nodes that never change, by label, or by position as in @0. They are alive unless =dead follows.",
        longest=LONGEST_IN_A_LINK,
    ),
    Field(
        "seeding",
        "The first live nodes lie",
        "random",
        control="choice",
        options={key: words[0].upper() + words[1:] for key, words in SEEDINGS.items()},
    ),
)
SHARED_ROWS = (*RULE_ROWS, *MIX_ROWS, *NETWORK_ROWS, *CONDITION_ROWS)


def pool_ties(resolution: str) -> Field:
    """Return the control for the ties of all rules of the resolution that the field `resolution` holds."""
    return replace(TIES, key="pool_ties", when={resolution: EVEN})


COMPARE = Field("compare", "Compare with", "", control="checks", options={kind: kind for kind in KINDS})
DENSITY = Field("density", "Initial density ρ⁰", "0.5", control="slider")
NETWORKS = Field("networks", "Networks", "30", when={"kind": KINDS, "compare": KINDS, "also_kinds": KINDS})
STARTS = Field("starts", "Starts", "30", hint="Random starts on each network")
STEPS = Field("steps", "Steps", "100")
FIT = Field(
    "fit",
    "",
    "",
    control="checks",
    options={"1": "Fit axes"},
    hint="Let the axes span the data, and not all from 0 to 1",
)


def usual_conditions() -> dict[str, None]:
    """Return the settings that take all conditions back to their defaults."""
    return dict.fromkeys(each.key for each in flatten(CONDITION_ROWS))


def flatten(rows: Sequence[Row]) -> list[Field]:
    """Return the fields of some rows."""
    return [each for row in rows for each in (row if isinstance(row, tuple) else (row,))]
