"""`llna.show` through the real jupyter-server-proxy, as on JupyterHub."""

import os
import secrets
import socket
import subprocess
import sys
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from tests.harness.servers import free_port, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("browser-jupyter")]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(params=["/user/ann@uni.edu/", "/user/ann%40uni.edu/"])
def jupyter(request, tmp_path):
    base_url, port, token = request.param, free_port(), secrets.token_hex()
    options = {"ip": "127.0.0.1", "port": port, "port_retries": 0, "base_url": base_url, "allow_root": True}
    command = [sys.executable, "-m", "jupyter_server", *(f"--ServerApp.{k}={v}" for k, v in options.items())]
    own = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | own | {"JUPYTER_TOKEN": token}) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_listening(port))
            yield SimpleNamespace(url=f"http://127.0.0.1:{port}/", base_url=base_url, token=token)
        finally:
            process.terminate()


def test_a_graph_is_simulated_and_watched_through_the_proxy(new_visitor, jupyter, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", jupyter.base_url)
    graph = nx.karate_club_graph()
    with llna.show("morley", graph, page="simulate", open=False) as dashboard:
        visitor = new_visitor(on=jupyter)
        page = visitor.page
        page.request.get(f"{jupyter.url}{jupyter.base_url[1:]}?token={jupyter.token}")  # logs in
        visitor.open(dashboard.browser_url.removeprefix("/"))
        expect(page.locator("#status")).to_have_text("Up to date")
        expected = llna.simulate("morley", graph)
        np.testing.assert_allclose(visitor.trace("state", "ρ⁰ = 0.5")["y"], expected.state_quartiles[1], atol=1e-6)
        np.testing.assert_array_equal(llna.read_results(visitor.export("json").path())[0].defect, expected.defect)
        assert page.evaluate("llna.fetch('jobs/none', {method: 'DELETE'}).then(response => response.ok)")
        visitor.upload("a.txt", b"1 2\n2 3")
        visitor.click("#nav-watch")
        expect(page.locator('#watch-player[aria-busy="false"]')).to_be_visible()
        page.goto("about:blank")  # Watch is still fetching frames
