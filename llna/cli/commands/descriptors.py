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
from llna.networks.files.collection import read_collection
from llna.rule import Rule, rule_fields
from llna.studies.core.measuring import STEPS, TRANSIENT
from llna.studies.descriptors import descriptors


def _run(given: Namespace) -> None:
    check_output(given)
    settings = {"steps": given.steps, "transient": given.transient, "seed": given.seed}
    with running("descriptors") as display:
        files = _Files(given, display)
        found = descriptors(given.rule, files.networks(), **settings)
    if any(each is not None for each in files.classes):
        found = replace(found, classes=tuple(files.classes))
    if found.networks:
        heading = [f"{len(found.names)} descriptors of {len(found.networks):,} networks under {given.rule}"]
        table = found.table()
        glimpse = {name: table[name] for name in ("network", "class", *found.names[19::20]) if name in table}
        notes = ["These are a few of the columns. For all, add --output table.csv."]
        write_output(given, Listing("descriptors", heading, rule_fields(given.rule) | settings, table, glimpse, notes))
    if files.skipped:
        others = " The table has the others." if found.networks else ""
        raise InputError(f"{files.skipped:,} of {len(given.paths):,} files could not be read.{others}")


class _Files:
    """Reads the files one by one, and keeps each network's class and how many files could not be read."""

    def __init__(self, given: Namespace, display: Display) -> None:
        self.paths, self.options, self.display = given.paths, given_values(given, READER_OPTIONS), display
        self.classes: list[int | None] = []
        self.skipped = 0

    def networks(self) -> Iterator[Network]:
        """Yield each network, named by its path and its number in a collection."""
        for number, path in enumerate(self.paths):
            self.display.advance(number / len(self.paths))
            try:
                _, collection, changes = read_collection(path, **self.options)
            except InputError as error:
                self.display.tell(f"Skipped {path}: {error}")
                self.skipped += 1
                continue
            self.display.tell(*(f"{path}: {change}" for change in changes))
            self.classes += collection.classes or [None] * len(collection)
            for at, network in enumerate(collection):
                self.display.advance((number + at / len(collection)) / len(self.paths))
                yield replace(network, name=path if len(collection) == 1 else f"{path}#{at + 1}")


DESCRIPTORS = Command(
    "descriptors",
    "a row of features for each network in some files, for machine learning",
    "networks/*.txt --output table.csv",
    (
        Option("paths", "network files, or collections in the TU format", metavar="FILE", nargs="+"),
        replace(ARGUMENTS["rule"], flag="--rule", default=Rule.parse("B135678/S03456")),
        *(with_default(name, value) for name, value in (("steps", STEPS), ("transient", TRANSIENT), ("seed", 0))),
        *(*READER_OPTIONS, *OUTPUT_OPTIONS, THREADS),
    ),
    _run,
)
