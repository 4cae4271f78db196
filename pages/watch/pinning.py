"""The pin tool: what a click on a node does to the setting `pinned`."""

from llna.checks import InputError
from llna.conditions import read_pins, spell_pins
from llna.networks.node_values import find_pins, pins_by_name
from llna.web.ui.form import Form


def with_next_pin(form: Form, node: int) -> str:
    """Return the pins with a free node pinned alive, a live one dead, or a dead one freed."""
    labels = form.on.labels
    states = find_pins(read_pins(form.text("pinned")), labels).by_position()
    if node not in states:
        states[node] = True
    elif states[node]:
        states[node] = False
    else:
        del states[node]
    text, longest = spell_pins(pins_by_name(states, labels)), form.fields["pinned"].longest
    if len(text) > longest:
        raise InputError(f"A link has room for {longest:,} characters of pins. Free some nodes first.", "pinned")
    return text
