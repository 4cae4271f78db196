"""Carrying out a Dockerfile without Docker: in a folder that stands for the image's root, on Linux."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

_IMAGE_FOLDERS = re.compile(r"(?<![\w./])/(?:app|data)\b")


def instructions(text: str) -> list[tuple[str, str]]:
    """Return each instruction with its argument."""
    joined = re.sub(r"\\\n", " ", re.sub(r"(?m)^\s*#.*\n", "", text))
    return [(word.upper(), rest.strip()) for word, rest in re.findall(r"(\S+)(.*)", joined)]


class Image:
    """The state that the instructions build up. The image's /app and /data are folders under `root`."""

    def __init__(self, context: Path, root: Path) -> None:
        self.context, self.root = context, root
        self.folder, self.user = root, (0, 0)
        self.environment = {"PATH": f"{root}/python/bin:/usr/bin:/bin", "HOME": str(root)}
        self.volumes: list[Path] = []
        self.port = ""
        self.command: list[str] = []
        self.health_check: list[str] = []

    def build(self) -> None:
        """Carry out every instruction, and fail at one that is not understood."""
        for word, argument in instructions((self.context / "Dockerfile").read_text()):
            if (step := getattr(self, f"_do_{word.lower()}", None)) is None:
                raise ValueError(f"This check does not know the instruction {word}.")
            print(word, argument[:100], flush=True)
            step(_IMAGE_FOLDERS.sub(lambda found: f"{self.root}{found[0]}", argument))

    def process_options(self, **variables: str) -> dict[str, Any]:
        """Return subprocess's arguments for a process in the image."""
        user = {"user": self.user[0], "group": self.user[1], "extra_groups": []}
        return {"cwd": self.folder, "env": self.environment | variables, "umask": 0o022} | user

    def _do_from(self, name: str) -> None:
        """Stand in for the base image with a copy of this Python, which may lie where only root can read it."""
        version = sysconfig.get_python_version()
        if not (found := re.fullmatch(r"python:(3\.\d+)-slim", name)):
            raise ValueError(f"This check has no stand-in for {name}.")
        if found[1] != version:
            print(f"Python {version} stands in for {found[1]}.")
        base, library = self.root / "base", Path(sysconfig.get_path("stdlib"))
        unneeded = shutil.ignore_patterns("site-packages", "test", "config-*", "*.opt-?.pyc")
        shutil.copytree(library, base / library.parent.name / library.name, ignore=unneeded)
        for shared in library.parent.glob(f"libpython{version}*.so.*"):
            shutil.copy(shared, base / library.parent.name)
        (base / "bin").mkdir()
        python = shutil.copy(Path(sys.executable).resolve(), base / "bin" / f"python{version}")
        self.environment["LD_LIBRARY_PATH"] = str(base / library.parent.name)
        subprocess.run([python, "-m", "venv", self.root / "python"], check=True, **self.process_options())

    def _do_workdir(self, path: str) -> None:
        self.folder = self._inside(path)
        self.folder.mkdir(parents=True, exist_ok=True)

    def _do_copy(self, argument: str) -> None:
        *sources, target = shlex.split(argument)
        for source in sources:
            if source.startswith("--") or self._is_ignored(path := self.context / source):
                raise ValueError(f"COPY cannot take {source}: it is an unknown option, or .dockerignore hides it.")
            if path.is_dir():
                shutil.copytree(path, self._inside(target), ignore=self._ignored_among, dirs_exist_ok=True)
            else:
                shutil.copy2(path, self._inside(target))

    def _do_run(self, script: str) -> None:
        # How this machine reaches its package index is the builder's business, not the image's.
        network = {k: v for k, v in os.environ.items() if re.search(r"^PIP_|^SSL_CERT|_PROXY$", k, re.IGNORECASE)}
        index = subprocess.run([sys.executable, "-m", "pip", "config", "get", "global.index-url"], capture_output=True)
        if index.returncode == 0:
            network.setdefault("PIP_INDEX_URL", index.stdout.decode().strip())
        options = self.process_options(**network, PIP_QUIET="1")
        subprocess.run(["/bin/sh", "-c", script], check=True, timeout=1200, **options)

    def _do_env(self, argument: str) -> None:
        if "$" in argument:
            raise ValueError("This check does not expand variables in ENV.")
        self.environment |= dict(pair.split("=", 1) for pair in shlex.split(argument))

    def _do_user(self, argument: str) -> None:
        user, group = map(int, argument.split(":"))
        self.user = user, group

    def _do_volume(self, path: str) -> None:
        self.volumes.append(self._inside(path))

    def _do_expose(self, port: str) -> None:
        self.port = port

    def _do_healthcheck(self, argument: str) -> None:
        self.health_check = json.loads(argument.partition("CMD")[2])

    def _do_cmd(self, argument: str) -> None:
        self.command = json.loads(argument)  # only this form lets SIGTERM reach the server

    def _inside(self, path: str) -> Path:
        if not (found := (self.folder / path).resolve()).is_relative_to(self.root):
            raise ValueError(f"This check has no stand-in for the folder {path}.")
        return found

    def _ignored_among(self, folder: str, names: list[str]) -> list[str]:
        return [name for name in names if self._is_ignored(Path(folder, name))]

    def _is_ignored(self, path: Path) -> bool:
        """Apply .dockerignore: the last pattern that matches the path, or a folder above it, decides."""
        parts, is_ignored = path.relative_to(self.context).parts, False
        for line in (self.context / ".dockerignore").read_text().split():
            pattern = line.removeprefix("!")
            if "/" in (name := pattern.removeprefix("**/")):
                raise ValueError(f"This check does not know the pattern {line}.")
            if any(fnmatch(part, name) for part in (parts if name != pattern else parts[:1])):
                is_ignored = pattern == line
        return is_ignored
