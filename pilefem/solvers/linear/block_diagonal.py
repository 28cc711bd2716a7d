"""The solver for springs, and for patches that do not interact."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pilefem._core.arrays import Array
from pilefem._core.scatter import scatter
from pilefem.solvers.linear.base import HybridSolver
from pilefem.solvers.linear.sparse_lu import SparseLU


class SparseSolver(HybridSolver):
    """For a ground flexibility that is block-diagonal, or absent."""

    def __init__(
        self, stiffness: sparse.csr_array, coupling: sparse.csr_array, flexibility: sparse.csr_array
    ) -> None:
        super().__init__(stiffness, coupling)
        self._ground = _block_inverse(flexibility)
        self._structure = SparseLU(stiffness + self._spreading @ (self._ground @ coupling))

    def once(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        displacement = self._structure.solve(forces + self._spreading @ (self._ground @ movement))
        return displacement, self._ground @ (self._coupling @ displacement - movement)

    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        displacement, contact = self.once(forces, movement)
        more = self.once(self._unbalanced(forces, displacement, contact), 0 * movement)
        return displacement + more[0], contact + more[1]


def _block_inverse(matrix: sparse.csr_array) -> sparse.csr_array:
    """The inverse of a matrix that is block-diagonal in some order."""
    if not matrix.shape[0]:
        return matrix
    labels = connected_components(matrix != 0, directed=False)[1]
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    blocks = []
    for size in np.unique(sizes):
        members = order[sizes[labels[order]] == size]
        entries = matrix[members][:, members].tocoo()
        stack = np.zeros((len(members), size), dtype=matrix.dtype)
        stack[entries.row, entries.col % size] = entries.data
        members = members.reshape(-1, size)
        blocks.append((np.linalg.inv(stack.reshape(-1, size, size)), members, members))
    return scatter(blocks, matrix.shape)
