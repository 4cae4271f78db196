"""How a notebook's browser reaches a port of the kernel's machine."""

import os
import sys
from html import escape
from importlib import import_module

_FRAME_HEIGHT = 760


def jupyter_base_url() -> str:
    """Return the path of the Jupyter server whose proxy leads to this machine's ports, or "" if none is known."""
    if is_colab():
        return ""
    # Dash asks the browser for it in `jupyter_dash.infer_jupyter_proxy_config()`. That waits for an extension's
    # answer, so it is left to the user.
    told_to_dash = getattr(sys.modules.get("dash._jupyter"), "_jupyter_config", {})
    return (
        os.environ.get("LLNA_JUPYTER_BASE_URL", "").strip()
        or told_to_dash.get("base_subpath")
        or os.environ.get("JUPYTERHUB_SERVICE_PREFIX", "")
    )


def is_colab() -> bool:
    """Return whether this is a kernel of Google's Colab."""
    return "google.colab" in sys.modules


def show_in_colab(port: int, path: str) -> None:
    """Have Colab frame a port. Only its own script knows the address."""
    output = import_module("google.colab.output")
    output.serve_kernel_port_as_iframe(port, path=path, width="100%", height=str(_FRAME_HEIGHT))


def frame_of(url: str) -> dict[str, str]:
    """Return a cell's output that frames an address."""
    style = f'style="width: 100%; height: {_FRAME_HEIGHT}px; border: 0" allow="clipboard-write; fullscreen"'
    return {"text/html": f'<div><iframe title="llna" src="{escape(url)}" {style}></iframe></div>', "text/plain": url}
