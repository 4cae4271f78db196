"""The server's settings. Each field is the environment variable LLNA_ followed by its name in capitals."""

import os
import re
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

from llna.checks import InputError, shown, whole
from llna.folders import cache_folder, data_folder
from llna.web.server.prefix import checked_prefix

MEGABYTE = 1_000_000

_HIGHEST_PORT = 65535


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Where the server listens and stores, and what it refuses. docs/deployment.md describes each."""

    data_dir: Path
    cache_dir: Path
    host: str = "127.0.0.1"
    port: int = 8050
    url_prefix: str = "/"
    debug: bool = False
    workers: int = 2
    max_jobs: int = 3
    max_queue: int = 300
    job_seconds: int = 600
    patience_seconds: int = 20
    max_estimate_seconds: int = 120
    max_result_values: int = 10_000_000
    max_nodes: int = 200_000
    max_edges: int = 2_000_000
    max_degree: int = 10_000
    max_upload_mb: int = 25
    uploads_mb: int = 1000
    cache_mb: int = 1000
    memory_mb: int = 80

    @classmethod
    def from_environment(cls) -> "Settings":
        """Read and check the LLNA_* variables."""
        values: dict[str, Any] = {"data_dir": data_folder(), "cache_dir": cache_folder()}
        for field in fields(cls):
            name = f"LLNA_{field.name.upper()}"
            text = os.environ.get(name, "").strip()
            # For a service named llna, Kubernetes and Docker's links put its address in LLNA_PORT.
            is_service_link = field.name == "port" and re.match(r"(tcp|udp|sctp)://", text)
            if text and field.name not in values and not is_service_link:
                values[field.name] = _parse(name, text, field.type)
        values["url_prefix"] = checked_prefix(values.get("url_prefix", ""))
        if "port" in values:
            whole(values["port"], "LLNA_PORT", 1, _HIGHEST_PORT)
        else:
            values["port"] = _port_of_the_host() or cls.port
        return cls(**values)


def _port_of_the_host() -> int | None:
    """Return the port that a container host asks for. Other programs use the name PORT too, so only a number counts."""
    text = os.environ.get("PORT", "").strip()
    if not re.fullmatch(r"[0-9]+", text):
        return None
    return whole(_parse("PORT", text, int), "PORT", 1, _HIGHEST_PORT)


def _parse(name: str, text: str, kind: Any) -> Any:
    if kind is bool:
        if text.lower() not in ("0", "1", "false", "true"):
            raise InputError(f"{name} must be 0 or 1, not {shown(text)}.")
        return text.lower() in ("1", "true")
    if kind is int:
        if not re.fullmatch(r"0*[1-9][0-9]{0,15}", text):
            raise InputError(f"{name} must be a positive whole number, not {shown(text)}.")
        return int(text)
    return text


@cache
def settings() -> Settings:
    """Return this process's settings."""
    return Settings.from_environment()
