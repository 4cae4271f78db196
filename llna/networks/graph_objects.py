"""The edges of graphs, matrices and tables. Other libraries are recognised by their methods, and never imported."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from llna.checks import InputError, shown
from llna.networks.losses import (
    Pairs,
    Weights,
    almost_complete,
    count_one_way,
    heavy_enough,
    lost_directions,
    lost_weights,
)


@dataclass(frozen=True)
class Listing:
    """Edges as their source lists them. `has_arrows` is None where the source does not say."""

    n_nodes: int
    edges: Pairs
    labels: Sequence[Hashable] | None = None
    name: str = "network"
    has_arrows: bool | None = None
    weights: Weights | None = None
    is_matrix: bool = False

    def chosen(self, directed: bool | None, min_weight: float | None) -> tuple[Pairs, list[str]]:
        """Return the edges that these options take, and sentences on what an option left unset has dropped."""
        edges = self.edges if min_weight is None else self.edges[heavy_enough(self.weights, min_weight)]
        lost: list[str] = []
        if directed is None and self.has_arrows is not False:
            lost += lost_directions(*count_one_way(edges), is_declared=bool(self.has_arrows))
        if min_weight is None:
            lost += (almost_complete(self.n_nodes, edges) if self.is_matrix else []) + lost_weights(self.weights)
        return np.concatenate((edges, edges[:, ::-1])) if directed and self.has_arrows is False else edges, lost


def listing_of(graph: Any, field: str) -> Listing | None:
    """Return the edges of a graph of NetworkX or igraph or of an adjacency matrix, and None for anything else."""
    if hasattr(graph, "get_edgelist"):
        return _of_igraph(graph)
    if len(getattr(graph, "shape", ())) == 2:
        return _of_matrix(graph, field)
    return of_networkx(graph) if hasattr(graph, "edges") and hasattr(graph, "nodes") else None


def of_networkx(graph: Any) -> Listing:
    """Return the edges of any NetworkX graph, with its nodes as labels."""
    number = {node: index for index, node in enumerate(graph)}
    listed = list(graph.edges(data="weight"))
    edges = _pairs([(number[first], number[second]) for first, second, _ in listed])
    weights = _weights(weight for _, _, weight in listed)
    return Listing(len(number), edges, list(number), str(graph.name or "network"), graph.is_directed(), weights)


def of_table(table: Any, source: Hashable, target: Hashable, name: str) -> Listing:
    """Return the edges of a DataFrame with a row for each. Weights are in the column of that name."""
    columns = list(getattr(table, "columns", ()))
    usual = [each for each in columns if str(each).lower() in ("source", "target")] if len(columns) > 2 else columns
    ends = usual if source is None and target is None else [source, target]
    if len(ends) != 2 or any(columns.count(end) != 1 for end in ends):
        raise InputError(f"Name the source and the target among the DataFrame's columns {shown(columns)}.", "source")
    if [str(end).lower() for end in ends] == ["target", "source"] and ends is usual:
        arrow = slice(None, None, -1)  # the nodes still take their order from the columns
    else:
        arrow = slice(None)
    is_missing = table[ends].isna().any(axis=1)
    if is_missing.any():
        raise InputError(f"Row {shown(is_missing.idxmax())} lacks an end. Drop such rows with dropna().", "edges")
    number: dict[Hashable, int] = {}
    rows = zip(*(table[end].tolist() for end in ends), strict=True)
    edges = _pairs([[number.setdefault(label, len(number)) for label in row] for row in rows])[:, arrow]
    weighing = [at for at, each in enumerate(columns) if str(each).lower() == "weight" and each not in ends]
    weights = _weights(table.iloc[:, weighing[0]].tolist()) if weighing else None
    return Listing(len(number), edges, list(number), name, None, weights)


def _of_igraph(graph: Any) -> Listing:
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else None
    name = str(graph["name"]) if "name" in graph.attributes() else "network"
    weights = _weights(graph.es["weight"]) if "weight" in graph.es.attributes() else None
    return Listing(graph.vcount(), _pairs(graph.get_edgelist()), labels, name, graph.is_directed(), weights)


def _of_matrix(matrix: Any, field: str) -> Listing:
    rows, columns = matrix.shape
    labels = list(matrix.index) if hasattr(matrix, "columns") else None
    if rows != columns or (labels is not None and not _are_same_nodes(labels, list(matrix.columns))):
        raise InputError(
            f"An adjacency matrix has the same nodes as its rows and its columns; this one of {rows:,} × {columns:,} "
            "has not. For a table of edges, use Network.from_pandas or Network.from_edges.",
            field,
        )
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo()
        values = _numbers(entries.data, field)
        edges, weights = np.column_stack((entries.row, entries.col))[values != 0], values[values != 0]
    else:
        values = _numbers(np.asarray(matrix) if labels is None else _values_of_frame(matrix), field)
        edges, weights = np.argwhere(values), values[values != 0]
    return Listing(rows, _pairs(edges), labels, has_arrows=True, weights=weights.astype(np.float64), is_matrix=True)


def _are_same_nodes(rows: list[Hashable], columns: list[Hashable]) -> bool:
    """Return whether both sides agree, also after `read_csv`, which leaves numbers above the columns as text."""
    return rows == columns or list(map(str, rows)) == list(map(str, columns))


def _values_of_frame(frame: Any) -> np.ndarray:
    """Return a DataFrame's values, as floats if its columns are numbers of different or nullable types."""
    if all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return frame.to_numpy(np.float64, na_value=np.nan)
    return np.asarray(frame)


def _numbers(values: np.ndarray, field: str) -> np.ndarray:
    if values.dtype.kind not in "biuf" or np.isnan(values).any():
        raise InputError("An adjacency matrix must hold only numbers, with 0 for no edge and no NaN.", field)
    return values


def _pairs(edges: Any) -> Pairs:
    return np.asarray(edges, np.int64).reshape(-1, 2)


def _weights(values: Iterable[Any]) -> Weights:
    return np.fromiter(map(_number_or_nan, values), np.float64)


def _number_or_nan(value: Any) -> float:
    try:
        return math.nan if value is None else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
