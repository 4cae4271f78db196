"""The private or undocumented parts of other libraries that llna relies on. After an upgrade, these name what moved."""

import inspect
import io
import os
import subprocess
import sys
import zipfile

import dash
import diskcache
import openpyxl
import pytest
from dash.background_callback.managers import BaseBackgroundCallbackManager
from dash.fingerprint import build_fingerprint, check_fingerprint
from flask import Flask
from numba.core import cgutils
from numba.core.base import BaseContext

from llna.checks import InputError
from llna.networks.files import read_bytes
from llna.web.jobs.manager import JobManager
from llna.web.server.static import compression, sources


@pytest.mark.parametrize(
    "setting", ["", "NUMBA_ENABLE_AVX=0", "NUMBA_CPU_NAME=generic", "NUMBA_CPU_FEATURES=+sse2"], ids=repr
)
def test_the_engine_assumes_the_processor_features_that_numba_compiles_for(setting):
    program = """
from llna import jit
from numba.core.registry import cpu_target
assert jit._FEATURES == cpu_target.target_context.codegen().magic_tuple()[2]
"""
    name, _, value = setting.partition("=")
    environment = os.environ | {name: value} if name else None
    subprocess.run([sys.executable, "-c", program], env=environment, check=True)


def test_numba_has_the_code_generator_that_the_engine_writes_with():
    assert {"alloca_once_value", "for_range", "get_or_insert_function", "unpack_tuple"} <= set(dir(cgutils))
    assert {"cast", "get_dummy_value", "make_array"} <= set(dir(BaseContext))


def test_the_job_manager_has_all_that_dash_leaves_to_a_manager():
    methods = inspect.getmembers(BaseBackgroundCallbackManager, inspect.isfunction)
    left_open = {name for name, method in methods if "NotImplementedError" in inspect.getsource(method)}
    called = inspect.getsource(dash._callback) + inspect.getsource(dash.dash)
    needed = {name for name in left_open if f".{name}(" in called}
    assert "call_job_fn" in needed
    assert needed <= vars(JobManager).keys()


def test_dash_has_the_settings_that_the_index_page_reads_and_replaces():
    app = dash.Dash(__name__)
    app.layout = dash.html.Div()
    assert "serve_locally" in app._config()
    assert "hot_reload" in app._dev_tools
    assert any(b"plotlyjs_url" in script for script in sources.dash_bundles().values())


def test_dash_lists_its_scripts():
    names = " ".join(sources.dash_bundles())
    for part in ("react@", "dash_renderer", "dash_core_components", "dash_html_components"):
        assert part in names


def test_a_script_of_dash_is_known_by_its_route_whatever_its_fingerprint():
    path = build_fingerprint("dcc/script.js", "1.0", 123)
    assert check_fingerprint(path) == ("dcc/script.js", True)
    server = Flask(__name__)
    dash.Dash(__name__, server=server)
    with server.test_request_context(f"/_dash-component-suites/dash/{path}") as context:
        assert compression._script_name(context.request) == "dash/dcc/script.js"


def test_flask_compress_keeps_only_what_has_a_name():
    server = Flask(__name__)
    server.add_url_rule("/<letter>", "repeated", lambda letter: letter * 5000)
    compression.compress_responses(server)
    first, second = (server.test_client().get(path, headers={"Accept-Encoding": "gzip"}) for path in ("/a", "/b"))
    assert first.content_encoding == "gzip"
    assert first.data != second.data


def test_diskcache_names_its_database_and_marks_its_pickles(tmp_path):
    with diskcache.Cache(tmp_path) as store:
        assert (tmp_path / diskcache.core.DBNAME).is_file()
        _, mode, *_ = store.disk.store(object(), read=False)
    assert mode == diskcache.core.MODE_PICKLE


@pytest.mark.parametrize("member", ["xl/workbook.xml", "xl/styles.xml", "xl/worksheets/sheet1.xml"])
def test_openpyxl_opens_members_only_through_the_checks(member):
    workbook, plain, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    workbook.active.append([1, 2])
    workbook.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            target.writestr(name, b"<!DOCTYPE x>" + source.read(name) if name == member else source.read(name))
    read_bytes(plain.getvalue(), name="edges.xlsx")
    with pytest.raises(InputError, match="DOCTYPE"):
        read_bytes(edited.getvalue(), name="edges.xlsx")
