"""The iterative solver for a compressed ground flexibility."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.operator import Flexibility
from pilefem.solvers.linear.base import HybridSolver
from pilefem.solvers.linear.block_diagonal import SparseSolver
from pilefem.solvers.linear.gmres import gmres


class IterativeSolver(HybridSolver):
    """GMRES on the contact forces, around the model whose piles and patches do not interact.

    The last step is a solve of that model, so equilibrium holds to rounding.
    """

    def __init__(
        self,
        stiffness: sparse.csr_array,
        coupling: sparse.csr_array,
        flexibility: Flexibility,
        compliance: sparse.csr_array,
    ) -> None:
        super().__init__(stiffness, coupling)
        self._flexibility, self._local = flexibility, flexibility.local()
        self._isolated = SparseSolver(stiffness, coupling, self._local + compliance)
        self._scale = np.sqrt(np.abs(self._local.diagonal()))[:, None]

    def _interaction(self, contact: Array) -> Array:
        return self._flexibility @ contact - self._local @ contact

    def _solve(self, forces: Array, movement: Array) -> tuple[Array, Array]:
        def apply(scaled: Array) -> Array:
            moved = self._interaction(scaled / self._scale)
            return scaled - self._scale * self._isolated.once(np.zeros((len(forces), 1)), moved)[1]

        isolated = self._scale * self._isolated.once(forces, movement)[1]
        contact = gmres(apply, isolated) / self._scale
        return self._isolated.solve(forces, movement + self._interaction(contact))
