"""Uploaded networks. They are kept for good, apart from the cache, and found only through their unguessable names.

A file is a NumPy .npz archive, without pickles: `edges` (int32 [edges, 2]), and `about` (UTF-8 JSON with
format_version, name, labels, format and changes).
"""

import hashlib
import io
import json
import re
import zipfile
import zlib
from functools import lru_cache

import numpy as np
from filelock import FileLock

from llna.checks import InputError, shown
from llna.networks import Network
from llna.networks.examples import EXAMPLES, load_example
from llna.networks.files import Reading, ReadLimits
from llna.web.folders import private_folder, write_whole
from llna.web.settings import MEGABYTE, settings

FORMAT_VERSION = 1

_BLOCK_BYTES = 4096  # what the smallest file takes on disk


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
    text = json.dumps(about | {"format_version": FORMAT_VERSION, "labels": list(map(str, network.labels))})
    packed = io.BytesIO()
    np.savez_compressed(packed, edges=network.edges, about=np.frombuffer(text.encode(), np.uint8))
    try:
        folder = private_folder(settings().data_dir / "uploads")
        with FileLock(folder / "lock", timeout=10):
            path = folder / f"{token}.npz"
            used = sum(max(file.stat().st_size, _BLOCK_BYTES) for file in folder.glob("*.npz") if file != path)
            if used + packed.tell() > settings().uploads_mb * MEGABYTE and not path.exists():
                raise InputError(
                    f"The server's store of uploads is full ({settings().uploads_mb:,} MB), so this file was not kept. "
                    "Earlier uploads are safe. Its operator can raise LLNA_UPLOADS_MB.",
                    "file",
                )
            write_whole(path, packed.getvalue(), durable=True)
    except OSError as error:
        raise InputError(f"The server could not store the file: {error.strerror or 'it is busy'}.", "file") from None
    return token


@lru_cache(maxsize=8)
def load(token: str, largest_component: bool = False) -> Reading:
    """Return an upload, or one of the examples."""
    if largest_component:
        whole = load(token)
        network = whole.network.largest_component()
        change = f"Took the largest component: {network.n_nodes:,} of {whole.network.n_nodes:,} nodes."
        return Reading(network, whole.format, (*whole.changes, change))
    if token in EXAMPLES:
        return Reading(load_example(token), f"Example from NetworkX ({EXAMPLES[token].credit})", ())
    if not token:
        raise InputError("Choose a file with the button below, or pick another network.", "kind")
    path = settings().data_dir / "uploads" / f"{token}.npz"
    if not re.fullmatch("[0-9a-f]{32}", token) or not path.is_file():
        raise InputError(f"This server has no upload {shown(token)}. Check the link, or upload the file.", "kind")
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            edges, about = archive["edges"], json.loads(archive["about"].tobytes())
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError("The server cannot read this upload. Upload the file again to restore it.", "kind") from None
    network = Network.from_edges(len(about["labels"]), edges, labels=about["labels"], name=about["name"])
    return Reading(network, about["format"], tuple(about["changes"]))
