"""What a run meets besides its rule: noise, asynchrony, pinned nodes, and where its first live nodes lie."""

import numbers
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

from llna.checks import InputError, fraction, one_of, shown
from llna.rankings import RANKINGS, Scores, title_of, valid_ranking

SEEDINGS = {
    "random": "at random",
    "hubs": "on the hubs",
    "periphery": "on the periphery",
    "pagerank": "by PageRank",
    "patch": "in one patch",
    **{name: f"by {RANKINGS[name]}" for name in ("betweenness", "closeness", "eigenvector", "core")},
}
_STATES = {"dead": False, "alive": True, "0": False, "1": True, "false": False, "true": True}


class Pins(Mapping[int | str, bool]):
    """A read-only mapping from a node's number or label, as text, to whether it is alive."""

    def __init__(self, pairs: Iterable[tuple[Hashable, object]]) -> None:
        self._states: dict[int | str, bool] = {}
        for node, state in pairs:
            key = int(node) if isinstance(node, numbers.Integral) else str(node)
            is_alive = _STATES.get(str(state).lower().removesuffix(".0"))
            if is_alive is None:
                raise InputError(f"Node {shown(node)} must be pinned dead or alive, not {shown(state)}.", "pinned")
            if self._states.setdefault(key, is_alive) != is_alive:
                raise InputError(f"Node {shown(node)} is pinned both dead and alive.", "pinned")
        self._states = dict(sorted(self._states.items(), key=lambda pin: (isinstance(pin[0], str), pin[0])))

    def __getitem__(self, node: int | str) -> bool:
        return self._states[node]

    def __iter__(self) -> Iterator[int | str]:
        return iter(self._states)

    def __len__(self) -> int:
        return len(self._states)

    def __hash__(self) -> int:
        return hash(tuple(self._states.items()))

    def __repr__(self) -> str:
        return repr(self._states)


@dataclass(frozen=True, kw_only=True, repr=False)
class Conditions:
    """How runs depart from the paper's. In each step, and in this order:

    1. the rule gives each node's next state;
    2. a node takes it with chance `synchrony`, and otherwise keeps its state;
    3. a node flips with chance `noise`;
    4. the nodes in `pinned`, a mapping from label to dead or alive, are set. They are at step 0 too.

    A pin such as "@3" names a node by its position. So do all whole numbers, unless every pin is a label.

    `seeding` says which nodes are alive at first: "random", "hubs", "periphery", "patch", or the first of any
    ranking, such as "pagerank" or your own number for each node.

    >>> Conditions(noise=0.01, pinned={"Valjean": "alive", 3: 0})
    Conditions(noise=0.01, pinned={3: False, 'Valjean': True})
    """  # noqa: D400

    noise: float = 0.0
    synchrony: float = 1.0
    pinned: Mapping[Any, Any] | None = None
    seeding: Any = "random"

    def __post_init__(self) -> None:
        for name in "noise", "synchrony":
            object.__setattr__(self, name, fraction(getattr(self, name), name))
        object.__setattr__(self, "seeding", _valid_seeding(self.seeding))
        if self.pinned is not None:
            if not hasattr(self.pinned, "items"):
                raise InputError(
                    f"pinned must map nodes to dead or alive, as {{0: True}} does, not {shown(self.pinned)}.", "pinned"
                )
            object.__setattr__(self, "pinned", Pins(self.pinned.items()) or None)

    def __repr__(self) -> str:
        return f"Conditions({', '.join(f'{name}={value!r}' for name, value in changed(self).items())})"


def _valid_seeding(seeding: object) -> str | Scores:
    if isinstance(seeding, str):
        return "hubs" if seeding == "degree" else one_of(seeding, "seeding", SEEDINGS)
    return valid_ranking(seeding, "seeding")


USUAL = Conditions()


def valid_conditions(conditions: object) -> Conditions:
    """Return `conditions`, with the paper's for None."""
    if conditions is not None and not isinstance(conditions, Conditions):
        raise InputError(
            f"conditions must be a Conditions, such as Conditions(noise=0.01), not {shown(conditions)}.", "conditions"
        )
    return USUAL if conditions is None else conditions


def changed(conditions: Conditions) -> dict[str, Any]:
    """Return the fields that are not at their defaults."""
    values = ((each.name, getattr(conditions, each.name), each.default) for each in fields(conditions))
    return {name: value for name, value, default in values if value != default}


def in_words(conditions: Conditions) -> str:
    """Return what is not as usual, for a heading."""
    count = len(conditions.pinned or ())
    words = {
        "noise": f"noise {conditions.noise:g}",
        "synchrony": f"synchrony {conditions.synchrony:g}",
        "pinned": "1 pinned node" if count == 1 else f"{count:,} pinned nodes",
        "seeding": f"seeded {SEEDINGS.get(conditions.seeding) or f'by {title_of(conditions.seeding)}'}",
    }
    return ", ".join(words[name] for name in changed(conditions))


def read_pins(text: str) -> Pins:
    """Read `Ada=alive, 7=dead`. A node by itself is alive, and a backslash protects the character after it.

    >>> read_pins("Ada, 7=dead")
    {7: False, 'Ada': True}
    """
    pairs = []
    for entry in filter(str.strip, _ENTRY.findall(text)):
        node, state = _NODE_AND_STATE.fullmatch(entry.strip()).groups("alive")  # type: ignore[union-attr]
        is_number = re.fullmatch("0|[1-9][0-9]{0,17}", node)
        pairs.append((int(node) if is_number else re.sub(r"\\(.)", r"\1", node, flags=re.DOTALL), state))
    return Pins(pairs)


def spell_pins(pins: Mapping[int | str, bool]) -> str:
    """Return the text that `read_pins` reads."""
    names = (re.sub(r"[\\,=]|^\s", r"\\\g<0>", str(node)) for node in pins)
    return ",".join(f"{name}={'alive' if state else 'dead'}" for name, state in zip(names, pins.values(), strict=True))


_ENTRY = re.compile(r"(?:\\.|[^,])++", re.DOTALL)
_NODE_AND_STATE = re.compile(r"((?:\\.|[^=])*?)\s*+(?:=\s*+(.*))?", re.DOTALL)
