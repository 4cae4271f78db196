"""A server with no writable temporary folder, as in a container with a read-only root."""

import shutil
import subprocess
import sys

import pytest

from tests.harness import smoke
from tests.harness.dash_client import Client
from tests.harness.servers import Server

UNSHARE = ["unshare", "--map-root-user", "--mount"]
# The data folder gets a mount of its own first, and so stays writable.
SEAL = """
set -e
unset TMPDIR TEMP TMP
mount --bind "$LLNA_DATA_DIR" "$LLNA_DATA_DIR"
for folder in "$PWD" /tmp /var/tmp /usr/tmp {also}; do
  if [ -d "$folder" ]; then mount --rbind "$folder" "$folder"; mount -o remount,bind,ro "$folder"; fi
done
cd "$PWD"
if "$1" -c "import tempfile; tempfile.gettempdir()" 2>/dev/null; then echo "a temporary folder is left"; exit 1; fi
exec "$@"
"""


@pytest.mark.slow
@pytest.mark.parametrize("also_read_only", ["", "/dev/shm"])
def test_gunicorn_needs_no_temporary_folder(tmp_path, also_read_only):
    (data := tmp_path / "data").mkdir()
    if not shutil.which("unshare") or subprocess.run([*UNSHARE, "mount", "--bind", data, data]).returncode:
        pytest.skip("this system has no private mounts")
    serve = [sys.executable, "-m", "llna", "serve", "--server", "gunicorn"]
    command = [*UNSHARE, "sh", "-c", SEAL.format(also=also_read_only), "sh", *serve]
    with Server(tmp_path, command, cwd=tmp_path, workers=1, max_jobs=1) as server:
        smoke.simulate_uploads(Client(server.url))
    assert "Traceback" not in server.log.read_text()
