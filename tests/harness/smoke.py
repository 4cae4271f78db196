"""What any running server must do, for the tests and the checks in .ci/."""

import io
import json
import re

import numpy as np
import openpyxl

import llna
from tests.harness.dash_client import Client, state_medians


def visit_everything(url, files):
    """Open every page and fetch every asset among `files`, which are paths in the checkout."""
    client = Client(url)
    for address in re.findall(r'(?:src|href)="(/[^"]*)"', client.index):
        assert client.get(address).decode(errors="ignore")[:15] != client.index[:15], f"{address} is missing"
    assets = [name for name in files if name.startswith("assets/")]
    for name in assets:
        client.get(name)
    pages = {found[1] for name in files if (found := re.fullmatch(r"pages/(\w+)(/page)?\.py", name))}
    pages -= {"__init__", "not_found_404"}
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


def upload(client, name="path.txt", content=b"a b\nb c\n"):
    """Upload a network, and return its token."""
    reply = client.upload(content, name)
    assert "token" in reply, reply
    return reply["token"]


def simulate_uploads(client):
    """Upload one ring as text and as a workbook, and compare each simulation with the library."""
    edges = [(node, (node + step) % 30) for step in (1, 2, 3, 4) for node in range(30)]
    workbook, packed = openpyxl.Workbook(), io.BytesIO()
    for edge in edges:
        workbook.active.append(edge)
    workbook.save(packed)
    files = {"ring.txt": "".join(f"{a} {b}\n" for a, b in edges).encode(), "ring.xlsx": packed.getvalue()}
    expected = llna.simulate(llna.Rule(9, 8, 12), llna.Network.from_edges(30, edges), starts=30).state_quartiles[1]
    for name, content in files.items():
        answer = client.run("simulate", {"kind": "file", "network": upload(client, name, content), "starts": "30"})
        np.testing.assert_allclose(state_medians(answer), expected, rtol=0, atol=1e-6)
