"""The slider from neighbours to strangers, which rewires a torus a few edges at a time."""

from llna.figures.network import shortcuts_of
from llna.networks import Topology
from llna.networks.files.wording import counted
from llna.web.ui.components import sliding
from llna.web.ui.form import Form

# A single shortcut can wreck a glider, so most of the way is spent on the first few.
_STOPS = (0, 0.0005, 0.001, 0.002, 0.003, 0.005, 0.007, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.5, 1)


def shortcut_slider(form: Form) -> str:
    """Describe the slider, which a start that is placed on a torus has."""
    on = form.on
    if not (isinstance(on, Topology) and on.shape and form.text("pattern")):
        return ""
    reading = counted(len(shortcuts_of(on, form.network)), "shortcut")
    ends, also_set = ("Neighbours", "Strangers"), {"kind": "small-world", "play": 1}
    return sliding("p", "From neighbours to strangers", _STOPS, on.p, reading, ends=ends, also_set=also_set)
