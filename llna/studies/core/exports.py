"""Results as CSV, as JSON that can be read back, and as Python."""

import csv
import io
import json
import math
import os
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.conditions import changed, spell_pins
from llna.networks import Network, Topology
from llna.rankings import name_of
from llna.rule import SYMMETRIC, AnyRule, Rule, rule_fields
from llna.studies.core.request import Request
from llna.studies.core.result import Result, Stored, Table
from llna.studies.core.study import study_named
from llna.version import __version__

FORMAT = "llna-results"
FORMAT_VERSION = 2  # of a file that needs it; any other has version 1, so that earlier releases open it
SEEDINGS_OF_VERSION_1 = ("random", "hubs", "periphery", "pagerank", "patch")

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'", "＝", "＋", "－", "＠")
_ROWS_AT_ONCE = 20_000
_GAPS = ("nan", "-inf")  # JSON has no number for them


def to_csv(*results: Result) -> str:
    """Return tidy CSV: the rows of each result's `table()`, after columns that say what was asked."""
    return "".join(csv_pieces(results))


def csv_pieces(results: Sequence[Result]) -> Iterator[str]:
    """Yield the text of `to_csv` a piece at a time."""
    return tables_as_csv([(_request_columns(result.request), result.table()) for result in _valid_results(results)])


def tables_as_csv(tables: Sequence[tuple[dict[str, Any], Table]]) -> Iterator[str]:
    """Yield one CSV text for several tables, each with the values that are the same in all of its rows."""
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


def _valid_results(results: Sequence[Result]) -> Sequence[Result]:
    for result in results:
        if not isinstance(result, Result):
            raise InputError(f"{shown(result)} is not a study's result. For a list of them, write *results.", "results")
    return results


def _request_columns(request: Request) -> dict[str, Any]:
    arguments, on = request.arguments(), request.on
    columns: dict[str, Any] = {}
    rule = arguments.get("rule")
    if isinstance(rule, AnyRule):
        columns |= rule_fields(rule)
    if len(request.ons) > 1:
        pass  # each row names its own
    elif isinstance(on, Topology):
        columns |= {"topology": on.kind, "n": on.n, "mean_degree": on.degree, "p": on.p}
    else:
        columns |= {"topology": on.name, "n": on.n_nodes, "mean_degree": on.mean_degree}
    if "degree" in request.varied:  # the table has a column of that name
        del columns["mean_degree"]
    if any(each.directed for each in request.ons):
        columns["directed"] = all(each.directed for each in request.ons) or "some"
    names = "r", "ties", "task", "density", *request.own_columns, "seed"
    columns |= {name: arguments[name] for name in names if name in arguments} | changed(request.conditions)
    if "seeding" in columns:
        columns["seeding"] = name_of(columns["seeding"])
    pins = request.conditions.pinned
    return columns | ({"pinned": spell_pins(pins)} if pins else {})


def _cells(column: Any) -> list[Any]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "iuf":
        values = column.tolist()
        return ["" if math.isnan(value) else value for value in values] if np.isnan(column).any() else values
    return [_text_cell(cell) if isinstance(cell, str) else cell for cell in column]


def _text_cell(text: str) -> str:
    """Return text that UTF-8 can hold. An apostrophe keeps a spreadsheet from taking it for a formula."""
    text = text.encode(errors="backslashreplace").decode().replace("\0", r"\x00")  # readers end a cell at a NUL
    return f"'{text}" if text.startswith(_FORMULA_STARTS) or text.lstrip().startswith(_FORMULA_STARTS) else text


def to_json(*results: Result) -> str:
    """Return JSON with each result's full request and arrays, and the program and format versions."""
    ons = [on for result in _valid_results(results) for on in result.request.ons]
    networks = {on.fingerprint: on for on in ons if isinstance(on, Network)}
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION if any(_is_beyond_version_1(each.request) for each in results) else 1,
        "llna_version": __version__,
        "results": [
            {
                "request": result.request.to_dict(),
                "arrays": {
                    name: {"dtype": array.dtype.name, "values": _plain(array)}
                    for name, array in result.arrays().items()
                },
            }
            for result in results
        ],
        "networks": {fingerprint: network_entry(each) for fingerprint, each in networks.items()},
    }
    return json.dumps(document, allow_nan=False, separators=(",", ":"))


def _is_beyond_version_1(request: Request) -> bool:
    is_plain = all(isinstance(rule, Rule) and rule.cut == SYMMETRIC for rule in request.all_rules)
    arguments = request.arguments()
    has_new_argument = request.varied & {"share", "degree", "n"} or arguments.keys() & {"chances", "rankings", "start"}
    has_new_value = arguments.get("perturb") == "dissent" or request.conditions.seeding not in SEEDINGS_OF_VERSION_1
    return not is_plain or bool(has_new_argument) or has_new_value or any(on.directed for on in request.ons)


def network_entry(network: Network) -> dict[str, Any]:
    """Return a network as JSON holds it."""
    entry = {"name": network.name, "labels": list(map(str, network.labels)), "edges": network.edges.tolist()}
    return entry | {"directed": True} if network.directed else entry


def _plain(array: np.ndarray) -> list[Any]:
    """Return nested lists, with text for the two values that JSON has no number for."""
    if np.isfinite(array).all():
        return array.tolist()
    return np.where(np.isfinite(array), array.astype(object), np.where(np.isnan(array), *_GAPS)).tolist()


def read_results(path: str | os.PathLike[str]) -> list[Result]:
    """Read back a file that `to_json`, a page or the command line wrote."""
    return results_in(lambda: Path(path).read_bytes(), str(path))


def results_in(read: Callable[[], bytes], name: str) -> list[Result]:
    """Return the results in the file that `read` gives."""
    try:
        document = json.loads(read())
        if document["format"] != FORMAT or not document["format_version"] >= 1:
            raise KeyError("format")
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(f"it was written by llna {shown(document['llna_version'])}, in a newer format: upgrade.")
        networks = {
            fingerprint: network_from_entry(fingerprint, each) for fingerprint, each in document["networks"].items()
        }
        return [_read_result(entry, networks) for entry in _of_type(document["results"], list)]
    except (AttributeError, KeyError, TypeError, OverflowError, RecursionError):
        raise InputError(f"{shown(name)} is not a JSON export of llna's results.", "path") from None
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read results from {shown(name)}: {error}", "path") from None


def _of_type(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise TypeError
    return value


def network_from_entry(fingerprint: str, entry: dict[str, Any]) -> Network:
    """Return the network that `network_entry` described, if it still has this fingerprint."""
    labels = [_of_type(label, str) for label in entry["labels"]]
    name, directed = _of_type(entry["name"], str), _of_type(entry.get("directed", False), bool)
    network = Network.from_edges(len(labels), entry["edges"], labels=labels, name=name, directed=directed)
    if network.fingerprint != fingerprint:
        raise InputError(f"the edges or labels of the network {shown(network.name)} have been changed.")
    return network


def _read_result(entry: dict[str, Any], networks: dict[str, Network]) -> Result:
    request = Request.from_dict(entry["request"], lambda named: networks[named["fingerprint"]])
    if request.to_dict() != entry["request"]:  # a default would stand in silently for a lost argument
        raise InputError(f"the request of a {request.study} is incomplete or has been changed.")
    result_type = study_named(request.study).result
    found, expected = entry["arrays"], result_type._stored(request)
    if found.keys() != expected.keys():
        raise InputError(f"a {request.study} must have the arrays {', '.join(expected)}.")
    lengths: dict[int | str, int] = {}
    arrays = {name: _read_array(name, found[name], layout, lengths) for name, layout in expected.items()}
    return result_type.from_arrays(request, arrays)


def _read_array(name: str, entry: dict[str, Any], layout: Stored, lengths: dict[int | str, int]) -> np.ndarray:
    try:
        if layout.has_gaps:
            given = np.array(entry["values"], object)
            gaps = np.isin(given, list(_GAPS))
            values = np.array(np.where(gaps, 0.0, given).tolist())
        else:
            values = np.array(entry["values"])
    except ValueError:
        raise InputError(f"the rows of the array {name} differ in length.") from None
    for axis, length in zip(layout.shape, values.shape, strict=False):
        lengths.setdefault(axis, length if isinstance(axis, str) else axis)
    shape = tuple(lengths.get(axis, axis) for axis in layout.shape)
    if values.shape != shape:
        raise InputError(f"the array {name} has shape {values.shape}, and should have {shape}.")
    kinds = "if" if layout.dtype == "float64" else "i"
    is_numbers = entry["dtype"] == layout.dtype and values.dtype.kind in kinds
    if not is_numbers or not layout.low <= values.min() <= values.max() <= layout.high:
        raise InputError(f"the array {name} must hold {layout.dtype} numbers from {layout.low} to {layout.high}.")
    values = values.astype(layout.dtype, copy=False)
    if layout.has_gaps:
        values[gaps] = [float(text) for text in given[gaps]]
    return values


def to_python(requests: Sequence[Request]) -> str:
    """Return a script that computes and prints the same numbers. A Network is read from its GraphML download."""
    lines, assign = ["import llna", ""], "="
    # Every call names its Network `network`, so the calls on one network come before the next is read.
    for reading, group in groupby(requests, lambda each: graphml_call(each.on) if isinstance(each.on, Network) else ""):
        if reading:
            lines += [f"network = {reading}  # the page's GraphML download", ""]
        lines += [f"results {assign} [", *(f"    {request.to_python()}," for request in group), "]"]
        assign = "+="
    if not requests:
        lines.append("results = []")
    return "\n".join([*lines, "for result in results:", "    print(result.as_text())", ""])


def graphml_call(network: Network) -> str:
    """Return the Python that reads a network from its GraphML download."""
    return f"llna.read_network({graphml_name(network)!r}{', directed=True' if network.directed else ''})"


def graphml_name(network: Network) -> str:
    """Return the file name of a network's GraphML download."""
    return f"network-{safe_name(network.name)}-{network.fingerprint[:8]}.graphml"


def safe_name(text: str) -> str:
    """Return a user's text cut down to what is safe in any file name, header or script."""
    return re.sub(r"[^A-Za-z0-9.]+", "-", text)[:40].strip(".-")
