"""A command for each study. Its options are the fields of the study's request."""

import inspect
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import MISSING, dataclass, fields
from functools import partial
from typing import Any

from llna.checks import InputError
from llna.cli.checkpoints import CHECKPOINT_OPTIONS, Checkpoints
from llna.cli.commands.command import Command, Option, given_values, refuse
from llna.cli.options.arguments import ARGUMENTS, THREADS, described
from llna.cli.options.conditions import CONDITION_OPTIONS, NOISE, SYNCHRONY, chosen_conditions
from llna.cli.options.sources import ALSO_ON, DEGREE, SOURCE_OPTIONS, N, P, chosen_on, others_of, size_of
from llna.cli.output.files import check_writable, write_file
from llna.cli.output.findings import OUTPUT_OPTIONS, check_output, readable, write_output
from llna.cli.output.progress import running
from llna.cli.output.terminal import tell
from llna.conditions import in_words
from llna.figures.headings import network_name
from llna.figures.html_page import html_page
from llna.networks import Network
from llna.rule import AnyRule
from llna.studies.core.axes import SIZE_AXES
from llna.studies.core.exports import csv_pieces, to_json
from llna.studies.core.request import Request
from llna.studies.core.result import Result
from llna.studies.core.study import Study, Usage, all_studies
from llna.studies.running.execution import Execution

_PLOT = Option("--plot", "also write the figure, as a page that works offline", metavar="FILE.html", group="output")
_SCHEDULER = Option(
    "--scheduler", "run on a Dask cluster, such as tcp://127.0.0.1:8786", metavar="ADDRESS", group="running"
)


@dataclass(frozen=True)
class _StudyFindings:
    result: Result

    def lines(self, most_rows: int | None) -> list[str]:
        return readable(_heading(self.result.request), self.result.summary(), self.result.notes(), most_rows)

    def csv(self) -> Iterable[str]:
        return csv_pieces([self.result])

    def json(self) -> str:
        return to_json(self.result)


def rule_title(rule: AnyRule) -> str:
    """Return a rule's code and, if it has one, its name."""
    return f"{rule} ({rule.name})" if rule.name else str(rule)


def _heading(request: Request) -> list[str]:
    arguments, on = request.arguments(), request.on
    varied = request.varied
    subject = request.study.capitalize()
    if "rule" in arguments:
        rule = arguments["rule"]
        subject = " + ".join(map(rule_title, rule.parts)) if "share" in varied else rule_title(rule)
    size = "" if varied & set(SIZE_AXES) else f": {size_of(on)}"
    settings = (
        f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in arguments.items()
        if isinstance(value, int | float | str) and name not in varied
    )
    return [
        f"{subject} on {network_name(on, varied)}{size}" + "".join(f"; {each.name}" for each in request.ons[1:]),
        ", ".join(filter(None, [*settings, in_words(request.conditions)])),
    ]


def _request(request_type: type[Request], options: Iterable[Option], given: Namespace) -> Request:
    on: Any = chosen_on(given)
    on = [on, *others_of(on, given.also_on)] if getattr(given, "also_on", None) else on
    request = request_type(on=on, conditions=chosen_conditions(given), **given_values(given, options))
    swept = [
        option for option in (P, N, DEGREE, ARGUMENTS["density"], NOISE, SYNCHRONY) if option.name in request.varied
    ]
    refuse(given, swept, f"This is what {given.command.name} varies here, so it has no single value.")
    if isinstance(on, Network) and getattr(given, "networks", None) not in (None, 1):
        raise InputError("A file or an example is one network. For more samples, raise --starts.", "networks")
    if request.doubt:
        tell(f"llna: warning: {request.doubt}")
    return request


def _run(request_type: type[Request], options: Iterable[Option], given: Namespace) -> None:
    check_output(given)
    if given.plot is not None:
        if not given.plot.lower().endswith((".html", ".htm")):
            raise InputError("The figure is a web page, so its file must end in .html.", "plot")
        check_writable(given.plot, "plot", spare=[given.path, given.output])
    request = _request(request_type, options, given)
    checkpoints = Checkpoints(given, request)
    result = _compute(request, given, checkpoints)
    write_output(given, _StudyFindings(result))
    if given.plot is not None:
        write_file(given.plot, "plot", [html_page(result.plot())])
    checkpoints.remove()


def _compute(request: Request, given: Namespace, checkpoints: Checkpoints) -> Result:
    scheduler = getattr(given, "scheduler", None)
    advice = " Run the same command again to resume." if checkpoints.folder else ""
    with running(given.command.name, f"Interrupted.{advice}") as display:
        if kept := checkpoints.count():
            chunks = "chunks" if kept > 1 else "chunk"
            display.tell(f"Resuming from {kept:,} finished {chunks} in {checkpoints.folder}.")
        unwritable = partial(checkpoints.warn_once, display.tell)
        execution = Execution(
            display.advance,
            scheduler,
            checkpoints.folder,
            display.show_leaders,
            unwritable=unwritable,
            notify=display.tell,
        )
        try:
            return request.run(execution)
        except Exception as error:  # a cluster fails with errors of many unrelated types
            if scheduler is None:
                raise
            raise _cluster_failure(error, advice) from None


def _cluster_failure(error: Exception, advice: str) -> Exception:
    """Return an error to report, without the traceback that keeps the cluster's client alive."""
    if isinstance(error, InputError):
        return InputError(str(error), error.field)
    reason = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(".")
    return ConnectionError(f"The run on the cluster failed ({reason}).{advice}")


def _command(study: Study, usage: Usage) -> Command:
    defaults = {
        each.name: None if each.default is MISSING else each.default for each in fields(study.request) if each.init
    }
    shared = [described(name, defaults[name]) for name in ARGUMENTS if name in defaults and name not in usage.flags]
    own = (*shared, *(described(name, defaults[name], flag) for name, flag in usage.flags.items()))
    sources = (*SOURCE_OPTIONS, ALSO_ON) if usage.takes_several_networks else SOURCE_OPTIONS
    distributes = "scheduler" in inspect.signature(study.function).parameters
    where = (THREADS, _SCHEDULER, *CHECKPOINT_OPTIONS) if distributes else (THREADS,)
    options = (*own, *sources, *CONDITION_OPTIONS, *OUTPUT_OPTIONS, _PLOT, *where)
    name = study.request.study.replace("_", "-")
    return Command(name, usage.help, usage.example, options, partial(_run, study.request, own))


def study_commands() -> list[Command]:
    """Return a command for each study that declares one, in alphabetical order."""
    return [_command(study, study.command) for _, study in sorted(all_studies().items()) if study.command]
