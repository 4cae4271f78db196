"""A real server on loopback, for the browser tests, the fault tests and the benchmarks."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from filelock import FileLock

ROOT = Path(__file__).parents[2]
GUNICORN = [sys.executable, "-m", "gunicorn", "app:server"]
# Settings of the Simulate page that take 8 s to half a minute on two cores, in short chunks.
LONG_SIMULATION = {"rule": "morley", "n": 10_000, "networks": 300, "starts": 4, "steps": 3000, "overlay": ""}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def _command(process):
    try:
        return process.cmdline()
    except psutil.Error:  # it has just ended
        return []


class Server:
    """Settings are given without their prefix: Server(folder, max_jobs=1)."""

    def __init__(self, folder, command=GUNICORN, cwd=ROOT, **settings):
        self.folder, self.command, self.cwd = Path(folder), command, cwd
        self.settings = {"data_dir": self.folder / "data", "port": free_port()} | settings
        self.url = f"http://127.0.0.1:{self.settings['port']}{self.settings.get('url_prefix', '/')}"
        self.log = self.folder / "server.log"

    def __enter__(self):
        environment = self._environment()
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, cwd=self.cwd, env=environment, stdout=log, stderr=log)
        try:
            wait_until(self._is_healthy, 120)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        children = self.descendants()
        self.process.terminate()
        self.process.wait(30)
        for survivor in psutil.wait_procs(children, timeout=1)[1]:
            survivor.kill()

    def kill(self):
        """End every process at once, as a power cut would."""
        processes = self.descendants()
        self.process.kill()
        self.process.wait()
        for each in processes:
            with suppress(psutil.NoSuchProcess):
                each.kill()
        wait_until(lambda: all(map(has_ended, processes)))

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True) if self.process.poll() is None else []

    def runners(self):
        return self.running("llna.web.jobs.runner")

    @contextmanager
    def paused_runners(self):
        """Keep jobs in the queue. The lock makes sure that no runner is paused while it holds it."""
        runners = wait_until(lambda: len(found := self.runners()) == self.settings["max_jobs"] and found)
        with FileLock(next(self.folder.glob("data/jobs/*/board.lock"))):
            for runner in runners:
                runner.suspend()
        try:
            yield
        finally:
            for runner in runners:
                with suppress(psutil.NoSuchProcess):
                    runner.resume()

    def running(self, module):
        return [each for each in self.descendants() if module in _command(each)]

    def command_line(self, *words):
        """Return what an llna command prints under the server's settings."""
        return subprocess.check_output([sys.executable, "-m", "llna", *words], env=self._environment(), text=True)

    def jobs(self):
        return list(self.jobs_by_key().values())

    def jobs_by_key(self):
        jobs = {}
        for board in self.folder.glob("data/jobs/*/board.log"):
            for line in board.read_bytes().split(b"\n")[1:-1]:
                jobs |= json.loads(line)
        return {key: job for key, job in jobs.items() if job}

    def computed(self):
        """Return the log's line for each result that a runner has computed."""
        return [line for line in self.log.read_text().splitlines() if ": computed " in line]

    def _environment(self):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("LLNA_")}
        return inherited | {f"LLNA_{name.upper()}": str(value) for name, value in self.settings.items()}

    def _is_healthy(self):
        assert self.process.poll() is None, self.log.read_text()
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            return direct.open(f"{self.url}health", timeout=10).status == 200
        except OSError:
            return False
