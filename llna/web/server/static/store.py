"""Files in memory, compressed once and served under a digest of their content, so that browsers keep them for good."""

import gzip
import hashlib
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import PurePosixPath

import brotli  # type: ignore[import-untyped]
from flask import Blueprint, Response, abort, request

from llna.web.server.static.media_types import MEDIA_TYPES

_ROUTE = "kept"
_FOR_GOOD = "public, max-age=31536000, immutable"
# In order of preference. Browsers take Brotli only over HTTPS or from localhost. Its higher qualities take seconds.
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    "br": partial(brotli.compress, quality=5, lgwin=23),
    "gzip": partial(gzip.compress, compresslevel=7, mtime=0),
}


class Store:
    """The published files, and the route to them."""

    def __init__(self) -> None:
        self._files: dict[str, bytes] = {}
        self._packed: dict[tuple[str, str], bytes] = {}  # by address and encoding
        self._packing = threading.Lock()
        self.routes = Blueprint(_ROUTE, __name__)
        self.routes.add_url_rule(f"/{_ROUTE}/<path:address>", "file", self._respond)

    def publish(self, contents: Mapping[str, bytes]) -> str:
        """Serve files from one folder, so that they find each other by relative addresses, and return its address.

        A change to any of them moves them all: a page from before an upgrade cannot mix two versions.
        """
        hashes = sorted((name, hashlib.sha256(content).hexdigest()) for name, content in contents.items())
        digest = hashlib.sha256(repr(hashes).encode()).hexdigest()[:16]
        self._files |= {f"{digest}/{name}": content for name, content in contents.items()}
        return f"{_ROUTE}/{digest}/"

    def pack(self) -> None:
        """Compress all that has not been compressed yet."""
        with self._packing, ThreadPoolExecutor(len(_PACKERS)) as pool:  # ended here, as the server may fork next
            futures = {
                (address, encoding): pool.submit(pack, content)
                for address, content in self._files.items()
                for encoding, pack in _PACKERS.items()
                if (address, encoding) not in self._packed
            }
            self._packed |= {key: future.result() for key, future in futures.items()}

    def _content(self, address: str, encoding: str) -> bytes:
        if encoding == "identity":
            return self._files[address]
        if (address, encoding) not in self._packed:
            self.pack()
        return self._packed[address, encoding]

    def _respond(self, address: str) -> Response:
        if address not in self._files:
            abort(404)
        encoding = request.accept_encodings.best_match(_PACKERS, "identity")
        response = Response(self._content(address, encoding), mimetype=MEDIA_TYPES[PurePosixPath(address).suffix])
        response.headers.update({"Cache-Control": _FOR_GOOD, "Vary": "Accept-Encoding"})
        if encoding != "identity":
            response.content_encoding = encoding
        return response
