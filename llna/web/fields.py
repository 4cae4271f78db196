"""Controls, declared as data. A field's key is its name in the URL, so keys and defaults are kept for good."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from llna.networks.examples import EXAMPLES
from llna.networks.topology import KINDS, KINDS_WITH_P
from llna.rule import PRESETS


@dataclass(frozen=True)
class Field:
    """One setting. Its value is always text, as in a URL; `checks` are joined by commas."""

    key: str
    label: str
    default: str
    _: KW_ONLY
    control: Literal["text", "slider", "choice", "tabs", "checks", "none"] = "text"
    options: Mapping[str, str] = field(default_factory=dict)  # value: label
    span: tuple[float, float, float] = (0, 1, 0.01)  # a slider's lowest, highest and step
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # shown if any of these keys has one of its values
    and_when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # a second such condition
    hint: str = ""
    answers_for: Sequence[str] = ()  # library arguments whose errors belong here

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
FILE = "file"
GIVEN_NETWORKS = (FILE, *EXAMPLES)

PRESET = Field("preset", "Preset", "", control="choice", options={key: each.title for key, each in PRESETS.items()})
NOTATION = Field("rule", "Notation, such as B3/S23 or 9,8,12", "", hint="Also 23/3, R9B8S12 or a name. Press Enter.")
RULE_ROWS: Sequence[Row] = (
    PRESET,
    NOTATION,
    (
        Field("r", "Intervals r", "9", hint="The resolution: an odd number of density intervals"),
        Field("beta", "Born β", "8", hint="The sum of 2^i over the intervals i in which a dead node is born"),
        Field("sigma", "Survive σ", "12", hint="The sum of 2^i over the intervals i in which a live node survives"),
    ),
)

KIND = Field(
    "kind",
    "Topology",
    "small-world",
    control="choice",
    options=TOPOLOGY_TITLES | {key: example.title for key, example in EXAMPLES.items()} | {FILE: "Your own file"},
    answers_for=("on", "network"),
)
NETWORK_ROWS: Sequence[Row] = (
    KIND,
    (
        Field("n", "Nodes n", "900", when={"kind": KINDS}),
        Field("degree", "Degree ⟨k⟩", "8", when={"kind": KINDS}, hint="The mean number of neighbours"),
        Field("seed", "Seed", "0", hint="The same seed gives the same networks and starts"),
    ),
    Field(
        "p",
        "Rewiring p",
        "0.2",
        control="slider",
        when={"kind": KINDS_WITH_P, "compare": KINDS_WITH_P},
        hint="The chance that an edge is rewired; for communities, the share of edges between them",
    ),
    Field("largest", "", "", control="checks", options={"1": "Largest component only"}, when={"kind": GIVEN_NETWORKS}),
    Field("network", "", "", control="none"),
)

COMPARE = Field("compare", "Compare with", "", control="checks", options={kind: kind for kind in KINDS})
DENSITY = Field("density", "Initial density ρ⁰", "0.5", control="slider")
NETWORKS = Field("networks", "Networks", "30", when={"kind": KINDS, "compare": KINDS})
STARTS = Field("starts", "Starts", "30", hint="Random starts on each network")
STEPS = Field("steps", "Steps", "100")


def flatten(rows: Sequence[Row]) -> list[Field]:
    """Return the fields of some rows."""
    return [each for row in rows for each in (row if isinstance(row, tuple) else (row,))]
