import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

import llna
from llna import Network
from llna.cli import main
from llna.cli.commands import studies
from llna.networks.files import write_graphml
from llna.studies.core.text_table import table_lines
from llna.studies.simulate import SimulateRequest

SIMULATE = "simulate life --example karate --starts 2"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, modes or named pipes")


def replace_stream(monkeypatch, name, *, terminal=False, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, name, stream)
    return stream.buffer


def write_path_network(*labels):
    edges = [(node, node + 1) for node in range(len(labels) - 1)]
    Path("net.graphml").write_bytes(write_graphml(Network.from_edges(len(labels), edges, labels=labels)))


def test_a_long_table_is_cut_only_on_stdout(run):
    line = "influence life --example les-miserables --starts 2"
    assert "... 17 more rows. For all of them, add --all-rows" in run(line).out
    whole = run(f"{line} --all-rows").out
    assert len(whole.splitlines()) == 4 + 77 + 3
    run(f"{line} --output all.txt")
    assert Path("all.txt").read_text(encoding="utf-8") == whole


def test_columns_align_and_small_numbers_keep_their_digits():
    assert table_lines({"name": ["東京都", "e\u0301"], "x": [1 / 30_000, 0]}) == [
        "name            x",
        "東京都  0.0000333",
        "e\u0301       0.0000000",
    ]


@pytest.mark.parametrize("form", ["table", "csv", "json"])
def test_control_characters_never_reach_a_terminal(monkeypatch, form):
    write_path_network("\x1b[2Jred", "a\rb\x07", "\x9b1m\u202e\x7f")
    shown = replace_stream(monkeypatch, "stdout", terminal=True)
    assert main(["influence", "life", "--network", "net.graphml", "--format", form]) == 0
    assert "[2Jred" in shown.getvalue().decode()
    assert "".join(shown.getvalue().decode().split(os.linesep)).isprintable()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_code_page_gets_what_it_can_show_and_data_stays_utf8(monkeypatch, encoding):
    write_path_network("東京", "Zoë")
    out, err = (replace_stream(monkeypatch, name, encoding=encoding) for name in ("stdout", "stderr"))
    assert main(["influence", "life", "--network", "net.graphml"]) == 0
    assert rb"\u6771\u4eac" in out.getvalue()
    assert main(["influence", "life", "--network", "net.graphml", "--format", "csv"]) == 0
    assert ",東京,".encode() in out.getvalue()
    assert main(["simulate", "3,99,0"]) == 2
    assert b"beta (beta)" in err.getvalue()


def test_a_terminal_gets_a_progress_bar_and_leaderboards(monkeypatch):
    shown = replace_stream(monkeypatch, "stderr", terminal=True)
    assert main(["search", "3", "--example", "karate", "--finalists", "1"]) == 0
    assert b"% |" in shown.getvalue()
    assert b"Round 1 of 1 raced" in shown.getvalue()


def test_the_files_ending_chooses_the_format(run):
    for name, options, form in [("a.CSV", "", "csv"), ("a.json", "", "json"), ("b.json", "--format csv", "csv")]:
        assert run(f"{SIMULATE} --output {name} {options}").out == ""
        assert Path(name).read_bytes() == run(f"{SIMULATE} --format {form} --output -").out.encode()
    assert llna.read_results("a.json")[0].request.starts == 2
    assert sorted(path.name for path in Path().iterdir()) == ["a.CSV", "a.json", "b.json"]


@pytest.mark.parametrize("name", ["absent/out.csv", ".", "", "new/", "net.graphml", "net.graphml/out.csv", "x" * 300])
def test_an_unwritable_output_is_refused_before_the_run(refused, monkeypatch, name):
    write_path_network("a", "b")
    monkeypatch.setattr(SimulateRequest, "run", lambda *_: pytest.fail("the study ran"))
    assert "--output: Cannot write" in refused("simulate life --network net.graphml --output", name)


@pytest.mark.parametrize(
    ("failure", "message"),
    [(OSError(errno.ENOSPC, "No space left"), "no space left"), (KeyboardInterrupt(), "Interrupted."),
     (MemoryError(), "Out of memory")],
)  # fmt: skip
def test_a_failure_in_mid_write_leaves_the_earlier_file(run, monkeypatch, failure, message):
    def fail_midway(_):
        yield "a,b\r\n"
        raise failure

    monkeypatch.setattr(studies, "csv_pieces", fail_midway)
    Path("out.csv").write_text("earlier")
    assert message in run(f"{SIMULATE} --output out.csv", fails=True).err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"out.csv": "earlier"}


@posix_only
def test_links_and_modes_survive(run):
    Path("real.csv").touch(mode=0o600)
    Path("link.csv").symlink_to("real.csv")
    run(f"{SIMULATE} --output link.csv")
    assert Path("link.csv").is_symlink()
    assert Path("real.csv").stat().st_mode & 0o777 == 0o600
    assert Path("real.csv").read_text().startswith("r,beta,sigma")


@posix_only
def test_a_named_pipe_is_written_to_and_not_replaced(run):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        run("candidates --output pipe")
        assert reader.read() == run("candidates").out


def test_a_closed_pipe_ends_the_command_quietly():
    command = [sys.executable, "-m", "llna", "simulate", "life", "--n", "36", "--format", "csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"r,beta,sigma")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_help_does_not_import_dash():
    script = "import sys, llna.cli; llna.cli.main(['--help']); print('dash' in sys.modules, 'plotly' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("\nFalse False\n")
