import json

import pytest

from llna.web.ui.form import Form
from pages.explore import page
from pages.watch.board import board_update

pytestmark = pytest.mark.usefixtures("configure")


def update_for(**query):
    return board_update(Form(page.fields, query))


def test_only_what_the_run_depends_on_starts_it_anew():
    assert update_for(k=5, rho=0.1, kept="morley").key == update_for().key
    changes = {"rule": "morley", "noise": 0.1, "density": 0.2, "p": 0.3, "pinned": "1", "mix": "seeds", "seed": 1}
    assert len({update_for().key, *(update_for(**{key: value}).key for key, value in changes.items())}) == 8


def test_a_large_network_is_scaled_down_with_a_remark_unless_its_nodes_are_named():
    scaled = json.loads(update_for(kind="lattice", n=160_000).build())
    assert (scaled["scene"]["nodes"], scaled["remark"]) == (900, "Scaled to 900 nodes.")
    assert "up to 10,000 nodes" in json.loads(update_for(kind="lattice", n=160_000, pinned="5000").build())["problem"]
