import re
import shlex
import subprocess
import sys

import pytest

from tests.harness.servers import ROOT


@pytest.mark.skipif(sys.platform == "win32", reason="make's recipes are for a POSIX shell")
@pytest.mark.parametrize(
    ("mark", "status"), [("slow", pytest.ExitCode.OK), ("other", pytest.ExitCode.NO_TESTS_COLLECTED)]
)
def test_the_slow_tests_fail_when_there_are_none(tmp_path, mark, status):
    """Runs the recipe's own line, as make would first install everything."""
    (line,) = re.findall(r"^\t\$\(BIN\)/(pytest -m slow.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)
    (tmp_path / "test_one.py").write_text(f"import pytest\n\n@pytest.mark.{mark}\ndef test_one():\n    pass\n")
    command = f"{shlex.quote(sys.executable)} -m {line.replace('$$', '$')}"
    assert subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True).returncode == status
