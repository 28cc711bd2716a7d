"""What the compiled loop is built with, and the sparse rows it reads."""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy import sparse

from pilefem._core.arrays import Array

# The loop allocates nothing, so it needs no reference counts; those would cost more than the
# arithmetic. Sums may be reordered, but NaN must still compare as false.
compiled = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract"}, _nrt=False)

INDEX = np.uint32  # unsigned, which spares the test for negative indices
ONE = INDEX(1)


class Rows(NamedTuple):
    """A matrix in compressed rows."""

    starts: Array
    columns: Array
    values: Array


def as_rows(matrix: sparse.csr_array) -> Rows:
    return Rows(matrix.indptr.astype(INDEX), matrix.indices.astype(INDEX), matrix.data + 0.0)


@compiled
def row_times(rows: Rows, row: int, vector: Array) -> float:
    total = 0.0
    at, end = rows.starts[row], rows.starts[row + 1]
    while at < end:  # rows are too short for the vector code that a range would get
        total += rows.values[at] * vector[rows.columns[at]]
        at = INDEX(at + ONE)
    return total


@compiled
def add_row(rows: Rows, row: int, factor: float, vector: Array) -> None:
    at, end = rows.starts[row], rows.starts[row + 1]
    while at < end:
        vector[rows.columns[at]] += factor * rows.values[at]
        at = INDEX(at + ONE)
