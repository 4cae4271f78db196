"""Running the dashboard on a production server: gunicorn, or waitress where gunicorn does not run."""

import gc
import logging
import os
import socket
import sys
import tempfile
from typing import Any

from llna.checks import InputError, one_of, whole
from llna.web.jobs.heavy_requests import MOST_WAITING, is_backed_up
from llna.web.jobs.manager import MOST_LONG_POLLS
from llna.web.server.prefix import restoring_prefix as restoring_prefix  # programs import it from here
from llna.web.server.settings import MEGABYTE, settings
from llna.web.storage.disk import private_folder

SERVERS = ("gunicorn", "waitress")
THREADS = MOST_WAITING + MOST_LONG_POLLS + 8  # those that may wait, and those that pages always have

_LONGEST_REQUEST_LINE = 8190  # gunicorn's highest bound, and about nginx's default: a link may hold a drawn network


def gunicorn_options() -> dict[str, Any]:
    """Return gunicorn's settings. Preloading compiles the kernels once, before any request is taken."""
    return {
        "bind": _address(settings().host, settings().port),
        "workers": settings().workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "preload_app": sys.platform != "darwin",  # forking a process that has loaded system libraries crashes there
        "when_ready": _calm_the_collector,
        "pre_request": _shed_connection,
        "limit_request_line": _LONGEST_REQUEST_LINE,
        "timeout": 120,
        "graceful_timeout": 5,
        "keepalive": 5,
        "control_socket_disable": True,
        "worker_tmp_dir": _heartbeat_folder(),
    }


def _calm_the_collector(_server: Any) -> None:
    gc.freeze()  # or each worker's collector walks, and so copies, all that was preloaded
    gc.set_threshold(20_000)  # an answer makes thousands of short-lived lists


def _shed_connection(_worker: Any, request: Any) -> None:
    """Close a connection that would stay with this busy worker, so that an idler one can accept the next."""
    if is_backed_up():
        request.force_close()


def serve(
    *, host: str | None = None, port: int | None = None, debug: bool | None = None, server: str | None = None
) -> None:
    """Serve until interrupted. What is not given comes from the settings."""
    host, port = host or settings().host, whole(settings().port if port is None else port, "port", 1, 65535)
    server = one_of(server or ("gunicorn" if sys.platform == "linux" else "waitress"), "server", SERVERS)
    _check_address(host, port)
    from llna.web.server.factory import create_app

    app = create_app()
    app.pack_files()
    print(f"llna is at http://{_address(host, port)}{settings().url_prefix} (Ctrl-C stops it)", flush=True)
    if debug or settings().debug:
        app.run(host=host, port=port, debug=True, use_reloader=False, dev_tools_disable_version_check=True)
    elif server == "waitress":
        _run_waitress(app.server, host, port)
    else:
        _run_gunicorn(app.server, gunicorn_options() | {"bind": _address(host, port), "loglevel": "warning"})


def waitress_options() -> dict[str, int]:
    """Return waitress's settings."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request waits for a thread
    return {
        "threads": THREADS,
        "connection_limit": 400,  # a browser opens six, and select() on Windows takes 512
        "max_request_body_size": (settings().max_upload_mb + 2) * MEGABYTE,  # it stores a body before the app sees it
    }


def _run_waitress(application: Any, host: str, port: int) -> None:
    import waitress

    waitress.serve(application, host=host, port=port, **waitress_options())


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


def _heartbeat_folder() -> str:
    """Return a writable folder. gunicorn does not start without an empty file for each worker."""
    try:
        return tempfile.gettempdir()
    except FileNotFoundError:  # none is writable, as under a read-only root
        return "/dev/shm" if os.access("/dev/shm", os.W_OK) else str(private_folder(settings().data_dir))


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(f"Cannot listen on {_address(host, port)}: {cause}. Choose another host or port.") from None
