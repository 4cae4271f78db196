"""Compressing the responses that are not packed beforehand."""

from dash.fingerprint import check_fingerprint
from flask import Flask, Request
from flask_compress import Compress


class _Scripts:
    """A cache for Flask-Compress of the scripts at Dash's own addresses. It passes over every empty name."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        return self._kept.get(key)

    def set(self, key: str, value: bytes) -> None:
        if not key.endswith(";"):  # the key is "<algorithm>;<name>"
            self._kept[key] = value


def _script_name(request: Request) -> str:
    """Name a script without its fingerprint, which a client could vary without end."""
    route = request.view_args or {}
    if "fingerprinted_path" not in route:
        return ""
    return f"{route['package_name']}/{check_fingerprint(route['fingerprinted_path'])[0]}"


def compress_responses(server: Flask) -> None:
    """Gzip all but small responses."""
    server.config.update(
        COMPRESS_ALGORITHM=["gzip"],
        COMPRESS_LEVEL=3,
        COMPRESS_MIN_SIZE=1400,  # less fits in one packet
        COMPRESS_CACHE_BACKEND=_Scripts,
        COMPRESS_CACHE_KEY=_script_name,
    )
    Compress(server)
