import json

import pytest

from llna import InputError
from llna.web.ui.form import Form
from pages.explore import page
from pages.watch.board import board_settings, described

pytestmark = pytest.mark.usefixtures("configure")


def test_only_what_the_run_depends_on_reaches_the_board():
    query = {"rule": "morley", "noise": "0.1", "density": "0.2", "k": "5", "rho": "0.1", "kept": "life"}
    assert json.loads(board_settings(Form(page.fields, query))) == {"rule": "morley", "noise": "0.1", "density": "0.2"}


def test_a_picture_is_sent_once():
    first = json.loads(described({"settings": {}}))
    asked = {"settings": {"rule": "morley"}, "has": first["scene"]["networkKey"]}
    assert first["picture"]
    assert json.loads(described(asked))["picture"] is None
    assert json.loads(described(asked | {"settings": {"seed": 1}}))["picture"]


def test_a_large_network_is_scaled_down_with_a_remark_unless_its_nodes_are_named():
    scaled = json.loads(described({"settings": {"kind": "lattice", "n": 160_000}}))
    assert (scaled["scene"]["nodes"], scaled["remark"]) == (900, "Scaled to 900 nodes.")
    with pytest.raises(InputError, match="up to 10,000 nodes"):
        described({"settings": {"kind": "lattice", "n": 160_000, "pinned": "5000"}})
