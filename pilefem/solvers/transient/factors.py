"""Sparse L·D·Lᵀ factors that are renewed only where the matrix has changed.

A row depends only on rows below it in the elimination tree. Piles are eliminated from the tip
upward, so a spring that yields near a head touches just the few rows above it.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.solvers.transient.compiled import INDEX, Rows, add_row, compiled, row_times

_SMALL = 600  # unknowns
_SINGULAR = 1e-14  # a pivot over its diagonal entry


class Factors(NamedTuple):
    """Factors of weights[0]·stiffness + weights[1]·damping + weights[2]·mass.

    Those three have the strict lower triangle in the order of `lower`, then the diagonal.
    `stale` marks the rows whose entries have changed.
    """

    lower: Rows
    inverse_pivots: Array
    parents: Array
    stale: Array
    scratch: Array
    weights: Array
    stiffness: Array
    damping: Array
    mass: Array


def elimination_order(graph: sparse.csr_array) -> Array:
    """An order of the unknowns with little fill."""
    if graph.shape[0] <= _SMALL:
        # Exact for a frame that branches like a tree, and it interleaves independent piles.
        return reverse_cuthill_mckee(graph, symmetric_mode=True)
    pattern = sparse.csc_array(graph != 0, dtype=float)
    dominant = sparse.csc_array(pattern + sparse.diags_array(pattern.sum(axis=0) + 1))
    factors = splu(dominant, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
    return np.argsort(factors.perm_c)


def empty_factors(rows: Array, columns: Array, size: int) -> Factors:
    """Room for the factors of a symmetric matrix with these entries, sorted by row."""
    starts = np.searchsorted(rows, np.arange(size + 1))
    parents, ends = _eliminate(starts, columns, np.zeros(0, INDEX))
    require_memory(44.0 * ends[-1], "the factors of the model", "use a coarser mesh")
    filled = np.zeros(ends[-1], INDEX)
    _eliminate(starts, columns, filled)
    filled = filled[np.lexsort((filled, np.repeat(np.arange(size), np.diff(ends))))]
    lower = Rows(ends.astype(INDEX), filled, np.zeros(len(filled)))
    stiffness, damping, mass = np.zeros((3, len(filled) + size))
    stale, scratch = np.ones(size + 1, np.bool_), np.zeros(size)
    return Factors(
        lower, np.zeros(size), parents, stale, scratch, np.zeros(3), stiffness, damping, mass
    )


def slots(factors: Factors, rows: Array, columns: Array) -> Array:
    """Where entries on or below the diagonal are kept."""
    lower, size = factors.lower, len(factors.parents)
    keys = np.repeat(np.arange(size), np.diff(lower.starts)) * size + lower.columns
    below = np.searchsorted(keys, rows.astype(np.int64) * size + columns)
    return np.where(rows == columns, len(keys) + rows, below)


@njit(cache=True)
def _eliminate(starts: Array, columns: Array, filled: Array) -> tuple[Array, Array]:
    """The elimination tree and the row bounds of L; lists its columns if `filled` has room."""
    size = len(starts) - 1
    parents, seen = np.empty(size, np.int64), np.empty(size, np.int64)
    ends = np.empty(size + 1, np.int64)
    count = ends[0] = 0
    for row in range(size):
        parents[row], seen[row] = size, row
        for at in range(starts[row], starts[row + 1]):
            node = columns[at]
            while node < row and seen[node] != row:
                if parents[node] == size:
                    parents[node] = row
                if len(filled):
                    filled[count] = node
                count += 1
                seen[node] = row
                node = parents[node]
        ends[row + 1] = count
    return parents, ends


@compiled
def refactor(factors: Factors) -> int:
    """Renew the stale rows. Returns the row that has no pivot, or −1."""
    lower, scratch = factors.lower, factors.scratch
    for row in range(len(scratch)):
        if not factors.stale[row]:
            continue
        pivot = diagonal = _entry(factors, len(lower.columns) + row)
        for at in range(lower.starts[row], lower.starts[row + 1]):
            column = lower.columns[at]
            scratch[column] = _entry(factors, at) - row_times(lower, column, scratch)
            lower.values[at] = scratch[column] * factors.inverse_pivots[column]
            pivot -= lower.values[at] * scratch[column]
        for at in range(lower.starts[row], lower.starts[row + 1]):
            scratch[lower.columns[at]] = 0.0
        if not abs(pivot) > _SINGULAR * abs(diagonal):
            return row
        factors.inverse_pivots[row] = 1 / pivot
        factors.stale[row], factors.stale[factors.parents[row]] = False, True
    return -1


@compiled
def _entry(factors: Factors, at: int) -> float:
    weights = factors.weights
    viscous = weights[1] * factors.damping[at]
    return weights[0] * factors.stiffness[at] + viscous + weights[2] * factors.mass[at]


@compiled
def substitute(factors: Factors, vector: Array) -> None:
    """Solve in place; entries past the unknowns are left alone."""
    size = len(factors.scratch)
    for row in range(size):
        vector[row] -= row_times(factors.lower, row, vector)
    for row in range(size):
        vector[row] *= factors.inverse_pivots[row]
    for row in range(size - 1, -1, -1):
        add_row(factors.lower, row, -vector[row], vector)
