"""`llna.show` where the kernel is on another machine than the browser."""

import sys
from html import escape
from unittest.mock import Mock
from urllib.parse import urlsplit

import pytest
from dash import _jupyter

import llna
from llna.notebook.hosts import jupyter_base_url
from tests.harness import smoke
from tests.harness.dash_client import Client


@pytest.fixture(autouse=True)
def display(monkeypatch):
    """Makes this process a local notebook's kernel."""
    for name in ("JUPYTERHUB_SERVICE_PREFIX", "LLNA_JUPYTER_BASE_URL"):
        monkeypatch.delenv(name, raising=False)
    display = Mock()
    monkeypatch.setattr("llna.notebook.dashboard.notebook_display", lambda: display)
    return display


def test_the_user_goes_before_dash_and_dash_before_the_hub(monkeypatch):
    assert jupyter_base_url() == ""
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ann/")
    assert jupyter_base_url() == "/user/ann/"
    monkeypatch.setitem(_jupyter._jupyter_config, "base_subpath", "/lab/")
    assert jupyter_base_url() == "/lab/"
    monkeypatch.setenv("LLNA_JUPYTER_BASE_URL", "/")
    assert jupyter_base_url() == "/"


def test_on_a_hub_the_frame_goes_through_the_proxy_and_url_stays_on_loopback(monkeypatch, display):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ann%40uni.edu/")
    with llna.show(page="simulate") as dashboard:
        port = urlsplit(dashboard.url).port
        prefix = f"/user/ann%40uni.edu/proxy/{port}/"
        assert dashboard.browser_url.startswith(f"{prefix}simulate?")
        assert f'src="{escape(dashboard.browser_url)}"' in display.call_args.args[0]["text/html"]
        assert dashboard.url == f"http://127.0.0.1:{port}{dashboard.browser_url}"
        smoke.simulate(Client(f"http://127.0.0.1:{port}{prefix}"), 1)


def test_colab_frames_the_port_itself(monkeypatch, display):
    output = Mock(["serve_kernel_port_as_iframe"])
    monkeypatch.setitem(sys.modules, "google.colab", Mock(output=output))
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    with llna.show(page="simulate") as dashboard:
        address = urlsplit(dashboard.url)
    path = f"/simulate?{address.query}"
    output.serve_kernel_port_as_iframe.assert_called_once_with(address.port, path=path, width="100%", height="760")
    display.assert_not_called()
