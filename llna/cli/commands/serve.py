"""The commands that hand over to another part of llna, which is imported only when it is asked for."""

from argparse import Namespace

from llna.cli.commands.command import Command, Option
from llna.cli.options.arguments import THREADS, with_default
from llna.cli.options.values import integer
from llna.cli.output.files import check_writable, write_file
from llna.cli.output.progress import running
from llna.cli.output.terminal import write_text
from llna.printing import printable


def _serve(given: Namespace) -> None:
    from llna.web.server.serving import serve

    serve(host=given.host, port=given.port, debug=given.debug, server=given.server)


def _reproduce(given: Namespace) -> None:
    from llna.reproduce import reproduce

    check_writable(given.output, "output")
    with running("reproduce") as display:
        report = reproduce(seed=given.seed, quick=bool(given.quick), progress=display.advance)
    write_file(given.output, "output", [report.html.encode()])
    write_text(f"{report.summary}\nWrote {printable(given.output)}\n")


SERVE = Command(
    "serve",
    "start the dashboard",
    "--port 8050",
    (
        Option("--host", "the address to listen on (default: 127.0.0.1)", metavar="HOST"),
        Option("--port", "the port to listen on (default: 8050)", parse=integer, metavar="PORT"),
        Option("--debug", "use Dash's development server and tools", switch=True),
        Option("--server", "the web server to use", choices=("gunicorn", "waitress")),
    ),
    _serve,
)
REPRODUCE = Command(
    "reproduce",
    "recompute the paper's results, and write a report",
    "--quick --output report.html",
    (
        Option("--output", "the report's file", metavar="FILE", default="llna-report.html"),
        with_default("seed", 0),
        Option("--quick", "take fewer samples", switch=True),
        THREADS,
    ),
    _reproduce,
)
