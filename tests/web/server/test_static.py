import gzip
import re
import subprocess
import sys
from http.client import HTTPConnection

import brotli
import dash
import pytest
from flask import Flask

from llna.figures import plotly_js
from llna.web.server.static import sources, store
from tests.harness.servers import ROOT, Server

TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
WITH_A_BAD_REGISTRY = """
import mimetypes
from llna.web.server.serving import serve
for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)
serve(server="waitress")
"""


def started(contents):
    files, app = store.Store(), Flask(__name__)
    app.register_blueprint(files.routes)
    return app.test_client(), f"/{files.publish(contents)}"


def test_files_are_kept_for_good_and_any_change_moves_them_all():
    contents = {"main.js": b'import "./feature/part.js";', "feature/part.js": b"// old"}
    client, folder = started(contents)
    response = client.get(f"{folder}feature/part.js")
    assert (response.text, response.mimetype) == ("// old", "text/javascript")
    assert (response.cache_control.immutable, response.cache_control.max_age) == (True, 365 * 24 * 3600)
    missing = client.get(f"{folder}missing.js")
    assert (missing.status_code, missing.cache_control.max_age) == (404, None)
    assert started(contents)[1] == folder

    upgraded, new_folder = started(contents | {"feature/part.js": b"// new"})
    assert [upgraded.get(f"{each}main.js").status_code for each in (folder, new_folder)] == [404, 200]


@pytest.mark.parametrize(
    ("accepted", "encoding", "unpack"),
    [
        ("gzip, deflate, br, zstd", "br", brotli.decompress),
        ("gzip, deflate", "gzip", gzip.decompress),
        ("br;q=0, gzip", "gzip", gzip.decompress),
        ("identity", None, bytes),
        ("", None, bytes),
    ],
)
def test_a_browser_gets_the_best_encoding_that_it_takes(accepted, encoding, unpack):
    client, folder = started({"a.js": b"// text"})
    response = client.get(f"{folder}a.js", headers={"Accept-Encoding": accepted})
    assert (response.content_encoding, unpack(response.data)) == (encoding, b"// text")
    assert "Accept-Encoding" in response.vary


def test_a_file_is_compressed_once(monkeypatch):
    packed = []
    monkeypatch.setitem(store._PACKERS, "gzip", lambda content: packed.append(content) or content)
    client, folder = started({"a.js": b"a", "b.js": b"b"})
    for name in ("a.js", "b.js", "a.js?again"):
        client.get(folder + name, headers={"Accept-Encoding": "gzip"})
    assert sorted(packed) == [b"a", b"b"]


def test_classic_scripts_are_joined_in_the_order_of_dash():
    plain = dash.Dash(__name__, assets_folder=str(ROOT / "assets"), assets_path_ignore=["^modules$"])
    plain._walk_assets_directory()
    names = dict.fromkeys(each["asset_path"] for each in plain.scripts.get_all_scripts() if "asset_path" in each)
    joined = sources.assets(ROOT / "assets")[sources.CLASSIC_SCRIPTS]
    assert joined == b"\n;\n".join((ROOT / "assets" / name).read_bytes() for name in names)


def test_types_and_caching_under_a_prefix_where_the_system_calls_everything_plain_text(tmp_path):
    with Server(tmp_path, [sys.executable, "-c", WITH_A_BAD_REGISTRY], url_prefix="/class/") as server:
        connection = HTTPConnection("127.0.0.1", server.settings["port"], timeout=30)

        def get(path):
            connection.request("GET", path)
            response = connection.getresponse()
            assert response.status == 200, path
            return response.headers, response.read()

        headers, index = get("/class/")
        assert "max-age" not in headers.get("Cache-Control", "")
        named = re.findall(r'(?:src|href)="([^"?]*)', index.decode())
        assert {path.rpartition(".")[2] for path in named} == set(TYPES)
        for path in named:
            assert "immutable" in get(path)[0]["Cache-Control"], path
        released = ("assets/page.js", "assets/style.css", "assets/logo.svg")
        bundles = ("dash/dcc/async-graph.js", "plotly/package_data/plotly.min.js")
        unhashed = [*released, *(f"_dash-component-suites/{path}" for path in bundles)]
        for path in [*named, *(f"/class/{path}" for path in unhashed)]:
            assert get(path)[0].get_content_type() == TYPES[path.rpartition(".")[2]], path
        connection.close()


def test_only_a_tried_plotly_is_trimmed():
    whole = plotly_js.installed()
    assert len(plotly_js.trimmed(whole)) < len(whole) / 3, "after an upgrade, name its version in plotly_js.py"
    other = whole.replace("plotly.js v", "plotly.js v1", 1)
    assert plotly_js.trimmed(other) == other


@pytest.mark.slow
def test_the_trimmed_plotly_uses_no_name_that_was_dropped(tmp_path):
    def undefined_names(script):
        command = [ROOT / "node_modules/.bin/eslint", "--no-config-lookup", "--rule", "no-undef: 2", "--stdin"]
        found = subprocess.run(command, input=script, capture_output=True, text=True, cwd=tmp_path, check=False)
        return set(re.findall(r"'(\S+)' is not defined", found.stdout))

    whole = plotly_js.installed()
    assert {"window"} < undefined_names(plotly_js.trimmed(whole)) <= undefined_names(whole)
