"""Results as CSV, as JSON that can be read back, and as Python."""

import csv
import io
import json
import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.networks import Network, Topology
from llna.rule import Rule
from llna.studies.request import Request
from llna.studies.result import RESULTS, Result
from llna.version import __version__

FORMAT = "llna-results"
FORMAT_VERSION = 1

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")
_ARRAY_TYPES = ("float64", "int32", "int64")
_ROWS_AT_ONCE = 20_000


def to_csv(*results: Result) -> str:
    """Return tidy CSV: the rows of each result's `table()`, after columns that say what was asked."""
    return "".join(csv_pieces(results))


def csv_pieces(results: Sequence[Result]) -> Iterator[str]:
    """Yield the text of `to_csv` a piece at a time."""
    tables = [(_request_columns(result.request), result.table()) for result in results]
    header = list(dict.fromkeys(name for part in (0, 1) for columns in tables for name in columns[part]))
    yield ",".join(header) + "\r\n"
    for constants, table in tables:
        length = len(next(iter(table.values())))
        for first in range(0, length, _ROWS_AT_ONCE):
            rows = min(_ROWS_AT_ONCE, length - first)
            columns = [
                _cells(table[name][first : first + rows]) if name in table else _cells([constants.get(name, "")]) * rows
                for name in header
            ]
            text = io.StringIO()
            csv.writer(text).writerows(zip(*columns, strict=True))
            yield text.getvalue()


def _request_columns(request: Request) -> dict[str, Any]:
    arguments, on = request.arguments(), request.on
    columns: dict[str, Any] = {}
    if isinstance(rule := arguments.get("rule"), Rule):
        columns |= asdict(rule)
    if isinstance(on, Topology):
        columns |= {"topology": on.kind, "n": on.n, "mean_degree": on.degree, "p": on.p}
    else:
        columns |= {"topology": on.name, "n": on.n_nodes, "mean_degree": 2 * on.n_edges / on.n_nodes}
    return columns | {name: arguments[name] for name in ("r", "task", "density", "seed") if name in arguments}


def _cells(column: Any) -> list[Any]:
    """Return the cells of a column. An apostrophe keeps a spreadsheet from taking text for a formula."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "iuf":
        values = column.tolist()
        return ["" if math.isnan(value) else value for value in values] if np.isnan(column).any() else values
    return [f"'{cell}" if isinstance(cell, str) and _could_be_formula(cell) else cell for cell in column]


def _could_be_formula(text: str) -> bool:
    return text.startswith(_FORMULA_STARTS) or text.lstrip().startswith(_FORMULA_STARTS)


def to_json(*results: Result) -> str:
    """Return JSON with each result's full request and arrays, and the program and format versions."""
    networks = {
        each.request.on.fingerprint: each.request.on for each in results if isinstance(each.request.on, Network)
    }
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "llna_version": __version__,
        "results": [
            {
                "request": result.request.to_dict(),
                "arrays": {
                    name: {"dtype": array.dtype.name, "values": array.tolist()}
                    for name, array in result.arrays().items()
                },
            }
            for result in results
        ],
        "networks": {
            fingerprint: {"name": each.name, "labels": list(map(str, each.labels)), "edges": each.edges.tolist()}
            for fingerprint, each in networks.items()
        },
    }
    return json.dumps(document, allow_nan=False, separators=(",", ":"))


def read_results(path: str | os.PathLike[str]) -> list[Result]:
    """Read back a file that `to_json`, a page or the command line wrote."""
    try:
        document = json.loads(Path(path).read_bytes())
        if document["format"] != FORMAT:
            raise KeyError("format")
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(f"it was written by llna {shown(document['llna_version'])}, in a newer format: upgrade")
        networks = {
            fingerprint: Network.from_edges(
                len(each["labels"]), each["edges"], labels=each["labels"], name=each["name"]
            )
            for fingerprint, each in document["networks"].items()
        }
        return [_read_result(entry, networks) for entry in document["results"]]
    except (AttributeError, KeyError, TypeError, RecursionError):
        raise InputError(f"{shown(str(path))} is not a JSON export of llna.", "path") from None
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read results from {shown(str(path))}: {error}", "path") from None


def _read_result(entry: dict[str, Any], networks: dict[str, Network]) -> Result:
    request = Request.from_dict(entry["request"], lambda named: networks[named["fingerprint"]])
    if any(array["dtype"] not in _ARRAY_TYPES for array in entry["arrays"].values()):
        raise TypeError
    arrays = {name: np.array(array["values"], array["dtype"]) for name, array in entry["arrays"].items()}
    return RESULTS[request.study](request, **arrays)


def to_python(requests: Sequence[Request]) -> str:
    """Return a script that computes the same numbers. A Network is read from its GraphML download."""
    lines = ["import llna", ""]
    for network in {request.on for request in requests if isinstance(request.on, Network)}:
        lines += [f"network = llna.read_network({graphml_name(network)!r})  # the page's GraphML download", ""]
    lines += ["results = [", *(f"    {request.to_python()}," for request in requests), "]"]
    return "\n".join([*lines, "for result in results:", "    print(result.summary())", ""])


def graphml_name(network: Network) -> str:
    """Return the file name of a network's GraphML download."""
    return f"network-{network.fingerprint[:8]}.graphml"
