"""`llna descriptors`: many network files in, one table out."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from llna.checks import InputError
from llna.cli.commands.command import Command, Option, given_values
from llna.cli.options.arguments import ARGUMENTS, THREADS, with_default
from llna.cli.options.sources import READER_OPTIONS
from llna.cli.output.findings import OUTPUT_OPTIONS, Listing, check_output, write_output
from llna.cli.output.progress import Display, running
from llna.networks import Network
from llna.networks.files import read_file
from llna.rule import Rule, rule_fields
from llna.studies.core.measuring import STEPS, TRANSIENT
from llna.studies.descriptors import descriptors


def _run(given: Namespace) -> None:
    check_output(given)
    settings = {"steps": given.steps, "transient": given.transient, "seed": given.seed}
    with running("descriptors") as display:
        found = descriptors(given.rule, _readable(given, display), **settings)
    if found.networks:
        heading = [f"{len(found.names)} descriptors of {len(found.networks):,} networks under {given.rule}"]
        table = found.table()
        glimpse = {name: table[name] for name in ("network", *found.names[19::20])}
        notes = ["These are a few of the columns. For all, add --output table.csv."]
        write_output(given, Listing("descriptors", heading, rule_fields(given.rule) | settings, table, glimpse, notes))
    if skipped := len(given.paths) - len(found.networks):
        others = " The table has the others." if found.networks else ""
        raise InputError(f"{skipped:,} of {len(given.paths):,} files could not be read.{others}")


def _readable(given: Namespace, display: Display) -> Iterator[Network]:
    """Yield each file's network, named by its path, and tell of each that cannot be read."""
    for number, path in enumerate(given.paths):
        display.advance(number / len(given.paths))
        try:
            reading = read_file(path, **given_values(given, READER_OPTIONS))
        except InputError as error:
            display.tell(f"Skipped {path}: {error}")
        else:
            display.tell(*(f"{path}: {change}" for change in reading.changes))
            yield replace(reading.network, name=path)


DESCRIPTORS = Command(
    "descriptors",
    "a row of features for each network file, for machine learning",
    "networks/*.txt --output table.csv",
    (
        Option("paths", "network files", metavar="FILE", nargs="+"),
        replace(ARGUMENTS["rule"], flag="--rule", default=Rule.parse("B135678/S03456")),
        *(with_default(name, value) for name, value in (("steps", STEPS), ("transient", TRANSIENT), ("seed", 0))),
        *(*READER_OPTIONS, *OUTPUT_OPTIONS, THREADS),
    ),
    _run,
)
