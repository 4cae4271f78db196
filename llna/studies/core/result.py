"""What all results share: their request, and tidy tables."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import MISSING, dataclass, fields
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np

from llna.drawing import draw
from llna.printing import printable
from llna.studies.core.request import Request
from llna.studies.core.study import study_named
from llna.studies.core.text_table import MOST_ROWS, row_count, table_lines

if TYPE_CHECKING:
    import pandas
    from plotly.graph_objects import Figure

Table = dict[str, Any]  # column name to a sequence; all have one length


class Stored(NamedTuple):
    """What an array of a result must look like. A name in `shape` is any length, but the same wherever it occurs."""

    shape: tuple[int | str, ...]
    dtype: str = "float64"
    low: float = 0
    high: float = 1
    has_gaps: bool = False  # values may also be −∞ or NaN

    @classmethod
    def with_gaps(cls, *shape: int) -> Stored:
        """Describe exponents, which are small numbers unless they are −∞ or NaN."""
        return cls(shape, low=-1000, high=1000, has_gaps=True)


@dataclass(frozen=True, eq=False, repr=False)
class Result(ABC):
    """A request and the NumPy arrays that it gave."""

    study: ClassVar[str]

    request: Request

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.request.to_python()}>"

    @staticmethod
    @abstractmethod
    def _stored(request: Any) -> dict[str, Stored]:
        """Describe the arrays of this request's result, so that a damaged export can be told from a whole one."""

    @classmethod
    def from_arrays(cls, request: Request, arrays: dict[str, np.ndarray]) -> Self:
        """Rebuild a result from its `arrays()`. What they leave out was None."""
        absent = {each.name: None for each in fields(cls)[1:] if each.default is MISSING}
        return cls(request, **absent | arrays)

    @abstractmethod
    def table(self) -> Table:
        """Return all of the result as tidy columns."""

    def summary(self) -> Table:
        """Return the columns that a person would read first."""
        return self.table()

    def answer(self) -> str:
        """Return what the result says, in one or two plain sentences. A page is headed with them."""
        return ""

    def remarks(self) -> list[str]:
        """Return what else a reader of the summary should know."""
        return []

    def notes(self) -> list[str]:
        """Return the sentences that belong beside the summary: the remarks, and then the answer."""
        return list(filter(None, [*self.remarks(), self.answer()]))

    def as_text(self) -> str:
        """Return the page's summary as text to print: the answer, the remarks, and the first rows of its table."""
        lines, table = [printable(text) for text in (self.answer(), *self.remarks()) if text], self._page_table()
        if table:
            lines += ["", *table_lines(table, MOST_ROWS)]
        if table and row_count(table) > MOST_ROWS:
            lines.append(f"... {row_count(table) - MOST_ROWS:,} more rows, which summary() has.")
        return "\n".join([*lines, ""])

    def _page_table(self) -> Table:
        """Return the numbers that the page lists, if the remarks do not have them."""
        return self.summary()

    def arrays(self) -> dict[str, np.ndarray]:
        """Return the stored arrays, from which the class and the request rebuild the result."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def plot(self, what: str | None = None) -> Figure:
        """Return the page's own figure. `what` picks another than the first, such as "defect"."""
        return draw("plot_result", self, what=what)

    def _repr_html_(self) -> str:
        return draw("result_html", self)

    def to_pandas(self) -> pandas.DataFrame:
        """Return `table()` as a DataFrame. This needs pandas."""
        return as_frame(self.table())


def as_frame(table: Table) -> pandas.DataFrame:
    """Return a table as a DataFrame."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas: pip install pandas. table() gives plain columns.") from None
    return pandas.DataFrame(table)


def grid_columns(**axes: Any) -> Table:
    """Return one column for each axis, listing every combination with the last axis fastest."""
    grids = np.meshgrid(*map(np.asarray, axes.values()), indexing="ij")
    return {name: grid.ravel() for name, grid in zip(axes, grids, strict=True)}


def stored_values(request: Request) -> int:
    """Return about how many numbers the request's result has, without computing it."""
    shapes = (stored.shape for stored in study_named(request.study).result._stored(request).values())
    return sum(math.prod(length for length in shape if isinstance(length, int)) for shape in shapes)
