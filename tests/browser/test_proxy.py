"""The dashboard under a URL prefix, behind a reverse proxy."""

import http.client
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import numpy as np
import pytest
from playwright.sync_api import expect

import llna
from tests.harness.servers import Server

pytestmark = pytest.mark.xdist_group("browser-proxy")

PREFIX = "/class/j%C3%B6rg%40uni.edu/llna/"
HOP_BY_HOP = ("host", "connection", "transfer-encoding", "content-length")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), url_prefix=PREFIX, workers=1, max_jobs=1) as running:
        yield running


def end_to_end(headers):
    return {name: value for name, value in headers.items() if name.lower() not in HOP_BY_HOP}


@pytest.fixture(params=[False, True], ids=["keeps the prefix", "strips the prefix"])
def proxy(request, server):
    """Passes on only what lies under the prefix, and not the visitor's Host header."""

    class Forwarder(BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(PREFIX[:-1]):
                return self.send_error(404)
            path = self.path.replace(PREFIX, "/", 1) if request.param else self.path
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            behind = http.client.HTTPConnection("127.0.0.1", server.settings["port"], timeout=60)
            behind.request(self.command, path, body, end_to_end(self.headers))
            response = behind.getresponse()
            self.send_response_only(response.status)
            for header in end_to_end(response.headers).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(response.read())
            return behind.close()

        do_GET = do_POST = forward  # noqa: N815

    class Proxy(ThreadingHTTPServer):
        request_queue_size = 64

    with Proxy(("127.0.0.1", 0), Forwarder) as listener:
        threading.Thread(target=listener.serve_forever, args=[0.02], daemon=True).start()
        yield SimpleNamespace(origin=f"http://127.0.0.1:{listener.server_port}/", seed=int(request.param))  # a job each
        listener.shutdown()


@pytest.mark.slow
def test_assets_links_an_upload_a_job_and_a_download(new_visitor, proxy):
    visitor = new_visitor(on=SimpleNamespace(url=proxy.origin))
    page = visitor.open(f"{PREFIX.strip('/')}?rule=morley&seed={proxy.seed}").page
    assert page.locator(".brand img").evaluate("logo => logo.naturalWidth") > 0
    visitor.upload("a.txt", b"1 2\n2 3")
    visitor.click("#nav-simulate")
    expect(page.locator("#status")).to_have_text("Up to date")
    assert page.url.startswith(f"{proxy.origin}{PREFIX[1:]}simulate?")
    path = llna.Network.from_edges(3, [(0, 1), (1, 2)])
    expected = llna.simulate(llna.Rule.parse("morley"), path, seed=proxy.seed)
    np.testing.assert_allclose(visitor.trace("state", "ρ⁰ = 0.5")["y"], expected.state_quartiles[1], atol=1e-6)
    np.testing.assert_array_equal(llna.read_results(visitor.export("json").path())[0].defect, expected.defect)
    visitor.click("#nav-watch")
    expect(page.locator('#watch-player[aria-busy="false"]')).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#watch-step")).to_have_text("1")
    page.goto("about:blank")  # Watch is still fetching frames, and the proxy closes before the page does
