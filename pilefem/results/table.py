"""Columns of equal length, with units."""

from collections.abc import Mapping

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity


class Table:
    """Named one-dimensional columns of real numbers, booleans or text."""

    def __init__(self, columns: Mapping[str, Quantity]) -> None:
        self.columns = {name: np.asarray(column.values) for name, column in columns.items()}
        self.units = {name: column.unit for name, column in columns.items()}

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))
