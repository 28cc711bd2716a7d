"""Sparse assembly of many small blocks."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array


def scatter(
    blocks: Iterable[tuple[Array, Array, Array]], shape: tuple[int, int]
) -> sparse.csr_array:
    """Sum stacks of matrices (n, a, b), each with its row (n, a) and column (n, b) indices."""
    terms = [(np.zeros(0), np.zeros(0, int), np.zeros(0, int))]
    for matrices, rows, columns in blocks:
        each, row, column = np.nonzero(matrices)
        terms.append((matrices[each, row, column], rows[each, row], columns[each, column]))
    values, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=shape)
