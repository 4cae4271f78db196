"""Disks that really are read-only or full, even for root: small ones, mounted where only the server sees them."""

import shutil
import subprocess

import pytest

from tests.harness import smoke
from tests.harness.dash_client import Client
from tests.harness.servers import GUNICORN, Server

UNSHARE = ["unshare", "--map-root-user", "--mount"]
MOUNT = 'mount -t tmpfs -o size=1m,ro none "$LLNA_CACHE_DIR" && mount -t tmpfs -o size=8m none "$LLNA_DATA_DIR"'


@pytest.mark.slow
def test_read_only_and_full_disks(tmp_path):
    cache, data = tmp_path / "cache", tmp_path / "data"
    cache.mkdir(), data.mkdir()
    if not shutil.which("unshare") or subprocess.run([*UNSHARE, "mount", "-t", "tmpfs", "none", cache]).returncode:
        pytest.skip("this system has no private mounts")
    command = [*UNSHARE, "sh", "-c", f'{MOUNT} && exec "$@"', "sh", *GUNICORN]
    with Server(tmp_path, command, cache_dir=cache, workers=1, max_jobs=1) as server:

        def inside(script):
            enter = ["nsenter", "--target", str(server.process.pid), "--user", "--mount", "--preserve-credentials"]
            return subprocess.run([*enter, "sh", "-c", script], capture_output=True, text=True).stderr

        client = Client(server.url)
        upload = {"kind": "file", "network": client.upload(b"a b\nb c\n")["token"]}

        assert "Read-only" in inside(f"touch {cache}/x")
        smoke.simulate(client, 1)

        assert "No space" in inside(f"mount -o remount,rw {cache} && cat /dev/zero > {cache}/filler")
        smoke.simulate(client, 2)

        assert inside(f"rm {cache}/filler") == ""
        for seed in (3, 4, 5):  # the third does not fit, so the cache makes room on its own disk
            smoke.simulate(client, seed)
        assert inside(f"ls {cache}/*/*/*/*.val") == ""

        assert "No space" in inside(f"cat /dev/zero > {data}/filler")
        assert "No space left" in client.start("simulate", {"seed": 6}).wait()["message"]
        assert client.send("GET", "health") == (503, b"The server cannot use its data folder: No space left on device.")
        assert "No space left" in client.upload(b"x y\n")["message"]
        assert "ticket" not in client.ask("simulate", {"seed": 5}, run="asked")
        assert "3 nodes" in client.ask("explore", upload)["selection"]

        assert "Read-only" in inside(f"rm {data}/filler && mount --bind -o ro {data} {data} && touch {data}/x")
        assert "Read-only" in client.start("simulate", {"seed": 6}).wait()["message"]
        assert "Read-only" in client.upload(b"x y\n")["message"]

        assert inside(f"umount --lazy {data}") == ""
        smoke.simulate(client, 6)
        assert client.get("health") == b"OK"
        client.close()
