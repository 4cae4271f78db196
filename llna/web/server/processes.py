"""What the server's processes share: how they start, their priority, and their log."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

import llna


def start_module(module: str, *arguments: object, **streams: Any) -> "subprocess.Popen[bytes]":
    """Run a module in a fresh interpreter, which inherits no thread or database handle."""
    environment = dict(os.environ)
    root = Path(llna.__file__).parents[1]
    if root.name not in ("site-packages", "dist-packages"):  # a checkout
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(root), environment.get("PYTHONPATH")]))
    return subprocess.Popen([sys.executable, "-P", "-m", module, *map(str, arguments)], env=environment, **streams)


def become_background(role: str) -> None:
    """Let pages go first, and leave Ctrl-C to the server, whose end ends this process."""
    ignore_interrupts()
    start_log(role)
    process = psutil.Process()
    process.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 0) or max(process.nice(), 10))


def ignore_interrupts() -> None:
    """Leave Ctrl-C to the process that started this one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def end_with(pid: int) -> None:
    """End this process as soon as another has ended."""

    def watch() -> None:
        # Not a blocking read of a pipe from it: on Windows that makes later imports of compiled modules hang.
        with suppress(psutil.Error):
            other = psutil.Process(pid)
            while other.is_running() and other.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.2)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def start_log(role: str) -> None:
    """Write llna's log lines to stderr with their time, unless the host has its own plans for them."""
    log = logging.getLogger("llna")
    if not log.hasHandlers():
        handler = logging.StreamHandler()
        log.addHandler(handler)
        handler.setFormatter(logging.Formatter(f"%(asctime)s llna {role}: %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
        log.setLevel(logging.INFO)
