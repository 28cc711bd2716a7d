"""The structure's flexibility at the ground's patches, for thousands of right sides at once."""

from functools import partial

import numpy as np
from numba import njit
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.threads import in_threads
from pilefem.solvers.linear.sparse_lu import SparseLU

_WIDTH = 32  # right sides per pass: few enough to stay in cache

Rows = tuple[Array, Array, Array]


def condense(
    structure: SparseLU,
    coupling: sparse.csr_array,
    springs: Array,
    ground: tuple[Array, sparse.csr_array],
    out: Array,
) -> None:
    """Write √D·(G + H·A⁻¹·Hᵀ·(I − D·G))·√D, where G is the sum of `ground`'s two matrices."""
    before, lower, upper, after = structure.triangles()
    stages = (ground[1].T, before @ coupling.T, lower, upper, coupling @ after)
    dtype = np.result_type(out, float)
    work = partial(_condense, tuple(_rows(each, dtype) for each in stages), springs, ground[0], out)
    list(in_threads(work, range(0, len(out), _WIDTH)))


def _rows(matrix: sparse.sparray, dtype: np.dtype) -> Rows:
    rows = sparse.csr_array(matrix)
    return rows.indptr.astype(np.int64), rows.indices.astype(np.int64), rows.data.astype(dtype)


@njit(cache=True, fastmath=True)
def _add_product(rows: Rows, source: Array, target: Array, backward: bool) -> None:
    """target += rows·source, row by row; with one array as both, this is a triangular solve."""
    starts, columns, values = rows
    total = np.empty(_WIDTH, target.dtype)
    for step in range(len(target)):
        row = len(target) - 1 - step if backward else step
        for case in range(_WIDTH):
            total[case] = target[row, case]
        entry, end = starts[row], starts[row + 1]
        while entry + 4 <= end:  # four at a time, which saves three passes over `total`
            a, b, c, d = values[entry], values[entry + 1], values[entry + 2], values[entry + 3]
            i, j, k, m = columns[entry], columns[entry + 1], columns[entry + 2], columns[entry + 3]
            for case in range(_WIDTH):
                pair = a * source[i, case] + b * source[j, case]
                total[case] += pair + c * source[k, case] + d * source[m, case]
            entry += 4
        for rest in range(entry, end):
            value, other = values[rest], columns[rest]
            for case in range(_WIDTH):
                total[case] += value * source[other, case]
        for case in range(_WIDTH):
            target[row, case] = total[case]


@njit(cache=True, fastmath=True, nogil=True)
def _condense(
    stages: tuple[Rows, ...], springs: Array, dense: Array, out: Array, start: int
) -> None:
    """One pass: the columns of `out` from `start` on."""
    (starts, rows, values), spread, forward, backward, gather = stages
    size, root, yes, no = len(out), np.sqrt(springs), np.bool_(True), np.bool_(False)
    block, released = np.zeros((size, _WIDTH), values.dtype), np.zeros((size, _WIDTH), values.dtype)
    width = min(_WIDTH, size - start)
    for row in range(size):
        for case in range(width):
            block[row, case] = dense[row, start + case]
            released[row, case] = -springs[row] * block[row, case]
    for case in range(width):
        released[start + case, case] += 1
        for entry in range(starts[start + case], starts[start + case + 1]):
            block[rows[entry], case] += values[entry]
            released[rows[entry], case] -= springs[rows[entry]] * values[entry]
    inner = np.zeros((len(forward[0]) - 1, _WIDTH), values.dtype)
    _add_product(spread, released, inner, no)
    _add_product(forward, inner, inner, no)
    _add_product(backward, inner, inner, yes)
    _add_product(gather, inner, block, no)
    for row in range(size):
        for case in range(width):
            out[row, start + case] = block[row, case] * (root[row] * root[start + case])
