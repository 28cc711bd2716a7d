"""Columns of equal length, with units."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem._core.quantity import Quantity
from pilefem.results.formatting import Grid, printable, shown_together, with_unit

_PRINTED_ROWS = 30


class Table:
    """Named one-dimensional columns of real numbers, booleans or text."""

    def __init__(self, columns: Mapping[str, Quantity]) -> None:
        self.columns = {name: np.asarray(column.values) for name, column in columns.items()}
        self.units = {name: column.unit for name, column in columns.items()}
        for name, values in self.columns.items():
            if values.ndim != 1 or len(values) != len(self) or values.dtype.kind == "c":
                raise InputError(
                    f"got shape {values.shape} of {values.dtype}; "
                    "give one real value per row, and as many rows in every column",
                    name,
                )

    def __getitem__(self, name: str) -> Array:
        if name not in self.columns:
            raise KeyError(f"no column '{name}'; {suggestion(str(name), self.columns)}")
        return self.columns[name]

    def __contains__(self, name: object) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def to_pandas(self) -> Any:
        """A pandas DataFrame of the columns, with their units in `attrs["units"]`."""
        try:
            import pandas
        except ModuleNotFoundError as error:
            problem = "to_pandas needs pandas; run `pip install pandas`, or use `columns`"
            raise ModuleNotFoundError(problem, name="pandas") from error

        frame = pandas.DataFrame(self.columns)
        frame.attrs["units"] = dict(self.units)
        return frame

    def __repr__(self) -> str:
        size = f"\n{len(self)} rows" if len(self) > _PRINTED_ROWS else ""
        return as_grid(self, _PRINTED_ROWS).text() + size

    def _repr_html_(self) -> str:
        return as_grid(self, _PRINTED_ROWS).html()


def without_zeros(table: Table) -> Table:
    """The table without measures that are zero, or round-off beside others of their unit."""
    peaks = {
        name: np.abs(values).max(initial=0)
        for name, values in table.columns.items()
        if table.units[name] and values.dtype.kind == "f" and np.isfinite(values).all()
    }
    largest = {table.units[name]: peaks[name] for name in sorted(peaks, key=peaks.__getitem__)}
    zeros = {name for name, peak in peaks.items() if peak <= 1e-10 * largest[table.units[name]]}
    kept = [name for name in table.columns if name not in zeros - {"x", "y"}]
    return Table({name: Quantity(table[name], table.units[name]) for name in kept})


def as_grid(table: Table, most_rows: int) -> Grid:
    """A table as text. One with too many rows keeps its first and last."""
    half, cut = most_rows // 2, len(table) > most_rows
    kept = np.r_[:half, -half:0] if cut else slice(None)
    columns = [shown_together(table[name][kept], unit) for name, unit in table.units.items()]
    rows = [list(row) for row in zip(*columns, strict=True)]
    if cut:
        rows.insert(half, ["..."] * len(columns))
    return Grid([printable(with_unit(name, unit)) for name, unit in table.units.items()], rows)
