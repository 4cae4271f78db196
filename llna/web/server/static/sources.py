"""Reading the files that pages need: llna's assets, and the installed bundles of Dash and Plotly."""

from importlib.resources import files
from pathlib import Path

from dash import _dash_renderer, dcc, html

from llna.figures import plotly_js
from llna.web.server.static.media_types import MEDIA_TYPES

MODULES_FOLDER = "modules"
CLASSIC_SCRIPTS = "classic-scripts.js"
PLOTLY = "plotly.min.js"

# No page has these components. To use one, take it off the list: Dash would not find its script.
UNUSED_BUNDLES = (
    "dash_table/",
    "dcc/async-highlight",
    "dcc/async-markdown",
    "dcc/async-mathjax",
    "dcc/async-upload",
)
# Chromium then compiles a script in the background while it arrives, and not function by function while it draws.
_COMPILE_EAGERLY = b"//# allFunctionsCalledOnLoad\n"


def assets(folder: Path) -> dict[str, bytes]:
    """Return a folder's files by relative path, with its classic scripts joined in the order that Dash loads them."""
    paths = (path for path in folder.rglob("*") if path.suffix in MEDIA_TYPES and path.is_file())
    in_order = sorted(paths, key=lambda path: (str(path.parent), path.name))
    contents = {path.relative_to(folder).as_posix(): path.read_bytes() for path in in_order}
    classic = [name for name in contents if name.endswith(".js") and not name.startswith(f"{MODULES_FOLDER}/")]
    joined = b"\n;\n".join(contents.pop(name) for name in classic)
    return contents | {CLASSIC_SCRIPTS: joined}


def dash_bundles() -> dict[str, bytes]:
    """Return the scripts that Dash runs in production, by their path in its package."""
    names = [name for each in _dash_renderer._js_dist_dependencies for name in each["relative_package_path"]["prod"]]
    for package in (_dash_renderer, dcc, html):
        names += [each.get("relative_package_path", "") for each in package._js_dist if each["namespace"] == "dash"]
    used = (name for name in names if name.endswith(".js") and not name.startswith(UNUSED_BUNDLES))
    return {name: files("dash").joinpath(name).read_bytes() for name in used}


def plotly_bundle() -> dict[str, bytes]:
    """Return the parts of the installed Plotly that pages need."""
    return {PLOTLY: _COMPILE_EAGERLY + plotly_js.trimmed(plotly_js.installed()).encode()}
