"""Uploaded networks. They are kept for good, apart from the cache, and found only through their unguessable names.

A file is a NumPy .npz archive, without pickles: `edges` (int32 [edges, 2]), and `about` (UTF-8 JSON with
format_version, name, labels, format and changes). Version 2 is for directed networks alone, and adds `directed`.
"""

import hashlib
import io
import json
import logging
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from filelock import FileLock

from llna.checks import InputError, shown
from llna.networks import Network
from llna.networks.drawn import Drawing
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.files import Reading, ReadLimits
from llna.web.server.settings import MEGABYTE, settings
from llna.web.storage.disk import private_folder, unpack_arrays, write_whole
from llna.web.storage.memory import remembered

UNDIRECTED_VERSION, FORMAT_VERSION = 1, 2
DRAWN_TOKEN = "drawn:"  # followed by the drawing itself, which is stored nowhere

_BLOCK_BYTES = 4096  # what the smallest file takes on disk
_OPENED_BYTES_PER_SECOND = 3 * MEGABYTE

_log = logging.getLogger(__name__)


def read_limits() -> ReadLimits:
    """Return the limits on an upload. A file may list each edge in both directions."""
    chosen = settings()
    size = chosen.max_upload_mb * MEGABYTE
    return ReadLimits(file_bytes=size, unpacked_bytes=4 * size, nodes=chosen.max_nodes, edges=2 * chosen.max_edges)


def save(reading: Reading) -> str:
    """Store a network, and return the token that links use for it."""
    network = reading.network
    about = {"name": network.name, "format": reading.format, "changes": reading.changes}
    token = hashlib.sha256(json.dumps([network.fingerprint, about]).encode()).hexdigest()[:32]
    version = (
        {"format_version": FORMAT_VERSION, "directed": True}
        if network.directed
        else {"format_version": UNDIRECTED_VERSION}
    )
    text = json.dumps(about | version | {"labels": list(map(str, network.labels))})
    packed = io.BytesIO()
    np.savez_compressed(packed, edges=network.edges, about=np.frombuffer(text.encode(), np.uint8))
    try:
        path = private_folder(settings().data_dir / "uploads") / f"{token}.npz"
        with FileLock(path.with_name("lock"), timeout=10):
            for leftover in path.parent.glob("*.partial"):  # of a worker that was killed while writing
                leftover.unlink()
            if not path.exists():
                _check_room(path.parent, packed.tell())
            write_whole(path, packed.getvalue(), durable=True)
    except OSError as error:
        raise InputError(f"The server could not store the file: {error.strerror or 'it is busy'}.", "file") from None
    return token


def _check_room(folder: Path, size: int) -> None:
    sizes = [size, *(file.stat().st_size for file in folder.glob("*.npz"))]
    if sum(max(each, _BLOCK_BYTES) for each in sizes) > settings().uploads_mb * MEGABYTE:
        raise InputError(
            f"The server's store of uploads is full ({settings().uploads_mb:,} MB), so this file was not kept. "
            "Earlier uploads are safe. Its operator can raise LLNA_UPLOADS_MB.",
            "file",
        )


def load(token: str, largest_component: bool = False) -> Reading:
    """Return an upload, one of the examples, or a drawing."""
    if token.startswith(DRAWN_TOKEN):
        whole = remembered(token, lambda: _drawing(token.removeprefix(DRAWN_TOKEN)))
    elif token in EXAMPLES:
        whole = remembered(token, lambda: _example(token))
    else:
        path = _path(token)  # at every use, so that a deleted upload is gone at once
        whole = remembered(token, lambda: _read(path))
    return remembered((token, "largest"), lambda: _largest_component(whole)) if largest_component else whole


def seconds_to_open(token: str) -> float:
    """Return about how long `load` takes, by the size of the file."""
    is_stored = token not in EXAMPLES and not token.startswith(DRAWN_TOKEN)
    return _path(token).stat().st_size / _OPENED_BYTES_PER_SECOND if is_stored else 0


def stored() -> list[Path]:
    """Return the files of all uploads, oldest first."""
    return sorted((settings().data_dir / "uploads").glob("*.npz"), key=lambda path: path.stat().st_mtime)


def delete(tokens: Sequence[str]) -> None:
    """Remove uploads for good, or none of them if one is unknown."""
    for path in [_path(token) for token in tokens]:
        path.unlink(missing_ok=True)


def _example(token: str) -> Reading:
    return Reading(load_example(token), f"Example from NetworkX ({EXAMPLES[token].credit})", ())


def _drawing(text: str) -> Reading:
    return Reading(Drawing.read(text).network, "Held by the link. Watch's Draw and Erase change it.", ())


def _largest_component(whole: Reading) -> Reading:
    network = whole.network.largest_component()
    change = f"Took the largest component: {network.n_nodes:,} of {whole.network.n_nodes:,} nodes."
    return Reading(network, whole.format, (*whole.changes, change))


def _path(token: str) -> Path:
    if not token:
        raise InputError("Choose a file with the button below, or pick another network.", "kind")
    path = settings().data_dir / "uploads" / f"{token}.npz"
    if not re.fullmatch("[0-9a-f]{32}", token) or not path.is_file():
        raise InputError(f"This server has no upload {shown(token)}. Check the link, or upload the file.", "kind")
    return path


def _read(path: Path) -> Reading:
    try:
        return _unpack(path.read_bytes())
    except InputError:
        raise
    except Exception as error:  # damage can make the zip reader raise nearly anything
        _log.warning("An upload is damaged: %r", error)
        raise InputError("The server cannot read this upload. Upload the file again to restore it.", "kind") from None


def _unpack(content: bytes) -> Reading:
    arrays = unpack_arrays(content)
    about = json.loads(arrays["about"].tobytes())
    if about["format_version"] > FORMAT_VERSION:
        raise InputError("A newer llna stored this upload. Ask the server's operator to upgrade.", "kind")
    labels, directed = about["labels"], about.get("directed", False)
    network = Network.from_edges(len(labels), arrays["edges"], labels=labels, name=about["name"], directed=directed)
    return Reading(network, about["format"], tuple(about["changes"]))
