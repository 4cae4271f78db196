"""What any running server must do, for the tests and the checks in .ci/."""

import json
import re

import numpy as np

import llna
from tests.dash_client import Client, state_medians


def visit_everything(url, files):
    """Open every page and fetch every asset among `files`, which are paths in the checkout."""
    client = Client(url)
    for address in re.findall(r'(?:src|href)="(/[^"]*)"', client.index):
        assert client.get(address).decode(errors="ignore")[:15] != client.index[:15], f"{address} is missing"
    assets = [name for name in files if name.startswith("assets/")]
    for name in assets:
        client.get(name)
    pages = {found[1] for name in files if (found := re.fullmatch(r"pages/(\w+)\.py", name))} - {"not_found_404"}
    assert assets
    assert {"explore", "simulate"} <= pages
    not_found = client.layout("no-such-page")
    for page in pages:
        layout = client.layout("" if page == "explore" else page)
        assert layout != not_found, f"the page {page} is missing"
        if f'"{page}-question"' in json.dumps(layout):
            assert not (errors := client.ask(page, {})["errors"]), (page, errors)
    client.close()
    return f"{len(pages)} pages and {len(assets)} assets"


def simulate(client, seed=0):
    """Run the default simulation through the server, and compare the figure with the library."""
    assert_simulated(client.run("simulate", {"seed": str(seed)}), seed)


def assert_simulated(answer, seed):
    np.testing.assert_allclose(state_medians(answer), default_medians(seed), rtol=0, atol=1e-6)


def default_medians(seed):
    """Return what the Simulate page must show with its default settings."""
    return llna.simulate(llna.Rule(9, 8, 12), llna.Topology("small-world"), seed=seed).state_quartiles[1]
