"""The ground's flexibility as solvers see it."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.columns import Columns


class Flexibility(ABC):
    """The symmetric map from forces on patches (kN, kN·m) to their mean motions (m, rad)."""

    size: int
    dtype: np.dtype

    matrix: Array | None = None
    """The dense form, where there is one."""

    @abstractmethod
    def __matmul__(self, forces: Array) -> Array:
        """Motions under forces of shape (size,) or (size, cases)."""

    @abstractmethod
    def local(self) -> sparse.csr_array:
        """The block-diagonal part: each pile or patch on its own."""


def own_entries(columns: Columns) -> tuple[Array, Array]:
    """Row and column indices of every column's block with itself, block by block."""
    sizes, unknowns = columns.sizes, columns.unknowns_in_order().astype(np.int32)
    starts = np.repeat(np.cumsum(sizes) - sizes, sizes)
    widths = np.repeat(sizes, sizes)
    partners = np.arange(widths.sum()) + np.repeat(starts - np.cumsum(widths) + widths, widths)
    return np.repeat(unknowns, widths), unknowns[partners]


def without_rounding(values: Array, rows: Array, columns: Array) -> sparse.csr_array:
    """The matrix of these entries, less those that symmetry makes zero: two in three on a pile."""
    on_diagonal = rows == columns
    scale = np.zeros(rows.max() + 1)
    scale[rows[on_diagonal]] = np.sqrt(np.abs(values[on_diagonal]))
    kept = np.abs(values) > 1e-9 * scale[rows] * scale[columns]
    return sparse.csr_array((values[kept], (rows[kept], columns[kept])))
