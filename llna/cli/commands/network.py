"""The `network` command: what was read or built."""

from argparse import Namespace

import numpy as np

from llna.checks import InputError
from llna.cli.commands.command import Command, Option
from llna.cli.options.arguments import with_default
from llna.cli.options.sources import SOURCE_OPTIONS, chosen_source
from llna.cli.output.files import check_writable, write_file
from llna.cli.output.findings import OUTPUT_OPTIONS, Listing, check_output, write_output
from llna.networks import Topology
from llna.networks.files import Reading, write_graphml


def _run(given: Namespace) -> None:
    if given.file is not None:
        if given.path is not None:
            raise InputError("Name one file, with or without --network.", "path")
        given.path = given.file
    check_output(given)
    if given.graphml is not None:
        check_writable(given.graphml, "graphml", spare=[given.path, given.output])
    source = chosen_source(given)
    if isinstance(source, Topology):
        source = Reading(source.build(given.seed), f"Built with seed {given.seed}", ())
    if given.graphml is not None:
        write_file(given.graphml, "graphml", [write_graphml(source.network)])
    write_output(given, _listing(source))


def _listing(reading: Reading) -> Listing:
    network = reading.network
    sizes = np.unique(network.components(), return_counts=True)[1]
    facts = {
        "name": network.name,
        "format": reading.format,
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        "directed": network.directed,
        "components": len(sizes),
        "largest_component": int(sizes.max()),
        "mean_degree": float(network.degrees.mean()),
        "listen_to_nobody": int((network.degrees == 0).sum()),
    }
    heading = [f"{name.replace('_', ' '):19}{_worded(fact)}" for name, fact in facts.items()]
    changes = reading.changes or ("none",)
    heading += [f"{'' if index else 'changes':19}{change}" for index, change in enumerate(changes)]
    degrees, counts = np.unique(network.degrees, return_counts=True)
    return Listing("network", heading, facts | {"changes": reading.changes}, {"degree": degrees, "count": counts})


def _worded(fact: object) -> str:
    if isinstance(fact, bool):
        return "yes" if fact else "no"
    return f"{fact:,}" if isinstance(fact, int) else f"{fact:,.2f}" if isinstance(fact, float) else str(fact)


NETWORK = Command(
    "network",
    "show what was read from a file, or built",
    "--example karate --graphml karate.graphml",
    (
        Option("file", "the same as --network FILE", metavar="FILE", nargs="?"),
        with_default("seed", 0),
        *SOURCE_OPTIONS,
        *OUTPUT_OPTIONS,
        Option("--graphml", "also write the network to this file, as GraphML", metavar="FILE", group="output"),
    ),
    _run,
)
