"""Running the dashboard on a production server: gunicorn, or waitress where gunicorn does not run."""

import socket
import sys
from typing import Any

from llna.checks import InputError, one_of, whole
from llna.web.settings import settings

SERVERS = ("gunicorn", "waitress")
THREADS = 8


def gunicorn_options() -> dict[str, Any]:
    """Return gunicorn's settings. Preloading compiles the kernels once, before any request is taken."""
    return {
        "bind": _address(settings().host, settings().port),
        "workers": settings().workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "preload_app": sys.platform != "darwin",  # forking a process that has loaded system libraries crashes there
        "timeout": 120,
        "graceful_timeout": 5,
        "keepalive": 5,
        "control_socket_disable": True,
    }


def serve(
    *, host: str | None = None, port: int | None = None, debug: bool | None = None, server: str | None = None
) -> None:
    """Serve until interrupted. What is not given comes from the settings."""
    host, port = host or settings().host, whole(settings().port if port is None else port, "port", 1, 65535)
    server = one_of(server or ("gunicorn" if sys.platform == "linux" else "waitress"), "server", SERVERS)
    _check_address(host, port)
    from llna.web.factory import create_app

    app = create_app()
    print(f"llna is at http://{_address(host, port)}{settings().url_prefix} (Ctrl-C stops it)", flush=True)
    if debug or settings().debug:
        app.run(host=host, port=port, debug=True, use_reloader=False, dev_tools_disable_version_check=True)
    elif server == "waitress":
        import waitress

        waitress.serve(app.server, host=host, port=port, threads=2 * THREADS)
    else:
        _run_gunicorn(app.server, gunicorn_options() | {"bind": _address(host, port), "loglevel": "warning"})


def _run_gunicorn(application: Any, options: dict[str, Any]) -> None:
    try:
        from gunicorn.app.base import BaseApplication
    except ImportError:
        raise InputError("gunicorn does not run on this system. Use waitress.", "server") from None

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return application

    Server().run()


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(f"Cannot listen on {_address(host, port)}: {cause}. Choose another host or port.") from None
