"""Reading a page's settings from the text of a URL."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from llna.checks import InputError, fraction, one_of, valid_seed, whole
from llna.conditions import Conditions, read_pins
from llna.networks import Network, Topology
from llna.networks.drawn import Drawing
from llna.networks.files import Reading
from llna.networks.node_values import find_pins
from llna.networks.positions import has_fixed_places, positions
from llna.networks.topology import DIRECTED_KINDS, KINDS_WITH_P, size_fields
from llna.rule import AnyRule, Mixture, Rule, parse_rule
from llna.rule.mixture import followers_of, with_share
from llna.web.server.limits import check_network
from llna.web.server.settings import settings
from llna.web.storage import uploads
from llna.web.storage.memory import remembered
from llna.web.ui.fields import DRAWN, FILE, GIVEN_NETWORKS, Field
from llna.web.ui.numerals import doubt_about, read_number, split_list

GENERAL = ""  # the key of an error that belongs to no one control
MAX_STEPS = 10_000
MOST_KEPT = 4

_RECTANGLE = re.compile(r"([0-9]{1,7}) ?[xX×*] ?([0-9]{1,7})")  # width and height

Value = TypeVar("Value")


class Form:
    """A page's settings. Reading one that is bad raises an InputError that names its key."""

    def __init__(self, fields: Mapping[str, Field], query: Mapping[str, Any]) -> None:
        self.fields = fields
        self.values = {key: str(query.get(key, each.default)).strip() for key, each in fields.items()}
        self.remarks: dict[str, str] = {}  # how values were read, where that may be a surprise

    def text(self, key: str) -> str:
        """Return a value as it stands."""
        longest = self.fields[key].longest
        if len(self.values[key]) > longest:
            raise InputError(f"This is longer than {longest:,} characters.", key)
        return self.values[key]

    def number(self, key: str) -> Any:
        """Return an int or a float, for the library to check further."""
        return self._parse(key, self.text(key))

    def whole(self, key: str, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`."""
        return whole(self.number(key), key, low, high, name=self.fields[key].label)

    def fraction(self, key: str) -> float:
        """Return a number from 0 to 1."""
        return fraction(self.number(key), key, name=self.fields[key].label)

    def fractions(self, key: str, most: int) -> list[float]:
        """Return one or more different numbers from 0 to 1."""
        self.remarks[key] = doubt_about(self.text(key))
        numbers = self._list(key, 1, most, of_shares=True)
        return [fraction(number, key, name="Each value (with a decimal point)") for number in numbers]

    def wholes(self, key: str, low: int, high: int, *, fewest: int, most: int) -> list[int]:
        """Return different whole numbers from `low` to `high`."""
        return [whole(number, key, low, high, name="Each value") for number in self._list(key, fewest, most)]

    def choice(self, key: str) -> str:
        """Return one of the field's options."""
        return one_of(self.text(key), key, self.fields[key].options)

    def checked(self, key: str) -> list[str]:
        """Return the options that are ticked."""
        return [one_of(value, key, self.fields[key].options) for value in self.text(key).split(",") if value]

    @cached_property
    def base_rule(self) -> AnyRule:
        """The rule before another is mixed in: from the notation, or else the threshold, or else r, β and σ."""
        if notation := self.text("rule"):
            return _parsed(notation, "rule")
        if self.text("threshold"):
            return Rule.threshold(self.fraction("threshold"))
        return Rule(self.number("r"), self.number("beta"), self.number("sigma"), ties=self.choice("ties"))

    @cached_property
    def rule(self) -> AnyRule:
        """The rule. A notation that is a mixture already says all, so nothing more is mixed in."""
        base = self.base_rule
        if isinstance(base, Mixture) or not self.text("mix"):
            return base
        other, share = _parsed(self.text("mix"), "mix"), self.fraction("share")
        if isinstance(other, Mixture):
            raise InputError("Mix in one rule here. For more, write the whole mixture as the notation.", "mix")
        if other == base:
            self.remarks["mix"] = "This is the selected rule itself, so nothing changes."
            return base
        return with_share(Mixture({base: 1, other: 0}), share)

    def rules(self, key: str) -> list[AnyRule]:
        """Return different rules, each written without a comma."""
        return list(dict.fromkeys(_parsed(each, key) for each in split_list(self.text(key), of_shares=False)))

    @cached_property
    def kept(self) -> list[AnyRule]:
        """The rules that are kept for comparison."""
        rules = self.rules("kept")
        if len(rules) > MOST_KEPT:
            raise InputError(f"At most {MOST_KEPT} rules can be kept for comparison.", "kept")
        return rules

    @property
    def rivals(self) -> list[AnyRule]:
        """The kept rules but the selected one."""
        return [rule for rule in self.kept if rule != self.rule]

    @cached_property
    def conditions(self) -> Conditions:
        """Noise, synchrony, pins and seeding."""
        chances = {key: self.fraction(key) for key in ("noise", "synchrony")}
        return Conditions(**chances, pinned=read_pins(self.text("pinned")), seeding=self.choice("seeding"))

    @cached_property
    def seed(self) -> int:
        """The seed."""
        return valid_seed(self.number("seed"))

    @property
    def is_given(self) -> bool:
        """Whether the network is an upload, an example or a drawing, and not built from a topology."""
        return self.choice("kind") in GIVEN_NETWORKS

    @property
    def is_drawn(self) -> bool:
        """Whether the network is the link's own drawing."""
        return self.choice("kind") == DRAWN

    @cached_property
    def source(self) -> tuple[str, bool]:
        """The token of the given network, and whether only its largest component counts."""
        if not self.is_given:
            return "", False
        kind = self.choice("kind")
        if self.is_drawn:
            return uploads.DRAWN_TOKEN + self.text("drawing"), False
        return self.text("network") if kind == FILE else kind, bool(self.checked("largest"))

    @cached_property
    def reading(self) -> Reading | None:
        """The given network, or None for a topology."""
        return uploads.load(*self.source) if self.is_given else None

    @cached_property
    def on(self) -> Topology | Network:
        """What studies run on."""
        if self.reading:
            check_network(self.reading.network)
            return self.reading.network
        text = self.text("n")
        if re.fullmatch(r"[12]\.[0-9]{3}|[0-9]{1,3}(\.[0-9]{3}){2,}", text):
            raise InputError(f"Write {text.replace('.', '')}, without a thousands separator.", "n")
        sides = _RECTANGLE.fullmatch(text)
        n, width = (int(sides[1]) * int(sides[2]), int(sides[1])) if sides else (self.number("n"), None)
        if not isinstance(n, int) or n < 3:  # the library would name its own, higher limit
            whole(n, "n", 3, settings().max_nodes)
        kind = self.choice("kind")
        directed = kind in DIRECTED_KINDS and bool(self.checked("directed"))  # other kinds hide the switch
        return self._topology(kind, n, self.number("degree"), width, directed)

    @property
    def network(self) -> Network:
        """The first network that a study with these settings would use."""
        return first_network(self.on, self.seed)

    @property
    def places(self) -> np.ndarray:
        """Where to draw the nodes of `network`."""
        on, network = self.on, self.network
        if self.is_drawn:
            return Drawing.read(self.text("drawing")).places
        if has_fixed_places(on):
            return positions(on, network)
        return remembered(("places", network.fingerprint), lambda: positions(on, network))

    def alike(self, kind: str) -> Topology:
        """Return a topology with the size and the mean degree of `on`."""
        return self._topology(kind, **size_fields(self.on, kind))

    def compared(self) -> list[Topology | Network]:
        """Return `on`, and the ticked topologies with its size and mean degree, if they can take the pins."""
        on = self.on
        try:
            others = list(map(self.alike, self.checked("compare")))
        except InputError as error:
            raise InputError(str(error), "compare" if self.reading and error.field != "p" else error.field) from None
        if others and (named := self.lacking_in_topologies()):
            self.remarks["compare"] = f"No other topology is compared, because only this network has the {named}."
            return [on]
        return list(dict.fromkeys([on, *others]))

    def lacking_in_topologies(self) -> str:
        """Return which named nodes a generated network of this size lacks, as its own are only numbered."""
        try:
            self.check_names(range(self.on.n_nodes))
        except InputError as error:
            return "pinned nodes" if error.field == "pinned" else "nodes that the mixture names"
        return ""

    def check_names(self, labels: Sequence[Hashable]) -> None:
        """Refuse pins and mixtures that name other nodes than these."""
        find_pins(self.conditions.pinned, labels)
        self.check_mixtures(labels)

    def check_mixtures(self, labels: Sequence[Hashable]) -> None:
        """Refuse a selected or kept mixture that names other nodes than these."""
        for key, rules in (("rule", [self.rule]), ("kept", self.kept)):
            try:
                for rule in rules:
                    followers_of(rule, labels)
            except InputError as error:
                raise InputError(str(error), key) from None

    def sampling(self) -> dict[str, Any]:
        """Return the arguments `networks`, `starts`, `seed` and `conditions`."""
        is_fixed = self.reading and not self.values.get("compare")
        return {
            "networks": 1 if is_fixed else self.number("networks"),
            "starts": self.number("starts"),
            "seed": self.seed,
            "conditions": self.conditions,
        }

    def steps(self) -> int:
        """Return the number of steps."""
        return self.whole("steps", 1, MAX_STEPS)

    def _topology(self, kind: str, n: Any, degree: Any, width: int | None = None, directed: bool = False) -> Topology:
        p = self.number("p") if kind in KINDS_WITH_P else 0
        topology = Topology(kind, n=n, degree=degree, p=p, width=width, directed=directed)
        check_network(topology)
        return topology

    def _list(self, key: str, fewest: int, most: int, *, of_shares: bool = False) -> list[Any]:
        numbers = list(
            dict.fromkeys(self._parse(key, part) for part in split_list(self.text(key), of_shares=of_shares))
        )
        if not fewest <= len(numbers) <= most:
            raise InputError(f"Give {fewest} to {most} values, separated by commas.", key)
        return numbers

    def _parse(self, key: str, text: str) -> int | float:
        if not text:
            raise InputError(f"{self.fields[key].label} is empty. Enter a number.", key)
        return read_number(text, key)


def _parsed(notation: str, key: str) -> AnyRule:
    try:
        return parse_rule(notation)
    except InputError as error:
        raise InputError(str(error), key) from None


def first_network(on: Topology | Network, seed: int) -> Network:
    """Return network number 0, built once for as long as someone explores it."""
    if isinstance(on, Network):
        return on
    return remembered((on, seed), lambda: on.build(seed))


def attempt(
    fields: Mapping[str, Field], query: Mapping[str, Any], read: Callable[[Form], Value]
) -> tuple[Form, Value, dict[str, str]]:
    """Apply `read`, putting the default in place of each bad setting. Return the form, the value and the errors."""
    errors: dict[str, str] = {}
    query = dict(query)
    while True:
        form = Form(fields, query)
        try:
            return form, read(form), errors
        except InputError as error:
            if not query:
                raise
            owners = (key for key, each in fields.items() if error.field in each.answers_for)
            key = error.field if error.field in fields else next(owners, GENERAL)
            if key in query or not errors:  # other faults follow from the defaults put in, not from the user
                errors.setdefault(key, str(error))
            if key in query:
                del query[key]
            elif key in ("beta", "sigma") and query.get("r"):
                del query["r"]
            else:
                query = {}
